# The result of fit_graphon_smooth(), as R/fit-object.R asks. Its members are its chains, the best
# first. `scale` is position_scale() of that one, and `tests` is as in R/fit-smooth-tests.R.

#' @export
estimator.smooth_graphon <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_graphon_smooth", "Smooth decorated graphon", check_smooth, describe_smooth,
    warning = order_warning, tidy = tidy_smooth, glance = glance_smooth, augment = augment_smooth,
    has = "positions", interval = smooth_interval, doubt = warn_of_order, grow = grow_smooth
  )
}

check_smooth <- function(fit) {
  check_mixture_fields(fit)
  sides <- length(side_sizes(pair_space(fit$graph)))
  check_fields(
    "fit",
    scale = is_finite_matrix(fit$scale, nrow(fit$members[[1]]$beliefs), sides),
    tests = is.double(fit$tests) && identical(names(fit$tests), names(order_limits))
  )
}

describe_smooth <- function(fit) {
  best <- fit$members[[1]]
  tested <- c(
    if (!is.na(fit$tests[["leftover_z"]])) "residuals",
    if (!is.na(fit$tests[["gain"]])) "held-out pairs",
    if (!is.na(fit$tests[["disagreement"]])) "chains"
  )
  c(
    Surface = sprintf(
      "%s on a grid of %d positions", count_of(length(best$surface$terms), "smooth function"),
      nrow(best$beliefs)
    ),
    Sampler = paste(
      count_of(length(fit$members), "chain"), "of", count_of(ncol(best$drawn_cells), "draw")
    ),
    Checks = switch(order_verdict(fit),
      failed = "failed",
      inconclusive = "inconclusive, with so few edges a node",
      passed = paste0("passed (", paste(tested, collapse = ", "), ")")
    )
  )
}

smooth_interval <- function(fit, i, j, decode, level) {
  estimate <- decode(pair_probabilities(fit, i, j))
  drawn_interval(fit$members, i, j, decode, level, estimate, fit$control$threads)
}

# list(lower, upper) from the members' draws. A skewed posterior's mean can lie outside its central
# interval, which is then extended to that `estimate`.
drawn_interval <- function(members, i, j, decode, level, estimate, threads) {
  draws <- vapply(members, function(member) ncol(member$drawn_cells), 0L)
  needed <- ceiling(2 / (1 - level) - 1 - 1e-6)
  if (sum(draws) < needed) {
    abort_decographon(c(
      "An interval of level {level} needs {format_count(needed)} posterior draws, and there are
       {sum(draws)}.",
      i = "Lower the level, or use {.code update(fit, sweeps = {ceiling(needed / length(draws))})}."
    ))
  }
  if (length(estimate) == 0) {
    return(list(lower = estimate, upper = estimate))
  }
  pairs <- list(i = as.integer(i), j = as.integer(j))
  options <- core_options(threads)
  member <- rep(seq_along(members), draws)
  draw <- sequence(draws)
  # Each draw also has an error for any offset of the weights: normal scores, in an order that the
  # golden ratio mixes.
  errors <- stats::qnorm(stats::ppoints(length(draw)))[order((seq_along(draw) * 0.618034) %% 1)]
  values <- vapply(seq_along(draw), function(d) {
    decode(drawn_probabilities(members[[member[d]]], draw[d], pairs, options), errors[d])
  }, numeric(length(estimate)))
  dim(values) <- c(length(estimate), length(draw))
  ends <- .Call(ffi_central_intervals, values, level, options)
  ends[is.nan(ends)] <- NA
  list(lower = pmin(estimate, ends[, 1]), upper = pmax(estimate, ends[, 2]))
}

tidy_smooth <- function(fit, level) {
  if (!is.null(level)) {
    warn_of_order(fit)
  }
  points <- (seq_len(10) - 0.5) / 10
  x <- rep(points, each = length(points))
  y <- rep(points, length(points))
  decorations <- fit$alphabet$decorations
  values <- surface_values(fit, x, y, identity, level)
  names(values) <- c("estimate", "conf.low", "conf.high")[seq_along(values)]
  data.frame(
    x = rep(x, each = length(decorations)), y = rep(y, each = length(decorations)),
    decoration = decorations, lapply(values, function(value) as.vector(t(value)))
  )
}

glance_smooth <- function(fit) {
  draws <- ncol(fit$members[[1]]$drawn_cells)
  verdict <- order_verdict(fit)
  c(
    list(chains = length(fit$members), sweeps = draws), fit$tests,
    has_order = verdict != "failed", checks = verdict
  )
}

augment_smooth <- function(fit) {
  positions <- node_positions(fit, 0.95)[c("position", "lower", "upper")]
  whole <- Reduce(`+`, Map(`*`, lapply(fit$members, smooth_degrees), fit$weights))
  c(stats::setNames(positions, paste0(".", names(positions))), degree_columns(fit, whole))
}

# Over all of each node's pairs, by way of the expected nodes in each cell.
smooth_degrees <- function(member) {
  space <- member_space(member)
  link <- 1 - class_table(member)[, , 1]
  nodes <- position_scale(member)
  toward <- cbind(link %*% nodes[, ncol(nodes)], crossprod(link, nodes[, 1]))
  sums <- over_posteriors(member, function(mass) {
    cbind(crossprod(mass, toward), if (is_two_mode(space)) 0 else colSums(mass * (link %*% mass)))
  })
  sums[cbind(seq_len(space$n), node_sides(space))] - sums[, 3]
}

grow_smooth <- function(fit, problem, old) {
  fit$members <- lapply(fit$members, place_smooth, problem, NULL, old)
  fit$order <- order_smooth(fit$members[[1]])
  fit$totals <- problem$counts
  fit
}
