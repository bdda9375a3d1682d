test_that("a study's means and slopes are those of its errors", {
  withr::local_seed(1)
  study <- convergence_study(c("W2", "kumaraswamy"), c(80, 40, 160), 2, max_pairs = 300)
  expect_equal(nrow(study$errors), 3 * 2 * (2 + 3 * 2))
  expect_equal(study$slopes$theory, rep(c(-2 / 3, -2 / 7, -4 / 7), c(2, 3, 3)))

  arm <- subset(study$errors, graphon == "W2" & setting == "k from theory")
  expect_equal(arm$k, ceiling(arm$n^(2 / 3)))
  means <- aggregate(error ~ n, arm, mean)
  kept <- subset(study$means, graphon == "W2" & setting == "k from theory")
  expect_equal(kept$error, means$error)
  expect_equal(kept$se, aggregate(error ~ n, arm, sd)$error / sqrt(2))
  expect_equal(study$slopes$slope[2], coef(lm(log(error) ~ log(n), means))[[2]])

  binned <- subset(study$errors, setting == "bins from block size")
  expect_equal(binned$bins, ceiling(sqrt(binned$n / binned$k)))
  expect_output(print(study), "W2 +mse +k from theory .* -0.67")
})

test_that("any graphon and estimator serve, and the settings share each graph", {
  seen <- list()
  estimator <- function(g, blocks, ...) {
    seen[[length(seen) + 1]] <<- fit_graphon(g, k = blocks, ...)
  }
  withr::local_seed(2)
  study <- convergence_study(
    list(product = graphon_model(function(x, y) x * y)), 30, 1, estimator,
    settings = list(one = list(blocks = 1), three = list(blocks = 3)), shapes = "none"
  )
  expect_identical(seen[[1]]$graph, seen[[2]]$graph)
  expect_equal(study$errors$error, vapply(seen, graphon_error, 0))
  expect_equal(max(shape_map(seen[[2]])), 6)
  expect_equal(study$slopes$graphon, c("product", "product"))
  expect_true(all(is.na(study$slopes$slope)))
})

test_that("two workers give the result of one", {
  skip_if_not_installed("future.apply")
  skip_on_cran()
  run <- function() withr::with_seed(3, convergence_study("W1", c(30, 60), 2))$errors
  alone <- run()
  before <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(before))
  expect_identical(run(), alone)
})

test_that("bad studies are refused", {
  expect_refusal(convergence_study("W9"), "W1")
  expect_refusal(convergence_study(function(x, y) x * y), "graphon_model")
  expect_refusal(convergence_study("W1", n = c(50, 1)), "`n`")
  expect_refusal(convergence_study("W1", 50, repetitions = 0), "repetitions")
  expect_refusal(convergence_study("W1", 50, fit = "fit_graphon"), "function")
  expect_refusal(convergence_study("W1", 50, fit = identity), "fit")
  expect_refusal(convergence_study("W1", 50, settings = list(k = 3)), "list of lists")
})
