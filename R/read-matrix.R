# Sources from a grid that holds an adjacency matrix.

# Whether the first row and the first column hold the nodes' names: c(top, left). NULL if the grid
# is no matrix. `certain` says that the user has called it one.
matrix_margins <- function(grid, header, certain) {
  cells <- grid$cells
  excess <- nrow(cells) - ncol(cells)
  lists_edges <- ncol(cells) < 3 | has_edge_header(cells[1, ])
  if (abs(excess) > 1 || lists_edges && !certain) {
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
    (setequal(fold_text(top), fold_text(left)) || identical(top, make.names(left, unique = TRUE)))
}

# The corner of a labelled matrix is empty or a word.
has_both_margins <- function(cells) {
  if (is_number_text(cells[1, 1])) {
    return(FALSE)
  }
  is_labelled(cells) || cells[1, 1] == "" && !anyDuplicated(cells[1, ]) ||
    !holds_numbers(cells[1, ]) && !holds_numbers(cells[, 1]) && holds_numbers(cells[-1, -1])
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
  # Names never repeat, and a matrix that is short of a row or column should not borrow one.
  names <- list(cells[1, ], cells[, 1])[margins]
  if (nrow(body) < 3 || !holds_numbers(body, 0.9) || any(vapply(names, anyDuplicated, 1L) > 0)) {
    return(FALSE)
  }
  rough <- on_distinct(c(body), function(text) {
    suppressWarnings(as.numeric(chartr(",", ".", tidy_number_text(text))))
  })
  looks_adjacent(matrix(rough, nrow(body)))
}

matrix_grid_source <- function(grid, margins, dec) {
  body <- matrix_body(grid$cells, margins)
  line <- utils::tail(grid$line, nrow(body))
  names <- matrix_names(grid$cells, margins, nrow(body))
  aligned <- match_margins(names$left, names$top, nrow(body))
  body <- body[, aligned$columns %||% TRUE, drop = FALSE]
  blank <- body == ""
  half <- Find(function(half) all(blank[half]), list(lower.tri(body), upper.tri(body)))
  if (is.null(half)) {
    check_regular(grid)
  } else {
    body[half] <- t(body)[half]
    blank <- body == ""
  }
  diag(body) <- "0"
  diag(blank) <- FALSE
  notes <- grid$notes
  values <- if (has_labels(body)) {
    replace(body, body == "NA", NA)
  } else {
    matrix(parse_numbers(body, line, grid, dec), nrow(body))
  }
  if (any(blank) && is.numeric(values)) {
    # A table that writes its zeros leaves a cell empty for another reason.
    zeros <- sum(values == 0, na.rm = TRUE) > nrow(values)
    values[blank] <- if (zeros) NA else 0
    notes <- c(notes, paste0("Read empty cells as ", if (zeros) "unobserved." else "no edge."))
  }
  rownames(values) <- if (any(margins)) aligned$names
  source <- array_source(values)
  source$notes <- notes
  source
}

# A header in capitals still names the nodes of the rows.
matrix_names <- function(cells, margins, n) {
  left <- if (margins[["left"]]) utils::tail(cells[, 1], n)
  top <- if (margins[["top"]]) utils::tail(cells[1, ], n)
  if (all(margins) && !setequal(top, left) && setequal(fold_text(top), fold_text(left))) {
    top <- left[match(fold_text(top), fold_text(left))]
  }
  list(left = left, top = top)
}

# Whether the edges of a matrix are words. Where they are numbers, a word among them is a mistake.
has_labels <- function(body) {
  text <- setdiff(body, no_edge_labels)
  text <- text[!is_missing_text(text)]
  length(text) > 0 && !any(is_value_text(text))
}
