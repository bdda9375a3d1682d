# `g` without its first nodes, and with the others in reverse order.
older_part <- function(x, new, ...) {
  kept <- rev(seq_len(nrow(x))[-seq_len(new)])
  decorated_graph(x[kept, kept], ...)
}

with_names <- function(x) {
  `dimnames<-`(x, list(paste0("v", seq_len(nrow(x))), paste0("v", seq_len(ncol(x)))))
}

small_ensemble <- function(g) fit_graphon_ensemble(g, members = 6)

test_that("a new node joins the block under which its observed pairs are likeliest", {
  set.seed(1)
  x <- with_names(random_codes(40, 3, missing = 0.1))
  fit <- fit_graphon(older_part(x, 1), k = 4, shapes = "none")
  labels <- block_labels(fit)
  seen <- names(labels)[!is.na(x[1, names(labels)])]
  likelihood <- vapply(1:4, function(a) {
    log(mean(labels == a)) + sum(log(coef(fit)[cbind(a, labels[seen], x[1, seen] + 1)]))
  }, 0)
  grown <- add_nodes(fit, x)
  expect_equal(block_labels(grown), c(v1 = which.max(likelihood), rev(labels)))
  expect_identical(coef(grown), coef(fit))
  expect_equal(nobs(grown), sum(!is.na(x[upper.tri(x)])))
  expect_equal(grown$loss, plain_loss(x, grown$labels))
  expect_output(print(grown), "placed 1 node")
})

test_that("in every kind of graph old pairs keep their predictions, and new nodes get good ones", {
  set.seed(2)
  rate <- function(x, y) 0.05 + 0.9 * x * (1 - y)
  counts <- function(x, y) list(lambda = 8 * rate(x, y))
  two_weights <- function(x, y) list(a = list(meanlog = 3 * x * y), b = list(meanlog = x + y))
  graphs <- list(
    sample_decorated_graph(example_graphon("W3"), 90),
    sample_decorated_graph(graphon_model(rate, directed = "keep"), 90),
    sample_decorated_graph(graphon_model(rate, bipartite = TRUE), c(50, 70)),
    sample_decorated_graph(graphon_model(counts, weights = "pois", directed = "keep"), 60),
    sample_decorated_graph(graphon_model(two_weights, layers = c("a", "b"), weights = "lnorm"), 60)
  )
  for (g in graphs) for (fitter in list(fit_graphon, small_ensemble)) {
    old <- which(seq_len(g$n) %% 6 != 0)
    fit <- fitter(subset(g, nodes = seq_len(g$n) %in% old))
    grown <- add_nodes(fit, g)
    ends <- lapply(dimnames(fitted(grown))[1:2], function(names) names %in% fit$graph$nodes$name)
    type <- if (g$type == "weighted") "mean" else "prob"
    after <- fitted(grown, type = type)
    expect_equal(after[ends[[1]], ends[[2]], , drop = FALSE], fitted(fit, type = type))
    prob <- fitted(grown)
    seen <- residuals(grown) + prob
    gain <- rowSums(seen * sweep(prob, 3, colMeans(seen, TRUE, 2)), dims = 2)
    is_old <- outer(ends[[1]], ends[[2]], `&`)
    expect_gt(mean(gain[!is_old], na.rm = TRUE), 0.4 * mean(gain[is_old], na.rm = TRUE))
  }
})

test_that("every method works on a fit with added nodes", {
  set.seed(3)
  x <- with_names(random_codes(30, 30) / 7)
  uses <- fit_uses[c("print", "summary", "fitted", "simulate", "tidy", "plot")]
  for (fitter in list(fit_graphon, small_ensemble)) {
    grown <- add_nodes(fitter(older_part(x, 5)), x * (1 + 9 * (row(x) + col(x) == 4)))
    expect_outcomes(outcomes_of(uses, grown), "returned")
    expect_equal(update(grown)$graph$n, 30)
  }
})

test_that("a hub joins its own community and gets a degree effect", {
  set.seed(4)
  group <- rep(1:2, 100)
  activity <- c(4, 4, 0.4, exp(stats::rnorm(197, sd = 0.5)))
  rate <- tcrossprod(activity) * two_level(2, 0.15, 0.01)[group, group]
  x <- matrix(stats::runif(200^2), 200) < rate
  x <- with_names((x & upper.tri(x)) + t(x & upper.tri(x)))
  grown <- add_nodes(fit_graphon_ensemble(older_part(x, 3), members = 6, k = 2), x)
  link <- fitted(grown, type = "link")[1:3, , 1]
  # Without degree effects these would be off by a factor of two or more.
  expect_equal(unname(rowSums(link) / rowSums(x)[1:3]), rep(1, 3), tolerance = 0.3)
  expect_equal(max.col(t(rowsum(t(link), group))), group[1:3])
})

test_that("a node that is linked only to other new nodes is placed by them", {
  set.seed(5)
  planted <- planted_graph(60, two_level(3, 0.9, 0.05))
  x <- with_names(as.matrix(planted$graph))
  x[1:3, 21:60] <- x[21:60, 1:3] <- NA
  fit <- fit_graphon(older_part(x, 20), k = 3, control = graphon_control(equal_sizes = FALSE))
  expect_equal(purity(block_labels(add_nodes(fit, x)), planted$group), 1)
})

test_that("layers may come in another order, and in combinations that the fit has not seen", {
  set.seed(6)
  for (directed in c("either", "keep")) for (fitter in list(fit_graphon, small_ensemble)) {
    pairs <- t(utils::combn(letters[1:12], 2))[sample.int(66, 40), ]
    edges <- data.frame(from = pairs[, 1], to = pairs[, 2], layer = c("x", "y"))
    more <- data.frame(from = "new", to = c("a", "a", "b"), layer = c("y", "x", "y"))
    fit <- fitter(decorated_graph(edges, layer = "layer", directed = directed))
    g <- decorated_graph(rbind(more, edges), layer = "layer", directed = directed)
    grown <- add_nodes(fit, subset(g, layers = c("y", "x")))
    before <- predict(fit, pairs)
    expect_equal(predict(grown, pairs)[, seq_len(ncol(before))], before)
    expect_equal(as.array(grown$graph)[, , c("x", "y")], as.array(g)[, , c("x", "y")])
    expect_output(print(grown), "probability 0")
  }
})

test_that("a graph that does not extend the fit's is refused, with the cause", {
  set.seed(7)
  x <- with_names(random_codes(20, 2))
  fit <- fit_graphon(x, k = 2)
  expect_equal(fitted(add_nodes(fit, x)), fitted(fit))
  expect_refusal(add_nodes(fit), "missing")
  expect_refusal(add_nodes(x, x), "must be a fit")
  expect_refusal(add_nodes(fit, x[-3, -3]), "lacks 1.*v3")
  expect_refusal(add_nodes(fit, decorated_graph(x, directed = "keep")), "is directed")
  expect_refusal(add_nodes(fit, decorated_graph(x, type = "weighted")), "binary.*weighted")
  layered <- fit_graphon(list(a = x, b = x), k = 2)
  expect_refusal(add_nodes(layered, list(a = x, c = x)), "must have the fit's layers")
})
