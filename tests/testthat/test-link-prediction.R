two_layers <- function(n = 40) {
  as.array(sample_decorated_graph(example_graphon("W3"), n))
}

scores_only <- c("common neighbours", "degree product")

test_that("changing a hidden value changes no fit and no score", {
  set.seed(1)
  layers <- two_layers()
  run <- function(layers) {
    seen <- list()
    g <- decorated_graph(layers)
    task <- link_task(g, "layer1", NULL, 0.1, 0.5)
    spy <- function(masked) {
      fit <- fit_graphon(masked)
      seen$fits <<- c(seen$fits, list(fit))
      fit
    }
    estimators <- link_estimators(spy, eval(formals(link_prediction)$baselines), g, list())
    recorded <- lapply(estimators, function(estimator) {
      function(trial) {
        seen$hidden <<- cbind(trial$hidden$i, trial$hidden$j)
        scored <- estimator(trial)
        seen$scores <<- c(seen$scores, list(scored))
        scored
      }
    })
    set.seed(2)
    auc <- run_mask(1, g, task, recorded)[[1]]$auc
    c(seen, auc = auc)
  }
  flip <- function(pairs, layer) {
    cells <- cbind(rbind(pairs, pairs[, 2:1]), layer)
    replace(layers, cells, 1 - layers[cells])
  }
  before <- run(layers)
  target <- run(flip(before$hidden, 1))
  expect_length(before$scores, 5)
  expect_identical(target$fits, before$fits)
  expect_identical(target$scores, before$scores)
  expect_equal(target$auc, 1 - before$auc)

  other <- run(flip(before$hidden, 2))
  expect_identical(other$fits, before$fits)
  expect_false(identical(other$scores[[1]], before$scores[[1]]))
})

test_that("masks cover the chosen nodes' pairs once, and hide the stated share", {
  set.seed(1)
  hidden <- function(hide) {
    found <- NULL
    record <- function(masked) {
      found <<- is.na(as.matrix(masked))
      diag(200)
    }
    links <- near_points(200, 0.1)
    result <- link_prediction(links, fit = record, baselines = NULL, repetitions = 1, hide = hide)
    expect_equal(result$results$pairs, sum(found) / 2)
    found
  }
  expect_equal(sort(unname(rowSums(hidden(1)))), rep(c(10, 199), c(190, 10)))
  expect_binomial(sum(hidden(0.3)) / 2, 10 * 190 + 45, 0.3)
})

test_that("an estimator's results do not depend on the others", {
  set.seed(1)
  g <- decorated_graph(two_layers())
  run <- function(...) {
    set.seed(3)
    as.data.frame(link_prediction(g, 1, repetitions = 3, ...))
  }
  alone <- run(baselines = NULL)
  both <- run(fit = list(first = fit_graphon, second = fit_graphon), baselines = scores_only)
  expect_equal(both$auc[both$estimator == "second"], alone$auc)
  expect_equal(both$links, rep(alone$links, each = 4))
})

test_that("the given layers are used, and a copy of the target predicts it perfectly", {
  set.seed(1)
  layer <- from_upper(stats::rbinom(choose(50, 2), 1, 0.3))
  g <- decorated_graph(list(a = layer, b = layer))
  run <- function(...) {
    summary(link_prediction(g, "a", ..., k = 2, baselines = "single layer", repetitions = 5))
  }
  expect_equal(run()$auc[1], 1)
  expect_lt(run()$auc[2], 0.65)
  expect_lt(run(given = character())$auc[1], 0.65)
})

test_that("an estimator may return a matrix or a function", {
  set.seed(1)
  layers <- two_layers()
  truth <- layers[, , 2]
  result <- summary(link_prediction(layers, "layer2", fit = list(
    matrix = function(masked) 5 * truth,
    reversed = function(masked) function(pairs, given) 1 - truth[as.matrix(pairs)],
    flat = function(masked) function(pairs, given) rep(0.5, length(given$layer1))
  ), baselines = NULL, repetitions = 2))
  expect_equal(result$auc, c(1, 0, 0.5))
  expect_equal(result$log_loss, c(NA, log(40 * 39), log(2)))
})

