# Every input is first read into a source, which encode_source() turns into a graph.
#
#   nodes        the table of nodes
#   layers       a list of layers, named in a multiplex
#   naming       "listed" if the input lists its nodes by name, "position" if it has no names,
#                "edges" if the nodes are just those that its edges mention
#   numeric_ids  whether those names were numbers in an edge list
#   notes        what was assumed or dropped in reading; see R/graph-notes.R
#   rows         in a two-mode source, the number of row nodes, which come first
#   directed     whether the input declares itself directed
#
# Some fields are optional: `ids`, the numbers that the names were made from; `side_naming`, a
# `naming` for each of two sides; `type`, which the input declares and "auto" then takes; and
# `no_edges`, the readings to offer if rows that gave no edge are all that the user passed.
#
# A layer is dense, list(array, slice), which points into the user's array without copying it, or
# a list of edges, list(i, j, value, direction), where a `value` of NULL is 1 for every edge.
# `direction` is "directed" when i -> j and j -> i are separate facts, as in a matrix, "undirected"
# when they are one, and "unknown" in a table of edges. In either kind, `labels` names the values
# 1, 2, ... when they stand for text, and `categorical` may say that numbers were given as labels.
# `marked` says that a column told which pairs are unobserved. A two-mode source has only edges.
new_source <- function(nodes, layers, naming = "listed", numeric_ids = FALSE, notes = character(),
                       rows = NULL, directed = FALSE) {
  list(
    nodes = nodes, layers = layers, naming = naming, numeric_ids = numeric_ids, notes = notes,
    rows = if (!is.null(rows)) as.integer(rows), directed = directed
  )
}

has_sides <- function(source) {
  !is.null(source[["rows"]])
}

dense_layer <- function(array, slice = 1L, labels = NULL) {
  list(array = array, slice = as.integer(slice), labels = labels)
}

# `value` may be numbers, flags, text or a factor; NULL gives every edge the value 1.
edge_layer <- function(i, j, value = NULL, direction = "unknown") {
  values <- as_values(value)
  list(
    i = i, j = j, value = if (!is.null(value)) as.numeric(values$value), labels = values$labels,
    direction = direction
  )
}

is_matrix_layer <- function(layer) {
  !is.null(layer[["array"]])
}

no_edge_labels <- c("", "0", "none")

as_values <- function(x) {
  if (!is.character(x) && !is.factor(x)) {
    return(list(value = from_integer64(x, exact = FALSE)))
  }
  labels <- if (is.factor(x)) levels(x) else enc2utf8(unique(as.vector(x)))
  labels <- setdiff(labels, c(no_edge_labels, NA))
  if (!is.factor(x)) {
    labels <- sort(labels, method = "radix")
  }
  value <- match(x, c(no_edge_labels, labels)) - length(no_edge_labels)
  list(value = structure(pmax(value, 0L), dim = dim(x)), labels = labels)
}

keep_edges <- function(layer, rows) {
  replace(layer, c("i", "j", "value"), take_edges(layer, rows))
}

# `layer` numbers each edge's layer among `names`.
split_layers <- function(edges, layer, names) {
  fields <- Filter(Negate(is.null), edges[c("i", "j", "value")])
  parts <- lapply(fields, function(field) {
    .Call(ffi_split_rows, field, layer, length(names), core_options())
  })
  lapply(stats::setNames(seq_along(names), names), function(own) {
    replace(edges, names(parts), lapply(parts, `[[`, own))
  })
}

name_layers <- function(names, count) {
  if (count == 0) {
    abort_decographon("{.arg x} has no layers.")
  }
  names <- as_names(names %||% character(count))
  blank <- is.na(names) | names == ""
  names[blank] <- paste0("layer", which(blank))
  if (anyDuplicated(names) > 0) {
    abort_decographon(
      "Layer names must be unique, but {.val {names[anyDuplicated(names)]}} is repeated."
    )
  }
  names
}
