test_that("the bars and the fitted density each hold the probability of a link", {
  set.seed(1)
  values <- replace(stats::rnorm(435) * stats::rbinom(435, 1, 0.6), 1:20 * 20, NA)
  weights <- from_upper(values)
  for (storage in c("dense", "sparse")) {
    fit <- histogram_of(decorated_graph(weights, storage = storage), rep(1:2, 15))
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
  expect_true(weight_axis(fits[[1]], "cdf")$log)
  for (fit in fits) {
    for (type in c("fit", "density", "cdf")) {
      expect_draws(autoplot(fit, type))
    }
  }
})
