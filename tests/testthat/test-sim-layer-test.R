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
  expect_no_warning(result <- layer_test(shared))
  expect_s3_class(result, "htest", exact = TRUE)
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

test_that("positions in a plane bring a warning, for layers, directions and two modes", {
  withr::local_seed(1)
  all <- 0.8 * exp(-as.matrix(stats::dist(matrix(stats::runif(480), 240)))^2 / 0.04)
  prob <- all[1:120, 1:120] * (1 - diag(120))
  cells <- function(prob) 1 * (stats::runif(length(prob)) < prob)
  web <- function() cells(all[1:120, 121:240])
  graphs <- list(
    list(a = draw_links(prob), b = draw_links(prob)),
    decorated_graph(cells(prob), directed = "keep"),
    decorated_graph(list(a = web(), b = web()), bipartite = TRUE),
    # What these layers share pulls them apart.
    list(a = draw_links(prob), b = draw_links(1 - prob))
  )
  for (g in graphs) {
    expect_warning(result <- layer_test(g, NULL, 2), class = "decographon_warning_leftover")
    expect_gt(result$leftover_z, 2.33)
  }
})

test_that("every two of many layers are tested, and only the dependent ones are found", {
  withr::local_seed(1)
  prob <- 0.1 + 0.6 * tcrossprod(stats::runif(60))
  layers <- replicate(3, draw_links(prob), simplify = FALSE)
  layers[[4]] <- ifelse(draw_links(0 * prob + 0.4) == 1, layers[[2]], draw_links(prob))
  layers <- stats::setNames(c(layers, list(0 * prob)), c("a", "{b}", "c", "d", "empty"))
  tests <- layer_test(lapply(layers, replace, cbind(1:2, 2:1), NA), simulations = 2)
  table <- tidy(tests)
  expect_identical(rbind(table$layer1, table$layer2), utils::combn(names(layers), 2))
  expect_identical(is.na(table$p.value), table$layer2 == "empty")
  found <- table[which(table$p.adjusted < 0.05), ]
  expect_identical(c(found$layer1, found$layer2), c("{b}", "d"))
  expect_lt(abs(found$estimate - 0.4), 0.07)
  expect_equal(found$p.adjusted / found$p.value, 6)
  expect_output(print(tests), "1 of 6 tests rejected")
  picture <- autoplot(tests)
  expect_identical(endsWith(picture$data$label, "*"), table$p.adjusted %in% found$p.adjusted)
  expect_draws(picture)
})

test_that("many layers may be directed, weighted, and chosen by name", {
  withr::local_seed(1)
  weights <- function() matrix(stats::rlnorm(900) * stats::rbinom(900, 1, 0.5), 30) * (1 - diag(30))
  a <- weights()
  layers <- list(a = a, b = weights(), c = a * stats::rlnorm(900), d = weights())
  g <- decorated_graph(layers, type = "weighted", directed = "keep")
  table <- tidy(suppressWarnings(layer_test(g, c("c", "b", "a"), 2), "decographon_warning"))
  expect_identical(paste(table$layer1, table$layer2)[table$p.adjusted < 0.01], "c a")
})

test_that("a fit stands for its graph, and its covariates are not passed over in silence", {
  g <- withr::with_seed(1, sample_decorated_graph(correlated_layers(0), 30))
  g$nodes$age <- seq_len(30) %% 7
  z <- function(x) withr::with_seed(1, layer_test(x, simulations = 2)$statistic)
  plain <- fit_graphon(g, k = 2)
  expect_identical(z(plain), z(g))
  adjusted <- fit_graphon(g, k = 2, covariates = ~ absdiff("age"))
  expect_warning(z(adjusted), class = "decographon_warning_covariates_ignored")
})

test_that("what cannot be tested is refused", {
  ring <- from_upper(rep(0:1, length.out = 15))
  expect_refusal(layer_test(ring), "two layers, or with directions")
  three <- decorated_graph(list(a = ring, b = 1 - ring, c = 0 * ring))
  expect_refusal(layer_test(three, "a"), "two different layers")
  expect_refusal(layer_test(three, c("a", "a")), "two different layers")
  expect_refusal(layer_test(three, c("a", "d")), "two different layers")
  expect_refusal(layer_test(three, c("a", "c")), "nothing to test")
})
