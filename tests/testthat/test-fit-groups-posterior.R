# The sampler against all partitions of a tiny graph, priced by the model's definition.

# Rows of labels, each partition into k groups once.
all_partitions <- function(n, k) {
  labels <- as.matrix(expand.grid(rep(list(seq_len(k)), n)))
  unname(labels[apply(labels, 1, function(row) identical(unique(row), seq_len(k))), , drop = FALSE])
}

prior_grid <- 2^(-4:11)

# The probability of some blocks' edges, on average over the gamma's shape and mean.
plain_edge_evidence <- function(edges, exposure, scale) {
  mean <- exp(seq(-9, 3, 0.25))
  grid <- expand.grid(shape = prior_grid, mean = mean)
  terms <- Map(function(edges, exposure, scale) {
    rate <- grid$shape / (grid$mean * scale)
    lgamma(grid$shape + edges) - lgamma(grid$shape) + grid$shape * log(rate) -
      (grid$shape + edges) * log(rate + exposure)
  }, edges, exposure, scale)
  sum(exp(Reduce(`+`, terms, 0) - grid$mean) * grid$mean) * 0.25 / length(prior_grid)
}

# That of their classes at each concentration, one edge after another as from Polya's urn. Within a
# group an edge adds half a ball of its class and half of the mirror image.
plain_class_evidence <- function(blocks, share, mirror, within) {
  prob <- rep(1, length(prior_grid))
  for (classes in blocks) {
    urn <- outer(prior_grid, share)
    for (class in classes) {
      prob <- prob * urn[, class] / rowSums(urn)
      for (added in c(class, if (within) mirror[class] else class)) {
        urn[, added] <- urn[, added] + 0.5
      }
    }
  }
  prob
}

# `codes` has 0 for no edge and NA for an unobserved pair.
plain_probability <- function(labels, codes, activity, mirror, rows, stratum_of) {
  n <- length(labels)
  ends <- which(upper.tri(codes) & !is.na(codes), arr.ind = TRUE)
  ends <- ends[rows == 0 | ends[, 1] <= rows & ends[, 2] > rows, ]
  turned <- labels[ends[, 1]] > labels[ends[, 2]]
  ends[turned, ] <- ends[turned, 2:1]
  code <- codes[ends]
  product <- activity[ends[, 1]] * activity[ends[, 2]]
  exposure <- ifelse(product > 1.01, 1, product)
  stratum <- stratum_of(product)
  shares_in <- function(pairs) tabulate(c(code[pairs], mirror[code[pairs]]), length(mirror)) / 2
  kinds <- vapply(c(FALSE, TRUE), function(within) {
    own <- which((labels[ends[, 1]] == labels[ends[, 2]]) == within)
    blocks <- split(own, paste(labels[ends[own, 1]], labels[ends[own, 2]]))
    scale <- vapply(blocks, function(pairs) {
      if (within) sum(activity) / sum(activity[labels == labels[ends[pairs[1], 1]]]) else 1
    }, 0)
    edges <- lapply(blocks, function(pairs) pairs[code[pairs] > 0])
    by_stratum <- lapply(unique(stratum), function(one) {
      share <- proportions(shares_in(stratum == one) + proportions(shares_in(TRUE)))
      classes <- lapply(edges, function(pairs) code[pairs[stratum[pairs] == one]])
      plain_class_evidence(classes, share, mirror, within)
    })
    plain_edge_evidence(lengths(edges), lapply(blocks, function(p) sum(exposure[p])), scale) *
      mean(Reduce(`*`, by_stratum))
  }, 0)
  sides <- vapply(split(labels, seq_len(n) <= rows), function(own) {
    sizes <- table(own)
    prod(factorial(c(sizes, length(sizes)))) / factorial(length(own)) /
      choose(length(own) - 1, length(sizes) - 1)
  }, 0)
  prod(kinds, sides)
}

