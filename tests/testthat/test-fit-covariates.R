# Three blocks of unequal size, an office that mostly follows them, and an age that partly does.
staff_graph <- function(n, layers = 1, directed = FALSE) {
  block <- sample(3, n, TRUE, c(0.2, 0.3, 0.5))
  nodes <- data.frame(
    name = paste0("p", seq_len(n)), block, age = stats::rnorm(n) + 0.7 * block,
    office = letters[ifelse(stats::runif(n) < 0.6, block, sample(3, n, TRUE))]
  )
  base <- matrix(c(0, -2, -2.5, -2, -0.5, -1.5, -2.5, -1.5, -1), 3)[block, block]
  same <- outer(nodes$office, nodes$office, "==")
  x <- lapply(seq_len(layers), function(layer) {
    odds <- base + 0.8 / layer * same - 0.4 * abs(outer(nodes$age, nodes$age, "-"))
    arcs <- matrix(stats::rbinom(n^2, 1, stats::plogis(odds)), n)
    if (directed) arcs else from_upper(arcs[upper.tri(arcs)])
  })
  decorated_graph(
    if (layers > 1) x else x[[1]],
    nodes = nodes, directed = if (directed) "keep" else "auto"
  )
}

both_terms <- ~ nodematch("office") + absdiff("age")
one_chain <- graphon_control(starts = 1)
small <- withr::with_seed(1, staff_graph(40))

test_that("on given blocks and without node effects, the fit is that of glm()", {
  g <- withr::with_seed(2, staff_graph(90))
  control <- graphon_control(init = g$nodes$block, max_sweeps = 0, node_effects = FALSE)
  fit <- fit_graphon(g, shapes = "none", control = control, covariates = both_terms)
  pairs <- which(upper.tri(diag(90)), arr.ind = TRUE)
  one <- g$nodes[pairs[, 1], ]
  other <- g$nodes[pairs[, 2], ]
  model <- stats::glm(
    as.matrix(g)[pairs] ~ I(one$office == other$office) + abs(one$age - other$age) +
      factor(pair_key(3, one$block, other$block)),
    family = stats::binomial()
  )
  expect_equal(coef(fit, "covariates"), coef(model)[2:3], tolerance = 2e-3, ignore_attr = TRUE)
  expect_equal(c(predict(fit, pairs, "link")), unname(fitted(model)), tolerance = 2e-3)
  expect_equal(stats::BIC(fit), stats::BIC(model), tolerance = 1e-5)
  ratio <- sqrt(diag(stats::vcov(fit)) / diag(stats::vcov(model))[2:3])
  expect_true(all(ratio > 0.99 & ratio < 1.4))
  link <- unname(fitted(fit, "link")[, , 1])
  expect_equal(augment(fit)$.fitted, rowSums(link) - diag(link))
})

test_that("effects that go with the blocks are recovered, and the blocks are the true ones", {
  withr::local_seed(3)
  g <- staff_graph(200)
  control <- graphon_control(equal_sizes = FALSE, loss = "likelihood", starts = 1)
  fit <- fit_graphon(g, k = 3, control = control, covariates = both_terms)
  expect_lt(max(abs(coef(fit, "covariates") - c(0.8, -0.4)) / sqrt(diag(stats::vcov(fit)))), 3)
  expect_gt(sum(apply(table(block_labels(fit), g$nodes$block), 1, max)), 180)
  confounded <- fit_graphon(g, k = 1, covariates = both_terms)
  expect_gt(coef(confounded, "covariates")[[1]], 0.95)
})

test_that("a directed multiplex has an effect for each term and layer, in the formula's order", {
  withr::local_seed(4)
  fit <- fit_graphon(staff_graph(90, 2, TRUE), k = 3, control = one_chain, covariates = both_terms)
  rows <- tidy(fit, "covariates")
  expect_named(
    coef(fit, "covariates"),
    paste0(rep(c("nodematch.office", "absdiff.age"), each = 2), ":layer", 1:2)
  )
  expect_lt(max(abs(rows$estimate - c(0.8, 0.4, -0.4, -0.4)) / rows$std.error), 3)
  expect_equal(unname(stats::confint(fit)), cbind(rows$conf.low, rows$conf.high))
  prob <- predict(fit, rbind(c(3, 8), c(8, 3)))
  expect_equal(prob[1, ], prob[2, fit$alphabet$mirror], ignore_attr = TRUE)
  expect_output(print(fit), "absdiff.age:layer2 +-0[.]")
})

