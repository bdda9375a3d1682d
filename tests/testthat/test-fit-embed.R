test_that("the embedding spans the leading eigenvectors, and leaves the noise out", {
  set.seed(1)
  planted <- planted_graph(400, two_level(4, 0.2, 0.7))
  points <- embed_nodes(graph_problem(planted$graph, "auto", NULL, 1, NULL), 4)
  adjacency <- as.matrix(planted$graph)
  centred <- adjacency - mean(adjacency) * (1 - diag(400))
  vectors <- eigen(centred, symmetric = TRUE)$vectors[, 398:400]
  expect_lte(ncol(points), 4)
  expect_gt(min(stats::cancor(points, vectors)$cor), 0.999)
  expect_true(attr(points, "clear"))
})

test_that("pure noise has no clear structure", {
  set.seed(2)
  problem <- graph_problem(decorated_graph(random_codes(300)), "auto", NULL, 1, NULL)
  expect_false(attr(embed_nodes(problem, 10), "clear"))
})

test_that("the threads that share the order of many points give the order of one thread", {
  set.seed(5)
  position <- stats::runif(70000)
  points <- cbind(position)
  run <- function(threads) .Call(ffi_spectral_orders, points, 8L, 1L, core_options(threads))
  expect_identical(run(2L), run(1L))
  expect_gt(abs(stats::cor(position[run(2L)], seq_along(position))), 0.9999)
})

test_that("nearest neighbours equal those of a distance matrix", {
  set.seed(3)
  points <- matrix(stats::rnorm(60 * 19), 60)
  found <- .Call(ffi_nearest_neighbours, points, 5L, core_options())
  expected <- apply(as.matrix(stats::dist(points)), 2, function(d) sort(order(d)[2:6]))
  expect_equal(apply(found, 2, sort), expected, ignore_attr = TRUE)
})

test_that("a short path follows a curve from end to end", {
  set.seed(4)
  angle <- sample(seq(0, 5, length.out = 40))
  path <- .Call(ffi_short_path, cbind(cos(angle), sin(angle)), core_options())
  expect_equal(abs(stats::cor(angle[path], 1:40)), 1)
})
