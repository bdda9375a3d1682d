test_that("residuals are the observed less the fitted", {
  fit <- two_layer_fit()
  pair <- cbind("a", "b")
  expect_equal(residuals(fit, pair), cbind(none = -1, a = 2, b = 0, "a+b" = -1) / 3)
  expect_equal(residuals(fit, pair, "link"), cbind(link = 1 / 3))
  expected <- as.array(fit$graph) - fitted(fit, "layer")
  expected[diag(6) == 1] <- NA
  expect_equal(residuals(fit, type = "layer"), expected)
  expect_equal(sum(residuals(fit)^2, na.rm = TRUE) / 36, fit$loss)
  expect_refusal(residuals(fit, type = "cdf"), "link")
})

test_that("weights and counts are compared with their mean, and unobserved pairs are NA", {
  values <- c(0, 1, 3, 4, NA, 4)
  binned <- histogram_of(weighted_of(values), rep(1, 4), bins = c(0, 2, 4))
  expect_equal(drop(residuals(binned, every_pair(4), "mean")), values - 2)
  expect_equal(unname(residuals(binned, every_pair(4))[, 3]), (values > 2) - 0.6)
  counted <- histogram_of(from_upper(values), rep(1, 4))
  expect_equal(drop(residuals(counted, every_pair(4), "mean")), values - 2.4)
})
