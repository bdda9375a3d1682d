w1 <- withr::with_seed(1, sample_decorated_graph(example_graphon("W1"), 200))
w1_fit <- withr::with_seed(1, fit_graphon_smooth(w1))

test_that("a smooth fit beats the histogram that knows the true order", {
  expect_s3_class(w1_fit, c("smooth_graphon", "graphon_fit"), exact = TRUE)
  expect_lt(graphon_error(w1_fit, w1) / graphon_error(histogram_oracle(w1, 10), w1), 0.7)
})

test_that("intervals cover the truth at their level, and are nested", {
  set.seed(1)
  expect_lt(abs(coverage_of(w1_fit, w1) - 0.95), 0.035)
  expect_lt(abs(coverage_of(w1_fit, w1, level = 0.5) - 0.5), 0.08)
  pairs <- cbind(1:20, 21:40)
  narrow <- predict(w1_fit, pairs, interval = TRUE, level = 0.8)
  wide <- predict(w1_fit, pairs, interval = TRUE, level = 0.99)
  expect_true(all(wide$lower <= narrow$lower & narrow$lower <= narrow$fit))
  expect_true(all(narrow$fit <= narrow$upper & narrow$upper < wide$upper))
  expect_refusal(predict(w1_fit, pairs, interval = TRUE, level = 0.999), "sweeps = 1000")
})

test_that("intervals serve every type, a condition for each pair, and no pairs", {
  given <- list(layer1 = c(0, 1, 1))
  found <- predict(w1_fit, cbind(1:3, 4:6), type = "layer", given = given, interval = TRUE)
  expect_equal(found$lower[, "layer1"], given$layer1)
  expect_true(all(found$lower[, "layer2"] < found$upper[, "layer2"]))
  # W1's layers are independent.
  found <- predict(w1_fit, cbind(1:100, 101:200), type = "correlation", interval = TRUE)
  expect_gt(mean(found$lower < 0 & found$upper > 0), 0.85)
  expect_identical(dim(predict(w1_fit, matrix(1, 0, 2), interval = TRUE)$lower), c(0L, 4L))
})

test_that("central intervals are quantiles of type 6, and skip undefined draws", {
  set.seed(1)
  values <- rbind(matrix(stats::rnorm(3 * 59), 3), c(1:40, rep(NA, 19)), c(1:9, rep(NA, 50)))
  ends <- .Call(ffi_central_intervals, values, 0.87, core_options())
  expected <- t(apply(values, 1, stats::quantile, c(0.065, 0.935), type = 6, na.rm = TRUE))
  expect_equal(ends[1:4, ], unname(expected[1:4, ]))
  expect_true(all(is.na(ends[5, ])))
})

test_that("positions recover the true ones, with intervals that cover them", {
  found <- latent_positions(w1_fit)
  expect_named(found, c("node", "position", "lower", "upper"))
  expect_identical(found$node, w1$nodes$name)
  # W1's better linked end is at 1.
  truth <- 1 - w1$truth$latent
  expect_gt(stats::cor(found$position, truth), 0.99)
  expect_gt(mean(found$lower <= truth & truth <= found$upper), 0.85)
  expect_lt(mean(found$upper - found$lower), 0.2)
  expect_false(is.unsorted(found$position[w1_fit$order]))
  expect_refusal(latent_positions(fit_graphon(w1, k = 2)), "fit_graphon_smooth")
})

test_that("one seed gives one fit, whatever the threads, kernels and storage", {
  set.seed(1)
  codes <- random_codes(90, 3, density = 0.4, missing = 0.05)
  members <- function(storage, threads, simd) {
    withr::local_options(decographon.simd = simd)
    set.seed(2)
    control <- graphon_control(threads = threads)
    quick_smooth(codes, 4, type = "categorical", storage = storage, control = control)$members
  }
  expect_identical(members("sparse", 3, FALSE), members("dense", 1, TRUE))
  # Only a graph this large is worth more than one thread.
  problem <- graph_problem(sample_decorated_graph(example_graphon("W3"), 700), "auto", 2, 1, 1L)
  chain <- function(threads) {
    problem$options <- core_options(threads)
    withr::with_seed(3, smooth_member(problem, 1:700, 3))
  }
  expect_identical(chain(3), chain(1))
})

