# How much a swap must gain for the search to make it.

# Up to this many nodes, the search tries every swap and the start matters little.
exhaustive_nodes <- 128

# In standard deviations of a swap's noise. Lower ones fit noise on smooth graphons, and higher ones
# leave a start's mistakes. A start from a clear embedding of a dense graph is already about right.
default_threshold <- function(problem, kind, points) {
  is_near <- problem$high_density && (problem$n > exhaustive_nodes || is_mostly_unique(problem)) &&
    kind %in% c("spectral", "metis", "multilevel") && isTRUE(attr(points, "clear"))
  if (is_near) coding_traits(problem$alphabet)$swap_threshold else 0
}

# For each side, the standard deviation of the gain of a swap between two blocks of h nodes that
# differ only by noise, when their pairs lead to k blocks. It is 4 sqrt(k tr(V^2) / h) for least
# squares, with V the covariance of one pair's indicators, and 2 sqrt(k d / h) for the likelihood,
# with d free probabilities that a node's pairs with one block inform.
swap_noise <- function(problem, k, control) {
  prob <- problem$counts / sum(problem$counts)
  size <- side_sizes(pair_space(problem)) / k
  variance <- if (control$loss == "likelihood") {
    4 * (colSums(pmin(outer(prob, rev(size)), 1)) - 1)
  } else {
    16 * (sum(prob^2) - 2 * sum(prob^3) + sum(prob^2)^2)
  }
  sqrt(rev(k) * pmax(variance, 0) / size)
}
