auc_of <- function(score, link) {
  (mean(rank(score)[link == 1]) - (sum(link) + 1) / 2) / sum(link == 0)
}

test_that("changing a hidden pair's true value changes no prediction", {
  set.seed(1)
  layers <- array(c(near_points(30, 0.3), near_points(30, 0.4)), c(30, 30, 2))
  hidden <- cbind(1:10, 21:30)
  predictions <- function(layers) {
    g <- mask_pairs(decorated_graph(layers), hidden)
    fitted(withr::with_seed(2, small_link_model(g)))
  }
  cells <- cbind(rbind(hidden, hidden[, 2:1]), 1)
  expect_identical(predictions(replace(layers, cells, 1 - layers[cells])), predictions(layers))
})

test_that("no fold's graph depends on the pairs that the fold scores", {
  set.seed(1)
  keys <- fold_keys(60)
  cells <- which(upper.tri(diag(60)), arr.ind = TRUE)
  fold <- pair_folds(keys, cells[, 1], cells[, 2], 5)
  expect_gt(stats::chisq.test(table(fold))$p.value, 0.01)
  expect_identical(pair_folds(keys, cells[, 2], cells[, 1], 5), fold)
  edges <- stats::rbinom(nrow(cells), 1, 0.3)
  store <- function(edges) decorated_graph(from_upper(edges), storage = "sparse")$store
  for (thin in c(TRUE, FALSE)) {
    without <- function(store) store_without(store, split_fold(store, keys, 2, 5, thin))
    flipped <- store(ifelse(fold == 2, 1 - edges, edges))
    expect_identical(without(flipped), without(store(edges)))
    kept <- store_values(without(flipped), cells[, 1], cells[, 2])
    expect_equal(kept[fold != 2], edges[fold != 2])
  }
})

test_that("in a random graph, observed links score no higher than other pairs", {
  set.seed(1)
  cells <- which(upper.tri(diag(120)), arr.ind = TRUE)
  for (density in c(0.06, 0.3)) {
    edges <- stats::rbinom(nrow(cells), 1, density)
    g <- decorated_graph(from_upper(edges))
    link <- predict(fit_links(g, members = 4, control = list(init = "spectral")), cells, "link")
    expect_lt(auc_of(link, edges == 1), 0.56)
    expect_equal(sum(link) / sum(edges), 1, tolerance = 0.02)
  }
})

test_that("local terms beat the graphon on hidden pairs, and add up to their links", {
  set.seed(1)
  links <- near_points(300, 0.09)
  hidden <- which(upper.tri(links) & row(links) <= 60 & stats::runif(300^2) < 0.5, arr.ind = TRUE)
  fit <- small_link_model(mask_pairs(decorated_graph(links), hidden))
  link <- predict(fit, hidden, "link")
  loss <- function(p) -mean(stats::dbinom(links[hidden], 1, p, log = TRUE))
  expect_lt(loss(link), 0.75 * loss(fold_probabilities(fit, hidden[, 1], hidden[, 2])[, 2]))
  expect_gt(auc_of(link, links[hidden] == 1), 0.95)
  expect_equal(sum(link) / sum(links[hidden]), 1, tolerance = 0.15)
  expect_true(tidy(fit)$term[1] %in% c("common neighbours", "paths of 3 links", "longer paths"))
  expect_output(print(fit), "Terms: +(common neighbours|paths|longer paths)")
  expect_setequal(autoplot(fit)$data$statistic, summary(fit)$terms$statistic)
})

test_that("every kind of graph gets distributions that agree in both directions", {
  set.seed(1)
  for (g in link_test_graphs()) {
    fit <- small_link_model(g)
    prob <- fitted(fit)
    observed <- !is.na(residuals(fit)[, , 1])
    rows <- matrix(prob, ncol = dim(prob)[3])[observed, ]
    expect_equal(rowSums(rows), rep(1, nrow(rows)))
    expect_gt(min(rows), 0)
    pairs <- sample_pairs(pair_space(g), 50)
    turned <- pair_probabilities(fit, pairs$j, pairs$i)[, mirror_of(fit)]
    expect_equal(turned, pair_probabilities(fit, pairs$i, pairs$j))
    expect_equal(predict(fit, cbind(rownames(prob)[2], colnames(prob)[7]))[1, ], prob[2, 7, ])
    expect_equal(mean(rows[, 1]), summary(fit)$decorations$share[1], tolerance = 0.15)
  }
})

