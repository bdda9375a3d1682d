test_that("the errors are drawn against lines of the theory's slope", {
  withr::local_seed(1)
  study <- convergence_study(c("W1", "W2"), c(30, 60), 2)
  lines <- ggplot2::layer_data(autoplot(study), 1)
  slopes <- sapply(split(lines, lines$PANEL), function(line) diff(line$y) / diff(line$x))
  expect_equal(unname(slopes), c(-1, -2 / 3))
  points <- ggplot2::layer_data(autoplot(study, graphons = "W2"), 4)
  expect_equal(sort(10^points$y), sort(study$means$error[study$means$graphon == "W2"]))
  expect_refusal(autoplot(study, graphons = "W3"), "W2")
  expect_refusal(autoplot(study, "truth"), "picture")
})

test_that("the picture lines the estimate up with the truth", {
  withr::local_seed(2)
  signed <- graphon_model(function(x, y) list(link = x * y, mean = x + y - 2), weights = "norm")
  models <- list("W1", signed = signed, binary = graphon_model(function(x, y) x * y))
  study <- convergence_study(models, 300, 1, settings = list(only = list(k = 8)), max_pairs = 100)
  cells <- autoplot(study, "picture", names(study$models))$data
  truth <- cells[cells$source == "Truth", ]
  gap <- abs(cells$value[cells$source == "n = 300"] - truth$value)
  expect_lt(max(tapply(gap, truth$panel, mean, na.rm = TRUE)), 0.08)
  with(truth[truth$panel == "W1: layer1", ], expect_equal(value, abs(x - y)))
  heavy <- with(truth[truth$panel == "W1: layer1", ], x * y * pnorm(x + y - 1))
  expect_equal(truth$value[truth$panel == "signed: weight > -1"], heavy)
  expect_s3_class(ggplot2::ggplotGrob(autoplot(study)), "gtable")
})

test_that("a graphon that jumps gets no line from the theory", {
  withr::local_seed(3)
  steps <- graphon_model(function(x, y) ifelse(floor(4 * x) == floor(4 * y), 0.6, 0.2))
  study <- convergence_study(steps, c(20, 40), 1, settings = list(only = list(k = 4)))
  expect_identical(study$slopes$theory, NA_real_)
  expect_equal(levels(autoplot(study)$data$panel), "custom\nMSE")
  expect_draws(autoplot(study))
  continuous <- c("W1", "W2", "W3", "kumaraswamy_percolated")
  study <- convergence_study(continuous, 20, 1, settings = list(only = list(k = 2)), max_pairs = 10)
  expect_false(anyNA(study$slopes$theory))
})
