test_that("a directed binary graph decorates a pair with both directions", {
  edges <- data.frame(from = c("a", "b", "c", "a"), to = c("b", "a", "a", "d"))
  g <- decorated_graph(edges, directed = "keep")
  expect_identical(g$alphabet$decorations, c("none", "out", "in", "mutual"))
  expect_identical(g$alphabet$mirror, c(1L, 3L, 2L, 4L))
  expect_identical(store_values(g$store, c(1, 1, 1, 3, 4, 2), c(2, 3, 4, 1, 1, 3)), c(3:1, 1:2, 0L))
  expect_identical(store_tally(g$store)$counts, c(3, 1, 1, 1))
  expect_identical(
    as.data.frame(g), data.frame(from = c("a", "a", "b", "c"), to = c("b", "d", "a", "a"))
  )
  expect_false(pair_space(decorated_graph(edges))$directed)
  expect_refusal(decorated_graph(as.matrix(g)), "symmetric.*\"keep\".*\"either\"")
})

test_that("every form of a directed layer gives the same graph, in either storage", {
  withr::local_seed(1)
  for (values in list(1, 2.5, c(-1, 3, 100), stats::rnorm(500))) {
    for (n in c(5, 70)) {
      x <- random_arcs(n, 1, values)[, , 1]
      g <- decorated_graph(x, directed = "keep")
      expect_identical(as.matrix(check_graph(g)), x)
      expect_same_graph(rebuilt_graph(g), g)
      for (form in list(x[, n:1], Matrix::Matrix(x, sparse = TRUE), arcs_of(x), as.table(x))) {
        for (storage in c("dense", "sparse")) {
          other <- decorated_graph(form, nodes = rownames(x), directed = "keep", storage = storage)
          expect_same_graph(other, g)
          expect_identical(layer_values(other, store_values(other$store, row(x), col(x))), c(x))
        }
      }
    }
  }
})

test_that("directed labels keep their order, and name both directions", {
  label <- factor(c("foe", "ally", "foe", "foe"), c("foe", "ally"))
  edges <- data.frame(from = c(1, 1, 3, 2), to = c(2, 3, 2, 1), label = label)
  g <- decorated_graph(edges, directed = "keep")
  expect_identical(
    g$alphabet$decorations, c("none", "foe/none", "ally/none", "none/foe", "foe/foe", "none/ally")
  )
  expect_identical(unname(as.matrix(g)[, 2]), c("foe", "none", "foe"))
  expect_identical(levels(as.data.frame(g)$label), c("foe", "ally"))
  expect_same_graph(rebuilt_graph(g), g)
})

test_that("layers keep their directions and, if asked, their weights", {
  withr::local_seed(2)
  for (count in c(2, 3, 4, 30)) {
    x <- random_arcs(66, count, stats::rlnorm(99), 0.5 / count)
    symmetric <- x + aperm(x, c(2, 1, 3))
    cases <- list(
      list(x, "weighted", "keep"), list(1 * (x > 0), "multiplex", "keep"),
      list(symmetric, "weighted", "auto")
    )
    for (case in cases) {
      x <- case[[1]]
      nodes <- rownames(x)
      build <- function(x) decorated_graph(x, case[[2]], directed = case[[3]], nodes = nodes)
      g <- build(x)
      expect_identical(as.array(check_graph(g)), x)
      expect_identical(layers_of(g), dimnames(x)[[3]])
      to_ninth <- store_values(g$store, 1:66, rep(9, 66))
      expect_identical(layer_values(g, to_ninth, "L2"), unname(x[, 9, 2]))
      expect_same_graph(rebuilt_graph(g), g)
      expect_same_graph(build(lapply(asplit(x, 3), Matrix::Matrix, sparse = TRUE)), g)
      long <- arcs_of(x)
      long$layer <- factor(long$layer, dimnames(x)[[3]])
      expect_same_graph(build(long), g)
    }
  }
  expect_message(decorated_graph(symmetric), "type\\s+=\\s+\"weighted\"")
  expect_refusal(as.matrix(g), "as.array")
})

