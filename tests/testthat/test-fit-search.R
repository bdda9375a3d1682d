test_that("counts and loss kept up during the search equal a plain recomputation", {
  set.seed(1)
  cases <- expand.grid(
    storage = c("dense", "sparse"), density = c(0.04, 0.7), missing = c(0, 0.1),
    loss = c("least_squares", "likelihood"), equal = c(TRUE, FALSE), stringsAsFactors = FALSE
  )
  for (case in split(cases, seq_len(nrow(cases)))) {
    codes <- random_codes(sample(40:150, 1), sample(c(2, 4, 20), 1), case$density, case$missing)
    fit <- fit_graphon(
      codes, k = sample(2:9, 1), shapes = "none", type = "categorical", storage = case$storage,
      control = graphon_control("random", 2, case$equal, case$loss)
    )
    expect_gt(max(fit$trace$sweep), 0)
    expect_equal(fit$counts, plain_counts(codes, fit$labels), ignore_attr = TRUE)
    expect_equal(fit$loss, plain_loss(codes, fit$labels, case$loss))
    expect_true(all(tapply(fit$trace$loss, fit$trace$start, function(x) all(diff(x) < 0))))
    expect_equal(fit$loss, min(fit$trace$loss))
  }
})

test_that("at convergence no swap lowers the loss, nor any move when sizes are free", {
  set.seed(2)
  for (loss in c("least_squares", "likelihood")) {
    for (equal in c(TRUE, FALSE)) {
      codes <- random_codes(22, missing = 0.1)
      fit <- fit_graphon(codes, k = 4, control = graphon_control(equal_sizes = equal, loss = loss))
      labels <- fit$labels
      swapped <- apply(utils::combn(22, 2), 2, function(pair) {
        plain_loss(codes, replace(labels, pair, labels[rev(pair)]), loss)
      })
      expect_gte(min(swapped), fit$loss - 1e-12)
      if (!equal) {
        moves <- expand.grid(node = which(tabulate(labels)[labels] > 1), block = 1:4)
        moved <- apply(moves, 1, function(m) plain_loss(codes, replace(labels, m[1], m[2]), loss))
        expect_gte(min(moved), fit$loss - 1e-12)
      }
    }
  }
})

test_that("planted blocks are recovered, disassortative ones too", {
  set.seed(3)
  for (prob in list(two_level(6, 0.3, 0.02), two_level(5, 0.8, 0.3), two_level(4, 0.05, 0.6))) {
    planted <- planted_graph(300, prob)
    for (init in c("auto", "spectral", if (has_metis()) "metis")) {
      fit <- fit_graphon(planted$graph, k = nrow(prob), control = graphon_control(init))
      expect_equal(purity(fit$labels, planted$group), 1)
    }
  }
})

test_that("single moves find groups of unequal size, and swaps keep sizes equal", {
  set.seed(4)
  planted <- planted_graph(200, two_level(2, 0.7, 0.2)[c(1, 1, 1, 2), c(1, 1, 1, 2)])
  free <- fit_graphon(planted$graph, k = 2, control = graphon_control(equal_sizes = FALSE))
  expect_equal(purity(free$labels, planted$group == 4), 1)
  expect_equal(sort(tabulate(free$labels)), c(50, 150))
  expect_equal(range(tabulate(fit_graphon(planted$graph, k = 7)$labels)), c(28, 29))
})

test_that("one seed gives one fit, whatever the threads, instructions or storage", {
  set.seed(5)
  dense <- as.array(sample_decorated_graph(example_graphon("W2"), 701))
  for (x in list(dense, random_codes(400, density = 0.03, missing = 0.01))) {
    run <- function(threads = 2, simd = TRUE, storage = "dense") {
      withr::local_options(decographon.simd = simd, decographon.threads = threads)
      set.seed(6)
      fit <- fit_graphon(x, control = graphon_control(starts = 5), storage = storage)
      fit[c("k", "labels", "prob", "shapes", "trace")]
    }
    expected <- run()
    expect_identical(run(threads = 1), expected)
    expect_identical(run(simd = FALSE), expected)
    expect_identical(run(storage = "sparse"), expected)
  }
})

test_that("the threshold trades loss for accuracy on a smooth graphon", {
  set.seed(7)
  g <- sample_decorated_graph(example_graphon("W1"), 600)
  careful <- fit_graphon(g, k = 25, shapes = "none")
  greedy <- update(careful, control = graphon_control(threshold = 0))
  expect_lt(greedy$loss, careful$loss)
  expect_lt(careful$loss, histogram_oracle(g, 25)$loss)
  expect_lt(graphon_error(careful, g), 0.85 * graphon_error(greedy, g))
})

test_that("similar blocks come out as neighbours, the denser end first", {
  set.seed(8)
  g <- sample_decorated_graph(graphon_model(function(x, y) x * y), 400)
  for (init in c("spectral", "random")) {
    fit <- fit_graphon(g, k = 8, control = graphon_control(init))
    expect_equal(order(tapply(g$truth$latent, fit$labels, mean)), 8:1)
  }
})

test_that("the real networks reach the losses of the best published search", {
  set.seed(9)
  expect_lt(fit_graphon(real_diseasome())$loss, 0.02123)
  expect_lt(fit_graphon(polblogs())$loss, 0.03390)
})
