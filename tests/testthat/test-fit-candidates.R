# The ensemble of a graph whose arcs are drawn with the probabilities `rate`.
ensemble_on <- function(rate, members = 8, smooth = NULL, ...) {
  x <- 1 * (matrix(stats::runif(length(rate)), nrow(rate)) < rate)
  if (identical(rate, t(rate)) && ...length() == 0) {
    x[lower.tri(x)] <- t(x)[lower.tri(x)]
  }
  fit <- suppressMessages(fit_graphon_ensemble(x, members, smooth = smooth, ...))
  link <- fitted(fit, type = "link")[, , 1]
  members <- tidy(fit)
  list(
    fit = fit, members = members, total = sum(link, na.rm = TRUE) / sum(x),
    error = mean((link - rate)[row(rate) != col(rate)]^2),
    weight_of = function(starts) sum(members$weight[grepl(starts, members$start)])
  )
}

test_that("communities are found in every kind of graph", {
  set.seed(1)
  group <- rep(1:8, 50)
  rate <- two_level(8, 0.4, 0.01)[group, group]
  fits <- list(
    ensemble_on(rate), ensemble_on(rate / 1.5, directed = "keep"),
    ensemble_on(rate[1:320, ], bipartite = TRUE)
  )
  for (found in fits) {
    expect_lt(found$error, 0.05 * stats::var(c(rate)))
    expect_equal(found$total, 1, tolerance = 0.03)
    expect_lte(nrow(found$members), 8)
  }
})

test_that("unequal groups that avoid themselves are found, in sparse and in dense graphs", {
  set.seed(2)
  group <- rep(1:6, c(120, 15, 70, 25, 40, 30))
  for (within in c(0.4, 0.8)) {
    rate <- within * (0.02 + diag(6)[c(2, 1, 4, 3, 6, 5), ])[group, group]
    found <- ensemble_on(rate, smooth = FALSE)
    expect_gt(found$weight_of("groups"), 0.3)
    expect_lt(found$error, 0.02 * stats::var(c(rate)))
  }
  expect_equal(nrow(ensemble_on(rate, members = 1)$members), 1)
})

test_that("a large graph gets a valid fit, with fewer members", {
  set.seed(3)
  n <- 12000
  from <- sample.int(n, 1e5, TRUE)
  to <- (from - 1) %/% 400 * 400 + sample.int(400, 1e5, TRUE)
  edges <- data.frame(from, to, layer = c("a", "b"))
  fit <- suppressMessages(fit_graphon_ensemble(edges, layer = "layer", nodes = 1:n))
  expect_lt(nrow(tidy(fit)), 32)
  link <- function(step) mean(predict(fit, cbind(1:300, 1:300 + step), type = "link"))
  expect_equal(link(100) / (1 - exp(-1e5 / 30 / 80000)), 1, tolerance = 0.1)
  expect_lt(link(400), 0.01 * link(100))
})

test_that("communities of unequal sizes with hubs get blocks of their own", {
  set.seed(4)
  group <- rep(1:5, c(400, 250, 150, 120, 80))
  activity <- pmin(stats::runif(1000)^-0.7, 25)
  rate <- 1 - exp(-two_level(5, 0.008, 0.0002)[group, group] * outer(activity, activity))
  found <- ensemble_on(rate)
  expect_gt(found$weight_of("communities|groups"), 0.5)
  blocks <- vapply(found$fit$members, function(member) NROW(member$prob), 0L)
  is_histogram <- found$members$start != "smooth"
  expect_identical(found$members$k[is_histogram], blocks[is_histogram])
  expect_lt(found$error, 0.1 * stats::var(c(rate)))
})
