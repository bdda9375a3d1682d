two_groups <- function(n = 60) {
  group <- rep(1:2, each = n / 2)
  ifelse(outer(group, group, "=="), 0.4, 0.05)
}

wave <- function(prob, weight = 1) {
  x <- upper.tri(prob) * (stats::runif(length(prob)) < prob) * weight
  x + t(x)
}

compare <- function(..., permutations = 199) {
  suppressMessages(compare_graphs(..., permutations = permutations))
}

test_that("a block pair's z and p-value are McNemar's", {
  withr::local_seed(1)
  x <- wave(two_groups(20))
  y <- wave(two_groups(20) * 1.4)
  test <- compare(x, y, blocks = rep("all", 20), permutations = 19999)
  gained <- sum(y > x) / 2
  lost <- sum(y < x) / 2
  row <- tidy(test, "blocks")
  expect_equal(c(row$x, row$y, row$estimate), c(sum(x) / 2, sum(y) / 2, gained - lost))
  expect_equal(row$statistic, (gained - lost) / sqrt(gained + lost))
  expect_lt(abs(row$p.value - stats::binom.test(gained, gained + lost)$p.value), 0.01)
  nodes <- tidy(test, "nodes")
  nodes <- nodes[order(as.integer(nodes$node)), ]
  expect_equal(nodes$statistic, rowSums(y - x) / sqrt(pmax(rowSums(y != x), 1)))
  expect_true(all(nodes$p.adjusted >= nodes$p.value))
})

test_that("lists have the p-values of all their arrangements", {
  withr::local_seed(1)
  graphs <- lapply(rep(c(1, 1.2), each = 6), function(f) wave(two_groups(12) * f))
  edges <- vapply(graphs, sum, 0)
  p_value <- function(...) {
    tidy(compare(..., blocks = rep(1, 12), permutations = 9999), "blocks")$p.value
  }
  dealt <- abs(utils::combn(edges - mean(edges), 4, sum))
  expect_lt(abs(p_value(graphs[1:4], graphs[5:12]) - mean(dealt >= dealt[1] - 1e-9)), 0.015)
  flipped <- abs(as.matrix(expand.grid(rep(list(c(1, -1)), 6))) %*% (edges[7:12] - edges[1:6]))
  paired <- p_value(graphs[1:6], graphs[7:12], paired = TRUE)
  expect_lt(abs(paired - mean(flipped >= flipped[1])), 0.015)
})

test_that("the core's spectral norms are those of the signed matrices", {
  withr::local_seed(1)
  ends <- which(upper.tri(diag(6)), arr.ind = TRUE)
  listed <- matrix(sample(c(-1L, 1L), 15 * 70, replace = TRUE), 15)
  value <- stats::runif(15)
  norms <- .Call(
    ffi_spectral_norms, list(units = 15L, draws = 70L, seed = 1L, listed = listed),
    list(start = 0:15, unit = 0:14, value = value), list(size = 6L, i = ends[, 1], j = ends[, 2]),
    1000L, core_options()
  )
  expect_equal(norms, tolerance = 1e-3, apply(listed * value, 2, function(entries) {
    x <- replace(matrix(0, 6, 6), ends, entries)
    norm(x + t(x), "2")
  }))
})

test_that("p-values are uniform when most pairs persist, and when only the density changes", {
  withr::local_seed(1)
  p <- replicate(20, {
    x <- wave(two_groups(30))
    y <- ifelse(wave(matrix(0.7, 30, 30)) == 1, x, wave(two_groups(30)))
    thinner <- y * wave(matrix(0.5, 30, 30))
    c(
      compare(x, y)$p.value, compare(x, thinner, density = "ignore")$p.value,
      compare(x, thinner, permutations = 39)$p.value
    )
  })
  expect_true(all(abs(rowMeans(p[1:2, ]) - 0.5) < 0.2))
  expect_gt(mean(p[3, ] <= 0.05), 0.9)
})

