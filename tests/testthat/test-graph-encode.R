# Edge lists that are long enough to be dealt into many buckets, by several threads.

long_edges <- function(n, count, skew = 1) {
  node <- function() sample.int(n)[ceiling(n * stats::runif(count)^skew)]
  edges <- data.frame(from = node(), to = node(), weight = sample.int(9, count, TRUE))
  edges[edges$from != edges$to, ]
}

built <- function(edges, ..., threads = 2) {
  withr::local_options(decographon.threads = threads)
  suppressMessages(decorated_graph(edges, ...))
}

store_matrix <- function(store, value) {
  Matrix::sparseMatrix(j = store$node + 1L, p = store$start, x = value, dims = rep(store$n, 2))
}

test_that("a long list gives the sums of Matrix, with or without hubs, on any threads", {
  set.seed(1)
  cases <- list(long_edges(5000, 2e5), long_edges(70001, 2e5, skew = 8), long_edges(1500, 2e5))
  cases$star <- data.frame(from = 9e4, to = sample.int(89999), weight = 2)
  for (edges in cases) {
    n <- max(edges[1:2])
    make <- function(threads) {
      built(edges,
        nodes = seq_len(n), type = "weighted", directed = "either", combine = "sum",
        storage = "sparse", threads = threads
      )
    }
    store <- make(2)$store
    arcs <- Matrix::sparseMatrix(edges$from, edges$to, x = edges$weight, dims = c(n, n))
    expect_equal(store_matrix(store, store$weight), arcs + Matrix::t(arcs))
    expect_false(is.unsorted(cell_index(n, store$node, rep(1:n, diff(store$start))), TRUE))
    expect_identical(make(1), make(2))
    expect_identical(make(3), make(2))
  }
})

test_that("its layers and directions stay apart, and its ids may have gaps", {
  set.seed(2)
  edges <- long_edges(3000, 2e5, skew = 2)[1:2]
  edges$layer <- sample(c("a", "b", "c"), nrow(edges), TRUE)
  edges[1:2] <- 7L * edges[1:2] - 500L
  graph <- built(edges, layer = "layer", directed = "keep")
  expect_identical(graph$nodes$name, as.character(sort(unique(unlist(edges[1:2])))))
  listed <- as.data.frame(graph)
  expect_setequal(paste(listed$from, listed$to, listed$layer), do.call(paste, edges))
  expect_identical(built(edges, layer = "layer", directed = "keep", threads = 1), graph)
})

test_that("repeats keep their order, and faults are counted over the whole list", {
  set.seed(3)
  edges <- data.frame(from = 1:1e5, to = 1e5 + sample.int(1e5), weight = 1)
  again <- transform(edges[c(70000, 5, 99999, 31000), ], weight = 2)
  both <- rbind(edges, again)
  total <- function(rule) sum(built(both, type = "weighted", combine = rule)$store$weight) / 2
  expect_identical(c(total("first"), total("last"), total("sum")), 1e5 + c(0, 4, 8))
  message <- function(threads) {
    conditionMessage(expect_error(built(both, type = "weighted", threads = threads)))
  }
  expect_match(message(2), "4 pairs")
  expect_match(message(2), paste0("\"", edges$to[5], "\""))
  expect_identical(message(1), message(2))
})

test_that("pairs in any order and direction make the same rows, and a repeat is refused", {
  set.seed(4)
  edges <- long_edges(20000, 1e5, skew = 3)
  edges <- edges[!duplicated(pair_key(20000, edges$from, edges$to)), ]
  mirror <- c(1L, 3L, 2L, 4:10)
  make <- function(i, j, code) store_from_pairs(20000, i, j, code, 10L, mirror = mirror)
  store <- make(edges$from, edges$to, edges$weight)
  expect_identical(store_values(store, edges$from, edges$to), edges$weight)
  expect_identical(store_values(store, edges$to, edges$from), mirror[edges$weight + 1] - 1L)
  pairs <- store_pairs(store)
  expect_identical(make(pairs$i, pairs$j, pairs$value), store)
  expect_error(
    make(c(pairs$i, pairs$j[9]), c(pairs$j, pairs$i[9]), c(pairs$value, 1L)),
    class = "decographon_error"
  )
})
