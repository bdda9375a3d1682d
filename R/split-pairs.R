# Pairs are list(i, j, ...), where a field of several weights is a matrix with a row for each pair.
take_pairs <- function(pairs, rows) {
  lapply(pairs, function(x) if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows])
}

join_pairs <- function(...) {
  Map(function(...) if (is.matrix(..1)) rbind(...) else c(...), ...)
}

are_none <- function(value) {
  rowSums(as.matrix(value) != 0) == 0
}

# Every pair of the chosen nodes once, with a chosen node as `i`.
pairs_of_nodes <- function(chosen, space) {
  ends <- pair_ends(space)
  partners <- lapply(chosen, function(node) if (node <= space$rows) ends$j else ends$i)
  i <- rep(chosen, lengths(partners))
  j <- unlist(partners)
  take_pairs(list(i = i, j = j), i < j | !j %in% chosen)
}

# Keeps at most `most` of the pairs that are "none", and weighs them up.
thin_non_edges <- function(pairs, most) {
  none <- which(are_none(pairs$value))
  pairs$weight <- rep(1, length(pairs$i))
  if (length(none) <= most) {
    return(pairs)
  }
  pairs$weight[none] <- length(none) / most
  take_pairs(pairs, -none[sample.int(length(none), length(none) - most)])
}

# Up to about 1,100 nodes every pair is used. Beyond, a weighted sample keeps each step near a
# second.
most_effect_pairs <- 6e5

# Observed pairs, list(i, j, code, weight): all of them if there are at most `edges` edges and
# `others` other pairs. Otherwise an even spread of each kind stands for the rest.
weighted_pairs <- function(store, edges = most_effect_pairs, others = most_effect_pairs) {
  space <- pair_space(store)
  listed <- store_pairs(store)
  linked <- which(!is.na(listed$value))
  kept <- linked[round(seq(1, length(linked), length.out = min(length(linked), edges)))]
  unlisted <- space_size(space) - length(listed$i)
  count <- ceiling(others * space_size(space) / max(unlisted, others))
  rest <- if (count >= space_size(space)) {
    bind_fields(lapply(space_runs(space, 1), run_pairs, space = space))
  } else {
    spread_pairs(space, seq_len(count), count)
  }
  none <- which(store_values(store, rest$i, rest$j) == 0)
  list(
    i = c(listed$i[kept], rest$i[none]), j = c(listed$j[kept], rest$j[none]),
    code = c(listed$value[kept], integer(length(none))) + 1L,
    weight = rep(
      c(length(linked) / length(kept), unlisted / length(none)), c(length(kept), length(none))
    )
  )
}

# list(i, j, value) of `count` of a sparse store's `edges`, uniformly and with i < j. Entries of the
# rows are drawn, so that the edges need not be listed. Five standard deviations more are drawn than
# are needed on average, as only one of an edge's two entries counts, and no unobserved pair.
sample_edges <- function(store, count, edges) {
  entries <- length(store$node)
  draws <- min(ceiling((count + 5 * sqrt(count) + 10) * entries / max(edges, 1)), entries)
  entry <- sample.int(entries, draws, useHash = draws > 0 && draws < entries / 10)
  row <- findInterval(entry - 1L, store$start)
  kept <- utils::head(which(store$node[entry] >= row & !is.na(store$code[entry])), count)
  list(i = row[kept], j = store$node[entry[kept]] + 1L, value = store$code[entry[kept]])
}
