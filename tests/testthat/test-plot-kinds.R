test_that("a directed graph's pixels are not mirrored", {
  withr::local_seed(1)
  flows <- matrix(rpois(144, 0.8), 12) * (1 - diag(12))
  flows[1, 2] <- flows[2, 1] <- NA
  run <- rep(1:4, each = 3)
  for (type in c("categorical", "weighted")) {
    g <- decorated_graph(flows, type = type, directed = "keep")
    expect_equal(panel_of(autoplot(g, "mean", resolution = 4)), run_means(flows, run))
    expect_equal(panel_of(autoplot(g, "link")), 1 * (flows > 0))
    fit <- fit_graphon(g, k = 3)
    sorted <- function(x) unname(x[sorted_nodes(fit), sorted_nodes(fit), 1])
    for (show in c("mean", "link", "reciprocity")) {
      expect_equal(panel_of(autoplot(fit, show)), sorted(fitted(fit, show)))
    }
  }
  labelled <- decorated_graph(flows, type = "categorical", directed = "keep")
  expect_equal(panel_of(autoplot(labelled, which = "2")), 1 * (flows == 2))
})

test_that("a two-mode graph is drawn as rows by columns", {
  withr::local_seed(2)
  web <- matrix(rbinom(72, 1, 0.4), 6)
  for (storage in c("dense", "sparse")) {
    g <- decorated_graph(web, bipartite = TRUE, storage = storage)
    expect_equal(panel_of(autoplot(g)), web)
  }
  coarse <- t(rowsum(t(rowsum(web, rep(1:3, each = 2))), rep(1:3, each = 4))) / 8
  expect_equal(panel_of(autoplot(g, resolution = 3)), unname(coarse))
  for (fit in list(fit_graphon(g, k = 2:3), fit_graphon_ensemble(g, members = 2))) {
    nodes <- sorted_nodes(fit)
    link <- fitted(fit, "link")[nodes[1:6], nodes[-(1:6)] - 6, 1]
    expect_equal(panel_of(autoplot(fit), source = 2), unname(link))
    sizes <- autoplot(fit, "attribute", attribute = rep(c(NA, "a"), c(6, 12)))$data
    expect_equal(sum(sizes$nodes), 12)
  }
  expect_draws(autoplot(fit_graphon(g, k = "cv"), "cv"))
  expect_draws(autoplot(fit_graphon(g, k = 2:3), "shapes"))
})

test_that("layers of weights have a panel each", {
  withr::local_seed(3)
  layers <- lapply(c(a = 0.2, b = 0.9, c = 0.5), function(p) from_upper(rexp(45) * (runif(45) < p)))
  g <- decorated_graph(layers, type = "weighted")
  expect_equal(panel_of(autoplot(g), 2), layers$b)
  expect_equal(panel_of(autoplot(g, "layer", which = "c")), 1 * (layers$c > 0))
  fit <- fit_graphon(g, k = 2)
  means <- fitted(fit, "mean")[sorted_nodes(fit), sorted_nodes(fit), "c"]
  expect_equal(panel_of(autoplot(fit, "mean", which = c("c", "a"))), unname(means))
  expect_equal(levels(autoplot(fit, "correlation")$data$panel), c("a:b", "a:c", "b:c"))
  expect_match(autoplot(fit, "gof", nsim = 1)$labels$caption, "2 commonest of 3 layers")
})

test_that("a decoration's panel is not taken for its layer's", {
  picture <- autoplot(two_layer_fit(), "prob")
  expect_equal(levels(picture$data$panel), c("a only", "b only", "a+b"))
  expect_match(picture$labels$caption, "\"none\".*not shown")
})
