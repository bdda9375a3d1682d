# The graphon of the link model is cross-fitted. A random hash deals all pairs into folds, and each
# fold has an ensemble that was fitted without its pairs. An observed pair, be it a link or not,
# is scored by the ensemble of its own fold, which never saw it.
#
#   keys       a number for each node, from which the hash is made
#   ensembles  for each fold, list(members, weights)
#   design     the members' table of degree factors
#   thinned    whether a fold's edges were turned into "none", and not masked: see R/split-hide.R

# More folds leave each ensemble more of the graph, and take longer.
link_folds <- 5L

fit_folds <- function(problem, members, control, tick) {
  keys <- fold_keys(problem$n)
  thinned <- !problem$high_density || !can_hold_out(problem)
  # Weighing the kinds of member takes about as long as two folds.
  steps <- link_folds + 2
  plan <- ensemble_plan(problem, members, NULL, control, smooth = FALSE, link_folds * members)
  # One weighing serves all folds, but its trials have seen their pairs.
  stack <- stack_candidates(problem, plan, tick_between(tick, 0, 2 / steps))
  stack$trials <- NULL
  ensembles <- vector("list", link_folds)
  for (fold in seq_len(link_folds)) {
    rest <- problem_without(problem, split_fold(problem$store, keys, fold, link_folds, thinned))
    found <- fill_ensemble(rest, stack, plan, tick_step(tick, 2 + fold, steps))
    ensembles[[fold]] <- found[c("members", "weights")]
  }
  list(
    folds = list(keys = keys, ensembles = ensembles, thinned = thinned), design = found$design,
    order = found$order
  )
}

# pairs x decorations, for the whole graph. No ensemble saw an unobserved pair, so all score it.
# Their geometric mean has the log odds of one of them, on average, with less noise.
fold_probabilities <- function(fit, i, j) {
  fold <- pair_folds(fit$folds$keys, i, j, link_folds)
  if (anyNA(fold)) {
    abort_damaged("fit", "folds")
  }
  unobserved <- are_listed(fit$local$unobserved, list(i = i, j = j), fit$control$threads)
  logs <- matrix(0, length(i), length(fit$alphabet$decorations))
  for (one in if (any(unobserved)) seq_len(link_folds) else unique(fold)) {
    rows <- which(fold == one | unobserved)
    ensemble <- fit$folds$ensembles[[one]]
    logs[rows, ] <- logs[rows, ] + log(pmax(mix_members(
      ensemble$members, ensemble$weights, fit$design, i[rows], j[rows],
      threads = fit$control$threads
    ), least_probability))
  }
  prob <- exp(logs / ifelse(unobserved, link_folds, 1))
  # These are offsets of a regression on log odds, so the thinning is undone on that scale.
  if (fit$folds$thinned) {
    prob[, 1] <- prob[, 1] * (1 - 1 / link_folds)
  }
  prob / rowSums(prob)
}
