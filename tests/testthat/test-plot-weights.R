test_that("the bars and the fitted density each hold the probability of a link", {
  set.seed(1)
  values <- replace(stats::rnorm(435) * stats::rbinom(435, 1, 0.6), 1:20 * 20, NA)
  weights <- from_upper(values)
  for (storage in c("dense", "sparse")) {
    fit <- histogram_of(decorated_graph(weights, storage = storage), rep(1:2, 15), bins = 4)
    between <- weights[fit$labels == 1, fit$labels == 2]
    bars <- autoplot(fit, "density", blocks = c(1, 2))$data
    link <- mean(between != 0, na.rm = TRUE)
    expect_equal(sum(bars$observed * (bars$to - bars$from)), link)
    expect_equal(sum(bars$fitted * (bars$to - bars$from)), link)
    pair <- cbind(match(1, fit$labels), match(2, fit$labels))
    expect_equal(bars$fitted, c(predict(fit, pair, "density", at = (bars$from + bars$to) / 2)))

    within <- weights[fit$labels == 2, fit$labels == 2]
    curve <- autoplot(fit, "cdf", blocks = c(2, 2))$data
    expect_equal(curve$observed, stats::ecdf(within[upper.tri(within)])(curve$weight))
  }
  expect_refusal(plot(fit, "cdf", blocks = c(1, 3)), "from 1 to 2")
})

test_that("long-tailed, constant and absent weights draw", {
  set.seed(1)
  counts <- weighted_of(floor(exp(stats::rnorm(190, 1, 2.5))))
  fits <- list(
    fit_graphon(counts), fit_graphon_ensemble(counts, members = 2),
    fit_graphon(weighted_of(rep(c(0, 2.5), 5))), fit_graphon(weighted_of(numeric(10)))
  )
  bars <- autoplot(fits[[1]], "density")$data
  expect_equal(bars$left, log10(bars$from))
  expect_equal(unique(bars$from %% 1), 0.5)
  for (fit in fits) {
    for (type in c("density", "cdf")) {
      expect_draws(autoplot(fit, type))
    }
  }
})

test_that("the bars of a directed layer and of a two-mode graph hold their own block pair", {
  set.seed(2)
  arcs <- function(rows) matrix(rpois(rows * 20, 9) * (runif(rows * 20) < 1:rows / rows), rows)
  mass <- function(bars) colSums(bars[c("observed", "fitted")] * (bars$right - bars$left))
  layers <- list(beer = arcs(20), wine = arcs(20))
  fit <- histogram_of(layers, rep(1:2, each = 10), type = "weighted", directed = "keep")
  for (blocks in list(1:2, 2:1, c(1, 1))) {
    wine <- replace(layers$wine, diag(20) == 1, NA)
    wine <- wine[fit$labels == blocks[1], fit$labels == blocks[2]]
    bars <- autoplot(fit, "density", blocks = blocks, layer = "wine")$data
    expect_equal(unname(mass(bars)), rep(mean(wine != 0, na.rm = TRUE), 2))
  }
  expect_refusal(plot(fit, "cdf", layer = "milk"), "milk")

  visits <- arcs(12)
  fit <- fit_graphon(visits, k = c(2, 3), shapes = "none", type = "weighted", bipartite = TRUE)
  labels <- block_labels(fit)
  bars <- autoplot(fit, "density", blocks = c(2, 3))$data
  expect_equal(unname(mass(bars)), rep(mean(visits[labels$rows == 2, labels$columns == 3] != 0), 2))
  expect_refusal(plot(fit, "cdf", blocks = c(3, 2)), "from 1 to 2 and from 1 to 3")
})
