# Greedy label switching from each column of `starts`. Returns list(labels, losses, sweeps, counts,
# best); `counts` is a list of blocks x blocks x decorations arrays, the best start's alone unless
# `keep_all`. `k`, and `min_gain` if it differs, have a number for each side.
search_labels <- function(store, starts, k, control, options, min_gain = 0, keep_all = FALSE) {
  settings <- list(
    k = as.integer(k), max_sweeps = control$max_sweeps, tolerance = control$tolerance,
    min_gain = rep_len(as.numeric(min_gain), 2),
    single_moves = !control$equal_sizes, likelihood = control$loss == "likelihood",
    keep_all = keep_all
  )
  .Call(ffi_search, store, starts, settings, options)
}

block_counts <- function(store, labels, k, threads = NULL) {
  control <- graphon_control(max_sweeps = 0)
  search_labels(store, matrix(as.integer(labels)), k, control, core_options(threads))$counts[[1]]
}

# list(counts, loss) of these labels, as a histogram keeps them.
count_blocks <- function(problem, labels, k, control) {
  control <- graphon_control(loss = control$loss, max_sweeps = 0)
  found <- search_labels(problem$store, matrix(labels), k, control, problem$options)
  list(counts = with_decoration_names(found$counts[[1]], problem), loss = found$losses[1])
}

with_decoration_names <- function(table, problem) {
  `dimnames<-`(table, list(NULL, NULL, problem$alphabet$decorations))
}

# search_labels() from the starts that `control` asks for, with their `kinds`. `points` is evaluated
# only if a start needs it.
search_from_starts <- function(problem, k, control, points = embed_nodes(problem, k)) {
  # On a large sparse graph the starts take about as long as the sweeps, and elsewhere much less.
  share <- if (start_kinds(problem, control)[1] == "multilevel") 0.5 else 0
  searching <- progress_between(problem$options, share, 1)
  problem$options <- progress_between(problem$options, 0, share)
  starts <- with_unequal_start(planned_starts(problem, k, control, points), problem, k, control)
  threshold <- control$threshold %||% default_threshold(problem, starts$kinds[1], points)
  min_gain <- threshold * swap_noise(problem, k, control)
  found <- search_labels(problem$store, starts$labels, k, control, searching, min_gain)
  c(found, list(kinds = starts$kinds))
}

# The options of a step that takes the whole work's progress from one share to another.
progress_between <- function(options, from, to) {
  options$progress <- if (!is.null(options$progress)) tick_between(options$progress, from, to)
  options
}

# Returns list(k, labels, counts, loss, trace, note).
best_partition <- function(problem, k, control, tick) {
  problem$options$progress <- tick
  found <- search_from_starts(problem, k, control)
  kinds <- found$kinds
  best <- found$best
  start <- rep(seq_along(kinds), found$sweeps + 1L)
  sweep <- sequence(found$sweeps + 1L)
  list(
    k = k, labels = found$labels[, best], counts = found$counts[[1]],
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
    if (sweeps > 0 && sweeps == control$max_sweeps) {
      sprintf("The search stopped at max_sweeps = %d.", sweeps)
    }
  )
}
