# From a graph to the problem that is fitted: see R/graph-problem.R.

# `k = NULL` gives a weighted graph pilot bins. An estimator that smooths across bins asks for a
# `smooth` density.
graph_problem <- function(graph, bins, k, alpha, threads, smooth = FALSE) {
  if (graph$type != "weighted") {
    return(new_problem(graph$store, graph$alphabet, threads))
  }
  pose <- if (has_several_weights(graph)) join_weights else choose_bins
  binned <- pose(graph, bins, k, alpha, threads)
  binned$alphabet$smooth <- if (smooth) TRUE
  store <- binned$store %||% code_graph(graph, binned$alphabet)
  new_problem(store, binned$alphabet, threads, binned$note)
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
  code_graph(fit$graph, fit$alphabet)
}

# A finite graph must have the alphabet already. Weights beyond the bins join the outer ones.
code_graph <- function(graph, alphabet) {
  if (is_joint(alphabet)) {
    return(code_jointly(graph, alphabet))
  }
  if (is_binned(alphabet)) bin_store(graph$store, alphabet$breaks) else graph$store
}

# The alphabet for a graph in which node v has become node `place[v]`.
renumber_alphabet <- function(alphabet, place) {
  if (is_joint(alphabet)) {
    alphabet$sample$i <- as.integer(place)[alphabet$sample$i]
    alphabet$sample$j <- as.integer(place)[alphabet$sample$j]
    alphabet$sample$nodes <- as.integer(place)[alphabet$sample[["nodes"]] %||% seq_along(place)]
  }
  alphabet
}
