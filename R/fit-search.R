# Greedy label switching from each column of `starts`. Returns list(labels, losses, sweeps, counts,
# best); `counts` is a list of k x k x decorations arrays, the best start's alone unless `keep_all`.
search_labels <- function(store, starts, k, control, options, min_gain = 0, keep_all = FALSE) {
  settings <- list(
    k = k, max_sweeps = control$max_sweeps, tolerance = control$tolerance, min_gain = min_gain,
    single_moves = !control$equal_sizes, likelihood = control$loss == "likelihood",
    keep_all = keep_all
  )
  .Call(ffi_search, store, starts, settings, options)
}

block_counts <- function(store, labels, k) {
  control <- graphon_control(max_sweeps = 0)
  search_labels(store, matrix(as.integer(labels)), k, control, core_options())$counts[[1]]
}

# search_labels() from the starts that `control` asks for, with their `kinds`. `points` is evaluated
# only if a start needs it.
search_from_starts <- function(problem, k, control, points = embed_nodes(problem, k)) {
  kinds <- start_kinds(problem, control)
  starts <- make_starts(problem, k, kinds, points, control$init)
  threshold <- control$threshold %||% default_threshold(problem, kinds[1], points)
  min_gain <- threshold * swap_noise(problem, k, control)
  found <- search_labels(problem$store, starts, k, control, problem$options, min_gain)
  c(found, list(kinds = kinds))
}

# A start from a clear embedding of a dense graph is already about right. For weights it also knows
# the order of the bins, which the loss does not, so a swap needs more evidence.
default_threshold <- function(problem, kind, points) {
  is_near <- problem$is_dense && (problem$n > 128 || is_mostly_unique(problem)) &&
    kind %in% c("spectral", "metis") && isTRUE(attr(points, "clear"))
  if (!is_near) 0 else if (is.null(problem$alphabet$breaks)) 1.75 else 2.5
}

# The standard deviation of the gain of a swap between two blocks of h nodes that differ only by
# noise. It is 4 sqrt(k tr(V^2) / h) for least squares, with V the covariance of one pair's
# indicators, and 2 sqrt(k d / h) for the likelihood, with d free probabilities that a node informs.
swap_noise <- function(problem, k, control) {
  prob <- problem$counts / sum(problem$counts)
  size <- problem$n / k
  variance <- if (control$loss == "likelihood") {
    4 * (sum(pmin(prob * size, 1)) - 1)
  } else {
    16 * (sum(prob^2) - 2 * sum(prob^3) + sum(prob^2)^2)
  }
  sqrt(k * max(variance, 0) / size)
}

# Returns list(labels, counts, loss, trace, note).
best_partition <- function(problem, k, control, tick) {
  problem$options$progress <- tick
  found <- search_from_starts(problem, k, control)
  kinds <- found$kinds
  best <- found$best
  start <- rep(seq_along(kinds), found$sweeps + 1L)
  sweep <- sequence(found$sweeps + 1L)
  list(
    labels = found$labels[, best], counts = found$counts[[1]],
    loss = found$losses[found$sweeps[best] + 1, best],
    trace = list2DF(list(
      start = start, init = kinds[start], sweep = sweep - 1L,
      loss = found$losses[cbind(sweep, start)], best = start == best
    )),
    note = search_notes(problem, control, found$sweeps[best])
  )
}

search_notes <- function(problem, control, sweeps) {
  c(
    if (is_mostly_unique(problem)) {
      "Most edges have a decoration of their own, so the loss says little about the blocks."
    },
    if (identical(control$init, "auto") && !problem$is_dense && !has_metis()) {
      "Spectral starts only, as decographon was installed without METIS."
    },
    if (sweeps > 0 && sweeps == control$max_sweeps) {
      sprintf("The search stopped at max_sweeps = %d.", sweeps)
    }
  )
}

# Renumbers the blocks so that similar ones are neighbours.
order_blocks <- function(found, problem) {
  order <- block_path(found$counts, problem)
  found$labels <- match(found$labels, order)
  found$counts <- found$counts[order, order, , drop = FALSE]
  dimnames(found$counts) <- list(NULL, NULL, problem$alphabet$decorations)
  found
}

# A short path through the blocks' rows of the table, in Hellinger distance, from its denser end.
# Long rows are first folded into a few columns with random signs, which keeps their distances.
block_path <- function(counts, problem, columns = 512) {
  k <- nrow(counts)
  rows <- sqrt(count_shares(counts, problem$counts))
  dim(rows) <- c(k, length(rows) / k)
  link <- rowSums(1 - rows[, seq_len(k), drop = FALSE]^2)
  if (ncol(rows) > columns) {
    signs <- sample(c(-1, 1), ncol(rows), replace = TRUE)
    rows <- t(rowsum(t(rows) * signs, seq_along(signs) %% columns))
  }
  path <- .Call(ffi_short_path, rows, problem$options)
  if (sum(link[path] * (seq_len(k) - (k + 1) / 2)) > 0) rev(path) else path
}

# Counts as shares along their last dimension. Where no pair was observed, the `overall` counts
# stand in.
count_shares <- function(counts, overall) {
  pairs <- as.vector(rowSums(counts, dims = length(dim(counts)) - 1))
  shares <- counts / pairs
  if (any(pairs == 0)) {
    shares[pairs == 0] <- rep(overall / sum(overall), each = sum(pairs == 0))
  }
  shares
}
