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
