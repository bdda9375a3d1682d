test_that("a planted shape model's number of shapes and its map are recovered", {
  set.seed(1)
  map <- pmin(abs(outer(1:6, 1:6, `-`)), 2) + 1
  planted <- planted_graph(420, matrix(c(0.8, 0.45, 0.1)[map], 6))
  for (shapes in list("bic", 3)) {
    fit <- fit_graphon(planted$graph, k = 6, shapes = shapes)
    block <- fit$labels[match(1:6, planted$group)]
    expect_equal(shape_map(fit)[block, block], 4 - map)
    expect_equal(sort(unique(c(coef(fit)[, , "edge"]))), c(0.1, 0.45, 0.8), tolerance = 0.02)
  }
})

test_that("as many shapes as block pairs is the block model, and one shape is the mean", {
  set.seed(2)
  codes <- random_codes(60, missing = 0.1)
  control <- graphon_control(init = rep(1:5, 12), max_sweeps = 0)
  blocks <- fit_graphon(codes, shapes = "none", control = control)
  expect_identical(coef(update(blocks, shapes = 15)), coef(blocks))
  expect_equal(coef(blocks), blocks$counts / as.vector(rowSums(blocks$counts, dims = 2)))
  expect_equal(
    coef(update(blocks, shapes = 1))[2, 3, ], c(prop.table(table(codes[upper.tri(codes)]))),
    ignore_attr = TRUE
  )
})

test_that("any number of shapes is met exactly, and each pools its block pairs' counts", {
  set.seed(3)
  g <- sample_decorated_graph(example_graphon("W3"), 170)
  for (case in list(c(7, 2), c(7, 13), c(7, 27), c(85, 3400))) {
    fit <- fit_graphon(g, k = case[1], shapes = case[2], control = graphon_control(starts = 1))
    shape <- c(table_cells(shape_map(fit), fit_blocks(fit)))
    expect_setequal(shape, seq_len(case[2]))
    pooled <- prop.table(rowsum(table_cells(fit$counts, fit_blocks(fit)), shape), 1)
    expect_equal(table_cells(coef(fit), fit_blocks(fit)), pooled[shape, ], ignore_attr = TRUE)
  }
})

test_that("the path holds the fit's own BIC at its minimum", {
  set.seed(4)
  fit <- fit_graphon(sample_decorated_graph(example_graphon("W3"), 300), k = 12)
  expect_gt(max(shape_map(fit)), 1)
  expect_equal(which.min(fit$shape_path$bic), max(shape_map(fit)))
  expect_equal(min(fit$shape_path$bic), stats::BIC(fit))
  expect_equal(fit$shape_path$bic[1], stats::BIC(fit_graphon(fit$graph, k = 1)))
})

test_that("impossible shapes are refused", {
  x <- 1 - diag(6)
  expect_refusal(fit_graphon(x, k = 2, shapes = 4), "at most 3")
  expect_refusal(fit_graphon(x, shapes = 0), "whole number")
  expect_refusal(fit_graphon(x, shapes = "aic"), "bic")
})
