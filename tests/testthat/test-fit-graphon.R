test_that("empty, complete, regular and two-node graphs fit", {
  ring <- 1 * (abs(outer(1:12, 1:12, `-`)) %% 10 == 1)
  for (x in list(0 * diag(9), 1 - diag(9), ring, 1 - diag(2), 0 * diag(2))) {
    fits <- list(
      fit_graphon(x), fit_graphon(x, k = "cv"), fit_graphon(x, k = nrow(x), shapes = "none"),
      fit_graphon_ensemble(x, members = 4)
    )
    for (fit in fits) {
      link <- fitted(fit, type = "link")[, , 1]
      expect_lt(abs(mean(link[upper.tri(x)]) - mean(x[upper.tri(x)])), 0.25)
      expect_equal(c(rowSums(fitted(fit), dims = 2)), rep(1, length(x)))
      expect_output(print(summary(fit)), "Decorated graphon")
    }
  }
})

test_that("a block pair with nothing observed takes the whole network's distribution", {
  x <- matrix(NA, 6, 6)
  x[1:3, 1:3] <- 1
  x[4:6, 4:6] <- c(0, 1, 0, 1, 0, 0, 0, 0, 0)
  control <- graphon_control(init = rep(1:2, each = 3), max_sweeps = 0)
  for (shapes in list("none", 2, "bic")) {
    fit <- fit_graphon(x, shapes = shapes, control = control)
    expect_false(anyNA(coef(fit)))
  }
  expect_equal(coef(update(fit, shapes = "none"))[1, 2, ], c(none = 1 / 3, edge = 2 / 3))
})

test_that("given labels may be named, and of any type", {
  set.seed(1)
  x <- random_codes(9)
  dimnames(x) <- list(letters[1:9], letters[1:9])
  init <- stats::setNames(rep(c("x", "y", "z"), c(2, 3, 4)), letters[9:1])
  fit <- fit_graphon(x, control = graphon_control(init = init, max_sweeps = 0))
  expect_equal(fit$k, 3)
  expect_equal(purity(block_labels(fit)[names(init)], init), 1)
  expect_refusal(update(fit, k = 2), "3 distinct labels")
  expect_refusal(update(fit, k = "cv"), "leave `k` out")
  expect_refusal(fit_graphon(x, control = list(init = init[-1])), "8 labels")
  expect_refusal(fit_graphon(x, control = list(init = c(init[-1], q = "x"))), "node \"i\"")
})

test_that("what cannot be fitted is refused", {
  expect_refusal(fit_graphon(matrix(0, 1, 1)), "at least 2 nodes")
  expect_refusal(fit_graphon(matrix(NA_real_, 3, 3)), "unobserved")
  expect_refusal(fit_graphon(1 - diag(3), bins = 3), "weighted graphs")
  expect_refusal(fit_graphon(1 - diag(3), control = list(start = 2)), "graphon_control")
  expect_refusal(fit_graphon(1 - diag(3), threads = 1), "graphon_control.threads")
  expect_refusal(fit_graphon(), "`x` is missing")
  expect_refusal(graphon_control(init = c(1, NA)), "label every node")
  expect_refusal(graphon_control(loss = "l1"), "least_squares")
  expect_refusal(graphon_control(threads = 0), "threads")
  expect_refusal(graphon_control(threshold = -1), "threshold")
})

test_that("a fit is quiet, and survives saving", {
  set.seed(2)
  expect_silent(fit <- fit_graphon(sample_decorated_graph(example_graphon("kumaraswamy"), 80)))
  file <- withr::local_tempfile()
  saveRDS(fit, file)
  expect_identical(fitted(readRDS(file), type = "mean"), fitted(fit, type = "mean"))
})
