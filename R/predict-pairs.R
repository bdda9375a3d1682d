#' Predict from a fitted graphon
#'
#' `predict()` gives the fitted distribution of the edge between pairs of nodes, or a summary of
#' it. `fitted()` does so for all pairs. `as.function()` gives the graphon on the unit square.
#'
#' | `type` | columns | for |
#' |---|---|---|
#' | `"prob"` | one per decoration or bin, `"none"` first | any graph |
#' | `"link"` | one: the probability of any edge | any graph |
#' | `"layer"` | one per layer: the probability of an edge in it | layers |
#' | `"correlation"` | one per two layers; `NA` where either is certain | layers |
#' | `"reciprocity"` | one per layer: the correlation of the two directions | directed graphs |
#' | `"mean"` | one per layer: the mean weight, with no edge counted as 0 | numbers |
#' | `"cdf"`, `"quantile"` | one per value of `at` | numbers |
#' | `"density"` | one per value of `at` | weights |
#' | `"same_group"` | one: the posterior probability that the nodes share a group | [fit_groups()] |
#'
#' In a directed graph each is about the edge from a pair's first node to its second, and `"prob"`
#' has a column for each combination of the two directions. Where edges carry weights, the
#' correlations are those of the weights.
#'
#' @section Weights:
#' A weight's fitted distribution has an atom at zero, for no edge. The CDF, the quantiles and the
#' mean include the atom. The density leaves it out, and so integrates to the probability of a link.
#' All are on the scale of the data. [decographon_weights] says how a bin's probability is spread.
#'
#' @section Conditioning:
#' With `given`, the prediction is conditional on the pair's values in other layers, or in the
#' reverse direction. Where a pair's fitted
#' distribution gives the condition no probability, the whole network's conditional is
#' returned. Where no pair in the network meets the condition, the combinations of layers that
#' differ from it in the fewest layers stand in for it.
#'
#' @section Few edges:
#' A conditional prediction rests only on the pairs that meet the condition, among those that the
#' fit pools: a shape of a histogram, or the block pairs of the members that make the answer. A
#' correlation rests on those that have the rarer value of either variable. Where these are fewer
#' than 10, there is a warning of class `decographon_warning_few_edges`, and plots are grey. A block
#' pair with none takes its answer from the whole network, whose pairs then count. Of over 50,000
#' pairs, or 5,000 for a fit without blocks, an even spread is checked.
#'
#' @param object,x A fit from any of the package's estimators.
#' @param pairs A data frame or matrix with two columns of nodes. Text is a name. A number is a
#'   position, unless the graph came from an edge list with numeric ids: then it is an id. In a
#'   two-mode graph the first column holds row nodes, and a position is within its side.
#' @param type What to return, from the table under Details.
#' @param at The weights at which to take the CDF or the density, or the quantiles' probabilities.
#' @param given A named list of what is known of each pair: 0 or 1, a weight, a label, or `TRUE`
#'   for any edge. The names are layers,
#'   and in a directed graph also `<layer>_reverse`, or `reverse`
#'   for any edge back. Each has one value, or one
#'   per row of `pairs`.
#' @param spread For an ensemble, `TRUE` returns the weighted standard deviation of the members'
#'   predictions in place of the prediction. It shows how much they disagree, and is not a standard
#'   error.
#' @param ... For `fitted()`, the other arguments of `predict()`. Otherwise not used.
#' @param layer The layers to predict, by name or position. With several layers of weights, `"cdf"`,
#'   `"quantile"` and `"density"` need one.
#' @param interval Whether to add a credible interval. Only [fit_graphon_smooth()] has one.
#' @param level Its probability.
#' @return With `pairs`, a numeric matrix with a row per pair and named columns. Without, and from
#'   `fitted()`, a nodes x nodes x columns array, whose diagonal holds the graphon's value for two
#'   nodes at the same position. For a two-mode graph it is rows x columns x outputs. With
#'   `interval = TRUE`, a list of three of these: `fit`, `lower` and `upper`.
#'
#'   `as.function()` returns a vectorised `function(x, y, type = "prob", ...)` that
#'   returns such a matrix. Each node takes an equal stretch of the unit interval, in the order of
#'   the fit's plots.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W3"), 200))
#' pairs <- data.frame(from = c(1, 2), to = c(3, 4))
#' predict(fit, pairs)
#' predict(fit, pairs, type = "layer", given = list(layer2 = 1))
#' dim(fitted(fit, type = "correlation"))
#' as.function(fit)(0.1, c(0.2, 0.9), type = "link")
#'
#' weighted <- fit_graphon(sample_decorated_graph(example_graphon("kumaraswamy"), 200))
#' predict(weighted, pairs, type = "quantile", at = c(0.1, 0.5, 0.9))
#' @importFrom stats predict fitted
#' @export
predict.graphon_fit <- function(object, pairs = NULL, type = "prob", at = NULL, given = NULL,
                                spread = FALSE, ..., layer = NULL, interval = FALSE, level = 0.95) {
  if ("newdata" %in% ...names()) {
    abort_decographon("Give the pairs of nodes as {.arg pairs}, not {.arg newdata}.")
  }
  check_no_dots(...)
  if (is.null(pairs)) {
    fit <- check_fit(object)
    request <- prediction_request(fit, type, at, given, 1, spread, layer)
    return(answer_request(fit, NULL, request, check_interval(fit, interval, level, spread)))
  }
  looking_up(object, NROW(pairs), function(fit) {
    pairs <- resolve_pairs(fit$graph, pairs)
    request <- prediction_request(fit, type, at, given, length(pairs$i), spread, layer)
    answer_request(fit, pairs, request, check_interval(fit, interval, level, spread))
  })
}

#' @rdname predict.graphon_fit
#' @export
fitted.graphon_fit <- function(object, type = "prob", ...) {
  predict(object, pairs = NULL, type = type, ...)
}

#' @rdname predict.graphon_fit
#' @export
as.function.graphon_fit <- function(x, ...) {
  check_no_dots(...)
  fit <- check_fit(x)
  nodes <- lapply(pair_ends(pair_space(fit$graph)), function(end) node_order(fit)[end])
  function(x, y, type = "prob", at = NULL, given = NULL, spread = FALSE, layer = NULL,
           interval = FALSE, level = 0.95) {
    points <- check_points(x, y)
    request <- prediction_request(fit, type, at, given, length(points$x), spread, layer)
    level <- check_interval(fit, interval, level, spread)
    answer_request(fit, Map(node_at, nodes, points), request, level)
  }
}

node_at <- function(nodes, position) {
  nodes[pmax(1, ceiling(position * length(nodes)))]
}

check_positions <- function(x, arg = rlang::caller_arg(x)) {
  if (!is.numeric(x) || anyNA(x) || any(x < 0 | x > 1)) {
    abort_decographon("{.arg {arg}} must hold numbers from 0 to 1, none missing.")
  }
  as.numeric(x)
}

check_points <- function(x, y) {
  points <- list(x = check_positions(x), y = check_positions(y))
  if (length(x) != length(y) && length(x) != 1 && length(y) != 1) {
    abort_decographon(
      "{.arg x} and {.arg y} must have the same length, or length 1, not {length(x)} and
       {length(y)}."
    )
  }
  lapply(points, rep_len, if (length(x) == 1) length(y) else length(x))
}
