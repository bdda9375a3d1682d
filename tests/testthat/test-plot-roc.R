test_that("the area under each mean curve is the mean AUC in its label", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W1"), 50)
  result <- link_prediction(g, 1, baselines = "degree product", repetitions = 3, nodes = 0.2)
  table <- summary(result)
  frame <- autoplot(result)$data
  for (row in 1:2) {
    curve <- frame[frame$estimator == sprintf("%s (AUC %.3f)", table$label, table$auc)[row], ]
    area <- sum(diff(curve$false) * (curve$true[-1] + curve$true[-nrow(curve)]) / 2)
    expect_equal(area, table$auc[row], tolerance = 0.01)
  }
  expect_draws(autoplot(result))
  expect_draws(autoplot(result, each = TRUE))
})

test_that("there is no curve without a hidden link", {
  result <- link_prediction(matrix(0, 6, 6), baselines = NULL, repetitions = 2)
  expect_refusal(plot(result), "no ROC curve")
})
