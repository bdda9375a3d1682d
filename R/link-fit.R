#' Predict each pair from the links around it
#'
#' The best model in the package for finding missing links. A graphon treats pairs as independent,
#' so it cannot know that two nodes with many common neighbours are probably linked. This model
#' corrects the probabilities of [fit_graphon_ensemble()] by a logistic regression on such local
#' terms. [predict()][predict.graphon_fit()] then gives a pair's distribution given all *other*
#' observed pairs, with the usual `type` and `given`, and [missing_links()] lists the likeliest
#' links that the data lack.
#'
#' @section Terms:
#' | term | measures |
#' |---|---|
#' | graphon | the ensemble's log odds |
#' | degrees | each node's other links, and the share of its pairs that are unobserved |
#' | common neighbours | their number, also against the degrees, and with hubs counting for less |
#' | paths of 3 links | the chance that a random walk of three steps joins the pair |
#' | longer paths | the same for 4 to 10 steps |
#' | neighbourhoods | each node's clustering, and its neighbours' degrees |
#' | other layers | these in the other layers and in their union, and paths that cross layers |
#'
#' Each layer has its own regression, and so has "any link". A directed graph has the terms in each
#' direction. A label, or a weight above the median, counts as one more layer. In a graph of one
#' layer with enough links, the terms also enter squared and times the degrees. The data choose how
#' far the coefficients are shrunk, so where the local terms hold no news the graphon is left.
#'
#' Walks are exact in small neighbourhoods and sampled in large ones, so hubs cost little. They are
#' left out of a layer whose mean degree is above 100.
#'
#' @section Observed pairs:
#' An observed pair is scored as if it were hidden. Its terms leave it out. Its graphon comes from
#' one of five ensembles, each fitted without a fifth of the pairs, and always from the one that
#' did not see it. Like every other pair, it has a small part in the regression's coefficients.
#'
#' @section Unobserved pairs:
#' They are taken to be missing at random: whether a pair is `NA` must not depend on its link. Where
#' a few nodes have many of them, the regression is trained with more nodes masked in the same way.
#' A node with hardly any observed pair gets the graphon's probabilities.
#'
#' @section Covariates:
#' They enter each layer's regression linearly. Their log odds ratios are what they add to the
#' graphon and the local terms, which soak up part of their effect: nearly all of it for a term such
#' as `nodecov()`, which the degrees measure too. To estimate a covariate's effect, use
#' [fit_graphon()] or [fit_graphon_ensemble()]. `coef()`, `vcov()`, `confint()` and `tidy()` give
#' these coefficients with a warning that says so. The effects on weights, `tidy(fit, "weights")`,
#' are those of the other estimators, and predictions of weights use them.
#'
#' @section Methods:
#' `print()`, `tidy()` and `plot()` show which terms matter. `tidy()` has a row for each
#' `layer` and `term`:
#' * `estimate`: the standard deviation of what the term adds to the log odds of the training pairs.
#'   It is negative if the log odds fall as the term rises, with the other terms held fixed.
#' * `df`: its effective number of coefficients.
#' * `statistic`: Wald's statistic, about twice the log-likelihood that is lost without the term. A
#'   term that holds no news has a statistic near its `df`. It ranks the terms, and is not a test,
#'   as the pairs are not independent.
#'
#' The model is not a distribution of whole graphs, and has no blocks or positions. So `simulate()`,
#' `logLik()`, `as.function()` and [add_nodes()] refuse it.
#'
#' @inheritParams fit_graphon_ensemble
#' @param x A [decorated_graph()], or anything that it accepts. For `plot()`, the fit.
#' @param covariates A formula of [covariates], or `NULL`.
#' @param members The number of members of each of the five ensembles.
#' @return A `decorated_link_model`. It holds the ensembles, each layer's links and the
#'   coefficients, and nothing of size n x n.
#' @seealso [link_prediction()] to measure how well it predicts your network.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' # Points that are linked when they are close: a graph rich in triangles
#' set.seed(1)
#' close <- as.matrix(dist(matrix(runif(160), 80))) < 0.2
#' fit <- fit_links(close, members = 4)
#' fit
#' tidy(fit)
#' missing_links(fit, n = 3)
#' @export
fit_links <- function(x, covariates = NULL, members = 12, bins = "auto", alpha = 1,
                      control = graphon_control(), ...) {
  members <- check_whole(members, max = 1000)
  control <- member_control(control)
  graph <- graph_to_fit(x, bins, ...)
  covariates <- read_covariates(covariates, graph)
  typical <- ceiling(sqrt(graph$n))
  alpha <- check_number(alpha, 0, 1)
  if (!is.null(covariates) && carries_numbers(graph)) {
    covariates$weights <- fit_effects(graph, covariates, control)$weights
  }
  offset <- covariate_offset(covariates, bins) %||% node_offsets(bins, typical, control)
  problem <- graph_problem(graph, bins, typical, alpha, control$threads, find_offset = offset)
  outcomes <- link_outcomes(problem)
  outcomes$dependence <- dependence_terms(outcomes, problem$counts)
  fit <- new_fit("decorated_link_model", match.call(), graph, problem, control, list(
    totals = problem$counts, covariates = covariates, outcomes = outcomes,
    local = local_links(problem, outcomes)
  ))
  fit <- with_progress(control$progress, "Fitting the link model", function(tick) {
    folds <- fit_folds(problem, members, control, tick_between(tick, 0, 0.6))
    add_regression(replace(fit, names(folds), folds), problem, tick_between(tick, 0.6, 1))
  })
  match_totals(fit, problem$store)
}

