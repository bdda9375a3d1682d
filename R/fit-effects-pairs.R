# The pairs on which effects are estimated and tilted fits are judged.

# The observed pairs of a fit as weighted_pairs(), with the `link` probability of each, the
# probability of its `own` decoration, and its squared `error`.
judged_pairs <- function(fit) {
  pairs <- weighted_pairs(coded_store(fit))
  chunks <- chunk_ranges(length(pairs$i), length(fit$alphabet$decorations))
  c(pairs, bind_fields(lapply(chunks, function(part) {
    prob <- pair_probabilities(fit, pairs$i[part], pairs$j[part])
    own <- prob[cbind(seq_along(part), pairs$code[part])]
    list(link = 1 - prob[, 1], own = own, error = 1 - 2 * own + rowSums(prob^2))
  })))
}

# Pooling block pairs whose covariates differ shifts what the tilted probabilities add up to.
# Scaling each decoration in all shapes alike brings its total back to its count, within a few
# steps.
rake_tilted <- function(fit, steps = 8) {
  pairs <- weighted_pairs(coded_store(fit))
  counts <- overall_counts(fit)
  for (step in seq_len(steps)) {
    expected <- Reduce(`+`, lapply(chunk_ranges(length(pairs$i), length(counts)), function(part) {
      drop(pairs$weight[part] %*% pair_probabilities(fit, pairs$i[part], pairs$j[part]))
    }))
    ratio <- counts / pmax(both_ways(expected, alphabet_mirror(fit$alphabet)), .Machine$double.xmin)
    if (sum(counts * abs(ratio - 1)) < 1e-3 * sum(counts[-1])) {
      break
    }
    # No ratio is zero, which would leave nothing to a block pair within a side.
    prob <- fit$prob * rep(pmax(ratio, 1e-9), each = sum(fit$k)^2)
    fit$prob <- prob / as.vector(rowSums(prob, dims = 2))
  }
  fit
}
