# Sources from a grid that holds an adjacency matrix.

is_adjacency <- function(input) {
  options <- input$options
  if (any(c("from", "to") %in% names(options$columns)) || isTRUE(input$partial) ||
        isTRUE(options$bipartite)) {
    return(FALSE)
  }
  cells <- input$grid$cells
  margins <- matrix_margins(input$grid, options$header, FALSE)
  if (is.null(margins)) is_broken_matrix(cells) else !has_two_kinds(cells, margins)
}

# A square table whose rows and columns have different names has two kinds of node, unless it is
# symmetric about an empty diagonal, as when the columns' names are the rows' cut short.
has_two_kinds <- function(cells, margins) {
  body <- matrix_body(cells, margins)
  numbered <- identical(cells[1, -1], paste0("V", seq_len(ncol(body))))
  all(margins) && !is_labelled(cells) && !numbered && !any(cells[1, -1] %in% cells[-1, 1]) &&
    !(all(body == t(body)) && all(diag(body) %in% c("", "0", "NA", "-")))
}

# Whether the first row and the first column hold the nodes' names: c(top, left). NULL if the grid
# is no matrix. `certain` says that the user has called it one.
matrix_margins <- function(grid, header, certain) {
  cells <- grid$cells
  excess <- nrow(cells) - ncol(cells)
  if (abs(excess) > 1 || ncol(cells) < 3 && !certain) {
    return(NULL)
  }
  both <- excess == 0 && (header %||% has_both_margins(cells))
  margins <- c(top = excess == 1, left = excess == -1) | both
  if (certain || both && is_labelled(cells) || is_matrix_body(cells, margins)) margins
}

is_labelled <- function(cells) {
  top <- cells[1, -1]
  left <- cells[-1, 1]
  !anyDuplicated(top) &&
    (setequal(fold_text(top), fold_text(left)) || identical(top, make.names(left, unique = TRUE)) ||
       are_numbered_after(top, left, diag(cells)[-1]))
}

# The corner of a labelled matrix is empty or a word.
has_both_margins <- function(cells) {
  if (is_number_text(cells[1, 1]) || is_diagonal_corner(cells)) {
    return(FALSE)
  }
  is_labelled(cells) || cells[1, 1] == "" && !anyDuplicated(cells[1, ]) ||
    !holds_numbers(cells[1, ]) && !holds_numbers(cells[, 1]) && holds_numbers(cells[-1, -1])
}

# Whether the corner is the start of a diagonal of NaN, "-" or nothing, in a matrix without names.
is_diagonal_corner <- function(cells) {
  all(diag(cells) == cells[1, 1]) && holds_numbers(c(cells[1, -1], cells[-1, 1])) &&
    !are_numeric_names(rough_numbers(cells[1, -1]), rough_numbers(cells[-1, -1]))
}

# Whether most columns are named after rows, above numbers, in a table that is not square.
is_broken_matrix <- function(cells) {
  ncol(cells) > 2 && !is_number_text(cells[1, 1]) && mean(cells[1, -1] %in% cells[-1, 1]) > 0.5 &&
    holds_numbers(cells[-1, -1], 0.6)
}

matrix_body <- function(cells, margins) {
  rows <- seq_len(nrow(cells)) > margins[["top"]]
  cells[rows, seq_len(ncol(cells)) > margins[["left"]], drop = FALSE]
}

is_matrix_body <- function(cells, margins) {
  body <- matrix_body(cells, margins)
  diag(body)[diag(body) == cells[nrow(cells), ncol(cells)] & !is_value_text(diag(body))] <- ""
  # Names never repeat, and a matrix that is short of a row or column should not borrow one.
  names <- list(cells[1, ], cells[, 1])[margins]
  if (nrow(body) < 3 || !holds_numbers(body, 0.9) || any(vapply(names, anyDuplicated, 1L) > 0)) {
    return(FALSE)
  }
  looks_adjacent(matrix(rough_numbers(body), nrow(body)), has_edge_header(cells[1, ]))
}

adjacency_source <- function(input) {
  grid <- input$grid
  options <- input$options
  margins <- matrix_margins(grid, options$header, options$format == "matrix")
  two_mode <- options$bipartite %||% is_disjoint(grid$cells, margins)
  if (options$format == "matrix" && two_mode) {
    return(incidence_source(input))
  }
  if (is.null(margins)) {
    abort_file(
      grid$file,
      "Its table, of {nrow(grid$cells)} x {ncol(grid$cells)} cells, is not a square matrix.",
      "Remove totals and notes. If its rows and columns are two kinds of node, set
       {.code format = \"incidence\"}, and if it lists edges, {.code format = \"edges\"}."
    )
  }
  check_no_columns(options$columns, "a matrix")
  body <- matrix_body(grid$cells, margins)
  names <- matrix_names(grid$cells, margins)
  aligned <- match_margins(names$left, names$top, nrow(body))
  body <- body[, aligned$columns %||% TRUE, drop = FALSE]
  is_blank <- function(half) {
    all(is_missing_text(utils::head(body[half]))) && all(is_missing_text(unique(body[half])))
  }
  half <- Find(is_blank, list(lower.tri(body), upper.tri(body)))
  if (is.null(half)) {
    check_regular(grid)
  } else {
    body[half] <- t(body)[half]
  }
  grid$notes <- c(grid$notes, note_diagonal(diag(body)[!is_missing_text(diag(body))]))
  diag(body) <- "0"
  rownames(body) <- if (any(margins)) aligned$names
  cells_source(body, grid, options$dec, nrow(body))
}

is_disjoint <- function(cells, margins) {
  if (!is.null(margins)) {
    return(has_two_kinds(cells, margins))
  }
  !holds_numbers(cells[1, -1]) && !holds_numbers(cells[-1, 1]) &&
    !any(cells[1, -1] %in% cells[-1, 1])
}

# `body` is the text of the cells, which are the last rows of the grid. `diagonal` counts the zeros
# in it that say nothing about the empty cells.
cells_source <- function(body, grid, dec, diagonal, bipartite = NULL) {
  blank <- body == ""
  values <- if (has_labels(body)) {
    replace(body, body == "NA", NA)
  } else {
    line <- utils::tail(grid$line, nrow(body))
    matrix(parse_numbers(body, line, grid, dec), nrow(body), dimnames = dimnames(body))
  }
  notes <- grid$notes
  if (any(blank) && is.numeric(values)) {
    # A table that writes its zeros leaves a cell empty for another reason.
    zeros <- sum(values == 0, na.rm = TRUE) > diagonal
    values[blank] <- if (zeros) NA else 0
    notes <- c(notes, paste0("Read empty cells as ", if (zeros) "unobserved." else "no edge."))
  }
  add_notes(matrix_source(values, list(), bipartite), notes)
}

# A header in capitals still names the nodes of the rows.
matrix_names <- function(cells, margins) {
  left <- margin_names(cells, margins)[[1]]
  top <- margin_names(cells, margins)[[2]]
  if (all(margins) && !setequal(top, left) && setequal(fold_text(top), fold_text(left))) {
    top <- left[match(fold_text(top), fold_text(left))]
  }
  if (all(margins) && are_numbered_after(top, left, diag(cells)[-1])) {
    top <- left
  }
  list(left = left, top = top)
}

# Whether the edges of a matrix are words. Where they are numbers, a word among them is a mistake.
has_labels <- function(body) {
  text <- setdiff(body, no_edge_labels)
  text <- text[!is_missing_text(text)]
  length(text) > 0 && !any(is_value_text(text))
}
