test_that("a smooth graphon gets a smooth member, which lowers the error", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W1"), 200)
  fit <- fit_graphon_ensemble(g, members = 12)
  plain <- fit_graphon_ensemble(g, members = 12, smooth = FALSE)
  expect_equal(nrow(tidy(fit)), 12)
  expect_gt(fit$weights[tidy(fit)$start == "smooth"], 0.3)
  expect_false("smooth" %in% tidy(plain)$start)
  expect_lt(graphon_error(fit, g), 0.85 * graphon_error(plain, g))
  expect_output(print(fit), "11 histograms .* and a smooth graphon")
  expect_outcomes(outcomes_of(fit_uses[c("summary", "simulate", "plot_members")], fit), "returned")
})

test_that("a user who chooses the members gets a smooth one only on request", {
  set.seed(2)
  g <- sample_decorated_graph(example_graphon("W1"), 80)
  starts <- function(...) tidy(fit_graphon_ensemble(g, ...))$start
  expect_false("smooth" %in% starts(members = 4, k = 2))
  expect_false("smooth" %in% starts(members = 1))
  expect_true("smooth" %in% starts(members = 4, k = 2, smooth = TRUE))
  expect_equal(starts(members = 3, k = 1, smooth = TRUE), c("one block", "one block", "smooth"))
  expect_refusal(starts(smooth = "yes"), "smooth")
})

test_that("a smooth member keeps the mean of a small graph's heavy-tailed weights", {
  set.seed(3)
  x <- (matrix(stats::runif(1500), 30) < outer(1:30, 1:50) / 1500) / stats::runif(1500)
  fit <- fit_graphon_ensemble(x, members = 2, k = 1, smooth = TRUE, bipartite = TRUE)
  fit$weights <- 1 * (tidy(fit)$start == "smooth")
  expect_equal(sum(fitted(fit, type = "mean")) / sum(x), 1, tolerance = 0.003)
})
