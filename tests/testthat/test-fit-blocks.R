bandwidths_of <- function(x, ...) {
  bandwidths(graph_problem(decorated_graph(x, ...), "auto", NULL, 1, NULL))
}

test_that("the bandwidths of the real networks are the published ones", {
  expect_equal(bandwidths_of(real_diseasome()), c(118.150, 88.084, 99.504, Inf), tolerance = 1e-5)
  expect_equal(bandwidths_of(polblogs())[2], 73.405, tolerance = 1e-5)
  control <- graphon_control(starts = 1)
  expect_equal(fit_graphon(real_diseasome(), control = control)$k, 9)
  expect_equal(fit_graphon(polblogs(), control = control)$k, 17)
})

test_that("bandwidths equal the formula on indicator matrices, in either storage", {
  plain_bandwidth <- function(a) {
    n <- nrow(a)
    d <- rowSums(a)
    reach <- min(4, sqrt(n) / 8) * sqrt(n)
    y <- sort(d)[round(n / 2 - reach):round(n / 2 + reach)]
    b <- unname(stats::coef(stats::lm(y ~ seq_along(y))))
    mu <- drop(d %*% a %*% d) / sum(d^2)^2
    (4 * mu^2 * (b[1] + b[2] * length(y) / 2)^2 * b[2]^2 / (sum(a) / n / (n - 1)))^(-1 / 4)
  }
  set.seed(1)
  for (decorations in c(3, 15)) {
    codes <- random_codes(150, decorations, density = 0.9)
    expected <- vapply(seq_len(decorations) - 1, function(code) {
      plain_bandwidth(codes == code & row(codes) != col(codes))
    }, 0)
    for (storage in c("dense", "sparse")) {
      expect_equal(bandwidths_of(codes, type = "categorical", storage = storage), expected)
    }
  }
})

test_that("unobserved pairs do not read as low degrees", {
  set.seed(2)
  g <- sample_decorated_graph(graphon_model(function(x, y) x * y), 400)
  hidden <- expand.grid(1:150, 151:400)[stats::runif(150 * 250) < 0.5, ]
  expect_equal(bandwidths_of(mask_pairs(g, hidden)), bandwidths_of(g), tolerance = 0.15)
})

test_that("flat degrees fall back to the square root of n, and say so", {
  fit <- fit_graphon(data.frame(from = 1:50, to = c(2:50, 1)))
  expect_equal(fit$k, 8)
  expect_output(print(fit), "too flat")
})

test_that("theory's k follows the smoothness and the type", {
  set.seed(3)
  finite <- sample_decorated_graph(example_graphon("W1"), 125)
  expect_equal(fit_graphon(finite, k = "theory")$k, 12)
  expect_equal(fit_graphon(finite, k = "theory", alpha = 0.5)$k, 25)
  weighted <- sample_decorated_graph(example_graphon("kumaraswamy"), 128)
  expect_equal(fit_graphon(weighted, k = "theory")$k, 8)
})

test_that("an impossible k is refused", {
  x <- 1 - diag(6)
  expect_refusal(fit_graphon(x, k = 7), "at most the number of nodes, 6")
  for (k in list(0, 2.5, NA_real_, c(2, 3), Inf)) {
    expect_refusal(fit_graphon(x, k = k), "`k` must be a whole number")
  }
  expect_refusal(fit_graphon(x, k = "many"), "bandwidth")
  expect_refusal(fit_graphon(x, k = "theory", alpha = 2), "alpha")
})
