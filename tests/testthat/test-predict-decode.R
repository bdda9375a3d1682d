# These graphs are small enough to work by hand.
predict <- function(...) on_few_edges(stats::predict(...))

block_pairs <- data.frame(from = c("a", "a", "d"), to = c("b", "f", "e"))

test_that("each type has its hand-worked value", {
  fit <- two_layer_fit()
  expect_equal(predict(fit, block_pairs), cbind(
    none = c(1 / 3, 5 / 9, 1), a = c(1 / 3, 0, 0), b = c(0, 1 / 9, 0), "a+b" = c(1 / 3, 1 / 3, 0)
  ))
  expect_equal(predict(fit, block_pairs, "link"), cbind(link = c(2 / 3, 4 / 9, 0)))
  expect_equal(predict(fit, block_pairs, "layer"), cbind(a = c(6, 3, 0), b = c(3, 4, 0)) / 9)
  expect_equal(predict(fit, block_pairs, "correlation"), cbind("a:b" = c(
    cor(c(1, 1, 0), c(0, 1, 0)), cor(rep(1:0, c(3, 6)), rep(1:0, c(4, 5))), NA
  )))
})

test_that("a condition that a block pair never showed takes the network's conditional", {
  fit <- two_layer_fit()
  given <- function(b) predict(fit, block_pairs, "layer", given = list(b = b))
  expect_equal(given(1), cbind(a = c(1, 3 / 4, 4 / 5), b = 1))
  expect_equal(given(c(FALSE, TRUE, FALSE)), cbind(a = c(1 / 2, 3 / 4, 0), b = c(0, 1, 0)))
  same <- predict(fit, block_pairs[c(1, 1), ], "layer", given = list(b = 0:1))
  expect_equal(same[, "a"], c(1 / 2, 1))
})

test_that("forty layers match the counts of their pairs, under any condition", {
  withr::local_seed(1)
  edges <- matrix(rbinom(435 * 40, 1, 0.08), 435, dimnames = list(NULL, paste0("l", 1:40)))
  fit <- histogram_of(lapply(as.data.frame(edges), from_upper), rep(1, 30))
  of <- function(...) unname(drop(predict(fit, cbind(1, 2), ...)))
  expect_equal(of("layer"), unname(colMeans(edges)))
  expect_equal(of("correlation"), cor(edges)[lower.tri(diag(40))])
  met <- edges[, 7] == 1 & edges[, 2] == 0
  expect_equal(of("layer", given = list(l7 = 1, l2 = 0)), unname(colMeans(edges[met, ])))

  never <- of("layer", given = as.list(edges[1, -1] * 0 + 1))
  others <- rowSums(edges[, -1])
  expect_equal(never, c(mean(edges[others == max(others), 1]), rep(1, 39)))
})

test_that("small counts have a mean, a CDF and quantiles", {
  fit <- histogram_of(from_upper(c(0, 0, 1, 1, 2, 5)), rep(1, 4))
  expect_equal(predict(fit, cbind(1, 2), "mean"), cbind(mean = 1.5))
  expect_equal(predict(fit, cbind(1, 2), "cdf", at = c(1, 4.5)), cbind("1" = 4, "4.5" = 5) / 6)
  expect_equal(predict(fit, cbind(1, 2), "quantile", at = 0.5), cbind("0.5" = 1))
  expect_refusal(predict(fit, cbind(1, 2), "density", at = 1), "weighted graph")
  expect_refusal(predict(fit, cbind(1, 2), "layer"), "multiplex")
  expect_refusal(predict(fit, cbind(1, 2), "cdf"), "needs `at`")
  expect_refusal(predict(fit, cbind(1, 2), "quantile", at = 50), "from 0 to 1")
})

test_that("rescaling the weights rescales the answers", {
  withr::local_seed(2)
  weights <- from_upper(rnorm(190, 1) * rbinom(190, 1, 0.7))
  of <- function(scale, ...) {
    unname(predict(histogram_of(scale * weights, rep(1:2, 10)), every_pair(4), ...))
  }
  at <- c(0.1, 0.35, 0.9)
  expect_equal(of(1e3, "mean"), 1e3 * of(1, "mean"))
  expect_equal(of(-1, "mean"), -of(1, "mean"))
  expect_equal(of(1e3, "quantile", at), 1e3 * of(1, "quantile", at))
  expect_equal(of(1e3, "cdf", 1e3 * at), of(1, "cdf", at))
  expect_equal(of(1e3, "density", 1e3 * at), of(1, "density", at) / 1e3)
})

