test_that("the search finds unequal groups, and its tree passes through them", {
  set.seed(1)
  group <- rep(1:3, c(90, 40, 20))
  x <- matrix(stats::rbinom(150^2, 1, two_level(3, 0.5, 0.03)[group, group]), 150)
  x[lower.tri(x)] <- t(x)[lower.tri(x)]
  diag(x) <- 0
  fit <- fit_groups(x, chains = 2, sweeps = 50)
  expect_identical(fit$k, 3L)
  expect_identical(unname(block_labels(fit)), group)
  expect_identical(unname(block_labels(fit, k = 3)), group)
  expect_identical(purity(group, block_labels(fit, k = 2)), 1)
  # From one group up. Each needless split must cost, however uneven the groups are.
  expect_identical(sign(diff(rev(fit$tree$log_probability))), c(1, 1, -1, -1, -1))
  problem <- codes_problem(x)
  expect_identical(find_groups(problem, most = 2)$k, 2L)
  expect_identical(max(find_groups(problem, k = 7)$labels), 7L)
})

test_that("each node expects its degree, with hubs and unobserved pairs", {
  set.seed(2)
  weight <- 0.1 / stats::runif(60)^0.7
  x <- matrix(stats::rbinom(60^2, 1, pmin(outer(weight, weight), 1)), 60)
  x[sample(60^2, 200)] <- NA
  x[lower.tri(x)] <- t(x)[lower.tri(x)]
  diag(x) <- 0
  network <- groups_network(codes_problem(x))
  x <- x[network$nodes, network$nodes]
  exposure <- outer(network$activity, network$activity)
  gaps <- store_pairs(network$gaps)
  exposure[cbind(gaps$i, gaps$j)] <- exposure[cbind(gaps$i, gaps$j)] - network$gap[gaps$value]
  exposure <- exposure * upper.tri(x) + t(exposure * upper.tri(x))
  expect_lt(max(exposure), 1.02)
  expect_identical(unique(exposure[is.na(x)]), 0)
  expect_lt(max(abs(rowSums(exposure) / rowSums(x, na.rm = TRUE) - 1)), 0.02)
})
