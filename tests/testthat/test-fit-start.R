multilevel <- function(store, k, options = core_options()) {
  drop(cut_starts(store, k, 1, options, kind = "multilevel"))
}

test_that("the multilevel start finds communities, whether blocks are as large or smaller", {
  set.seed(1)
  problem <- planted_problem(10000, 20)
  for (k in c(20, 60)) {
    labels <- multilevel(problem$store, k)
    expect_lte(diff(range(tabulate(labels, k))), 1)
    expect_gt(purity(labels, problem$group), 0.98)
  }
  expect_gt(purity(problem$group, multilevel(problem$store, 5)), 0.98)
})

test_that("it finds the groups of a two-mode graph", {
  set.seed(2)
  problem <- planted_problem(6000, 10, within = 0.8, rows = 4000)
  labels <- multilevel(problem$store, c(10, 20))
  expect_equal(tabulate(labels), rep(c(400, 100), c(10, 20)))
  expect_gt(purity(labels, problem$group), 0.98)
})

test_that("it cuts a grid, which has no communities, into compact regions", {
  set.seed(3)
  node <- matrix(sample(10000), 100)
  i <- c(node[-1, ], node[, -1])
  j <- c(node[-100, ], node[, -100])
  labels <- multilevel(store_from_pairs(10000, i, j, rep(1L, length(i)), 2L), 25)
  squares <- 2 * 4 * 100
  expect_lt(sum(labels[i] != labels[j]) / squares, 2.5)
})

test_that("it gives equal blocks on degenerate graphs", {
  set.seed(4)
  labels <- function(edges, n, k) {
    multilevel(store_from_pairs(n, edges[, 1], edges[, 2], rep(1L, nrow(edges)), 2L), k)
  }
  expect_identical(sweep_metis(c(1:9, 40), seq_len, labels = labels), character())
  expect_identical(sweep_metis(301, function(n) c(2, 7, 150), labels = labels), character())
})

test_that("a large graph skips the spectral start only where its cut is decisive", {
  set.seed(5)
  control <- graphon_control()
  assortative <- best_partition(planted_problem(50000, 10, 20), 10L, control, NULL)
  expect_identical(unique(assortative$trace$init), "multilevel")
  # Each group links to its opposite, so a cut leaves the two mixed.
  problem <- planted_problem(50000, 2, 20, shift = 1)
  opposite <- best_partition(problem, 2L, control, NULL)
  expect_identical(unique(opposite$trace$init[opposite$trace$best]), "spectral")
  expect_gt(purity(opposite$labels, problem$group), 0.99)
})

test_that("threads that share one start and one sweep give the result of one thread", {
  set.seed(6)
  problem <- planted_problem(40000, 10)
  run <- function(threads) {
    set.seed(7)
    options <- core_options(threads)
    start <- matrix(multilevel(problem$store, 400, options))
    search_labels(problem$store, start, 400, graphon_control(max_sweeps = 2), options)
  }
  found <- run(2L)
  expect_identical(found, run(1L))
  expect_true(all(diff(found$losses) < 0))
  pairs <- store_pairs(problem$store)
  cell <- cell_index(400, found$labels[c(pairs$i, pairs$j)], found$labels[c(pairs$j, pairs$i)])
  expect_equal(found$counts[[1]][, , 2], tabulate(cell, 400^2) / (1 + diag(400)))
})

test_that("the search mends a start among a million nodes, where gains are tiny", {
  set.seed(8)
  n <- 1e6
  linked <- planted_problem(10000, 2, within = 0.9)
  pairs <- store_pairs(linked$store)
  store <- store_from_pairs(n, pairs$i, pairs$j, pairs$value, 2L)
  start <- rep_len(1:2, n)
  start[1:1500] <- 3L - start[1:1500]
  found <- search_labels(store, matrix(start), 2, graphon_control(max_sweeps = 2), core_options())
  expect_gt(mean(found$labels[1:10000] == linked$group), 0.99)
})
