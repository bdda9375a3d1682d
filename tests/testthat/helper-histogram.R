# A fit of the given blocks, with no search.
histogram_of <- function(x, labels, ...) {
  control <- graphon_control(init = labels, max_sweeps = 0)
  fit_graphon(x, k = max(labels), shapes = "none", control = control, ...)
}

# The symmetric matrix with these values in its upper triangle, column by column.
from_upper <- function(values) {
  n <- (1 + sqrt(1 + 8 * length(values))) / 2
  upper <- matrix(0, n, n)
  upper[upper.tri(upper)] <- values
  upper + t(upper)
}

weighted_of <- function(values) {
  decorated_graph(from_upper(values), type = "weighted")
}

every_pair <- function(n) {
  unname(which(upper.tri(diag(n)), arr.ind = TRUE))
}

# Each count is within 4.5 standard deviations of that of independent trials.
expect_binomial <- function(count, size, prob) {
  excess <- abs(count - size * prob) - 4.5 * sqrt(size * prob * (1 - prob))
  testthat::expect_lte(max(excess), 1e-6)
}
