test_that("igraph and tidygraph objects keep their attributes and direction", {
  skip_if_not_installed("tidygraph")
  edges <- data.frame(from = c("a", "b", "b"), to = c("b", "a", "c"), kind = c("x", "x", "y"))
  nodes <- data.frame(name = c("c", "b", "a", "d"), age = 1:4)
  directed <- igraph::graph_from_data_frame(edges, TRUE, nodes)
  expect_refusal(decorated_graph(directed, label = "kind", directed = "error"), "symmetric")
  expect_edges(decorated_graph(directed, weight = FALSE), "a b", "b a", "b c", directed = TRUE)
  for (x in list(directed, tidygraph::as_tbl_graph(directed))) {
    g <- decorated_graph(x, layer = "kind", directed = "either")
    expect_same_graph(g, decorated_graph(edges, layer = "kind", nodes = nodes))
    expect_identical(g$nodes, nodes)
  }
  ring <- igraph::make_ring(4)
  expect_same_graph(decorated_graph(ring, directed = "both"), decorated_graph(ring))
  mutual <- decorated_graph(ring, directed = "reciprocity")
  expect_identical(mutual$alphabet$decorations, c("none", "mutual"))
  expect_identical(decorated_graph(igraph::make_empty_graph(3))$n, 3L)
  expect_refusal(decorated_graph(ring, from = 1), "graph object")
})

test_that("network objects keep their weights and missing edges", {
  skip_if_not_installed("network")
  x <- random_adjacency(5, seq_len)
  net <- network::network(x, directed = FALSE, ignore.eval = FALSE, names.eval = "weight")
  network::set.vertex.attribute(net, "age", 5:1)
  net[1, 2] <- NA
  net[3, 4] <- 0
  x[1, 2] <- x[2, 1] <- NA
  x[3, 4] <- x[4, 3] <- 0
  g <- decorated_graph(net)
  expect_identical(as.matrix(g), x)
  expect_identical(g$nodes$age, 5:1)
  expect_identical(decorated_graph(list(net, net), weight = FALSE)$nodes, g$nodes)
  expect_identical(decorated_graph(network::network.initialize(3))$n, 3L)
  expect_refusal(decorated_graph(network::network.initialize(3, hyper = TRUE)), "hypergraph")
})

test_that("two-mode objects are recognised, wherever their sides stand", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("network")
  x <- rbind(a = c(x = 1, y = 0, z = 1), b = c(0, 1, 1))
  expect_equal(as.matrix(decorated_graph(network::network(x, bipartite = 2, directed = FALSE))), x)
  edges <- data.frame(from = c("a", "a", "b", "b"), to = c("x", "z", "y", "z"))
  nodes <- data.frame(name = c("x", "a", "y", "b", "z"), type = c(TRUE, FALSE, TRUE, FALSE, TRUE))
  for (directed in c(FALSE, TRUE)) {
    object <- igraph::graph_from_data_frame(edges, directed, nodes)
    expect_same_graph(decorated_graph(object), decorated_graph(x))
    expect_identical(sizes_of_sides(decorated_graph(object, bipartite = FALSE)), 5)
  }
  expect_equal(
    as.matrix(decorated_graph(igraph::graph_from_data_frame(edges),
    bipartite = TRUE))[, colnames(x)], x
  )
  within <- igraph::add_edges(object, c("a", "b"))
  expect_identical(sizes_of_sides(decorated_graph(within)), 5)
  expect_refusal(decorated_graph(within, bipartite = TRUE), "side")
  expect_refusal(decorated_graph(igraph::make_ring(4), bipartite = TRUE), "which side")
})
