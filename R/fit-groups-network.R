# A problem as the sampler of groups sees it; see src/core/groups/grouping.h.

activity_plan <- list(
  # The activities are fitted until each expected degree is within this share of the degree. A node
  # that is linked to all others has no finite activity, so the steps are limited.
  tolerance = 0.002,
  steps = 40,
  # A pair's exposure is capped if the product of its activities is over this.
  capped = 1.01
)

# nodes     those of the problem that the sampler has. With `degrees`, a node without edges says
#           nothing about any group, and is left out
# edges     a sparse store of classes, with their `share` and `stratum_size`: see classed_edges()
# activity  by node. Without groups, a pair expects the product of its activities in edges, up to 1
# gaps      rows of the pairs that expect less than that product, by `gap`: two hubs, which can have
#           only one edge, and unobserved pairs
# most      the most groups whose table the limits allow
#
# It is NULL if there are no edges.
groups_network <- function(problem, degrees = TRUE) {
  if (!any(problem$edges > 0)) {
    return(NULL)
  }
  kept <- !degrees | problem$edges > 0
  space <- new_space(sum(kept), sum(kept[seq_len(pair_space(problem)$rows)]))
  place <- cumsum(kept)
  pairs <- store_pairs(problem$store)
  is_edge <- !is.na(pairs$value)
  ends <- function(chosen) list(i = place[pairs$i[chosen]], j = place[pairs$j[chosen]])
  hidden <- ends(!is_edge & kept[pairs$i] & kept[pairs$j])
  activity <- if (degrees) {
    fit_activities(problem$edges[kept], hidden, space)
  } else {
    rep(sqrt(sum(problem$counts[-1]) / sum(problem$counts)), space$n)
  }
  c(
    list(nodes = which(kept), activity = activity),
    list(most = most_blocks(problem), threads = problem$threads),
    classed_edges(problem, ends(is_edge), pairs$value[is_edge], activity, space),
    exposure_gaps(activity, hidden, space)
  )
}

# The activities at which each node expects its degree, over its observed pairs.
fit_activities <- function(degree, hidden, space) {
  sides <- node_sides(space)
  activity <- degree / sqrt(sum(degree) / max(sides))
  for (step in seq_len(activity_plan$steps)) {
    expected <- if (is_two_mode(space)) numeric(space$n) else -pmin(activity^2, 1)
    for (side in unique(range(sides))) {
      own <- sides == side
      partners <- sort(activity[if (is_two_mode(space)) !own else own])
      below <- findInterval(1 / activity[own], partners)
      expected[own] <- expected[own] + activity[own] * c(0, cumsum(partners))[below + 1] +
        length(partners) - below
    }
    if (length(hidden$i) > 0) {
      lost <- pmin(activity[hidden$i] * activity[hidden$j], 1)
      expected <- expected - node_sums(lost, hidden$i, hidden$j, space$n)
    }
    if (all(abs(expected / degree - 1) < activity_plan$tolerance)) {
      break
    }
    # Both ends of a pair move, so each goes half the way.
    activity <- activity * sqrt(degree / expected)
    allow_interrupt()
  }
  activity
}

# list(gaps, gap). A capped pair expects one edge, so there are no more of them than of edges.
exposure_gaps <- function(activity, hidden, space) {
  ends <- pair_ends(space)
  partners <- ends$j[order(activity[ends$j], decreasing = TRUE)]
  count <- length(partners) -
    findInterval(activity_plan$capped / activity[ends$i], rev(activity[partners]))
  i <- rep.int(ends$i, count)
  j <- partners[sequence(count)]
  capped <- i < j & !pair_key(space$n, i, j) %in% pair_key(space$n, hidden$i, hidden$j)
  i <- c(i[capped], hidden$i)
  j <- c(j[capped], hidden$j)
  list(
    gaps = index_rows(store_head(space$n, NULL, space$rows), i, j) |>
      c(store_head(space$n, length(i) + 1, space$rows)),
    gap = activity[i] * activity[j] - (seq_along(i) <= sum(capped))
  )
}

# From the `labels` of some `nodes` to those of all, which have these `coarser` ones. The others
# join the largest part of their coarser group.
widen_labels <- function(labels, coarser, nodes) {
  largest <- tapply(labels, coarser[nodes], function(own) which.max(tabulate(own)))
  replace(as.vector(largest)[coarser], nodes, labels)
}

# Any labels, numbered from 1 without gaps, and with the groups of the row nodes first.
compact_labels <- function(labels, space) {
  close_gaps(labels + (node_sides(space) - 1L) * max(labels))
}