test_that("directed and two-mode graphs are fitted, with honest intervals", {
  set.seed(1)
  graphs <- list(
    sample_decorated_graph(ranking_graphon(directed = "keep"), 150),
    sample_decorated_graph(ranking_graphon(bipartite = TRUE), c(150, 100)),
    sample_decorated_graph(ranking_graphon(bipartite = TRUE), c(70, 130))
  )
  for (g in graphs) {
    fit <- quick_smooth(g, 30)
    expect_lt(graphon_error(fit, g) / graphon_error(fit_graphon(g), g), 0.7)
    expect_gt(coverage_of(fit, g), 0.9)
    expect_lt(abs(sum(augment(fit)$.resid)) / sum(augment(fit)$.degree), 0.01)
  }
  expect_identical(latent_positions(fit)$side, rep(c("row", "column"), c(70, 130)))
})

test_that("a fit to weights keeps their mean, and has a continuous density", {
  set.seed(1)
  model <- graphon_model(
    function(x, y) list(link = 0.4 + 0.5 * x * y, meanlog = 2 * (x + y)),
    weights = "lnorm"
  )
  g <- sample_decorated_graph(model, 150)
  fit <- quick_smooth(g)
  apart <- upper.tri(diag(150))
  expect_lt(abs(mean(fitted(fit, "mean")[, , 1][apart]) / mean(as.matrix(g)[apart]) - 1), 0.02)
  true_mean <- function(law) law[, "link"] * exp(law[, "meanlog"] + 0.5)
  expect_gt(coverage_of(fit, g, "mean", truth = true_mean), 0.88)
  at <- fit$alphabet$breaks[5] * (1 + c(-1, 1) * 1e-9)
  density <- predict(fit, cbind(1, 2), type = "density", at = at)
  expect_lt(abs(density[1] / density[2] - 1), 1e-4)
})

test_that("unobserved pairs are not taken for absent edges", {
  set.seed(1)
  g <- sample_decorated_graph(graphon_model(function(x, y) 0.3 + 0.5 * x * y), 120)
  hidden <- which(upper.tri(diag(120)) & stats::runif(120^2) < 0.5, arr.ind = TRUE)
  x <- as.matrix(g)
  x[rbind(hidden, hidden[, 2:1])] <- NA
  fit <- quick_smooth(x)
  truth <- 0.3 + 0.5 * g$truth$latent[hidden[, 1]] * g$truth$latent[hidden[, 2]]
  expect_lt(abs(mean(predict(fit, hidden, type = "link") - truth)), 0.02)
  expect_equal(sum(augment(fit)$.fitted), sum(x, na.rm = TRUE), tolerance = 0.02)
})

test_that("many decorations are pooled into classes that respect the mirror", {
  set.seed(1)
  layers <- replicate(5, matrix(stats::rbinom(60^2, 1, 0.3), 60) * (1 - diag(60)), simplify = FALSE)
  fit <- quick_smooth(stats::setNames(layers, letters[1:5]), 3, directed = "keep")
  surface <- fit$members[[1]]$surface
  expect_gt(length(surface$class), 300)
  expect_lte(max(surface$class), smooth_limits$classes)
  expect_identical(surface$class[fit$alphabet$mirror], surface$mirror[surface$class])
  link <- fitted(fit, "layer")
  expect_lt(max(abs(apply(link, 3, mean) - vapply(layers, sum, 0) / (60 * 59))), 0.01)
})

test_that("tiny, empty and complete graphs give valid fits", {
  set.seed(1)
  graphs <- list(matrix(c(0, 1, 1, 0), 2), matrix(0, 6, 6), 1 - diag(8), 2.5 * (1 - diag(3)))
  for (x in graphs) {
    fit <- quick_smooth(x)
    expect_warning(found <- predict(fit, cbind(1, 2), "link", interval = TRUE), "too few edges")
    expect_lt(abs(found$fit - (x[1, 2] > 0)), 0.1)
    expect_true(found$lower <= found$fit && found$fit <= found$upper)
    expect_false(anyNA(suppressWarnings(latent_positions(fit))))
    expect_true(glance(fit)$has_order)
  }
  arcless <- quick_smooth(matrix(0, 5, 5), directed = "keep")
  expect_lt(predict(arcless, cbind(1, 2), type = "link"), 0.1)
})

test_that("print() warns of a second dimension, and not of a smooth graphon", {
  set.seed(1)
  plane <- quick_smooth(plane_graph(300), 10)
  expect_false(glance(plane)$has_order)
  expect_output(print(plane), "no one-dimensional order")
  expect_output(print(plane), "fit_graphon_ensemble")
  expect_true(glance(w1_fit)$has_order)
  expect_false(any(grepl("Warning|ensemble", utils::capture.output(print(w1_fit)))))
  w1_fit$tests[["disagreement"]] <- 1
  expect_output(print(w1_fit), "chains disagree")
})

