test_that("every class of Matrix is read", {
  x <- random_adjacency(6, function(count) rep_len(c(1, 0, 1), count))
  g <- decorated_graph(x)
  for (shape in c("generalMatrix", "symmetricMatrix")) {
    for (kind in c("dMatrix", "lMatrix", "nMatrix")) {
      for (layout in c("CsparseMatrix", "RsparseMatrix", "TsparseMatrix", "denseMatrix")) {
        form <- Reduce(methods::as, c(shape, kind, layout), Matrix::Matrix(x, sparse = TRUE))
        expect_same_graph(decorated_graph(form), g)
      }
    }
  }
  upper <- Matrix::triu(Matrix::Matrix(x, sparse = TRUE))
  expect_same_graph(decorated_graph(upper, directed = "either"), g)
  expect_same_graph(decorated_graph(Matrix::Diagonal(3)), decorated_graph(diag(3)))
  swap <- methods::as(c(2L, 1L, 3L), "pMatrix")
  expect_same_graph(decorated_graph(swap), decorated_graph(diag(3)[c(2, 1, 3), ]))
  expect_same_graph(decorated_graph(Matrix::Matrix(x[, c(2:6, 1)], sparse = TRUE)), g)
})

test_that("a table is aligned by name", {
  edges <- data.frame(from = c("a", "a", "a", "b"), to = c("b", "b", "c", "d"), layer = c("x", "y"))
  expect_same_graph(
    decorated_graph(table(edges[1:2]), directed = "either"),
    decorated_graph(edges[1:2], combine = "sum")
  )
  expect_same_graph(decorated_graph(table(edges), directed = "either"), decorated_graph(edges))
  two_mode <- decorated_graph(table(edges[c(1, 3)]))
  expect_equal(as.matrix(two_mode), rbind(a = c(x = 2, y = 1), b = 0:1))
})

test_that("shapes and names that make no graph are refused", {
  expect_refusal(decorated_graph(matrix(0, 3, 4)), "square.*3\\s+x\\s+4")
  expect_refusal(decorated_graph(array(0, c(2, 5, 5))), "aperm")
  expect_refusal(decorated_graph(array(0, c(2, 2, 2, 2))), "square")
  expect_refusal(decorated_graph(array(0, c(2, 2, 0))), "no layers")
  named <- function(rows, columns) matrix(0, 2, 2, dimnames = list(rows, columns))
  expect_refusal(decorated_graph(named(c("a", "a"), NULL)), "unique")
  expect_refusal(decorated_graph(named(c("a", NA), NULL)), "needs a name")
  expect_refusal(decorated_graph(named(c("a", "b"), c("a", "c"))), "same nodes")
  expect_identical(decorated_graph(named(c("1", "b c"), c("X1", "b.c")))$nodes$name, c("1", "b c"))
})

test_that("the ways forward from an array of layers over time all work", {
  x <- array(1, c(3, 3, 2, 4), list(letters[1:3], letters[1:3], c("p", "q"), NULL))
  message <- conditionMessage(tryCatch(decorated_graph(x), decographon_error = identity))
  calls <- utils::tail(regmatches(message, gregexpr("`[^`]+`", message))[[1]], 3)
  layers <- vapply(gsub("`", "", calls), function(call) {
    length(layers_of(decorated_graph(eval(str2lang(call), list(x = x)), "weighted")))
  }, 1L)
  expect_identical(unname(layers), c(2L, 2L, 8L))
})
