test_that("the ensemble beats the oracle histogram on a smooth graphon", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 500)
  fit <- fit_graphon_ensemble(g)
  expect_length(fit$members, 32)
  expect_lt(graphon_error(fit, g), 0.9 * graphon_error(histogram_oracle(g, 23), g))
  expect_gt(abs(stats::cor(g$truth$latent[sorted_nodes(fit)], 1:500)), 0.98)
})

test_that("degree factors take over when hubs cut across the communities", {
  set.seed(2)
  activity <- exp(stats::rnorm(400, sd = 0.8))
  truth <- pmin(tcrossprod(activity) * two_level(8, 0.15, 0.005)[rep(1:8, 50), rep(1:8, 50)], 1)
  x <- (matrix(stats::runif(400^2), 400) < truth) * upper.tri(truth)
  fit <- fit_graphon_ensemble(x + t(x), members = 16)
  error <- function(fit) mean((fitted(fit, type = "link")[, , 1] - truth)[upper.tri(truth)]^2)
  expect_gt(with(tidy(fit), sum(weight[degrees]) / sum(weight[start != "smooth"])), 0.7)
  expect_lt(error(fit), 0.7 * error(fit_graphon(x + t(x), k = "theory")))
})

test_that("predictions are the weighted average of the members, worked out in R", {
  set.seed(3)
  layers <- replicate(3, random_codes(60, 2, density = 0.03), simplify = FALSE)
  fit <- fit_graphon_ensemble(layers, members = 12, smooth = FALSE)
  expect_setequal(fit$recipes$degrees, c(TRUE, FALSE))
  by_member <- vapply(fit$members, function(member) {
    prob <- member$prob[member$labels[3], member$labels[8], ]
    if (!is.null(member$effects)) {
      prob <- prob * exp(drop(fit$design %*% colSums(member$effects[c(3, 8), ])))
    }
    prob / sum(prob)
  }, numeric(length(fit$totals)))
  expect_equal(c(predict(fit, cbind(3, 8))), drop(by_member %*% fit$weights))
  for (m in seq_along(fit$members)) {
    blocks <- member_bound(fit, m)
    link <- 1 - pair_probabilities(fit, rep(1:60, 60), rep(1:60, each = 60), m)[, 1]
    expect_true(all(link <= blocks$link[blocks$labels, blocks$labels] + 1e-12))
  }
})

test_that("every type of graph fits, with symmetric probabilities that sum to one", {
  set.seed(4)
  weights <- random_codes(50, 30) / 7
  labelled <- array(c("", "a", "b")[random_codes(50, missing = 0.1) + 1], c(50, 50))
  for (x in list(random_codes(50, 2), labelled, weights, random_codes(50, 100, 0.9))) {
    prob <- fitted(fit_graphon_ensemble(x, members = 5))
    expect_gt(min(prob), 0)
    expect_equal(c(rowSums(prob, dims = 2)), rep(1, 2500))
    expect_equal(prob, aperm(prob, c(2, 1, 3)))
  }
})

test_that("the user's choices reach the members", {
  set.seed(7)
  x <- random_codes(40)
  control <- list(init = "random", equal_sizes = TRUE)
  fit <- fit_graphon_ensemble(x, 6, k = c(2, 5), control = control)
  expect_true(all(fit$recipes$k %in% c(2, 5) & fit$recipes$start == "random"))
  expect_true(all(vapply(fit$members, function(m) stats::sd(tabulate(m$labels)), 0) == 0))
  expect_refusal(fit_graphon_ensemble(x, k = integer()), "empty")
  expect_refusal(fit_graphon_ensemble(x, members = 0), "members")
  expect_refusal(fit_graphon_ensemble(x, k = c(2, 41)), "at most the number of nodes")
  expect_refusal(fit_graphon_ensemble(x, control = list(init = rep(1:2, 20))), "cannot be labels")
})

test_that("a setting that the user gives counts even when it is the default of a single fit", {
  settings <- function(...) {
    fit <- fit_graphon_ensemble(1 - diag(3), 1, control = graphon_control(...))
    unclass(fit$control)[c("loss", "equal_sizes")]
  }
  expect_equal(settings(), list(loss = "likelihood", equal_sizes = FALSE))
  expect_equal(settings(equal_sizes = TRUE), list(loss = "likelihood", equal_sizes = TRUE))
  set.seed(8)
  control <- graphon_control(loss = "least_squares", equal_sizes = TRUE, max_sweeps = 100)
  fit <- fit_graphon_ensemble(planted_graph(60, two_level(3, 0.7, 0.2))$graph, 6, control = control)
  expect_equal(fit$control[c("loss", "max_sweeps")], control[c("loss", "max_sweeps")])
  expect_lte(max(vapply(fit$members, function(m) diff(range(tabulate(m$labels))), 0)), 1)
})

