test_that("what f returns sets the kind of graphon", {
  binary <- graphon_model(function(x, y) x * y)
  expect_equal(as.function(binary)(0.5, c(0.2, 1)), cbind(none = c(0.9, 0.5), edge = c(0.1, 0.5)))
  expect_output(print(binary), "binary")
  expect_equal(as.function(graphon_model(function(x, y) 0.3))(0, 0:1)[, "edge"], c(0.3, 0.3))
  constant <- graphon_model(function(x, y) cbind(0.5, a = 0.2, b = 0.3))
  expect_equal(as.function(constant)(0, 0), cbind(none = 0.5, a = 0.2, b = 0.3))

  three <- function(x, y) cbind(0.5, up = x * y / 2, down = (1 - x * y) / 2)
  expect_equal(graphon_model(three)$alphabet$decorations, c("none", "up", "down"))
  numbers <- graphon_model(three, values = c(0, 1, -1))
  expect_equal(as.function(numbers)(1, 1), cbind(none = 0.5, "-1" = 0, "1" = 0.5))

  weighted <- graphon_model(function(x, y) list(rate = 1 + x + y), weights = "exp")
  expect_equal(as.function(weighted)(0.5, 0.25), cbind(link = 1, rate = 1.75))
  expect_output(print(weighted), "link, rate")
})

test_that("asymmetry and invalid probabilities are refused", {
  expect_refusal(graphon_model(function(x, y) x), "symmetric")
  expect_refusal(graphon_model(function(x, y) list(rate = 1 + x), weights = "exp"), "symmetric")
  expect_refusal(graphon_model(function(x, y) x + y), "from 0 to 1")
  expect_refusal(graphon_model(function(x, y) cbind(x * y, 0.2, 0.2)), "sum to 1")
  expect_refusal(graphon_model(function(x, y) x * NA), "from 0 to 1")
  expect_refusal(graphon_model(function(x, y) list(link = x + y), weights = "exp"), "link")
  expect_refusal(
    suppressWarnings(graphon_model(function(x, y) list(rate = -x * y), weights = "exp")), "finite"
  )
})

test_that("functions and arguments of the wrong shape are refused", {
  product <- function(x, y) x * y
  rate <- function(x, y) list(rate = 2)
  expect_refusal(graphon_model(0.5), "function")
  expect_refusal(graphon_model(function(x, y) min(x, y)), "pmin")
  expect_refusal(graphon_model(function(x, y) list(rate = max(x, y)), weights = "exp"), "pmax")
  expect_refusal(graphon_model(function(x, y) c(0.1, 0.2, 0.7)), "for each point")
  expect_refusal(graphon_model(function(x, y) if (x > y) x else y), "two vectors")
  expect_refusal(graphon_model(product, layers = c("a", "b")), "4 columns")
  expect_refusal(graphon_model(product, layers = c("a", "a")), "distinct")
  expect_refusal(graphon_model(product, values = 1:2), "the first 0")
  expect_refusal(graphon_model(product, layers = "a", values = 0:1), "only one")
  expect_refusal(graphon_model(product, weights = "exp"), "named list")
  expect_refusal(graphon_model(rate), "needs `weights`")
  expect_refusal(graphon_model(rate, weights = "nothing"), "qnothing")
  expect_refusal(graphon_model(rate, weights = "norm"), "failed")
  expect_refusal(graphon_model(rate, weights = list(cdf = pexp)), "quantile")
  expect_refusal(graphon_model(rate, weights = list(quantile = pexp, cdf = dexp)), "agree")
})