test_that("the variables of several weights come forward first", {
  x <- random_arcs(4, 2, stats::runif(9), 1)
  expect_identical(
    weight_variables(decorated_graph(x, "weighted", directed = "keep")),
    data.frame(
      name = c("L1", "L2", "L1_reverse", "L2_reverse"), layer = c("L1", "L2"),
      reverse = rep(c(FALSE, TRUE), each = 2)
    )
  )
  one <- decorated_graph(x[, , 1], directed = "keep")
  expect_identical(weight_variables(one)$name, c("weight", "reverse"))
  expect_null(layers_of(one))
  expect_identical(store_values(one$store, 2, 1), cbind(weight = x[2, 1, 1], reverse = x[1, 2, 1]))
})

test_that("an NA in one direction hides the pair, and says so", {
  x <- rbind(c(0, NA, NA), c(1, 0, 1), c(0, 0, 0))
  dimnames(x) <- rep(list(c("a", "b", "c")), 2)
  for (form in list(x, 0.5 * x * row(x), arcs_of(x))) {
    expect_message(
      g <- decorated_graph(form, directed = "keep"),
      "2 pairs had NA in one direction only, and 1 pair"
    )
    expect_identical(is.na(as.matrix(g)), is.na(x) | t(is.na(x)))
    expect_match(g$notes, "unobserved as a whole")
    expect_no_message(rebuilt_graph(g))
  }
})

test_that("every form of a two-mode graph gives the same graph", {
  withr::local_seed(3)
  for (values in list(1, c(1, 2, 3), stats::rnorm(99))) {
    x <- matrix(draw_from(values, 0.5)(63), 9, dimnames = list(letters[1:9], LETTERS[1:7]))
    x[2, 3] <- NA
    g <- decorated_graph(x)
    expect_identical(as.matrix(check_graph(g)), x)
    expect_identical(g$nodes$side, rep(c("row", "column"), c(9, 7)))
    expect_same_graph(rebuilt_graph(g), g)
    flipped <- rbind(arcs_of(x)[-1, ], arcs_of(t(x)))
    forms <- list(unname(x), Matrix::Matrix(x, sparse = TRUE), as.table(x), arcs_of(x), flipped)
    for (form in forms) {
      for (storage in c("dense", "sparse")) {
        other <- decorated_graph(form, nodes = dimnames(x), storage = storage)
        expect_same_graph(other, g)
        expect_equal(summary(other)$density, mean(x != 0, na.rm = TRUE))
      }
    }
  }
})

test_that("two-mode layers are aligned side by side", {
  withr::local_seed(4)
  x <- array(draw_from(stats::runif(9), 0.6)(24), c(4, 3, 2), list(1:4, 1:3, c("p", "q")))
  g <- decorated_graph(x, "weighted", bipartite = TRUE)
  expect_identical(as.array(g), x)
  expect_same_graph(rebuilt_graph(g), g)
  for (second in list(x[4:1, 3:1, 2], unname(x[, , 2]), arcs_of(x[, , 2]))) {
    layers <- list(p = x[, , 1], q = second)
    expect_same_graph(decorated_graph(layers, "weighted", bipartite = TRUE), g)
  }
  expect_identical(as.array(decorated_graph(x > 0, bipartite = TRUE)), 1 * (x > 0))
  square <- matrix(0, 2, 2, dimnames = list(c("a", "b"), c("a", "b")))
  expect_refusal(decorated_graph(list(square, `colnames<-`(square, 1:2))), "two kinds of node")
})

