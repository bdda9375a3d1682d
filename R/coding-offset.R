# An offset says how heavy each pair's edge is expected to be, and a binned coding then bins what
# is left of the weights. One layer's bins may have an `offset`:
#
#   terms     whose sum o is a function of the arc i -> j: see term_values()
#   log       whether what is left is w / exp(o), for positive weights, or w - o
#   whole     whether the weights are counts. A count w stands for a number spread evenly over the
#             unit below it, and numbers are rounded up again (away from zero) when decoded.
#   directed  if not, the terms see each pair with its lower node first
#
# and perhaps these, in which a node has one number for sending and one for receiving:
#
#   pull, middle   [nodes, 2] is added to o where o is above `middle`: see R/fit-offset-totals.R
#   errors, noise  [nodes, 2] what a node adds to the variance of o, and the variance of the rest
#   axes           of a low-rank term
#   crossed        only until the bins are chosen: a function(i, j) that stands in for o
#
# No edge stays no edge, whatever the offset.

# A term is plain data with a class. Returns its value at each arc.
term_values <- function(term, i, j) {
  UseMethod("term_values")
}

# The inner product of row i of `left` and row j of `right`. Effects a of sending and b of receiving
# are cbind(a, 1) and cbind(1, b).
factor_term <- function(left, right) {
  structure(list(left = unname(left), right = unname(right)), class = "factor_term")
}

#' @export
term_values.factor_term <- function(term, i, j) {
  value <- numeric(length(i))
  for (axis in seq_len(ncol(term$left))) {
    value <- value + term$left[i, axis] * term$right[j, axis]
  }
  value
}

# What offsets are fitted to, if the edges carry numbers: the layer_arcs(), with `y` as the weight
# or its `log`, and whether the weights are `whole`.
offset_arcs <- function(graph, pairs = store_pairs(graph$store)) {
  lapply(if (carries_numbers(graph)) layer_arcs(graph, pairs = pairs), function(arcs) {
    positive <- all(arcs$value > 0)
    y <- if (positive) log(arcs$value) else arcs$value
    list(i = arcs$i, j = arcs$j, y = y, log = positive, whole = are_whole(arcs$value))
  })
}

# For each layer, the offset that has its list of `terms`; NULL where that list is empty.
new_offset <- function(graph, terms, arcs = offset_arcs(graph)) {
  Map(function(terms, arcs) {
    if (length(terms) > 0) {
      c(arcs[c("log", "whole")], list(terms = terms, directed = pair_space(graph)$directed))
    }
  }, terms, arcs)
}

# The bins of what the `offset` leaves, under names that say so.
with_offset <- function(bins, offset) {
  if (!is.null(offset)) {
    bins$decorations[-1] <- paste0(if (offset$log) "x" else "+", bins$decorations[-1])
    bins$offset <- offset[names(offset) != "crossed"]
  }
  bins
}

term_sums <- function(offset, i, j) {
  ends <- if (offset$directed) list(i, j) else list(pmin(i, j), pmax(i, j))
  if (is.function(offset[["crossed"]])) {
    return(offset$crossed(ends[[1]], ends[[2]]))
  }
  Reduce(`+`, lapply(offset$terms, term_values, ends[[1]], ends[[2]]))
}

# Moved by `error` standard errors. A pull is no surer than it is large.
offset_values <- function(offset, i, j, error) {
  both <- function(field) if (is.null(field)) 0 else field[i, 1] + field[j, 2]
  value <- term_sums(offset, i, j)
  pull <- both(offset[["pull"]]) * stats::plogis(value - (offset[["middle"]] %||% 0))
  value + pull + if (error == 0) 0 else error * sqrt(both(offset[["errors"]]) + pull^2)
}

# list(shift, scale, whole) for a variable of the pairs (i, j), whose weight is shift + scale r if r
# is left of it. NULL without an offset, or without pairs.
pair_offsets <- function(coding, variable, i, j, error = 0) {
  offset <- layer_bins(coding, variable)[["offset"]]
  if (is.null(offset) || is.null(i)) {
    return(NULL)
  }
  ends <- if (is_reverse(coding, variable)) list(j, i) else list(i, j)
  value <- offset_values(offset, ends[[1]], ends[[2]], error)
  list(
    shift = value * !offset$log, whole = offset$whole,
    scale = exp(pmin(pmax(value * offset$log, -largest_log), largest_log))
  )
}

# Beyond this, exp() overflows.
largest_log <- 709

# What is left of each `weight`, where `offsets` are pair_offsets(). A count stands for the number
# that is `within` its unit.
remove_offsets <- function(weight, offsets, within = 0.5) {
  if (is.null(offsets)) {
    return(weight)
  }
  left <- (weight - offsets$whole * sign(weight) * within - offsets$shift) / offsets$scale
  # An exact 0 would read as no edge, and other whole numbers as counts.
  (left + 1e-9 * (left == round(left)) * pmax(abs(left), 1)) * (weight != 0)
}

# The reverse, for the pairs that have an `edge`.
restore_offsets <- function(left, offsets, edge) {
  if (is.null(offsets)) {
    return(left)
  }
  weight <- (offsets$shift + offsets$scale * left) * edge
  if (offsets$whole) sign(weight) * ceiling(abs(weight)) else weight
}

# The graph of what the coding's offsets leave of the weights.
without_offsets <- function(graph, coding) {
  if (!has_offsets(coding)) {
    return(graph)
  }
  pairs <- store_pairs(graph$store)
  weight <- as.matrix(pairs$value)
  for (variable in seq_len(ncol(weight))) {
    edges <- which(weight[, variable] != 0)
    i <- pairs$i[edges]
    j <- pairs$j[edges]
    weight[edges, variable] <- remove_offsets(
      weight[edges, variable], pair_offsets(coding, variable, i, j), pair_uniforms(i, j, variable)
    )
  }
  replace(graph, "store", list(store_like(graph$store, pairs$i, pairs$j, weight)))
}

layer_offsets <- function(coding) {
  lapply(coding[["bins"]] %||% list(coding), `[[`, "offset")
}

has_offsets <- function(coding) {
  any(lengths(layer_offsets(coding)) > 0)
}

# The coding with `change(offset, layer)` in place of each offset.
map_offsets <- function(coding, change) {
  offsets <- layer_offsets(coding)
  for (layer in which(lengths(offsets) > 0)) {
    changed <- change(offsets[[layer]], layer)
    if (has_classes(coding)) coding$bins[[layer]]$offset <- changed else coding$offset <- changed
  }
  coding
}

# The line of print() that says what the bins are of, or NULL.
describe_offsets <- function(coding) {
  offsets <- Filter(length, layer_offsets(coding))
  if (length(offsets) == 0) {
    return(NULL)
  }
  axes <- unlist(lapply(offsets, `[[`, "axes"))
  layers <- length(alphabet_layers(coding))
  paste0(
    "relative to ", if (is.null(axes)) "covariates" else "nodes' effects",
    if (any(axes > 0)) paste(" and a term of rank", describe_range(axes[axes > 0])),
    if (layers > 0) sprintf(", in %d of the %d layers", length(offsets), layers)
  )
}

# Numbers between 0 and 1 that look random, and depend on the pair and the `stream` alone. Squaring
# modulo a prime below 2^26 is exact in doubles, and leaves no pattern in i and j for a fit to find.
pair_uniforms <- function(i, j, stream) {
  prime <- 67108859
  hash <- 7919 * stream
  for (end in list(i, j, i, 12345)) {
    hash <- ((hash + 40503 * end) %% prime)^2 %% prime
  }
  (hash + 0.5) / prime
}
