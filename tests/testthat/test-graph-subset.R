test_that("a subset is the same part of the array, for every kind of graph", {
  withr::local_seed(1)
  kinds <- expand.grid(
    type = c("multiplex", "weighted"), directed = c("auto", "keep"), stringsAsFactors = FALSE
  )
  for (kind in seq_len(nrow(kinds))) {
    x <- random_arcs(9, 3, stats::runif(20))
    if (kinds$directed[kind] == "auto") x <- x + aperm(x, c(2, 1, 3))
    if (kinds$type[kind] == "multiplex") x <- 1 * (x > 0)
    build <- function(x) decorated_graph(x, kinds$type[kind], directed = kinds$directed[kind])
    g <- build(x)
    kept <- c(9, 2, 5, 1, 7)
    expect_same_graph(subset(g), g)
    expect_same_graph(subset(g, kept, c("L3", "L1")), build(x[kept, kept, c(3, 1)]))
    expect_same_graph(subset(g, -(3:4), -2), build(x[-(3:4), -(3:4), -2]))
    expect_same_graph(subset(g, layers = 2), build(x[, , 2, drop = FALSE]))
  }
})

test_that("a subset keeps its type, values, labels, attributes and truth", {
  people <- data.frame(name = letters[1:4], age = c(30, NA, 50, 60))
  edges <- data.frame(from = c("a", "c", "a"), to = c("b", "d", "d"))
  values <- list(weight = 2.5, weight = c(1, 2, 2), weight = c(0.5, 1, 1), label = c("x", "y", "y"))
  for (case in seq_along(values)) {
    g <- decorated_graph(cbind(edges, values[case]), nodes = people)
    g$truth <- list(latent = 1:4 / 5)
    part <- check_graph(subset(g, age > 20))
    expect_identical(part$type, g$type)
    expect_identical(as.matrix(part), as.matrix(g)[-2, -2])
    expect_identical(part$nodes$age, c(30, 50, 60))
    expect_identical(part$truth$latent, c(1, 3, 4) / 5)
  }
  expect_identical(part$alphabet$decorations, c("none", "y"))
  ids <- decorated_graph(data.frame(from = c(10, 20), to = 30))
  expect_identical(as.data.frame(subset(ids, c(30, 20))), data.frame(from = 30, to = 20))
})

test_that("a two-mode graph is subset side by side", {
  x <- matrix(1:12 / 2, 4, dimnames = list(letters[1:4], c("a", "y", "z")))
  g <- decorated_graph(x, bipartite = TRUE)
  expect_identical(as.matrix(subset(g, list(c(4, 1), NULL))), x[c(4, 1), ])
  expect_identical(as.matrix(subset(g, list(columns = "a", rows = -1))), x[-1, 1, drop = FALSE])
  expect_identical(as.matrix(subset(g, c("z", "c", "y", "b"))), x[3:2, 3:2])
  expect_identical(as.matrix(subset(g, name != "a")), x[-1, -1])
  expect_identical(names(subset(g, name != "a")$nodes), c("name", "side"))
  expect_refusal(subset(g, c("a", "y")), "list\\(rows,\\s+columns\\)")
  expect_refusal(subset(g, 1:3), "which side")
  expect_refusal(subset(g, side == "row"), "both sides")
})

test_that("a choice that makes no graph is refused", {
  g <- decorated_graph(data.frame(from = c("a", "b"), to = "c", layer = c("p", "q")))
  expect_refusal(subset(g, c("a", "zed")), "unknown node.*zed")
  expect_refusal(subset(g, c(1, 1, 2)), "\"a\" twice")
  expect_refusal(subset(g, "a"), "at least 2 nodes")
  expect_refusal(subset(g, c(TRUE, FALSE)), "needs 3 values")
  expect_refusal(subset(g, list(1, 2)), "names, numbers or logical")
  expect_refusal(subset(g, layers = "r"), "no layer \"r\"")
  expect_refusal(subset(g, layers = character()), "one or more")
  expect_refusal(subset(decorated_graph(diag(2)), layers = 1), "no layers")
  expect_refusal(subset(g, select = 1), "select")
})
