# Graphons of finitely many decorations. Their fields:
#
#   alphabet  of a pair; in a directed graphon, every two decorations of an arc, the first fastest
#   columns   puts the columns of `f` in order: those of the alphabet, or those of one arc

# A finite model's type, alphabet and columns, from some values of `f`.
finite_model <- function(prob, layers, values, directed) {
  if (!directed) {
    return(arc_model(prob, layers, values))
  }
  size <- if (!is.null(layers)) 2^length(layers) else if (!is.null(values)) length(values) else 2
  order <- if (is.null(layers) && is.null(values)) dyad_order(prob) else seq_len(size^2)
  joint <- ncol(prob) == size^2 && !is.null(order)
  model <- arc_model(if (joint) prob[, seq_len(size), drop = FALSE] else prob, layers, values)
  size <- length(model$columns)
  check_limit(size^2, "decorations", "Use fewer layers or labels.")
  if (joint) {
    model$columns <- order[outer(model$columns, size * (model$columns - 1L), "+")]
  }
  model$alphabet <- directed_alphabet(model$alphabet, model$type)
  model
}

# Where the columns none, out, in and mutual are, or NULL if the columns are the labels of an arc.
# Labels have names of their own.
dyad_order <- function(prob) {
  names <- colnames(prob)
  if (setequal(names, direction_names)) {
    match(direction_names, names)
  } else if (any(names %in% direction_names[-1]) || is.null(names) || any(names[-1] == "")) {
    seq_along(direction_names)
  }
}

# The same for one arc, or for an undirected edge.
arc_model <- function(prob, layers, values) {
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

is_finite_model <- function(x) {
  count <- length(x$columns)
  size <- length(x$alphabet$decorations)
  is_alphabet(x$alphabet, x$type, size) && identical(sort(x$columns), seq_len(count)) &&
    size %in% count^c(1, 1 + is_directed_model(x)) &&
    is_directed_model(x) == !is.null(x$alphabet$mirror)
}

graphon_matrix <- function(f, x, y) {
  probability_table(call_graphon(f, x, y), length(x))
}

# What `f` returned for `count` points, as points x columns.
probability_table <- function(prob, count) {
  if (is.data.frame(prob)) {
    prob <- as.matrix(prob)
  }
  if (is.numeric(prob) && NROW(prob) == 1) {
    prob <- rbind(prob)[rep(1, count), , drop = FALSE]
  }
  if (!(is.numeric(prob) || is.logical(prob)) || NROW(prob) != count || length(dim(prob)) > 2) {
    abort_decographon(c(
      "{.arg f} must return a probability, or a row of them, for each point, but for {count}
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

# Points x the decorations of a pair.
model_probabilities <- function(model, x, y) {
  arcs <- for_each_arc(model, x, y, function(x, y) checked_probabilities(model, x, y))
  if (length(arcs) == 1) {
    return(arcs[[1]])
  }
  each <- seq_along(model$columns)
  arcs[[1]][, rep(each, length(each)), drop = FALSE] *
    arcs[[2]][, rep(each, each = length(each)), drop = FALSE]
}

checked_probabilities <- function(model, x, y) {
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

# Codes. The pairs are those that were picked with the probabilities `picked`, if these are given.
draw_finite <- function(model, x, y, picked = NULL) {
  prob <- model_probabilities(model, x, y)
  if (is.null(picked)) draw_codes(prob) else draw_picked(prob[, -1, drop = FALSE], picked, x, y)
}
