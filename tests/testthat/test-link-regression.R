fixed_part <- function(x, tilt) {
  columns <- ncol(x[[1]])
  list(x = x, tilt = as.matrix(tilt), penalty = rep(1e-8, columns), family = integer(columns))
}

test_that("with two patterns it is logistic regression", {
  set.seed(1)
  x <- cbind(1, matrix(stats::rnorm(1500), 500))
  offset <- stats::rnorm(500)
  y <- stats::rbinom(500, 1, stats::plogis(offset + x %*% c(-1, 1, 0.5, 0)))
  found <- fit_tilts(list(fixed_part(list(x), 0:1)), cbind(0, offset), y + 1)
  plain <- stats::glm(y ~ 0 + x, family = stats::binomial(), offset = offset)
  expect_equal(found$parts[[1]]$beta, unname(stats::coef(plain)), tolerance = 0.005)
  covariance <- tilt_covariances(found$parts, found$prob, list(2:3))
  expect_equal(diag(covariance) / unname(diag(stats::vcov(plain)))[2:3], c(1, 1), tolerance = 0.005)
})

test_that("two directions share their coefficients, as in a Poisson model of the patterns", {
  set.seed(1)
  n <- 150
  x <- replicate(2, cbind(1, stats::rnorm(n)), simplify = FALSE)
  tilt <- cbind(c(0, 1, 0, 1), c(0, 0, 1, 1))
  parts <- list(fixed_part(x, tilt), fixed_part(list(matrix(1, n)), c(0, 0, 0, 1)))
  truth <- Map(c, parts, list(list(beta = c(-1, 1)), list(beta = 1.5)))
  prob <- regression_probabilities(truth, matrix(0, n, 4))
  pattern <- apply(prob, 1, function(p) sample(4, 1, prob = p))
  found <- fit_tilts(parts, matrix(0, n, 4), pattern)

  pair <- rep(seq_len(n), 4)
  kind <- rep(1:4, each = n)
  terms <- cbind(tilt[kind, 1] * x[[1]][pair, ] + tilt[kind, 2] * x[[2]][pair, ], kind == 4)
  plain <- stats::glm(I(pattern[pair] == kind) + 0 ~ 0 + terms + factor(pair), stats::poisson())
  beta <- unlist(lapply(found$parts, `[[`, "beta"))
  expect_equal(beta, unname(stats::coef(plain))[1:3], tolerance = 0.01)
  covariance <- tilt_covariances(found$parts, found$prob, list(1:2, 1))
  expect_equal(as.vector(covariance / stats::vcov(plain)[1:3, 1:3]), rep(1, 9), tolerance = 0.02)
})

test_that("a learnt penalty removes a family of useless terms, and keeps a useful one", {
  set.seed(1)
  x <- matrix(stats::rnorm(2000 * 40), 2000)
  y <- stats::rbinom(2000, 1, stats::plogis(x[, 1:10] %*% rep(0.5, 10)))
  part <- list(x = list(x), tilt = matrix(0:1), penalty = rep(1, 40), family = rep(1:2, c(10, 30)))
  beta <- fit_tilts(list(part), matrix(0, 2000, 2), y + 1)$parts[[1]]$beta
  plain <- stats::glm.fit(x, y, family = stats::binomial())$coefficients
  expect_equal(mean(beta[1:10]), 0.5, tolerance = 0.1)
  expect_lt(sum(beta[-(1:10)]^2), 0.1 * sum(plain[-(1:10)]^2))
})
