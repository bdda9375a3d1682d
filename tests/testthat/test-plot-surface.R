surface_of <- function(picture, panel, source = 1) {
  frame <- picture$data
  frame[frame$panel == panel & as.integer(frame$source) == source, ]
}

test_that("a graphon's panels hold its values, with x running down", {
  picture <- autoplot(example_graphon("W1"), resolution = 10)
  first <- surface_of(picture, "layer1")
  expect_equal(first$value, abs(first$x - first$y))
  expect_lt(max(abs(surface_of(picture, "correlation")$value), na.rm = TRUE), 1e-10)
  expect_equal(picture$scales$get_scales("fill")$name, "Probability")
  expect_equal(picture$scales$get_scales("colour")$name, "Correlation")
  expect_draws(picture)

  arcs <- autoplot(graphon_model(function(x, y) x, directed = "keep"), "link", resolution = 4)
  drawn <- ggplot2::layer_data(arcs)
  expect_equal(surface_of(arcs, "any link")$value, -drawn$y)
  both <- graphon_model(function(x, y) cbind(0.4, 0.1, 0.1, 0.4), directed = "keep")
  expect_equal(autoplot(both, "reciprocity", resolution = 2)$data$value, rep(0.6, 4))

  counts <- graphon_model(function(x, y) list(lambda = x), weights = "pois", bipartite = TRUE)
  link <- surface_of(autoplot(counts, resolution = 5), "link")
  expect_equal(link$value, 1 - exp(-link$x))
  expect_refusal(plot(counts, "prob"), "median")
  expect_refusal(plot(example_graphon("W1"), "reciprocity"), "directed")
})

test_that("the truth is drawn above an estimate that is lined up with it", {
  withr::local_seed(1)
  W <- graphon_model(function(x, y) x > 0.5 & y < 0.25, bipartite = TRUE)
  g <- sample_decorated_graph(W, latent = list(sample(ppoints(8)), sample(ppoints(16))))
  picture <- autoplot(fit_graphon(g, k = c(2, 4)), "truth", resolution = 8)
  expect_equal(levels(picture$data$source), c("Truth", "Estimate"))
  expect_equal(surface_of(picture, "link", 2)$value, surface_of(picture, "link", 1)$value)
  expect_refusal(plot(two_layer_fit(), "truth"), "sample_decorated_graph")
})
