# The edges of a graph in which (i, j) is linked with probability prob[i, j].
draw_edges <- function(prob) {
  ends <- which(matrix(stats::runif(length(prob)), nrow(prob)) < prob & upper.tri(prob), TRUE)
  data.frame(from = ends[, 1], to = ends[, 2])
}

on_nodes <- function(edges, n, ...) {
  suppressMessages(decorated_graph(edges, nodes = data.frame(name = seq_len(n)), ...))
}

quick_groups <- function(...) fit_groups(..., chains = 2, sweeps = 200)

expect_groups <- function(labels, group, least = 0.97) {
  expect_identical(max(labels), max(group))
  expect_gte(purity(labels, group), least)
}

unequal <- rep(1:3, c(90, 40, 20))
unequal_graph <- withr::with_seed(1, {
  on_nodes(draw_edges(two_level(3, 0.5, 0.03)[unequal, unequal]), 152)
})
unequal_fit <- withr::with_seed(1, quick_groups(unequal_graph))

test_that("groups of unequal sizes are found, and printed", {
  expect_s3_class(unequal_fit, "graphon_fit")
  expect_groups(block_labels(unequal_fit)[1:150], unequal, 1)
  expect_match(printed(unequal_fit), "Groups: +3 of 20 to 92 nodes", all = FALSE)
  expect_match(printed(unequal_fit), "Plausible: 3 groups", all = FALSE)
  expect_match(printed(unequal_fit), "In doubt: +1.3% of the nodes", all = FALSE)
  expect_identical(unlist(glance(unequal_fit)[c("k", "k_low", "k_high")], FALSE, FALSE), rep(3L, 3))
  expect_equal(coef(unequal_fit)[[3, 3, 2]], 0.5, tolerance = 0.2)
})

test_that("probabilities follow the labels, and an isolated node follows the groups' sizes", {
  prob <- block_probabilities(unequal_fit)
  labels <- block_labels(unequal_fit)
  expect_equal(unname(rowSums(prob)), rep(1, 152))
  expect_identical(stats::setNames(max.col(prob, "first"), rownames(prob)), labels)
  expect_equal(unname(prob[152, labels[c(1, 91, 131)]]), c(90, 40, 20) / 150, tolerance = 0.02)
  expect_equal(augment(unequal_fit)$.probability, unname(apply(prob, 1, max)))
  same <- predict(unequal_fit, cbind(1, c(2, 150, 152)), type = "same_group")
  expect_equal(as.vector(same), c(1, 0, 0.6), tolerance = 0.02)
  expect_identical(fitted(unequal_fit, "same_group")[1, 152, 1], same[[3]])
  together <- block_probabilities(unequal_fit, list(a = 1:3, b = c(1, 2, 150), c = c(1, 2, 152)))
  expect_equal(together, c(a = 1, b = 0, c = 0.6), tolerance = 0.02)
})

test_that("the levels are nested, and two camps of two groups each come apart first", {
  set.seed(2)
  group <- rep(1:4, each = 30)
  prob <- kronecker(two_level(2, 0.15, 0.01), matrix(1, 2, 2)) + diag(0.5, 4)
  fit <- quick_groups(on_nodes(draw_edges(prob[group, group]), 120))
  expect_identical(block_labels(fit, 4), block_labels(fit))
  expect_groups(block_labels(fit, 2), (group + 1L) %/% 2L, 1)
  for (k in 2:8) {
    expect_identical(max(block_labels(fit, k)), k)
    expect_identical(purity(block_labels(fit, k), block_labels(fit, k - 1)), 1)
  }
  expect_refusal(block_labels(fit, 9), "finest level")
  bands <- ggplot2::layer_data(ggplot2::autoplot(fit, "levels"))
  chosen <- bands[bands$xmin < log10(4) & bands$xmax > log10(4), ]
  expect_equal(chosen$ymax - chosen$ymin, rep(30, 4))
})

