#' Define a graphon
#'
#' A graphon gives the distribution of the edge between two nodes at the latent positions `x` and
#' `y` in the unit interval. Draw graphs from it with [sample_decorated_graph()], and see it with
#' [plot()][plot.graphon_model()].
#'
#' `f` takes two vectors of the same length, and what it returns sets the kind of graph:
#'
#' | graph | `f(x, y)` returns | also give |
#' |---|---|---|
#' | binary | a vector: the probability of an edge | |
#' | categorical | a matrix with a column per decoration, "no edge" first | `values`, for numbers |
#' | multiplex | a matrix with a column per combination of layers: 00, 10, 01, 11 | `layers` |
#' | weighted | a named list: `link`, and the parameters of the weight's distribution | `weights` |
#' | weighted layers | a list of such lists, one for each layer | `weights` and `layers` |
#'
#' The rows of a matrix sum to 1, and its column names, if any, name a categorical graph's
#' decorations. `link` is the probability of an edge, and is 1 if left out. A weight of zero, which
#' a count may be, is no edge.
#'
#' `f` is checked for symmetry and valid probabilities on a grid here, and for valid probabilities
#' again wherever sampling evaluates it.
#'
#' @section Directed graphons:
#' With `directed = "keep"`, `f(x, y)` describes the arc from `x` to `y` and need not be symmetric.
#' The two arcs of a pair are then drawn independently. There are two ways to make them depend on
#' each other:
#'
#' * `f` returns the joint probabilities of the two arcs. For a binary graph these are the four
#'   columns `none`, `out`, `in` and `mutual`, in that order unless they are named so. With `layers`
#'   or `values` there is a column for each two decorations, that of the arc from `x` changing
#'   fastest. Swapping `x` and `y` must swap the two arcs.
#' * For weights, give `correlation`.
#'
#' @section Two-mode graphons:
#' With `bipartite = TRUE`, `x` is the position of a row node and `y` that of a column node, and `f`
#' need not be symmetric. If the graphon is directed too, an `f` that describes one arc serves for
#' both directions.
#'
#' @section Correlated weights:
#' The weights of a pair, one for each layer and direction, are joined by a Gaussian copula. Each
#' has a standard normal score, and a higher score makes the edge exist and then makes it heavier.
#' `correlation` is that of the scores, so for lognormal weights with `link = 1` it is the
#' correlation of their logarithms, given the positions.
#'
#' @param f A vectorised function of `x` and `y`. It is symmetric, unless the graphon is directed or
#'   has two modes.
#' @param layers The names of the layers.
#' @param values The number that each column stands for, starting with 0 for "no edge".
#' @param weights The distribution of an edge's weight, continuous or of counts. Either a name such
#'   as `"gamma"`, which stands for `qgamma()`, `pgamma()` and `dgamma()`, or a list of such
#'   functions named `quantile`, `cdf` and `density`. Sampling needs only `quantile`;
#'   [graphon_error()] needs the others. With `layers`, one distribution or a list of one for each.
#' @param alpha The graphon's smoothness: its Hoelder exponent, in (0, 1]. [convergence_study()]
#'   takes its theoretical rates from it.
#' @param name A name for printing and plots.
#' @param directed `"keep"` or `TRUE` for a directed graphon.
#' @param bipartite `TRUE` for a two-mode graphon.
#' @param correlation For several weights, one number for any two of them, or a correlation matrix.
#'   Its rows are the layers and then, if the graphon is directed, the layers in reverse.
#' @param bound Rarely needed: an upper bound on the probability of an edge that `f` gives, or on
#'   each `link`, which lets [sample_decorated_graph()] skip most pairs of a large sparse graph when
#'   it cannot derive a bound itself. One number, or a vectorised `function(x0, x1, y0, y1)` that
#'   gives a bound for `x` from `x0` to `x1` and `y` from `y0` to `y1`.
#' @param x A `graphon_model`.
#' @param ... Not used.
#' @return A `graphon_model`. `as.function()` turns it into a function of `x` and `y` that returns
#'   a matrix with a row per point: the decorations' probabilities, or a weighted graphon's `link`
#'   and parameters.
#' @seealso [example_graphon()] for the paper's graphons.
#' @examples
#' graphon_model(function(x, y) x * y)
#'
#' signed <- graphon_model(function(x, y) {
#'   cbind(none = 0.5, friend = (1 - abs(x - y)) / 2, foe = abs(x - y) / 2)
#' })
#' as.function(signed)(0.1, c(0.2, 0.9))
#'
#' traffic <- graphon_model(
#'   function(x, y) list(link = (x + y) / 2, shape = 2, scale = 1 + 5 * x * y),
#'   weights = "gamma"
#' )
#' sample_decorated_graph(traffic, 100)
#'
#' # Arcs point up a hierarchy.
#' advice <- graphon_model(function(x, y) plogis(4 * (y - x) - 1), directed = "keep")
#' as.function(advice)(0.2, 0.8)
#'
#' visits <- graphon_model(function(x, y) x * y^2, bipartite = TRUE)
#' sample_decorated_graph(visits, c(30, 80))
#'
#' trade <- graphon_model(
#'   function(x, y) list(wine = list(meanlog = x + y), beer = list(link = 0.5, meanlog = x * y)),
#'   layers = c("wine", "beer"), weights = "lnorm", correlation = 0.8
#' )
#' sample_decorated_graph(trade, 50)
#' @export
graphon_model <- function(f, layers = NULL, values = NULL, weights = NULL, alpha = 1,
                          name = "custom", directed = FALSE, bipartite = FALSE,
                          correlation = NULL, bound = NULL) {
  if (!is.function(f)) {
    abort_decographon("{.arg f} must be a function of `x` and `y`, not {describe_value(f)}.")
  }
  if (!rlang::is_string(name)) {
    abort_decographon("{.arg name} must be one string, not {describe_value(name)}.")
  }
  if (!is.null(values) && !(is.null(layers) && is.null(weights))) {
    abort_decographon("Give only one of {.arg values} and {.arg layers} or {.arg weights}.")
  }
  if (!rlang::is_bool(directed)) {
    directed <- check_choice(directed, "keep", or = c("TRUE", "FALSE")) == "keep"
  }
  model <- list(
    name = name, f = f, alpha = check_number(alpha, 0, 1), directed = directed,
    bipartite = check_flag(bipartite)
  )
  grid <- square_grid(64)
  if (is.null(weights)) {
    model <- c(model, finite_model(graphon_matrix(f, grid$x, grid$y), layers, values, directed))
  } else {
    model <- c(model, weighted_model(weights, layers, parent.frame()))
  }
  model$correlation <- check_correlation(correlation, model)
  model$bound <- check_bound(bound)
  check_vectorised_model(model, grid$x, grid$y)
  check_symmetric_model(model, grid$x, grid$y)
  if (!is.null(weights)) {
    check_distributions(model, grid$x, grid$y)
  }
  if (!is.null(bound)) {
    check_bound_holds(model)
  }
  structure(model, class = "graphon_model")
}

