test_that("a member expects the observed total of each decoration, summed pair by pair in R", {
  set.seed(1)
  for (rows in c(0, 12)) {
    problem <- random_problem(40, rows, c(1L, 3L, 2L, 4L), density = 0.3)
    space <- pair_space(problem)
    k <- rep(3L, 1 + (rows > 0))
    labels <- cut_order(sample.int(40), k, space = space)
    counts <- block_counts(problem$store, labels, k)
    design <- degree_design(problem)
    member <- list(
      labels = labels, prob = shrunk_table(counts, problem, k),
      effects = matrix(stats::rnorm(80), 40)
    )
    member <- with_totals(member, counts, k, problem, design)
    pairs <- which(!is.na(problem$codes) & (rows == 0 | upper.tri(diag(40))), arr.ind = TRUE)
    expected <- rowSums(apply(pairs, 1, function(pair) {
      tilt <- design %*% member$effects[pair[1], ] +
        design[c(1, 3, 2, 4), ] %*% member$effects[pair[2], ]
      proportions(member$prob[labels[pair[1]], labels[pair[2]], ] * exp(drop(tilt)))
    }))
    expect_lt(max(abs(expected / tabulate(problem$codes[pairs] + 1) - 1)), 0.005)
  }
})

test_that("the fitted mean of heavy-tailed weights is the data's, with hubs and empty bins", {
  set.seed(2)
  activity <- exp(stats::rnorm(300))
  for (density in c(0.02, 0.3)) {
    linked <- matrix(stats::runif(300^2), 300) < density * tcrossprod(activity)
    x <- linked * upper.tri(linked) * sqrt(tcrossprod(activity)) / stats::runif(300^2)^0.9
    fit <- fit_graphon_ensemble(x + t(x), members = 8)
    mean <- fitted(fit, type = "mean")[, , 1]
    expect_equal(sum(mean[upper.tri(x)]) / sum(x), 1, tolerance = 0.01)
  }
  fit <- fit_graphon_ensemble(x + t(x), members = 4, k = 5, bins = 40)
  expected <- apply(fitted(fit), 3, function(prob) sum(prob[upper.tri(prob)]))
  expect_lt(sum(expected[fit$totals == 0]), 0.011)
})
