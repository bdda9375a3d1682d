test_that("print() says what the graph holds and what was chosen", {
  g <- decorated_graph(data.frame(from = 1, to = 1:5, weight = c(1, 2, 2, 3, NA)))
  expect_identical(utils::capture.output(print(g)), c(
    "A categorical decorated graph of 5 nodes (dense storage)",
    "Type:        categorical, chosen automatically as the edges have a few whole",
    "             values",
    "Edges:       3 linked pairs, density 0.333",
    "Unobserved:  1 pair",
    "Decorations: none (6), 2 (2), 3 (1)",
    "Note:        Dropped 1 loop."
  ))
})

test_that("40 layers print on one screen", {
  withr::local_seed(1)
  g <- decorated_graph(replicate(40, random_adjacency(40, draw_from(1, 0.03)), simplify = FALSE))
  expect_lt(length(utils::capture.output(print(g))), 12)
})

test_that("summary() gives the quartiles of degrees and weights", {
  facts <- summary(decorated_graph(data.frame(from = 0, to = 1:5, weight = 1:5 / 2)))
  expect_equal(unname(facts$degrees), c(1, 1, 1, 1, 5))
  expect_equal(unname(facts$weights), 1:5 / 2)
  expect_output(print(facts), "median 1.5")
  expect_output(print(summary(decorated_graph(matrix(NA, 2, 2), "weighted"))), "0 linked pairs")
})

test_that("a directed graph counts its edges in each direction, and a two-mode one its sides", {
  edges <- data.frame(from = c(1, 2, 3, 1, 2), to = c(2, 1, 1, 4, 1), layer = c(1, 1, 1, 2, 2))
  expect_identical(utils::capture.output(decorated_graph(edges, directed = "keep")), c(
    "A directed multiplex decorated graph of 4 nodes (dense storage)",
    "Edges:       4 directed edges in 3 linked pairs, density 0.333",
    "Reciprocity: 50% of the edges are returned; within a layer, 1 (67%), 2 (0%)",
    "Layers:      1 (3), 2 (2)",
    "Decorations: none (3), 1:out or 1:in (1), 2:out or 2:in (1), 1:mutual+2:out or",
    "             1:mutual+2:in (1)"
  ))
  edges$weight <- 1:5 / 2
  facts <- summary(decorated_graph(edges, "weighted", directed = "keep"))
  expect_equal(c(facts$edges, facts$linked, facts$reciprocity), c(4, 3, 0.5))
  expect_equal(facts$layers$pairs, c(3, 2))
  expect_equal(unname(facts$weights), 1:5 / 2)
  two_mode <- decorated_graph(edges[1:2], bipartite = TRUE)
  expect_output(print(two_mode), "two-mode.* 3 x 3 nodes.*0.444")
})
