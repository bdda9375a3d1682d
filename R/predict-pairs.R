#' Predict from a fitted graphon
#'
#' `predict()` gives the fitted distribution of the edge between pairs of nodes, or a summary of
#' it. `fitted()` does so for all pairs. `as.function()` gives the graphon on the unit square.
#'
#' | `type` | columns | for |
#' |---|---|---|
#' | `"prob"` | one per decoration or bin, `"none"` first | any graph |
#' | `"link"` | one: the probability of any edge | any graph |
#' | `"layer"` | one per layer: the probability of an edge in it | multiplexes |
#' | `"correlation"` | one per two layers; `NA` where either is certain | multiplexes |
#' | `"mean"` | one: the mean weight, with no edge counted as 0 | weights and numeric labels |
#' | `"cdf"`, `"quantile"` | one per value of `at` | weights and numeric labels |
#' | `"density"` | one per value of `at` | weights |
#'
#' @section Weights:
#' A weight's fitted distribution has an atom at zero, for no edge, and is uniform within each bin.
#' The CDF, the quantiles and the mean include the atom. The density leaves it out, and so
#' integrates to the probability of a link. All are on the scale of the data.
#'
#' @section Conditioning:
#' With `given`, the other layers' probabilities are conditional on the given ones. Where a pair's
#' fitted distribution gives the condition no probability, the whole network's conditional is
#' returned. Where no pair in the network meets the condition, the combinations of layers that
#' differ from it in the fewest layers stand in for it.
#'
#' @param object,x A fit from [fit_graphon()] or [fit_graphon_ensemble()].
#' @param pairs A data frame or matrix with two columns of nodes. Text is a name. A number is a
#'   position, unless the graph came from an edge list with numeric ids: then it is an id.
#' @param type What to return: see Details.
#' @param at The weights at which to take the CDF or the density, or the quantiles' probabilities.
#' @param given For `type = "layer"`, a named list of layers' values, 0 or 1. Each is one value,
#'   or one per row of `pairs`.
#' @param spread For an ensemble, `TRUE` returns the weighted standard deviation of the members'
#'   predictions in place of the prediction. It shows how much they disagree, and is not a standard
#'   error.
#' @param ... For `fitted()`, the arguments `at`, `given` and `spread`. Otherwise not used.
#' @return With `pairs`, a numeric matrix with a row per pair and named columns. Without, and from
#'   `fitted()`, a nodes x nodes x columns array, whose diagonal holds the graphon's value for two
#'   nodes at the same position.
#'
#'   `as.function()` returns a vectorised `function(x, y, type = "prob", at, given, spread)` that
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
                                spread = FALSE, ...) {
  if ("newdata" %in% ...names()) {
    abort_decographon("Give the pairs of nodes as {.arg pairs}, not {.arg newdata}.")
  }
  check_no_dots(...)
  fit <- check_fit(object)
  if (is.null(pairs)) {
    request <- prediction_request(fit, type, at, given, 1, spread)
    return(pair_array(fit, request$columns, function(i, j) predict_pairs(fit, i, j, request)))
  }
  pairs <- resolve_pairs(fit$graph, pairs)
  request <- prediction_request(fit, type, at, given, length(pairs$i), spread)
  predict_pairs(fit, pairs$i, pairs$j, request)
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
  nodes <- node_order(fit)
  function(x, y, type = "prob", at = NULL, given = NULL, spread = FALSE) {
    points <- check_points(x, y)
    request <- prediction_request(fit, type, at, given, length(points$x), spread)
    predict_pairs(fit, node_at(nodes, points$x), node_at(nodes, points$y), request)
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

predict_pairs <- function(fit, i, j, request) {
  width <- length(request$columns)
  check_memory(
    8 * length(i) * width, "The prediction",
    "Ask for fewer pairs at a time, or for a {.arg type} with fewer columns."
  )
  if (!has_blocks(fit)) {
    return(predict_rows(fit, i, j, request, seq_along(i)))
  }
  # Pairs that join the same blocks under the same condition have the same answer.
  varying <- request$given[lengths(request$given) > 1]
  group <- group_rows(c(list(fit$labels[i], fit$labels[j]), varying))
  predict_rows(fit, i, j, request, which(!duplicated(group)))[group, , drop = FALSE]
}

predict_rows <- function(fit, i, j, request, rows) {
  result <- matrix(0, length(rows), length(request$columns), dimnames = list(NULL, request$columns))
  chunks <- chunk_ranges(length(rows), length(fit$alphabet$decorations) + ncol(result))
  for (chunk in chunks) {
    part <- rows[chunk]
    decode <- function(member = NULL) {
      decode_request(pair_probabilities(fit, i[part], j[part], member), fit, request, part)
    }
    result[chunk, ] <- if (request$spread) weighted_sd(decode, member_weights(fit)) else decode()
  }
  result
}

# West's running update, which neither stores the members' values nor subtracts two large sums.
weighted_sd <- function(value_of, weights) {
  total <- mean <- squares <- 0
  for (member in which(weights > 0)) {
    step <- value_of(member) - mean
    share <- weights[member] / (total + weights[member])
    mean <- mean + share * step
    squares <- squares + total * share * step^2
    total <- total + weights[member]
  }
  sqrt(squares / total)
}

# The symmetric nodes x nodes x columns array of `value_of(i, j)`, a pairs x columns matrix.
pair_array <- function(fit, columns, value_of) {
  n <- fit$graph$n
  check_memory(
    8 * n * n * length(columns),
    sprintf("An array of %1$s x %1$s x %2$s", format_count(n), format_count(length(columns))),
    "Give the {.arg pairs} that you need."
  )
  names <- fit$graph$nodes$name
  result <- array(0, c(n, n, length(columns)), list(names, names, columns))
  for (chunk in chunk_ranges(n, n * length(columns) / 2)) {
    i <- sequence(chunk)
    j <- rep(chunk, chunk)
    values <- value_of(i, j)
    slice <- rep((seq_along(columns) - 1) * n * n, each = length(i))
    result[cell_index(n, i, j) + slice] <- values
    result[cell_index(n, j, i) + slice] <- values
  }
  result
}
