# Log-normal weights around `centre`, a matrix, of which a share `link` exist.
lognormal_graph <- function(centre, link = 1, ...) {
  weights <- exp(centre + rnorm(length(centre), 0, 0.6)) * (runif(length(centre)) < link)
  diag(weights) <- 0
  decorated_graph(weights, directed = "keep", ...)
}

test_that("a smooth fit follows nodes' effects on the weights, within its intervals", {
  withr::local_seed(1)
  a <- rnorm(80)
  pairs <- every_pair(80)
  true <- exp(a[pairs[, 1]] + a[pairs[, 2]])
  g <- weighted_of(true * rlnorm(3160, -0.18, 0.6))
  fit <- suppressWarnings(fit_graphon_smooth(g, sweeps = 40, chains = 1))
  expect_output(print(fit), "relative to nodes' effects\n")
  means <- predict(fit, pairs, "mean", interval = TRUE)
  ratios <- tapply(means$fit, rank(true) %/% 800, sum) / tapply(true, rank(true) %/% 800, sum)
  expect_lt(max(abs(ratios - 1)), 0.1)
  expect_gt(mean(means$lower < true & true < means$upper), 0.9)
  expect_equal(mean(means$fit) / mean(as.matrix(g)[pairs]), 1, tolerance = 0.005)
})

test_that("a low-rank term is found, giants keep their totals, and new nodes get their own", {
  withr::local_seed(2)
  factors <- replicate(2, cbind(rnorm(70, 0, 0.9), rnorm(70, 0, 0.9)), FALSE)
  centre <- outer(rnorm(70), rnorm(70), "+") + tcrossprod(factors[[1]], factors[[2]])
  g <- lognormal_graph(centre, 0.8)
  fit <- fit_graphon_ensemble(subset(g, nodes = 6:70), members = 4)
  expect_output(print(fit), "a term of rank [23]")
  observed <- rowSums(as.matrix(g)[6:70, 6:70], na.rm = TRUE)
  left <- rowSums(residuals(fit, type = "mean")[, , 1], na.rm = TRUE)
  expect_lt(max(abs(left / observed)[observed > 2 * mean(observed)]), 0.15)
  grown <- add_nodes(fit, g)
  medians <- log(fitted(grown, "quantile", at = 0.6)[, , 1])
  expect_lt(sd(c((medians - centre)[1:5, 6:70], (medians - centre)[6:70, 1:5])), 0.4)
  expect_equal(predict(grown, cbind(6:7, 9), "mean"), predict(fit, cbind(1:2, 4), "mean"))
})

test_that("counts stay counts and keep their mean, and so do signed weights", {
  withr::local_seed(3)
  pairs <- every_pair(60)
  centre <- rowSums(matrix(rnorm(60)[pairs], ncol = 2))
  axes <- matrix(rnorm(240, 0, 0.6), 60)
  centre <- centre + tcrossprod(axes)[pairs]
  for (weights in list(rpois(1770, exp(2 + centre)), rnorm(1770, 1 + centre, 0.3))) {
    fit <- fit_graphon_ensemble(weighted_of(weights), members = 4)
    expect_output(print(fit), "relative to")
    expect_equal(mean(predict(fit, pairs, "mean")) / mean(weights), 1, tolerance = 0.01)
    drawn <- c(as.matrix(simulate(fit)[[1]])[pairs], predict(fit, pairs, "quantile", at = 0.7))
    expect_identical(all(drawn %% 1 == 0), all(weights %% 1 == 0))
  }
})

test_that("weights keep their own bins where effects do not help, or bins are chosen", {
  withr::local_seed(4)
  pairs <- every_pair(60)
  group <- rep(1:3, 20)
  level <- matrix(c(1, 50, 9, 50, 400, 2, 9, 2, 70), 3)[matrix(group[pairs], ncol = 2)]
  heavy <- exp(rowSums(matrix(rnorm(60)[pairs], ncol = 2)))
  fits <- list(
    fit_graphon_ensemble(weighted_of(rlnorm(1770, 0, 2)), members = 4),
    fit_graphon_ensemble(weighted_of(level * rlnorm(1770, 0, 0.05)), members = 4),
    fit_graphon_ensemble(weighted_of(heavy * rlnorm(1770)), members = 4, bins = "quantile")
  )
  for (fit in fits) {
    expect_match(colnames(predict(fit, cbind(1, 2)))[-1], "^[[(]")
  }
})

test_that("a histogram says when nodes' totals are far off, and only then", {
  withr::local_seed(5)
  notes <- function(centre) suppressWarnings(fit_graphon(lognormal_graph(centre), k = 4))$notes
  expect_match(notes(outer(rnorm(60), rnorm(60), "+")), "far off.*ensemble", all = FALSE)
  expect_false(any(grepl("far off", notes(matrix(rnorm(3600, 0, 2), 60)))))
})