expect_exact_posterior <- function(codes, k, mirror = NULL, rows = 0, cut = Inf) {
  n <- nrow(codes)
  stratum_of <- function(product, ...) 1L + (product > cut)
  local_internals(edge_strata = stratum_of)
  whole_mirror <- if (!is.null(mirror)) c(1L, mirror + 1L)
  decorations <- max(codes, na.rm = TRUE) + 1
  network <- groups_network(codes_problem(codes, rows, whole_mirror, decorations = decorations))
  sides <- 1 + (rows > 0 & seq_len(n) > rows)
  partitions <- all_partitions(n, sum(k))
  if (rows > 0) {
    fits <- apply(partitions, 1, function(labels) all((labels > k[1]) == (sides == 2)))
    partitions <- partitions[fits, ]
  }
  price <- function(labels) {
    plain_probability(
      labels, codes, network$activity, mirror %||% seq_len(decorations - 1), rows, stratum_of
    )
  }
  prob <- apply(partitions, 1, price)
  starts <- t(partitions[rep(which.max(prob), 100), ])
  draws <- .Call(
    ffi_draw_groups, network, chain_starts(network, starts[, 1:2]),
    list(warm_up = 1000, spacing = 15, draws = 10000), core_options()
  )
  pairs <- utils::combn(n, 2)
  exact <- colSums((partitions[, pairs[1, ]] == partitions[, pairs[2, ]]) * prob) / sum(prob)
  expect_gt(diff(range(exact)), 0.1)
  expect_lt(max(abs(rowMeans(draws[pairs[1, ], ] == draws[pairs[2, ], ]) - exact)), 0.02)
  levels <- level_table(list(weigh_level(network, starts, as.integer(k))), network)
  expect_lt(abs(levels$evidence - log(sum(prob) / price(sides))), 0.7)
}

tiny_codes <- function(from, to, code, back = code) {
  codes <- matrix(0L, 7, 7)
  codes[cbind(from, to)] <- code
  codes[cbind(to, from)] <- back
  codes
}

test_that("draws and evidence are exact on a binary graph with a hub and an unobserved pair", {
  set.seed(1)
  codes <- tiny_codes(c(1, 1, 2, 3, 4, 4, 4, 5, 6, 1), c(2, 3, 3, 4, 5, 6, 7, 6, 7, 4), 1L)
  codes[2, 7] <- codes[7, 2] <- NA
  expect_exact_posterior(codes, 2)
  expect_exact_posterior(codes, 3)
})

test_that("draws and evidence are exact with directions, in two strata", {
  set.seed(2)
  code <- c(1L, 1L, 1L, 1L, 1L, 1L, 3L, 3L, 3L, 2L)
  codes <- tiny_codes(
    c(1, 1, 2, 2, 3, 3, 1, 4, 6, 5), c(4, 5, 5, 6, 6, 7, 2, 5, 7, 7), code, c(2L, 1L, 3L)[code]
  )
  expect_exact_posterior(codes, 2, mirror = c(2L, 1L, 3L), cut = 0.5)
})

test_that("draws and evidence are exact with two modes and labels", {
  set.seed(3)
  codes <- tiny_codes(
    c(1, 1, 1, 2, 2, 3, 3, 3), c(4, 5, 6, 4, 5, 5, 6, 7), c(1L, 1L, 2L, 1L, 1L, 2L, 2L, 2L)
  )
  expect_exact_posterior(codes, c(2, 2), rows = 3)
})

test_that("draws are renumbered to match, and agreement is the normalised mutual information", {
  reference <- rep(1:3, c(5, 3, 2))
  moved <- replace(reference, 1, 3L)
  draws <- cbind(c(3L, 1L, 2L)[reference], c(2L, 3L, 1L)[moved])
  aligned <- .Call(ffi_align_draws, draws, reference, 3L, core_options())
  expect_identical(aligned, unname(cbind(reference, moved)))
  expect_equal(partition_agreement(list(reference, draws[, 1])), 1)
  expect_equal(partition_agreement(list(c(1, 1, 2, 2), c(1, 2, 1, 2))), 0)
  expect_equal(partition_agreement(list(c(1, 1, 2, 2), 1:4)), 2 / 3)
})
