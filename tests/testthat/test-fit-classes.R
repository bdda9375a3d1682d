test_that("forty layers, where nearly every pair is unique, keep their communities", {
  set.seed(1)
  group <- rep(1:2, 40)
  prob <- two_level(2, 0.4, 0.1)[group, group] * upper.tri(diag(80))
  layers <- replicate(40, matrix(stats::runif(80^2) < prob, 80), simplify = FALSE)
  g <- decorated_graph(lapply(layers, function(layer) layer | t(layer)))
  fit <- fit_graphon(g, k = "cv")
  expect_equal(fit$k, 2)
  expect_equal(purity(fit$labels, group), 1)
  expect_equal(rowMeans(predict(fit, cbind(1, 3:2), "layer")), c(0.4, 0.1), tolerance = 0.05)
  expect_output(print(fit), "decoration of their own")
})

test_that("noise in many layers is pooled", {
  set.seed(2)
  layers <- replicate(40, random_codes(80, 2, density = 0.03), simplify = FALSE)
  expect_lte(max(shape_map(fit_graphon(layers, k = 6))), 4)
})
