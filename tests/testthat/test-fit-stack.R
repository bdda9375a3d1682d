test_that("stacking finds the mixture that drew the data", {
  set.seed(5)
  x <- stats::rnorm(4000, ifelse(stats::runif(4000) < 0.7, 0, 3))
  prob <- vapply(c(0, 3, 8), function(centre) stats::dnorm(x, centre), x)
  expect_equal(stack_weights(prob, rep(1, 4000)), c(0.7, 0.3, 0), tolerance = 0.03)
})

test_that("pure noise gets a flat fit, and a note", {
  set.seed(1)
  flatness <- function(fit) {
    link <- fitted(fit, type = "link")[, , 1]
    stats::sd(link[row(link) != col(link)])
  }
  fit <- fit_graphon_ensemble(random_codes(400, 2, 0.08))
  expect_lt(flatness(fit), 0.005)
  expect_output(print(fit), "noise")
  expect_lt(flatness(fit_graphon_ensemble(random_codes(200, 4, 0.5))), 0.005)
})

test_that("clear structure is believed, even in a small graph", {
  set.seed(2)
  planted <- planted_graph(16, two_level(2, 0.95, 0.05))
  fit <- fit_graphon_ensemble(planted$graph)
  link <- fitted(fit, type = "link")[, , 1]
  same <- outer(planted$group, planted$group, `==`)
  expect_gt(mean(link[same]) - mean(link[!same]), 0.6)
  expect_false(any(grepl("noise", fit$notes)))
})

test_that("belief in blocks is the posterior probability, worked by hand", {
  # Both columns with blocks give each of 20 edges 1.2 times the flat column's probability.
  judged <- list(
    prob = cbind(0.1, 0.1, matrix(rep(c(0.12, 0.1), c(20, 30)), 50, 2)), weight = rep(1, 50),
    tally = c(30, 20)
  )
  odds <- mean((1 + 0.2 * c(0.2, 0.5, 0.9))^20) * 10 / 20
  expect_equal(belief_in_blocks(judged, flat = 2), odds / (1 + odds))
})

test_that("pairs are held out even if the user masked the same ones, under the same seed", {
  g <- withr::with_seed(1, sample_decorated_graph(example_graphon("W3"), 40))
  hidden <- withr::with_seed(2, split_pairs(g$store, 0.1, Inf))
  masked <- mask_pairs(g, cbind(hidden$i, hidden$j))
  expect_gt(length(withr::with_seed(2, split_pairs(masked$store, 0.1, Inf))$i), 50)
  expect_equal(sum(withr::with_seed(2, tidy(fit_graphon_ensemble(masked, 2)))$weight), 1)
})
