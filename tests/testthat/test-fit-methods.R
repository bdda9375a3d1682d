test_that("the likelihood, its degrees of freedom and the pairs are those worked by hand", {
  x <- matrix(0, 5, 5, dimnames = list(letters[1:5], letters[1:5]))
  x[cbind(c(1, 1, 3, 1), c(2, 3, 4, 5))] <- c(1, 1, 1, NA)
  control <- graphon_control(init = c(1, 1, 2, 2, 2), max_sweeps = 0)
  fit <- fit_graphon(x + t(x), shapes = "none", control = control)
  expected <- log(1 / 5) + 4 * log(4 / 5) + log(1 / 3) + 2 * log(2 / 3)
  expect_equal(c(logLik(fit)), expected)
  expect_equal(nobs(fit), 9)
  expect_equal(stats::AIC(fit), -2 * expected + 2 * 3)
  expect_equal(stats::BIC(fit), -2 * expected + 3 * log(9))
  expect_identical(block_labels(fit), c(a = 1L, b = 1L, c = 2L, d = 2L, e = 2L))
  expect_equal(
    summary(fit)$blocks,
    data.frame(block = 1:2, nodes = 2:3, degree = c(1.5, 1), within = c(1, 1 / 3), between = 0.2)
  )
})

test_that("an ensemble refuses what needs one set of blocks", {
  fit <- fit_graphon_ensemble(1 - diag(5), members = 2)
  for (method in list(block_labels, coef, logLik, shape_map)) {
    expect_refusal(method(fit), "has no single set")
  }
  expect_equal(nobs(fit), 10)
  expect_refusal(block_labels(1:3), "must be a fit")
})

test_that("update() refits the stored graph, unless it is told to build another", {
  set.seed(1)
  x <- random_codes(20)
  fit <- lapply(list(x), fit_graphon)[[1]]
  blocks <- 3
  expect_equal(update(fit, k = blocks)[c("k", "graph")], list(k = 3, graph = fit$graph))
  fit <- fit_graphon(x, type = "weighted", k = 2)
  expect_equal(update(fit, type = "categorical")$graph$type, "categorical")
  x <- random_codes(30)
  expect_equal(update(fit, k = 4)$graph$n, 20)
  expect_equal(update(fit, x = x)$graph$n, 30)
  expect_equal(
    update(fit, k = 4, evaluate = FALSE), quote(fit_graphon(x = x, type = "weighted", k = 4))
  )
  expect_length(update(fit_graphon_ensemble(x, 2), members = 3)$members, 3)
})
