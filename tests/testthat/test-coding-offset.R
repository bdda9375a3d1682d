# A one-block fit whose weights have the offset a[i] + b[j] in every layer.
offset_fit <- function(g, a, b = a) {
  find_offset <- function(graph) {
    terms <- list(factor_term(cbind(a, 1), cbind(1, b)))
    new_offset(graph, rep(list(terms), max(length(layers_of(graph)), 1)))
  }
  problem <- graph_problem(g, "auto", 1, 1, 1, find_offset = find_offset)
  fit <- fit_graphon_ensemble(g, members = 1, k = 1, bins = "quantile")
  fit$members <- list(list(labels = rep(1L, g$n), prob = array(
    proportions(problem$counts), c(1, 1, length(problem$counts))
  )))
  fit$design <- degree_design(problem, FALSE)
  replace(fit, c("alphabet", "totals"), problem[c("alphabet", "counts")])
}

test_that("log-normal weights are decoded on each pair's own scale", {
  withr::local_seed(1)
  a <- rnorm(120)
  pairs <- every_pair(120)
  centre <- a[pairs[, 1]] + a[pairs[, 2]]
  fit <- offset_fit(weighted_of(rlnorm(7140, centre, 0.5) * rbinom(7140, 1, 0.8)), a)
  expect_match(fit$alphabet$decorations[-1], "^x")
  of <- function(...) drop(predict(fit, pairs, ...))
  expect_lt(max(abs(of("mean") / (0.8 * exp(centre + 0.125)) - 1)), 0.03)
  expect_lt(max(abs(log(of("quantile", at = 0.6)) - centre)), 0.03)
  expect_lt(max(abs(of("cdf", at = 2) - 0.2 - 0.8 * plnorm(2, centre, 0.5))), 0.025)
  expect_lt(mean(abs(of("density", at = 2) - 0.8 * dlnorm(2, centre, 0.5))), 0.015)
  drawn <- as.matrix(simulate(fit)[[1]])[pairs]
  expect_equal(sd((log(drawn) - centre)[drawn > 0]), 0.5, tolerance = 0.05)
  expect_lt(max(abs(colMeans(residuals(fit, pairs)))), 1e-12)
})

test_that("summaries agree with draws, for counts and for weights of either sign", {
  withr::local_seed(2)
  a <- rnorm(40, 0.3, 0.6)
  centre <- rowSums(matrix(a[every_pair(40)], ncol = 2))
  signed <- rnorm(780, centre) * rbinom(780, 1, 0.7)
  for (weights in list(rpois(780, exp(centre)), signed, round(2 * signed))) {
    fit <- offset_fit(weighted_of(weights), a)
    of <- function(...) c(predict(fit, cbind(3, 7), ...))
    drawn <- draw_fitted(fit, rep(3L, 2e4), rep(7L, 2e4))
    expect_identical(all(drawn %% 1 == 0), all(weights %% 1 == 0))
    expect_lt(abs(mean(drawn) - of("mean")), 4 * sd(drawn) / sqrt(2e4))
    at <- c(-2, -1, -0.5, 0, 1, 2.5)
    expect_binomial(findInterval(at, sort(drawn)), 2e4, of("cdf", at = at))
    levels <- (1:2000 - 0.5) / 2000
    expect_lt(abs(mean(of("quantile", at = levels)) - of("mean")), 0.01)
    grid <- if (all(weights %% 1 == 0)) -60:60 else seq(-10, 10, by = 0.002)
    expect_equal(sum(of("density", at = grid)) * diff(grid[1:2]), of("link"), tolerance = 0.01)
  }
})

test_that("each direction has its own offset, also when it is given", {
  withr::local_seed(3)
  a <- rnorm(100)
  b <- rnorm(100)
  shared <- matrix(rnorm(1e4), 100)
  centre <- outer(a, b, "+")
  left <- (shared + t(shared)) / 2 + rnorm(1e4, 0, 0.2)
  fit <- offset_fit(decorated_graph(exp(centre + left), directed = "keep"), a, b)
  pairs <- rbind(every_pair(20), every_pair(20)[, 2:1])
  expect_lt(max(abs(log(predict(fit, pairs, "quantile", at = 0.5)) - centre[pairs])), 0.05)
  back <- list(reverse = exp(centre[pairs[, 2:1]] + 0.5))
  median <- predict(fit, pairs, "quantile", at = 0.5, given = back)
  expect_lt(max(abs(log(median) - centre[pairs] - 0.46)), 0.1)
  signed <- decorated_graph((centre + left) * rbinom(1e4, 1, 0.6), directed = "keep")
  fit <- offset_fit(signed, a, b)
  drawn <- draw_fitted(fit, rep(which.max(a), 2e4), rep(which.max(b), 2e4))
  reciprocity <- predict(fit, cbind(which.max(a), which.max(b)), "reciprocity")
  expect_lt(abs(reciprocity - cor(drawn)[1, 2]), 0.03)
})