test_that("groups need not be communities", {
  set.seed(3)
  group <- rep(1:4, each = 30)
  opposed <- kronecker(diag(2), two_level(2, 0, 0.4)) + 0.02
  expect_groups(quick_groups(on_nodes(draw_edges(opposed[group, group]), 120))$labels, group)

  group <- rep(1:3, c(50, 40, 30))
  edges <- draw_edges(matrix(0.25, 120, 120))
  step <- (group[edges$to] - group[edges$from]) %% 3
  chance <- function(prob) stats::runif(nrow(edges)) < prob
  kind <- ifelse(chance(ifelse(step == 0, 0.9, 0.1)), "a", "b")
  turned <- chance(c(0.5, 0.03, 0.97)[step + 1])
  arcs <- replace(edges, cbind(turned, turned), unlist(edges[turned, 2:1]))
  graphs <- list(
    on_nodes(cbind(edges, label = kind), 120), on_nodes(cbind(edges, layer = kind), 120),
    on_nodes(cbind(edges, weight = stats::rlnorm(nrow(edges), 2.5 * (step == 0))), 120),
    on_nodes(arcs, 120, directed = "keep")
  )
  for (graph in graphs) {
    expect_groups(quick_groups(graph)$labels, group, 0.95)
  }
})

test_that("each side of a two-mode graph has its own groups", {
  set.seed(4)
  rows <- rep(1:3, c(30, 20, 15))
  columns <- rep(1:2, c(60, 40))
  prob <- matrix(c(0.6, 0.03, 0.35, 0.03, 0.6, 0.35), 3)[rows, columns]
  fit <- quick_groups(matrix(stats::rbinom(6500, 1, prob), 65), bipartite = TRUE)
  expect_groups(block_labels(fit)$rows, rows, 0.95)
  expect_groups(block_labels(fit)$columns, columns)
  expect_identical(
    lapply(block_probabilities(fit), dim), list(rows = c(65L, 3L), columns = c(100L, 2L))
  )
  expect_identical(vapply(block_labels(fit, c(2, 3)), max, 0L), c(rows = 2L, columns = 3L))
  expect_equal(block_probabilities(fit, list(columns = list(1:2, c(1, 100)))), list(columns = 1:0))
  expect_refusal(block_probabilities(fit, 1:2), "which side")
  expect_refusal(predict(fit, cbind(1, 1), "same_group"), "never share")
})

test_that("degrees and unobserved pairs make no groups, unless degrees are to count", {
  set.seed(5)
  core <- rep(1:2, c(20, 100))
  activity <- c(0.9, 0.2)[core]
  graph <- on_nodes(draw_edges(outer(activity, activity)), 120)
  fit <- quick_groups(graph)
  expect_identical(fit$k, 1L)
  expect_gt(stats::cor(augment(fit)$.fitted, augment(fit)$.degree), 0.98)
  expect_groups(quick_groups(graph, degrees = FALSE)$labels, core)

  x <- as.matrix(on_nodes(draw_edges(matrix(0.2, 120, 120)), 120))
  x[1:60, 61:120] <- x[61:120, 1:60] <- NA
  expect_identical(quick_groups(x)$k, 1L)
})

test_that("hubs are no group for having more mutual edges, or edges in more layers", {
  set.seed(10)
  activity <- 0.06 / stats::ppoints(250)^(1 / 1.5)
  draw <- function() draw_edges(outer(activity, activity))
  arcs <- rbind(draw(), stats::setNames(draw(), c("to", "from")))
  layers <- rbind(cbind(draw(), layer = "a"), cbind(draw(), layer = "b"))
  expect_identical(quick_groups(on_nodes(arcs, 250, directed = "keep"))$k, 1L)
  expect_identical(quick_groups(on_nodes(layers, 250))$k, 1L)
})

test_that("a histogram with free sizes starts from unequal groups", {
  set.seed(11)
  graph <- subset(unequal_graph, nodes = 1:150)
  fit <- fit_graphon(graph, k = 3, control = graphon_control(equal_sizes = FALSE))
  expect_groups(fit$labels, unequal, 1)
  expect_true("groups" %in% fit$trace$init)
})

