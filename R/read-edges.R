# Sources from a table that lists edges.

edges_source <- function(input) {
  table <- edge_table(input)
  edge_table_source(without_counts(table, input), input)
}

# All the rows of the input's table, as list(columns, line, header, notes, grid). Columns are text,
# or numbers where fread_table() has read them. A narrower or wider line of whole numbers above the
# table is set aside as `counts`. With the option `unit_weights`, a row may leave out a weight
# of 1.
edge_table <- function(input) {
  grid <- input$grid
  first <- grid$cells[1, seq_len(min(grid$width[1], ncol(grid$cells)))]
  apart <- isTRUE(grid$width[1] != grid$width[2]) && is_count_line(first, input$options)
  if (apart) {
    grid <- drop_empty_columns(take_grid(grid, -1))
  }
  if (isTRUE(input$options$unit_weights) && ncol(grid$cells) > 2 && min(grid$width) > 1) {
    grid$cells[grid$cells[, 3] == "", 3] <- "1"
    grid$width[] <- ncol(grid$cells)
  }
  header <- input$options$header %||% guess_header(grid, input$options$columns)
  if (header) {
    grid <- under_header(grid, guessed = is.null(input$options$header))
  }
  table <- grid_table(grid, header)
  if (isTRUE(input$partial)) {
    table <- fread_table(table, grid, input$options$dec)
    if (is.null(table)) {
      return(edge_table(reopen(input, whole = TRUE)))
    }
    table <- drop_headers(table, header)
  }
  if (length(table$line) == 0) {
    abort_file(grid$file, "It has a header and no edges.")
  }
  if (has_row_names(table$columns, input$options$columns)) {
    table$row_names <- 1
  }
  table <- c(table, list(header = header, notes = grid$notes, grid = grid))
  table$counts <- if (apart) as.numeric(first)
  without_comments(table, input$options$comment)
}

under_header <- function(grid, guessed) {
  header <- grid$cells[1, ]
  # A row of nominations may stop at the last one.
  if (!is.null(grid$width) && !is.na(utils::tail(series_stems(header), 1))) {
    grid$width <- pmax(grid$width, grid$width[1])
  }
  note <- "as the header, though it names nodes. If it is an edge, set header = FALSE."
  doubt <- guessed && are_numbered_nodes(header, grid$cells)
  add_notes(grid, if (doubt) paste("Read line", grid$line[1], note))
}

# As R and pandas write them. Positions that the user gave count that column too.
has_row_names <- function(table, columns) {
  names(table)[1] %in% c("", "Unnamed: 0") && length(table) > 2 && !anyDuplicated(table[[1]]) &&
    !any(vapply(columns, is.numeric, NA))
}

# "#3,7" is an edge that was commented out, but "#rstats,#python" is an edge between two hashtags.
without_comments <- function(table, comment) {
  first <- table$columns[[1]]
  marked <- if (is.character(first)) which(startsWith(first, "#") | startsWith(first, "%"))
  marked <- marked[!first[marked] %in% spreadsheet_errors]
  if (length(marked) == 0 || !(comment %||% are_comments(table, marked))) {
    return(table)
  }
  table$notes <- c(table$notes, paste0("Skipped ", count_of(length(marked), "comment"), "."))
  take_table(table, -marked)
}

are_comments <- function(table, marked) {
  first <- table$columns[[1]]
  others <- unlist(lapply(table$columns[-1], unique))
  if (any(first[marked] %in% others)) {
    return(FALSE)
  }
  numbered <- holds_numbers(first[-marked])
  if (!numbered && any(sub("^[#%]+", "", first[marked]) %in% c(first, others))) {
    abort_readings(
      "Line {table$line[marked[1]]} of {.file {table$grid$file}} starts with
       {.val {first[marked[1]]}}.",
      list("if it is a comment" = list(comment = TRUE), "if it is an edge" = list(comment = FALSE))
    )
  }
  numbered
}

