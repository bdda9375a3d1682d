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

# A weighted multiplex from a matrix of every_pair() x layers.
layered_of <- function(weights) {
  decorated_graph(lapply(as.data.frame(weights), from_upper), type = "weighted")
}

every_pair <- function(n) {
  unname(which(upper.tri(diag(n)), arr.ind = TRUE))
}

# Each count is within 4.5 standard deviations of that of independent trials.
expect_binomial <- function(count, size, prob) {
  excess <- abs(count - size * prob) - 4.5 * sqrt(size * prob * (1 - prob))
  testthat::expect_lte(max(excess), 1e-6)
}

# Six nodes in two blocks, with the layers a and b. Within block 1 the pairs are a, a+b and none;
# within block 2 all are none; across, three are a+b, one is b and five are none.
two_layer_fit <- function() {
  a <- b <- matrix(0, 6, 6, dimnames = list(letters[1:6], letters[1:6]))
  a[rbind(c(1, 2), c(1, 3), c(1, 4), c(2, 5), c(3, 6))] <- 1
  b[rbind(c(1, 3), c(1, 4), c(2, 5), c(3, 6), c(1, 5))] <- 1
  histogram_of(list(a = a + t(a), b = b + t(b)), rep(1:2, each = 3))
}

small_ensemble <- function(W, n = 60) {
  withr::with_seed(1, fit_graphon_ensemble(sample_decorated_graph(W, n), members = 4))
}

gamma_graphon <- function() {
  graphon_model(function(x, y) list(link = (1 + x * y) / 2, shape = 2 + x + y), weights = "gamma")
}

oracle_of <- function(g, k, ...) {
  histogram_of(g, ceiling(rank(g$truth$latent) * k / g$n), ...)
}

slow_mse <- function(fit) {
  truth <- fit$graph$truth
  pairs <- every_pair(fit$graph$n)
  gap <- as.function(truth$model)(truth$latent[pairs[, 1]], truth$latent[pairs[, 2]])
  fitted <- predict(fit, pairs)
  gap[, colnames(fitted)] <- gap[, colnames(fitted)] - fitted
  2 * sum(gap^2) / fit$graph$n^2
}
