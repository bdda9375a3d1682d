test_that("the MSE is the plain sum, and a lattice of pairs comes close", {
  withr::local_seed(1)
  g <- sample_decorated_graph(example_graphon("W2"), 400)
  fit <- oracle_of(g, 15)
  expect_equal(graphon_error(fit, g), slow_mse(fit))
  expect_equal(graphon_error(fit, max_pairs = 2e4) / slow_mse(fit), 1, tolerance = 0.02)
})

test_that("a decoration that never occurred counts in full", {
  withr::local_seed(2)
  W <- graphon_model(function(x, y) cbind(none = 0.5, rare = 0.002, common = 0.498 + 0 * x))
  fit <- oracle_of(sample_decorated_graph(W, 6), 1)
  expect_equal(fit$alphabet$decorations, c("none", "common"))
  expect_equal(graphon_error(fit), slow_mse(fit))
})

test_that("the MISE has its closed form, whatever the order of the blocks", {
  withr::local_seed(3)
  flat <- oracle_of(sample_decorated_graph(graphon_model(function(x, y) x * y), 40), 1)
  p <- coef(flat)[[2]]
  expect_equal(graphon_error(flat, metric = "mise"), 2 * (1 / 9 - p / 2 + p^2), tolerance = 1e-4)

  # A third of the nodes, not a half, fall in the clique: 1/4 - 1/9 of the square is wrong.
  clique <- graphon_model(function(x, y) x < 0.5 & y < 0.5)
  g <- sample_decorated_graph(clique, latent = rep(c(0.9, 0.1, 0.7), 4))
  for (labels in list(c(1, 2, 1), c(2, 1, 2))) {
    errors <- graphon_error(histogram_of(g, rep(labels, 4)), g, c("mse", "mise"))
    expect_equal(errors, c(mse = 0, mise = 2 * (1 / 4 - 1 / 9)), tolerance = 1e-3)
  }
})

test_that("the errors of weights match a fine grid", {
  withr::local_seed(4)
  g <- sample_decorated_graph(gamma_graphon(), 20)
  fit <- oracle_of(g, 2, bins = 4)
  pairs <- every_pair(20)
  true <- as.function(g$truth$model)(g$truth$latent[pairs[, 1]], g$truth$latent[pairs[, 2]])
  law <- function(f, at) true[, "link"] * outer(true[, "shape"], at, function(s, t) f(t, s))
  at <- seq(0.001, 25, by = 0.002)
  cdf_gap <- 1 - true[, "link"] + law(pgamma, at) - predict(fit, pairs, "cdf", at)
  density_gap <- law(dgamma, at) - predict(fit, pairs, "density", at)
  below <- law(pgamma, c(0, fit$alphabet$breaks[2:4], Inf))
  prob_gap <- cbind(1 - true[, "link"], below[, -1] - below[, -5]) - predict(fit, pairs)
  errors <- graphon_error(fit, g, c("density", "mse", "wasserstein")) * 20^2 / 2
  expect_equal(errors[["wasserstein"]], 0.002 * sum(abs(cdf_gap)), tolerance = 2e-3)
  expect_equal(errors[["density"]], 0.002 * sum(density_gap^2), tolerance = 2e-3)
  expect_equal(errors[["mse"]], sum(prob_gap^2))
})

test_that("numeric labels have a Wasserstein distance", {
  withr::local_seed(5)
  W <- graphon_model(function(x, y) cbind(0.2, 0.3, 0.5 + 0 * x), values = c(0, 1, 4))
  fit <- oracle_of(sample_decorated_graph(W, 10), 1)
  gap <- abs(cumsum(coef(fit)) - c(0.2, 0.5, 1))
  expect_equal(graphon_error(fit, metric = "wasserstein"), 0.9 * (gap[1] + 3 * gap[2]))
})

test_that("nodes are matched by name", {
  withr::local_seed(7)
  g <- sample_decorated_graph(example_graphon("W1"), 30)
  fit <- oracle_of(g, 3)
  reversed <- histogram_of(as.array(g)[30:1, 30:1, ], rev(fit$labels))
  expect_equal(graphon_error(reversed, g), graphon_error(fit, g))
})

test_that("an ensemble has errors too", {
  fit <- small_ensemble(example_graphon("W1"))
  expect_equal(graphon_error(fit), slow_mse(fit))
  grid <- expand.grid(x = 1:600 - 0.5, y = 1:600 - 0.5) / 600
  nodes <- order(fit$graph$truth$latent)[ceiling(60 * as.matrix(grid))]
  gap <- as.function(example_graphon("W1"))(grid$x, grid$y) - predict(fit, matrix(nodes, ncol = 2))
  expect_equal(graphon_error(fit, metric = "mise") / (sum(gap^2) / 600^2), 1, tolerance = 0.005)
})

test_that("a missing or mismatched truth is refused", {
  withr::local_seed(6)
  W <- example_graphon("W1")
  fit <- oracle_of(sample_decorated_graph(W, 20), 2)
  expect_refusal(graphon_error(two_layer_fit()), "sample_decorated_graph")
  expect_refusal(graphon_error(fit, sample_decorated_graph(W, 20)), "not a fit of")
  expect_refusal(graphon_error(fit, metric = "density"), "needs weights")
  expect_refusal(graphon_error(fit, metric = "mae"), "mise")
  expect_refusal(graphon_error(fit, max_pairs = 0), "max_pairs")
  bare <- graphon_model(function(x, y) list(rate = 1), weights = list(quantile = qexp))
  expect_refusal(graphon_error(oracle_of(sample_decorated_graph(bare, 20), 2)), "cdf")
})
