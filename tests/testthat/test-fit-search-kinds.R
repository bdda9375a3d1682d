kinds <- list(
  directed = list(rows = 0, mirror = c(1L, 3L, 2L, 4L)),
  two_mode = list(rows = 0.4, mirror = NULL),
  both = list(rows = 0.6, mirror = c(1L, 5L, 3L, 6L, 2L, 4L))
)

kind_problem <- function(kind, n, ...) {
  random_problem(n, round(kinds[[kind]]$rows * n), kinds[[kind]]$mirror, ...)
}

search_problem <- function(problem, k, ...) {
  k <- as.integer(rep_len(k, 1 + (pair_space(problem)$rows > 0)))
  best_partition(problem, k, graphon_control(...), NULL)
}

test_that("counts and loss equal a plain recomputation on every kind of graph", {
  set.seed(1)
  cases <- expand.grid(
    kind = names(kinds), storage = c("dense", "sparse"), density = c(0.05, 0.7),
    loss = c("least_squares", "likelihood"), equal = c(TRUE, FALSE), stringsAsFactors = FALSE
  )
  for (case in split(cases, seq_len(nrow(cases)))) {
    missing <- sample(c(0, 0.05), 1)
    problem <- kind_problem(case$kind, sample(40:140, 1), case$density, missing, case$storage)
    found <- search_problem(problem, sample(2:7, 2), "random", 1, case$equal, case$loss)
    expect_gt(max(found$trace$sweep), 0)
    expected <- plain_counts(problem$codes, found$labels, length(problem$counts))
    expect_equal(found$counts, expected, ignore_attr = TRUE)
    rows <- pair_space(problem)$rows
    expect_equal(found$loss, plain_loss(problem$codes, found$labels, case$loss, rows))
    expect_true(all(diff(found$trace$loss) < 0))
    expect_setequal(found$labels, seq_len(sum(found$k)))
    expect_true(rows == 0 || identical(which(found$labels <= found$k[1]), seq_len(rows)))
  }
})

test_that("at convergence no swap within a side lowers the loss", {
  set.seed(2)
  for (kind in names(kinds)) {
    for (loss in c("least_squares", "likelihood")) {
      problem <- kind_problem(kind, 18, missing = 0.1)
      space <- pair_space(problem)
      found <- search_problem(problem, c(3, 2), loss = loss)
      pairs <- utils::combn(18, 2)
      pairs <- pairs[, node_sides(space)[pairs[1, ]] == node_sides(space)[pairs[2, ]]]
      swapped <- apply(pairs, 2, function(pair) {
        labels <- replace(found$labels, pair, found$labels[rev(pair)])
        plain_loss(problem$codes, labels, loss, space$rows)
      })
      expect_gte(min(swapped), found$loss - 1e-12)
    }
  }
})

test_that("starts find groups that differ only in the direction of their arcs", {
  set.seed(3)
  group <- sample(rep(1:3, 80))
  forward <- stats::runif(240^2) < matrix(c(5, 1, 9, 9, 5, 1, 1, 9, 5) / 10, 3)[group, group]
  linked <- upper.tri(forward) & stats::runif(240^2) < 0.4
  problem <- arc_problem(linked * forward + t(linked * !forward))
  expect_equal(purity(search_problem(problem, 3, max_sweeps = 0)$labels, group), 1)
})

test_that("every start finds the groups of both sides, in equal blocks", {
  set.seed(4)
  group <- c(sample(rep(1:3, 100)), sample(rep(4:9, 30)))
  for (level in list(c(0.7, 0.2), c(0.25, 0.005))) {
    prob <- matrix(0, 9, 9)
    prob[1:3, 4:9] <- level[2] + (level[1] - level[2]) * cbind(diag(3), 0.8 * (1 - diag(3)))
    problem <- codes_problem(1 * (stats::runif(480^2) < prob[group, group]), rows = 300)
    for (init in c("auto", "spectral", if (has_metis()) "metis")) {
      labels <- search_problem(problem, c(3, 6), init)$labels
      expect_equal(tabulate(labels), rep(c(100, 30), c(3, 6)))
      expect_gt(purity(labels, group), 0.99)
    }
  }
})

