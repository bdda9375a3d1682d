#' Define a graphon
#'
#' A graphon gives the distribution of the edge between two nodes at the latent positions `x` and
#' `y` in the unit interval. Draw graphs from it with [sample_decorated_graph()].
#'
#' `f` takes two vectors of the same length, and what it returns sets the kind of graph:
#'
#' | graph | `f(x, y)` returns | also give |
#' |---|---|---|
#' | binary | a vector: the probability of an edge | |
#' | categorical | a matrix with a column per decoration, "no edge" first | `values`, for numbers |
#' | multiplex | a matrix with a column per combination of layers: 00, 10, 01, 11 | `layers` |
#' | weighted | a named list: `link`, and the parameters of the weight's distribution | `weights` |
#'
#' The rows of a matrix sum to 1, and its column names, if any, name a categorical graph's
#' decorations. `link` is the probability of an edge, and is 1 if left out.
#'
#' `f` is checked for symmetry and valid probabilities on a grid here, and for valid probabilities
#' again at every pair that is sampled.
#'
#' @param f A vectorised, symmetric function of `x` and `y`.
#' @param layers The names of a multiplex's layers.
#' @param values The number that each column stands for, starting with 0 for "no edge".
#' @param weights The distribution of an edge's weight. Either a name such as `"gamma"`, which
#'   stands for `qgamma()`, `pgamma()` and `dgamma()`, or a list of such functions named
#'   `quantile`, `cdf` and `density`. Sampling needs only `quantile`; [graphon_error()] needs the
#'   others, and takes the distribution to be continuous. For counts, use `values`.
#' @param alpha The graphon's Hoelder exponent, in (0, 1]. [convergence_study()] takes its
#'   theoretical rates from it.
#' @param name A name for printing and plots.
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
#' @export
graphon_model <- function(f, layers = NULL, values = NULL, weights = NULL, alpha = 1,
                          name = "custom") {
  if (!is.function(f)) {
    abort_decographon("{.arg f} must be a function of `x` and `y`, not {describe_value(f)}.")
  }
  if (!rlang::is_string(name)) {
    abort_decographon("{.arg name} must be one string, not {describe_value(name)}.")
  }
  if (sum(lengths(list(layers, values, weights)) > 0) > 1) {
    abort_decographon("Give only one of {.arg layers}, {.arg values} and {.arg weights}.")
  }
  model <- list(name = name, f = f, alpha = check_number(alpha, 0, 1))
  # Cell midpoints, because a graphon need not be defined on the border of the square.
  side <- (seq_len(64) - 0.5) / 64
  x <- rep(side, each = length(side))
  y <- rep(side, length(side))
  if (is.null(weights)) {
    model <- c(model, finite_model(graphon_matrix(f, x, y), layers, values))
  } else {
    model <- c(model, list(type = "weighted", weights = find_distribution(weights, parent.frame())))
  }
  check_vectorised_model(model, x, y)
  check_symmetric_model(model, x, y)
  if (!is.null(weights)) {
    check_distribution(model, x, y)
  }
  structure(model, class = "graphon_model")
}

