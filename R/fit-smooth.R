#' Fit a smooth graphon, with intervals
#'
#' Gives each node a position between 0 and 1, and estimates the distribution of a pair's edge as a
#' smooth function of its two positions. The fit is Bayesian, so that its intervals allow for the
#' uncertainty of the positions as well as of the function. Where one order of the nodes describes
#' the network, it is the most accurate estimator in the package.
#'
#' @section The model:
#' Positions lie on a grid. The square root of each decoration's probability is a surface over the
#' grid with a Gaussian process prior, whose smoothness is learnt from the data and which allows a
#' kink on the diagonal. The weights of a weighted graph are binned, and neighbouring bins vary
#' together. A directed graph has one position for each node, and a two-mode graph has a scale of
#' positions for each side. With more than 64 decorations, a rare one keeps a fixed ratio to the
#' common one that is most like it.
#'
#' A Gibbs sampler draws the surface and the positions in turn, from the best of about a dozen trial
#' orders of the nodes. Its time is in proportion to the pairs, or on a sparse graph to the edges.
#' The fit depends on [set.seed()], but not on the number of threads or on how the graph is stored.
#'
#' @section Intervals:
#' `predict(fit, pairs, interval = TRUE)` gives a credible interval for each pair's true
#' probability, mean or other summary. It is not an interval for the edge that is observed. On
#' smooth graphons, 95% intervals cover about 95% of the pairs. The highest possible `level` is
#' `1 - 2 / (chains * sweeps + 1)`, which by default is 0.99.
#'
#' The posterior is approximate in two ways. The surface is drawn from a Gaussian approximation to
#' its distribution given the positions, and its smoothness is estimated, not sampled. To make up
#' for that, each drawn surface is moved to 1.2 times its distance from the mean surface before
#' intervals are taken. That factor was chosen by simulation. It changes neither the estimates nor
#' the draws of the positions. An interval that would miss its estimate is extended to it.
#'
#' @section Checks:
#' The intervals are too narrow if the fit has not found the nodes' order, or if there is none. Many
#' networks need more than one dimension: think of a political blog's party and its popularity. The
#' checks have *failed* if:
#' * the residuals have a pattern, in that their products around triangles or squares of nodes add
#'   up to more than 3 standard errors;
#' * averaging the fit with other orders and with histograms predicts a held-out fifth of the pairs
#'   clearly better than the fit alone; or
#' * the chains disagree by more than their own uncertainty allows.
#'
#' Otherwise they are *inconclusive* if a node has fewer than 16 edges on average, because they
#' could then miss a pattern that changes the probabilities by half. (Where "none" is not the
#' commonest decoration, count the pairs without the commonest.) With more they have *passed*, which
#' cannot rule out a fainter pattern.
#'
#' Unless they passed, `print()` says why, and every call that returns intervals gives a warning, of
#' class `decographon_warning_no_order` or `decographon_warning_unchecked_order`. Do not quote the
#' intervals then. [fit_graphon_ensemble()] needs no order.
#'
#' @inheritParams fit_graphon
#' @param sweeps The sweeps that each chain keeps. Each is one posterior draw.
#' @param chains The number of chains.
#' @param control From [graphon_control()], of which `threads`, `progress` and `init` are used. If
#'   `init` has a number for each node, the chains start from that order of the nodes.
#'
#' @return A `smooth_graphon`. It works with [predict()][predict.graphon_fit()],
#'   [latent_positions()], [plot()][smooth_plots], [simulate()][simulate.graphon_fit()] and
#'   [add_nodes()]. Its other methods give:
#' * `tidy()`: the graphon at 10 x 10 positions `x` and `y`, with the `estimate` of each
#'   `decoration` and its interval. It comes from the best chain alone, so a 95% interval needs
#'   `sweeps` of 39 or more.
#' * `augment()`: each node's `.position` with its 95% interval, and its expected degree, `.fitted`.
#' * `glance()`: the checks. `gain` is the held-out log-likelihood that averaging adds, scaled to
#'   all pairs and divided by the nodes, and `gain_z` is its z score. `disagreement` is the variance
#'   between chains over that within them, and `leftover_z` is the z score of the residuals.
#'   `checks` is the verdict, and `has_order` is `FALSE` if that is `"failed"`.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 100)
#' fit <- fit_graphon_smooth(g)
#' fit
#' predict(fit, cbind(1, 2:3), type = "layer", interval = TRUE)
#' head(latent_positions(fit))
#' @export
fit_graphon_smooth <- function(x, sweeps = 100, chains = 2, bins = "auto",
                               control = graphon_control(), ...) {
  sweeps <- check_whole(sweeps, max = 10000)
  chains <- check_whole(chains, max = 100)
  control <- check_control(control)
  graph <- graph_to_fit(x, bins, ...)
  control$init <- resolve_init(control$init, graph)
  space <- pair_space(graph)
  k <- bin_blocks(space)
  problem <- graph_problem(graph, bins, k, 1, control$threads, TRUE, node_offsets(bins, k, control))
  check_memory(
    as.numeric(graph$n) * (5 * grid_cells(problem) + chains * (grid_cells(problem) + sweeps)),
    "The smooth fit", "Use fewer {.arg chains} or {.arg sweeps}, or {.fn fit_graphon}."
  )
  found <- with_progress(control$progress, "Fitting the smooth graphon", function(tick) {
    sample_smooth(problem, sweeps, chains, control$init, tick)
  })
  fit <- new_fit("smooth_graphon", match.call(), graph, problem, control, c(found, list(
    totals = problem$counts, weights = rep(1 / chains, chains),
    order = order_smooth(found$members[[1]]), scale = position_scale(found$members[[1]])
  )))
  match_totals(fit, problem$store)
}

