summary_at <- function(prob, breaks, type, at = NULL) {
  drop(summarise_weights(rbind(prob), list(breaks = breaks), type, at))
}

test_that("a hand-worked histogram has its CDF, density, quantiles and mean", {
  of <- function(...) summary_at(c(0.4, 0.1, 0, 0.5), c(1, 2, 3, 5), ...)
  expect_equal(
    of("cdf", c(-Inf, -1, 0, 0.5, 1.5, 2, 2.5, 4, 5, Inf)),
    c(0, 0, 0.4, 0.4, 0.45, 0.5, 0.5, 0.75, 1, 1)
  )
  expect_equal(of("density", c(0, 1, 2, 2.5, 3, 4, 5, 6)), c(0, 0.1, 0.1, 0, 0, 0.25, 0.25, 0))
  expect_equal(of("quantile", c(0, 0.4, 0.45, 0.5, 0.75, 1)), c(0, 0, 1.5, 2, 4, 5))
  expect_equal(of("mean"), 2.15)
})

test_that("the atom may lie inside a bin, or above them all", {
  inside <- function(...) summary_at(c(0.2, 0.8), c(-1, 3), ...)
  expect_equal(inside("cdf", c(-0.5, -1e-12, 0, 1)), c(0.1, 0.2, 0.4, 0.6))
  expect_equal(inside("quantile", c(0, 0.1, 0.2, 0.3, 0.4, 0.6)), c(-1, -0.5, 0, 0, 0, 1))
  expect_equal(inside("density", c(-0.5, 0, 2)), rep(0.2, 3))
  expect_equal(inside("mean"), 0.8)
  above <- function(...) summary_at(c(0.2, 0.8), c(-4, -2), ...)
  expect_equal(above("cdf", c(-3, -1, 0)), c(0.4, 0.8, 1))
  expect_equal(above("quantile", c(0.8, 0.9, 1)), c(-2, 0, 0))
})

test_that("numeric labels are atoms", {
  of <- function(...) drop(summarise_weights(cbind(0.5, 0.2, 0.3), list(values = c(0, -1, 4)), ...))
  expect_equal(of("mean"), 1)
  expect_equal(of("cdf", c(-2, -1, 0, 3, 4)), c(0, 0.2, 0.7, 0.7, 1))
  expect_equal(of("quantile", c(0, 0.2, 0.21, 0.7, 0.71)), c(-1, -1, 0, 0, 4))
})

test_that("random histograms are distributions", {
  withr::local_seed(1)
  for (trial in 1:50) {
    bins <- sample(6, 1)
    breaks <- sort(rnorm(bins + 1, sample(c(-3, 0, 3), 1)))
    prob <- proportions(replace(rexp(bins + 1), sample(bins + 1, bins %/% 2), 0))
    of <- function(...) summary_at(prob, breaks, ...)
    cdf <- of("cdf", seq(-9, 9, by = 0.05))
    expect_false(is.unsorted(cdf))
    expect_identical(range(cdf), c(0, 1))
    expect_equal(sum(of("density", breaks[-1]) * diff(breaks)) + prob[1], 1)
    levels <- (1:2000 - 0.5) / 2000
    quantiles <- of("quantile", levels)
    expect_equal(of("cdf", quantiles)[quantiles != 0], levels[quantiles != 0])
    expect_lt(abs(mean(quantiles) - of("mean")), 0.005)
    expect_equal(summary_at(prob, 7 * breaks, "quantile", levels), 7 * quantiles)
  }
})

test_that("the C routines check their arguments", {
  prob <- cbind(0.5, 0.5)
  expect_refusal(summarise_weights(prob, list(breaks = 1:5), "mean"), "damaged")
  expect_refusal(summarise_weights(prob, list(), "mean"), "damaged")
  expect_refusal(summarise_weights(c(0.5, 0.5), list(breaks = 1:2), "mean"), "damaged")
  expect_refusal(summarise_weights(prob, list(breaks = 1:2), "mode", 1), "damaged")
  expect_refusal(.Call(ffi_draw_codes, prob, numeric()), "damaged")
  expect_refusal(.Call(ffi_first_invalid_row, matrix("a")), "damaged")
})
