# The two protocols of link_prediction(). Each returns a list of
#
#   graph    the graph without the hidden pairs
#   thinned  as in R/split-hide.R
#   hidden   a sample of those pairs, to score
#   shown    a sample of like pairs that stay in `graph`, to calibrate scores on

# Where the usual share of the nodes would not fit in memory, the chosen ones have this many pairs.
pairs_of_reduced_mask <- 2e6

# With this many non-edges, their sampling adds under 0.001 to the standard error of an AUC.
usual_non_edges <- 1e5

# The paper's masks. `nodes` is NULL for the usual share.
mask_design <- function(g, nodes, hide, non_edges) {
  share <- nodes %||% formals(link_prediction)$nodes
  chosen <- max(1, round(share * g$n))
  each <- mean(node_pairs(pair_space(g))) + 1
  if (is.null(nodes) && bytes_per_drawn_pair * chosen * each > memory_limit()) {
    chosen <- min(chosen, ceiling(pairs_of_reduced_mask / each))
    non_edges <- non_edges %||% usual_non_edges
    inform_decographon(c(
      "Each mask takes {count_of(chosen, 'node')}, as {100 * share}% would not fit in memory.",
      i = "{.code remove = 0.1} tests a large graph on many more of its links."
    ))
  }
  check_memory(
    bytes_per_drawn_pair * chosen * each, "Each mask",
    "Choose a smaller share of {.arg nodes}, or use {.code remove = 0.1}."
  )
  list(chosen = chosen, hide = check_number(hide, 0, 1), non_edges = non_edges %||% Inf)
}

hide_by_mask <- function(g, task) {
  mask <- split_nodes(g$store, sample.int(g$n, task$chosen), task$hide)
  list(
    graph = graph_without(g, mask$hidden), thinned = 0,
    hidden = with_fewer_non_edges(split_sample(mask$hidden), task$non_edges),
    shown = with_fewer_non_edges(mask$shown, task$non_edges)
  )
}

hide_by_removal <- function(g, task) {
  split <- split_edges(g$store, task$remove, Inf, task$non_edges)
  rest <- store_without(g$store, split)
  # The order of the pairs must not tell which are edges.
  list(
    graph = graph_without(g, split), thinned = min(split$thinned, most_removed),
    hidden = take_pairs(split_sample(split), order(split$j, split$i)),
    shown = join_pairs(sample_edges(rest, usual_non_edges), sample_non_edges(rest, usual_non_edges))
  )
}