#' @rdname graphon_model
#' @export
print.graphon_model <- function(x, ...) {
  warn_unused_print_dots(...)
  layers <- model_layers(check_model(x))
  kind <- c(if (is_directed_model(x)) "directed", if (is_two_mode_model(x)) "two-mode", x$type)
  cat(
    sprintf("A %s graphon: %s, with smoothness alpha = %g", toString(kind), x$name, x$alpha),
    if (!is.null(layers)) paste("Layers:", toString(layers, width = 70)),
    model_kind(x)$describe(x),
    if (!is.null(x$correlation)) {
      between <- x$correlation[upper.tri(x$correlation)]
      paste("Correlation of the weights:", describe_range(signif(between, 3)))
    },
    sep = "\n"
  )
  invisible(x)
}

#' @rdname graphon_model
#' @export
as.function.graphon_model <- function(x, ...) {
  check_no_dots(...)
  model <- x
  function(x, y) {
    points <- check_points(x, y)
    model_table(model, points$x, points$y)
  }
}

# The cell midpoints of a grid, as a graphon need not be defined on the border of the square.
square_grid <- function(size) {
  side <- (seq_len(size) - 0.5) / size
  list(x = rep(side, each = size), y = rep(side, size))
}

is_directed_model <- function(model) {
  isTRUE(model[["directed"]])
}

