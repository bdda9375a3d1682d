# A sparse fit is drawn by thinning. A member of weight w and link probability p throws a Poisson
# number of points, with mean -w log(1 - p), at each pair. A pair is then hit with probability
# 1 - prod((1 - p)^w), which is at least sum(w p), its probability of an edge, as a geometric mean
# is at most the arithmetic one. Each pair that is hit is kept with the ratio of the two.
#
# Points are thrown at one rate for a whole block pair, the highest, and thinned to each pair's own.
# Where that rate is high, the pairs are listed instead.

# For each member: its `nodes` sorted by group, the `boxes` that pairs of groups make in that order
# (see R/sim-boxes.R), and each box's `rate` and expected number of `points`.
rate_bounds <- function(fit) {
  space <- pair_space(fit$graph)
  weights <- member_weights(fit)
  lapply(which(weights > 0), function(member) {
    bound <- member_bound(fit, member)
    groups <- side_groups(bound$labels, space)
    cells <- arrayInd(block_cells(groups$space), rep(groups$space$n, 2))
    link <- bound$link[cbind(groups$label[cells[, 1]], groups$label[cells[, 2]])]
    before <- cumsum(groups$sizes) - groups$sizes
    boxes <- list(
      top = before[cells[, 1]], rows = groups$sizes[cells[, 1]], left = before[cells[, 2]],
      columns = groups$sizes[cells[, 2]]
    )
    rate <- -weights[member] * log1p(-pmin(link, 1))
    points <- ifelse(rate > highest_rate, 1, rate) * boxes$rows * boxes$columns
    list(member = member, nodes = groups$nodes, boxes = boxes, rate = rate, points = points)
  })
}

# The groups that `labels` make within each side: their own space, and each one's label and size.
side_groups <- function(labels, space) {
  sides <- node_sides(space)
  nodes <- order(sides, labels)
  runs <- rle((sides * (max(labels) + 1) + labels)[nodes])$lengths
  last <- nodes[cumsum(runs)]
  list(
    nodes = nodes, sizes = as.numeric(runs), label = labels[last],
    space = block_space(space, tabulate(sides[last]))
  )
}

# A member's rate at these pairs.
member_rate <- function(fit, member, i, j) {
  -member_weights(fit)[member] * log(pair_probabilities(fit, i, j, member)[, 1])
}

# Boxes are taken in runs of about this many points, whose vectors then stay in the cache.
points_per_run <- 2^17

# As unique(), which cannot be interrupted.
distinct_keys <- function(keys) {
  keys <- as.numeric(unlist(keys))
  keys[number_ids(list(keys), "edges", "Work with fewer nodes.")$place]
}

# The pairs that a member hits, as distinct pair_key()s. Two boxes share no pair.
member_hits <- function(fit, bound, tick) {
  runs <- split(seq_along(bound$points), as.integer(cumsum(bound$points) %/% points_per_run))
  unlist(lapply(seq_along(runs), function(run) {
    distinct_keys(box_hits(fit, bound, runs[[run]], tick_step(tick, run, length(runs))))
  }))
}

# A group's box with itself holds each pair twice, and the points below its diagonal are dropped.
box_hits <- function(fit, bound, boxes, tick) {
  points <- throw_points(lapply(bound$boxes, `[`, boxes), bound$rate[boxes])
  allow_interrupt()
  points <- take_pairs(points, points$i < points$j)
  lapply(chunk_ranges(length(points$i), length(fit$alphabet$decorations)), function(chunk) {
    i <- bound$nodes[points$i[chunk]]
    j <- bound$nodes[points$j[chunk]]
    rate <- member_rate(fit, bound$member, i, j)
    tick(max(chunk) / length(points$i))
    thrown <- bound$rate[boxes[points$box[chunk]]]
    hit <- stats::runif(length(i)) < ifelse(thrown > highest_rate, -expm1(-rate), rate / thrown)
    pair_key(fit$graph$n, i[hit], j[hit])
  })
}

thinned_edges <- function(fit, bounds, tick = function(done) NULL) {
  keys <- lapply(seq_along(bounds), function(m) {
    member_hits(fit, bounds[[m]], tick_step(tick, m, 2 * length(bounds)))
  })
  keys <- if (length(keys) == 1) keys[[1]] else distinct_keys(keys)
  edges <- lapply(chunk_ranges(length(keys), length(fit$alphabet$decorations)), function(chunk) {
    j <- as.integer(ceiling(keys[chunk] / fit$graph$n))
    i <- as.integer(keys[chunk] - cell_index(fit$graph$n, 0, j))
    rate <- 0
    for (bound in bounds) {
      rate <- rate + member_rate(fit, bound$member, i, j)
    }
    edge <- pair_probabilities(fit, i, j)[, -1, drop = FALSE] / -expm1(-rate)
    code <- draw_codes(cbind(pmax(1 - rowSums(edge), 0), edge))
    tick((1 + max(chunk) / length(keys)) / 2)
    take_pairs(list(i = i, j = j, code = code), code > 0)
  })
  edges <- bind_fields(c(list(list(i = integer(), j = integer(), code = integer())), edges))
  list(i = edges$i, j = edges$j, value = drawn_values(fit, edges$code, edges$i, edges$j))
}
