# Whether a table holds the cells of a matrix, and is no list of edges.

# The adjacency matrix that a data frame holds, or NULL if it is a list of edges.
frame_matrix <- function(x) {
  if (nrow(x) < 2 || !(ncol(x) - nrow(x)) %in% 0:1) {
    return(NULL)
  }
  cells <- as.list(x)
  rows <- if (ncol(x) > nrow(x)) cells[[1]] else if (.row_names_info(x) > 0) rownames(x)
  cells <- utils::tail(cells, nrow(x))
  if (!all(vapply(cells, is_plain_column, NA))) {
    return(NULL)
  }
  values <- do.call(cbind, lapply(cells, as.vector))
  rownames(values) <- if (!is.null(rows)) as_names(rows)
  if (are_numbered_after(names(cells), rownames(values), diag(values))) {
    colnames(values) <- rownames(values)
  }
  headed <- setequal(rownames(values), colnames(values)) |
    identical(make.names(rownames(values), unique = TRUE), names(cells))
  if (all(is.numeric(rows), is.numeric(values), length(rows) > 2)) {
    check_first_row_kept(sub("^X|\\.$", "", names(x)[1]), rows, values)
  }
  if (headed || !is.numeric(rows) && looks_adjacent(values, has_edge_header(names(x)))) values
}

# Whether columns such as id1, id2 are the rows 1, 2, about a diagonal that says nothing.
are_numbered_after <- function(columns, rows, diagonal) {
  identical(sub("^[^0-9]+0*(?=[0-9])", "", columns, perl = TRUE), rows) &&
    length(rows) > 2 && length(unique(diagonal)) == 1
}

# read.csv() takes the first row of a matrix without names for its header, whose `corner` is then
# the start of the diagonal.
check_first_row_kept <- function(corner, rows, values) {
  taken <- if (is_number_text(corner)) {
    all(diag(values) %in% rough_numbers(corner))
  } else {
    is_missing_text(corner) && all(is.na(diag(values))) && !are_numeric_names(rows, values)
  }
  if (taken) {
    abort_decographon(c(
      "The table's names look like the first row of a square matrix.",
      i = "Read its file with {.code header = FALSE}, or with {.fn read_decorated_graph}."
    ))
  }
}

# Numbers along a matrix are names if they are whole and distinct, and ascend or exceed its cells.
are_numeric_names <- function(numbers, cells) {
  !anyNA(numbers) && !has_fractions(numbers) && !anyDuplicated(numbers) &&
    (!is.unsorted(numbers) || mean(numbers > max(cells, 0, na.rm = TRUE)) > 0.5)
}

# The matrix of a data frame with a row for each node of one kind and a column for each node of
# another, or NULL.
frame_incidence <- function(x, bipartite) {
  table <- split_row_names(x)
  cells <- table$cells
  is_cell <- function(column) is_plain_column(column) & (is.logical(column) | is.numeric(column))
  if (min(length(cells), nrow(x)) < 2 || !all(vapply(cells, is_cell, NA))) {
    return(NULL)
  }
  top <- do.call(cbind, lapply(cells, function(column) as.numeric(utils::head(column, 1000))))
  found <- looks_incident(top, table$rows, table$corner, bipartite)
  # In doubt, a node and two numbers are an edge with its weight.
  if (!(found %|% (length(cells) > 2))) {
    return(NULL)
  }
  if (is.null(bipartite) && (is.na(found) || is.null(table$rows))) {
    abort_oblong(x)
  }
  values <- do.call(cbind, lapply(cells, as.numeric))
  rownames(values) <- table$rows
  values
}

# list(rows, corner, cells). The rows' names, if there are any, may be in a first column of text.
split_row_names <- function(x) {
  cells <- as.list(x)
  if (length(cells) > 0 && (is.character(cells[[1]]) || is.factor(cells[[1]]))) {
    return(list(rows = as.character(cells[[1]]), corner = names(cells)[1], cells = cells[-1]))
  }
  rows <- attr(x, "row.names")
  named <- is.character(rows) && !all(grepl("^[0-9.]+$", rows))
  list(rows = if (named) rows, corner = "", cells = cells)
}

# What R, readr and pandas call a first column that has no name.
blank_corners <- c("", "X", "...1", "Unnamed: 0")

# Whether a table of numbers has a node for each row and each column: TRUE, FALSE if it lists edges,
# NA if it could do either. `values` are its top rows, `rows` the names of all, if it has names, and
# `corner` the header above those.
looks_incident <- function(values, rows, corner, bipartite) {
  top <- colnames(values)
  wide <- ncol(values) > max_edge_columns
  listing <- c(
    isFALSE(bipartite), plain_words(top) %in% unlist(role_words),
    !wide & are_like_ends(1:2, list(values[, 1], values[, 2]))
  )
  if (any(listing) || anyDuplicated(rows) > 0) {
    return(FALSE)
  }
  # As ids, the zeros of a sparse table would make one node an end of a great many edges, or loops.
  zeros <- is.na(values[, 1:2]) | values[, 1:2] == 0
  if (all(grepl("^[0-9]+$", rows))) {
    loops <- mean(zeros[, 1] & zeros[, 2] | values[, 1] == values[, 2], na.rm = TRUE)
    sparse <- ncol(values) > 2 &
      (min(colMeans(zeros), loops) >= min_zero_share | all(values %in% 0:1))
    return(sparse | wide & (isTRUE(bipartite) | mean(zeros) >= min_zero_share))
  }
  sure <- wide | sum(zeros[, 1]) > 1 | corner %in% blank_corners
  if (any(rows %in% top)) FALSE else if (sure) TRUE else NA
}

# Most incidence tables are over half zeros, and in a list only a star has this share of one id.
min_zero_share <- 0.2

are_like_ends <- function(pair, columns) {
  compared <- compare_columns(pair, columns)
  compared$shared > 2 && !compared$loops
}

# The widest list of edges that comes without names for its columns is muxViz's extended one.
max_edge_columns <- 5

# A square table of numbers is an adjacency matrix, unless its header is that of a list of edges, or
# it is so narrow that a list could be square by chance. Those must show a matrix's pattern.
looks_adjacent <- function(values, edge_header = FALSE) {
  if (is.character(values)) {
    return(FALSE)
  }
  size <- ncol(values)
  fractions <- size > 2 && has_fractions(values[, 1]) && has_fractions(values[, 2])
  if (!edge_header && any(size > max_edge_columns, all(diag(values) %in% c(0, NA)), fractions)) {
    return(TRUE)
  }
  binary <- all(values[row(values) != col(values)] %in% c(0, 1, NA))
  symmetric <- isSymmetric(unname(values)) && (size > 3 || length(unique(diag(values))) == 1)
  size > 2 && (binary || symmetric)
}

# Many columns of numbers, the first two of which share few values, are a matrix's and no list's.
check_not_oblong <- function(table) {
  if (length(table) > max_edge_columns && all(vapply(table[-1], is.numeric, NA))) {
    top <- lapply(table, utils::head, 1000)
    if (!any(vapply(list(1:2, 2:3, 3:4), are_like_ends, NA, top))) {
      abort_oblong(table)
    }
  }
}

abort_oblong <- function(table) {
  abort_readings(
    "The table has {length(table[[1]])} row{?s} and {length(table)} columns, so it is not a square
     adjacency matrix.",
    list(
      "if its rows and columns are two kinds of node" = list(bipartite = TRUE),
      "if it lists edges, with their ends in these positions" = list(from = 1, to = 2)
    )
  )
}
