test_that("each rule for direction matches its matrix formula, in every form", {
  withr::local_seed(1)
  x <- matrix(sample(c(0, 1, NA), 144, TRUE, c(5, 4, 1)), 12)
  dimnames(x) <- rep(list(letters[1:12]), 2)
  diag(x) <- 0
  arcs <- which(is.na(x) | x == 1, arr.ind = TRUE)
  edges <- data.frame(from = letters[arcs[, 1]], to = letters[arcs[, 2]], weight = x[arcs])
  for (form in list(x, Matrix::Matrix(x, sparse = TRUE), edges)) {
    expect_equal(as.matrix(decorated_graph(form, directed = "either")), 1 * (x | t(x)))
    expect_equal(as.matrix(decorated_graph(form, directed = "both")), 1 * (x & t(x)))
    expect_equal(
      c(as.matrix(decorated_graph(form, directed = "reciprocity"))),
      c("none", "one-way", "mutual")[x + t(x) + 1]
    )
  }
  layers <- as.array(decorated_graph(list(a = x), directed = "reciprocity"))
  expect_equal(layers[, , "a:one-way"], 1 * (x + t(x) == 1))
  expect_equal(layers[, , "a:mutual"], 1 * (x + t(x) == 2))
})

test_that("weights in one triangle are binarised with a message too", {
  x <- rbind(c(0, 1), c(5, 0))
  expect_message(decorated_graph(list(x), directed = "either"), "binarised")
})

test_that("directed weights combine", {
  withr::local_seed(2)
  x <- matrix(draw_from(stats::runif(99), 0.7)(64), 8)
  diag(x) <- 0
  combined <- function(...) unname(as.matrix(decorated_graph(x, ...)))
  expect_equal(combined(directed = "either", combine = "sum"), x + t(x))
  expect_equal(combined(directed = "either", combine = "max"), pmax(x, t(x)))
  expect_equal(combined(directed = "both", combine = "min"), pmin(x, t(x)))
  expect_refusal(combined(directed = "either"), "conflicting")
})

test_that("asymmetry is refused with its first pair, unless it is rounding", {
  x <- random_adjacency(130, stats::runif)
  x[1, 2] <- x[2, 1] <- 0
  blurred <- x + lower.tri(x) * (x * 1e-13 + 1e-17)
  for (form in list(identity, function(x) Matrix::Matrix(x, sparse = TRUE))) {
    expect_equal(as.matrix(decorated_graph(form(blurred))), x)
    wrong <- x
    wrong[129, 3] <- 5
    wrong[70, 90] <- NA
    expect_refusal(decorated_graph(form(wrong)), "2 pairs differ.*\"n003\",\\s+\"n129\"")
  }
  expect_refusal(decorated_graph(list(a = diag(2), b = upper.tri(diag(2)))), "layer\\s+\"b\"")
})

test_that("infinite values are refused, except on the diagonal", {
  x <- 1 - diag(3)
  expect_same_graph(decorated_graph(x + diag(Inf, 3)), decorated_graph(x))
  x[2, 3] <- x[3, 2] <- -Inf
  for (form in list(x, list(x, x), Matrix::Matrix(x, sparse = TRUE))) {
    expect_refusal(decorated_graph(form), "finite.*\"[23]\", \"[23]\"")
  }
  expect_refusal(decorated_graph(x, type = "binary"), "finite")
})

test_that("repeats must agree, or be combined", {
  edges <- data.frame(from = c("a", "b", "a", "c"), to = c("b", "a", "b", "c"))
  edges$weight <- c(2, 9, 4, 1)
  expect_refusal(decorated_graph(edges), "\"a\", \"b\"\\] has 2 and 9")
  merged <- vapply(combine_choices, function(combine) {
    as.matrix(decorated_graph(edges, combine = combine))["a", "b"]
  }, 1)
  expect_equal(merged, c(sum = 15, mean = 5, min = 2, max = 9, first = 2, last = 4))
  expect_identical(decorated_graph(edges[1:2])$notes, "Dropped 1 loop.")
  expect_equal(as.matrix(decorated_graph(edges[1:2], combine = "sum"))["a", "b"], 3)
  labelled <- cbind(edges[1:2], label = c("x", "y", "x", "x"))
  expect_refusal(decorated_graph(labelled), "\"x\" and \"y\"")
  expect_refusal(decorated_graph(labelled, combine = "sum"), "Labels have no sum")
  edges$weight[2] <- NA
  expect_identical(as.matrix(decorated_graph(edges, combine = "max"))["a", "b"], NA_real_)
})

test_that("many repeats merge as tapply() does, with and without direction", {
  withr::local_seed(3)
  edges <- data.frame(
    from = sample(9, 200, TRUE), to = sample(9, 200, TRUE), layer = sample(3, 200, TRUE),
    weight = stats::rnorm(200)
  )
  edges <- edges[edges$from != edges$to, ]
  both_ways <- rbind(edges, transform(edges, from = to, to = from))
  both_ways <- both_ways[order(rep(seq_len(nrow(edges)), 2)), ]
  merges <- list(sum, mean, min, max, function(x) x[1], function(x) x[length(x)])
  for (rule in seq_along(merges)) {
    for (directed in c("auto", "either", "keep")) {
      rows <- if (directed == "keep") edges else both_ways
      g <- decorated_graph(edges, "weighted", directed = directed, combine = combine_choices[rule])
      expected <- tapply(rows$weight, rows[1:3], merges[[rule]], default = 0)
      expect_equal(c(as.array(g)), c(expected))
    }
  }
  huge <- data.frame(from = 1, to = 2, weight = c(1e308, 1e308))
  expect_refusal(decorated_graph(huge, combine = "sum"), "infinite")
})

test_that("weights that cancel get a note", {
  edges <- data.frame(
    from = c("ula", "vik", "ula", "wes", "xia"), to = c("vik", "ula", "wes", "xia", "wes"),
    weight = c(3, -3, 2, -1, -2)
  )
  for (directed in c("auto", "either")) {
    g <- decorated_graph(edges, directed = directed, combine = "mean")
    expect_match(g$notes, "^1 pair cancelled")
    expect_identical(as.data.frame(g)$weight, c(2, -1.5))
  }
  expect_length(decorated_graph(edges, combine = "max")$notes, 0)
})

test_that("a melted triangle is its edges, and other NAs stay unobserved", {
  x <- random_adjacency(4, function(count) c(0.4, -0.2, 0.7, 0, NA, 0.1))
  for (blank in list(upper.tri(x, diag = TRUE), lower.tri(x))) {
    g <- decorated_graph(as.data.frame(as.table(replace(x, blank, NA))))
    expect_identical(as.matrix(g), x)
    expect_match(g$notes, "triangle")
  }
  stray <- data.frame(from = c(1, 2, 3, 4), to = c(2, 1, 4, 3), weight = c(1, NA, NA, 1))
  expect_identical(summary(decorated_graph(stray))$unobserved, 2)
  melted <- as.data.frame(as.table(replace(x, 2, NA)))
  g <- decorated_graph(melted)
  expect_identical(as.matrix(g), replace(x, c(2, 5), NA))
  expect_match(g$notes, "1 pair had both an NA and an edge", all = FALSE)
})
