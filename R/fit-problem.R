# From a graph to the problem that is fitted: see R/graph-problem.R.

# The arguments are those of choose_coding(). An estimator that smooths across bins asks for a
# `smooth` density. If weights are binned, `find_offset(graph)` may give them a new_offset().
graph_problem <- function(graph, bins, k, alpha, threads, smooth = FALSE, find_offset = NULL) {
  pilot <- function(store, alphabet, k) pilot_counts(new_problem(store, alphabet, threads), k)
  coded <- choose_coding(graph, bins, k, alpha, pilot, smooth = smooth, find_offset = find_offset)
  problem <- new_problem(coded$store, coded$alphabet, threads, coded$note)
  problem$note <- c(problem$note, scarce_note(scarce_nodes(problem), graph))
  c(problem, coded["provisional"])
}

# Block pairs x decorations of `k` spectral blocks. The seed is fixed, so that a coding depends on
# the data alone.
pilot_counts <- function(problem, k) {
  space <- pair_space(problem)
  k <- pmin(k, most_blocks(problem))
  if (is_two_mode(space)) {
    k <- side_blocks(k, space)
  }
  control <- graphon_control(init = "spectral", starts = 1, max_sweeps = 0)
  keeping_seed({
    set.seed(1)
    table_cells(search_from_starts(problem, k, control)$counts[[1]], block_space(space, k))
  })
}

# The memory that a fit takes for each of its k^2 block pairs: the tables that are `kept`, R's
# working copies, and each thread's search.
bytes_per_block_pair <- function(problem, kept) {
  decorations <- length(problem$counts)
  (32 + 8 * kept) * decorations + 48 + problem$options$threads * (80 + 8 * decorations)
}

# The most blocks that the limits allow. An ensemble's members share the limit on one table.
most_blocks <- function(problem, kept = 1) {
  block_pairs <- min(
    limits$table / kept / length(problem$counts),
    memory_limit() / 2 / bytes_per_block_pair(problem, kept)
  )
  max(1, min(problem$n, limits$blocks, floor(sqrt(block_pairs))))
}

# The graph's pairs as codes of the fit's alphabet.
coded_store <- function(fit) {
  encode(fit$alphabet, fit$graph)
}
