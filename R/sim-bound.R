# Bounds on a graphon over rectangles of the unit square. They concern a pair's load, which is at
# least its probability of an edge: the sum of the probabilities of an edge that `f` gives for it,
# over the arcs and over the layers of weights.

# Allows for the rounding of functions such as exp(), which need not keep the order of numbers.
bound_slack <- 1e-9

check_bound <- function(bound) {
  if (is.null(bound) || is.function(bound)) bound else check_number(bound, 0, 1)
}

# A wrong bound would hide the very pairs that show it to be wrong, so it is tried on a grid.
check_bound_holds <- function(model, size = 64) {
  grid <- square_grid(size)
  around <- function(at) new_range(at - 0.5 / size, at + 0.5 / size)
  highest <- load_range(model, around(grid$x), around(grid$y))$high
  check_picked(pair_loads(model, grid$x, grid$y), highest, grid$x, grid$y)
}

link_loads <- function(model, x, y) {
  rowSums(variable_links(model_parameters(model, x, y)))
}

edge_loads <- function(model, x, y) {
  Reduce(`+`, for_each_arc(model, x, y, function(x, y) {
    rowSums(checked_probabilities(model, x, y)[, -1, drop = FALSE])
  }))
}

# list(low, high) of the load, for the ranges x and y. Only `high` must be a true bound; `low` says
# how much a smaller rectangle might gain.
load_range <- function(model, x, y) {
  arcs <- for_each_arc(model, x, y, function(x, y) {
    if (is.null(model[["bound"]])) derived_range(model, x, y) else declared_range(model, x, y)
  })
  total <- function(end) Reduce(`+`, lapply(arcs, function(arc) pmax(arc[[end]], 0)))
  high <- total("high") * (1 + bound_slack)
  low <- if (is.function(model[["bound"]])) {
    pmin(pair_loads(model, x$low, y$high), pair_loads(model, x$high, y$low))
  } else {
    total("low")
  }
  list(low = low, high = high)
}

declared_range <- function(model, x, y) {
  bound <- model$bound
  count <- length(x$low)
  if (is.function(bound)) {
    bound <- withCallingHandlers(bound(x$low, x$high, y$low, y$high), error = function(error) {
      abort_decographon("The function {.arg bound} failed.", parent = error)
    })
  }
  if (!is.numeric(bound) || !length(bound) %in% c(1, count) || anyNA(bound)) {
    abort_decographon("{.arg bound} must return a number for each rectangle, none missing.")
  }
  bound <- rep_len(bound, count) * max(1, length(model[["layers"]]))
  list(low = bound, high = bound)
}

# Raises `decographon_unbounded` where the code of `f` cannot be followed.
derived_range <- function(model, x, y) {
  count <- length(x$low)
  tryCatch(
    {
      parts <- model_kind(model)$ranges(model, call_on_ranges(model$f, list(x, y)))
      lapply(c(low = low_of, high = high_of), function(end) {
        Reduce(`+`, lapply(parts, function(part) edge_share(model, end(part), count)))
      })
    },
    error = function(error) abort_unbounded(error[["what"]])
  )
}

link_ranges <- function(model, value) {
  lapply(layer_lists(model, value), function(parameters) {
    if (is.list(parameters)) parameters[["link"]] %||% 1 else range_subset(parameters, NULL, "link")
  })
}

# A data frame arrives as a list of its columns.
edge_ranges <- function(model, value) {
  list(if (is.list(value)) do.call(rising_rule(cbind), as.list(value)) else value)
}

# For each point, the sum of the probabilities of an edge in one end of a range.
edge_share <- function(model, prob, count) {
  prob <- pmax(probability_table(prob, count), 0)
  rowSums(prob[, model[["columns"]][-1] %||% 2, drop = FALSE])
}

# The column of `edge`, or 0 for none, of pairs that were picked with the probabilities `picked`.
draw_picked <- function(edge, picked, x, y) {
  load <- rowSums(edge)
  check_picked(load, picked, x, y)
  draw_codes(cbind(pmax(picked - load, 0), pmax(edge, 0)))
}

check_picked <- function(load, picked, x, y) {
  above <- which(load > picked * (1 + bound_slack) & picked < 1)
  if (length(above) > 0) {
    abort_decographon(c(
      "{.arg f} exceeds its {.arg bound} at {format_point(x, y, above[1])}.",
      i = "Give {.fn graphon_model} a higher {.arg bound}."
    ), class = "decographon_error_bound")
  }
}
