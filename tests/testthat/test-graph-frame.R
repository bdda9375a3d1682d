test_that("numeric ids are names, however they are written", {
  g <- decorated_graph(data.frame(from = c(100000L, 7L), to = c(20, 1e5)))
  expect_identical(g$nodes$name, c("7", "20", "100000"))
  expect_true(g$numeric_ids)
  mixed <- decorated_graph(data.frame(from = c(1e5, 7), to = c("20", as.character(1e5))))
  expect_setequal(mixed$nodes$name, g$nodes$name)
  expect_identical(decorated_graph(data.frame(2^53 - 1, 2^53 - 2))$n, 2L)
  coded <- data.frame(from = factor(c("9", "5")), to = factor(c("5", "2")))
  expect_identical(as.data.frame(decorated_graph(coded))$to, c("5", "9"))
})

test_that("columns are found by name or position", {
  g <- decorated_graph(data.frame(from = c("a", "b"), to = "c", weight = c(0.5, 2)))
  table <- data.frame(w = c(0.5, 2), p = c("a", "b"), q = "c")
  expect_same_graph(decorated_graph(table, weight = "w"), g)
  expect_same_graph(decorated_graph(table, from = 2, to = "q", weight = 1), g)
  names(table) <- c("Weight", "Source", "Target")
  expect_same_graph(decorated_graph(cbind(table, Label = "")), g)
  expect_identical(decorated_graph(table, weight = FALSE)$type, "binary")
  expect_refusal(decorated_graph(cbind(table, Label = "x")), "label = FALSE")
  expect_message(decorated_graph(data.frame(a = 1:3, b = 2:4, minutes = 3:5)), "minutes")
})

test_that("tibbles and data.tables are data frames", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  x <- random_adjacency(5, seq_len)
  for (convert in list(tibble::as_tibble, data.table::as.data.table)) {
    expect_same_graph(decorated_graph(convert(edges_of(x))), decorated_graph(x))
    expect_same_graph(decorated_graph(convert(x)), decorated_graph(x))
  }
})

test_that("layers may be columns, and rows may mark unobserved pairs", {
  wide <- data.frame(from = 1, to = 2:4, a = c(1, 0, 1), b = c(1, 1, 0))
  wide$observed <- c(TRUE, TRUE, FALSE)
  g <- decorated_graph(wide, layer = c("a", "b"))
  expect_identical(unname(as.matrix(g)[1, ]), c("none", "a+b", "b", NA))
  wide$observed <- "maybe"
  expect_refusal(decorated_graph(wide), "TRUE or FALSE")
})

test_that("a list of edges with as many rows as columns is not a matrix", {
  expect_identical(decorated_graph(data.frame(1:2, 3:4))$n, 4L)
  expect_identical(decorated_graph(data.frame(a = 1:3, b = 2:4, weight = 3:5))$n, 4L)
})

test_that("broken tables are refused", {
  edges <- data.frame(from = c("a", "b"), to = c("b", "c"))
  expect_refusal(decorated_graph(edges[1]), "two columns")
  expect_refusal(decorated_graph(data.frame()), "two columns")
  expect_refusal(decorated_graph(edges[0, ]), "at least 2 nodes")
  expect_refusal(decorated_graph(edges, weight = "w"), "no such column")
  expect_refusal(decorated_graph(edges, from = 1, to = 1), "two roles")
  expect_refusal(decorated_graph(rbind(edges, c("a", NA))), "row 3")
  expect_refusal(decorated_graph(cbind(edges, weight = "x")), "must be numbers")
  expect_refusal(decorated_graph(cbind(edges, layer = c("x", NA))), "needs a layer")
  expect_refusal(decorated_graph(as.data.frame(matrix(1, 7, 9))), "not a square")
  edges$weight <- list(1, 2)
  expect_refusal(decorated_graph(edges), "plain numbers")
})

test_that("100,000 nodes need no n x n table", {
  withr::local_options(decographon.memory = 5e7)
  g <- decorated_graph(data.frame(from = 1:99999, to = 2:1e5, layer = c("a", "b", "b")))
  expect_identical(store_values(g$store, c(99999, 1), c(1e5, 1e5)), c(2L, 0L))
  expect_equal(summary(mask_pairs(g, cbind(1, 1e5)))$unobserved, 1)
  expect_error(as.array(g), class = "decographon_error_limit")
})