test_that("bad requests are refused", {
  fit <- two_layer_fit()
  of <- function(...) predict(fit, block_pairs, ...)
  expect_refusal(of("response"), "prob")
  expect_refusal(of("mean"), "carry numbers")
  expect_refusal(of(at = 1), "`at` is for")
  expect_refusal(of("correlation", given = list(a = 1)), "does not apply")
  expect_refusal(of("reciprocity"), "directed graph")
  expect_refusal(of("link", given = list(reverse = 1)), "keep")
  expect_refusal(of(layer = "a"), "all layers at once")
  expect_refusal(of("link", layer = c("a", "b")), "one `layer`")
  expect_refusal(of("link", layer = "{c}"), "[{]c[}]")
  expect_refusal(of("correlation", layer = "a"), "at least two")
  expect_refusal(of("layer", given = list(1)), "name")
  expect_refusal(of("layer", given = list(c = 1)), "unknown layer")
  expect_refusal(of("layer", given = list(a = 2)), "only 0 and 1")
  expect_refusal(of("layer", given = list(a = NA)), "only 0 and 1")
  expect_refusal(of("layer", given = list(a = 0:1)), "3 pairs")
  expect_refusal(of(spread = TRUE), "ensemble")
  expect_refusal(predict(fit, newdata = block_pairs), "newdata")
  expect_refusal(predict(fit, cbind("a", "zed")), "zed")
})

test_that("`layer` picks columns, and `given` conditions any type", {
  fit <- two_layer_fit()
  of <- function(...) predict(fit, block_pairs, ...)
  expect_equal(of("layer", layer = 2:1), of("layer")[, 2:1])
  expect_equal(of("link", layer = "b"), cbind(link = c(3, 4, 0) / 9))
  expect_equal(unname(of("prob", given = list(b = 1))[2, ]), c(0, 0, 1 / 4, 3 / 4))
  expect_equal(of("link", given = list(b = 0))[, 1], c(1 / 2, 0, 0))
})

test_that("a directed fit answers for the arc from the first node to the second", {
  withr::local_seed(3)
  blocks <- rep(1:2, each = 12)
  for (values in list(0:1, c(0, 1, 4))) {
    arcs <- matrix(sample(values, 24^2, TRUE), 24) * (runif(24^2) < 0.9 - 0.4 * (blocks == 2))
    fit <- histogram_of(arcs, blocks, directed = "keep")
    forth <- c(arcs[1:12, 13:24])
    back <- c(t(arcs[13:24, 1:12]))
    of <- function(...) c(predict(fit, rbind(c(1, 24), c(24, 1)), ...))
    expect_equal(of("link"), c(mean(forth != 0), mean(back != 0)))
    expect_equal(of("mean"), c(mean(forth), mean(back)))
    expect_equal(of("reciprocity"), rep(cor(forth, back), 2))
    expect_equal(
      of("mean", given = list(reverse = c(1, 0))), c(mean(forth[back == 1]), mean(back[forth == 0]))
    )
    expect_equal(of("link", given = list(reverse = TRUE))[1], mean(forth[back != 0] != 0))
    expect_equal(c(residuals(fit, type = "mean")[1:12, 13:24, 1]), forth - mean(forth))
  }
  expect_equal(of("mean", given = list(reverse = 9)), of("mean", given = list(reverse = 4)))
})

test_that("a directed multiplex is conditioned on either direction of any layer", {
  withr::local_seed(4)
  arcs <- lapply(c(a = 0.3, b = 0.5), function(p) matrix(rbinom(400, 1, p), 20))
  fit <- histogram_of(arcs, rep(1, 20), directed = "keep")
  forth <- sapply(arcs, function(x) x[row(x) != col(x)])
  back <- sapply(arcs, function(x) t(x)[row(x) != col(x)])
  of <- function(...) drop(predict(fit, cbind(1, 2), ...))
  expect_equal(of("reciprocity"), diag(cor(forth, back)))
  met <- back[, "a"] == 1 & forth[, "b"] == 0
  expect_equal(of("layer", given = list(a_reverse = 1, b = 0)), colMeans(forth[met, ]))
  expect_equal(of("layer", given = list(reverse = 0)), colMeans(forth[rowSums(back) == 0, ]))
})

test_that("the reverse arc may be given as a label", {
  edges <- data.frame(
    from = c(1, 2, 1, 3, 2), to = c(2, 1, 3, 1, 3), label = c("ally", "ally", "foe", "foe", "foe")
  )
  fit <- histogram_of(edges, rep(1, 3), directed = "keep")
  of <- function(label) c(predict(fit, cbind(1, 2), "link", given = list(reverse = label)))
  expect_equal(c(of("ally"), of("foe"), of(TRUE)), c(1, 2 / 3, 4 / 5))
  expect_refusal(of("friend"), "labels")
})