is_two_mode_model <- function(model) {
  isTRUE(model[["bipartite"]])
}

# Whether `f` describes one arc, and not the whole pair.
gives_one_arc <- function(model) {
  is_directed_model(model) && model_kind(model)$gives_one_arc(model)
}

# `describe(x, y)` for each arc that `f` describes: a list of one, or of the two directions.
for_each_arc <- function(model, x, y, describe) {
  forward <- describe(x, y)
  if (!gives_one_arc(model)) {
    return(list(forward))
  }
  list(forward, if (is_two_mode_model(model)) forward else describe(y, x))
}

is_positions <- function(x, n) {
  is.numeric(x) && is.null(dim(x)) && length(x) == n && isTRUE(all(x >= 0 & x <= 1))
}

check_model <- function(W, arg = rlang::caller_arg(W)) {
  if (!is_model(W)) {
    abort_decographon(c(
      "{.arg {arg}} must be a graphon, not {describe_value(W)}.",
      i = "Make one with {.fn graphon_model} or {.fn example_graphon}."
    ))
  }
  W
}

call_graphon <- function(f, x, y) {
  withCallingHandlers(f(x, y), error = function(error) {
    abort_decographon(c(
      "The graphon's function {.arg f} failed.",
      i = "It must take two vectors: use {.fn ifelse} and {.fn pmin}, not {.code if} and {.fn min}."
    ), parent = error)
  })
}

# `what` is cli markup.
check_distinct_names <- function(names, what) {
  if (!is.character(names) || anyNA(names) || any(names == "") || anyDuplicated(names)) {
    abort_decographon(paste(
      what, "must have distinct names, and {.val none} is kept for the absence of an edge."
    ))
  }
  names
}

# A single value is taken as a constant, so `max(x, y)` for `pmax(x, y)` would otherwise pass.
check_vectorised_model <- function(model, x, y) {
  whole <- model_table(model, x, y)
  for (rows in list(1:2, length(x) - 1:0)) {
    part <- model_table(model, x[rows], y[rows])
    if (!isTRUE(all.equal(part, whole[rows, , drop = FALSE], check.attributes = FALSE))) {
      abort_decographon(c(
        "The value of {.arg f} at a point must depend on that point alone.",
        i = "Use {.fn pmin} and {.fn pmax}, not {.fn min} and {.fn max}, and no random numbers."
      ))
    }
  }
}

check_symmetric_model <- function(model, x, y) {
  if (is_two_mode_model(model) || gives_one_arc(model)) {
    return(invisible())
  }
  one <- model_table(model, x, y)
  other <- model_table(model, y, x)
  if (is_directed_model(model)) {
    other <- other[, model$alphabet$mirror]
  }
  differs <- which(rowSums(abs(one - other) > 1e-8 * pmax(1, abs(one))) > 0)
  if (length(differs) > 0 && is_directed_model(model)) {
    abort_decographon(c(
      "Swapping x and y must swap the two arcs of {.arg f}, but it does not at
       {format_point(x, y, differs[1])}.",
      i = "{.field out} at (x, y) is {.field in} at (y, x), and {.field mutual} is symmetric."
    ))
  }
  if (length(differs) > 0) {
    abort_decographon(c(
      "{.arg f} must be symmetric, but it changes when x and y are swapped at
       {format_point(x, y, differs[1])}.",
      i = "Write it in terms of {.code pmin(x, y)} and {.code pmax(x, y)}.",
      i = "Or use {.code directed = \"keep\"} or {.code bipartite = TRUE}."
    ))
  }
}

format_point <- function(x, y, index) {
  sprintf("x = %.3g, y = %.3g", x[index], y[index])
}