#' @rdname graphon_model
#' @export
print.graphon_model <- function(x, ...) {
  detail <- switch(x$type,
    weighted = paste("Parameters:", toString(names(model_parameters(x, 0.3, 0.6)))),
    multiplex = paste("Layers:", toString(colnames(x$alphabet$layers), width = 70)),
    paste("Decorations:", toString(x$alphabet$decorations, width = 66))
  )
  cat(sprintf("A %s graphon: %s, with smoothness alpha = %g", x$type, x$name, x$alpha), detail,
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

is_model <- function(x) {
  if (!inherits(x, "graphon_model") || !is.list(x) || !is_one_of(x[["type"]], graph_types)) {
    return(FALSE)
  }
  is.function(x[["f"]]) && if (x$type == "weighted") {
    is.list(x[["weights"]]) && is.function(x$weights[["quantile"]])
  } else {
    size <- length(x[["columns"]])
    is_alphabet(x[["alphabet"]], x$type, size) && is_labels(x$columns, size, size) &&
      !anyDuplicated(x$columns)
  }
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

graphon_matrix <- function(f, x, y) {
  prob <- call_graphon(f, x, y)
  if (is.data.frame(prob)) {
    prob <- as.matrix(prob)
  }
  if (is.numeric(prob) && NROW(prob) == 1) {
    prob <- rbind(prob)[rep(1, length(x)), , drop = FALSE]
  }
  if (!(is.numeric(prob) || is.logical(prob)) || NROW(prob) != length(x) || length(dim(prob)) > 2) {
    abort_decographon(c(
      "{.arg f} must return a probability, or a row of them, for each point, but for {length(x)}
       point{?s} it returned {describe_value(prob)}.",
      i = "Use {.fn cbind} for several decorations.",
      i = if (is.list(prob)) "A list of parameters needs {.arg weights}."
    ))
  }
  if (NCOL(prob) == 1) {
    prob <- cbind(1 - as.vector(prob), as.vector(prob))
  }
  storage.mode(prob) <- "double"
  prob
}

# A finite model's type and alphabet. `columns` puts the columns of `f` in the alphabet's order.
finite_model <- function(prob, layers, values) {
  count <- ncol(prob)
  columns <- seq_len(count)
  if (!is.null(layers)) {
    return(list(type = "multiplex", alphabet = all_combinations(layers, count), columns = columns))
  }
  if (!is.null(values)) {
    check_model_values(values, count)
    columns <- c(1L, 1L + order(values[-1]))
    values <- as.numeric(values[columns])
    names <- number_names(values[-1])
  } else if (count == 2) {
    return(list(type = "binary", alphabet = number_alphabet(1, "binary"), columns = columns))
  } else {
    names <- (colnames(prob) %||% character(count))[-1]
    names[names == ""] <- paste0("label", which(names == ""))
  }
  decorations <- check_distinct_names(c("none", names), "The columns that {.arg f} returns")
  list(type = "categorical", alphabet = new_alphabet(decorations, values), columns = columns)
}

check_model_values <- function(values, count) {
  valid <- is.numeric(values) && length(values) == count && all(is.finite(values))
  if (!valid || values[1] != 0 || anyDuplicated(values)) {
    abort_decographon(
      "{.arg values} must be {count} distinct numbers, one per column of {.arg f}, the first 0."
    )
  }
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

all_combinations <- function(layers, count) {
  check_distinct_names(if (is.character(layers)) c("none", layers), "The {.arg layers}")
  if (count != 2^length(layers)) {
    abort_decographon(c(
      "With {length(layers)} layer{?s}, {.arg f} must return {2^length(layers)} columns, not
       {count}.",
      i = "Give one per combination of layers, the first layer changing fastest: 00, 10, 01, 11."
    ))
  }
  present <- as.matrix(expand.grid(rep(list(0:1), length(layers))))
  dimnames(present) <- list(NULL, layers)
  layer_alphabet(present)
}

find_distribution <- function(weights, envir) {
  prefixes <- c(quantile = "q", cdf = "p", density = "d")
  if (rlang::is_string(weights)) {
    found <- lapply(prefixes, function(prefix) {
      name <- paste0(prefix, weights)
      get0(name, envir, mode = "function") %||% get0(name, asNamespace("stats"), mode = "function")
    })
    if (is.null(found$quantile)) {
      abort_decographon("{.arg weights} is {.val {weights}}, but there is no {.fn q{weights}}.")
    }
    return(found)
  }
  valid <- is.list(weights) && all(names(weights) %in% names(prefixes)) &&
    "quantile" %in% names(weights) && all(vapply(weights, is.function, TRUE))
  if (!valid) {
    abort_decographon(
      "{.arg weights} must be a distribution's name, such as {.val gamma}, or a list of functions
       named {.field quantile} and, optionally, {.field cdf} and {.field density}."
    )
  }
  weights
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
  one <- model_table(model, x, y)
  other <- model_table(model, y, x)
  differs <- which(rowSums(abs(one - other) > 1e-8 * pmax(1, abs(one))) > 0)
  if (length(differs) > 0) {
    abort_decographon(c(
      "{.arg f} must be symmetric, but it changes when x and y are swapped at
       {format_point(x, y, differs[1])}.",
      i = "Write it in terms of {.code pmin(x, y)} and {.code pmax(x, y)}."
    ))
  }
}

check_distribution <- function(model, x, y) {
  parameters <- model_parameters(model, x, y)
  levels <- c(0.1, 0.5, 0.9)
  quantiles <- vapply(levels, function(p) weight_law(model, "quantile", p, parameters), x)
  if (any(quantiles[, -1] < quantiles[, -length(levels)])) {
    abort_decographon("The {.field quantile} function of {.arg weights} must not decrease.")
  }
  if (!is.null(model$weights$cdf)) {
    reached <- apply(quantiles, 2, function(at) weight_law(model, "cdf", at, parameters))
    if (any(t(reached) < levels - 1e-4)) {
      abort_decographon(
        "The {.field cdf} and the {.field quantile} function of {.arg weights} do not agree."
      )
    }
  }
}

format_point <- function(x, y, index) {
  sprintf("x = %.3g, y = %.3g", x[index], y[index])
}

model_table <- function(model, x, y) {
  if (model$type == "weighted") {
    return(do.call(cbind, model_parameters(model, x, y)))
  }
  prob <- model_probabilities(model, x, y)
  colnames(prob) <- model$alphabet$decorations
  prob
}

# Points x decorations, of a finite model.
model_probabilities <- function(model, x, y) {
  prob <- graphon_matrix(model$f, x, y)
  if (ncol(prob) != length(model$columns)) {
    abort_decographon("{.arg f} must always return the same number of columns.")
  }
  invalid <- .Call(ffi_first_invalid_row, prob)
  if (invalid > 0) {
    abort_decographon(
      "{.arg f} must return probabilities from 0 to 1 that sum to 1, but at
       {format_point(x, y, invalid)} those of the decorations are {signif(prob[invalid, ], 4)}."
    )
  }
  if (is.unsorted(model$columns)) prob[, model$columns, drop = FALSE] else prob
}

# A weighted model's `link`, then its distribution's parameters: each a vector along the points.
model_parameters <- function(model, x, y) {
  parameters <- call_graphon(model$f, x, y)
  if (is.matrix(parameters)) {
    parameters <- as.data.frame(parameters)
  }
  usable <- function(value) is.numeric(value) && length(value) %in% c(1, length(x)) && !anyNA(value)
  named <- is.list(parameters) && rlang::is_named(parameters)
  if (!named || !all(vapply(parameters, usable, TRUE))) {
    abort_decographon(
      "With {.arg weights}, {.arg f} must return a named list of {.field link} and the
       distribution's parameters, each one number or one per point, and none missing."
    )
  }
  link <- parameters[["link"]] %||% 1
  if (any(link < 0 | link > 1)) {
    abort_decographon(
      "{.field link} must be a probability from 0 to 1, but it is not at
       {format_point(x, y, which(link < 0 | link > 1)[1])}."
    )
  }
  lapply(c(list(link = link), parameters[names(parameters) != "link"]), rep_len, length(x))
}

# The "quantile", "cdf" or "density" of an edge's weight, given that there is an edge. `at` is one
# number, or one per point.
weight_law <- function(model, part, at, parameters) {
  law <- model$weights[[part]]
  if (is.null(law)) {
    abort_decographon(c(
      "This needs the {.field {part}} of the graphon's weights.",
      i = "Add it to {.arg weights} in {.fn graphon_model}."
    ))
  }
  at <- rep_len(at, length(parameters$link))
  value <- withCallingHandlers(rlang::exec(law, at, !!!parameters[-1]), error = function(error) {
    abort_decographon("The {.field {part}} function of {.arg weights} failed.", parent = error)
  })
  if (!is.numeric(value) || length(value) != length(at) || !all(is.finite(value))) {
    abort_decographon(c(
      "The {.field {part}} function of {.arg weights} must return a finite number for each point.",
      i = "Check that {.arg f} returns valid parameters over the whole unit square."
    ))
  }
  as.numeric(value)
}
