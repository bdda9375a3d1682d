one_chain <- graphon_control(starts = 1)

# Nodes whose sending and receiving effects have a correlation of 0.6, and do not depend on their
# attributes.
busy_nodes <- function(n) {
  sends <- stats::rnorm(n)
  data.frame(
    name = paste0("p", seq_len(n)), sends, receives = 0.6 * sends + 0.8 * stats::rnorm(n),
    office = sample(3, n, TRUE), age = stats::rnorm(n)
  )
}

same_office <- function(nodes) outer(nodes$office, nodes$office, "==")
draw_arcs <- function(odds) (odds > stats::rlogis(length(odds))) * (1 - diag(nrow(odds)))
symmetric <- function(x) from_upper(x[upper.tri(x)])

test_that("a node's attribute is judged by the nodes, and predictions follow their effects", {
  withr::local_seed(1)
  nodes <- busy_nodes(80)
  x <- draw_arcs(outer(nodes$sends, nodes$receives, "+") + same_office(nodes) - 1)
  g <- decorated_graph(x, nodes = nodes, directed = "keep")
  terms <- ~ nodeocov("age") + nodematch("office")
  fit <- fit_graphon(g, k = 3, control = one_chain, covariates = terms)
  rows <- tidy(fit, "covariates")
  # The nodes' own effects, were they seen, would give this.
  by_nodes <- summary(stats::lm(sends ~ age, nodes))$coefficients["age", ]
  expect_lt(abs(rows$estimate[1] - by_nodes[[1]]), by_nodes[[2]])
  one_group <- tidy(update(fit, k = 1), "covariates")
  expect_equal(one_group$std.error[1] / by_nodes[[2]], 1, tolerance = 0.15)
  # Doubt about the groups adds to that.
  expect_equal(rows$std.error[1] / by_nodes[[2]], 1.2, tolerance = 0.25)
  expect_lt(abs(rows$estimate[2] - 1), 3 * rows$std.error[2])
  own <- augment(fit)
  expect_gt(min(cor(own$.sender, nodes$sends), cor(own$.receiver, nodes$receives)), 0.9)
  expect_gt(cor(own$.fitted, own$.degree), 0.98)
  shown <- grep("Node effects: sd .* sending and .* receiving", capture.output(fit), value = TRUE)
  expect_lt(abs(as.numeric(sub(".* ", "", shown)) - cor(nodes$sends, nodes$receives)), 0.1)
  plain <- update(fit, k = 1, control = graphon_control(node_effects = FALSE))
  expect_false(".sender" %in% names(augment(plain)))
})

test_that("a directed pair is one observation of four states", {
  withr::local_seed(2)
  nodes <- busy_nodes(40)
  x <- draw_arcs(same_office(nodes) - 1)
  x <- ifelse(symmetric(matrix(stats::runif(40^2), 40)) < 0.5, symmetric(x), x)
  fit <- fit_graphon(
    decorated_graph(x, nodes = nodes, directed = "keep"), 1,
    control = graphon_control(node_effects = FALSE), covariates = ~ nodematch("office")
  )
  arcs <- (x + t(x))[upper.tri(x)]
  same <- same_office(nodes)[upper.tri(x)]
  loss <- function(beta) {
    odds <- beta[1] + beta[2] * same
    sum(log(1 + 2 * exp(odds) + exp(2 * odds + beta[3])) - arcs * odds - beta[3] * (arcs == 2))
  }
  best <- stats::optim(numeric(3), loss, method = "BFGS", hessian = TRUE)
  expect_equal(coef(fit, "covariates")[[1]], best$par[2], tolerance = 2e-3)
  ratio <- stats::vcov(fit)[[1]] / solve(best$hessian)[2, 2]
  expect_true(ratio > 0.99 && ratio < 1.5)
})

test_that("groups do not take the place of a strong covariate", {
  withr::local_seed(3)
  nodes <- busy_nodes(90)
  x <- symmetric(draw_arcs(3 * same_office(nodes) - 2.5))
  fit <- fit_graphon(x, nodes = nodes, control = one_chain, covariates = ~ nodematch("office"))
  expect_lt(abs(coef(fit, "covariates") - 3), 0.3)
  expect_lt(sqrt(stats::vcov(fit)), 0.15)
})

traders <- withr::with_seed(4, local({
  nodes <- busy_nodes(50)
  size <- outer(nodes$sends, nodes$receives, "+") + log(5) * same_office(nodes)
  y <- size + stats::rnorm(50^2, sd = 0.5)
  list(nodes = nodes, size = size, y = y, arcs = draw_arcs(0 * size))
}))
trade_graph <- function(x) decorated_graph(x, nodes = traders$nodes, directed = "keep")

