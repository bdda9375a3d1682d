# A random graph with node attributes, a node without an edge, and perhaps an unobserved pair.
export_case <- function(kind, directed, two_mode, masked) {
  edges <- expand.grid(
    from = c("b", "a", "c", "d"), to = c("a", "b", "e"), stringsAsFactors = FALSE
  )
  edges <- edges[if (two_mode || directed) edges$from != edges$to else edges$from < edges$to, ]
  draw <- function(values) sample(values, nrow(edges), TRUE)
  layers <- c("work", "empty", "lunch")
  columns <- switch(kind,
    binary = list(),
    labels = list(label = factor(draw(c("z", "y")), c("z", "y"))),
    counts = list(label = draw(1:3)),
    weights = list(weight = draw(1:3)),
    layers = list(layer = factor(draw(layers[-2]), layers)),
    weighted_layers = list(layer = factor(draw(layers[-2]), layers), weight = draw(c(0.5, 4)))
  )
  edges[names(columns)] <- columns
  edges$observed <- seq_len(nrow(edges)) > masked
  edges$from_side <- if (two_mode && directed) rep_len(c("row", "column"), nrow(edges))
  g <- decorated_graph(
    edges, if (startsWith(kind, "weight")) "weighted" else "auto",
    directed = if (directed) "keep" else "auto", bipartite = two_mode,
    nodes = if (!two_mode) c("e", "alone", "a", "b", "c", "d")
  )
  g$nodes$age <- seq_len(g$n) / 2
  g$nodes$team <- factor(rep_len(c("v", "u"), g$n), c("v", "u"))
  g
}

test_that("every kind of graph comes back from igraph and network", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  withr::local_seed(1)
  cases <- expand.grid(
    kind = c("binary", "labels", "counts", "weights", "layers", "weighted_layers"),
    directed = c(FALSE, TRUE), two_mode = c(FALSE, TRUE), stringsAsFactors = FALSE
  )
  cases$masked <- (seq_len(nrow(cases)) + cases$directed + cases$two_mode) %% 2
  for (g in suppressMessages(do.call(Map, c(export_case, cases)))) {
    for (object in list(igraph::as.igraph(g), network::as.network(g))) {
      back <- decorated_graph(object)
      expect_identical(
        c(graph_content(back), back$nodes, back$store["rows"]),
        c(graph_content(g), g$nodes, g$store["rows"])
      )
    }
  }
})

test_that("the objects say in their own terms what the graph does", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  x <- rbind(a = c(a = 0, b = 2.5, c = 0), b = c(1, 0, 4), c = c(0, 0, 0))
  g <- decorated_graph(x, directed = "keep")
  expect_equal(
    igraph::as_adjacency_matrix(igraph::as.igraph(g), attr = "weight", sparse = FALSE), x
  )
  expect_equal(network::as.sociomatrix(network::as.network(g), "weight"), x)
  x <- rbind(a = c(x = 1, y = 0, z = NA), b = c(0, 1, 1))
  g <- decorated_graph(x)
  expect_equal(network::as.sociomatrix(network::as.network(g)), x)
  expect_identical(igraph::V(igraph::as.igraph(g))$type, rep(c(FALSE, TRUE), 2:3))
  ids <- decorated_graph(data.frame(from = c(10, 30), to = 20))
  expect_true(decorated_graph(igraph::as.igraph(ids))$numeric_ids)
  empty <- decorated_graph(matrix(0, 3, 3))
  expect_same_graph(decorated_graph(igraph::as.igraph(empty)), empty)
  expect_same_graph(decorated_graph(network::as.network(empty)), empty)
})
