# Restricted maximum likelihood for y = intercept + sender + receiver + error, from dense matrices.
dense_node_effects <- function(i, j, y, n) {
  z <- cbind(diag(n)[i, ], diag(n)[j, ])
  is_reverse <- outer(i, j, "==") & outer(j, i, "==")
  solve_at <- function(theta) {
    nodes <- kronecker(tcrossprod(matrix(c(theta[1:2], 0, theta[3]), 2)), diag(n))
    errors <- exp(theta[4]) * (diag(length(y)) + tanh(theta[5]) * is_reverse)
    root <- chol(z %*% nodes %*% t(z) + errors)
    inverse <- chol2inv(root)
    left <- y - sum(inverse %*% y) / sum(inverse)
    list(
      deviance = 2 * sum(log(diag(root))) + log(sum(inverse)) + sum(left * inverse %*% left),
      effects = drop(nodes %*% crossprod(z, inverse %*% left))
    )
  }
  best <- stats::nlminb(c(1, 0, 1, 0, 0), function(theta) solve_at(theta)$deviance)
  solve_at(best$par)$effects
}

test_that("sending and receiving effects on weights are those of restricted maximum likelihood", {
  withr::local_seed(1)
  n <- 20
  arcs <- which(matrix(stats::runif(n^2), n) < 0.35 & diag(n) == 0, arr.ind = TRUE)
  sends <- stats::rnorm(n)
  shared <- matrix(stats::rnorm(n^2, sd = 0.5), n)
  y <- 3 + sends[arcs[, 1]] + (sends / 2 + stats::rnorm(n))[arcs[, 2]] +
    (shared + t(shared))[arcs] + stats::rnorm(nrow(arcs), sd = 0.7)
  space <- new_space(n, directed = TRUE)
  fit <- fit_node_effects(arcs[, 1], arcs[, 2], y, space)
  expected <- dense_node_effects(arcs[, 1], arcs[, 2], y, n)
  expect_lt(max(abs(c(fit$sender, fit$receiver) - expected)), 0.05)
  again <- fit_node_effects(arcs[, 1], arcs[, 2], y, space, fit$variances)
  expect_equal(again, fit, tolerance = 0.01)
})

test_that("one edge, equal weights and weights without noise have finite node effects", {
  ends <- which(upper.tri(diag(6)), arr.ind = TRUE)
  for (directed in c(FALSE, TRUE)) {
    space <- new_space(7, directed = directed)
    expect_equal(fit_node_effects(1, 2, 5, space)$intercept, 5)
    expect_equal(fit_node_effects(ends[, 1], ends[, 2], rep(2, 15), space)$sender, numeric(7))
    fit <- fit_node_effects(ends[, 1], ends[, 2], rowSums(ends), space)
    fitted <- fit$intercept + fit$sender[ends[, 1]] + fit$receiver[ends[, 2]]
    expect_equal(fitted, rowSums(ends), tolerance = 0.01)
  }
})
