# Sources from matrices, arrays and their relatives.

# `bipartite` is TRUE, FALSE, or NULL to let the names of the rows and columns decide.
array_source <- function(x, bipartite = NULL) {
  if (!typeof(x) %in% c("logical", "integer", "double", "character")) {
    abort_decographon("{.arg x} must hold numbers, flags or labels, not {typeof(x)} values.")
  }
  if (holds_two_modes(x, bipartite)) {
    return(two_mode_source(x, array_edges, bipartite))
  }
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
  n <- as.numeric(nrow(x))
  notes <- unlist(lapply(seq_along(layers) - 1, function(before) {
    note_diagonal(.subset(x, before * n^2 + (seq_len(n) - 1) * (n + 1) + 1))
  }))
  names(layers) <- layer_names
  new_source(node_table(margins$names), layers, margins$naming, notes = notes)
}

# Whether the rows and the columns are different nodes. Refuses a shape that makes no graph.
holds_two_modes <- function(x, bipartite) {
  sides <- dim(x)
  not_square <- "{.arg x} must be a square matrix or an n x n x layers array, but it is
                 {paste(sides, collapse = ' x ')}."
  if (!length(sides) %in% 2:3) {
    abort_decographon(c(
      not_square,
      i = if (length(sides) == 4) {
        "For layers over time, take one time with {.code x[, , , 1]}, add the times up with
         {.code rowSums(x, dims = 3)}, or make a layer of each layer and time with
         {.code array(x, c(dim(x)[1:2], prod(dim(x)[3:4])), c(dimnames(x)[1:2], list(NULL)))}."
      }
    ))
  }
  two_mode <- bipartite %||% has_disjoint_margins(rownames(x), colnames(x))
  if (!two_mode && sides[1] != sides[2]) {
    abort_decographon(c(
      not_square,
      i = if (length(sides) == 3 && sides[2] == sides[3]) {
        "Put the layers last with {.code aperm(x, c(2, 3, 1))}."
      },
      i = "If the rows and the columns are two kinds of node, use {.code bipartite = TRUE}.",
      i = if (length(sides) == 2) "If each row is an edge, pass {.code as.data.frame(x)}."
    ))
  }
  check_node_count(if (two_mode) sum(as.numeric(sides[1:2])) else sides[1])
  two_mode
}

# Names that R made up, or that head a list of edges, are no evidence of a second kind of node.
has_disjoint_margins <- function(rows, columns) {
  if (is.null(rows) || is.null(columns) || identical(rows, columns)) {
    return(FALSE)
  }
  made_up <- identical(columns, paste0("V", seq_along(columns))) ||
    length(rows) == length(columns) && identical(make.names(rows, unique = TRUE), columns)
  !made_up && !has_edge_header(columns) && !any(as_names(rows) %in% as_names(columns))
}

# A two-mode source from rows x columns (x layers). `list_edges(x)` gives its layers of edges, with
# `j` counted within the columns.
two_mode_source <- function(x, list_edges, bipartite) {
  margins <- lapply(1:2, function(side) {
    names <- dimnames(x)[[side]]
    where <- paste0("the ", side_names[side], "s of `x`")
    if (is.null(names)) {
      return(as.character(seq_len(dim(x)[side])))
    }
    check_node_names(as_names(names), where)
  })
  naming <- ifelse(c(is.null(rownames(x)), is.null(colnames(x))), "position", "listed")
  layers <- lapply(list_edges(x), function(layer) {
    layer$j <- layer$j + nrow(x)
    replace(layer, "direction", "unknown")
  })
  note <- "Read as two-mode, as no row has the name of a column."
  source <- new_source(
    node_table(c(margins[[1]], margins[[2]])), layers, common_naming(naming),
    notes = c(quiet = note)[is.null(bipartite)], rows = nrow(x)
  )
  source$side_naming <- naming
  source
}

# The cells of each layer that are not 0.
array_edges <- function(x) {
  names <- if (!is.matrix(x)) name_layers(dimnames(x)[[3]], dim(x)[3])
  values <- as_values(x)
  layers <- lapply(seq_len(max(1, length(names))), function(slice) {
    matrix_edges(dense_layer(values$value, slice, values$labels), diagonal = TRUE)
  })
  stats::setNames(layers, names)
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
      i = "If they are in the same order, give the columns the names of the rows.",
      i = "If they are two kinds of node, use {.code bipartite = TRUE}."
    ))
  }
  list(names = names, naming = "listed", columns = order)
}

# Any class of the Matrix package.
matrix_package_source <- function(x, bipartite = NULL) {
  if (!methods::is(x, "sparseMatrix")) {
    return(array_source(as.matrix(x), bipartite))
  }
  if (holds_two_modes(x, bipartite)) {
    return(two_mode_source(x, function(x) list(sparse_edges(x)), bipartite))
  }
  margins <- match_margins(rownames(x), colnames(x), nrow(x))
  layer <- sparse_edges(x, if (!is.null(margins$columns)) order(margins$columns))
  loop <- layer$i == layer$j
  notes <- note_diagonal(replace(numeric(nrow(x)), layer$i[loop], layer$value[loop] %||% 1))
  layer <- keep_edges(layer, !loop)
  new_source(node_table(margins$names), list(layer), margins$naming, notes = notes)
}

# `columns` is the node of each column.
sparse_edges <- function(x, columns = NULL) {
  # The compressed form adds up repeated triplets, and the general one spells out both triangles.
  x <- methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix")
  j <- rep.int(columns %||% seq_len(ncol(x)), diff(x@p))
  edge_layer(x@i + 1L, j, if (methods::.hasSlot(x, "x")) x@x, "directed")
}

# table(from, to) has a row only for the nodes that send and a column only for those that receive.
table_source <- function(x, bipartite = NULL) {
  named <- length(dim(x)) %in% 2:3 && !is.null(rownames(x)) && !is.null(colnames(x))
  if (!named || setequal(rownames(x), colnames(x))) {
    return(array_source(x, bipartite))
  }
  if (bipartite %||% !any(rownames(x) %in% colnames(x))) {
    return(two_mode_source(x, array_edges, bipartite))
  }
  names <- check_node_names(as_names(union(rownames(x), colnames(x))), "`x`")
  layers <- lapply(array_edges(x), function(layer) {
    layer$i <- match_ids(rownames(x), names)[layer$i]
    layer$j <- match_ids(colnames(x), names)[layer$j]
    layer
  })
  new_source(node_table(names), layers)
}

# Distances are among nodes of one kind, whatever `bipartite` says.
dist_source <- function(x, bipartite = NULL) {
  check_memory(40 * length(x), "The matrix of distances", "Use fewer nodes.")
  source <- array_source(as.matrix(x))
  if (is.null(attr(x, "Labels"))) {
    source$naming <- "position"
  }
  source
}