test_that("a two-mode embedding spans the singular vectors, and finds nothing in noise", {
  set.seed(5)
  group <- c(rep(1:3, 100), rep(1:3, 40))
  prob <- two_level(3, 0.7, 0.3)[group, group]
  problem <- codes_problem(1 * (stats::runif(420^2) < prob), rows = 300)
  points <- embed_nodes(problem, c(3, 3))
  incidence <- problem$codes[1:300, -(1:300)]
  vectors <- svd(incidence - mean(incidence), 2, 2)
  expect_lte(ncol(points), 3)
  expect_gt(min(stats::cancor(points[1:300, ], vectors$u)$cor), 0.999)
  expect_gt(min(stats::cancor(points[-(1:300), ], vectors$v)$cor), 0.999)
  for (kind in names(kinds)) {
    expect_false(attr(embed_nodes(kind_problem(kind, 200), 10), "clear"))
  }
})

test_that("one seed gives one result on every kind, whatever the threads or storage", {
  for (kind in names(kinds)) {
    for (density in c(0.04, 0.5)) {
      run <- function(storage, threads) {
        withr::local_options(decographon.threads = threads, decographon.simd = threads == 2)
        set.seed(6)
        search_problem(kind_problem(kind, 203, density, 0.01, storage), c(5, 4), starts = 3)
      }
      expect_identical(run("dense", 2), run("sparse", 1))
    }
  }
})

test_that("bandwidths equal the formula on indicator matrices, for every kind", {
  set.seed(7)
  plain <- function(indicator, pairs) {
    line <- function(degree) {
      y <- sort(degree)[middle_ranks(length(degree))]
      fit <- stats::coef(stats::lm(y ~ seq_along(y)))
      c(slope = fit[[2]], height = fit[[1]] + fit[[2]] * length(y) / 2)
    }
    near <- rowSums(indicator)
    far <- colSums(indicator)
    mu <- drop(near %*% indicator %*% far) / sum(near^2) / sum(far^2)
    slope <- mu * line(near)[["slope"]] * line(far)[["height"]]
    (4 * slope^2 / (sum(indicator) / pairs))^(-1 / 4)
  }
  for (kind in names(kinds)) {
    for (storage in c("dense", "sparse")) {
      problem <- kind_problem(kind, 150, storage = storage)
      ends <- pair_ends(pair_space(problem))
      expected <- lapply(list(ends, rev(ends))[seq_len(1 + (kind != "directed"))], function(ends) {
        codes <- problem$codes[ends[[1]], ends[[2]]]
        vapply(seq_along(problem$counts) - 1, function(code) {
          plain(!is.na(codes) & codes == code, sum(!is.na(codes)))
        }, 0)
      })
      expect_equal(c(bandwidths(problem)), unlist(expected, use.names = FALSE))
    }
  }
})

test_that("classes of many directed decorations are closed under the mirror", {
  set.seed(8)
  mirror <- c(t(matrix(1:64, 8)))
  problem <- random_problem(60, mirror = mirror)
  layers <- as.matrix(expand.grid(a = 0:1, b = 0:1, c = 0:1))[rep(1:8, 8), ]
  for (alphabet in list(list(layers = layers), list(values = rep(0:7, 8)), list())) {
    problem$alphabet <- c(list(decorations = 1:64, mirror = mirror), alphabet)
    classes <- decoration_classes(problem)
    expect_identical(which(classes == 1), 1L)
    expect_lt(max(classes), 42)
    expect_identical(nrow(unique(cbind(classes, classes[mirror]))), max(classes))
    expect_equal(class_problem(problem, classes)$counts, c(rowsum(problem$counts, classes)))
  }
})

test_that("every rule for k and every start serves the smallest graphs of every kind", {
  set.seed(9)
  for (shape in list(c(1, 1), c(1, 6), c(7, 2), c(9, 8))) {
    for (density in c(0, 0.08, 1)) {
      x <- matrix(stats::rbinom(prod(shape), 1, density), shape[1])
      arcs <- matrix(stats::rbinom(sum(shape)^2, 1, density), sum(shape)) * (1 - diag(sum(shape)))
      graphs <- list(decorated_graph(x, bipartite = TRUE), decorated_graph(arcs, directed = "keep"))
      for (g in graphs) {
        sizes <- summary(g)$sides %||% g$n
        init <- sample(c("auto", "spectral", "multilevel", "random", if (has_metis()) "metis"), 1)
        control <- graphon_control(init, starts = 2)
        for (rule in list("bandwidth", "theory", "cv", max(sizes))) {
          fit <- fit_graphon(g, rule, control = control)
          expect_setequal(fit$labels, seq_len(sum(fit$k)))
          expect_equal(nobs(fit), c(choose(g$n, 2), prod(sizes))[length(sizes)])
        }
      }
    }
  }
})
