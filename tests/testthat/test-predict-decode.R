block_pairs <- data.frame(from = c("a", "a", "d"), to = c("b", "f", "e"))

test_that("each type has its hand-worked value", {
  fit <- two_layer_fit()
  expect_equal(predict(fit, block_pairs), cbind(
    none = c(1 / 3, 5 / 9, 1), a = c(1 / 3, 0, 0), b = c(0, 1 / 9, 0), "a+b" = c(1 / 3, 1 / 3, 0)
  ))
  expect_equal(predict(fit, block_pairs, "link"), cbind(link = c(2 / 3, 4 / 9, 0)))
  expect_equal(predict(fit, block_pairs, "layer"), cbind(a = c(6, 3, 0), b = c(3, 4, 0)) / 9)
  expect_equal(predict(fit, block_pairs, "correlation"), cbind("a:b" = c(
    cor(c(1, 1, 0), c(0, 1, 0)), cor(rep(1:0, c(3, 6)), rep(1:0, c(4, 5))), NA
  )))
})

test_that("a condition that a block pair never showed takes the network's conditional", {
  fit <- two_layer_fit()
  given <- function(b) predict(fit, block_pairs, "layer", given = list(b = b))
  expect_equal(given(1), cbind(a = c(1, 3 / 4, 4 / 5), b = 1))
  expect_equal(given(c(FALSE, TRUE, FALSE)), cbind(a = c(1 / 2, 3 / 4, 0), b = c(0, 1, 0)))
  same <- predict(fit, block_pairs[c(1, 1), ], "layer", given = list(b = 0:1))
  expect_equal(same[, "a"], c(1 / 2, 1))
})

test_that("forty layers match the counts of their pairs, under any condition", {
  withr::local_seed(1)
  edges <- matrix(rbinom(435 * 40, 1, 0.08), 435, dimnames = list(NULL, paste0("l", 1:40)))
  fit <- histogram_of(lapply(as.data.frame(edges), from_upper), rep(1, 30))
  of <- function(...) unname(drop(predict(fit, cbind(1, 2), ...)))
  expect_equal(of("layer"), unname(colMeans(edges)))
  expect_equal(of("correlation"), cor(edges)[lower.tri(diag(40))])
  met <- edges[, 7] == 1 & edges[, 2] == 0
  expect_equal(of("layer", given = list(l7 = 1, l2 = 0)), unname(colMeans(edges[met, ])))

  never <- of("layer", given = as.list(edges[1, -1] * 0 + 1))
  others <- rowSums(edges[, -1])
  expect_equal(never, c(mean(edges[others == max(others), 1]), rep(1, 39)))
})

test_that("small counts have a mean, a CDF and quantiles", {
  fit <- histogram_of(from_upper(c(0, 0, 1, 1, 2, 5)), rep(1, 4))
  expect_equal(predict(fit, cbind(1, 2), "mean"), cbind(mean = 1.5))
  expect_equal(predict(fit, cbind(1, 2), "cdf", at = c(1, 4.5)), cbind("1" = 4, "4.5" = 5) / 6)
  expect_equal(predict(fit, cbind(1, 2), "quantile", at = 0.5), cbind("0.5" = 1))
  expect_refusal(predict(fit, cbind(1, 2), "density", at = 1), "weighted graph")
  expect_refusal(predict(fit, cbind(1, 2), "layer"), "multiplex")
  expect_refusal(predict(fit, cbind(1, 2), "cdf"), "needs `at`")
  expect_refusal(predict(fit, cbind(1, 2), "quantile", at = 50), "from 0 to 1")
})

test_that("rescaling the weights rescales the answers", {
  withr::local_seed(2)
  weights <- from_upper(rnorm(190, 1) * rbinom(190, 1, 0.7))
  of <- function(scale, ...) {
    unname(predict(histogram_of(scale * weights, rep(1:2, 10)), every_pair(4), ...))
  }
  at <- c(0.1, 0.35, 0.9)
  expect_equal(of(1e3, "mean"), 1e3 * of(1, "mean"))
  expect_equal(of(-1, "mean"), -of(1, "mean"))
  expect_equal(of(1e3, "quantile", at), 1e3 * of(1, "quantile", at))
  expect_equal(of(1e3, "cdf", 1e3 * at), of(1, "cdf", at))
  expect_equal(of(1e3, "density", 1e3 * at), of(1, "density", at) / 1e3)
})

test_that("bad requests are refused", {
  fit <- two_layer_fit()
  of <- function(...) predict(fit, block_pairs, ...)
  expect_refusal(of("response"), "prob")
  expect_refusal(of("mean"), "carry numbers")
  expect_refusal(of(at = 1), "`at` is for")
  expect_refusal(of(given = list(a = 1)), "layer")
  expect_refusal(of("layer", given = list(1)), "name")
  expect_refusal(of("layer", given = list(c = 1)), "unknown layer")
  expect_refusal(of("layer", given = list(a = 2)), "only 0 and 1")
  expect_refusal(of("layer", given = list(a = NA)), "only 0 and 1")
  expect_refusal(of("layer", given = list(a = 0:1)), "3 pairs")
  expect_refusal(of(spread = TRUE), "ensemble")
  expect_refusal(predict(fit, newdata = block_pairs), "newdata")
  expect_refusal(predict(fit, cbind("a", "zed")), "zed")
})
