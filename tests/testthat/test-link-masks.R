test_that("removal turns the stated share of edges into zeros, and weighs the non-edges to match", {
  set.seed(1)
  links <- from_upper(replace(stats::rbinom(choose(100, 2), 1, 0.1), 1:50, NA))
  g <- decorated_graph(links)
  edges <- sum(links, na.rm = TRUE) / 2
  for (most in c(200, Inf)) {
    mask <- hide_by_removal(g, list(remove = 0.2, non_edges = most))
    cells <- cbind(mask$hidden$i, mask$hidden$j)
    expect_equal(mask$hidden$value, links[cells])
    expect_equal(anyDuplicated(cells), 0)
    expect_equal(c(sum(links[cells]), mask$thinned * edges), rep(ceiling(0.2 * edges), 2))
    none <- mask$hidden$weight[links[cells] == 0]
    expect_length(none, min(most, 4900 - edges))
    expect_equal(sum(none), mask$thinned * (4900 - edges))
    expect_equal(unname(as.matrix(mask$graph)), replace(links, rbind(cells, cells[, 2:1]), 0))
    expect_equal(sum(mask$shown$weight), 4900)
  }
})

test_that("probabilities are scaled up for the removed edges", {
  set.seed(1)
  links <- near_points(100, 0.2)
  density <- function(masked) matrix(sum(as.matrix(masked)) / (100 * 99), 100, 100)
  found <- link_prediction(links, fit = density, baselines = NULL, repetitions = 1, remove = 0.3)
  expect_equal(found$results$expected, found$results$links)
})

test_that("both protocols work on every kind of graph", {
  set.seed(1)
  for (g in link_test_graphs()) {
    layer <- layers_of(g)[1]
    run <- function(...) {
      baselines <- c("single layer", "common neighbours", "degree product")
      link_prediction(g, layer, k = 2, baselines = baselines, repetitions = 1, ...)$results
    }
    for (result in list(run(nodes = 0.5), run(remove = 0.3, non_edges = 50))) {
      expect_true(all(is.finite(unlist(result[-2]))))
    }
  }
})

test_that("a two-mode mask has pairs between the sides only, and takes a table of scores", {
  set.seed(1)
  table <- matrix(stats::rbinom(200, 1, 0.3), 10)
  g <- decorated_graph(table, bipartite = TRUE)
  result <- link_prediction(
    g,
    fit = function(masked) table, baselines = NULL, repetitions = 1, nodes = 1, hide = 0.6
  )$results
  expect_equal(result$auc, 1)
  expect_binomial(result$pairs, 200, 0.6)
})

test_that("both arcs are scored, and the reverse one is revealed only when named", {
  set.seed(1)
  ties <- from_upper(stats::rbinom(choose(50, 2), 1, 0.3))
  g <- decorated_graph(ties * stats::rbinom(2500, 1, 0.95), directed = "keep")
  run <- function(...) {
    link_prediction(g, ..., k = 2, baselines = NULL, repetitions = 1, nodes = 1, hide = 0.3)$results
  }
  alone <- run()
  expect_binomial(alone$pairs / 2, choose(50, 2), 0.3)
  expect_lt(alone$auc, 0.6)
  expect_gt(run(given = "reverse")$auc, 0.9)
})

test_that("sampled non-edges estimate the measures of all", {
  set.seed(1)
  links <- near_points(200, 0.15)
  run <- function(...) {
    set.seed(2)
    fit <- function(masked) 0.05 + 0.5 * (links %*% links > 2)
    link_prediction(links, fit = fit, baselines = NULL, repetitions = 1, nodes = 1, ...)$results
  }
  all <- run(hide = 0.5)
  some <- run(hide = 0.5, non_edges = 3000)
  expect_equal(some$pairs - some$links, 3000)
  measures <- c("links", "auc", "log_loss", "average_precision", "expected")
  expect_equal(unname(unlist(some[measures] / all[measures])), rep(1, 5), tolerance = 0.05)
})

test_that("the default mask shrinks to fit in memory, and a chosen one is refused", {
  withr::local_options(decographon.memory = 1e9)
  g <- decorated_graph(data.frame(from = 1:49999, to = 2:50000))
  expect_message(task <- link_task(g, NULL, NULL, NULL, 0.5), "40 nodes")
  expect_equal(task$non_edges, usual_non_edges)
  expect_refusal(link_prediction(g, nodes = 0.05), "remove = 0.1")
  expect_refusal(link_prediction(g, nodes = 0.05, remove = 0.1), "not both")
  expect_refusal(link_prediction(g, remove = 1), "remove")
})