test_that("terms have ergm's values", {
  nodes <- data.frame(name = c("a", "b", "c", "d"), x = c(1, 4, 9, 2), f = c("u", "v", "w", "v"))
  g <- decorated_graph(data.frame(from = "a", to = c("b", "c")), nodes = nodes, directed = "keep")
  far <- matrix(c(1:16)^2, 4, dimnames = list(rev(nodes$name), rev(nodes$name)))
  trips <- data.frame(from = "b", to = "d", count = 7)
  value_of <- function(formula) covariate_values(read_covariates(formula, g), c(2, 3), c(4, 2))
  expect_equal(value_of(~ nodematch("f")), cbind(nodematch.f = 1:0))
  expect_equal(value_of(~ absdiff("x", pow = 2)), cbind(absdiff2.x = c(4, 25)))
  expect_equal(value_of(~ nodecov("x")), cbind(nodecov.x = c(6, 13)))
  expect_equal(
    value_of(~ nodeocov("x") + nodeicov("x")), cbind(nodeocov.x = c(4, 9), nodeicov.x = c(2, 4))
  )
  expect_equal(value_of(~ nodefactor("f")), cbind(nodefactor.f.v = 2:1, nodefactor.f.w = 0:1))
  expect_equal(value_of(~ edgecov(far)), cbind(edgecov.far = c(far["b", "d"], far["c", "b"])))
  expect_equal(value_of(~ edgecov(trips, default = 0)), cbind(edgecov.trips = c(7, 0)))
})

test_that("levels are picked by place or by value, and the baseline is the first by bytes", {
  nodes <- data.frame(name = letters[1:5], f = c("ant", "Zoo", "bee", "bee", "ant"))
  nodes$x <- c(3:1, 2:3)
  g <- decorated_graph(data.frame(from = "a", to = c("b", "c")), nodes = nodes)
  value_of <- function(formula) covariate_values(read_covariates(formula, g), c(1, 3), c(5, 4))
  ants <- cbind(nodefactor.f.ant = c(2, 0))
  expect_equal(value_of(~ nodefactor("f")), cbind(ants, nodefactor.f.bee = c(0, 2)))
  expect_equal(value_of(~ nodefactor("f", levels = -3)), cbind(nodefactor.f.Zoo = 0, ants))
  for (pick in list("ant", 2, c(FALSE, TRUE, FALSE))) {
    expect_equal(value_of(~ nodefactor("f", levels = pick)), ants)
  }
  expect_equal(value_of(~ nodefactor("x", levels = I(3))), cbind(nodefactor.x.3 = c(2, 0)))
  expect_equal(value_of(~ nodematch("f", levels = "bee")), cbind(nodematch.f = 0:1))
  expect_equal(
    value_of(~ nodematch("f", TRUE, 3:2)), cbind(nodematch.f.bee = 0:1, nodematch.f.ant = 1:0)
  )
  for (pick in list("cow", 4, c(-1, 2), c(2, 2), -(1:3), 1.5, NA, mean)) {
    expect_refusal(value_of(~ nodefactor("f", levels = pick)), "must pick")
  }
  expect_refusal(value_of(~ nodefactor("f", levels = TRUE)), "baseline")
})

test_that("a network is a covariate as its adjacency matrix is", {
  skip_if_not_installed("network")
  far <- withr::with_seed(1, matrix(stats::rpois(25, 1), 5)) * (1 - diag(5))
  empty <- matrix(0, 5, 5, dimnames = list(letters[1:5], letters[1:5]))
  g <- decorated_graph(empty, directed = "keep")
  value_of <- function(formula, graph = g) {
    matrix(covariate_values(read_covariates(formula, graph), c(row(far)), c(col(far))), 5)
  }
  as_network <- function(x, ...) network::network(x, ignore.eval = FALSE, names.eval = "km", ...)
  arcs <- as_network(far)
  expect_equal(value_of(~ edgecov(arcs)), 1 * (far > 0))
  expect_equal(value_of(~ edgecov(arcs, "km")), far)
  expect_named(read_covariates(~ edgecov(arcs, "km"), g)$terms, "edgecov.km")
  both <- as_network(far + t(far), directed = FALSE)
  expect_equal(value_of(~ edgecov(both, "km")), far + t(far))
  expect_equal(value_of(~ edgecov(both, "km"), decorated_graph(empty)), far + t(far))
  expect_refusal(value_of(~ edgecov(arcs), decorated_graph(empty)), "symmetric")
  network::network.vertex.names(arcs) <- letters[5:1]
  expect_equal(value_of(~ edgecov(arcs, "km")), far[5:1, 5:1])
  network::network.vertex.names(arcs) <- letters[2:6]
  expect_refusal(value_of(~ edgecov(arcs)), "missing for")
})

