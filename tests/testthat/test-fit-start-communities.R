# All that the functions here read of a problem.
with_edges <- function(edges, rows = 0L) {
  list(n = length(edges), edges = as.integer(edges), store = list(n = length(edges), rows = rows))
}

test_that("a cut comes with the communities that its blocks split", {
  set.seed(1)
  problem <- planted_problem(10000, 10)
  cut <- multilevel_cut(problem$store, 35, problem$options)
  expect_gt(purity(cut$communities, problem$group), 0.99)
  expect_gt(purity(problem$group, cut$communities), 0.99)
  expect_false(could_be_finer(cut$communities, 35))
  small <- planted_problem(10000, 200, within = 0.9)
  expect_true(could_be_finer(multilevel_cut(small$store, 35, small$options)$communities, 35))
  whole <- multilevel_cut(problem$store, 1, problem$options)
  expect_identical(whole$communities, rep(1L, 10000))
})

test_that("large communities get a block each, and small ones are pooled, on each side", {
  communities <- c(rep(1:2, c(50, 25)), 3:27)
  labels <- community_blocks(communities, with_edges(rep(1, 100)), 5)
  expect_identical(labels, rep(1:4, c(50, 25, 20, 5)))
  sides <- with_edges(rep(1, 12), rows = 8L)
  labels <- community_blocks(c(1, 1, 1, 1, 3, 3, 3, 3, 2, 2, 3, 3), sides, c(2, 2))
  expect_identical(labels, rep(1:4, c(4, 4, 2, 2)))
})

test_that("classes of degree hold equal shares of the edges, and keep equal degrees together", {
  edges <- c(rep(1, 12), 0, 4, 4, 4, 11)
  expect_identical(
    split_by_degree(rep(1L, 17), with_edges(edges)), rep(1:3, c(13, 3, 1))
  )
  labels <- rep_len(1:2, 17)
  expect_identical(purity(split_by_degree(labels, with_edges(edges)), labels), 1)
  expect_identical(split_by_degree(labels, with_edges(rep(0, 17))), labels)
  sides <- with_edges(c(rep(1, 12), 4, 4, 4, 11, 7, 7, 7, 7, 7), rows = 16L)
  expect_identical(split_by_degree(rep(1:2, c(16, 5)), sides), rep(1:4, c(12, 3, 1, 5)))
})

test_that("hubs fill their community's whole blocks, and the quietest nodes share the rest", {
  communities <- rep(1:2, c(7, 5))
  edges <- c(1, 9, 8, 7, 4, 3, 2, 1, 2, 50, 60, 70)
  expect_identical(
    hubs_first(communities, with_edges(edges), 4), c(4L, 1L, 1L, 1L, 2L, 2L, 2L, 4L, 4L, 3L, 3L, 3L)
  )
  set.seed(2)
  for (case in 1:50) {
    rows <- sample(c(0L, 23L), 1)
    k <- sample.int(20, 1 + (rows > 0))
    labels <- hubs_first(sample.int(6, 60, TRUE), with_edges(stats::rpois(60, 3), rows), k)
    sizes <- split(tabulate(labels, sum(k)), rep(seq_along(k), k))
    expect_true(all(vapply(sizes, function(size) diff(range(size)), 0) <= 1))
    expect_equal(unname(vapply(sizes, sum, 0)), if (rows > 0) c(23, 37) else 60)
  }
})

test_that("a large graph's fine blocks start with their hubs gathered", {
  set.seed(3)
  problem <- planted_problem(50000, 10, 22, skew = 3)
  expect_true(has_hubs(problem))
  control <- graphon_control(max_sweeps = 0)
  planned <- planned_starts(problem, 105L, control, embed_nodes(problem, 2L))$labels
  plain <- multilevel_cut(problem$store, 105, problem$options)$labels
  found <- search_labels(problem$store, cbind(plain, planned), 105, control, problem$options)
  expect_identical(which.min(found$losses), 2L)
  expect_lte(diff(range(tabulate(planned[, 1], 105))), 1)
})
