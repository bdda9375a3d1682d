#' Simulate graphs from a fitted graphon
#'
#' Draws every pair's edge independently from its fitted distribution, on the nodes of the fitted
#' graph. Pairs that were unobserved are drawn too. A weight is uniform within its bin. For a
#' sparse graph the time follows the edges, not the pairs.
#'
#' @param object A fit from [fit_graphon()] or [fit_graphon_ensemble()].
#' @param nsim The number of graphs.
#' @param seed `NULL` to go on from the current random state, or a number for [set.seed()]; the
#'   state is then put back afterwards.
#' @param ... Not used.
#' @return A list of `nsim` graphs, with the attribute `"seed"` that [stats::simulate()] describes.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 100))
#' simulate(fit, nsim = 2, seed = 1)[[1]]
#' @importFrom stats simulate
#' @export
simulate.graphon_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  nsim <- check_whole(nsim)
  draw <- function() {
    graphs <- lapply(seq_len(nsim), function(index) simulate_graph(fit))
    stats::setNames(graphs, paste0("sim_", seq_len(nsim)))
  }
  if (is.null(seed)) {
    state <- keeping_seed(get(".Random.seed", globalenv()))
    return(structure(draw(), seed = state))
  }
  keeping_seed({
    set.seed(check_whole(seed, min = -.Machine$integer.max))
    structure(draw(), seed = structure(seed, kind = as.list(RNGkind())))
  })
}

simulate_graph <- function(fit) {
  graph <- fit$graph
  link <- 1 - overall_probabilities(fit)[1]
  bounds <- if (link < sparse_share) rate_bounds(fit)
  thrown <- vapply(bounds, function(bound) sum(bound$points), 0)
  store <- if (link < sparse_share && max(thrown) < count_pairs(graph$n)) {
    check_drawn_edges(max(thrown, link * count_pairs(graph$n)))
    store_of_edges(graph$n, thinned_edges(fit, bounds), graph$alphabet)
  } else {
    draw_store(graph$n, graph$alphabet, link, function(i, j) {
      drawn_values(draw_codes(pair_probabilities(fit, i, j)), fit$alphabet)
    })
  }
  drawn_graph(graph$type, graph$nodes, graph$alphabet, store, numeric_ids = graph$numeric_ids)
}

drawn_values <- function(codes, alphabet) {
  breaks <- alphabet$breaks
  if (is.null(breaks)) {
    return(codes)
  }
  weights <- numeric(length(codes))
  bin <- codes[codes > 0]
  weights[codes > 0] <- stats::runif(length(bin), breaks[bin], breaks[bin + 1])
  weights
}

# Sparse graphs are drawn by thinning. A member of weight w and link probability p throws a Poisson
# number of points, with mean -w log(1 - p), at each pair. A pair is then hit with probability
# 1 - prod((1 - p)^w), which is at least sum(w p), its probability of an edge, as a geometric mean
# is at most the arithmetic one. Each pair that is hit is kept with the ratio of the two.
#
# Points are thrown at one rate for a whole block pair, the highest, and thinned to each pair's own.
# Where that rate is high it is marked infinite, and the pairs are listed instead.
rate_bounds <- function(fit) {
  weights <- member_weights(fit)
  lapply(which(weights > 0), function(member) {
    blocks <- member_bound(fit, member)
    sizes <- tabulate(blocks$labels, nrow(blocks$link))
    rate <- -weights[member] * log1p(-pmin(blocks$link, 1))
    rate[rate > 2] <- Inf
    # Points fall on ordered pairs, so a block meets itself at half the rate.
    points <- ifelse(is.finite(rate), rate * (1 - diag(length(sizes)) / 2), 1) * tcrossprod(sizes)
    points[lower.tri(points)] <- 0
    list(member = member, labels = blocks$labels, sizes = sizes, rate = rate, points = points)
  })
}

throw_points <- function(bound) {
  cells <- which(bound$points > 0)
  full <- is.infinite(bound$rate[cells])
  counts <- bound$points[cells]
  counts[!full] <- stats::rpois(sum(!full), counts[!full])
  blocks <- arrayInd(rep(cells, counts), dim(bound$rate))
  rows <- bound$sizes[blocks[, 1]]
  columns <- bound$sizes[blocks[, 2]]
  row <- floor(stats::runif(length(rows)) * rows)
  column <- floor(stats::runif(length(rows)) * columns)
  listed <- rep(full, counts)
  place <- sequence(counts[full]) - 1
  row[listed] <- place %% rows[listed]
  column[listed] <- place %/% rows[listed]
  nodes <- order(bound$labels)
  first <- cumsum(bound$sizes) - bound$sizes + 1
  list(i = nodes[first[blocks[, 1]] + row], j = nodes[first[blocks[, 2]] + column])
}

# A member's rate at these pairs.
member_rate <- function(fit, member, i, j) {
  -member_weights(fit)[member] * log(pair_probabilities(fit, i, j, member)[, 1])
}

# The pairs that a member hits, as pair_key()s.
member_hits <- function(fit, bound) {
  points <- throw_points(bound)
  hit <- logical(length(points$i))
  for (chunk in chunk_ranges(length(hit), length(fit$alphabet$decorations))) {
    i <- points$i[chunk]
    j <- points$j[chunk]
    rate <- member_rate(fit, bound$member, i, j)
    thrown <- bound$rate[cbind(bound$labels[i], bound$labels[j])]
    # A block that is listed against itself has each pair twice.
    listed <- (i < j | bound$labels[i] != bound$labels[j]) * -expm1(-rate)
    hit[chunk] <- i != j & stats::runif(length(i)) < ifelse(thrown < Inf, rate / thrown, listed)
  }
  pair_key(fit$graph$n, points$i[hit], points$j[hit])
}

thinned_edges <- function(fit, bounds) {
  keys <- unique(unlist(lapply(bounds, member_hits, fit = fit))) - 1
  i <- as.integer(keys %% fit$graph$n + 1)
  j <- as.integer(keys %/% fit$graph$n + 1)
  codes <- integer(length(i))
  for (chunk in chunk_ranges(length(i), length(fit$alphabet$decorations))) {
    rate <- 0
    for (bound in bounds) {
      rate <- rate + member_rate(fit, bound$member, i[chunk], j[chunk])
    }
    edge <- pair_probabilities(fit, i[chunk], j[chunk])[, -1, drop = FALSE] / -expm1(-rate)
    codes[chunk] <- draw_codes(cbind(pmax(1 - rowSums(edge), 0), edge))
  }
  kept <- codes > 0
  list(i = i[kept], j = j[kept], value = drawn_values(codes[kept], fit$alphabet))
}
