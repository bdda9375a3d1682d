correlated_layers <- function(correlation) {
  graphon_model(function(x, y) {
    p <- 0.2 + 0.6 * x * y
    both <- p^2 + correlation * p * (1 - p)
    cbind(1 - 2 * p + both, p - both, p - both, both)
  }, layers = c("a", "b"))
}

test_that("layers that only share positions pass, and a weak correlation is found", {
  withr::local_seed(1)
  shared <- sample_decorated_graph(correlated_layers(0), 150)
  upper <- apply(as.array(shared), 3, function(layer) layer[upper.tri(layer)])
  expect_lt(stats::cor.test(upper[, 1], upper[, 2])$p.value, 1e-6)
  result <- layer_test(shared)
  expect_s3_class(result, "htest")
  expect_gt(result$p.value, 0.01)
  result <- layer_test(sample_decorated_graph(correlated_layers(0.06), 150))
  expect_lt(result$p.value, 0.001)
  expect_lt(abs(result$estimate - 0.06), 0.03)
})

test_that("directions, weights, two modes and unobserved pairs are tested", {
  withr::local_seed(2)
  n <- 50
  arcs <- function() matrix(stats::rbinom(n^2, 1, outer(1:n, 1:n) / n^2), n)
  a <- arcs()
  b <- arcs()
  returned <- ifelse(upper.tri(a) & stats::runif(n^2) < 0.5, t(a), a)
  weights <- matrix(stats::rlnorm(n^2), n)
  weights[1:10, 11:20] <- NA
  p_value <- function(x, layers = NULL, ...) {
    layer_test(suppressMessages(decorated_graph(x, ...)), layers, 2)$p.value
  }
  expect_gt(p_value(a, directed = "keep"), 0.01)
  expect_lt(p_value(returned, directed = "keep"), 1e-6)
  expect_gt(p_value(list(a = returned, b = b), directed = "keep"), 0.01)
  expect_lt(p_value(list(a = returned, b = b), "a", directed = "keep"), 1e-6)
  layers <- list(a = weights, b = weights * stats::rlnorm(n^2), c = b * stats::rlnorm(n^2))
  expect_lt(p_value(layers, 1:2, type = "weighted", bipartite = TRUE), 1e-6)
  expect_gt(p_value(layers, c("a", "c"), type = "weighted", bipartite = TRUE), 0.01)
})

test_that("what cannot be tested is refused", {
  ring <- from_upper(rep(0:1, length.out = 15))
  expect_refusal(layer_test(ring), "two layers, or with directions")
  three <- decorated_graph(list(a = ring, b = 1 - ring, c = 0 * ring))
  expect_refusal(layer_test(three), "two different layers")
  expect_refusal(layer_test(three, c("a", "a")), "two different layers")
  expect_refusal(layer_test(three, c("a", "d")), "two different layers")
  expect_refusal(layer_test(three, c("a", "c")), "nothing to test")
})
