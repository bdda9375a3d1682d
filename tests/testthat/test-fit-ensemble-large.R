# The search of a large graph, on a small one. Arcs are drawn with the probabilities `rate`.
grown_on <- function(rate, members = 8, ...) {
  x <- 1 * (matrix(stats::runif(length(rate)), nrow(rate)) < rate)
  if (identical(rate, t(rate)) && ...length() == 0) {
    x[lower.tri(x)] <- t(x)[lower.tri(x)]
  }
  problem <- graph_problem(suppressMessages(decorated_graph(x, ...)), "auto", NULL, 1, NULL)
  recipes <- ensemble_recipes(problem, NULL, members, "auto")
  control <- member_control(graphon_control())
  found <- large_ensemble(problem, recipes, members, control, function(done) NULL, merging = TRUE)
  ends <- pair_ends(pair_space(problem))
  prob <- mix_members(
    found$members, found$weights, found$design, ends$i[row(rate)], ends$j[col(rate)]
  )
  link <- drop(prob %*% alphabet_linked(problem$alphabet))
  c(found, list(error = mean((link - rate)^2), total = sum(link) / sum(x)))
}

test_that("a large graph's search finds communities in every kind of graph", {
  set.seed(1)
  group <- rep(1:8, 75)
  rate <- two_level(8, 0.3, 0.01)[group, group]
  fits <- list(
    grown_on(rate), grown_on(rate, directed = "keep"), grown_on(rate[1:400, ], bipartite = TRUE)
  )
  for (found in fits) {
    expect_lt(found$error, 0.15 * stats::var(c(rate)))
    expect_equal(found$total, 1, tolerance = 0.02)
    expect_lte(length(found$members), 8)
    expect_equal(sum(found$weights), 1)
  }
})

test_that("it turns to spectral starts where groups avoid themselves, and stays flat on noise", {
  set.seed(2)
  group <- rep(1:4, 150)
  rate <- (0.005 + 0.2 * diag(4)[4:1, ])[group, group]
  found <- grown_on(rate)
  expect_gt(sum(found$weights[found$recipes$start == "spectral"]), 0.8)
  expect_lt(found$error, 0.1 * stats::var(c(rate)))
  expect_lt(sqrt(grown_on(matrix(0.04, 600, 600))$error), 0.005)
  expect_length(grown_on(rate, members = 1)$members, 1)
})

test_that("a large graph gets a valid fit, with fewer members", {
  set.seed(3)
  n <- 12000
  from <- sample.int(n, 1e5, TRUE)
  to <- (from - 1) %/% 400 * 400 + sample.int(400, 1e5, TRUE)
  edges <- data.frame(from, to, layer = c("a", "b"))
  fit <- check_fit(suppressMessages(fit_graphon_ensemble(edges, layer = "layer", nodes = 1:n)))
  expect_lt(length(fit$members), 32)
  link <- function(step) mean(predict(fit, cbind(1:300, 1:300 + step), type = "link"))
  expect_equal(link(100) / (1 - exp(-1e5 / 30 / 80000)), 1, tolerance = 0.1)
  expect_lt(link(400), 0.01 * link(100))
})

test_that("communities of unequal sizes get blocks of their own, which hubs split", {
  set.seed(4)
  group <- rep(1:5, c(400, 250, 150, 120, 80))
  activity <- pmin(stats::runif(1000)^-0.7, 25)
  rate <- 1 - exp(-two_level(5, 0.008, 0.0002)[group, group] * outer(activity, activity))
  found <- grown_on(rate)
  expect_gt(sum(found$weights[startsWith(found$recipes$start, "communities")]), 0.5)
  expect_true("communities by degree" %in% found$recipes$start)
  expect_identical(found$recipes$k, vapply(found$members, function(member) nrow(member$prob), 0L))
  expect_lt(found$error, 0.1 * stats::var(c(rate)))
})
