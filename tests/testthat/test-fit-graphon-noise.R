says_noise <- function(x, ...) {
  text <- paste(utils::capture.output(print(fit_graphon(x, ...))), collapse = " ")
  grepl("noise.*k +=.*\"cv\"", text)
}

test_that("print() says when the blocks of any kind of graph are noise", {
  withr::local_seed(1)
  for (draw in 1:3) {
    expect_true(says_noise(from_upper(stats::rbinom(choose(300, 2), 1, 0.05))))
  }
  expect_true(says_noise(from_upper(sample(c(0:2, NA), choose(100, 2), TRUE))))
  expect_true(says_noise(from_upper(stats::rexp(choose(100, 2)))))
  expect_true(says_noise(matrix(stats::rbinom(100^2, 1, 0.2), 100), directed = "keep"))
  expect_true(says_noise(matrix(stats::rbinom(60 * 90, 1, 0.2), 60), bipartite = TRUE))
})

test_that("weak structure is not called noise", {
  withr::local_seed(1)
  weak <- planted_graph(300, matrix(c(0.09, 0.02, 0.02, 0.09), 2))$graph
  expect_false(says_noise(weak))
  expect_false(says_noise(weak, k = 2))
  expect_false(says_noise(sample_decorated_graph(example_graphon("W3"), 60)))
})

test_that("notes are written from fields, and no result depends on them", {
  withr::local_seed(1)
  fit <- fit_graphon(from_upper(stats::rbinom(choose(80, 2), 1, 0.1)), k = 4)
  expect_identical(fit$signal, "none")
  silent <- replace(fit, "notes", list("Reworded."))
  expect_identical(tidy(silent), tidy(fit))
  expect_identical(update(silent, shapes = "bic")$notes, fit$notes)
  expect_identical(update(fit, shapes = 2)$notes, utils::head(fit$notes, -1))
})

# list(x, truth): hubs and no groups, with a mean degree of about 5.
hub_graph <- function(n, directed = FALSE) {
  rate <- outer(stats::rlnorm(n), if (directed) stats::rlnorm(n) else 1)
  rate <- if (directed) rate else tcrossprod(rate)
  truth <- (1 - exp(-5 / n * rate / mean(rate))) * (1 - diag(n))
  x <- matrix(stats::rbinom(n^2, 1, truth), n)
  list(x = if (directed) x else from_upper(x[upper.tri(x)]), truth = truth)
}

test_that("hubs are not taken for groups, and intervals cover the densest block pairs", {
  withr::local_seed(1)
  covered <- replicate(4, simplify = FALSE, {
    drawn <- hub_graph(200)
    fit <- fit_graphon(drawn$x, k = 10)
    expect_match(fit$notes, "no more than the nodes' degrees", all = FALSE)
    member <- outer(fit$labels, 1:10, "==")
    means <- crossprod(member, drawn$truth %*% member) /
      crossprod(member, (1 - diag(200)) %*% member)
    rows <- subset(tidy(fit), decoration != "none")
    rows <- rows[order(-rows$count / rows$pairs)[1:11], ]
    truth <- means[cbind(rows$block1, rows$block2)]
    rows$conf.low <= truth & truth <= rows$conf.high
  })
  expect_gte(mean(unlist(covered)), 0.85)
  directed <- hub_graph(120, TRUE)$x
  expect_identical(fit_graphon(directed, k = 4, directed = "keep")$signal, "degrees")
  expect_identical(fit_graphon(directed, k = 4, bipartite = TRUE)$signal, "degrees")
})

test_that("the factions of the karate club are not called noise", {
  skip_if_not_installed("igraph")
  karate <- decorated_graph(igraph::make_graph("Zachary"))
  for (seed in 1:5) {
    expect_identical(withr::with_seed(seed, fit_graphon(karate, k = 2))$signal, "blocks")
  }
})

test_that("rewiring keeps each node's arcs out and in, and the unobserved pairs", {
  withr::local_seed(1)
  x <- matrix(stats::rbinom(60^2, 1, 0.08 * stats::runif(60, 0.2, 2)), 60) * (1 - diag(60))
  x[1:3, 4:30] <- x[4:30, 1:3] <- NA
  g <- decorated_graph(x, directed = "keep")
  g$store <- rewire_edges(new_problem(g$store, g$alphabet, 1))$store
  y <- unname(as.array(g))
  expect_identical(is.na(y), is.na(x))
  expect_equal(rowSums(y, TRUE), rowSums(x, TRUE))
  expect_equal(colSums(y, TRUE), colSums(x, TRUE))
  expect_lt(sum(x * y, na.rm = TRUE), 0.3 * sum(x, na.rm = TRUE))
})

test_that("the table of degrees is that of a logistic regression on the two blocks", {
  withr::local_seed(1)
  fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 80), k = 4)
  rows <- subset(tidy(fit), decoration == "none")
  ends <- outer(rows$block1, 1:4, "==") + outer(rows$block2, 1:4, "==")
  model <- stats::glm(cbind(rows$count, rows$pairs - rows$count) ~ 0 + ends, family = "binomial")
  shares <- degree_shares(fit$counts, new_space(4), fit$alphabet)
  expect_equal(shares[, 1], unname(fitted(model)), tolerance = 0.02)
})