# The source of an edge_table(). `sizes` are the numbers of nodes that the file states: one, or one
# for each side.
edge_table_source <- function(table, input) {
  options <- input$options
  two_mode <- options$bipartite %||% (length(table$sizes) == 2)
  where <- function(row) paste("line", table$line[row], "of", basename(input$file))
  wide <- nomination_source(table$columns, options$columns, where, two_mode)
  if (!is.null(wide)) {
    return(add_notes(wide, table$notes))
  }
  table$columns <- with_cytoscape_ends(table$columns, input)
  shown <- setdiff(seq_along(table$columns), table$row_names)
  roles <- table_roles(table$columns[shown], table$header, options, two_mode, input$file)
  ids <- shown[c(roles$from, roles$to, if (length(roles$layer) == 1) roles$layer)]
  rounded <- ids[vapply(table$columns[ids], is.double, NA)]
  if (length(rounded) > 0) {
    table$columns[rounded] <- table$as_text(rounded, table$line)
  }
  columns <- parse_columns(table$columns[shown], roles, table, options$dec)
  source <- with_stated_nodes(edge_frame_source(columns, roles, where, two_mode), table$sizes)
  row_names <- !is.null(table$row_names) && !numbers_rows(table$columns[[1]])
  add_notes(
    source, table$notes, attr(roles, "notes"),
    if (row_names) "Ignored the first column, which names the rows."
  )
}

# Cytoscape's table of edges has their ends only in their names, as in "ann (knows) bo".
with_cytoscape_ends <- function(columns, input) {
  parts <- "^(.+) \\((.+)\\) (.+)$"
  name <- columns[["name"]] %||% columns[["shared name"]]
  if (has_edge_header(names(columns)) || !is.null(input$options$columns$from) ||
        !is.character(name) || !all(grepl(parts, name))) {
    return(columns)
  }
  columns <- c(columns, list(source = sub(parts, "\\1", name), target = sub(parts, "\\3", name)))
  as_layers(columns[!names(columns) %in% c("name", "shared name")], "interaction", input)
}

table_roles <- function(text, header, options, two_mode, file) {
  columns <- options$columns
  if (length(text) < 2) {
    abort_file(file, "It has one column, and an edge needs two.", "{.arg sep} sets the separator.")
  }
  # The values are looked at only where neither the user nor the header names the ends.
  settled <- length(text) == 2 || !is.null(named_ends(names(text))) ||
    all(c("from", "to") %in% names(columns))
  values <- if (settled) text else lapply(text, preview_column)
  if (header || length(text) == 2 || !all(vapply(columns, isFALSE, NA))) {
    return(find_roles(values, columns, two_mode = two_mode))
  }
  guessed <- guess_roles(values, options, two_mode, file)
  roles <- replace(rep("ignored", length(text)), unlist(guessed), names(guessed))
  notes <- paste0("Read the columns as ", toString(roles), ".")
  names(notes) <- if (!"ignored" %in% roles) "quiet"
  structure(find_roles(values, guessed), notes = notes, given = names(columns))
}

parse_columns <- function(text, roles, table, dec) {
  ends <- c(roles$from, roles$to)
  text[ends] <- parse_ids(text[ends])
  numbers <- c(roles$weight, roles$observed, if (length(roles$layer) > 1) roles$layer)
  text[numbers] <- lapply(text[numbers], parse_numbers, table$line, table$grid, dec)
  text[roles$label] <- lapply(text[roles$label], parse_labels, table$line, table$grid, dec)
  if (length(roles$layer) == 1) {
    hidden <- which(Reduce(`|`, lapply(text[roles$observed], `%in%`, 0), FALSE))
    if (length(hidden) > 0) {
      text[[roles$layer]][hidden[text[[roles$layer]][hidden] == "NA"]] <- ""
    }
    text[roles$layer] <- parse_ids(text[roles$layer])
  }
  text
}
