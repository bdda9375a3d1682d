# Sources from a grid that lists edges.

edge_grid_source <- function(grid, options) {
  columns <- options$columns
  header <- options$header %||% guess_header(grid, columns)
  table <- grid_table(grid, header)
  if (length(table$line) == 0) {
    abort_file(grid$file, "It has a header and no edges.")
  }
  if (has_row_names(table$columns, columns)) {
    table$columns[[1]] <- NULL
  }
  notes <- grid$notes
  unassigned <- all(vapply(columns, isFALSE, NA))
  if (options$format == "extended" || unassigned && is_extended(table$columns, header)) {
    table <- within_layers(table, grid$file)
    notes <- c(notes, table$notes)
  } else if (!header && unassigned) {
    # NetworkX writes "{}" after an edge that has no attributes.
    table$columns <- Filter(function(text) !all(text == "{}"), table$columns)
    names(table$columns) <- guess_roles(table$columns, options$type, grid$file)
    roles <- toString(names(table$columns))
    notes <- c(notes, if (length(table$columns) > 2) paste0("Read the columns as ", roles, "."))
  }
  source <- parse_edges(table, columns, grid, options$dec)
  source$notes <- c(notes, source$notes)
  source
}

# As R and pandas write them. Positions that the user gave count that column too.
has_row_names <- function(table, columns) {
  names(table)[1] %in% c("", "Unnamed: 0") && length(table) > 2 && !anyDuplicated(table[[1]]) &&
    !any(vapply(columns, is.numeric, NA))
}

parse_edges <- function(table, columns, grid, dec) {
  text <- table$columns
  # find_roles() tells a matrix that is not square from a list of edges by its numbers.
  preview <- lapply(text, function(x) if (holds_numbers(utils::head(x, 100))) seq_along(x) else x)
  roles <- find_roles(preview, columns)
  ends <- c(roles$from, roles$to)
  text[ends] <- parse_ids(text[ends])
  numbers <- c(roles$weight, roles$observed, if (length(roles$layer) > 1) roles$layer)
  text[numbers] <- lapply(text[numbers], parse_numbers, table$line, grid, dec)
  text[roles$label] <- lapply(text[roles$label], parse_labels, table$line, grid, dec)
  if (length(roles$layer) == 1) {
    hidden <- Reduce(`|`, lapply(text[roles$observed], `%in%`, 0), FALSE)
    text[[roles$layer]][hidden & text[[roles$layer]] == "NA"] <- ""
    text[roles$layer] <- parse_ids(text[roles$layer])
  }
  edge_frame_source(text, roles, function(row) {
    paste("line", table$line[row], "of", basename(grid$file))
  })
}

# A header has known names, or words above a column of numbers. A row of data has a number, or a
# value that comes again below.
guess_header <- function(grid, columns) {
  first <- grid$cells[1, ]
  body <- grid$cells[-1, , drop = FALSE]
  # The nodes themselves may be called i and j.
  ends <- first[named_ends(first)]
  named <- any(vapply(columns, is.character, NA), nchar(ends) > 1) ||
    length(ends) > 0 && !any(ends %in% body)
  if (named || nrow(body) == 0) {
    return(named)
  }
  numeric <- apply(utils::head(body, 1000), 2, holds_numbers)
  is_value <- is_value_text(first)
  recurs <- first != "" & first %in% body
  if (any(numeric & !is_value & !recurs & !is_missing_text(first))) {
    return(!any(is_value[1:2] & numeric[1:2], na.rm = TRUE))
  }
  if (any(is_value | recurs)) {
    return(FALSE)
  }
  if (!any(plain_words(first) %in% unlist(role_words)) && !is_twin_header(first, body)) {
    abort_file(
      grid$file, "Line {grid$line[1]}, {.val {first}}, could be a header or an edge.",
      "Set {.code header = TRUE} or {.code header = FALSE}."
    )
  }
  TRUE
}

# As in "gene1, gene2" or "person_a, person_b", when the nodes themselves are not named so.
is_twin_header <- function(first, body) {
  words <- plain_words(first[first != ""][1:2])
  stem <- sub(".$", "", words)
  isTRUE(stem[1] == stem[2]) && nzchar(stem[1]) &&
    paste(substring(words, nchar(words)), collapse = "") %in% c("12", "ab", "xy") &&
    !any(startsWith(plain_words(utils::head(body, 100)), stem[1]))
}

# Names for the columns of a file that has no header.
guess_roles <- function(columns, type, file) {
  numeric <- vapply(columns[-(1:2)], holds_numbers, NA, share = 0.5)
  text <- if (type == "categorical") "label" else "layer"
  roles <- ifelse(numeric, "weight", text)
  if (type == "multiplex" && length(roles) == 1) {
    roles <- "layer"
  }
  if (length(columns) < 2) {
    abort_file(file, "It has one column, and an edge needs two.", "{.arg sep} sets the separator.")
  }
  if (anyDuplicated(roles) > 0) {
    abort_file(
      file, "It has {length(columns)} columns and no header, and it is not a square matrix.",
      "Give the columns' positions, as in {.code layer = 1, from = 2, to = 3, weight = 4}."
    )
  }
  c("from", "to", roles)
}

# muxViz's extended edge list has the columns node, layer, node, layer and, often, weight. Nearly
# every row either stays in one layer or couples a node to itself in another.
is_extended <- function(columns, header) {
  if (!length(columns) %in% 4:5) {
    return(FALSE)
  }
  if (header) {
    return(identical(grep("layer", plain_words(names(columns))), c(2L, 4L)))
  }
  within <- columns[[2]] == columns[[4]]
  mean(within | columns[[1]] == columns[[3]]) > if (length(columns) == 5) 0.5 else 0.99
}

# The rows of an extended edge list that lie within a layer, as a plain table of edges.
within_layers <- function(table, file) {
  columns <- table$columns
  if (!length(columns) %in% 4:5) {
    abort_file(file, "An extended edge list has the columns node, layer, node, layer and weight.")
  }
  within <- columns[[2]] == columns[[4]]
  notes <- if (!all(within)) paste0("Dropped ", count_of(sum(!within), "link"), " between layers.")
  # Couplings of a node to itself are implied in a multiplex. Other links are a loss.
  if (any(!within & columns[[1]] != columns[[3]])) {
    inform_decographon("{notes}")
  }
  columns <- lapply(columns[-4], `[`, within)
  names(columns) <- c("from", "layer", "to", "weight")[seq_along(columns)]
  list(columns = columns, line = table$line[within], notes = notes)
}
