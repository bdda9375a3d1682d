# The two ways in which link_prediction() hides pairs. Each returns a list of
#
#   graph   the graph without them
#   hidden  list(i, j, value, weight): the pairs to score, and how many hidden pairs each stands for
#   shown   list(i, j, value, weight): pairs of `graph` that are like them, to calibrate scores on

# The bytes that a chosen node's pair takes while its mask is drawn, fitted and scored.
bytes_per_masked_pair <- 200

# Where the usual share of the nodes would not fit in memory, the chosen ones have this many pairs.
pairs_of_reduced_mask <- 2e6

# With this many non-edges, their sampling adds under 0.001 to the standard error of an AUC.
usual_non_edges <- 1e5

# The paper's masks. `nodes` is NULL for the usual share.
mask_design <- function(g, nodes, hide, non_edges) {
  share <- nodes %||% formals(link_prediction)$nodes
  chosen <- max(1, round(share * g$n))
  each <- mean(node_pairs(pair_space(g))) + 1
  if (is.null(nodes) && bytes_per_masked_pair * chosen * each > memory_limit()) {
    chosen <- min(chosen, ceiling(pairs_of_reduced_mask / each))
    non_edges <- non_edges %||% usual_non_edges
    inform_decographon(c(
      "Each mask takes {count_of(chosen, 'node')}, as {100 * share}% would not fit in memory.",
      i = "{.code remove = 0.1} tests a large graph on many more of its links."
    ))
  }
  check_memory(
    bytes_per_masked_pair * chosen * each, "Each mask",
    "Choose a smaller share of {.arg nodes}, or use {.code remove = 0.1}."
  )
  list(chosen = chosen, hide = check_number(hide, 0, 1), non_edges = non_edges %||% Inf)
}

# The draw sees no data.
draw_mask <- function(task, space) {
  pairs <- pairs_of_nodes(sample.int(space$n, task$chosen), space)
  c(pairs, list(hidden = stats::runif(length(pairs$i)) < task$hide))
}

hide_by_mask <- function(g, task) {
  space <- pair_space(g)
  mask <- draw_mask(task, space)
  pairs <- mask[c("i", "j")]
  if (is_two_mode(space)) {
    pairs <- list(i = pmin(mask$i, mask$j), j = pmax(mask$i, mask$j))
  }
  pairs$value <- store_values(g$store, pairs$i, pairs$j)
  observed <- stats::complete.cases(pairs$value)
  hidden <- take_pairs(pairs, mask$hidden & observed)
  list(
    graph = mask_positions(g, hidden$i, hidden$j),
    hidden = thin_non_edges(hidden, task$non_edges),
    shown = thin_non_edges(take_pairs(pairs, !mask$hidden & observed), task$non_edges)
  )
}

# The standard protocol. Turning a share of the edges into "none" is what happens when that share of
# all pairs is set to "none", so the non-edges are weighed to stand for the same share of theirs.
hide_by_removal <- function(g, task) {
  listed <- store_pairs(g$store)
  edges <- take_pairs(listed, stats::complete.cases(listed$value))
  count <- length(edges$i)
  edges$weight <- rep(1, count)
  removed <- take_pairs(edges, sample.int(count, min(ceiling(task$remove * count), count)))
  # Masking first forgets the decorations that only the removed pairs have.
  graph <- mask_positions(g, removed$i, removed$j)
  graph$store <- store_drop(graph$store, removed$i, removed$j)
  none <- sample_non_edges(g$store, task$non_edges)
  none$weight <- none$weight * task$remove
  shown <- store_pairs(graph$store)
  shown <- take_pairs(shown, stats::complete.cases(shown$value))
  size <- length(shown$i)
  shown <- take_pairs(shown, sample.int(size, min(size, usual_non_edges)))
  shown$weight <- rep(size / length(shown$i), length(shown$i))
  shown <- join_pairs(shown, sample_non_edges(graph$store, usual_non_edges))
  # The decorations of `graph` may be numbered anew. A removed pair that is shown is "none".
  shown$value <- store_values(store_drop(g$store, removed$i, removed$j), shown$i, shown$j)
  hidden <- join_pairs(removed, none)
  # Neither the order of the pairs nor that of their ends may tell which are edges.
  hidden[c("i", "j")] <- list(pmin(hidden$i, hidden$j), pmax(hidden$i, hidden$j))
  list(graph = graph, hidden = take_pairs(hidden, order(hidden$j, hidden$i)), shown = shown)
}

# list(i, j, value, weight) of at most `most` distinct pairs that are "none".
sample_non_edges <- function(store, most) {
  space <- pair_space(store)
  total <- space_size(space) - count_listed(store)
  # Twice the draws that would be needed without repeats, which are under a quarter here.
  draws <- 2 * most * space_size(space) / max(total, 1)
  listing <- draws > space_size(space) / 2
  check_memory(
    bytes_per_masked_pair * min(draws, space_size(space)), "The non-edges",
    "Choose a smaller {.arg non_edges}."
  )
  if (listing) {
    pairs <- run_pairs(space, unlist(space_runs(space, 1)))
  } else {
    pairs <- sample_pairs(space, ceiling(draws))
    pairs <- take_pairs(pairs, !duplicated(pair_key(space$n, pairs$i, pairs$j)))
  }
  pairs$value <- store_values(store, pairs$i, pairs$j)
  pairs <- thin_non_edges(take_pairs(pairs, which(are_none(pairs$value))), most)
  pairs$weight[] <- total / length(pairs$i)
  pairs
}

# A fit to what is left gives an edge 1 - `remove` times its probability, and "none" the rest.
undo_removal <- function(prob, remove) {
  none <- pmax(1 - prob - remove, least_none_left * (1 - prob))
  prob / (prob + none)
}
