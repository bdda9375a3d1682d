test_that("settings that were given are told from defaults, even when they are equal", {
  x <- withr::with_seed(1, random_codes(12))
  used <- function(control) {
    fit <- fit_graphon_ensemble(x, members = 1, control = control)
    unname(fit$control[c("loss", "equal_sizes", "max_sweeps")])
  }
  expect_identical(used(graphon_control()), list("likelihood", FALSE, 2L))
  expect_identical(used(graphon_control(loss = "least_squares")), list("least_squares", FALSE, 2L))
  expect_identical(used(list(equal_sizes = TRUE)), list("likelihood", TRUE, 2L))
  expect_identical(used((function(...) graphon_control(...))(max_sweeps = 100))[[3]], 100L)
  changed <- graphon_control()
  changed$max_sweeps <- 5L
  expect_identical(used(changed), list("likelihood", FALSE, 5L))
  fit <- fit_graphon(x, k = 1, control = graphon_control("auto", loss = "least_squares"))
  expect_identical(attr(fit$control, "explicit"), c("init", "loss"))
})

test_that("a two-mode graph takes labels and k by side", {
  set.seed(1)
  x <- matrix(stats::rbinom(60, 1, 0.5), 10, dimnames = list(letters[1:10], letters[1:6]))
  g <- decorated_graph(x, bipartite = TRUE)
  rows <- stats::setNames(rep(c("x", "y"), 5), letters[1:10])
  columns <- c(7, 7, 8, 8, 9, 9)
  blocks <- function(init, graph = g) {
    labels <- fit_graphon(graph, control = graphon_control(init, max_sweeps = 0))$labels
    match(labels, unique(labels))
  }
  expected <- c(rep(1:2, 5), rep(3:5, each = 2))
  expect_identical(blocks(list(rows[c(2, 1, 3:10)], columns)), expected)
  expect_identical(blocks(list(columns = columns, rows = rows)), expected)
  expect_identical(blocks(c(rep(1:2, 5), rep(1:3, each = 2))), expected)
  control <- graphon_control(list(rows, columns))
  expect_identical(fit_graphon(g, control = control)$k, c(2L, 3L))
  expect_identical(fit_graphon(g, k = 8)$k, c(8L, 6L))
  expect_refusal(fit_graphon(g, k = 2, control = control), "2 and 3 distinct labels")
  expect_refusal(fit_graphon(g, k = c(2, 7)), "10 and 6, not 2 and 7")
  expect_refusal(fit_graphon(g, k = 1:3), "one number, or two")
  expect_refusal(blocks(list(rows, 1:2)), "6 column nodes")
  expect_refusal(blocks(list(1:5, 1:5), diag(10)[10:1, ]), "two-mode")
})
