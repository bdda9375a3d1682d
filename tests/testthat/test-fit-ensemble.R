test_that("the ensemble beats the oracle histogram on a smooth graphon", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 500)
  fit <- fit_graphon_ensemble(g)
  expect_length(fit$members, 32)
  expect_lt(graphon_error(fit, g), 0.9 * graphon_error(histogram_oracle(g, 23), g))
  expect_gt(abs(stats::cor(g$truth$latent[node_order(fit)], 1:500)), 0.98)
})

test_that("degree factors take over when hubs cut across the communities", {
  set.seed(2)
  activity <- exp(stats::rnorm(400, sd = 0.8))
  truth <- pmin(tcrossprod(activity) * two_level(8, 0.15, 0.005)[rep(1:8, 50), rep(1:8, 50)], 1)
  x <- (matrix(stats::runif(400^2), 400) < truth) * upper.tri(truth)
  fit <- fit_graphon_ensemble(x + t(x), members = 16)
  error <- function(fit) mean((fitted(fit, type = "link")[, , 1] - truth)[upper.tri(truth)]^2)
  expect_gt(sum(fit$weights[fit$recipes$degrees]), 0.7)
  expect_lt(error(fit), 0.7 * error(fit_graphon(x + t(x), k = "theory")))
})

test_that("predictions are the weighted average of the members, worked out in R", {
  set.seed(3)
  layers <- replicate(3, random_codes(60, 2, density = 0.03), simplify = FALSE)
  fit <- fit_graphon_ensemble(layers, members = 12)
  expect_setequal(fit$recipes$degrees, c(TRUE, FALSE))
  by_member <- vapply(fit$members, function(member) {
    prob <- member$prob[member$labels[3], member$labels[8], ]
    if (!is.null(member$effects)) {
      prob <- prob * exp(drop(fit$design %*% colSums(member$effects[c(3, 8), ])))
    }
    prob / sum(prob)
  }, numeric(length(fit$totals)))
  expect_equal(c(predict(fit, cbind(3, 8))), drop(by_member %*% fit$weights))
  for (m in seq_along(fit$members)) {
    blocks <- member_bound(fit, m)
    link <- 1 - pair_probabilities(fit, rep(1:60, 60), rep(1:60, each = 60), m)[, 1]
    expect_true(all(link <= blocks$link[blocks$labels, blocks$labels] + 1e-12))
  }
})

test_that("every type of graph fits, with symmetric probabilities that sum to one", {
  set.seed(4)
  weights <- random_codes(50, 30) / 7
  labelled <- array(c("", "a", "b")[random_codes(50, missing = 0.1) + 1], c(50, 50))
  for (x in list(random_codes(50, 2), labelled, weights, random_codes(50, 100, 0.9))) {
    prob <- fitted(fit_graphon_ensemble(x, members = 5))
    expect_gt(min(prob), 0)
    expect_equal(c(rowSums(prob, dims = 2)), rep(1, 2500))
    expect_equal(prob, aperm(prob, c(2, 1, 3)))
  }
})

test_that("stacking finds the mixture that drew the data", {
  set.seed(5)
  x <- stats::rnorm(4000, ifelse(stats::runif(4000) < 0.7, 0, 3))
  prob <- vapply(c(0, 3, 8), function(centre) stats::dnorm(x, centre), x)
  expect_equal(stack_weights(prob, rep(1, 4000)), c(0.7, 0.3, 0), tolerance = 0.03)
  expect_equal(apportion(c(0.5, 0.26, 0.24), 2), c(1, 1, 0))
})

test_that("denoising brings a noisy table closer to a smooth one", {
  set.seed(6)
  position <- (1:30 - 0.5) / 30
  truth <- 0.2 + 0.6 * tcrossprod(position)
  noisy <- matrix(stats::rbinom(900, 400, truth) / 400, 30)
  noisy[lower.tri(noisy)] <- t(noisy)[lower.tri(noisy)]
  smooth <- denoised_table(array(c(1 - noisy, noisy), c(30, 30, 2)), rep(20, 30))[, , 2]
  expect_lt(mean((smooth - truth)^2), 0.3 * mean((noisy - truth)^2))
})

test_that("the user's choices reach the members", {
  set.seed(7)
  x <- random_codes(40)
  control <- list(init = "random", equal_sizes = TRUE)
  fit <- fit_graphon_ensemble(x, 6, k = c(2, 5), control = control)
  expect_true(all(fit$recipes$k %in% c(2, 5) & fit$recipes$start == "random"))
  expect_true(all(vapply(fit$members, function(m) stats::sd(tabulate(m$labels)), 0) == 0))
  expect_refusal(fit_graphon_ensemble(x, members = 0), "members")
  expect_refusal(fit_graphon_ensemble(x, k = c(2, 41)), "at most the number of nodes")
  expect_refusal(fit_graphon_ensemble(x, control = list(init = rep(1:2, 20))), "cannot be labels")
})
