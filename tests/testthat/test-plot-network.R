skip_if_not_installed("igraph")

test_that("a network is drawn with each link once, its nodes by block, and no use of the seed", {
  cliques <- kronecker(diag(c(1, 1, 0)), 1 - diag(5))
  cliques[1, 6] <- cliques[6, 1] <- 1
  fit <- histogram_of(cliques, rep(1:3, each = 5))
  withr::local_seed(1)
  before <- .Random.seed
  picture <- autoplot(fit, "network")
  expect_identical(.Random.seed, before)
  expect_identical(nrow(ggplot2::layer_data(picture, 1)), 21L)
  expect_equal(as.integer(picture$data$block), unname(block_labels(fit)[1:10]))
  expect_match(picture$labels$caption, "5 nodes with no link")
  apart <- as.matrix(stats::dist(picture$data[c("x", "y")]))
  expect_lt(mean(apart[2:5, 2:5]), mean(apart[2:5, 7:10]) / 2)
  expect_equal(autoplot(fit, "network", blocks = TRUE)$data$size, c(5, 5, 5))
})

test_that("every kind of graph draws as nodes and as blocks, and so does one without a link", {
  withr::local_seed(1)
  for (g in c(graph_kinds()[c(2, 8, 14, 20)], list(matrix(0, 4, 4)))) {
    fit <- fit_graphon(g, k = 2)
    expect_draws(autoplot(fit, "network"))
    expect_draws(autoplot(fit, "network", blocks = TRUE))
  }
  expect_refusal(autoplot(fit, "network", layer = "a"), "layer")
})

test_that("a failure on triangles is explained", {
  withr::local_seed(1)
  fit <- fit_graphon(kronecker(diag(12), 1 - diag(4)), k = 1)
  expect_match(autoplot(fit, "gof")$labels$caption, "Links cluster more")
  expect_null(autoplot(update(fit, k = 12), "gof")$labels$caption)
})
