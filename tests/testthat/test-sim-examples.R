test_that("the finite examples match the paper's table", {
  at <- function(name) drop(as.function(example_graphon(name))(0.25, 0.75))
  expect_equal(at("W1"), c(none = 3, layer1 = 3, layer2 = 1, "layer1+layer2" = 1) / 8)
  expect_equal(unname(at("W2")), c(3 / 8 - sqrt(1 / 8), sqrt(1 / 8), 1 / 2, 1 / 8))
  expect_equal(unname(at("W3")), proportions(exp(c(9 / 16, -3, exp(-3 / 8), -1))))
  expect_refusal(example_graphon("W4"), "kumaraswamy")
  expect_refusal(example_graphon(), "W1")
})

test_that("W2's first probability stays positive", {
  grid <- expand.grid(x = 0:400 / 400, y = 0:400 / 400)
  expect_gt(min(as.function(example_graphon("W2"))(grid$x, grid$y)[, "none"]), 0.017)
})

test_that("the Kumaraswamy examples have the stated parameters and law", {
  percolated <- as.function(example_graphon("kumaraswamy_percolated"))
  expect_equal(percolated(0.5, 1), cbind(link = log(2), a = 5, b = 9))
  expect_equal(as.function(example_graphon("kumaraswamy"))(0, 0), cbind(link = 1, a = 9, b = 1))
  # The a-th power of a Kumaraswamy variable is Beta(1, b).
  t <- 1:9 / 10
  law <- example_graphon("kumaraswamy")$weights
  expect_equal(law$cdf(c(-1, t, 2), 3, 5), c(0, pbeta(t^3, 1, 5), 1))
  expect_equal(law$density(c(-1, t, 2), 3, 5), c(0, 3 * t^2 * dbeta(t^3, 1, 5), 0))
  expect_equal(law$quantile(t, 3, 5), qbeta(t, 1, 5)^(1 / 3))
})
