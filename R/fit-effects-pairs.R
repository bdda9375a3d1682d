# The pairs on which effects are estimated and tilted fits are judged.

# Up to about 1,100 nodes every pair is used. Beyond, a weighted sample keeps each step near a
# second.
most_effect_pairs <- 6e5

# Observed pairs, list(i, j, code, weight): all of them if there are at most `edges` edges and
# `others` other pairs. Otherwise an even spread of each kind stands for the rest.
weighted_pairs <- function(store, edges = most_effect_pairs, others = most_effect_pairs) {
  space <- pair_space(store)
  listed <- store_pairs(store)
  linked <- which(!is.na(listed$value))
  kept <- linked[round(seq(1, length(linked), length.out = min(length(linked), edges)))]
  unlisted <- space_size(space) - length(listed$i)
  count <- ceiling(others * space_size(space) / max(unlisted, others))
  rest <- if (count >= space_size(space)) {
    bind_fields(lapply(space_runs(space, 1), run_pairs, space = space))
  } else {
    spread_pairs(space, seq_len(count), count)
  }
  none <- which(store_values(store, rest$i, rest$j) == 0)
  list(
    i = c(listed$i[kept], rest$i[none]), j = c(listed$j[kept], rest$j[none]),
    code = c(listed$value[kept], integer(length(none))) + 1L,
    weight = rep(
      c(length(linked) / length(kept), unlisted / length(none)), c(length(kept), length(none))
    )
  )
}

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
