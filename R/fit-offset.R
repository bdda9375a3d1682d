# Whether weights get an offset (R/coding-offset.R) without covariates, and which. Each layer has
# three candidates: none, the nodes' effects, and those with a low-rank term (R/fit-offset-terms.R).
# A small ensemble is fitted under each, and the weights of held-out edges decide.
#
# What a fit leaves of its own arcs is too small. So the pairs are dealt into folds, and each weight
# is coded against the fit to the other folds. Predictions use the fit to all of them.

offset_plan <- list(
  folds = 5,
  # Weights whose logs have a smaller standard deviation than this share their bins well enough.
  wide = 0.5,
  # With fewer arcs, held-out ones cannot tell the candidates apart.
  least_arcs = 100,
  # A candidate is tried if it takes this share off the held-out squared error of the one before.
  least_gain = 0.05,
  # The lead of wide effects, as a share of the score: see best_candidate().
  tolerated = 0.02,
  # The terms are fitted to at most this many arcs, or this many a node, and judged on `judged`.
  arcs = 2e5, arcs_a_node = 30, judged = 1e4,
  members = 4
)

# The `find_offset` of graph_problem(), for an estimator with these arguments. Bins that the user
# has chosen are bins of the weights themselves.
node_offsets <- function(bins, k, control) {
  if (identical(bins, "auto") && !isFALSE(control[["node_effects"]])) {
    function(graph) {
      with_progress(control$progress, "Looking for nodes' effects on the weights", function(tick) {
        choose_offsets(graph, k, control$threads, tick)
      })
    }
  }
}

choose_offsets <- function(graph, k, threads, tick) {
  arcs <- offset_arcs(graph)
  is_wide <- vapply(arcs, function(layer) {
    spread <- if (length(layer$y) >= offset_plan$least_arcs) stats::sd(layer$y)
    isTRUE(spread > layer$log * offset_plan$wide & spread < Inf)
  }, NA)
  if (!any(is_wide)) {
    return(NULL)
  }
  keys <- fold_keys(graph$n)
  candidates <- lapply(seq_along(arcs), function(layer) {
    tick(0.4 * (layer - 1) / length(arcs))
    c(list(NULL), if (is_wide[layer]) offset_candidates(arcs[[layer]], graph, keys, threads))
  })
  if (all(lengths(candidates) == 1)) {
    return(NULL)
  }
  split <- split_fold(graph$store, keys, 1, offset_plan$folds, TRUE)
  split <- take_pairs(split_sample(split), strided(length(split$i), offset_plan$judged))
  losses <- lapply(seq_len(max(lengths(candidates))), function(step) {
    tick(0.2 + 0.2 * step)
    offsets <- lapply(candidates, function(layer) layer[[min(step, length(layer))]]$trial)
    trial_losses(graph, offsets, arcs, c(split, thinned = 0), k, threads)
  })
  lapply(seq_along(arcs), function(layer) {
    own <- candidates[[layer]]
    best <- own[[best_candidate(own, lapply(losses, `[[`, layer))]]
    if (!is.null(best)) best$finish()
  })
}

