test_that("a pixel is the mean of its observed pairs, in dense and sparse storage", {
  set.seed(1)
  layers <- as.array(sample_decorated_graph(example_graphon("W3"), 30))
  hidden <- from_upper(stats::runif(435) < 0.2) == 1
  hidden[1:5, 6:10] <- hidden[6:10, 1:5] <- TRUE
  layers[rep(hidden, 2)] <- NA
  run <- rep(1:6, each = 5)
  for (storage in c("dense", "sparse")) {
    g <- decorated_graph(layers, storage = storage)
    expect_equal(panel_of(autoplot(g, resolution = 6), 2), run_means(layers[, , 2], run))
    expect_equal(
      panel_of(autoplot(g, "prob", which = "none", resolution = 6)),
      run_means((1 - layers[, , 1]) * (1 - layers[, , 2]), run)
    )
  }
})

test_that("mean weights are exact for few values, and within 0.4% of the range for many", {
  set.seed(1)
  run <- rep(1:8, each = 5)
  weights <- from_upper(stats::rnorm(780) * stats::rbinom(780, 1, 0.7))
  picture <- function(x) panel_of(autoplot(decorated_graph(x), resolution = 8))
  expect_equal(picture(round(weights, 1)), run_means(round(weights, 1), run))
  expect_lt(max(abs(picture(weights) - run_means(weights, run))), 0.004 * diff(range(weights)))
})

test_that("the fit's pixels are its predictions, in the order of the data's", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 40)
  for (fit in list(fit_graphon(g, k = 4), fit_graphon_ensemble(g, members = 4))) {
    sorted <- function(x) unname(x[sorted_nodes(fit), sorted_nodes(fit)])
    picture <- autoplot(fit)
    expect_equal(panel_of(picture, 2, 1), sorted(as.array(g)[, , 2]))
    expect_equal(panel_of(picture, 2, 2), sorted(fitted(fit, "layer")[, , 2]))
    drawn <- panel_of(autoplot(fit, "correlation"))
    correlation <- sorted(on_few_edges(fitted(fit, "correlation"))[, , 1])
    expect_equal(drawn, replace(correlation, is.na(drawn), NA))
    expect_lt(mean(is.na(drawn)), 0.5)
    expect_equal(panel_of(autoplot(fit, "data", sorted = FALSE)), unname(as.array(g)[, , 1]))
  }
})

test_that("blocks smaller than a pixel are averaged", {
  set.seed(1)
  fit <- histogram_of(from_upper(stats::rbinom(276, 1, 0.4)), rep(1:12, each = 2))
  link <- fitted(fit, "link")[sorted_nodes(fit), sorted_nodes(fit), 1]
  run <- rep(1:4, each = 6)
  expect_equal(
    panel_of(autoplot(fit, "link", resolution = 4)), unname(rowsum(t(rowsum(link, run)), run)) / 36
  )
})

test_that("the core refuses pixels and values that do not match the store", {
  store <- decorated_graph(1 - diag(3))$store
  sum_pixels <- function(pixel, values) {
    .Call(ffi_sum_pixels, store, pixel, 2L, values, core_options())
  }
  expect_refusal(sum_pixels(1:3, diag(2)), "pixel")
  expect_refusal(sum_pixels(c(1L, 1L, 2L), diag(3)), "values")
})
