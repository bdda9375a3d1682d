# The pairs that the link model's regression learns from: a case-control sample. If a pair would be
# taken with probability r(l) were its decoration l, then among the pairs taken its odds of l are
# multiplied by r(l). So log r(l) is an offset, and the regression estimates the whole graph's odds.
# r may depend on the rest of the graph, as the terms do.

# The sample's size is a trade between the noise of about 120 coefficients a layer and time. A graph
# with at most `all_pairs` pairs is taken whole.
training_sizes <- list(all_pairs = 15000, edges = 16000, non_edges = c(10000, 24000))

# This share of the non-edges is drawn from the pairs with common neighbours. Those are rare among
# all pairs, but they are the ones that can be mistaken for links.
wedge_share <- 0.3

# list(i, j, pattern, offset), with i < j, and `offset` being pairs x patterns. `scale` shrinks the
# sample of a model with many layers.
training_pairs <- function(problem, outcomes, local, scale) {
  space <- local$space
  patterns <- nrow(outcomes$forward)
  if (space_size(space) <= training_sizes$all_pairs * scale) {
    pairs <- observed_among(problem$store, all_pairs(space))
    offset <- matrix(0, length(pairs$i), patterns)
  } else {
    rates <- edge_rates(outcomes, problem$counts, training_sizes$edges * scale)
    listed <- store_pairs(problem$store)
    taken <- which(stats::runif(length(listed$i)) < rates[outcomes$pattern[listed$value + 1L]])
    limits <- training_sizes$non_edges * scale
    design <- non_edge_design(problem, local, min(max(2 * length(taken), limits[1]), limits[2]))
    pairs <- join_pairs(draw_non_edges(design, problem)[names(listed)], take_pairs(listed, taken))
    offset <- matrix(log(rates), length(pairs$i), patterns, byrow = TRUE)
    offset[, 1] <- log(non_edge_rates(design, pairs[c("i", "j")], problem$options))
  }
  list(i = pairs$i, j = pairs$j, pattern = outcomes$pattern[pairs$value + 1L], offset = offset)
}

# For each pattern, the share of its edges to take. Each layer gets an equal part of the sample, so
# that a quiet one is taken whole.
edge_rates <- function(outcomes, counts, size) {
  if (sum(counts[-1]) <= size) {
    return(rep(1, nrow(outcomes$forward)))
  }
  edges <- pmax(colSums(outcomes$flags * counts), 1)
  has <- outcomes$forward + outcomes$backward > 0
  has[, 1] <- TRUE
  rates <- apply(has, 1, function(layers) 1 / min(edges[layers]))
  pmin(rates * size / sum((rates[outcomes$pattern] * counts)[-1]), 1)
}

# Ends are drawn by a weight with equal parts for being a node, for its links and for its unobserved
# pairs: hubs have most of the links, and partly observed nodes most of the pairs to predict.
non_edge_design <- function(problem, local, size) {
  space <- local$space
  union <- local$links[[1]][[1]]
  relative <- function(x) 1 / pmax(stats::ave(x, node_sides(space)), 1e-9)
  degree <- diff(union$start)
  lost <- diff(local$unobserved$start)
  per_link <- relative(degree)
  # Draws that turn out to be links or unobserved are wasted.
  draws <- size / max(problem$counts[1] / space_size(space), 0.05)
  wedges <- if (is_two_mode(space) || length(union$node) == 0) 0 else round(wedge_share * draws)
  list(
    space = space, union = union, degree = degree, per_link = per_link,
    weight = 1 + degree * per_link + lost * relative(lost), wedges = wedges,
    draws = round(draws - wedges)
  )
}

draw_non_edges <- function(design, problem) {
  ends <- lapply(pair_ends(design$space), function(nodes) {
    nodes[sample.int(length(nodes), design$draws, TRUE, design$weight[nodes])]
  })
  if (design$wedges > 0) {
    centre <- sample.int(problem$n, design$wedges, TRUE, design$degree)
    ends <- lapply(ends, function(drawn) {
      place <- ceiling(stats::runif(design$wedges) * design$degree[centre])
      c(drawn, design$union$node[design$union$start[centre] + place] + 1L)
    })
  }
  pairs <- list(i = pmin(ends$i, ends$j), j = pmax(ends$i, ends$j))
  is_new <- pairs$i != pairs$j & !duplicated(cell_index(problem$n, pairs$i, pairs$j))
  non_edges_among(problem$store, take_pairs(pairs, is_new))
}

# The probability that each pair would be drawn, were it not a link. A wedge's centre z is drawn
# with probability degree(z) / entries, and then the pair with probability 2 / degree(z)^2.
non_edge_rates <- function(design, pairs, options) {
  shared <- count_shared(design$union, design$union, pairs, options)
  chances <- Map(function(nodes, side) {
    (design$weight[nodes] - shared$linked * design$per_link[nodes]) / sum(design$weight[side])
  }, pairs, pair_ends(design$space))
  orders <- if (is_two_mode(design$space)) 1 else 2
  expected <- design$draws * orders * chances$i * chances$j +
    design$wedges * 2 * shared$allocation / max(length(design$union$node), 1)
  -expm1(-expected)
}

# A node is partly observed if it has lost between `least` more of its pairs than the median node,
# and `most` of them. The practice masks `times` as many nodes again, until `share` of all nodes are
# partly observed, and looks at no more than `pairs` pairs.
practice_limits <- list(least = 0.1, most = 0.9, times = 5, share = 0.25, pairs = 2e6)

# The terms of a partly observed node are noisy, and must count for less. A few such nodes have too
# few links to show by how much, so the regression learns from a copy of the problem in which more
# nodes have lost like shares of their pairs. NULL if there is no need.
practice_problem <- function(problem) {
  space <- pair_space(problem)
  lost <- problem$unobserved / node_pairs(space)
  usual <- stats::ave(lost, node_sides(space), FUN = stats::median)
  is_partial <- lost > usual + practice_limits$least
  shares <- (lost - usual)[is_partial & lost <= practice_limits$most]
  count <- floor(min(
    practice_limits$times * length(shares), practice_limits$share * space$n - sum(is_partial),
    practice_limits$pairs / mean(node_pairs(space))
  ))
  if (count < 1) {
    return(NULL)
  }
  chosen <- which(!is_partial)[sample.int(sum(!is_partial), count)]
  hide <- shares[sample.int(length(shares), count, replace = TRUE)]
  split <- split_nodes(problem$store, chosen, hide)$hidden
  if (length(split$i) < sum(problem$counts)) problem_without(problem, split)
}
