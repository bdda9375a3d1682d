test_that("simulate() follows the conventions of stats", {
  fit <- two_layer_fit()
  withr::local_seed(1)
  before <- .Random.seed
  graphs <- simulate(fit, nsim = 3, seed = 5)
  expect_identical(.Random.seed, before)
  expect_identical(simulate(fit, nsim = 3, seed = 5), graphs)
  expect_equal(attr(graphs, "seed"), 5, ignore_attr = TRUE)
  expect_length(graphs, 3)
  expect_identical(check_graph(graphs[[3]])$nodes, fit$graph$nodes)
  expect_identical(attr(simulate(fit), "seed"), before)
  expect_false(identical(.Random.seed, before))
  expect_refusal(simulate(fit, nsim = 0), "nsim")
  expect_refusal(simulate(fit, seed = "a"), "seed")
})

test_that("dense and sparse draws have each block pair's probabilities", {
  withr::local_seed(2)
  for (scale in c(0.02, 0.45)) {
    W <- graphon_model(function(x, y) cbind(1 - scale * (1 + x * y), scale, scale * x * y))
    labels <- sample(rep(1:3, c(50, 100, 150)))
    fit <- histogram_of(sample_decorated_graph(W, latent = labels / 3), labels)
    graphs <- simulate(fit, nsim = 10)
    expect_identical(is_sparse(graphs[[1]]), scale == 0.02)
    counts <- Reduce(`+`, lapply(graphs, function(g) block_counts(g$store, fit$labels, 3)))
    expect_binomial(counts, 10 * as.vector(rowSums(fit$counts, dims = 2)), fit$prob)
  }
})

test_that("cliques and empty blocks of a sparse fit are drawn exactly", {
  labels <- rep(1:3, c(5, 4, 91))
  adjacency <- outer(labels, labels, "+") <= 3
  fit <- histogram_of(adjacency, labels)
  expect_equal(as.matrix(simulate(fit, seed = 1)[[1]]), as.matrix(fit$graph))
  empty <- histogram_of(diag(5), rep(1, 5))
  expect_equal(sum(as.matrix(simulate(empty, seed = 1)[[1]])), 0)
})

test_that("a nearly full block of a sparse fit keeps its density", {
  withr::local_seed(5)
  labels <- rep(1:3, c(15, 15, 170))
  W <- graphon_model(function(x, y) 0.9 * (x < 1 & y < 1))
  fit <- histogram_of(sample_decorated_graph(W, latent = labels / 3), labels)
  graphs <- simulate(fit, nsim = 20)
  counts <- Reduce(`+`, lapply(graphs, function(g) block_counts(g$store, fit$labels, 3)))
  expect_binomial(counts, 20 * as.vector(rowSums(fit$counts, dims = 2)), fit$prob)
})

test_that("every block pair of a fit that is drawn in several runs keeps its density", {
  withr::local_seed(6)
  n <- 6000
  g <- sample_decorated_graph(graphon_model(function(x, y) 0.1 * x * y), latent = 1:n / (n + 1))
  fit <- histogram_of(g, rep(1:6, each = n / 6))
  expect_gt(sum(rate_bounds(fit)[[1]]$points), 3 * points_per_run)
  counts <- block_counts(simulate(fit)[[1]]$store, fit$labels, 6)
  expect_binomial(counts, as.vector(rowSums(fit$counts, dims = 2)), fit$prob)
})

test_that("hubs do not raise the points that are thrown at the rest of their blocks", {
  withr::local_seed(7)
  n <- 20000
  ends <- matrix(ceiling(n * runif(10 * n)^3), ncol = 2)
  g <- decorated_graph(data.frame(from = ends[, 1], to = ends[, 2]), nodes = seq_len(n))
  fit <- fit_graphon_ensemble(g, k = 3, members = 2)
  expect_true(any(fit$recipes$degrees))
  edges <- summary(g)$linked
  expect_lt(sum(unlist(lapply(rate_bounds(fit), `[[`, "points"))), 10 * edges)
  expect_equal(summary(simulate(fit)[[1]])$linked, edges, tolerance = 0.05)
})

test_that("simulated weights follow the fitted CDF", {
  withr::local_seed(3)
  for (link in c(0.03, 0.8)) {
    weights <- rnorm(19900) * rbinom(19900, 1, link)
    fit <- histogram_of(weighted_of(weights), rep(1, 200), bins = 3)
    drawn <- as.matrix(simulate(fit)[[1]])[every_pair(200)]
    at <- -6:6 / 2
    expect_binomial(19900 * ecdf(drawn)(at), 19900, predict(fit, cbind(1, 2), "cdf", at))
  }
})

test_that("thinning draws an ensemble's pairs with their own probabilities", {
  fit <- small_ensemble(graphon_model(function(x, y) cbind(1 - x * y, x * y / 4, 0.75 * x * y)), 30)
  bounds <- rate_bounds(fit)
  withr::local_seed(4)
  edges <- bind_fields(replicate(400, thinned_edges(fit, bounds), simplify = FALSE))
  counts <- tabulate(edges$i + 30 * (edges$j - 1) + 900 * (edges$value - 1), 1800)
  upper <- rep(upper.tri(diag(30)), 2)
  prob <- fitted(fit)[, , -1][upper]
  expect_binomial(sum(counts), 400 * length(prob), mean(prob))
  common <- prob > 0.02
  pearson <- ((counts[upper] - 400 * prob)^2 / (400 * prob * (1 - prob)))[common]
  expect_equal(mean(pearson), 1, tolerance = 0.25)
  expect_s3_class(check_graph(simulate(fit)[[1]]), "decorated_graph")
})
