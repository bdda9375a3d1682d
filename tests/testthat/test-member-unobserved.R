# Four nodes in ten are hubs.
with_hubs <- function(n) {
  tcrossprod(rep_len(c(0.9, 0.2, 0.2, 0.9, 0.2), n))
}

# list(x, hidden): an adjacency matrix in which the first tenth of the nodes lack this share of
# their pairs.
with_gaps <- function(share, n = 100, symmetric = TRUE) {
  draw <- function(prob) {
    x <- matrix(stats::rbinom(n^2, 1, prob), n)
    if (symmetric) from_upper(x[upper.tri(x)]) else x * (1 - diag(n))
  }
  hidden <- from_upper(stats::runif(choose(n, 2)) < share) & outer(1:n, 1:n, pmin) <= n / 10
  list(x = replace(draw(with_hubs(n)), hidden, NA), hidden = hidden)
}

over_truth <- function(fit, hidden) {
  sum(fitted(fit, "link")[, , 1][hidden]) / sum(with_hubs(nrow(hidden))[hidden])
}

test_that("nodes with few observed pairs or none get their true number of links, and a note", {
  withr::local_seed(1)
  for (share in c(0.9, 1)) {
    plain <- with_gaps(share, 250)
    arcs <- with_gaps(share, 250, symmetric = FALSE)
    fits <- list(
      fit_graphon(plain$x), fit_graphon(plain$x * from_upper(stats::rlnorm(choose(250, 2)))),
      fit_graphon(arcs$x, directed = "keep"), fit_graphon(arcs$x, bipartite = TRUE)
    )
    ratios <- mapply(over_truth, fits, rep(list(plain$hidden, arcs$hidden), each = 2))
    expect_lt(max(abs(log(ratios))), log(1.15))
    for (fit in fits) {
      expect_match(fit$notes, 'unobserved for nodes "1", "2"', all = FALSE)
      expect_equal(nobs(fit), sum(tidy(fit)$count))
      expect_equal(rowSums(predict(fit, cbind(1:3, c(2, 50, 3)))), rep(1, 3))
    }
    forth <- predict(fits[[3]], cbind(1:30, 2))
    back <- predict(fits[[3]], cbind(2, 1:30))[, mirror_of(fits[[3]])]
    expect_equal(back, forth, ignore_attr = TRUE)
  }
})

test_that("a node that was never observed is linked as the others are", {
  withr::local_seed(1)
  x <- with_gaps(1)$x
  fit <- fit_graphon(x, k = 4, shapes = "none")
  link <- unname(fitted(fit, "link")[, , 1])
  expect_equal(link[1, 11:100], stats::ave(rowSums(x[11:100, ], TRUE) / 89, fit$labels[11:100]))
  expect_setequal(missing_links(fit, 10)$status, "absent")
  expect_s3_class(simulate(fit)[[1]], "decorated_graph")
  grown <- add_nodes(fit_graphon(subset(fit$graph, nodes = 6:100), k = 4), fit$graph)
  expect_equal(predict(grown, cbind(1, 11:100)), predict(grown, cbind(6, 11:100)))
  expect_match(grown$notes, 'unobserved for nodes "1", ', all = FALSE)
})

test_that("half of a node's pairs may be hidden, as in the paper, and given labels stay", {
  withr::local_seed(1)
  fit <- fit_graphon(with_gaps(0.5)$x, k = 5)
  expect_null(fit$placed)
  expect_identical(tabulate(block_labels(fit)), rep(20L, 5))
  x <- with_gaps(1)$x
  expect_null(histogram_of(x, rep(1:5, each = 20))$placed)
  searched <- fit_graphon(x, control = graphon_control(init = rep(1:10, each = 10)))
  expect_true(all(tabulate(block_labels(searched), 10) > 0))
  expect_setequal(block_labels(fit_graphon(x[1:14, 1:14], k = 7)), 1:7)
})

test_that("an ensemble gives a node with no observed pair the links of an average node", {
  withr::local_seed(1)
  activity <- stats::rlnorm(120, sd = 0.6)
  x <- 1 * (stats::runif(120^2) < 1 - exp(-0.1 * outer(activity, activity))) * (1 - diag(120))
  x[1:12, ] <- x[, 1:12] <- NA
  fit <- suppressMessages(fit_graphon_ensemble(x, 16, directed = "keep", smooth = FALSE))
  predicted <- mean(fitted(fit, "link")[1:12, -(1:12), 1])
  expect_equal(predicted / mean(x, na.rm = TRUE), 1, tolerance = 0.15)
})
