# How much a swap must gain for the search to make it.

# A start from a clear embedding of a dense graph is already about right. For weights it also knows
# the order of the bins, which the loss does not, so a swap needs more evidence.
default_threshold <- function(problem, kind, points) {
  is_near <- problem$high_density && (problem$n > 128 || is_mostly_unique(problem)) &&
    kind %in% c("spectral", "metis") && isTRUE(attr(points, "clear"))
  if (!is_near) 0 else if (is.null(problem$alphabet$breaks)) 1.75 else 2.5
}

# The standard deviation of the gain of a swap between two blocks of h nodes that differ only by
# noise. It is 4 sqrt(k tr(V^2) / h) for least squares, with V the covariance of one pair's
# indicators, and 2 sqrt(k d / h) for the likelihood, with d free probabilities that a node informs.
swap_noise <- function(problem, k, control) {
  prob <- problem$counts / sum(problem$counts)
  size <- problem$n / k
  variance <- if (control$loss == "likelihood") {
    4 * (sum(pmin(prob * size, 1)) - 1)
  } else {
    16 * (sum(prob^2) - 2 * sum(prob^3) + sum(prob^2)^2)
  }
  sqrt(k * max(variance, 0) / size)
}