test_that("a two-mode graph takes terms of one side, and a matrix of rows x columns", {
  withr::local_seed(5)
  near <- matrix(stats::rnorm(60 * 80), 60)
  size <- stats::rnorm(60)
  x <- matrix(stats::rbinom(60 * 80, 1, stats::plogis(near - 0.5 * size)), 60)
  g <- decorated_graph(x, bipartite = TRUE)
  g$nodes$size <- c(size, rep(NA, 80))
  fit <- fit_graphon(g, k = 2, control = one_chain, covariates = ~ edgecov(near) + b1cov("size"))
  rows <- tidy(fit, "covariates")
  expect_lt(max(abs(rows$estimate - c(1, -0.5)) / rows$std.error), 3)
  expect_refusal(fit_graphon(g, covariates = ~ nodecov("size")), "b1cov")
})

test_that("missing, constant, collinear and unknown covariates are refused", {
  g <- small
  g$nodes$gap <- c(NA, 2:40)
  g$nodes$flat <- 3
  g$nodes$months <- 12 * g$nodes$age + 1
  tilted <- matrix(1:1600, 40)
  some <- data.frame(from = "p1", to = "p2", far = 1)
  cases <- list(
    "missing.*p1" = ~ nodecov("gap"), constant = ~ absdiff("flat"), constant = ~ nodematch("name"),
    constant = ~ nodefactor("flat"), "months.*collinear" = ~ nodecov("age") + nodecov("months"),
    "unknown node attribute" = ~ nodecov("height"), "unknown term" = ~ triangles(),
    "unknown term" = ~age, "needs numbers" = ~ absdiff("office"), directed = ~ nodeicov("age"),
    "in quotes" = ~ nodecov(height), symmetric = ~ edgecov(tilted), "3 x 3" = ~ edgecov(diag(3)),
    "missing for 779 pairs" = ~ edgecov(some), "one-sided" = y ~ nodecov("age"), "one-sided" = "age"
  )
  for (place in seq_along(cases)) {
    expect_refusal(fit_graphon(g, k = 2, covariates = cases[[place]]), names(cases)[place])
  }
  control <- graphon_control(init = g$nodes$block, max_sweeps = 0)
  expect_refusal(fit_graphon(g, control = control, covariates = ~ nodematch("block")), "collinear")
  expect_refusal(stats::vcov(fit_graphon(g)), "no covariates")
})

test_that("a sample of the pairs stands for all of them", {
  store <- withr::with_seed(6, staff_graph(80))$store
  pairs <- weighted_pairs(store, 300, 500)
  expect_lt(length(pairs$i), 900)
  expect_equal(as.vector(rowsum(pairs$weight, pairs$code)), store_tally(store)$counts)
})

test_that("a symmetric layer has the same effects with direction as without, and its total", {
  g <- withr::with_seed(7, staff_graph(60))
  directed <- decorated_graph(as.matrix(g), nodes = g$nodes, directed = "keep")
  fits <- lapply(list(g, directed), fit_graphon, k = 1, covariates = both_terms)
  expect_equal(tidy(fits[[2]], "covariates"), tidy(fits[[1]], "covariates"), tolerance = 1e-3)
  expect_equal(fitted(fits[[2]], "link"), fitted(fits[[1]], "link"), tolerance = 1e-3)
  pooled <- withr::with_seed(1, fit_graphon(g, 8, 2, control = one_chain, covariates = both_terms))
  expect_equal(sum(augment(pooled)$.fitted), sum(as.matrix(g)), tolerance = 2e-3)
})

test_that("the plot of the effects refuses layers that it cannot show", {
  withr::local_seed(1)
  fit <- suppressWarnings(kind_estimators$covariates(graph_kinds()$multiplex))
  expect_identical(levels(autoplot(fit, "covariates", which = 2)$data$layer), "b")
  for (which in list(character(), "c", 3)) {
    expect_refusal(autoplot(fit, "covariates", which = which), "must pick")
  }
})
