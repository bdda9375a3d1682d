# Draws of the groups from their posterior: a matrix of labels, nodes x draws, in which a number
# stands for the same group in every draw.

draw_plan <- list(
  # The sweeps of a chain, of which a share is for warming up.
  sweeps = 2000,
  warm_up = 0.2,
  # The draws that are kept of all chains, and the most labels that these may hold.
  draws = 400,
  labels = 4e6
)

# Draws of the network's nodes, by chain, from chains that start at the columns of `labels`.
draw_groups <- function(network, labels, sweeps = NULL, tick = NULL) {
  k <- max(labels)
  sweeps <- sweeps %||% affordable_sweeps(draw_plan$sweeps, network, k)
  kept <- ceiling((1 - draw_plan$warm_up) * sweeps)
  wanted <- ceiling(min(draw_plan$draws, draw_plan$labels / nrow(labels)) / ncol(labels))
  # However large the graph, a probability needs some tens of draws.
  count <- min(wanted, max(kept, 16))
  settings <- list(warm_up = sweeps - kept, spacing = max(kept %/% count, 1), draws = count)
  options <- core_options(network$threads, tick)
  draws <- .Call(ffi_draw_groups, network, chain_starts(network, labels), settings, options)
  # Matched to one draw first, and then to their consensus, which is less noisy.
  draws <- .Call(ffi_align_draws, draws, draws[, count], k, options)
  .Call(ffi_align_draws, draws, top_groups(draws, k), k, options)
}

# Each node's commonest group.
top_groups <- function(draws, k) {
  over_chunks(nrow(draws), max(k, ncol(draws)), function(nodes) {
    max.col(cross_count(seq_along(nodes), draws[nodes, ], length(nodes), k), "first")
  })
}

# Each node's likeliest group. A group that is no node's likeliest gets the node that is in it most
# often, of those that their own groups can spare.
likeliest_groups <- function(draws, space) {
  k <- max(draws[, 1])
  labels <- top_groups(draws, k)
  sides <- replace(integer(k), draws[, 1], node_sides(space))
  for (group in which(tabulate(labels, k) == 0)) {
    can_go <- tabulate(labels, k)[labels] > 1 & sides[labels] == sides[group]
    labels[which(can_go)[which.max(rowSums(draws == group)[can_go])]] <- group
  }
  labels
}

# `count` draws for each row of `prob`, which hold each group as nearly as can be in its share.
draws_from <- function(prob, count) {
  t(matrix(apply(prob, 1, function(p) {
    findInterval((sample.int(count) - 0.5) / count * sum(p), cumsum(p)) + 1L
  }), count))
}

# Draws for all the problem's nodes. One that the network lacks is in each group of its side in
# proportion to the group's size.
widen_draws <- function(draws, network, problem) {
  sides <- node_sides(pair_space(problem))
  wide <- matrix(0L, problem$n, ncol(draws))
  wide[network$nodes, ] <- draws
  for (side in unique(sides[-network$nodes])) {
    absent <- setdiff(which(sides == side), network$nodes)
    sizes <- tabulate(draws[sides[network$nodes] == side, ])
    wide[absent, ] <- draws_from(rbind(sizes)[rep(1, length(absent)), , drop = FALSE], ncol(draws))
  }
  wide
}

# The mean normalised mutual information between two of the partitions in this list.
partition_agreement <- function(partitions) {
  entropy <- function(labels) {
    share <- tabulate(match(labels, unique(labels))) / length(labels)
    -sum(share * log(share))
  }
  mean(utils::combn(partitions, 2, function(two) {
    apart <- entropy(two[[1]]) + entropy(two[[2]])
    if (apart == 0) 1 else 2 - 2 * entropy(cell_index(max(two[[1]]), two[[1]], two[[2]])) / apart
  }))
}
