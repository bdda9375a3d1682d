# Sources from matrices, arrays and their relatives.

array_source <- function(x) {
  if (!typeof(x) %in% c("logical", "integer", "double", "character")) {
    abort_decographon("{.arg x} must hold numbers, flags or labels, not {typeof(x)} values.")
  }
  check_square(dim(x))
  margins <- match_margins(rownames(x), colnames(x), nrow(x))
  layer_names <- if (!is.matrix(x)) name_layers(dimnames(x)[[3]], dim(x)[3])
  values <- as_values(x)
  x <- values$value
  if (!is.null(margins$columns)) {
    x <- if (is.matrix(x)) x[, margins$columns] else x[, margins$columns, , drop = FALSE]
  }
  layers <- lapply(seq_len(max(1, length(layer_names))), function(slice) {
    dense_layer(x, slice, values$labels)
  })
  new_source(node_table(margins$names), stats::setNames(layers, layer_names), margins$naming)
}

check_square <- function(sides) {
  if (!length(sides) %in% 2:3 || sides[1] != sides[2]) {
    abort_decographon(c(
      "{.arg x} must be a square matrix or an n x n x layers array, but it is
       {paste(sides, collapse = ' x ')}.",
      i = if (length(sides) == 3 && sides[2] == sides[3]) {
        "Put the layers last with {.code aperm(x, c(2, 3, 1))}."
      } else if (length(sides) == 2) {
        "Pass a list of edges as a data frame. For a table of two kinds of node, see
         {.fn project_graph}."
      }
    ))
  }
}

# The nodes' names, and the order that brings the columns in line with the rows, if they are not.
match_margins <- function(rows, columns, n) {
  if (identical(columns, paste0("V", seq_len(n)))) {
    columns <- NULL
  }
  names <- rows %||% columns
  if (is.null(names)) {
    return(list(names = as.character(seq_len(n)), naming = "position"))
  }
  names <- check_node_names(as_names(names), "`x`")
  # read.csv() and data.frame() pass column names through make.names().
  same <- is.null(columns) || identical(names, as_names(columns)) ||
    identical(make.names(names, unique = TRUE), columns) && !setequal(names, columns)
  order <- if (!same) match(names, as_names(columns))
  if (anyNA(order)) {
    abort_decographon(c(
      "The rows and columns of the matrix must name the same nodes, but no column is called
       {.val {names[is.na(order)][1]}}.",
      i = "If they are in the same order, give the columns the names of the rows."
    ))
  }
  list(names = names, naming = "listed", columns = order)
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

# Any class of the Matrix package.
matrix_package_source <- function(x) {
  if (!methods::is(x, "sparseMatrix")) {
    return(array_source(as.matrix(x)))
  }
  check_square(dim(x))
  check_limit(nrow(x), "nodes", "Fit a part of the network.")
  margins <- match_margins(rownames(x), colnames(x), nrow(x))
  # The compressed form adds up repeated triplets, and the general one spells out both triangles.
  x <- methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix")
  columns <- if (is.null(margins$columns)) seq_len(ncol(x)) else order(margins$columns)
  i <- x@i + 1L
  j <- rep.int(columns, diff(x@p))
  off <- i != j
  layer <- edge_layer(i[off], j[off], if (methods::.hasSlot(x, "x")) x@x[off], "directed")
  new_source(node_table(margins$names), list(layer), margins$naming)
}

# table(from, to) has a row only for the nodes that send and a column only for those that receive.
table_source <- function(x) {
  named <- length(dim(x)) %in% 2:3 && !is.null(rownames(x)) && !is.null(colnames(x))
  if (!named || setequal(rownames(x), colnames(x))) {
    return(array_source(x))
  }
  if (!any(rownames(x) %in% colnames(x))) {
    abort_decographon(c(
      "The rows and columns of {.arg x} have no node in common.",
      i = "For a table of two kinds of node, see {.fn project_graph}."
    ))
  }
  names <- check_node_names(as_names(union(rownames(x), colnames(x))), "`x`")
  cells <- which(is.na(x) | x != 0, arr.ind = TRUE)
  edges <- edge_layer(
    match_ids(rownames(x), names)[cells[, 1]], match_ids(colnames(x), names)[cells[, 2]],
    x[cells], "directed"
  )
  layers <- if (is.matrix(x)) {
    list(edges)
  } else {
    split_layers(edges, cells[, 3], name_layers(dimnames(x)[[3]], dim(x)[3]))
  }
  new_source(node_table(names), layers)
}

# `layer` numbers each edge's layer among `names`.
split_layers <- function(edges, layer, names) {
  rows <- split(seq_along(layer), structure(as.integer(layer), levels = names, class = "factor"))
  lapply(rows, function(rows) c(take_edges(edges, rows), edges[c("labels", "direction")]))
}

dist_source <- function(x) {
  check_memory(40 * length(x), "The matrix of distances", "Use fewer nodes.")
  source <- array_source(as.matrix(x))
  if (is.null(attr(x, "Labels"))) {
    source$naming <- "position"
  }
  source
}
