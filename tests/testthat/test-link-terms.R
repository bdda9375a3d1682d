all_ordered_pairs <- function(n) {
  pairs <- expand.grid(i = seq_len(n), j = seq_len(n))
  as.list(pairs[pairs$i != pairs$j, ])
}

test_that("common neighbours match matrix products, beside a hub too", {
  set.seed(1)
  links <- from_upper(stats::rbinom(choose(80, 2), 1, 0.02))
  links[1, -1] <- links[-1, 1] <- 1
  pairs <- all_ordered_pairs(80)
  cells <- cbind(pairs$i, pairs$j)
  shared <- count_shared(matrix_rows(links), matrix_rows(links), pairs, core_options())
  expect_equal(shared$count, (links %*% links)[cells])
  expect_equal(shared$allocation, (links %*% (links / rowSums(links)))[cells])
  expect_equal(shared$linked, links[cells])
})

test_that("a few pairs of a large graph get the terms that they get among many", {
  set.seed(1)
  n <- 60000
  ends <- matrix(ceiling(n * stats::runif(10 * n)^3), ncol = 2)
  g <- decorated_graph(data.frame(from = ends[, 1], to = ends[, 2]), nodes = seq_len(n))
  rows <- g$store[c("start", "node")]
  many <- list(i = rep(1:3, 100), j = as.integer(c(4:153, seq(200, n, length.out = 150))))
  terms <- function(pairs) {
    cbind(
      do.call(cbind, count_shared(rows, rows, pairs, core_options())),
      are_listed(rows, pairs, 1L),
      .Call(ffi_meet_walks, rows, rows, walk_budget, pairs, core_options())
    )
  }
  in_fives <- lapply(split(1:300, rep(1:60, each = 5)), function(at) terms(lapply(many, `[`, at)))
  expect_identical(do.call(rbind, in_fives), terms(many))
  expect_true(all(colSums(terms(many)) > 0))
})

test_that("walks within their budget are exact, with and without direction", {
  set.seed(1)
  arcs <- matrix(stats::rbinom(144, 1, 0.2), 12) * (1 - diag(12))
  pairs <- all_ordered_pairs(12)
  for (links in list(arcs, pmax(arcs, t(arcs)))) {
    met <- .Call(
      ffi_meet_walks, matrix_rows(links), matrix_rows(t(links)), rep(60000L, 3), pairs,
      core_options()
    )
    plain <- mapply(plain_meetings, list(links), pairs$i, pairs$j, 3)
    expect_equal(met[, 1:5], t(plain))
  }
})

test_that("walks beyond their budget are right on average, on any number of threads", {
  set.seed(1)
  links <- from_upper(stats::rbinom(choose(150, 2), 1, 0.3))
  links[1, -1] <- links[-1, 1] <- 1
  rows <- matrix_rows(links)
  pairs <- sample_pairs(new_space(150), 1500)
  met <- function(budget, threads = 1L) {
    .Call(ffi_meet_walks, rows, rows, rep(budget, 3), pairs, core_options(threads))[, 1:5]
  }
  expect_equal(colMeans(met(100L)) / colMeans(met(20000L)), rep(1, 5), tolerance = 0.02)
  expect_identical(met(100L, 2L), met(100L))
})

test_that("a pair's terms are the same whether it is a link, absent or unobserved", {
  set.seed(1)
  for (g in link_test_graphs()[c("binary", "layers", "directed layers", "two modes")]) {
    problem <- graph_problem(g, "auto", 4, 1, 1L)
    outcomes <- link_outcomes(problem)
    edges <- store_pairs(g$store)
    edges <- take_pairs(edges, which(!is.na(edges$value)))
    pair <- list(i = edges$i[1], j = edges$j[1])
    terms <- function(store) {
      local <- local_links(replace(problem, "store", list(store)), outcomes)
      seen <- observed_ends(local$unobserved, local$space, pair, core_options())
      local_terms(local, pair, seen, core_options())
    }
    expect_identical(terms(store_drop(g$store, pair$i, pair$j)), terms(g$store))
    expect_identical(terms(store_mask(g$store, pair$i, pair$j)), terms(g$store))
    expect_false(identical(terms(store_drop(g$store, edges$i[-1], edges$j[-1])), terms(g$store)))
  }
})

test_that("damaged rows are refused", {
  rows <- matrix_rows(1 - diag(4))
  pairs <- list(i = 1L, j = 2L)
  for (damaged in list(list(start = c(0L, 99L, 6L, 9L, 12L)), list(node = rows$node + 3L))) {
    damaged <- utils::modifyList(rows, damaged)
    expect_refusal(count_shared(damaged, damaged, pairs, core_options()), "damaged")
    expect_refusal(
      .Call(ffi_meet_walks, damaged, damaged, walk_budget, pairs, core_options()), "damaged"
    )
  }
})