test_that("every call that returns intervals warns once, unless the checks have passed", {
  calls <- list(
    function(fit) predict(fit, cbind(1, 2:3), interval = TRUE),
    function(fit) as.function(fit)(0.2, 0.7, interval = TRUE),
    function(fit) tidy(fit, conf.int = TRUE, conf.level = 0.5),
    function(fit) autoplot(fit, "uncertainty", level = 0.5),
    function(fit) autoplot(fit, "positions"), augment, latent_positions
  )
  set.seed(1)
  band <- graphon_model(function(x, y) 0.09 * exp(-6 * abs(x - y)))
  sparse <- quick_smooth(sample_decorated_graph(band, 200))
  sparse$tests[] <- 0
  expect_output(print(sparse), "Checks: +inconclusive")
  expect_identical(glance(sparse)$checks, "inconclusive")
  failed <- sparse
  failed$tests[["leftover_z"]] <- 4
  for (call in calls) {
    expect_length(capture_warnings(call(sparse)), 1)
    expect_warning(call(failed), "z = 4.0", class = "decographon_warning_no_order")
  }
  expect_warning(calls[[1]](sparse), class = "decographon_warning_unchecked_order")
  expect_no_warning(list(calls[[1]](w1_fit), predict(sparse), tidy(sparse, conf.int = FALSE)))
  expect_output(print(w1_fit), "Checks: +passed")
})

test_that("the verdict on a real network does not turn on the seed", {
  aucs <- read_decorated_graph(data_file("aucs", "aucs.mpx"))
  for (seed in 1:4) {
    fit <- withr::with_seed(seed, quick_smooth(aucs))
    expect_warning(predict(fit, cbind(1, 2), interval = TRUE), class = "decographon_warning")
  }
})

test_that("a fit that was saved without the check of its residuals keeps its other checks", {
  saved <- w1_fit
  saved$format <- 2L
  saved$tests <- saved$tests[c("gain", "gain_z", "disagreement")]
  expect_output(print(saved), "passed (held-out pairs, chains)", fixed = TRUE)
})

test_that("print() warns on the political blogs", {
  set.seed(1)
  expect_output(print(quick_smooth(polblogs(), 5)), "no one-dimensional order")
})

test_that("tidy() gives the graphon on the scale of the positions", {
  table <- tidy(w1_fit)
  expect_named(table, c("x", "y", "decoration", "estimate", "conf.low", "conf.high"))
  truth <- as.function(w1$truth$model)(1 - table$x, 1 - table$y)
  truth <- truth[cbind(seq_len(nrow(table)), match(table$decoration, colnames(truth)))]
  expect_lt(mean(abs(table$estimate - truth)), 0.04)
  expect_identical(tidy(w1_fit, conf.int = FALSE), table[1:4])
})

test_that("a given order is where the chains start", {
  set.seed(1)
  fit <- quick_smooth(w1, 3, control = graphon_control(init = w1$truth$latent))
  expect_gt(abs(stats::cor(latent_positions(fit)$position, w1$truth$latent)), 0.99)
})

test_that("bad arguments and damaged fits are refused", {
  expect_refusal(fit_graphon_smooth(w1, sweeps = 0), "sweeps")
  expect_refusal(fit_graphon_smooth(w1, chains = 1.5), "chains")
  expect_refusal(fit_graphon_smooth(w1, k = 4), "fit_graphon")
  expect_refusal(latent_positions(w1_fit, level = 1), "level")
  for (field in names(w1_fit$members[[1]])) {
    damaged <- w1_fit
    damaged$members[[1]][[field]] <- damaged$members[[1]][[field]][-1]
    expect_refusal(predict(damaged, cbind(1, 2)), "damaged")
  }
  withr::local_options(decographon.memory = 1e5)
  expect_error(fit_graphon_smooth(w1), class = "decographon_error_limit")
})

test_that("the pictures show the surface, its uncertainty and the positions", {
  surface <- autoplot(w1_fit, "surface")
  first <- surface$data[surface$data$panel == "layer1", ]
  expect_gt(stats::cor(first$value, abs(first$x - first$y)), 0.98)
  width <- function(level) autoplot(w1_fit, "uncertainty", which = 1, level = level)$data$value
  expect_gt(mean(width(0.95)) / mean(width(0.5)), 2)
  positions <- autoplot(w1_fit, "positions")
  expect_equal(positions$data$position, sort(latent_positions(w1_fit)$position))
  expect_draws(surface)
  expect_draws(positions)
  expect_refusal(autoplot(w1_fit, "surface", which = "third"), "third")
})
