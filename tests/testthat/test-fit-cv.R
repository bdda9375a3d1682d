test_that("held-out pairs find 20 equal communities that the degrees do not show", {
  set.seed(1)
  for (prob in list(two_level(20, 0.3, 0.03), two_level(20, 0.6, 0.1))) {
    planted <- planted_graph(1000, prob)
    fit <- fit_graphon(planted$graph, k = "cv")
    expect_equal(fit$k, 20)
    expect_gt(purity(fit$labels, planted$group), 0.99)
    expect_equal(fit$cv$k[which.min(fit$cv$loss)], 20)
  }
})

test_that("a graph without structure gets one block, at its entropy", {
  set.seed(2)
  fit <- fit_graphon(random_codes(200, 2, density = 0.3), k = "cv")
  expect_equal(fit$k, 1)
  expect_equal(fit$cv$loss[1], -0.3 * log(0.3) - 0.7 * log(0.7), tolerance = 0.03)
})

test_that("the two sides of a two-mode graph get their own numbers of blocks", {
  set.seed(3)
  group <- c(rep(1:2, 80), rep(3:7, 30))
  prob <- matrix(0, 7, 7)
  prob[1:2, 3:7] <- c(1, 1, 9, 1, 1, 9, 9, 9, 5, 5) / 10
  x <- 1 * (stats::runif(160 * 150) < prob[group[1:160], group[-(1:160)]])
  choice <- fit_graphon(x, k = "cv", bipartite = TRUE)
  expect_identical(choice$k, c(2L, 5L))
  expect_equal(unlist(choice$cv[which.min(choice$cv$loss), c(1, 4)]), c(k = 2, k_columns = 5))
})
