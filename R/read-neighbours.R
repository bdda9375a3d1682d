# Files in which a line holds a node and several others: lists of neighbours, and Cytoscape's SIF.

# A line holds a node and its neighbours. Without a mark, such a file cannot be told from a table
# that has lost some fields.
is_adjlist <- function(input) {
  named <- grepl("adj_?list", basename(input$file), ignore.case = TRUE)
  has_extension(input, "adjlist") || opens_with(input, "^# GMT \\w{3} \\w{3} ") ||
    named && length(unique(input_grid(input)$width)) > 1 && !has_edge_header(input$grid$cells[1, ])
}

adjlist_source <- function(input) {
  check_no_columns(input$options$columns, "a list of neighbours")
  lines <- gsub("\u00a0", " ", sub("^\\s*[#%].*", "", input$lines, perl = TRUE), fixed = TRUE)
  if (all(grepl("^\\s*($|\\S+ ?:(\\s|$))", lines, perl = TRUE))) {
    lines <- gsub(",", " ", sub(" ?:(\\s|$)", " ", lines, perl = TRUE), fixed = TRUE)
  }
  rows <- neighbour_rows(lines, input, c("\t", ";", ","))
  top <- rows$fields[seq_len(sum(rows$width[1], na.rm = TRUE))]
  rest <- rows$fields[-seq_along(top)]
  header <- input$options$header %||% (!any(top %in% rest) && names_columns(top, rest))
  if (header) {
    rows <- neighbour_rows(replace(lines, rows$line[1], ""), input, c("\t", ";", ","))
  }
  source <- rows_source(rows, 1, NULL, input, missing = if (header) "NA")
  add_notes(source, if (header) paste0("Read the ", list_of(top, "name"), " as a header."))
}

# Whether a first row that shares nothing with the `rest` is a header.
names_columns <- function(top, rest) {
  numbered <- series_stems(top)
  holds_numbers(rest) && !any(is_number_text(top)) || has_edge_header(top) ||
    plain_words(top[1]) %in% node_words || is.na(numbered[1]) && !all(is.na(numbered)) &&
    !any(startsWith(rest, stats::na.omit(numbered)[1]))
}

# A line is "node kind node node ...", or a lone node. Tabs separate, if the file has any.
sif_source <- function(input) {
  check_no_columns(Filter(is.numeric, input$options$columns), "a SIF file")
  rows <- neighbour_rows(input$lines, input, "\t")
  short <- which(rows$width == 2 & nth_field(rows, 2) != "")
  if (length(short) > 0) {
    abort_file(input$file, "Line {rows$line[short[1]]} has a kind of edge, and no target.")
  }
  kinds <- nth_field(rows, 2)
  layered <- length(setdiff(kinds, c("", NA))) > 1 && !isFALSE(input$options$columns$layer)
  rows_source(rows, 2, if (layered) kinds, input)
}

# Whether the second field of a ragged table is a kind of edge: a word that is never a node.
looks_like_sif <- function(cells) {
  kinds <- setdiff(cells[, 2], "")
  ncol(cells) > 2 && all((cells[, 2] == "") == (cells[, 3] == "")) &&
    !any(kinds %in% cells[, -2], is_number_text(kinds))
}

neighbour_rows <- function(lines, input, separators) {
  sep <- input$options$sep %||% Find(function(sep) any(grepl(sep, lines)), separators)
  rows <- split_lines(lines, seq_along(lines), sub(" ", "", sep %||% ""), input$file)
  replace(rows, "fields", list(on_distinct(rows$fields, trim_text)))
}

# A row's first field is linked to each of those after the first `lead`, in the row's `layer`.
rows_source <- function(rows, lead, layer, input, missing = NULL) {
  row <- rep(seq_along(rows$width), rows$width)
  first <- nth_field(rows, 1)
  to <- which(sequence(rows$width) > lead & !rows$fields %in% c("", missing))
  source <- neighbour_source(
    first[row[to]], rows$fields[to], first[first != ""], layer[row[to]],
    function(k) paste("line", rows$line[row[to[k]]]), input$options$bipartite
  )
  add_notes(source, input$notes)
}

# A table of nominations is read as one of edges is, but could otherwise pass for a matrix.
is_survey <- function(input) {
  cells <- input$grid$cells
  if (!sum(!is.na(series_stems(cells[1, ]))) %in% 2:max_nomination_columns) {
    return(FALSE)
  }
  columns <- lapply(seq_len(ncol(cells)), function(k) cells[-1, k])
  isTRUE(guess_nominations(stats::setNames(columns, cells[1, ]), NULL)$numbered)
}
