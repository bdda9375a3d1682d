test_that("every picture of a multiplex draws", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 40)
  g$nodes$age <- stats::runif(40)
  fit <- fit_graphon(g, k = "cv")
  types <- c("fit", "data", "link", "layer", "prob", "correlation", "attribute", "gof")
  for (type in c(types, "shapes", "bic", "cv", "trace")) {
    expect_draws(autoplot(fit, type))
  }
  ensemble <- fit_graphon_ensemble(g, members = 4)
  for (type in c("fit", "attribute", "gof", "members")) {
    expect_draws(autoplot(ensemble, type))
  }
  expect_draws(autoplot(g, sort_by = "age"))
})

test_that("empty, complete, labelled and two-node graphs draw", {
  graphs <- list(matrix(0, 5, 5), 1 - diag(5), 1 - diag(2), from_upper(c(1, 2, NA, 0, 1, 3)))
  for (x in graphs) {
    fit <- fit_graphon(x)
    for (type in c("fit", "gof", "trace")) {
      expect_draws(autoplot(fit, type))
    }
  }
})

test_that("plot() draws once, inside a function too, and autoplot() does not draw", {
  fit <- fit_graphon(1 - diag(4))
  folder <- withr::local_tempdir()
  withr::with_pdf(file.path(folder, "%d.pdf"), onefile = FALSE, {
    for (x in list(fit, fit$graph)) expect_invisible(plot(x))
    autoplot(fit)
  })
  expect_length(dir(folder), 2)
})

test_that("many layers are drawn by name and in their order, all of them where they fit", {
  set.seed(1)
  layers <- lapply(1:40, function(t) from_upper(seq_len(435) %in% sample(435, 2 * t)))
  fit <- fit_graphon(stats::setNames(layers, paste0("route", 1:40)), k = 2)
  panels <- function(...) levels(autoplot(fit, ...)$data$panel)
  expect_equal(panels("layer")[c(1, 2, 24)], paste0("route", c(1, 3, 40)))
  expect_match(autoplot(fit, "layer")$labels$caption, "24 evenly spread of 40 layers")
  year <- autoplot(fit_graphon(subset(fit$graph, layers = 1:12), k = 2))
  expect_equal(levels(year$data$panel), paste0("route", 1:12))
  expect_equal(dim(table(ggplot2::ggplot_build(year)$layout$layout[c("ROW", "COL")])), c(4, 6))
  expect_equal(panels("correlation", which = c("route7", "route2")), "route7:route2")
  expect_length(panels("prob"), 12)
})

test_that("long names are broken to fit their panels", {
  expect_equal(
    wrap_names(c("work", "lunch+work+leisure", "season_episode1", strrep("a", 13)), 12),
    c("work", "lunch+work+\nleisure", "season_\nepisode1", "aaaaaaaaaaaa\na")
  )
})

test_that("the correlation's scale is centred at zero, and undefined cells are grey", {
  a <- 1 * (outer(1:20, 1:20, "+") %% 2 == 1 & outer(1:20, 1:20, pmin) <= 10)
  fit <- histogram_of(list(a = a, b = a), rep(1:2, each = 10))
  picture <- autoplot(fit, "correlation")
  fill <- ggplot2::layer_data(picture)$fill
  expect_equal(sum(is.na(picture$data$value)), 100)
  expect_equal(fill == missing_colour, is.na(picture$data$value))
  expect_equal(picture$scales$get_scales("fill")$limits, c(-1, 1))
  expect_draws(picture)
})

test_that("a probability of 0.01 stands out from zero beside one of 1", {
  model <- graphon_model(function(x, y) ifelse(pmax(x, y) < 0.1, 1, 0.01 * (pmin(x, y) > 0.5)))
  picture <- autoplot(model, resolution = 10)
  fills <- ggplot2::layer_data(picture)$fill[match(c(0, 0.01), picture$data$value)]
  rgb <- t(grDevices::col2rgb(fills)) / 255
  expect_gt(-diff(grDevices::convertColor(rgb, "sRGB", "Lab")[, 1]), 10)
})

test_that("an attribute is counted by block, and matched by name", {
  fit <- histogram_of(from_upper(c(1, 0, 0, 0, 0, 0)), c(1, 1, 2, 2))
  team <- c("4" = NA, "3" = "b", "2" = "a", "1" = "a")
  frame <- autoplot(fit, "attribute", attribute = team)$data
  frame <- frame[frame$nodes > 0, ]
  expect_setequal(
    paste(frame$category, frame$block, frame$nodes),
    paste(c("a", "b", "(missing)"), fit$labels[2:4], c(2, 1, 1))
  )
})

test_that("pictures that do not apply are refused", {
  fit <- fit_graphon(1 - diag(6), shapes = "none")
  expect_refusal(plot(fit, "pie"), "`type` must be")
  expect_refusal(plot(fit, main = "A"), "no argument `main`")
  expect_refusal(plot(fit, "layer"), "needs a multiplex")
  expect_refusal(plot(fit, "density"), "needs a weighted graph")
  expect_refusal(plot(fit, "bic"), "did not compare")
  expect_refusal(plot(fit, "cv"), "did not cross-validate")
  expect_refusal(plot(fit, "members"), "fit_graphon_ensemble")
  expect_refusal(plot(fit, "attribute"), "node attribute")
  expect_refusal(plot(fit, "prob", which = "work"), "\"work\" is neither")
  expect_refusal(plot(fit, resolution = 0), "whole number")
  expect_refusal(plot(fit_graphon_ensemble(1 - diag(6), members = 2), "shapes"), "no single set")
})
