awkward_weights <- function(size) {
  list(
    geometric = rgeom(size, 0.3), pareto = runif(size)^-2, tied = floor(runif(size)^-0.4),
    negative = -floor(runif(size)^-2), signed = rnorm(size, 1), rounded = round(rnorm(size, 1), 1),
    scores = round(rnorm(size, 3, 10)), capped = pmin(rexp(size), 1),
    two = sample(c(0.5, 1), size, TRUE),
    huge = 1e306 * rexp(size), tiny = 1e-300 * rexp(size), constant = rep(3, size),
    few = c(1.5, 2, numeric(size - 2))
  )
}

test_that("default and quantile bins keep the mean, and the law is a distribution", {
  withr::local_seed(1)
  for (weights in awkward_weights(780)) {
    for (bins in c("auto", "quantile")) {
      fit <- histogram_of(weighted_of(weights), rep(1:2, 20), bins = bins)
      expect_equal(mean(predict(fit, every_pair(40), "mean")) / mean(weights), 1)
      levels <- (1:4000 - 0.5) / 4000
      quantiles <- c(predict(fit, cbind(1, 2), "quantile", at = levels))
      expect_true(all(predict(fit, cbind(1, 2), "cdf", at = quantiles) >= levels - 1e-9))
      expect_equal(mean(quantiles != 0), c(predict(fit, cbind(1, 2), "link")), tolerance = 1e-3)
    }
  }
})

test_that("skewed weights keep their mean in a histogram and an ensemble", {
  withr::local_seed(2)
  edges <- utils::read.csv(test_path("fixtures", "skewmean.csv"))
  fitted_mean <- function(fit) mean(predict(fit, edges[1:2], "mean"))
  expect_equal(fitted_mean(fit_graphon(edges)), mean(edges$weight))
  expect_equal(fitted_mean(fit_graphon_ensemble(edges)), mean(edges$weight), tolerance = 0.01)
})

test_that("the mean is that of all weights, not of the sample that places the bins", {
  withr::local_seed(3)
  weights <- runif(choose(460, 2))^-1.5
  fit <- histogram_of(weighted_of(weights), rep(1, 460), bins = "quantile")
  expect_equal(c(predict(fit, cbind(1, 2), "mean")), mean(weights))
})

test_that("the paper's rules and explicit bins are even within a bin", {
  g <- weighted_of(c(1, 1, 1, 2, 5, 9))
  for (bins in list(2, c(1, 5, 9), "blocksize", "theory", "loglog")) {
    fit <- histogram_of(g, rep(1, 4), bins = bins)
    expect_equal(c(predict(fit, cbind(1, 2), "mean")), (5 * 3 + 7) / 6)
  }
})

test_that("counts stay counts", {
  withr::local_seed(4)
  for (weights in awkward_weights(1225)[c("geometric", "tied", "negative", "scores", "constant")]) {
    fit <- histogram_of(weighted_of(weights), rep(1, 50))
    of <- function(...) c(predict(fit, cbind(1, 2), ...))
    expect_true(all(of("prob")[-1] > 0))
    expect_true(all(of("quantile", at = 0:50 / 50) %% 1 == 0))
    expect_equal(of("quantile", at = 0:1), range(weights))
    expect_equal(of("cdf", at = -3:3 + 0.7), of("cdf", at = -3:3))
    steps <- of("cdf", at = c(-2, 1, 3)) - of("cdf", at = c(-3, 0, 2))
    expect_equal(of("density", at = c(-2, 1, 3.2)), steps)
    drawn <- as.data.frame(simulate(fit)[[1]])$weight
    expect_true(all(drawn %% 1 == 0))
    expect_binomial(sum(drawn == 1), 1225, of("density", at = 1))
  }
})

test_that("the law follows the weights within one wide bin, and draws follow the law", {
  withr::local_seed(5)
  weights <- c(rnorm(3000, 5, 0.5), rlnorm(2000, 3))
  bins <- list(breaks = range(weights))
  bins$law <- own_law(all_weights(weights), bins$breaks)
  at <- quantile(weights, 1:99 / 100, names = FALSE)
  cdf <- c(summarise_weights(cbind(0, 1), bins, "cdf", at))
  expect_lt(max(abs(cdf - 1:99 / 100)), 0.015)
  drawn <- draw_in_bins(rep(1L, 2e4), bins)
  expect_binomial(findInterval(at, sort(drawn)), 2e4, cdf)
})

test_that("a smooth density is continuous, near the truth, and holds the probability of a link", {
  withr::local_seed(6)
  g <- weighted_of(rgamma(11175, 6) * (1:11175 %% 5 > 0))
  problem <- graph_problem(g, "auto", 2, 1, 1, TRUE)
  at <- seq(0, 30, by = 0.005)
  density <- c(summarise_weights(t(problem$counts / 11175), problem$alphabet, "density", at))
  expect_equal(sum(density) * 0.005, 0.8, tolerance = 0.002)
  expect_lt(max(abs(density - 0.8 * dgamma(at, 6))), 0.02)
  expect_lt(max(abs(diff(density[at > 2 & at < 11]))), 0.001)
})

test_that("a damaged law is refused", {
  fit <- histogram_of(weighted_of(1:6), rep(1, 4))
  for (field in names(fit$alphabet$law)) {
    broken <- fit
    broken$alphabet$law[[field]][1] <- NA
    expect_refusal(predict(broken, cbind(1, 2), "mean"), "damaged")
  }
})