test_that("the kinds of graph, alone and combined, give oriented probabilities", {
  set.seed(9)
  mirror <- c(1L, 3L, 2L, 4L)
  cases <- expand.grid(rows = c(0, 20), directed = c(FALSE, TRUE), density = c(0.06, 0.5))
  for (case in split(cases[-c(1, 5), ], seq_len(6))) {
    problem <- random_problem(50, case$rows, if (case$directed) mirror, case$density, 0.05)
    found <- ensemble_of(problem, members = 6)
    pairs <- which(!is.na(problem$codes), arr.ind = TRUE)
    prob <- function(i, j) mix_members(found$members, found$weights, found$design, i, j)
    forth <- prob(pairs[, 1], pairs[, 2])
    expect_gt(min(forth), 0)
    expect_equal(rowSums(forth), rep(1, nrow(pairs)))
    expect_equal(prob(pairs[, 2], pairs[, 1]), forth[, mirror_of(problem)])
    expect_equal(colSums(forth) / 2 / problem$counts, rep(1, ncol(forth)), tolerance = 0.01)
    expect_setequal(found$order, 1:50)
    if (case$rows > 0) {
      expect_setequal(found$order[1:20], 1:20)
      expect_equal(prob(c(1, 21), c(2, 50))[, 1], c(1, 1))
    }
  }
})

test_that("two numbers are a two-mode graph's row and column blocks, and a list gives a choice", {
  set.seed(10)
  g <- sample_decorated_graph(graphon_model(function(x, y) x * y^2, bipartite = TRUE), c(30, 45))
  fit <- fit_graphon_ensemble(g, 4, k = c(2, 5))
  expect_equal(unique(tidy(fit)[c("k", "k_columns")]), data.frame(k = 2L, k_columns = 5L))
  expect_output(print(fit), "2 row and 5 column blocks")
  blocks <- tidy(fit_graphon_ensemble(g, 8, k = list(3, c(2, 4))))
  expect_true(all(paste(blocks$k, blocks$k_columns) %in% c("3 3", "2 4")))
  expect_refusal(fit_graphon_ensemble(g, k = c(31, 2)), "at most the numbers of row and column")
})

test_that("graphs too small or empty to hold pairs out still fit", {
  set.seed(11)
  for (x in list(1 - diag(2), 1 - diag(7), matrix(0, 30, 30), random_codes(5, 2))) {
    link <- fitted(fit_graphon_ensemble(x, members = 3), type = "link")[, , 1]
    expect_lt(abs(sum((link - x)[upper.tri(x)])), 0.51)
  }
})

test_that("a look-up refuses a damaged entry that it reads, and reads no other", {
  member <- list(labels = c(1L, 2L, 9L, 1L), prob = array(0.5, c(2, 2, 2)))
  look_up <- function(member, i, j) mix_members(list(member), 1, matrix(c(0, 1)), i, j)
  expect_equal(look_up(member, 1, 2), matrix(0.5, 1, 2))
  expect_refusal(look_up(member, 1, 3), "damaged")
  member$prob[1, 1, 2] <- -1
  expect_refusal(look_up(member, 1, 4), "damaged")
  member$effects <- cbind(c(0, log(3), 0, NaN))
  expect_equal(look_up(member, 1, 2), cbind(0.25, 0.75))
  expect_refusal(look_up(member, 2, 4), "damaged")
})

test_that("covariates bring the fit closer to a truth that depends on them", {
  set.seed(12)
  nodes <- data.frame(name = paste0("p", 1:80), age = stats::rnorm(80))
  gap <- as.matrix(stats::dist(nodes$age))
  truth <- stats::plogis(two_level(2, 1, -1)[rep(1:2, 40), rep(1:2, 40)] - gap)
  x <- unname((matrix(stats::runif(80^2), 80) < truth) * upper.tri(truth))
  g <- decorated_graph(x + t(x), nodes = nodes)
  error <- function(fit) mean((fitted(fit, type = "link")[, , 1] - truth)[upper.tri(truth)]^2)
  fit <- fit_graphon_ensemble(g, members = 8, covariates = ~ absdiff("age"))
  expect_lt(error(fit), 0.5 * error(fit_graphon_ensemble(g, members = 8)))
  expect_lt(abs(coef(fit, "covariates") + 1), 0.25)
  expect_equal(nobs(fit), choose(80, 2))
  expect_refusal(add_nodes(fit, g), "covariates")
})
