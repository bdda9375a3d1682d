few_edges <- "decographon_warning_few_edges"

# Nodes 1 to 20 have many edges in both layers. Among the other 40, two pairs have both and no other
# pair has any.
lopsided <- withr::with_seed(1, lapply(c(a = 1, b = 1), function(layer) {
  x <- matrix(0, 60, 60)
  x[1:20, 1:20] <- from_upper(stats::rbinom(190, 1, 0.5))
  replace(x, cbind(c(21, 22, 23, 24), c(22, 21, 24, 23)), 1)
}))
halves <- rep(1:2, c(20, 40))
busy <- cbind(1, 2)
quiet <- cbind(30, 40)

test_that("every route to a conditional or a correlation warns where it rests on two edges", {
  fit <- histogram_of(lopsided, halves)
  expect_warning(
    found <- predict(fit, rbind(busy, quiet), "layer", given = list(b = 1)),
    "1 of\\s+2 pairs.*30.*40",
    class = few_edges
  )
  expect_equal(found[2, ], c(a = 1, b = 1))
  expect_warning(predict(fit, quiet, "correlation"), class = few_edges)
  expect_warning(fitted(fit, "correlation"), "44%", class = few_edges)
  expect_warning(fitted(fit, "link", given = list(b = 1)), class = few_edges)
  at <- augment(fit)$.position
  expect_warning(as.function(fit)(at[30], at[40], "correlation"), class = few_edges)
  expect_no_warning(predict(fit, busy, "correlation"))
  expect_no_warning(predict(fit, rbind(busy, quiet), "layer", given = list(b = 1:0)))
  # No pair between the halves has an edge, so the whole network's many edges stand in.
  expect_no_warning(predict(fit, cbind(1, 40), "layer", given = list(b = 1)))
})

test_that("a plot is grey where a correlation rests on too few edges", {
  fit <- histogram_of(lopsided, halves)
  value <- autoplot(fit, "correlation")$data$value
  expect_equal(sum(!is.na(value)), 20^2)
  expect_equal(unique(stats::na.omit(value)), c(predict(fit, busy, "correlation")))
})

test_that("missing_links() warns if a listed link's condition is rare", {
  lopsided$b[25, 26] <- lopsided$b[26, 25] <- 1
  fit <- histogram_of(lopsided, halves)
  expect_warning(missing_links(fit, 1, "a", given = "b"), "25.*26", class = few_edges)
  expect_no_warning(missing_links(fit, 1, "a"))
})

test_that("reciprocity, labels and weights count their edges too", {
  withr::local_seed(1)
  arcs <- replace(lopsided$a, upper.tri(lopsided$a), lopsided$b[upper.tri(lopsided$b)])
  for (x in list(arcs, arcs * sample(2, 3600, TRUE), arcs * stats::runif(3600))) {
    fit <- histogram_of(decorated_graph(x, directed = "keep"), halves)
    expect_warning(predict(fit, quiet, "reciprocity"), class = few_edges)
    expect_warning(predict(fit, quiet, "link", given = list(reverse = TRUE)), class = few_edges)
    expect_no_warning(predict(fit, busy, "reciprocity"))
    expect_no_warning(predict(fit, busy, "link", given = list(reverse = TRUE)))
  }
})

test_that("mixtures warn where edges are few, and not on a dense graph", {
  withr::local_seed(1)
  dense <- sample_decorated_graph(example_graphon("W3"), 120)
  estimators <- list(
    function(x) fit_graphon_ensemble(x, members = 4),
    function(x) fit_graphon_smooth(x, sweeps = 10, chains = 1)
  )
  for (fitter in estimators) {
    expect_warning(predict(fitter(lopsided), quiet, "correlation"), class = few_edges)
    expect_no_warning(predict(fitter(dense), cbind(1, 2:9), "layer", given = list(layer2 = 0)))
  }
  lopsided$b[1:20, 1:20] <- 0
  expect_warning(predict(small_link_model(lopsided), quiet, "correlation"), class = few_edges)
})
