test_that("denoising brings a noisy table closer to a smooth one", {
  set.seed(6)
  position <- (1:30 - 0.5) / 30
  truth <- 0.2 + 0.6 * tcrossprod(position)
  noisy <- matrix(stats::rbinom(900, 400, truth) / 400, 30)
  noisy[lower.tri(noisy)] <- t(noisy)[lower.tri(noisy)]
  smooth <- denoised_table(array(c(1 - noisy, noisy), c(30, 30, 2)), rep(20, 30))[, , 2]
  expect_lt(mean((smooth - truth)^2), 0.3 * mean((noisy - truth)^2))
})

test_that("denoising keeps a directed table's mirror, and a two-mode table's empty cells", {
  set.seed(1)
  arcs <- outer(1:24, 1:24, function(a, b) 0.1 + 0.03 * a)
  joint <- function(p) {
    array(c((1 - p) * t(1 - p), p * t(1 - p), (1 - p) * t(p), p * t(p)), c(24, 24, 4))
  }
  noisy <- joint(matrix(stats::rbinom(576, 100, arcs) / 100, 24))
  smooth <- denoised_table(noisy, rep(10, 24), mirror = c(1, 3, 2, 4))
  expect_equal(smooth[, , 2], t(smooth[, , 3]))
  expect_lt(sum((smooth - joint(arcs))^2), 0.4 * sum((noisy - joint(arcs))^2))

  truth <- 0.2 + 0.6 * outer(1:10 / 10, 1:30 / 30)
  noisy <- stats::rbinom(300, 200, truth) / 200
  table <- whole_table(array(c(1 - noisy, noisy), c(10, 30, 2)), c(10, 30), 1:2)
  smooth <- denoised_table(table, rep(c(20, 10), c(10, 30)), c(10, 30))[, , 2]
  expect_equal(sum(smooth[1:10, 1:10], smooth[11:40, 11:40]), 0)
  expect_lt(sum((smooth[1:10, 11:40] - truth)^2), 0.4 * sum((noisy - truth)^2))
})

test_that("a block pair with no observed pair takes its two blocks' rates, in each direction", {
  set.seed(2)
  block <- rep(1:3, each = 60)
  rate <- outer(c(0.2, 0.05, 0.1), c(0.5, 1, 1))
  arcs <- 1 * (matrix(stats::runif(180^2), 180) < rate[block, block])
  arcs[block == 1, block == 2] <- arcs[block == 2, block == 1] <- NA
  problem <- arc_problem(arcs)
  table <- shrunk_table(block_counts(problem$store, block, 3L), problem)
  expect_equal(c(rowSums(table, dims = 2)), rep(1, 9))
  expect_equal(table[, , 2], t(table[, , 3]))
  expect_gt(table[1, 2, 2], 3 * table[1, 2, 3])
})
