# What the starts and the search work on: a store of codes, and facts about it that several of them
# need. Every type of graph comes to this.
#
# counts      observed pairs by decoration
# edges       by node
# unobserved  by node
# high_density    whether the pairs that are edges are too many for a cut of them to mean anything
new_problem <- function(store, alphabet, threads, note = character()) {
  options <- core_options(threads)
  degrees <- .Call(ffi_total_degrees, store, options)
  counts <- store_tally(store, threads)$counts
  if (sum(counts) == 0) {
    abort_decographon("Every pair of the graph is unobserved, so there is nothing to fit.")
  }
  list(
    store = store, n = store$n, alphabet = alphabet, counts = counts, edges = degrees[, 1],
    unobserved = degrees[, 2], high_density = counts[1] < 0.9 * sum(counts), threads = threads,
    options = options, note = note
  )
}

# The nodes and edges together, which the time of a start or a sweep follows.
problem_size <- function(problem) {
  problem$n + sum(problem$counts[-1])
}

# A problem may have been sent to another process, or forked.
localise <- function(problem) {
  problem$options <- core_options(problem$threads)
  problem
}

# A problem like this one, on another store.
problem_on <- function(problem, store) {
  changed <- new_problem(store, problem$alphabet, problem$threads)
  replace(changed, "high_density", problem$high_density)
}

# The same with these edges in place of its own. Its unobserved pairs stay.
with_other_edges <- function(problem, i, j, code) {
  hidden <- if (any(problem$unobserved > 0)) unobserved_among(store_pairs(problem$store))
  code <- c(rep(NA, length(hidden$i)), code)
  problem_on(problem, store_like(problem$store, c(hidden$i, i), c(hidden$j, j), code))
}
