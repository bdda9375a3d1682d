# Starts that cut few edges. `linked` says which decorations count as edges, in either direction.

# The kind of start that cuts a sparse graph of this size. METIS gives way at `large`.
cut_kind <- function(size, large = start_plan$large_size) {
  if (size < large && has_metis()) "metis" else "multilevel"
}

cut_starts <- function(store, k, count, options, linked = rep(TRUE, store$decorations),
                       kind = cut_kind(store$n + count_listed(store))) {
  by_metis <- kind == "metis" && length(store[["node"]]) <= start_plan$metis_entries
  starts <- vapply(seq_len(count), function(start) {
    options <- progress_between(options, (start - 1) / count, start / count)
    if (!by_metis) {
      return(multilevel_cut(store, k, options, linked)$labels)
    }
    .Call(ffi_metis_start, store, as.integer(linked), as.integer(k), draw_seeds(1), options)[, 1]
  }, integer(store$n))
  matrix(starts, store$n)
}

# list(labels, communities). The blocks are cut from the communities, which have any size.
multilevel_cut <- function(store, k, options, linked = rep(TRUE, store$decorations)) {
  cut <- .Call(
    ffi_multilevel_start, store, as.integer(linked), as.integer(k), draw_seeds(1), options
  )
  list(labels = cut[, 1], communities = cut[, 2])
}

# Cuts of the graph that links each point to its nearest.
neighbour_starts <- function(problem, points, k, count, kind) {
  stack_sides(problem, points, function(points, side) {
    n <- nrow(points)
    near <- min(start_plan$neighbours, n - 1L)
    neighbour <- if (near > 0) c(.Call(ffi_nearest_neighbours, points, near, problem$options))
    node <- rep(seq_len(n), each = near)
    once <- !duplicated(pair_key(n, node, neighbour))
    store <- store_from_pairs(n, node[once], neighbour[once], rep(1L, sum(once)), 2L, "sparse")
    starts <- cut_starts(store, k[side], count, problem$options, kind = kind)
    starts + (side - 1L) * as.integer(k[1])
  })
}

# Whether, beyond chance, most edges lead to their block's favourite block, and more than noise
# allows: the best cut of a random graph of mean degree d reaches about 1.5 / sqrt(d).
is_decisive_cut <- function(problem, labels, k) {
  if (min(k) == 1) {
    return(max(k) == 1)
  }
  counts <- block_counts(problem$store, labels, k, problem$threads)
  edges <- rowSums(counts[, , -1, drop = FALSE], dims = 2)
  diag(edges) <- 2 * diag(edges)
  kept <- sum(apply(edges, 1, max)) / max(sum(edges), 1)
  chance <- 1 / min(k)
  (kept - chance) / (1 - chance) > max(0.5, 2 / sqrt(mean(problem$edges)))
}
