# Nodes with few observed pairs, or none. A search treats them as jokers: they cost a dense block
# nothing, so they end up among the hubs. No one block is right for such a node. It gets a posterior
# over the blocks, and its pairs the average of the blocks' distributions under it.
#
# A placement is a list:
#
#   nodes      the nodes
#   group      for each, its row of `posterior`
#   posterior  groups x blocks
#   sizes      the numbers of other nodes in the blocks

# The chance that any node is called scarce when each keeps half of its pairs. So masks that hide
# half of a node's pairs, as in the paper, leave the estimator as it is.
false_scarce <- 0.01

# Each node has a posterior of its own while the table that they make holds this many numbers.
most_placed_numbers <- 2e5

# The nodes that have no observed pair, or clearly fewer than half of the usual share. The usual
# share is the mean over the ends of the observed pairs, which nodes without any do not lower.
scarce_nodes <- function(problem) {
  if (!any(problem$unobserved > 0)) {
    return(integer())
  }
  space <- pair_space(problem)
  observed <- observed_pairs(problem)
  sides <- node_sides(space)
  usual <- drop(rowsum(observed^2, sides) / rowsum(as.numeric(observed), sides))[sides]
  which(observed == 0 | stats::pbinom(observed, round(usual), 0.5) < false_scarce / space$n)
}

scarce_note <- function(nodes, graph) {
  if (length(nodes) > 0) {
    paste0(
      "Most or all pairs are unobserved for ", list_of(graph$nodes$name[nodes], "node", 10),
      ". Predictions there rest mostly on the other nodes."
    )
  }
}

# The placement of `nodes` in a member's blocks, by their pairs with the other nodes. The prior is
# the blocks' shares of those others, and the labels of the `unplaced` are not read.
place_softly <- function(member, problem, nodes, unplaced = nodes, design = NULL) {
  k <- nrow(member$prob)
  sides <- node_sides(pair_space(problem))
  labels <- replace(member$labels, unplaced, k + 1L)
  others <- replace(member, "labels", list(labels[-unplaced]))
  score <- placing_scorer(others, problem, design, seq_len(problem$n)[-unplaced])(nodes, labels)
  # Nodes with no observed pair are all alike. Beyond the limit, so are those of one best block.
  is_few <- (k + length(nodes))^2 * length(problem$counts) <= most_placed_numbers
  kind <- if (is_few || length(nodes) <= k) seq_along(nodes) else max.col(score, "first")
  group <- group_rows(list(sides[nodes], kind * (observed_pairs(problem)[nodes] > 0)))
  posterior <- unname(rowsum(softmax(score), group)) / tabulate(group)
  list(nodes = nodes, group = group, posterior = posterior, sizes = tabulate(labels, k))
}

join_placements <- function(first, second) {
  list(
    nodes = c(first$nodes, second$nodes),
    group = c(first$group, NROW(first$posterior) + second$group),
    posterior = rbind(first$posterior, second$posterior), sizes = (first %||% second)$sizes
  )
}

# The member with one more block for each group of the placement. In a pair with node j, a placed
# node is like one of the nodes other than j, so j's block counts one node less.
with_placed <- function(member, placed) {
  if (is.null(placed)) {
    return(member)
  }
  k <- nrow(member$prob)
  posterior <- placed$posterior
  own <- posterior / rep(pmax(placed$sizes, 2), each = nrow(posterior))
  towards <- function(x) (posterior %*% x - own * rep(diag(x), each = nrow(own))) / (1 - own)
  size <- k + nrow(posterior)
  member$prob <- vapply(seq_len(dim(member$prob)[3]), function(decoration) {
    x <- matrix(member$prob[, , decoration], k)
    leaving <- towards(x)
    reaching <- t(towards(t(x)))
    among <- (tcrossprod(leaving, posterior) + posterior %*% reaching) / 2
    pmax(rbind(cbind(x, reaching), cbind(leaving, among)), 0)
  }, matrix(0, size, size))
  member$labels[placed$nodes] <- k + placed$group
  member
}

# The one block that stands best for each placed node: that whose distributions are nearest, in
# squared error over the other nodes, to the posterior's average.
nearest_blocks <- function(member, placed) {
  k <- nrow(member$prob)
  rows <- matrix(member$prob * rep(sqrt(placed$sizes), each = k), k)
  nearness <- 2 * tcrossprod(placed$posterior %*% rows, rows) -
    rep(rowSums(rows^2), each = nrow(placed$posterior))
  max.col(replace(nearness, placed$posterior == 0, -Inf), "first")[placed$group]
}
