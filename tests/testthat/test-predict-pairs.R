test_that("fitted() holds every pair's block probabilities", {
  withr::local_seed(1)
  # Large enough to be filled in several chunks.
  labels <- sample(rep(1:5, 160))
  fit <- histogram_of(sample_decorated_graph(example_graphon("W1"), 800), labels)
  all <- fitted(fit)
  expect_true(identical(unname(all), unname(coef(fit)[block_labels(fit), block_labels(fit), ])))
  expect_equal(dimnames(all)[c(1, 3)], list(as.character(1:800), fit$alphabet$decorations))
  expect_equal(predict(fit, cbind(c(9, 700), c(4, 2))), rbind(all[9, 4, ], all[700, 2, ]))
})

test_that("shapes hold for one pair, no pair and one column", {
  fit <- two_layer_fit()
  expect_equal(dim(predict(fit, cbind(1, 2))), c(1, 4))
  expect_equal(dim(predict(fit, type = "link")), c(6, 6, 1))
  given <- on_few_edges(fitted(fit, "layer", given = list(b = 1)))
  expect_equal(given["d", "e", ], c(a = 0.8, b = 1))
  nothing <- matrix(0, 0, 2)
  expect_equal(dim(predict(fit, nothing, "layer", given = list(a = 1))), c(0, 2))
  expect_equal(predict(histogram_of(diag(3), rep(1, 3)), cbind(1, 2), "link"), cbind(link = 0))
})

test_that("as.function() gives each block its share of the unit interval", {
  fit <- histogram_of(from_upper(c(1, 1, 1, 0, 0, 0)), c(1, 1, 1, 2))
  W <- as.function(fit)
  flip <- if (block_labels(fit)[1] == 1) identity else function(x) 1 - x
  expect_equal(W(flip(0), flip(c(0, 0.74, 0.76, 1)), "link"), cbind(link = c(1, 1, 0, 0)))
  expect_refusal(W(0.5, 1.1), "from 0 to 1")
  expect_refusal(W(1:2 / 4, 1:3 / 4), "same length")
})

test_that("a result too large for memory is refused", {
  fit <- histogram_of(matrix(0, 200, 200), rep(1, 200))
  withr::local_options(decographon.memory = 2e5)
  expect_refusal(fitted(fit), "pairs")
  expect_refusal(predict(fit, cbind(rep(1, 1e5), 2)), "memory")
})

test_that("an ensemble's spread is its members' weighted standard deviation", {
  fit <- small_ensemble(example_graphon("W3"))
  weights <- tidy(fit)$weight
  links <- sapply(seq_along(weights), function(m) 1 - pair_probabilities(fit, 1:9, 11:19, m)[, 1])
  spread <- sqrt(diag(cov.wt(t(links), weights, method = "ML")$cov))
  expect_gt(max(spread), 0)
  expect_equal(drop(predict(fit, cbind(1:9, 11:19), "link", spread = TRUE)), spread)
  expect_equal(drop(predict(fit, cbind(1:9, 11:19), "link")), drop(links %*% weights))
  expect_equal(fitted(fit)[12, 2, ], predict(fit, cbind(2, 12))[1, ])
  expect_equal(as.function(fit)(0, 1), predict(fit, rbind(sorted_nodes(fit)[c(1, 60)])))
})
