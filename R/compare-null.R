# The null distribution of a comparison. Under the hypothesis, giving each unit a sign at random
# makes data as likely as those seen. A unit is
#
#   for two graphs      a pair of nodes that differs, whose two values may be exchanged
#   for paired lists    a subject, whose two graphs may be
#   for unpaired lists  a graph, whose sign says which list it is in
#
# A null is list(terms, signs, observed, centred). `terms` is units x entries, and an entry's change
# is its sum of terms times signs. `signs` is as C takes it, and `observed` are those of the data.
new_null <- function(measured, space, in_y, paired, permutations) {
  scores <- measured$scores
  listed <- NULL
  if (!paired && length(in_y) > 2) {
    terms <- Matrix::t(scores)
    check_memory(8 * length(in_y) * permutations, "The test", "Lower {.arg permutations}.")
    listed <- 2L * cbind(in_y, replicate(permutations, sample(in_y))) - 1L
  } else {
    terms <- Matrix::drop0(Matrix::t(scores[, in_y, drop = FALSE] - scores[, !in_y, drop = FALSE]))
  }
  if (length(in_y) == 2) {
    differs <- which(diff(terms@p) > 0)
    pair <- pair_key(space$n, measured$entries$i[differs], measured$entries$j[differs])
    terms <- Matrix::sparseMatrix(
      match(pair, unique(pair)), differs,
      x = terms@x, dims = c(max(sum(!duplicated(pair)), 1), ncol(terms))
    )
  }
  units <- nrow(terms)
  list(
    terms = terms, observed = if (is.null(listed)) rep(1, units) else listed[, 1],
    centred = !is.null(listed),
    signs = list(units = units, draws = permutations + 1L, seed = draw_seeds(1), listed = listed)
  )
}

# Scores are at most 1 in size, so a smaller sum of squares is rounding.
rounding_variance <- 1e-20

# For units x sums `terms`, list(terms, sd, varies): the sums that can vary, centred, with their
# standard deviations over the draws.
varying_sums <- function(terms, null) {
  inflation <- 1
  if (null$centred) {
    check_memory(50 * prod(dim(terms)), "The test", "Compare fewer graphs, or fewer nodes.")
    terms <- as.matrix(terms)
    terms <- Matrix::sparseMatrix(
      c(row(terms)), c(col(terms)),
      x = c(terms) - rep(colMeans(terms), each = nrow(terms)), dims = dim(terms)
    )
    # The variance of a sample without replacement.
    inflation <- stats::var(null$observed)
  }
  variance <- Matrix::colSums(terms^2)
  varies <- which(variance > rounding_variance)
  sd <- sqrt(inflation * variance[varies])
  list(terms = terms[, varies, drop = FALSE], sd = sd, varies = varies)
}

# The sums, each over its `divisor`, as C takes them.
core_sums <- function(terms, divisor) {
  list(start = terms@p, unit = terms@i, value = terms@x / rep(divisor, diff(terms@p)))
}

# C adds in single precision, so draws that tie with the data may differ from it by this much.
tie_tolerance <- 1e-4

# For each of `observed`, the share of the `draws` that are as large.
tail_share <- function(observed, draws) {
  1 - findInterval(observed - tie_tolerance, sort(draws), left.open = TRUE) / length(draws)
}
