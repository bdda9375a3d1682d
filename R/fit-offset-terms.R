# The expected (log) weight of an arc from i to j, without covariates: the nodes' effects of sending
# and receiving, and perhaps a few products u[i] v[j], its axes. `arcs` are list(i, j, y).

low_rank_plan <- list(
  axes = 10,
  # An axis that explains less than this share of the remaining variance is the last one tried.
  least_share = 0.003,
  # Steps of the power method and sweeps, for a new axis and for each later visit.
  new = c(8L, 12L), again = c(0L, 2L), visits = 2
)

# Returns list(term, variances, axes), where `term` is a factor_term(). `variances` are those of
# fit_node_effects(), to be kept.
fit_effects_term <- function(arcs, space, threads, variances = NULL) {
  found <- fit_node_effects(arcs$i, arcs$j, arcs$y, space, variances, threads)
  term <- factor_term(cbind(found$intercept + found$sender, 1), cbind(1, found$receiver))
  list(term = term, variances = found$variances, axes = 0)
}

# The `effects` with axes for what they leave, and then fitted again to what the axes leave.
with_low_rank <- function(effects, arcs, space, threads) {
  without <- function(term) replace(arcs, "y", list(arcs$y - term_values(term, arcs$i, arcs$j)))
  rest <- without(effects$term)
  symmetric <- is_symmetric(space)
  axes <- fit_axes(if (symmetric) with_reversed(rest) else rest, space$n, core_options(threads))
  if (length(axes) == 0) {
    return(effects)
  }
  u <- vapply(axes, function(axis) axis[, 1], numeric(space$n))
  v <- vapply(axes, function(axis) axis[, 2], numeric(space$n))
  products <- if (symmetric) factor_term(cbind(u, v) / 2, cbind(v, u)) else factor_term(u, v)
  effects <- fit_effects_term(without(products), space, threads, effects$variances)
  effects$term <- do.call(factor_term, Map(cbind, effects$term, products))
  replace(effects, "axes", length(axes))
}

# Axes are added while the data support them. Each has a normal prior whose variance is learnt, so
# a strong one is hardly shrunk and noise is shrunk to nothing. See src/core/model/low-rank.h.
fit_axes <- function(arcs, n, options) {
  unit <- max(sqrt(mean(arcs$y^2)), 1e-100)
  arcs$y <- arcs$y / unit
  values <- function(axis, ends = 1:2) axis[arcs$i, ends[1]] * axis[arcs$j, ends[2]]
  axes <- list()
  # The posterior variance of the products counts as noise too.
  doubt <- 1e-12
  while (length(axes) < low_rank_plan$axes) {
    noise <- mean(arcs$y^2) + doubt
    start <- cbind(0, stats::rnorm(n), 1, 1)
    axis <- .Call(ffi_refine_axis, arcs, start, noise, low_rank_plan$new, options)
    fitted <- values(axis)
    if (!isTRUE(mean(fitted^2) > low_rank_plan$least_share * noise)) {
      break
    }
    arcs$y <- arcs$y - fitted
    doubt <- doubt + mean(values(axis, 3:4) - fitted^2)
    axes <- c(axes, list(axis))
    allow_interrupt()
  }
  for (place in rep(seq_along(axes), low_rank_plan$visits)) {
    noise <- mean(arcs$y^2) + doubt
    axis <- axes[[place]]
    arcs$y <- arcs$y + values(axis)
    axes[[place]] <- .Call(ffi_refine_axis, arcs, axis, noise, low_rank_plan$again, options)
    arcs$y <- arcs$y - values(axes[[place]])
  }
  lapply(axes, `*`, sqrt(unit))
}
