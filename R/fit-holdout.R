# Pairs kept back from a fit, to judge it by. Returns a list of
#
# problem  the problem without them
# i, j     the pairs
# column   each pair's decoration, from 1 for "none"
# weight   the pairs that each stands for
# thinned  the share of edges that were turned into "none", or 0 when the pairs were masked
#
# Masking a tenth of a sparse graph's pairs would make it dense. It loses a tenth of its edges
# instead, and they are judged beside a sample of its other pairs. Both look like "none" to the fit.
hold_out <- function(problem, share = 0.1, most = 1e5) {
  n <- problem$n
  store <- problem$store
  space <- pair_space(problem)
  drawn <- sample_pairs(space, min(ceiling(share * space_size(space)), most))
  i <- drawn$i
  j <- drawn$j
  code <- store_values(store, i, j)
  kept <- which(!is.na(code) & !duplicated(pair_key(n, i, j)) & (problem$high_density | code == 0))
  held <- list(i = i[kept], j = j[kept], column = code[kept] + 1L, weight = rep(1, length(kept)))
  if (problem$high_density) {
    rest <- store_mask(store, held$i, held$j)
    thinned <- 0
  } else {
    listed <- store_pairs(store)
    edges <- which(!is.na(listed$value))
    taken <- edges[sample.int(length(edges), min(ceiling(share * length(edges)), most))]
    thinned <- length(taken) / max(length(edges), 1)
    held$weight[] <- max(thinned, 1e-9) * problem$counts[1] / length(kept)
    held <- Map(c, held, list(
      listed$i[taken], listed$j[taken], listed$value[taken] + 1L, rep(1, length(taken))
    ))
    listed$value[taken] <- 0L
    rest <- store_from_pairs(n, listed$i, listed$j, listed$value, store$decorations, "sparse")
  }
  rest <- new_problem(rest, problem$alphabet, problem$threads)
  rest$high_density <- problem$high_density
  c(held, list(problem = rest, thinned = thinned))
}

# Below this, a tenth of the pairs says nothing.
can_hold_out <- function(problem) {
  sum(problem$counts) >= 20 && sum(problem$counts[-1]) >= 2
}

# The probability that equally weighted members, fitted to the rest, give each held-out pair.
held_probabilities <- function(held, members, design = NULL) {
  weights <- rep(1 / length(members), length(members))
  prob <- drop(mix_members(members, weights, design, held$i, held$j, held$column))
  if (held$thinned > 0) {
    none <- held$column == 1
    prob[none] <- pmax(prob[none] - held$thinned, 0.1 * prob[none])
    prob <- pmin(prob / (1 - held$thinned), 1)
  }
  prob
}

# Small graphs repeat the holding out, as one tenth of them is a noisy judge.
count_folds <- function(problem, most) {
  min(max(round(3000 / sum(problem$counts[-1])), 1), most)
}
