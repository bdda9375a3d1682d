statistics_of <- function(g, weighted_layers = NULL) {
  unname(graph_statistics(pair_space(g), c(store_pairs(g$store), list(g = g)), weighted_layers))
}

test_that("the nodes' statistics match matrix algebra", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 35)
  layers <- unname(rowSums(as.array(g), dims = 2))
  links <- layers > 0
  expect_equal(
    statistics_of(g),
    list(rowSums(links), diag(links %*% links %*% links) / 2, rowSums(layers == 2))
  )

  flows <- matrix(stats::rpois(400, 1), 20) * (1 - diag(20))
  arcs <- flows > 0
  found <- statistics_of(decorated_graph(flows, type = "weighted", directed = "keep"), list(NULL))
  expect_equal(found[1:3], list(rowSums(arcs), colSums(arcs), rowSums(arcs & t(arcs))))
  expect_equal(list(sort(found[[5]]), found[[6]]), list(sort(flows[arcs]), rowSums(flows)))

  web <- arcs[1:8, ] + 0
  shared <- choose(tcrossprod(web), 2) * (1 - diag(8))
  expect_equal(
    statistics_of(decorated_graph(web, bipartite = TRUE)),
    list(rowSums(web), colSums(web), rowSums(shared))
  )
})

test_that("bins that are too coarse fail, and the default ones pass", {
  set.seed(1)
  g <- sample_decorated_graph(gamma_graphon(), 80)
  outside <- function(...) {
    frame <- autoplot(oracle_of(g, 3, ...), "gof")$data
    mean(frame$outside[startsWith(as.character(frame$statistic), "Edge weight")])
  }
  expect_gt(outside(bins = 3), 0.7)
  expect_lt(outside(), 0.2)
  frame <- autoplot(oracle_of(g, 3), "gof", nsim = 1)$data
  curve <- frame$observed[startsWith(as.character(frame$statistic), "Edge weight")]
  expect_equal(range(curve), range(as.data.frame(g)$weight))
})

test_that("unobserved pairs are left out of the simulated graphs", {
  set.seed(1)
  fit <- fit_graphon(from_upper(replace(rep(1, 66), sample(66, 20), NA)), k = 2)
  frame <- autoplot(fit, "gof", nsim = 2)$data
  expect_equal(frame$low, frame$observed)
  expect_equal(frame$high, frame$observed)
})

test_that("a large dense graph is judged on a part, with its own unobserved pairs", {
  links <- 1 - diag(1100)
  links[1:550, 551:1100] <- links[551:1100, 1:550] <- NA
  picture <- autoplot(histogram_of(links, rep(1:2, each = 550)), "gof", nsim = 1)
  expect_match(picture$labels$caption, "1,000 of the 1,100")
  expect_equal(unique(picture$data$observed), c(499, choose(499, 2)))
  expect_equal(picture$data$high, picture$data$observed)
})

test_that("triangles that the fit cannot make lie outside the envelope", {
  set.seed(1)
  fit <- fit_graphon(diag(20) %x% (1 - diag(5)), k = 1)
  frame <- autoplot(fit, "gof")$data
  triangles <- frame[startsWith(as.character(frame$statistic), "Triangles") & frame$share < 0.9, ]
  expect_true(all(triangles$observed == 6 & triangles$high < 6))
})
