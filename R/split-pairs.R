# Samples of a store's pairs. A sample is list(i, j, value, weight), where `value` is the store's
# for (i, j), and `weight` is the number of pairs that each stands for. Several weights make `value`
# a matrix with a row for each pair.

# The pairs, standing for `total` pairs in equal parts.
standing_for <- function(pairs, total) {
  replace(pairs, "weight", list(rep(total / length(pairs$i), length(pairs$i))))
}

# Those of list(i, j) that are observed, as a sample in which each stands for itself.
observed_among <- function(store, pairs) {
  pairs$value <- store_values(store, pairs$i, pairs$j)
  pairs$weight <- rep(1, length(pairs$i))
  take_pairs(pairs, stats::complete.cases(pairs$value))
}

non_edges_among <- function(store, pairs) {
  pairs <- observed_among(store, pairs)
  take_pairs(pairs, are_none(pairs$value))
}

count_non_edges <- function(store) {
  space_size(pair_space(store)) - count_listed(store)
}

# The draws from `all` things that give `count` of the `wanted` ones among them, with five standard
# deviations to spare.
draws_for <- function(count, wanted, all) {
  min(ceiling((count + 5 * sqrt(count) + 10) * all / max(wanted, 1)), all)
}

# At most `most` of the edges, uniformly and with i < j. Entries of the rows are drawn, so that the
# edges need not be listed.
sample_edges <- function(store, most, edges = count_observed_edges(store)) {
  store <- set_storage(store, "sparse")
  entry <- distinct_numbers(length(store$node), draws_for(most, edges, length(store$node)))
  pairs <- list(i = findInterval(entry - 1L, store$start), j = store$node[entry] + 1L)
  pairs <- observed_among(store, take_pairs(pairs, pairs$i < pairs$j))
  standing_for(take_pairs(pairs, seq_len(min(length(pairs$i), most))), edges)
}

# The bytes that a pair takes while it is drawn, hidden and scored.
bytes_per_drawn_pair <- 200

# At most `most` of the pairs that are "none", uniformly and with i < j.
sample_non_edges <- function(store, most) {
  space <- pair_space(store)
  total <- count_non_edges(store)
  draws <- draws_for(min(most, total), total, space_size(space))
  check_memory(bytes_per_drawn_pair * draws, "The non-edges", "Ask for fewer {.arg non_edges}.")
  pairs <- non_edges_among(store, distinct_pairs(space, draws))
  standing_for(take_pairs(pairs, seq_len(min(length(pairs$i), most))), total)
}

# A sample with at most `most` of its non-edges, which are weighed up.
with_fewer_non_edges <- function(pairs, most) {
  none <- which(are_none(pairs$value))
  if (length(none) <= most) {
    return(pairs)
  }
  pairs$weight[none] <- pairs$weight[none] * length(none) / most
  take_pairs(pairs, -none[sample.int(length(none), length(none) - most)])
}

# Up to about 1,100 nodes every pair is used. Beyond, a weighted sample keeps each step near a
# second.
most_effect_pairs <- 6e5

# The observed pairs of a store of codes, as list(i, j, code, weight) with codes from 1: all of them
# if there are at most `edges` edges and `others` other pairs. Otherwise an even spread of each kind
# stands for the rest. Nothing is random, so a sum over these pairs is the same in every call.
weighted_pairs <- function(store, edges = most_effect_pairs, others = most_effect_pairs) {
  space <- pair_space(store)
  listed <- store_pairs(store)
  linked <- which(!is.na(listed$value))
  unlisted <- space_size(space) - length(listed$i)
  rest <- even_pairs(space, ceiling(others * space_size(space) / max(unlisted, others)))
  pairs <- join_pairs(
    standing_for(take_pairs(listed, linked[strided(length(linked), edges)]), length(linked)),
    standing_for(non_edges_among(store, rest), unlisted)
  )
  list(i = pairs$i, j = pairs$j, code = pairs$value + 1L, weight = pairs$weight)
}