# The candidates of one layer that are worth a trial. Each is list(trial, is_wide, finish): its
# offset without the first fold, whether that is of wide effects alone, and a function for the
# offset from all folds.
offset_candidates <- function(layer, graph, keys, threads) {
  space <- pair_space(graph)
  size <- length(layer$y)
  most <- min(max(offset_plan$arcs, offset_plan$arcs_a_node * space$n), size)
  arcs <- take_pairs(layer[c("i", "j", "y")], sort(distinct_numbers(size, most)))
  fold <- pair_folds(keys, arcs$i, arcs$j, offset_plan$folds)
  rests <- lapply(seq_len(offset_plan$folds), function(left_out) take_pairs(arcs, fold != left_out))
  held <- take_pairs(arcs, fold == 1)
  effects <- fit_effects_term(rests[[1]], space, threads)
  firsts <- list(effects, with_low_rank(effects, rests[[1]], space, threads))
  errors <- c(mean((held$y - mean(rests[[1]]$y))^2), vapply(firsts, function(fit) {
    mean((held$y - term_values(fit$term, held$i, held$j))^2)
  }, 0))
  firsts <- firsts[which(errors[-1] < (1 - offset_plan$least_gain) * cummin(errors)[1:2])]
  refit <- function(arcs) fit_effects_term(arcs, space, threads, effects$variances)
  others <- if (length(firsts) > 0) lapply(rests[-1], refit)
  lapply(firsts, function(first) {
    complete <- function(fit, arcs) {
      if (first$axes > 0) with_low_rank(fit, arcs, space, threads) else fit
    }
    crossed <- crossed_values(c(list(first), Map(complete, others, rests[-1])), keys)
    offset_of <- function(fit) {
      c(new_offset(graph, list(list(fit$term)), list(layer))[[1]], crossed = crossed, fit["axes"])
    }
    spread <- stats::sd(term_values(first$term, arcs$i, arcs$j))
    list(
      trial = offset_of(first), is_wide = first$axes == 0 && layer$log && spread > offset_plan$wide,
      finish = function() with_offset_errors(offset_of(complete(refit(arcs), arcs)), arcs, space)
    )
  })
}

# A function(i, j): at each arc, the value of the one of `fits` that did not see it.
crossed_values <- function(fits, keys) {
  function(i, j) {
    fold <- pair_folds(keys, i, j, length(fits))
    value <- numeric(length(i))
    for (own in split(seq_along(i), fold)) {
      value[own] <- term_values(fits[[fold[own[1]]]]$term, i[own], j[own])
    }
    value
  }
}

with_offset_errors <- function(offset, arcs, space) {
  offset$noise <- mean((arcs$y - offset$crossed(arcs$i, arcs$j))^2)
  degrees <- cbind(tabulate(arcs$i, space$n), tabulate(arcs$j, space$n))
  if (!space$directed) {
    degrees[] <- rowSums(degrees)
  }
  c(offset, list(errors = offset_errors(offset, degrees)))
}

# For each layer, the continuous ranked probability score of each of the split's arcs, given that
# there is an edge and on the scale of `y`. It is twice the mean pinball loss of the quantiles.
trial_losses <- function(graph, offsets, arcs, split, k, threads) {
  problem <- graph_problem(graph, "auto", k, 1, threads, find_offset = function(graph) offsets)
  control <- member_control(graphon_control(threads = threads))
  rest <- problem_without(problem, split)
  trial <- ensemble_of(rest, offset_plan$members, NULL, control, smooth = NULL)
  prob <- mix_members(trial$members, trial$weights, trial$design, split$i, split$j, NULL, threads)
  coding <- problem$alphabet
  weights <- as.matrix(split$value)
  at <- stats::ppoints(20)
  losses <- lapply(seq_len(ncol(weights)), function(variable) {
    edges <- which(weights[, variable] != 0)
    levels <- level_probabilities(prob[edges, , drop = FALSE], coding, variable)
    levels[, 1] <- 0
    quantiles <- summarise_levels(
      levels / rowSums(levels), coding, "quantile", at, variable, split$i[edges], split$j[edges]
    )
    scale <- if (arcs[[layer_number(coding, variable)]]$log) log else identity
    gap <- scale(weights[edges, variable]) - scale(quantiles)
    2 * rowMeans(gap * (rep(at, each = length(edges)) - (gap < 0)))
  })
  lapply(split(losses, rep_len(seq_along(arcs), length(losses))), unlist)
}

# A candidate must beat the best before it by a standard error. But shared bins flatten the means of
# wide effects, which this score hardly sees, so those start with a small lead.
best_candidate <- function(candidates, losses) {
  best <- 1
  for (step in seq_along(candidates)[-1]) {
    gains <- losses[[best]] - losses[[step]]
    error <- stats::sd(gains) / sqrt(length(gains))
    tolerated <- candidates[[step]]$is_wide * offset_plan$tolerated * mean(losses[[best]])
    if (isTRUE(mean(gains) + tolerated > error)) {
      best <- step
    }
  }
  best
}
