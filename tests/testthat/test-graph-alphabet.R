star_of <- function(values, ...) {
  decorated_graph(data.frame(from = 0, to = seq_along(values), weight = values), ...)
}

test_that("the type follows the values", {
  expect_identical(star_of(c(1, 1))$type, "binary")
  expect_identical(star_of(c(2.5, 2.5))$alphabet$values, c(0, 2.5))
  expect_identical(star_of(c(3, -1, 1e5))$alphabet$decorations, c("none", "-1", "3", "100000"))
  expect_identical(star_of(1:11)$type, "categorical")
  expect_identical(star_of(1:12)$type, "weighted")
  expect_identical(star_of(c(1, 1.5))$type, "weighted")
  expect_identical(star_of(c(1, 2), type = "weighted")$type, "weighted")
  expect_identical(star_of(c(1, 2), type = "binary")$alphabet$values, c(0, 1))
  complete <- random_adjacency(6, function(count) rep_len(1:12, count))
  expect_identical(decorated_graph(complete)$type, "categorical")
})

test_that("an empty graph has only the decoration none", {
  for (x in list(diag(3), array(0, c(3, 3, 2)), matrix("", 3, 3), matrix(NA, 3, 3))) {
    expect_identical(check_graph(decorated_graph(x))$alphabet$decorations, "none")
  }
})

test_that("text is sorted, and a factor keeps its order", {
  edges <- data.frame(from = 1, to = 2:6, label = c("foe", "ally", "none", NA, ""))
  g <- decorated_graph(edges)
  expect_identical(g$alphabet$decorations, c("none", "ally", "foe"))
  expect_identical(unname(as.matrix(g)[1, ]), c("none", "foe", "ally", "none", NA, "none"))
  expect_same_graph(decorated_graph(as.matrix(g)), g)
  edges$label <- factor(edges$label, c("foe", "unused", "ally", "none", ""))
  expect_identical(decorated_graph(edges)$alphabet$decorations, c("none", "foe", "ally"))
  numbers <- decorated_graph(data.frame(from = 1, to = 2:3, label = c(0.5, 0.25)))
  expect_identical(numbers$alphabet$values, c(0, 0.25, 0.5))
})

test_that("sets of layers come in the paper's order, and only those that occur", {
  edges <- data.frame(from = 1, to = c(2, 2, 3, 4), layer = c("a", "b", "b", "a"))
  alphabet <- decorated_graph(edges)$alphabet
  expect_identical(alphabet$decorations, c("none", "a", "b", "a+b"))
  expect_identical(alphabet$layers, cbind(a = c(0L, 1L, 0L, 1L), b = c(0L, 0L, 1L, 1L)))
  fewer <- decorated_graph(as.array(decorated_graph(edges[-4, ])))
  expect_identical(fewer$alphabet$decorations, c("none", "b", "a+b"))
  edges$layer <- c("none", "b", "b", "none")
  expect_identical(anyDuplicated(decorated_graph(edges)$alphabet$decorations), 0L)
})

test_that("more decorations than a byte holds are stored sparsely", {
  x <- random_adjacency(30, seq_len)
  g <- decorated_graph(x, type = "categorical")
  expect_length(g$alphabet$decorations, 436)
  expect_identical(as.matrix(g), x)
  expect_refusal(decorated_graph(x, "categorical", storage = "dense"), "255 decorations")
})

test_that("weighted layers are binarised with a message", {
  a <- random_adjacency(5, seq_len)
  b <- 1 * (a > 4)
  expected <- decorated_graph(list(a = a > 0, b = b))
  for (first in list(a, Matrix::Matrix(a, sparse = TRUE), edges_of(a))) {
    expect_message(
      g <- decorated_graph(list(a = first, b = b)), "binarised in layer \"a\":",
      class = "decographon_message"
    )
    expect_same_graph(g, expected)
  }
  diag(b) <- 7
  expect_no_message(decorated_graph(list(b, b)))
})
