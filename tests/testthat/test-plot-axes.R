axis_labels <- function(picture, axis = "y") {
  ggplot2::ggplot_build(picture)$layout$panel_params[[1]][[axis]]$get_labels()
}

ring <- function(n) {
  names <- paste0("n", seq_len(n))
  nodes <- data.frame(name = names, team = rep_len(c("red", "{blue}"), n))
  decorated_graph(data.frame(from = names, to = names[c(2:n, 1)]), nodes = nodes)
}

test_that("nodes are named in the order of the picture, where the names fit or are asked for", {
  fit <- withr::with_seed(1, fit_graphon(ring(30), k = 3))
  nodes <- augment(fit)
  expect_identical(axis_labels(autoplot(fit)), nodes$name[order(nodes$.position)])
  expect_identical(axis_labels(autoplot(fit, names = FALSE), "x"), c("1", "2", "3"))
  expect_lt(length(axis_labels(autoplot(ring(100)))), 10)
  expect_length(axis_labels(autoplot(ring(100), names = TRUE)), 100)
})

test_that("the groups of `sort_by` are labelled", {
  expect_setequal(axis_labels(autoplot(ring(100), sort_by = "team")), c("red", "{blue}"))
})

test_that("pairs that are there or not get a key of two colours, and averages a scale", {
  fill <- function(...) autoplot(ring(30), ...)$scales$get_scales("fill")
  expect_true(fill()$is_discrete())
  expect_false(fill(resolution = 10)$is_discrete())
})

test_that("the attribute plot has a column for each of 35 blocks, and says when it merges them", {
  picture <- function(k) autoplot(histogram_of(ring(140), rep_len(1:k, 140)), "attribute")
  expect_identical(nlevels(picture(35)$data$block), 35L)
  expect_null(picture(35)$labels$caption)
  expect_match(picture(70)$labels$caption, "merged into 35 columns")
})
