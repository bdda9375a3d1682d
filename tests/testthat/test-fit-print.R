test_that("a fit prints on one screen, and says what was chosen", {
  set.seed(1)
  fit <- fit_graphon(sample_decorated_graph(example_graphon("kumaraswamy"), 120))
  text <- utils::capture.output(print(fit))
  expect_match(text, sprintf("k = %d by the bandwidth rule", fit$k), all = FALSE)
  expect_match(text, sprintf("%d shapes by BIC", max(fit$shapes)), all = FALSE)
  expect_match(text, "bins, chosen from the data", all = FALSE)
})

test_that("forty layers print within the screen, and the summary cuts its tables", {
  set.seed(2)
  layers <- replicate(40, random_codes(50, 2, density = 0.03), simplify = FALSE)
  for (fit in list(fit_graphon(layers), fit_graphon_ensemble(layers, members = 4))) {
    text <- utils::capture.output(print(fit))
    expect_lte(length(text), 20)
    expect_lte(max(nchar(text)), 80)
    expect_output(print(summary(fit), n = 3), "37 more, in `$layers`", fixed = TRUE)
    text <- utils::capture.output(summary(fit))
    expect_lte(length(text), 50)
    expect_lte(max(nchar(text)), 80)
  }
  expect_lte(length(utils::capture.output(fit$graph)), 6)
})

test_that("both losses are printed, and the one with shapes is that of the residuals", {
  withr::local_seed(1)
  fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 60), k = 4, shapes = 1)
  losses <- c(fit$loss, sum(residuals(fit)^2, na.rm = TRUE) / 60^2)
  expect_output(
    print(fit), sprintf("%.5g for the block model, %.5g with the shapes", losses[1], losses[2])
  )
  arcs <- matrix(stats::rbinom(900, 1, 0.3), 30)
  unpooled <- list(
    update(fit, shapes = "none"), fit_graphon(arcs, 3, "none", directed = "keep"),
    fit_graphon(arcs[1:20, ], 3, "none", bipartite = TRUE),
    fit_graphon(fit$graph, 3, "none", control = graphon_control(loss = "likelihood"))
  )
  for (fit in unpooled) {
    expect_equal(glance(fit)$shape_loss, fit$loss)
  }
})
