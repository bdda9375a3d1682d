# A split is the pairs that are hidden from a fit, to judge it by: a sample as in R/split-pairs.R,
# with one more field.
#
#   thinned  0 if the pairs are masked. Otherwise the share of the edges that are turned into "none"
#
# Masking a tenth of a sparse graph's pairs would make it dense. It is thinned instead: it loses a
# tenth of its edges, which are judged beside a sample of its other pairs. Both look like "none" to
# the fit. A pair is always hidden in all its layers and in both directions.

# A `share` of all pairs, but at most `most`. It is drawn again while it has under half of its usual
# observed pairs: a user's own mask, if drawn under the same seed, is this very sample.
split_pairs <- function(store, share, most) {
  space <- pair_space(store)
  count <- min(ceiling(share * space_size(space)), most)
  for (draw in seq_len(most_split_draws)) {
    pairs <- observed_among(store, distinct_pairs(space, count))
    if (2 * length(pairs$i) >= count) break
    observed <- count_non_edges(store) + count_observed_edges(store)
    if (2 * length(pairs$i) >= count * observed / space_size(space)) break
  }
  c(pairs, thinned = 0)
}

# With two observed pairs expected, a draw has none about one time in seven.
most_split_draws <- 20

# A `share` of the edges, but at most `most`. That is what a graph loses when this share of all its
# pairs is set to "none", so the non-edges are weighed to stand for the same share of theirs.
split_edges <- function(store, share, most, non_edges) {
  edges <- count_observed_edges(store)
  none <- sample_non_edges(store, non_edges)
  taken <- sample_edges(store, min(ceiling(share * edges), most), edges)
  thinned <- if (edges > 0) length(taken$i) / edges else share
  pairs <- join_pairs(none, taken)
  pairs$weight <- c(thinned * none$weight, rep(1, length(taken$i)))
  c(pairs, thinned = thinned)
}

# Each pair of the `chosen` nodes, with that node's probability `hide`. The draw sees no data.
# Returns the split as `hidden`, and the sample of those nodes' other pairs as `shown`.
split_nodes <- function(store, chosen, hide) {
  space <- pair_space(store)
  pairs <- pairs_of_nodes(chosen, space)
  hide <- rep_len(hide, length(chosen))[match(pairs$i, chosen)]
  hidden <- stats::runif(length(hide)) < hide
  if (is_two_mode(space)) {
    pairs <- list(i = pmin(pairs$i, pairs$j), j = pmax(pairs$i, pairs$j))
  }
  list(
    hidden = c(observed_among(store, take_pairs(pairs, hidden)), thinned = 0),
    shown = observed_among(store, take_pairs(pairs, !hidden))
  )
}

# Every pair of the chosen nodes once, with a chosen node as `i`.
pairs_of_nodes <- function(chosen, space) {
  ends <- pair_ends(space)
  partners <- lapply(chosen, function(node) if (node <= space$rows) ends$j else ends$i)
  i <- rep(chosen, lengths(partners))
  j <- unlist(partners)
  take_pairs(list(i = i, j = j), i < j | !j %in% chosen)
}

# A random hash deals all pairs into `folds` folds, from a key for each node. The product of two
# keys has about 8 digits before the point, and its 7 after it are as good as random.
fold_keys <- function(n) {
  stats::runif(n, 1e4, 2e4)
}

pair_folds <- function(keys, i, j, folds) {
  product <- keys[i] * keys[j]
  as.integer(folds * (product - floor(product))) + 1L
}

# One such fold. Its non-edges are left out if it is to `thin` the graph.
split_fold <- function(store, keys, fold, folds, thin) {
  in_fold <- function(pairs) {
    take_pairs(pairs[c("i", "j")], pair_folds(keys, pairs$i, pairs$j, folds) == fold)
  }
  pairs <- if (thin) in_fold(store_pairs(store)) else all_pairs(pair_space(store), in_fold)
  c(observed_among(store, pairs), thinned = thin / folds)
}

# The sample of a split's pairs.
split_sample <- function(split) {
  split[c("i", "j", "value", "weight")]
}

store_without <- function(store, split) {
  if (split$thinned == 0) {
    return(store_mask(store, split$i, split$j))
  }
  edge <- !are_none(split$value)
  store_drop(store, split$i[edge], split$j[edge])
}

problem_without <- function(problem, split) {
  store <- if (split$thinned > 0) set_storage(problem$store, "sparse") else problem$store
  problem_on(problem, store_without(store, split))
}

# Masking first forgets the decorations that only the hidden pairs have.
graph_without <- function(g, split) {
  lost <- split$thinned == 0 | !are_none(split$value)
  g <- mask_positions(g, split$i[lost], split$j[lost])
  if (split$thinned > 0) {
    g$store <- store_without(g$store, split)
  }
  g
}

# Undoing the thinning takes probability from "none", but leaves it at least this share.
least_none_left <- 0.1

# After thinning by t, an edge has 1 - t times its true probability, and "none" has gained the rest.
# `is_none` says which of the probabilities are those of "none".
undo_thinning <- function(prob, is_none, thinned) {
  if (thinned == 0) {
    return(prob)
  }
  pmax.int(prob - thinned * is_none, least_none_left * prob) / (1 - thinned)
}