test_that("every estimator finds a term that multiplies the weights by 5, and predicts with it", {
  withr::local_seed(5)
  g <- trade_graph(traders$arcs * exp(traders$y))
  terms <- ~ nodematch("office")
  fits <- list(
    fit_graphon(g, k = 2, control = one_chain, covariates = terms),
    fit_graphon_ensemble(g, members = 2, control = one_chain, covariates = terms),
    fit_links(g, members = 1, control = one_chain, covariates = terms)
  )
  pairs <- which(traders$arcs == 0 & diag(50) == 0, arr.ind = TRUE)
  for (fit in fits) {
    rows <- tidy(fit, "weights", exponentiate = TRUE)
    expect_equal(rows$estimate, 5, tolerance = 0.08)
    expect_equal(coef(fit, "weights"), c(nodematch.office = log(rows$estimate)))
    expect_equal(c(exp(stats::confint(fit, "weights"))), c(rows$conf.low, rows$conf.high))
    expect_equal(c(stats::vcov(fit, "weights")), rows$std.error^2)
    expect_gt(cor(augment(fit)$.weight_sender, traders$nodes$sends), 0.97)
    if_edge <- predict(fit, pairs, "mean") / predict(fit, pairs, "link")
    expect_lt(mean(abs(log(if_edge) - 0.5^2 / 2 - traders$size[pairs])), 0.2)
  }
  expect_lt(abs(coef(fits[[1]], "covariates")), 0.25)
  expect_named(tidy(fits[[1]], "weights"), names(tidy(fits[[1]], "covariates")))
  drawn <- ggplot2::ggplot_build(autoplot(fits[[1]], "covariates", level = 0.5))$data[[2]]
  expect_equal(drawn$ymax[2], stats::confint(fits[[1]], level = 0.5, type = "weights")[[2]])
})

test_that("signed weights keep their scale, and a complete graph has effects on weights alone", {
  withr::local_seed(6)
  terms <- ~ nodematch("office")
  fit <- fit_graphon(trade_graph(traders$y), k = 2, control = one_chain, covariates = terms)
  expect_equal(coef(fit, "weights")[[1]], log(5), tolerance = 0.05)
  expect_refusal(tidy(fit, "weights", exponentiate = TRUE), "log scale")
  expect_refusal(stats::confint(fit), "every pair has an edge")
  expect_refusal(fit_graphon(trade_graph(1 - diag(50)), covariates = terms), "nothing to explain")
  binary <- fit_graphon(trade_graph(traders$arcs), k = 1, covariates = terms)
  expect_refusal(tidy(binary, "weights"), "no effects on weights")
})

test_that("a few distinct counts, and weights in given bins, have their effects too", {
  withr::local_seed(7)
  counts <- traders$arcs * sample(3, 50^2, TRUE) * 5^same_office(traders$nodes)
  terms <- ~ nodematch("office")
  few <- fit_graphon(trade_graph(counts), k = 3, control = one_chain, covariates = terms)
  expect_equal(coef(few, "weights")[[1]], log(5), tolerance = 0.05)
  binned <- fit_graphon(trade_graph(counts / 2), k = 1, bins = c(0, 2, 8), covariates = terms)
  expect_equal(coef(binned, "weights"), coef(few, "weights"), tolerance = 0.02)
  light <- predict(binned, which(diag(50) == 0, arr.ind = TRUE), "cdf", at = 2)
  expect_equal(mean(light), mean(counts[diag(50) == 0] <= 4), tolerance = 0.01)
})

test_that("a term that the edges cannot determine is named in a warning", {
  g <- trade_graph(traders$arcs * same_office(traders$nodes))
  expect_warning(
    fit_graphon(g, k = 1, covariates = ~ nodematch("office") + nodecov("age")),
    "covariate \"?nodematch.office\"? on the links",
    class = "decographon_warning_faint_effect"
  )
})

test_that("groups that the search misses still do not confound a covariate that follows them", {
  errors <- vapply(1:6, function(seed) {
    withr::local_seed(seed)
    nodes <- busy_nodes(80)
    group <- sample(2, 80, TRUE)
    nodes$office <- ifelse(stats::runif(80) < 0.8, group, 3 - group)
    odds <- outer(nodes$sends, nodes$sends, "+") + 1.2 * outer(group, group, "==") - 1.5
    g <- decorated_graph(symmetric(draw_arcs(odds + 0.6 * same_office(nodes))), nodes = nodes)
    fit <- fit_graphon(g, k = 4, control = one_chain, covariates = ~ nodematch("office"))
    coef(fit, "covariates") - 0.6
  }, 0)
  # Without groups, the bias is about 1.2 x 0.6^2 = 0.43.
  expect_lt(abs(mean(errors)), 0.12)
})

test_that("a large graph keeps its groups, and warns of a term that goes with them", {
  withr::local_seed(1)
  n <- 8000
  group <- sample(4, n, TRUE)
  office <- ifelse(stats::runif(n) < 0.5, group, sample(4, n, TRUE))
  ends <- data.frame(from = sample(n, 30 * n, TRUE), to = sample(n, 30 * n, TRUE))
  differ <- function(x) x[ends$from] != x[ends$to]
  kept <- stats::runif(30 * n) < exp(-2.5 * differ(group) - 0.6 * differ(office))
  g <- suppressMessages(decorated_graph(ends[kept, ], nodes = data.frame(name = 1:n, office)))
  expect_warning(
    fit <- fit_graphon(g, k = 4, covariates = ~ nodematch("office")),
    class = "decographon_warning_unsettled_groups"
  )
  # Without groups, it is 1.2.
  expect_lt(abs(coef(fit, "covariates") - 0.6), 0.08)
})

test_that("spare groups do not drift into the levels of a factor", {
  errors <- vapply(1:4, function(seed) {
    withr::local_seed(seed)
    nodes <- data.frame(name = 1:80, sex = c("f", "m"))
    g <- decorated_graph(symmetric(draw_arcs(matrix(-1, 80, 80))), nodes = nodes)
    control <- graphon_control(starts = 3)
    sqrt(vcov(fit_graphon(g, k = 4, control = control, covariates = ~ nodefactor("sex"))))
  }, 0)
  # The term has variance 1/2 over 3,160 pairs, each with information p (1 - p).
  expect_lt(max(errors) * sqrt(3160 / 2 * stats::dlogis(-1)), 1.5)
})
