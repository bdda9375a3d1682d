ring_of <- function(n) {
  decorated_graph(data.frame(from = seq_len(n), to = c(seq_len(n)[-1], 1L)))
}

test_that("counts are exact where the number of pairs passes 32 bits", {
  # Past 46,341 nodes n^2 passes 2^31; at 140,000 so do the pairs within one half of the nodes, and
  # those between the halves pass 2^32.
  for (n in c(46342, 140000)) {
    half <- n / 2
    graph <- mask_pairs(ring_of(n), cbind(n, n - 2))
    fit <- histogram_of(graph, rep(1:2, each = half))
    blocks <- fit$labels[c(1, n)]
    within <- choose(half, 2) - (half - 1)
    expect_identical(
      as.vector(fit$counts[blocks, blocks, ]),
      c(within, half^2 - 2, half^2 - 2, within - 1, half - 1, 2, 2, half - 1)
    )
    expect_identical(as.numeric(nobs(fit)), choose(n, 2) - 1)
    link <- predict(fit, cbind(n, c(1, n - 1)), type = "link")
    expect_equal(as.vector(link) / c(2 / half^2, (half - 1) / (choose(half, 2) - 1)), c(1, 1))
  }
})

test_that("a search keeps its counts exact past 46,341 nodes", {
  n <- 70000
  fit <- withr::with_seed(1, fit_graphon(ring_of(n), k = 2, control = graphon_control(starts = 2)))
  ends <- table(fit$labels, c(fit$labels[-1], fit$labels[1]))
  edges <- unclass(ends + t(ends)) / (1 + diag(2))
  pairs <- ifelse(diag(2) == 1, choose(n / 2, 2), (n / 2)^2)
  expect_identical(as.vector(fit$counts), as.vector(c(pairs - edges, edges)))
})

test_that("a fit or a result past a limit is refused, with what to do", {
  expect_limit <- function(object, regexp) {
    expect_error({{ object }}, regexp, class = "decographon_error_limit")
  }
  ring <- ring_of(3000)
  expect_limit(fit_graphon(ring, k = 2001), "2,000.*smaller `k`")
  labelled <- decorated_graph(data.frame(from = 1:3000, to = 2:3001, label = paste0("l", 1:30)))
  expect_limit(fit_graphon(labelled, k = 2000), "124,000,000.*smaller `k`")

  fit <- histogram_of(ring, rep(1:2, 1500))
  withr::local_options(decographon.memory = 1e7)
  expect_limit(fit_graphon(ring, k = 1000), "10 MB.*smaller `k`")
  expect_limit(fitted(fit), "memory.*pairs")
  expect_limit(residuals(fit), "memory.*pairs")
})

test_that("an automatic k stays within the limits, and says so", {
  ring <- ring_of(3000)
  withr::local_options(decographon.memory = 1e7)
  fit <- fit_graphon(ring, k = "theory", alpha = 0.1)
  expect_lt(fit$k, 3000^(1 / 1.1))
  expect_match(fit$notes, "lowered from 1,449", all = FALSE)
})

test_that("a graph past a limit is refused before its edges are merged", {
  small <- replace(limits, c("nodes", "decorations"), c(100, 20))
  local_internals(limits = small, merge_layers = function(...) stop("too late"))
  expect_limit <- function(object, regexp) {
    expect_error({{ object }}, regexp, class = "decographon_error_limit")
  }
  for (ids in list(1:102, 1:102 * 1e6, 1:102 / 7, paste0("n", 1:102))) {
    edges <- data.frame(from = ids[1:51], to = ids[52:102])
    expect_limit(decorated_graph(edges), "nodes.*100")
    expect_limit(decorated_graph(edges, bipartite = TRUE), "nodes.*100")
    expect_limit(decorated_graph(list(edges[1:30, ], edges[31:51, ])), "nodes.*100")
    expect_limit(decorated_graph(edges[1, ], nodes = ids), "nodes.*100")
    expect_limit(project_graph(data.frame(ids, 1), 1, 2), "nodes.*100")
  }
  expect_limit(decorated_graph(Matrix::Diagonal(101)), "101 nodes")
  expect_limit(decorated_graph(matrix(0, 60, 60), bipartite = TRUE), "120 nodes")
  labelled <- data.frame(from = 0, to = 1:30, label = paste0("l", 1:30))
  expect_limit(decorated_graph(labelled), "decorations")
  withr::local_options(decographon.memory = 900)
  expect_limit(decorated_graph(labelled[1:2], storage = "dense"), "Dense storage")
})

test_that("too many sets of layers, or numbers taken as labels, are refused", {
  withr::local_seed(1)
  local_internals(limits = replace(limits, "decorations", 20))
  x <- random_arcs(20, 8, 1)
  expect_refusal(decorated_graph(x, directed = "keep"), "fewer layers")
  expect_error(
    decorated_graph(random_adjacency(9, seq_len), "categorical"), "\"weighted\"",
    class = "decographon_error_limit"
  )
})
