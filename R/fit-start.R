# Starts: labels in 1..k whose sizes differ by at most one, as a nodes x starts matrix.

# On a small sparse graph the lowest loss often gathers hubs, which neither a cut nor the
# eigenvectors foresee, and starts are cheap. So most of the starts there are random.
start_kinds <- function(problem, control) {
  if (is.numeric(control$init)) {
    return("given")
  }
  size <- problem$n + sum(problem$counts[-1])
  starts <- control$starts %||% if (problem$high_density) {
    if (size < 1e6) 8 else 4
  } else {
    2 * min(max(round(1e5 / size), 1 + (size < 5e5)), 16)
  }
  if (control$init != "auto" || problem$high_density) {
    return(rep(sub("auto", "spectral", control$init), starts))
  }
  informed <- c(if (has_metis()) "metis", "spectral")
  c(rep_len(informed, min(starts, 4)), rep("random", max(starts - 4, 0)))
}

make_starts <- function(problem, k, kinds, points, given = NULL) {
  starts <- matrix(0L, problem$n, length(kinds))
  for (kind in unique(kinds)) {
    count <- sum(kinds == kind)
    starts[, kinds == kind] <- switch(kind,
      given = given,
      random = replicate(count, cut_order(sample.int(problem$n), k)),
      spectral = apply(spectral_orders(problem, points, k, count), 2, cut_order, k),
      metis = if (problem$high_density) {
        metis_starts(neighbour_store(problem, points), k, count, problem$options)
      } else {
        metis_starts(problem$store, k, count, problem$options)
      }
    )
  }
  starts
}

# Equal runs of `order`. With a `shift` in 0..1, the cuts move by that share of a block, and the two
# end blocks make up for it.
cut_order <- function(order, k, shift = 0) {
  labels <- integer(length(order))
  position <- (seq_along(order) - 0.5) / length(order) * k + shift
  labels[order] <- as.integer(pmin(pmax(ceiling(position), 1), k))
  labels
}

# As many clusters as blocks suit clumps of nodes, and fewer follow a noisy curve more smoothly.
spectral_orders <- function(problem, points, k, count) {
  force(points)
  centres <- pmin(ceiling(k * rep_len(c(1, 0.4, 1, 0.6), count)), 256, problem$n)
  .Call(ffi_spectral_orders, points, as.integer(centres), draw_seeds(count), problem$options)
}

# `linked` says which decorations count as edges.
metis_starts <- function(store, k, count, options, linked = rep(TRUE, store$decorations)) {
  vapply(draw_seeds(count), function(seed) {
    .Call(ffi_metis_start, store, as.integer(linked), k, seed, options)
  }, integer(store$n))
}

neighbour_store <- function(problem, points) {
  n <- problem$n
  count <- min(15L, n - 1L)
  neighbour <- as.vector(.Call(ffi_nearest_neighbours, points, count, problem$options))
  node <- rep(seq_len(n), each = count)
  once <- !duplicated(pair_key(n, node, neighbour))
  store_from_pairs(n, node[once], neighbour[once], rep(1L, sum(once)), 2L, "sparse")
}
