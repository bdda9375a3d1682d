binned_fit <- function(g, bins, k = 4, ...) {
  control <- graphon_control(init = "spectral", starts = 1, max_sweeps = 0)
  fit_graphon(g, if (is.numeric(k)) min(k, g$n) else k, "none", bins, control = control, ...)
}

breaks_of <- function(...) {
  binned_fit(...)$alphabet$breaks
}

bin_tally <- function(g, bins, k = 4) {
  store_tally(bin_store(g$store, breaks_of(g, bins, k)))$counts
}

test_that("each rule gives its number of bins", {
  withr::local_seed(1)
  g <- weighted_of(runif(choose(500, 2)))
  count <- function(...) length(breaks_of(g, ...)) - 1
  expect_equal(count("theory"), 6)
  expect_equal(count("theory", alpha = 0.5), 4)
  expect_equal(count("loglog"), 5)
  expect_equal(count("blocksize", k = 5), 10)
  expect_equal(count("blocksize", k = 6), 10)
  expect_equal(count("quantile", k = 20), 5)
  expect_equal(count(13), 13)
  expect_equal(count(1), 1)
  expect_equal(diff(breaks_of(g, "blocksize", k = 5)), rep(0.1, 10), tolerance = 1e-3)
})

test_that("a weight on a break is in the lower bin, on any scale", {
  expect_equal(binned_fit(weighted_of(1:21), 4)$alphabet, list(
    decorations = c("none", "[1,6]", "(6,11]", "(11,16]", "(16,21]"), breaks = c(1, 6, 11, 16, 21)
  ))
  for (scale in c(1, 0.1, 0.7, 1 / 3, 1e-200, 1e200)) {
    expect_equal(bin_tally(weighted_of(scale * 1:21), 10), c(0, 3, rep(2, 9)))
  }
})

test_that("zero is no edge when the weights span it", {
  g <- weighted_of(c(-3, -1, 0, 0, 1, 3))
  expect_equal(breaks_of(g, 3), c(-3, -1, 1, 3))
  expect_equal(bin_tally(g, 3), c(2, 2, 1, 1))
})

test_that("quantile bins hold equal counts, and ties merge them", {
  expect_equal(bin_tally(weighted_of(exp(1:36)), "quantile", k = 1), c(0, 12, 12, 12))
  tied <- weighted_of(c(rep(1, 30), 2, 2, 3, 5, 9, 50))
  expect_equal(breaks_of(tied, "quantile", k = 1), c(0, 1, 50))
  expect_equal(bin_tally(weighted_of(c(-5, rep(-2, 35))), "quantile", k = 1), c(0, 1, 35))
})

test_that("default bins reach into a heavy tail, and none is crowded", {
  withr::local_seed(2)
  for (sign in c(1, -1)) {
    weights <- sign * rlnorm(choose(200, 2), sdlog = 2)
    g <- weighted_of(weights)
    share <- bin_tally(g, "auto")[-1] / length(weights)
    expect_lt(max(share), 2 / length(share))
    expect_lt(if (sign > 0) share[length(share)] else share[1], 0.2 / length(share))
    expect_match(binned_fit(g, "blocksize")$notes, "equal width", all = FALSE)
    expect_match(graph_problem(g, "auto", NULL, 1, 1)$note, "quantiles")
  }
})

test_that("default bins are finer where blocks explain more, whatever the seed", {
  withr::local_seed(3)
  level <- rowSums(matrix(runif(100)[every_pair(100)], ncol = 2))
  count <- function(noise) length(breaks_of(weighted_of(5 + level + noise), "auto", k = 8)) - 1
  noise <- rnorm(length(level))
  expect_equal(count(3 * noise), 6)
  expect_gt(count(0.1 * noise), 24)
  expect_identical(count(0.3 * noise), count(0.3 * noise))
})

test_that("the explained share is the adjusted R-squared", {
  withr::local_seed(4)
  group <- rep(1:4, 25)
  score <- rbinom(100, 2, group / 5)
  model <- summary(lm(score ~ factor(group)))
  expect_equal(explained_share(table(group, score), 0:2), model$adj.r.squared)
})

test_that("constant weights and no edges give one bin", {
  for (weight in c(2.5, -7)) {
    g <- weighted_of(c(0, weight, weight))
    expect_equal(breaks_of(g, "auto"), c(weight, weight))
    expect_equal(bin_tally(g, 5), c(1, 2))
  }
  expect_equal(bin_tally(weighted_of(c(0, 0, 0)), "quantile"), c(3, 0))
})

test_that("close breaks have distinct names", {
  bins <- binned_fit(weighted_of(1e6 + 1:6 / 1000), 5)
  expect_equal(anyDuplicated(bins$alphabet$decorations), 0)
})

test_that("bad bins are refused", {
  g <- weighted_of(1:6)
  expect_equal(breaks_of(g, c(0L, 2L, 9L)), c(0, 2, 9))
  expect_refusal(breaks_of(g, c(2, 4, 6)), "weights run from 1 to 6")
  expect_refusal(breaks_of(g, c(0, 7, 7)), "strictly increasing")
  expect_refusal(breaks_of(g, c(0, Inf)), "finite")
  expect_refusal(breaks_of(g, 2.5), "whole number")
  expect_refusal(breaks_of(g, 1e8), "limit")
  expect_refusal(breaks_of(g, "sturges"), "loglog")
})
