# Two lognormal layers whose logs have the correlation 0.85 and the standard deviation 0.5.
two_products <- function(size) {
  shared <- rnorm(size)
  exp(0.5 * cbind(beer = shared, wine = 0.85 * shared + sqrt(1 - 0.85^2) * rnorm(size)))
}

test_that("few distinct weights have the answers of their joint table", {
  withr::local_seed(1)
  beer <- sample(c(0, 2, 7), 190, TRUE)
  wine <- ifelse(runif(190) < 0.5, beer, sample(c(0, 2, 7), 190, TRUE))
  fit <- histogram_of(layered_of(cbind(beer, wine)), rep(1, 20))
  of <- function(...) c(predict(fit, cbind(1, 2), ...))
  expect_equal(of("mean"), c(mean(beer), mean(wine)))
  expect_equal(of("layer"), c(mean(beer > 0), mean(wine > 0)))
  expect_equal(of("link"), mean(beer + wine > 0))
  expect_equal(of("correlation"), cor(beer, wine))
  expect_equal(of("mean", given = list(beer = 7)), c(7, mean(wine[beer == 7])))
  expect_equal(of("mean", layer = "wine", given = list(beer = TRUE)), mean(wine[beer > 0]))
  expect_equal(of("link", given = list(beer = 0)), mean(wine[beer == 0] > 0))
  expect_equal(of("cdf", at = 2, layer = 2, given = list(beer = 2)), mean(wine[beer == 2] <= 2))
  expect_equal(of("density", at = 7, layer = "beer"), mean(beer == 7))

  expect_refusal(of("cdf", at = 1), "needs one `layer`")
  expect_refusal(of("cdf", at = 1, layer = "beer", given = list(beer = 2)), "both")
  expect_refusal(of("mean", given = list(beer = NA_real_)), "finite numbers")
  expect_refusal(of("mean", given = list(beer = "much")), "finite numbers")
  expect_equal(
    residuals(fit, every_pair(20), "mean"),
    cbind(beer = beer - mean(beer), wine = wine - mean(wine))
  )
})

test_that("a lognormal layer given another has its closed form", {
  withr::local_seed(2)
  fit <- histogram_of(layered_of(two_products(11175)), rep(1, 150))
  beer <- c(0.5, 1, 2)
  of <- function(...) c(predict(fit, cbind(1, 2:4), layer = "wine", given = list(beer = beer), ...))
  spread <- 0.5 * sqrt(1 - 0.85^2)
  expect_equal(of("mean"), beer^0.85 * exp(spread^2 / 2), tolerance = 0.05)
  expect_equal(of("quantile", at = 0.9), qlnorm(0.9, 0.85 * log(beer), spread), tolerance = 0.05)
  correlation <- c(predict(fit, cbind(1, 2), "correlation"))
  expect_equal(correlation, expm1(0.85 / 4) / expm1(1 / 4), tolerance = 0.02)
  drawn <- as.array(simulate(fit)[[1]])
  expect_equal(cor(log(apply(drawn, 3, `[`, every_pair(150))))[1, 2], 0.85, tolerance = 0.04)
})

test_that("directed weights are about the first node's arc, and may be given the reverse one", {
  withr::local_seed(3)
  weights <- two_products(4950)
  arcs <- matrix(0, 100, 100)
  arcs[every_pair(100)] <- weights[, 1]
  arcs[every_pair(100)[, 2:1]] <- weights[, 2]
  arcs[1:50, 51:100] <- 3 * arcs[1:50, 51:100]
  fit <- histogram_of(arcs, rep(1:2, each = 50), directed = "keep")
  of <- function(...) c(predict(fit, rbind(c(1, 100), c(100, 1)), ...))
  expect_equal(of("mean"), c(3, 1) * exp(1 / 8), tolerance = 0.03)
  expect_equal(of("reciprocity"), rep(0.83, 2), tolerance = 0.15)
  expect_equal(of("mean", given = list(reverse = c(1, 3))), c(3, 1) * 1.035, tolerance = 0.1)
})

test_that("block pairs supply what the classes miss of a layer", {
  withr::local_seed(4)
  group <- rep(1:4, 25)
  pairs <- every_pair(100)
  cell <- pair_key(4, group[pairs[, 1]], group[pairs[, 2]])
  truth <- replicate(8, 10 + rnorm(16)[cell])
  fit <- histogram_of(layered_of(truth + rnorm(length(truth))), group)
  error <- function(means) mean((means - truth)^2)
  by_classes <- error(predict(fit, pairs) %*% sapply(1:8, bin_means, coding = fit$alphabet))
  expect_lt(error(predict(fit, pairs, "mean")), min(by_classes / 5, 0.02))
})
