test_that("a multiplex comes back as a table, with its unobserved pairs", {
  edges <- data.frame(from = c(2, 1, 1), to = c(1, 2, 3), layer = c("b", "a", "b"))
  g <- mask_pairs(decorated_graph(edges), cbind(2, 3))
  expect_identical(as.data.frame(g), data.frame(
    from = c(1, 1, 1, 2), to = c(2, 2, 3, 3), layer = factor(c("a", "b", "b", NA)),
    observed = c(TRUE, TRUE, TRUE, FALSE)
  ))
  expect_identical(unname(as.array(g)[, , "a"]), rbind(c(0, 1, 0), c(1, 0, NA), c(0, NA, 0)))
})

test_that("each type has its own column", {
  columns <- function(value) names(as.data.frame(decorated_graph(matrix(value, 3, 3))))
  expect_identical(columns(1), c("from", "to"))
  expect_identical(columns(0), c("from", "to"))
  expect_identical(columns(0.5), c("from", "to", "weight"))
  expect_identical(columns("a"), c("from", "to", "label"))
})

test_that("a dense result past the memory limit is refused", {
  g <- decorated_graph(data.frame(from = 1:999, to = 2:1000))
  withr::local_options(decographon.memory = 1e6)
  expect_refusal(as.matrix(g), "as.data.frame")
})