test_that("changed nodes and block pairs are named, with their direction", {
  withr::local_seed(1)
  after <- two_groups(100)
  after[1, ] <- after[, 1] <- after[1, 100:1]
  after[2, ] <- after[, 2] <- 0.8
  test <- compare(wave(two_groups(100)), wave(after))
  found <- subset(tidy(test, "nodes"), p.adjusted <= 0.05)
  expect_identical(found$node, c("2", "1"))
  expect_gt(found$estimate[1], 0)
  expect_match(found$measure[2], "links with block")
  expect_output(print(test), "2 of 100 nodes")

  shift <- replace(matrix(1, 60, 60), outer(1:60 <= 30, 1:60 <= 30, "&"), 0.3)
  weights <- function(scale) wave(two_groups(), scale * stats::rlnorm(3600))
  test <- compare(weights(1), weights(shift), blocks = rep(c("a", "b"), each = 30))
  found <- subset(tidy(test, "blocks"), p.adjusted <= 0.05)
  expect_identical(paste(found$block1, found$block2, found$measure), "a a weight")
  expect_lt(found$estimate, 0)
})

test_that("every kind of graph equals itself with its nodes reordered, and not a changed one", {
  withr::local_seed(1)
  for (g in graph_kinds()) {
    edges <- as.data.frame(g)
    directed <- if (pair_space(g)$directed) "keep" else "auto"
    rebuilt <- function(rows) {
      suppressMessages(decorated_graph(
        edges[rows, ], g$type,
        nodes = g$nodes[g$n:1, ], directed = directed
      ))
    }
    same <- compare(g, rebuilt(TRUE), permutations = 19)
    expect_identical(c(same$p.value, tidy(same, "nodes")$estimate), c(1, numeric(g$n)))
    changed <- compare(g, rebuilt(stats::runif(nrow(edges)) < 0.4), permutations = 39)
    expect_lte(changed$p.value, 0.05)
    expect_s3_class(ggplot2::autoplot(changed), "ggplot")
  }
})

test_that("reversed arcs are a change, and one seed gives one result on any threads", {
  x <- withr::with_seed(1, wave(two_groups()) * upper.tri(diag(60)))
  tests <- lapply(1:2, function(threads) {
    withr::local_options(decographon.threads = threads)
    withr::with_seed(1, compare(x, t(x), directed = "keep", permutations = 999))
  })
  expect_lte(tests[[1]]$p.value, 0.005)
  expect_identical(tests[[1]], tests[[2]])
})

test_that("what a graph lacks is left out with a message, and the plot draws the rest", {
  withr::local_seed(1)
  x <- `dimnames<-`(wave(two_groups(10)), rep(list(c("{a}", letters[2:10])), 2))
  y <- x[-1, -1]
  y["b", "c"] <- y["c", "b"] <- NA
  y["b", "j"] <- y["j", "b"] <- 1 - y["b", "j"]
  said <- capture_messages(test <- compare_graphs(x, y))
  expect_match(said[1], "node \"{a}\"", fixed = TRUE)
  expect_match(said[2], "1 pair")
  expect_setequal(tidy(test, "nodes")$node, letters[2:10])
  drawn <- split(ggplot2::autoplot(test)$data$value, rep(1:3, each = 81))
  expect_equal(sum(drawn[[2]], na.rm = TRUE), sum(y, na.rm = TRUE))
  expect_equal(sum(abs(drawn[[3]]), na.rm = TRUE), 2)
  expect_identical(sum(is.na(drawn[[3]])), 2L)
})

test_that("graphs that cannot be compared get an error that says why", {
  x <- withr::with_seed(1, wave(two_groups(10)))
  named <- `dimnames<-`(x, rep(list(letters[1:10]), 2))
  expect_refusal(compare(x, named), "share no nodes")
  expect_refusal(compare(x, x * 1.5 * outer(1:10, 1:10)), "differ in kind")
  layers <- function(...) decorated_graph(list(...))
  expect_refusal(compare(layers(a = x, b = x), layers(a = x, c = x)), "differ in their layers")
  expect_refusal(compare(list(x, x), list(x), paired = TRUE), "equally long")
  expect_refusal(compare(list(), x), "empty list")
  expect_warning(compare(list(x, x), list(x, x)), class = "decographon_warning_few_graphs")
  expect_identical(compare(0 * x, 0 * x)$p.value, 1)
  fit <- fit_graphon(x, k = 2)
  expect_refusal(anova(fit, fit), "compare_graphs")
})

test_that("two layers of one graph can be compared, whatever their names", {
  g <- withr::with_seed(1, sample_decorated_graph(example_graphon("W3"), 30))
  z <- function(x, y) withr::with_seed(1, compare_graphs(x, y, permutations = 19)$statistic)
  layers <- as.array(g)
  expect_identical(z(subset(g, layers = 1), subset(g, layers = 2)), z(layers[, , 1], layers[, , 2]))
})