test_that("every type of graph works, and unobserved pairs are not scored", {
  set.seed(1)
  size <- choose(30, 2)
  edge <- replace(stats::rbinom(size, 1, 0.4), 1:100, NA)
  for (values in list(edge, edge * sample(3, size, TRUE), edge * stats::rnorm(size))) {
    result <- link_prediction(from_upper(values), repetitions = 1, nodes = 1, hide = 0.5)$results
    expect_true(all(is.finite(c(result$auc, result$log_loss))))
    expect_binomial(result$pairs[1], size - 100, 0.5)
    expect_false("single layer" %in% result$estimator)
  }
})

test_that("rows are labelled by the estimators' names, and keep their short keys", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 30)
  compared <- function(g, ...) link_prediction(g, ..., repetitions = 1, nodes = 0.5)
  result <- compared(g, "layer1", baselines = c("single layer", "degree product"))
  labels <- c("fit_graphon()", "fit_graphon(), single layer", "degree product")
  expect_identical(summary(result)$label, labels)
  expect_identical(summary(result)$estimator, c("decorated", "single layer", "degree product"))
  expect_match(printed(result), "fit_graphon(), single layer", fixed = TRUE, all = FALSE)
  groups <- summary(compared(g, fit = fit_groups, k = 1, baselines = NULL))
  expect_identical(c(groups$estimator, groups$label), c("groups", "fit_groups()"))
  weighted <- from_upper(stats::rbinom(435, 1, 0.4) * stats::rexp(435))
  asked <- summary(compared(weighted, fit = list(own = fit_graphon), baselines = "single layer"))
  expect_identical(asked$label, c("own", "own, links alone"))
})

test_that("masks without a link are counted and left out of the AUC", {
  set.seed(1)
  g <- decorated_graph(from_upper(c(1, 1, 1, numeric(42))))
  result <- link_prediction(g, baselines = scores_only, repetitions = 12)
  rows <- as.data.frame(result)
  expect_equal(is.na(rows$auc), rows$links == 0)
  empty <- sum(rows$links == 0) / 3
  expect_equal(summary(result)$masks, rep(12 - empty, 3))
  expect_output(print(result), paste("leaves out", empty, "masks"))
})

test_that("two workers give the result of one", {
  skip_on_cran()
  skip_if_not_installed("future.apply")
  set.seed(1)
  g <- decorated_graph(two_layers())
  run <- function() withr::with_seed(2, link_prediction(g, 1, k = 3, repetitions = 2))
  alone <- run()
  old <- future::plan("multisession", workers = 2)
  withr::defer(future::plan(old))
  expect_identical(run(), alone)
})

test_that("bad arguments are refused", {
  set.seed(1)
  g <- decorated_graph(two_layers(12))
  expect_refusal(link_prediction(g, "work"), "\"work\" is neither")
  expect_refusal(link_prediction(g, 1:2), "one layer")
  expect_refusal(link_prediction(g, 1, given = 1), "must not hold")
  expect_refusal(link_prediction(g, 1, given = list(layer2 = 1)), "name or position")
  expect_refusal(link_prediction(g, given = 1), "needs a `layer`")
  expect_refusal(link_prediction(1 - diag(4), 1), "is binary")
  expect_refusal(link_prediction(g, fit = fit_graphon(g)), "must be a function")
  expect_refusal(link_prediction(g, baselines = "katz"), "baselines")
  expect_refusal(link_prediction(g, nodes = 5), "at most 1")
  expect_refusal(link_prediction(g, fit = function(masked) 1), "failed on mask 1")
  expect_refusal(link_prediction(g, fit = function(masked) function(...) NA), "none missing")
})
