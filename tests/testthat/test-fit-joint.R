test_that("joint classes are few, and closed under mirror", {
  withr::local_seed(1)
  arcs <- function() matrix(rlnorm(900) * rbinom(900, 1, 0.4), 30)
  for (count in c(1, 2, 5)) {
    layers <- stats::setNames(replicate(count, arcs(), FALSE), letters[seq_len(count)])
    g <- mask_pairs(decorated_graph(layers, type = "weighted", directed = "keep"), cbind(1, 2:4))
    problem <- graph_problem(g, "auto", NULL, 1, 1)
    alphabet <- problem$alphabet
    expect_lte(length(problem$counts), 144)
    pairs <- every_pair(30)
    code <- store_values(problem$store, pairs[, 1], pairs[, 2]) + 1
    expect_equal(store_values(problem$store, pairs[, 2], pairs[, 1]) + 1, alphabet$mirror[code])
    expect_equal(sum(is.na(code)), 3)
    present <- sapply(layers, `[`, pairs)[!is.na(code), , drop = FALSE] != 0
    expect_equal(alphabet$linked[stats::na.omit(code)], rowSums(present) > 0)
    if (count == 2) {
      expect_equal(alphabet$layers[stats::na.omit(code), ] == 1, present)
    }
  }
})

test_that("a few explicit bins give every combination its own class", {
  weights <- cbind(beer = c(1, 3, 0, 3, 1, 0), wine = c(0, 1, 3, 3, 0, 0))
  fit <- histogram_of(layered_of(weights), rep(1, 4), bins = c(0, 2, 4))
  expect_mapequal(predict(fit, cbind(1, 2))[1, ], c(
    none = 1, "beer (0,2]" = 2, "wine (2,4]" = 1, "beer (2,4] + wine (0,2]" = 1,
    "beer (2,4] + wine (2,4]" = 1
  ) / 6)
})

test_that("structure in one layer of many is found and predicted", {
  withr::local_seed(2)
  group <- rep(1:2, 40)
  pairs <- every_pair(80)
  signal <- 10 + (group[pairs[, 1]] == group[pairs[, 2]])
  weights <- matrix(rnorm(3160 * 12, 10), 3160, dimnames = list(NULL, letters[1:12]))
  weights[, "g"] <- rnorm(3160, signal)
  fit <- fit_graphon(layered_of(weights), k = 2)
  expect_equal(sort(c(table(fit$labels, group))), c(0, 0, 40, 40))
  means <- predict(fit, pairs, "mean")
  expect_lt(max(abs(means[, "g"] - signal)), 0.12)
  expect_equal(colMeans(means), colMeans(weights), tolerance = 1e-3)
})

test_that("layers that are empty, constant or hardly observed can be fitted", {
  withr::local_seed(3)
  for (beer in list(numeric(6), rep(2, 6), c(1.5, rep(0, 5)))) {
    for (wine in list(numeric(6), c(NA, 1:5))) {
      weights <- cbind(beer = beer + 0 * wine, wine)
      fit <- histogram_of(layered_of(weights), rep(1, 4))
      expect_equal(predict(fit, cbind(1, 2), "mean")[1, ], colMeans(stats::na.omit(weights)))
      expect_warning(
        given <- predict(fit, cbind(1, 2), "mean", given = list(beer = 7)),
        class = "decographon_warning_few_edges"
      )
      expect_false(anyNA(given))
      expect_equal(dim(as.array(simulate(fit)[[1]])), c(4, 4, 2))
    }
  }
})

test_that("a damaged joint alphabet is refused", {
  withr::local_seed(4)
  fit <- histogram_of(layered_of(cbind(a = rexp(28), b = rexp(28))), rep(1, 8))
  for (field in names(fit$alphabet)) {
    for (value in list(NULL, "text", fit$alphabet[[field]][-1])) {
      broken <- fit
      broken$alphabet[[field]] <- value
      expect_refusal(predict(broken, cbind(1, 2), "mean", given = list(a = 1)), "damaged")
    }
  }
})