test_that("a two-mode graph is directed when its edges start on both sides", {
  edges <- data.frame(from = c("a", "x", "y", "b"), to = c("x", "a", "a", "y"), weight = 1:4 / 2)
  nodes <- list(c("a", "b"), c("x", "y"))
  g <- decorated_graph(edges, nodes = nodes, directed = "keep")
  expect_identical(c(as.array(g)), c(0.5, 0, 0, 2, 1, 0, 1.5, 0))
  expect_same_graph(rebuilt_graph(g), g)
  expect_identical(resolve_pairs(g, as.data.frame(g)), list(i = 1:4, j = c(3L, 4L, 1L, 1L)))
  g$nodes$name <- c("1", "2", "1", "2")
  expect_same_graph(rebuilt_graph(g), g)
  one_way <- decorated_graph(edges[2:3, ], nodes = nodes, directed = "keep")
  expect_false(pair_space(one_way)$directed)
  expect_match(one_way$notes, "no direction")
})

test_that("sides that do not hold are refused", {
  edges <- data.frame(from = c("a", "b", "a"), to = c("x", "x", "b"))
  expect_refusal(
    decorated_graph(edges, nodes = list(c("a", "b"), "x")), "within a side.*\"a\",\\s+\"b\".*row"
  )
  expect_message(g <- decorated_graph(edges, bipartite = TRUE), "Both sides have the name \"b\"")
  expect_identical(dim(as.matrix(g)), c(2L, 2L))
  expect_refusal(decorated_graph(matrix(1, 2, 3)), "bipartite = TRUE")
  expect_refusal(decorated_graph(as.matrix(edges, rownames.force = TRUE)), "as.data.frame")
  expect_refusal(decorated_graph(matrix(1, 0, 3), bipartite = TRUE), "both sides")
  expect_refusal(decorated_graph(stats::dist(1:3), bipartite = TRUE), "which side")
  expect_refusal(
    decorated_graph(edges[1:2, ], nodes = c("a", "b", "x", "z"), bipartite = TRUE),
    "which side \"z\""
  )
  expect_refusal(decorated_graph(edges, bipartite = NA), "TRUE or FALSE")
})

test_that("a pair of a two-mode graph is a row node and then a column node", {
  g <- decorated_graph(matrix(1, 3, 2), nodes = list(c("a", "b", "c"), c("c", "z")))
  expect_identical(resolve_pairs(g, cbind(c(3, 1), c(1, 2))), list(i = c(3L, 1L), j = 4:5))
  expect_identical(resolve_pairs(g, c("c", "c")), list(i = 3L, j = 4L))
  expect_refusal(resolve_pairs(g, c(1, 3)), "from 1 to 2")
  expect_refusal(resolve_pairs(g, c("a", "b")), "Only column nodes")
  expect_identical(which(is.na(as.matrix(mask_pairs(g, c(2, 2))))), 5L)
})

test_that("a two-mode graph costs what its links do", {
  withr::local_options(decographon.memory = 2e7)
  edges <- data.frame(from = 1:1e5, to = 1:5e4)
  g <- mask_pairs(decorated_graph(edges, bipartite = TRUE), cbind(1, 2))
  expect_lt(utils::object.size(g$store), 3e6)
  expect_identical(store_tally(g$store), list(counts = c(5e9 - 1e5 - 1, 1e5), unobserved = 1))
  expect_true(is_sparse(decorated_graph(matrix(1, 5000, 4), bipartite = TRUE)))
})

test_that("masking leaves no trace in any kind of graph", {
  withr::local_seed(5)
  for (values in list(1, 1:2, stats::runif(50))) {
    for (layers in list(1, 1:2)) {
      x <- random_arcs(8, 2, values)
      type <- if (length(layers) > 1 && length(values) > 1) "weighted" else "auto"
      masked <- lapply(c(NA, 0, 7, 0.123), function(hidden) {
        x[3, 4, ] <- hidden
        lapply(list(list(directed = "keep"), list(bipartite = TRUE)), function(kind) {
          g <- suppressMessages(do.call(decorated_graph, c(list(x[, , layers], type), kind)))
          check_graph(mask_pairs(g, c(3, 4)))
        })
      })
      expect_length(unique(masked), 1)
    }
  }
})
