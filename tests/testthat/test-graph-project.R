test_that("nodes are linked by the distinct values that they share", {
  withr::local_seed(1)
  data <- data.frame(who = sample(letters[1:9], 40, TRUE), club = sample(c(1:8, NA), 40, TRUE))
  shared <- tcrossprod(unclass(table(data) > 0))
  diag(shared) <- 0
  weighted <- project_graph(data, "who", "club", "weighted")
  expect_equal(as.matrix(weighted), shared, ignore_attr = TRUE)
  expect_equal(as.matrix(project_graph(data, 1, 2)), 1 * (shared > 0), ignore_attr = TRUE)
})

test_that("layers and attributes take the given names, and blanks link nothing", {
  data <- data.frame(who = c("c", "b", "a", "d"), x = c(1, 1, 2, 3), y = c("", "k", "k", ""))
  g <- project_graph(data, "who", c(p = "x", "y"), attributes = c(z = "x"), drop_isolated = TRUE)
  expect_identical(g$nodes, data.frame(name = c("a", "b", "c"), z = c(2, 1, 1)))
  expect_identical(as.matrix(g)["b", ], c(a = "y", b = "none", c = "p"))
  expect_refusal(project_graph(data, "who", "w"), "no such column")
  expect_refusal(project_graph(data, "y", "x"), "row 1")
  expect_refusal(project_graph(data[0, ], "who", "x"), "at least 2 nodes")
  expect_refusal(project_graph(1, "who", "x"), "data frame")
})

test_that("a value shared by too many nodes is refused before the links are made", {
  data <- data.frame(who = 1:1e5, club = 1)
  expect_error(project_graph(data, "who", "club"), "100,000", class = "decographon_error_limit")
})

test_that("a two-mode graph is projected on either side, and counts may be kept by layer", {
  withr::local_seed(2)
  x <- array(draw_from(1, 0.5)(60), c(6, 5, 2), list(letters[1:6], LETTERS[1:5], c("p", "q")))
  g <- mask_pairs(decorated_graph(x), c(1, 1))
  x[1, 1, ] <- 0
  hollow <- function(x) x - diag(diag(x))
  rows <- as.array(project_graph(g, "row", type = "weighted"))
  expect_identical(rows[, , "q"], hollow(tcrossprod(x[, , "q"])))
  columns <- project_graph(g, "column", "p", "weighted")
  expect_identical(as.matrix(columns), hollow(crossprod(x[, , "p"])))
  expect_identical(names(columns$nodes), "name")
  expect_refusal(project_graph(g, "plants"), "\"row\" or \"column\"")
  expect_refusal(project_graph(columns, "row"), "two-mode")
})
