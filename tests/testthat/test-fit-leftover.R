# leftover_z() of a binary matrix, against the probabilities `fitted`.
leftover_of <- function(x, fitted, size = 100, windows = 1) {
  prob <- function(i, j) cbind(1 - fitted[cbind(i, j)], fitted[cbind(i, j)])
  leftover_z(decorated_graph(x)$store, prob, cbind(0:1), seq_len(nrow(x)), size, windows)
}

test_that("cycle sums are those of a plain listing", {
  set.seed(1)
  upper <- matrix(stats::rnorm(36), 6) * upper.tri(diag(6))
  around <- function(x, nodes) prod(x[cbind(nodes, c(nodes[-1], nodes[1]))])
  squares <- function(x) {
    sum(utils::combn(6, 4, function(v) {
      around(x, v) + around(x, v[c(1, 2, 4, 3)]) + around(x, v[c(1, 3, 2, 4)])
    }))
  }
  x <- upper + t(upper)
  expect_equal(cycle_sums(x), c(sum(utils::combn(6, 3, function(v) around(x, v))), squares(x)))
  expect_equal(cycle_sums(upper - t(upper)), c(0, squares(upper - t(upper))))
})

test_that("the truth leaves nothing, however sparse, and missed groups of either kind show", {
  set.seed(1)
  for (density in c(0, 0.02, 0.4)) {
    flat <- matrix(max(density, 0.001), 60, 60)
    expect_lt(mean(replicate(40, leftover_of(draw_links(flat * (density > 0)), flat)) > 2.33), 0.11)
  }
  same <- outer(rep(1:2, 100), rep(1:2, 100), "==")
  for (within in c(0.15, 0.45)) {
    truth <- ifelse(same, within, 0.6 - within)
    x <- draw_links(truth)
    x[1:20, 21:40] <- x[21:40, 1:20] <- NA
    expect_gt(leftover_of(x, 0.3 + 0 * truth, size = 70, windows = 2), 5)
    expect_lt(leftover_of(x, truth, size = 70, windows = 2), 3)
  }
})
