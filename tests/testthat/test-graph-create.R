test_that("every form of one layer gives the same graph, in either storage", {
  skip_if_not_installed("igraph")
  withr::local_seed(1)
  for (values in list(1, 2.5, c(-1, 3, 100), 1:20, stats::rnorm(500))) {
    for (n in c(2, 9, 70)) {
      x <- random_adjacency(n, draw_from(values, stats::runif(1)), missing = 0.05)
      g <- decorated_graph(x)
      expect_identical(as.matrix(g), x)
      edges <- edges_of(x)
      names <- rownames(x)
      forms <- list(
        x, x[, rev(names)], Matrix::Matrix(x, sparse = TRUE), Matrix::Matrix(x, sparse = FALSE),
        as.table(x), stats::as.dist(x), as.data.frame(x), edges, as.data.frame(g),
        data.frame(name = names, x, row.names = NULL),
        igraph::graph_from_data_frame(edges, FALSE, data.frame(rev(names)))
      )
      for (form in forms) {
        storage <- sample(c("dense", "sparse"), 1)
        other <- decorated_graph(form, nodes = names, storage = storage)
        expect_same_graph(other, g)
        expect_identical(is_sparse(other), storage == "sparse")
      }
    }
  }
})

test_that("every form of a multiplex gives the same graph", {
  withr::local_seed(2)
  for (count in c(1, 2, 7, 8, 60)) {
    layers <- replicate(count, random_adjacency(67, draw_from(1, 0.3 / count)), simplify = FALSE)
    names(layers) <- sprintf("L%02d", seq_len(count))
    layers[[count]][2, 5] <- layers[[count]][5, 2] <- NA
    x <- simplify2array(layers)
    g <- decorated_graph(x)
    expected <- x
    expected[2, 5, ] <- expected[5, 2, ] <- NA
    expect_identical(as.array(g), expected)
    long <- do.call(rbind, Map(cbind, lapply(layers, edges_of), layer = names(layers)))
    shuffled <- lapply(layers, function(x) x[c(67, 1:66), c(67, 1:66)])
    forms <- list(
      layers, x == 1, x + 0L, long, lapply(layers, edges_of), shuffled, as.data.frame(g),
      lapply(layers, Matrix::Matrix, sparse = TRUE), lapply(layers, decorated_graph)
    )
    for (form in forms) {
      storage <- sample(storage_choices, 1)
      expect_same_graph(decorated_graph(form, nodes = rownames(x), storage = storage), g)
    }
  }
})

test_that("threads and vector instructions do not change the graph", {
  withr::local_seed(3)
  x <- simplify2array(replicate(3, random_adjacency(500, draw_from(1, 0.4), 0.01), FALSE))
  inputs <- list(x, x[, , 1] + 2 * x[, , 2])
  graphs <- lapply(inputs, decorated_graph)
  withr::local_options(decographon.threads = 1, decographon.simd = FALSE)
  expect_identical(lapply(inputs, decorated_graph), graphs)
})

test_that("input that is no network is refused", {
  expect_refusal(decorated_graph(1:4), "Cannot build a graph")
  expect_refusal(decorated_graph(NULL), "Cannot build a graph")
  expect_refusal(decorated_graph("edges.csv"), "read_decorated_graph")
  expect_refusal(decorated_graph(list()), "no layers")
  expect_refusal(decorated_graph(matrix(0, 1, 1)), "at least 2 nodes")
  expect_refusal(decorated_graph(matrix(0, 0, 0)), "at least 2 nodes")
  expect_refusal(decorated_graph(matrix(1i, 2, 2)), "complex")
  expect_refusal(decorated_graph(matrix(list(1), 2, 2)), "list")
})

test_that("bad arguments are named", {
  x <- 1 - diag(3)
  expect_refusal(decorated_graph(x, type = "signed"), "type")
  expect_refusal(decorated_graph(x, directed = TRUE), "directed")
  expect_refusal(decorated_graph(x, combine = "median"), "combine")
  expect_refusal(decorated_graph(x, storage = "disk"), "storage")
  expect_refusal(decorated_graph(x, weights = "w"), "weights")
  expect_refusal(decorated_graph(x, weight = "w"), "tables of edges")
  expect_refusal(decorated_graph(decorated_graph(x), directed = "both"), "already")
  expect_refusal(decorated_graph(list(x, x), type = "binary"), "2 layers")
  expect_refusal(decorated_graph(matrix("a", 2, 2), type = "weighted"), "needs numbers")
})

test_that("every combination of the options gives a sound graph or a clear refusal", {
  # Messages are the slow part of a refusal, and their wording is tested elsewhere.
  local_internals(
    abort_decographon = function(message, class = NULL, ...) {
      stop(errorCondition(message[1], class = c(class, "decographon_error")))
    },
    inform_decographon = function(...) NULL
  )
  withr::local_seed(4)
  x <- random_arcs(5, 2, c(1, 2), 0.6, missing = 1)
  repeated <- arcs_of(x[, , 1])[c(1:8, 1:3), ]
  inputs <- list(
    flags = x[, , 1] > 0, symmetric = x[, , 1] + t(x[, , 1]), layers = x, repeated = repeated,
    labels = ifelse(x[, , 1] > 0, letters[x[, , 1] + 1], ""), long = arcs_of(x / 3)
  )
  options <- expand.grid(
    type = c("auto", graph_types), directed = c("auto", direction_rules),
    combine = c("", combine_choices), bipartite = c(FALSE, TRUE), stringsAsFactors = FALSE
  )
  for (input in inputs) {
    # Without repeats, the ways of combining them all act alike.
    rows <- which(options$combine %in% c("", "sum") | identical(input, repeated))
    outcomes <- vapply(rows, function(row) {
      arguments <- c(list(input), Filter(nzchar, as.list(options[row, ])))
      g <- tryCatch(
        do.call(decorated_graph, c(arguments, storage = sample(storage_choices, 1))),
        decographon_error = function(error) error
      )
      if (inherits(g, "error")) {
        return(if (inherits(g, "decographon_error_damaged")) "damaged" else "refused")
      }
      typed <- options$type[row] %in% c("auto", check_graph(g)$type)
      same <- row %% 11 > 0 || identical(graph_content(subset(g)), graph_content(g))
      if (typed && same) "built" else paste(options[row, ], collapse = " ")
    }, "")
    expect_setequal(outcomes, c("built", "refused"))
  }
})

test_that("reciprocity's two labels cannot be binary or weighted", {
  for (type in c("binary", "weighted")) {
    expect_refusal(
      decorated_graph(upper.tri(diag(3)), type, directed = "reciprocity"), "one-way.*\"keep\""
    )
  }
})
