directed_problem <- function(arcs) {
  graph_problem(decorated_graph(arcs, directed = "keep"), "auto", NULL, 1, NULL)
}

flat_effects <- function(problem) {
  design <- degree_design(problem)
  sides <- node_sides(pair_space(problem))
  k <- rep(1L, max(sides))
  prob <- shrunk_table(block_counts(problem$store, sides, k), problem, k)
  member <- list(labels = sides, prob = prob)
  degree_effects(member, problem, design, factor_degrees(problem, design))
}

test_that("a directed graph has effects for sending and for receiving", {
  set.seed(1)
  sends <- stats::rnorm(200, sd = 0.6)
  receives <- stats::rnorm(200, sd = 0.6)
  arcs <- 1 * (matrix(stats::runif(200^2), 200) < stats::plogis(outer(sends, receives, `+`) - 1))
  diag(arcs) <- 0
  problem <- directed_problem(arcs)
  expect_equal(factor_degrees(problem, degree_design(problem)), cbind(rowSums(arcs), colSums(arcs)))
  slopes <- stats::coef(stats::lm(flat_effects(problem) ~ sends + receives))[-1, ]
  # Shrinking, and averaging over the partners' effects, flatten the slopes a little.
  expect_true(all(diag(slopes) > 0.75 & diag(slopes) < 1))
  expect_lt(max(abs(slopes[c(2, 3)])), 0.05)
})

test_that("edges that are all mutual are not tilted twice", {
  set.seed(2)
  activity <- exp(stats::rnorm(200, sd = 0.5))
  x <- (matrix(stats::runif(200^2), 200) < 0.1 * tcrossprod(activity)) * upper.tri(diag(200))
  once <- flat_effects(codes_problem(x + t(x)))
  twice <- rowSums(flat_effects(directed_problem(x + t(x))))
  expect_equal(stats::sd(twice) / stats::sd(once), 1.11, tolerance = 0.03)
})

test_that("each side of a two-mode graph has effects only if its degrees differ", {
  set.seed(3)
  rate <- stats::runif(60, 0.1, 0.6)
  x <- matrix(0, 200, 200)
  x[1:60, 61:200] <- stats::runif(60 * 140) < rate
  effects <- flat_effects(codes_problem(x + t(x), rows = 60))
  expect_gt(stats::cor(effects[1:60], stats::qlogis(rate)), 0.95)
  expect_lt(stats::sd(effects[-(1:60)]), 0.03)
})

test_that("a directed member's bound holds for every pair", {
  set.seed(4)
  design <- structure(cbind(c(0, 1, 0, 1), c(0, 0, 1, 1)), mirror = c(1L, 3L, 2L, 4L))
  member <- list(
    labels = rep(1:3, 10), prob = proportions(array(stats::runif(36), c(3, 3, 4)), 1:2),
    effects = cbind(stats::rnorm(30, 1:3), stats::rnorm(30, -2 * 1:3))
  )
  link <- 1 - mix_members(list(member), 1, design, rep(1:30, 30), rep(1:30, each = 30))[, 1]
  bound <- bound_blocks(member, design)
  expect_true(all(link <= bound$link[bound$labels, bound$labels] + 1e-12))
})
