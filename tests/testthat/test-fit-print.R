test_that("a fit prints on one screen, and says what was chosen", {
  set.seed(1)
  fit <- fit_graphon(sample_decorated_graph(example_graphon("kumaraswamy"), 120))
  text <- utils::capture.output(print(fit))
  expect_match(text, sprintf("k = %d by the bandwidth rule", fit$k), all = FALSE)
  expect_match(text, sprintf("%d shapes by BIC", max(fit$shapes)), all = FALSE)
  expect_match(text, "bins of equal width", all = FALSE)
})

test_that("forty layers print within the screen, and the summary cuts its tables", {
  set.seed(2)
  layers <- replicate(40, random_codes(50, 2, density = 0.03), simplify = FALSE)
  for (fit in list(fit_graphon(layers), fit_graphon_ensemble(layers, members = 4))) {
    text <- utils::capture.output(print(fit))
    expect_lte(length(text), 20)
    expect_lte(max(nchar(text)), 80)
    expect_output(print(summary(fit), n = 3), "more, in `$decorations`", fixed = TRUE)
  }
})
