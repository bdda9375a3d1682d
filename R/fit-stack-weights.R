# From the probabilities that members give held-out pairs, to their weights.

# The probability that equally weighted members, fitted to the rest, give each held-out pair.
held_probabilities <- function(held, members, design = NULL) {
  prob <- drop(mix_members(members, NULL, design, held$i, held$j, held$column, held$threads))
  pmin.int(undo_thinning(prob, held$column == 1L, held$thinned), 1)
}

# Where members give a pair less chance of an edge than this, on average, the log-likelihood of
# "none" is linear in the weights, and such pairs can be judged as one.
negligible_link <- 0.003

# list(prob, weight, column, tally): `prob` has two columns for each recipe, and `tally` counts the
# held-out pairs by decoration.
judged_rows <- function(prob, held) {
  pooled <- held$column == 1 & rowMeans(prob) > 1 - negligible_link
  total <- sum(held$weight[pooled])
  kept <- which(!pooled)
  mean_row <- if (total > 0) (held$weight * pooled / total) %*% prob
  list(
    prob = rbind(prob[kept, , drop = FALSE], mean_row),
    weight = c(held$weight[kept], total[total > 0]),
    column = c(held$column[kept], if (total > 0) 1L),
    tally = tabulate(held$column, length(held$problem$counts))
  )
}

join_judged <- function(one, other) {
  c(join_pairs(one[1:3], other[1:3]), list(tally = one$tally + other$tally))
}

# The constants of belief_in_blocks(). Weak structure suits a small share, and strong a large one.
tested_shares <- c(0.2, 0.5, 0.9)
even_odds_pairs <- 10

# Members never have a weight of zero.
least_belief <- 1e-3

# Stacking alone cannot ignore noise: among many members that fit only noise, some suit the held-out
# pairs by chance. So it is trusted by the posterior probability that blocks add anything to the
# column `flat`, which has one block and degree effects.
#
# The alternative mixes `flat` with one other column, or with their mean, in a tested share.
# The Bayes factor is the mean of these likelihood ratios. On pure noise its expectation is 1, so it
# exceeds x with probability at most 1 / x. The prior odds are `even_odds_pairs` to the number of
# held-out pairs that lack the commonest decoration: few pairs cannot prove much, so they are not
# asked to.
belief_in_blocks <- function(judged, flat) {
  if (length(flat) == 0 || ncol(judged$prob) == 2) {
    return(1)
  }
  others <- seq_len(ncol(judged$prob))[-(flat - 1:0)]
  informative <- sum(judged$tally) - max(judged$tally)
  # Where a sampled pair stands for several, the sampling adds to the log ratios' variance.
  weight <- judged$weight
  if (sum(weight) > 2 * sum(judged$tally)) {
    weight <- weight * judged$tally[1] / sum(judged$tally)
  }
  bayes_factor <- function(columns) {
    excess <- drop(judged$prob %*% tabulate(columns, ncol(judged$prob))) /
      length(columns) / judged$prob[, flat] - 1
    mean(exp(crossprod(weight, log1p(outer(excess, tested_shares)))))
  }
  odds <- bayes_factor(others) / 2 * even_odds_pairs / max(informative, 1)
  if (odds < 1 / least_belief) {
    odds <- odds + mean(vapply(others, bayes_factor, 0)) / 2 * even_odds_pairs / max(informative, 1)
  }
  max(1 - 1 / (1 + odds), least_belief)
}

# The most that a quiet layer's edge counts for, in edges of the busiest layer.
most_layer_balance <- 5

# A weight for each decoration. On a sparse multiplex the busiest layer would otherwise choose the
# members alone, so the edges of a quieter layer count for more.
layer_balance <- function(problem) {
  if (problem$high_density || length(alphabet_layers(problem$alphabet)) < 2) {
    return(rep(1, length(problem$counts)))
  }
  flags <- alphabet_flags(problem$alphabet, reverse = TRUE)
  edges <- pmax(drop(problem$counts %*% flags), 1)
  balance <- drop(flags %*% pmin(max(edges) / edges, most_layer_balance)) / pmax(rowSums(flags), 1)
  balance <- pmax(balance[-1], 1)
  c(1, balance / stats::weighted.mean(balance, problem$counts[-1]))
}

# The mixture of the columns of `prob` with the highest weighted log-likelihood. A weak Dirichlet
# prior spreads the weight over columns that the pairs cannot tell apart.
stack_weights <- function(prob, weight, prior = 0.5) {
  rlang::local_options(matprod = "blas") # skips a search for NaN in every product
  last <- list()
  at <- function(logit) {
    if (!identical(logit, last$logit)) {
      share <- exp(logit) / sum(exp(logit))
      last <<- list(logit = logit, share = share, mixed = drop(prob %*% share))
    }
    last
  }
  loss <- function(logit) {
    -sum(weight * log(at(logit)$mixed)) - prior * sum(log(at(logit)$share))
  }
  gradient <- function(logit) {
    pull <- at(logit)$share * drop(crossprod(prob, weight / at(logit)$mixed)) + prior
    at(logit)$share * sum(pull) - pull
  }
  best <- stats::optim(
    numeric(ncol(prob)), loss, gradient,
    method = "L-BFGS-B", lower = -10, upper = 10, control = list(maxit = 20, pgtol = 0.1)
  )
  at(best$par)$share
}