local_links <- function(problem, outcomes) {
  check_memory(
    (32 + 8 * ncol(outcomes$flags)) * count_listed(problem$store), "The lists of links",
    "Use {.fn fit_graphon_ensemble}, which suits a large dense graph."
  )
  store <- set_storage(problem$store, "sparse")
  mirror <- alphabet_mirror(problem$alphabet)
  list(
    links = lapply(asplit(unname(outcomes$flags), 2), layer_links, store = store, mirror = mirror),
    unobserved = kept_rows(store, is.na(store$code)), space = pair_space(problem)
  )
}

# With more layers and directions than this, the sample shrinks to keep its time and memory.
layers_at_full_sample <- 5

add_regression <- function(fit, problem, tick) {
  outcomes <- fit$outcomes
  layers <- ncol(outcomes$flags)
  ways <- 1 + fit$local$space$directed
  scale <- min(layers_at_full_sample / (layers * ways), 1)
  practice <- practice_problem(problem)
  local <- if (is.null(practice)) fit$local else local_links(practice, outcomes)
  sample <- training_pairs(practice %||% problem, outcomes, local, scale)
  base <- over_chunks(length(sample$i), length(fit$totals), function(rows) {
    pattern_probabilities(fold_probabilities(fit, sample$i[rows], sample$j[rows]), outcomes$pattern)
  })
  terms <- link_terms(replace(fit, "local", list(local)), sample[c("i", "j")], base)
  links <- drop(tabulate(sample$pattern, ncol(base)) %*% outcomes$forward)
  is_only_layer <- seq_len(layers) %in% outcomes$effects & length(outcomes$effects) == 1
  curved <- is_only_layer & links >= least_links_for_curves
  bases <- Map(new_basis, terms$layers, curved)
  constant <- list(penalty = prior_spread$dependence^-2, family = 0L)
  priors <- c(lapply(bases, basis_penalties), rep(list(constant), ncol(outcomes$dependence)))
  parts <- Map(c, link_parts(fit, bases, terms), priors)
  terms <- NULL
  offset <- log(pmax(base, least_probability)) + sample$offset
  found <- fit_tilts(parts, offset, sample$pattern, tick)
  fit$bases <- bases
  fit$beta <- lapply(found$parts, `[[`, "beta")
  fit$terms <- term_table(found$parts, bases, outcomes)
  fit$trained <- c(pairs = length(sample$i), edges = sum(sample$pattern > 1))
  if (!is.null(fit$covariates)) {
    fit$covariates[c("estimate", "vcov")] <- link_effects(fit, found)
  }
  fit
}

# The covariates' log odds ratios on their own scale, and their covariance.
link_effects <- function(fit, found) {
  wanted <- rep(list(integer()), length(found$parts))
  wanted[seq_along(fit$bases)] <- lapply(fit$bases, function(basis) {
    which(column_terms(basis) == "covariates")
  })
  scale <- unlist(lapply(fit$bases, function(basis) {
    basis$scale[basis$term[basis$used] == "covariates"]
  }))
  estimate <- unlist(Map(`[`, fit$beta, wanted)) / scale
  vcov <- tilt_covariances(found$parts, found$prob, wanted) / tcrossprod(scale)
  names <- effect_names(fit$covariates, fit$alphabet)
  # These come layer by layer, and effect_names() term by term.
  by_term <- as.vector(t(matrix(seq_along(names), ncol = length(fit$outcomes$effects))))
  list(
    stats::setNames(estimate[by_term], names),
    matrix(vcov[by_term, by_term], length(names), dimnames = list(names, names))
  )
}

# pairs x decorations. Each pair is worked out with its lower node first, so that (j, i) is exactly
# the mirror image of (i, j). A node with itself has only the graphon's probabilities.
link_probabilities <- function(fit, i, j) {
  low <- as.integer(pmin(i, j))
  high <- as.integer(pmax(i, j))
  prob <- fold_probabilities(fit, low, high)
  rows <- which(in_space(fit$local$space, low, high))
  for (chunk in chunk_ranges(length(rows), sum(lengths(fit$beta)) / 2)) {
    part <- rows[chunk]
    pairs <- list(i = low[part], j = high[part])
    prob[part, ] <- tilt_pairs(fit, pairs, prob[part, , drop = FALSE])
  }
  turned <- which(i > j)
  prob[turned, ] <- prob[turned, alphabet_mirror(fit$alphabet), drop = FALSE]
  prob
}

tilt_pairs <- function(fit, pairs, prob) {
  pattern <- fit$outcomes$pattern
  base <- pattern_probabilities(prob, pattern)
  parts <- link_parts(fit, fit$bases, link_terms(fit, pairs, base))
  parts <- Map(function(part, beta) c(part, list(beta = beta)), parts, fit$beta)
  prob * (regression_probabilities(parts, log(base)) / base)[, pattern, drop = FALSE]
}
