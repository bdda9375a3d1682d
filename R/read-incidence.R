# An incidence table has a row for each node of one kind, and a column for each node of another.

is_incidence <- function(input) {
  options <- input$options
  cells <- input$grid$cells
  listing <- c(has_edge_header(cells[1, ]), !vapply(options$columns, isFALSE, NA), dim(cells) < 3)
  if (any(listing)) {
    return(FALSE)
  }
  moved <- names_first(cells)
  margins <- incidence_margins(moved, options$header)
  found <- holds_incidence(moved, margins, options$bipartite)
  usual <- identical(moved, cells) && (all(margins) || !is.null(options$bipartite))
  if (is.na(found) || found && !usual) {
    abort_readings("{.file {input$file}} could have a column for each node, or list edges.", list(
      "if its rows and columns are two kinds of node" = list(format = "incidence"),
      "if it lists edges" = list(format = "edges")
    ))
  }
  found
}

# The table with its one column of distinct words in front, if the others hold numbers and zeros.
names_first <- function(cells) {
  body <- utils::head(cells[-1, , drop = FALSE], 1000)
  words <- which(!apply(body, 2, holds_numbers, 0.5))
  if (length(words) != 1 || words == 1 || anyDuplicated(body[, words]) || !"0" %in% body[, 1]) {
    return(cells)
  }
  cells[, c(words, seq_len(ncol(cells))[-words])]
}

holds_incidence <- function(cells, margins, bipartite) {
  body <- utils::head(matrix_body(cells, margins), 1000)
  # Without a header, a name and a few numbers are an edge.
  edge <- margins[["left"]] & !margins[["top"]] & ncol(body) < max_edge_columns
  if (edge || !holds_numbers(body, 0.9)) {
    return(FALSE)
  }
  names <- margin_names(cells, margins)
  values <- matrix(rough_numbers(body), nrow(body), dimnames = list(NULL, names[[2]]))
  looks_incident(values, names[[1]], cells[1, 1], bipartite)
}

margin_names <- function(cells, margins) {
  list(
    if (margins[["left"]]) utils::tail(cells[, 1], nrow(cells) - margins[["top"]]),
    if (margins[["top"]]) utils::tail(cells[1, ], ncol(cells) - margins[["left"]])
  )
}

# Names are words, or else stand along an empty corner.
incidence_margins <- function(cells, header) {
  corner <- cells[1, 1] == "" && !anyDuplicated(cells[1, ]) && !anyDuplicated(cells[, 1])
  top <- cells[1, -1]
  numbers <- holds_numbers(top, 0.5)
  # Columns may also be numbered, or be years, after a word in the corner.
  counted <- numbers && !is_value_text(cells[1, 1]) && !anyDuplicated(top) &&
    (holds_numbers(cells[-1, 1]) || is_time(rough_numbers(top), TRUE) ||
      length(top) > 3 && counts_rows(rough_numbers(top)))
  c(
    top = header %||% (corner | counted | !numbers & any(top != "")),
    left = corner | !holds_numbers(cells[-1, 1], 0.5)
  )
}

incidence_source <- function(input) {
  check_no_columns(input$options$columns, "a matrix")
  grid <- input$grid
  check_regular(grid)
  grid$cells <- names_first(grid$cells)
  margins <- incidence_margins(grid$cells, input$options$header)
  body <- matrix_body(grid$cells, margins)
  dimnames(body) <- margin_names(grid$cells, margins)
  last <- plain_words(unlist(lapply(dimnames(body), utils::tail, 1)))
  if (any(grepl("^(grand)?(total|sum)s?$", last))) {
    abort_file(input$file, "Its last row or column holds totals, which are no node.", "Remove it.")
  }
  cells_source(body, grid, input$options$dec, 0, bipartite = TRUE)
}