test_that("faint groups are found by summing over partitions, with honest doubt", {
  set.seed(6)
  group <- rep(1:2, each = 250)
  graph <- on_nodes(draw_edges(two_level(2, 0.029, 0.011)[group, group]), 500)
  expect_identical(find_groups(graph_problem(graph, "auto", NULL, 1, NULL))$k, 1L)
  fit <- suppressWarnings(fit_groups(graph, chains = 2), classes = "decographon_warning")
  expect_identical(fit$k, 2L)
  expect_lt(abs(mean(augment(fit)$.probability) - purity(fit$labels, group)), 0.05)
})

test_that("chains that disagree give a warning, which print() repeats", {
  set.seed(7)
  # Any arc of a ring is as good a group as any other.
  ring <- data.frame(from = rep(1:200, 4), to = (0:199 + rep(1:4, each = 200)) %% 200 + 1)
  expect_warning(
    fit <- fit_groups(ring, k = 3, sweeps = 20),
    class = "decographon_warning_chains_disagree"
  )
  expect_match(printed(fit), "The chains disagree", all = FALSE)
})

test_that("one seed gives one fit, whatever the threads, instructions and storage", {
  fit_with <- function(threads, simd, storage) {
    withr::local_options(decographon.threads = threads, decographon.simd = simd)
    graph <- decorated_graph(as.matrix(unequal_graph), storage = storage)
    withr::with_seed(1, quick_groups(graph))[c("draws", "tree", "levels", "prob")]
  }
  expect_identical(fit_with(1, TRUE, "dense"), fit_with(3, FALSE, "sparse"))
})

test_that("new nodes get groups, probabilities and levels, and old ones keep theirs", {
  set.seed(8)
  old <- setdiff(1:150, c(1, 91, 150))
  fit <- quick_groups(subset(unequal_graph, nodes = old))
  grown <- add_nodes(fit, unequal_graph)
  expect_groups(block_labels(grown)[1:150], unequal, 1)
  expect_identical(block_probabilities(grown)[old, ], block_probabilities(fit))
  expect_identical(block_labels(grown, 2)[old], block_labels(fit, 2))
  expect_gt(predict(grown, cbind(91, 92), "same_group")[1], 0.99)
  expect_lt(max(block_probabilities(grown)[152, ]), 0.95)
})

test_that("any k up to the linked nodes is kept, and bad arguments are refused", {
  set.seed(9)
  path <- on_nodes(data.frame(from = 1:4, to = 2:5), 6)
  for (k in 1:5) {
    fit <- suppressWarnings(quick_groups(path, k), classes = "decographon_warning")
    expect_identical(sort(unique(fit$labels)), seq_len(k))
  }
  expect_identical(quick_groups(matrix(0, 3, 3))$labels, rep(1L, 3))
  expect_identical(update(unequal_fit, k = 2, x = unequal_graph, chains = 2, sweeps = 20)$k, 2L)
  expect_refusal(fit_groups(path, k = 6), "only 5 nodes have")
  expect_refusal(fit_groups(path, k = "cv"), "`k`")
  expect_refusal(fit_groups(path, chains = 1), "`chains`")
  expect_refusal(fit_groups(path, covariates = ~ absdiff("a")), "has no `covariates`")
  expect_refusal(block_probabilities(fit_graphon(path, k = 2)), "posterior")
  expect_refusal(block_probabilities(unequal_fit, c("1", "nobody")), "nobody")
})

test_that("hubs get their degrees, although their pairs with each other are near certain", {
  withr::local_seed(1)
  activity <- stats::rlnorm(150, sd = 1.2)
  group <- rep(1:2, 75)
  rate <- outer(activity, activity) * ifelse(outer(group, group, "=="), 0.1, 0.01)
  linked <- stats::runif(150^2) < rate & upper.tri(rate)
  nodes <- augment(suppressWarnings(fit_groups(linked | t(linked), k = 2, chains = 2, sweeps = 50)))
  hubs <- order(-nodes$.degree)[1:5]
  expect_gt(min(nodes$.fitted[hubs] / nodes$.degree[hubs]), 0.85)
  expect_equal(sum(nodes$.fitted), sum(nodes$.degree), tolerance = 0.02)
})