# Bins are chosen as for a histogram of this few blocks, as smoothing pools about as many pairs.
bin_blocks <- function(space) {
  pmin(side_sizes(space), 4L)
}

# The search for a start has done most of the warming up.
warmup_sweeps <- function(sweeps) {
  max(10L, sweeps %/% 8L)
}

# Returns list(members, tests). The start is sought without the held-out pairs, so that they can
# judge it.
sample_smooth <- function(problem, sweeps, chains, init, tick) {
  held <- if (can_hold_out(problem)) hold_out(problem, held_share)
  rest <- held$problem %||% problem
  held$problem <- NULL
  orders <- first_orders(rest)
  classes <- smooth_classes(problem, if (is.numeric(init)) cbind(order(init)) else orders[, 2:3])
  cells <- grid_cells(problem)
  coarse <- smooth_model(classes, pilot_cells(cells))
  pilots <- improve_pilots(order_pilots(rest, coarse, orders), rest, coarse)
  tick(0.2)
  needed <- if (problem$high_density) needed_cells(pilots[[1]], pair_space(problem)) else 0L
  if (needed > cells) {
    cells <- needed
    coarse <- smooth_model(classes, pilot_cells(cells))
  }
  finalists <- if (is.numeric(init)) {
    order_pilots(rest, coarse, cbind(order(init)))
  } else {
    pilots[1:2]
  }
  finalists <- best_first(lapply(finalists, settle_pilot, rest, coarse))
  tests <- held_out_gain(held, rest, finalists[[1]], pilots, orders)
  starts <- rep_len(final_starts(finalists, tests, problem), chains)
  pilots <- finalists <- rest <- NULL
  model <- smooth_model(classes, cells)
  warmup <- warmup_sweeps(sweeps)
  members <- lapply(seq_len(chains), function(chain) {
    report <- tick_step(tick_between(tick, 0.35, 1), chain, chains)
    problem$options <- core_options(problem$threads, report)
    run_chain(problem, model, starts[[chain]], warmup + sweeps, warmup, draws = sweeps)$member
  })
  tests[["disagreement"]] <- chain_disagreement(members, problem)
  tests[["leftover_z"]] <- smooth_leftover(members, problem)
  list(members = members, tests = tests)
}

# A second order is worth a chain if its evidence is about as good, or if held-out pairs gain from
# other orders.
final_starts <- function(finalists, tests, problem) {
  behind <- evidence_of(finalists)[1] - evidence_of(finalists)
  lapply(finalists[behind < 2 * evidence_noise(problem) | mixing_helps(tests)], `[[`, "start")
}
