test_that("decorations are drawn with the graphon's probabilities", {
  withr::local_seed(1)
  W <- example_graphon("W3")
  g <- sample_decorated_graph(W, latent = rep(c(0.2, 0.7), 150))
  expect_identical(check_graph(g), g)
  across <- expand.grid(i = seq(1, 300, 2), j = seq(2, 300, 2))
  codes <- store_values(g$store, across$i, across$j)
  expect_identical(store_values(g$store, across$j, across$i), codes)
  expect_binomial(tabulate(codes + 1), 150^2, as.function(W)(0.2, 0.7))
})

test_that("every pair is drawn at its own positions, dense or sparse", {
  withr::local_seed(2)
  for (reach in c(0.01, 0.4)) {
    g <- sample_decorated_graph(graphon_model(function(x, y) abs(x - y) < reach), 300)
    expect_identical(is_sparse(g), reach == 0.01)
    pairs <- every_pair(300)
    near <- abs(g$truth$latent[pairs[, 1]] - g$truth$latent[pairs[, 2]]) < reach
    expect_equal(store_values(g$store, pairs[, 1], pairs[, 2]), as.integer(near))
  }
})

test_that("weights follow their distribution, and links their probability", {
  withr::local_seed(3)
  for (link in c(0.02, 0.6, 1)) {
    W <- graphon_model(function(x, y) list(link = link, mean = -2, sd = 3), weights = "norm")
    weights <- as.data.frame(sample_decorated_graph(W, 200))$weight
    expect_binomial(length(weights), choose(200, 2), link)
    expect_gt(ks.test(weights, "pnorm", -2, 3)$p.value, 1e-3)
  }
})

test_that("a decoration that never occurs gets no column", {
  withr::local_seed(4)
  W <- graphon_model(function(x, y) cbind(0.5, 0 * x, 0.2, 0.3), layers = c("a", "b"))
  g <- check_graph(sample_decorated_graph(W, 100))
  expect_equal(g$alphabet$decorations, c("none", "b", "a+b"))
  expect_binomial(store_tally(g$store)$counts, choose(100, 2), c(0.5, 0.2, 0.3))
})

test_that("a seed fixes the graph", {
  draw <- function(seed) withr::with_seed(seed, sample_decorated_graph(example_graphon("W1"), 30))
  expect_identical(draw(1), draw(1))
  expect_false(identical(draw(1)$store, draw(2)$store))
})

test_that("bad requests are refused", {
  W <- example_graphon("W1")
  expect_refusal(sample_decorated_graph("W1", 10), "example_graphon")
  expect_refusal(sample_decorated_graph(W), "`n`")
  expect_refusal(sample_decorated_graph(W, 3, latent = c(0.1, 0.2)), "one position per node")
  expect_refusal(sample_decorated_graph(W, latent = c(0.1, 2)), "from 0 to 1")
  expect_refusal(sample_decorated_graph(W, 1e6), "limit")
  spike <- graphon_model(function(x, y) ifelse(x + y == 2, 7, 0.5))
  expect_refusal(sample_decorated_graph(spike, latent = c(0, 1, 1)), "x = 1, y = 1")
  withr::local_options(decographon.memory = 1e5)
  expect_refusal(sample_decorated_graph(W, 1000), "memory")
})
