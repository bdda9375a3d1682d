# The pairs that a graphon draws by way of its boxes, over several graphs on the same positions.
boxed_draws <- function(W, latent, times, rows = 0) {
  space <- new_space(length(latent), rows, W$directed)
  gather_edges(seq_len(times), function(draw) boxed_edges(W, space, latent))
}

test_that("boxes draw each pair with its own probability, once", {
  withr::local_seed(1)
  latent <- runif(60)
  f <- function(x, y) ifelse(abs(x - y) < 0.05, 0.95, 0.3 * x * y)
  prob <- outer(latent, latent, f)[every_pair(60)]
  loose <- function(x0, x1, y0, y1) ifelse(y0 - x1 < 0.05 & x0 - y1 < 0.05, 1, 0.4 * x1 * y1)
  for (bound in list(NULL, loose)) {
    edges <- boxed_draws(graphon_model(f, bound = bound), latent, 60)
    counts <- matrix(tabulate(pair_key(60, edges$i, edges$j), 3600), 60)[every_pair(60)]
    expect_lte(max(counts), 60)
    groups <- cut(prob, c(0, 0.02, 0.05, 0.1, 0.3, 1))
    expect_binomial(rowsum(counts, groups), 60 * c(table(groups)), c(tapply(prob, groups, mean)))
    pearson <- ((counts - 60 * prob)^2 / (60 * prob * (1 - prob)))[prob > 0.05]
    expect_equal(mean(pearson), 1, tolerance = 0.15)
  }
})

test_that("a spike that no grid would find is drawn in full", {
  withr::local_seed(2)
  near <- function(at) abs(at - 0.31416) < 1e-6
  W <- graphon_model(function(x, y) ifelse(near(x) & near(y), 1, 1e-5))
  latent <- replace(runif(30000), 1:20, 0.31416)
  pairs <- store_pairs(sample_decorated_graph(W, latent = latent)$store)
  expect_equal(sum(pairs$j <= 20), choose(20, 2))
  expect_binomial(sum(pairs$j > 20), choose(30000, 2), 1e-5)
})

test_that("a sparse graphon is evaluated at about as many pairs as it has edges", {
  withr::local_seed(3)
  points <- 0
  W <- graphon_model(function(x, y) {
    points <<- points + length(x)
    cbind(1 - 2e-3 * x * y, 1.5e-3 * x * y, 5e-4 * x * y)
  })
  points <- 0
  counts <- store_tally(sample_decorated_graph(W, latent = ppoints(20000))$store)$counts
  expect_binomial(counts[-1], choose(20000, 2), c(1.5e-3, 5e-4) / 4)
  expect_lt(points / sum(counts[-1]), 2)
})

test_that("boxes keep directions and sides", {
  withr::local_seed(4)
  up <- graphon_model(function(x, y) ifelse(x < y, 0.03, 0.01), directed = "keep")
  g <- check_graph(sample_decorated_graph(up, 2100))
  pairs <- store_pairs(g$store)
  rising <- g$truth$latent[pairs$i] < g$truth$latent[pairs$j]
  upward <- ifelse(rising, pairs$value, mirror_codes(g$store, pairs$value))
  expect_binomial(tabulate(upward), choose(2100, 2), c(0.03 * 0.99, 0.97 * 0.01, 0.0003))

  web <- graphon_model(function(x, y) 0.01 * (x < 0.5) * y, bipartite = TRUE)
  g <- sample_decorated_graph(web, latent = list(rev(ppoints(4000)), ppoints(1000)))
  pairs <- store_pairs(check_graph(g)$store)
  expect_equal(range(pairs$i > 2000 & pairs$i <= 4000 & pairs$j > 4000), c(1, 1))
  expect_binomial(tabulate(1 + (pairs$j > 4500)), 1e6, c(0.0025, 0.0075))
})

test_that("boxes give correlated weights their joint law", {
  withr::local_seed(5)
  W <- graphon_model(
    function(x, y) list(a = list(link = 0.1), b = list(link = 0.05, rate = 2)),
    layers = c("a", "b"), weights = "exp", correlation = 0.8
  )
  weight <- boxed_draws(W, runif(600), 1)$value
  given <- function(z) dnorm(z) * pnorm((qnorm(0.05) - 0.8 * z) / 0.6)
  both <- integrate(given, -Inf, qnorm(0.1))$value
  counts <- c(colSums(weight > 0), sum(weight[, 1] > 0 & weight[, 2] > 0))
  expect_binomial(counts, choose(600, 2), c(0.1, 0.05, both))
  expect_gt(ks.test(weight[weight[, 2] > 0, 2], "pexp", 2)$p.value, 1e-3)

  single <- graphon_model(function(x, y) list(link = 0.02 * (x + y), rate = 3), weights = "exp")
  weight <- boxed_draws(single, ppoints(600), 1)$value
  expect_binomial(length(weight), choose(600, 2), 0.02)
  expect_gt(ks.test(weight, "pexp", 3)$p.value, 1e-3)
})

test_that("a function without a bound is drawn at every pair, after a message if that is slow", {
  withr::local_seed(6)
  opaque <- function(x, y) approxfun(0:1, c(0, 0.004))(x * y)
  edges <- function(W, n) summary(sample_decorated_graph(W, latent = ppoints(n)))$linked
  expect_binomial(edges(graphon_model(opaque), 2100), choose(2100, 2), 0.001)
  told <- rlang::catch_cnd(edges(graphon_model(opaque), 20000), "decographon_message")
  expect_match(conditionMessage(told), "`bound`")
  expect_binomial(edges(graphon_model(opaque, bound = 0.004), 10000), choose(10000, 2), 0.001)
})

test_that("a bound that does not hold is refused", {
  withr::local_seed(7)
  expect_refusal(graphon_model(function(x, y) x * y, bound = 0.5), "exceeds its `bound`")
  expect_refusal(graphon_model(function(x, y) x * y, bound = 2), "at most 1")
  expect_refusal(graphon_model(function(x, y) x * y, bound = function(x) x), "failed")
  corner <- graphon_model(function(x, y) ifelse(x + y == 2, 0.02, 0.001), bound = 0.002)
  expect_refusal(sample_decorated_graph(corner, latent = rep(1, 2100)), "x = 1, y = 1")
})
