# The statistics of layer_test(), for each test of a design from level_design().

# The statistic averages over all pairs, so it gains nothing from more members than this.
test_members <- 8

# Each of the two cycles of leftover_z() is tested at the 1% level. A false alarm costs little, and
# structure that moves the test's z by 2 can be barely visible.
leftover_limit <- stats::qnorm(0.99)

# Simulated graphs are smoother than real ones, so a fit to them misses less. The error that two
# layers share was 1 to 2 times as large in the data as in the simulations, from graphons of one
# dimension to sparse blocks with hubs. So it is taken to be larger by this share, give or take as
# much.
unsimulated_share <- 0.5

# The nodes in a window of leftover_z(): for one test, and the least for many, which share its time.
leftover_nodes <- c(one = 1000, least = 250)

# A row for each test: its `estimate`, `statistic`, `p.value` and `leftover_z`.
layer_statistics <- function(g, design, simulations, tick) {
  observed <- level_graph(g, design, design$pairs)
  fit <- fit_graphon_ensemble(observed, test_members)
  found <- residual_association(observed, fit, design)
  steps <- simulations + 2
  tick(1 / steps)
  simulated <- map_seeded(seq_len(simulations), function(index) {
    drawn <- level_graph(g, design, calibrating_pairs(fit, design))
    refit <- fit_graphon_ensemble(drawn, test_members)
    residual_association(drawn, refit, design, truth = fit)
  }, tick = tick_between(tick, 1 / steps, 1 - 1 / steps))
  by_simulation <- function(field) do.call(cbind, lapply(simulated, `[[`, field))
  shifts <- by_simulation("z") - by_simulation("true_z")
  unseen <- unsimulated_share * rowMeans(by_simulation("shared_error"))
  z <- (found$z - rowMeans(shifts) - unseen) /
    sqrt(1 + unseen^2 + apply(shifts, 1, stats::var) / simulations)
  table <- data.frame(
    estimate = found$correlation, statistic = z, p.value = 2 * stats::pnorm(-abs(z)),
    leftover_z = shared_leftover(fit, design, found, tick_step(tick, steps, steps))
  )
  table[!design$testable, ] <- NA
  table
}

# A graph on which to measure what fitting does to the statistic. With many layers, two may be
# independent while the rest are not, so the draw keeps whatever dependence the fit has. Making all
# of them independent would tell a fit far more about the positions than the data do.
calibrating_pairs <- function(fit, design) {
  hidden <- take_pairs(design$pairs, is.na(design$pairs$value))
  sides <- seq_len(ncol(design$levels)) %in% design$one
  sides <- if (design$layers > 2) list(TRUE) else list(sides, !sides)
  # Each side of a single test comes from a graph of its own. Its levels are a full grid, in which
  # the codes of the sides add up.
  parts <- lapply(sides, function(side) {
    drawn <- simulate_graph(fit)
    pairs <- store_pairs(drawn$store)
    row <- match(drawn$alphabet$decorations, fit$alphabet$decorations)[pairs$value + 1L]
    kept <- design$levels * rep(side, each = nrow(design$levels))
    list(i = pairs$i, j = pairs$j, value = match_rows(kept, design$levels)[row] - 1L)
  })
  all <- bind_fields(c(parts, list(hidden)))
  key <- cell_index(fit$graph$n, all$i, all$j)
  first <- !duplicated(key)
  list(i = all$i[first], j = all$j[first], value = as.vector(rowsum(all$value, match(key, key))))
}

# For each test, of the residuals of `g` under `fit`:
#
#   z, correlation  of the two sides
#   ratio           of their standard deviations
#   true_z          the z under `truth`, the fit that `g` was drawn from
#   shared_error    the sum of the products of the two sides' errors of fit, on the scale of z
residual_association <- function(g, fit, design, truth = NULL) {
  pairs <- weighted_pairs(g$store)
  runs <- chunk_ranges(length(pairs$i), max(nrow(design$scores), length(design$one)))
  parts <- lapply(runs, function(run) {
    some <- take_pairs(pairs, run)
    own <- residual_sums(fit, some, design)
    true <- if (is.null(truth)) own else residual_sums(truth, some, design)
    error <- own$residual - true$residual
    shared <- colSums(some$weight * side_products(error, design$one, design$other))
    list(own = own$sums, true = true$sums, shared = shared)
  })
  total <- function(field) Reduce(`+`, lapply(parts, `[[`, field))
  own <- total("own")
  true <- total("true")
  least <- 1e-100
  # Either variance alone is too small where few pairs have both edges.
  deviation <- function(sums) sqrt(pmax(sums$observed, sums$expected, least))
  list(
    z = own$product / deviation(own),
    correlation = own$product / sqrt(pmax(own$one * own$other, least)),
    ratio = sqrt(pmax(own$one, least) / pmax(own$other, least)),
    true_z = true$product / deviation(true), shared_error = total("shared") / deviation(own)
  )
}

# list(residual, sums): pairs x variables, and for each test the sums of the sides' `product`, of
# its `observed` and `expected` variance, and of the squares of `one` side and the `other`.
residual_sums <- function(fit, pairs, design) {
  prob <- pair_probabilities(fit, pairs$i, pairs$j)
  expected <- prob %*% design$scores
  residual <- design$scores[pairs$code, , drop = FALSE] - expected
  variance <- pmax(prob %*% design$scores^2 - expected^2, 0)
  weighted <- function(...) pairs$weight * side_products(...)
  product <- weighted(residual, design$one, design$other)
  list(residual = residual, sums = data.frame(
    product = colSums(product), observed = colSums(product^2),
    expected = colSums(weighted(variance, design$one, design$other)),
    one = colSums(weighted(residual, design$one, design$one)),
    other = colSums(weighted(residual, design$other, design$other))
  ))
}

# pairs x tests: the products of these variables of `x`, summed over the directions.
side_products <- function(x, first, second) {
  Reduce(`+`, lapply(seq_len(ncol(first)), function(direction) {
    x[, first[, direction], drop = FALSE] * x[, second[, direction], drop = FALSE]
  }))
}

# Structure that the fit misses in both sides looks like dependence, and would be strongest in their
# standardised sum, or in their difference where they go against each other. Dependence at a pair
# leaves no trace in that, as a cycle holds each pair once.
shared_leftover <- function(fit, design, found, tick) {
  weight <- ifelse(found$z < 0, -1, 1) * found$ratio * design$testable
  scores <- design$scores[, design$one[, 1], drop = FALSE] +
    sweep(design$scores[, design$other[, 1], drop = FALSE], 2, weight, "*")
  size <- max(leftover_nodes[["one"]] / ncol(scores)^(1 / 3), leftover_nodes[["least"]])
  prob <- function(i, j) pair_probabilities(fit, i, j)
  unlist(lapply(chunk_ranges(ncol(scores), size^2 / 16), function(tests) {
    leftover_z(
      fit$graph$store, prob, scores[, tests, drop = FALSE], node_order(fit), size,
      windows = 2, function(done) tick((tests[1] - 1 + done * length(tests)) / ncol(scores))
    )
  }))
}
