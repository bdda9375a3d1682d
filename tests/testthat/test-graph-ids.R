# The 64-bit integers high * 2^32 + low as bit64 lays them out, made without that package.
as_integer64 <- function(low, high = 0) {
  words <- rbind(as.integer(low), as.integer(high))
  bytes <- writeBin(c(words), raw(), endian = "little")
  structure(readBin(bytes, "double", ncol(words), endian = "little"), class = "integer64")
}

test_that("ids of every type are numbered as sort() and match() would", {
  withr::local_seed(1)
  pools <- list(
    -5:3000, sample.int(1e9, 3000), c(0, -0, stats::rnorm(3000)), paste0("id", 1:3000), 2^40 + 1:9
  )
  for (pool in pools) {
    ends <- list(sample(pool, 9000, TRUE), sample(pool, 9000, TRUE))
    ids <- sort(unique(unlist(ends)), method = "radix")
    expect_identical(index_ids(ends), list(ids = ids, position = lapply(ends, match, ids)))
  }
  coded <- lapply(list(c("z", "b", NA), c("b", "", "a")), factor, c("z", "unused", "b", "a", ""))
  expect_identical(index_ids(coded), index_ids(lapply(coded, as.character)))
  twice <- c("\u00e9", iconv("\u00e9", "UTF-8", "latin1"), "", NA)
  expect_identical(index_ids(list(twice)), list(ids = "\u00e9", position = list(c(1L, 1L, NA, NA))))
})

test_that("64-bit integers are read exactly, as ids, weights, layers, nodes and pairs", {
  small <- list2DF(lapply(list(from = c(7, 9), to = c(9, 3), weight = c(20, 50)), as_integer64))
  plain <- data.frame(from = c(7, 9), to = c(9, 3), weight = c(20, 50))
  expect_identical(decorated_graph(small), decorated_graph(plain))
  nodes <- list2DF(list(id = as_integer64(c(9, 7, 3, 1)), size = as_integer64(c(1, 2, 3, -1), -1)))
  g <- decorated_graph(small, nodes = nodes)
  expect_identical(g$nodes, data.frame(name = c("9", "7", "3", "1"), size = c(1:3 - 2^32, -1)))
  expect_identical(resolve_pairs(g, small), list(i = 2:1, j = c(1L, 3L)))
  expect_identical(subset(g, as_integer64(c(3, 9)))$nodes$name, c("3", "9"))
  expect_identical(layers_of(decorated_graph(small, layer = "weight")), c("20", "50"))

  # 2^60 + 1 and its neighbours are one double.
  big <- list2DF(list(
    from = as_integer64(1:2, 2^28), to = as_integer64(2:3, 2^28),
    weight = as_integer64(0, c(2^28, NA))
  ))
  g <- decorated_graph(big)
  expect_identical(g$nodes$name, paste0("115292150460684697", 7:9))
  expect_identical(as.matrix(g)[2, ], stats::setNames(c(2^60, 0, NA), g$nodes$name))
  expect_identical(resolve_pairs(g, big), list(i = 1:2, j = 2:3))
  expect_identical(decorated_graph(big, bipartite = TRUE, nodes = as.list(big)[1:2])$n, 4L)
  expect_identical(project_graph(list2DF(list(a = big$from, b = c(1, 1))), 1, 2)$n, 2L)
  square <- structure(as_integer64(c(0, 4, 4, 0)), dim = c(2, 2))
  expect_identical(unname(as.matrix(decorated_graph(square))), rbind(c(0, 4), c(4, 0)))
})

test_that("a few names are found however the nodes are ordered or encoded", {
  withr::local_seed(2)
  for (names in list(as.character(1:99), sort(as.character(1:99)), sample(c(1:98, "\u00e9")))) {
    g <- decorated_graph(diag(99), nodes = names)
    for (asked in list(c(1, 50, 99, match("\u00e9", names, 7)), 99:1)) {
      text <- iconv(names[asked], "UTF-8", "latin1")
      expect_identical(resolve_pairs(g, cbind(text, names[1]))$i, as.integer(asked))
    }
  }
})

test_that("positions that are also other nodes' names get a warning", {
  edges <- data.frame(from = c(2, 4, 6, 1, 3, 5), to = c(4, 6, 2, 3, 5, 1))
  g <- decorated_graph(edges, nodes = as.character(edges$from))
  g$numeric_ids <- FALSE
  expect_warning(pairs <- resolve_pairs(g, edges), "position.*as.character")
  expect_identical(pairs, lapply(list(i = edges$from, j = edges$to), as.integer))
  expect_no_warning(resolve_pairs(g, cbind("2", "4")))
  expect_no_warning(resolve_pairs(decorated_graph(diag(6)), edges))
  expect_no_warning(resolve_pairs(decorated_graph(diag(6), nodes = 2001:2006), edges))
})
