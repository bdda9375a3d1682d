# Blocks from the communities of multilevel_cut(), and from the nodes' degrees.

community_plan <- list(
  # A graph has hubs if the standard deviation of its degrees is over this many times their mean.
  hubs = 1,
  # A community with less than this share of an equal block's nodes has too few pairs of its own.
  least = 0.25,
  # Communities of up to this many blocks may have been gathered from smaller ones. That matters if
  # they hold the `unsettled` share of the nodes.
  gathered = 1.25,
  unsettled = 0.1,
  # The classes of degree that a block is split into. Hubs meet each other in more layers, and stay
  # within their block less, than degree effects can say. With more classes, noise takes over.
  classes = 3
)

has_hubs <- function(problem) {
  stats::sd(problem$edges) > community_plan$hubs * mean(problem$edges)
}

# Labels from `group(nodes, side)`, which gives each node of one side a positive whole number.
label_sides <- function(problem, group) {
  sides <- node_sides(pair_space(problem))
  labels <- integer()
  for (side in unique(range(sides))) {
    labels <- c(labels, max(labels, 0L) + close_gaps(group(which(sides == side), side)))
  }
  labels
}

# A block for each community. Small ones are pooled into blocks of about the size of `k` equal ones.
community_blocks <- function(communities, problem, k) {
  label_sides(problem, function(nodes, side) {
    size <- tabulate(communities[nodes])
    equal <- length(nodes) / k[side]
    small <- size < community_plan$least * equal
    pool <- length(size) + ceiling(cumsum(size * small) / equal)
    ifelse(small, pool, seq_along(size))[communities[nodes]]
  })
}

# Whether a cut into more than `k` blocks might find finer communities. Small ones are gathered up
# to about a block's size, and a larger one has held together by itself.
could_be_finer <- function(communities, k) {
  size <- tabulate(communities)
  block <- length(communities) / sum(k)
  sum(size[size < community_plan$gathered * block]) > community_plan$unsettled * sum(size)
}

# Splits each block by classes of degree, which hold equal shares of their side's edges.
split_by_degree <- function(labels, problem) {
  classes <- community_plan$classes
  label_sides(problem, function(nodes, side) {
    degree <- problem$edges[nodes] + 1L
    ends <- tabulate(degree) * (seq_len(max(degree)) - 1)
    class <- floor(classes * (cumsum(ends) - ends) / (sum(ends) + 1))
    (labels[nodes] - 1) * classes + class[degree] + 1
  })
}

# `k` equal blocks. Each community fills whole blocks from its hubs down, and only the nodes that
# are left over, which have the fewest edges, share blocks with other communities.
hubs_first <- function(communities, problem, k) {
  space <- pair_space(problem)
  community <- compact_labels(communities, space)
  by_degree <- order(community, -problem$edges)
  size <- tabulate(community)
  equal <- (side_sizes(space) / k)[node_sides(space)[by_degree[cumsum(size)]]]
  blocks <- cumsum(size %/% equal * equal)
  left_over <- sequence(size) > rep.int(diff(c(0, round(blocks))), size)
  cut_order(by_degree[order(left_over)], k, space = space)
}