test_that("the reverse arc and another layer inform a prediction", {
  set.seed(1)
  ties <- from_upper(stats::rbinom(choose(40, 2), 1, 0.25))
  noisy <- function() ties * stats::rbinom(1600, 1, 0.9)
  fit <- small_link_model(list(a = noisy(), b = noisy()), directed = "keep")
  given <- function(...) mean(predict(fit, cbind(1:20, 21:40), "layer", given = list(...))[, "a"])
  expect_equal(c(given(a_reverse = 1), given(b = 1)), c(0.9, 0.9), tolerance = 0.1)
  expect_lt(given(b = 0, a_reverse = 0), 0.03)
})

test_that("a covariate's log odds ratio is estimated in each layer", {
  set.seed(1)
  z <- stats::rnorm(choose(90, 2))
  layer <- function(effect) from_upper(stats::rbinom(length(z), 1, stats::plogis(effect * z - 1.5)))
  x <- 10 * from_upper(z)
  fit <- small_link_model(list(a = layer(1), b = layer(-0.5)), covariates = ~ edgecov(x))
  caveat <- "conditional on the local terms.*fit_graphon"
  for (use in list(confint, vcov, function(fit) tidy(fit, "covariates"))) {
    expect_warning(use(fit), caveat, class = "decographon_warning_conditional_effect")
  }
  expect_match(paste(utils::capture.output(fit), collapse = " "), caveat)
  expect_warning(estimate <- coef(fit, "covariates"), caveat)
  expect_match(names(estimate), "edgecov.*:[ab]$")
  error <- sqrt(diag(suppressWarnings(vcov(fit))))
  expect_lt(max(abs(estimate - c(0.1, -0.05)) / error), 3)
  expect_equal(unname(error) / 0.0046, c(1, 1), tolerance = 0.15)
})

test_that("rare combinations of many layers join the nearest common one", {
  set.seed(1)
  flags <- rbind(0, unique(cbind(1, matrix(stats::rbinom(6000, 1, 0.5), ncol = 10))))
  pattern <- pool_patterns(flags, rev(seq_len(nrow(flags))), most_patterns)
  expect_equal(pattern[seq_len(most_patterns)], seq_len(most_patterns))
  distance <- unname(as.matrix(stats::dist(flags, "manhattan")))[-1, ]
  expect_equal(
    distance[cbind(seq_len(nrow(distance)), pattern[-1])],
    apply(distance[, 2:most_patterns], 1, min)
  )
})

test_that("tiny, empty and complete graphs and unobserved nodes get sensible answers", {
  set.seed(1)
  link <- function(x) fitted(small_link_model(x), "link")[1, 2, 1]
  expect_gt(link(1 - diag(2)), 0)
  expect_lt(link(matrix(0, 8, 8)), 0.1)
  expect_gt(link(1 - diag(8)), 0.9)
  links <- near_points(60, 0.25)
  density <- mean(links)
  links[1, ] <- links[, 1] <- NA
  expected <- mean(predict(small_link_model(links), cbind(1, 2:60), "link"))
  expect_equal(expected / density, 1, tolerance = 0.5)
})

test_that("methods that make no sense refuse, and so does a damaged fit", {
  set.seed(1)
  g <- decorated_graph(near_points(20, 0.4))
  fit <- small_link_model(g)
  expect_refusal(simulate(fit), "whole graph")
  expect_refusal(add_nodes(fit, g), "paths between")
  expect_refusal(as.function(fit), "two positions")
  expect_refusal(block_labels(fit), "no single set")
  expect_refusal(fit_links(g, members = 0), "members")
  for (field in c("outcomes", "local", "folds", "bases", "beta", "terms", "trained")) {
    expect_refusal(predict(replace(fit, field, list(list(1))), cbind(1, 2)), "damaged")
  }
})
