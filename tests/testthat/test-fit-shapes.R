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
    cells <- function(table) matrix(table, fit$k^2)[upper.tri(diag(fit$k), TRUE), , drop = FALSE]
    shape <- c(cells(shape_map(fit)))
    expect_setequal(shape, seq_len(case[2]))
    pooled <- prop.table(rowsum(cells(fit$counts), shape), 1)
    expect_equal(cells(coef(fit)), pooled[shape, ], ignore_attr = TRUE)
  }
})

test_that("BIC's curve is that of the fits with each number of shapes, on the same blocks", {
  set.seed(4)
  weighted <- sample_decorated_graph(example_graphon("kumaraswamy"), 150)
  arcs <- matrix(stats::rbinom(120^2, 1, outer(1:120, 120:1) / 120^2), 120)
  fits <- list(
    fit_graphon(sample_decorated_graph(example_graphon("W3"), 300)),
    fit_graphon(weighted, k = 8, bins = 40), fit_graphon(arcs, k = 7, directed = "keep"),
    fit_graphon(arcs[1:50, ], k = c(4, 6), bipartite = TRUE)
  )
  for (fit in fits) {
    path <- fit$shape_path
    refits <- lapply(path$shapes, function(count) update(fit, shapes = count))
    expect_equal(vapply(refits, stats::BIC, 0), path$bic)
    expect_equal(min(path$bic), stats::BIC(fit))
    expect_gt(max(shape_map(fit)), 1)
    expect_identical(unique(lapply(refits, block_labels)), list(block_labels(fit)))
    likelihood <- sum(log(fitted(fit))[!is.na(residuals(fit)) & residuals(fit) > 0])
    expect_equal(as.numeric(logLik(fit)), likelihood / if (length(fit$k) == 2) 1 else 2)
  }
  expect_equal(fits[[1]]$shape_path$bic[1], stats::BIC(fit_graphon(fits[[1]]$graph, k = 1)))
})

test_that("a block pair with no observed pair takes the whole network's distribution", {
  set.seed(5)
  block <- rep(1:4, each = 20)
  x <- matrix(stats::rbinom(80^2, 1, ifelse(outer(block, block) == 1, 0.9, 0.13)), 80)
  x[block == 2, block == 3] <- NA
  x <- from_upper(x[upper.tri(x)])
  control <- graphon_control(init = block, max_sweeps = 0)
  for (shapes in list("bic", "none", 1, 2, 10)) {
    rows <- tidy(fit_graphon(x, shapes = shapes, control = control))
    row <- rows[rows$pairs == 0 & rows$decoration == "edge", ]
    expect_equal(row$estimate, mean(x[upper.tri(x)], na.rm = TRUE))
    expect_identical(c(row$conf.low, row$conf.high), c(NA_real_, NA_real_))
  }
})

test_that("one shape of a directed graph is the same in both directions", {
  set.seed(6)
  arcs <- matrix(stats::rbinom(60^2, 1, (1:60) / 70), 60)
  link <- fitted(fit_graphon(arcs, k = 4, shapes = 1, directed = "keep"), "link")
  expect_equal(range(link), rep(mean(arcs[row(arcs) != col(arcs)]), 2))
})

test_that("impossible shapes are refused", {
  x <- 1 - diag(6)
  expect_refusal(fit_graphon(x, k = 2, shapes = 4), "at most 3")
  expect_refusal(fit_graphon(x, shapes = 0), "whole number")
  expect_refusal(fit_graphon(x, shapes = "aic"), "bic")
})

test_that("with many directed decorations, a block's own pairs are the same both ways", {
  withr::local_seed(1)
  rate <- kronecker(matrix(c(0.5, 0.1, 0.3, 0.2), 2), matrix(1, 30, 30))
  layers <- replicate(3, matrix(stats::rbinom(60^2, 1, rate), 60), simplify = FALSE)
  labelled <- matrix(stats::rbinom(60^2, 1, rate) * sample(7, 60^2, TRUE), 60)
  for (x in list(layers, labelled, labelled * stats::runif(60^2))) {
    fit <- suppressMessages(fit_graphon(x, k = 4, directed = "keep"))
    mirrored <- aperm(coef(fit), c(2, 1, 3))[, , mirror_of(fit)]
    expect_equal(mirrored, coef(fit), ignore_attr = TRUE)
  }
})
