test_that("every estimator records the version of METIS", {
  withr::local_seed(1)
  graph <- sample_decorated_graph(example_graphon("W1"), n = 20)
  graph <- decorated_graph(as.array(graph), nodes = data.frame(name = 1:20, age = sqrt(1:20)))
  version <- if (decographon_capabilities()[["metis"]]) "^5[.][0-9]+[.][0-9]+$" else "^none$"
  for (name in names(kind_estimators)) {
    fit <- suppressWarnings(kind_estimators[[name]](graph))
    expect_match(fit[["metis"]] %||% "absent", version, label = name)
  }
})
