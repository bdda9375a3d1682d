# The two text formats of Python's networkx that are not plain tables.

# An edge's attributes follow its ends as a dictionary: ann bo {'weight': 2}
networkx_dictionary <- "[\\s,;]\\s*\\{(['\"].*)?\\}\\s*$"

is_networkx <- function(input) {
  lines <- utils::tail(grep("^\\s*[^#\\s]", input$lines, perl = TRUE, value = TRUE), 1)
  any(grepl(networkx_dictionary, lines, perl = TRUE))
}

networkx_source <- function(input) {
  dictionaries <- capture(input$lines, sprintf("(%s)", networkx_dictionary))
  input$lines <- sub(networkx_dictionary, "", input$lines, perl = TRUE)
  input$options$header <- FALSE
  table <- edge_table(input)
  if (length(table$columns) != 2) {
    abort_file(input$file, "Each line must have two nodes before its attributes.")
  }
  dictionaries <- dictionaries[table$line]
  keys <- all_matches(paste(unique(dictionaries), collapse = ""), "[{,] ?'\\K[^']+(?=':)")
  attributes <- lapply(rlang::set_names(unique(keys)), dictionary_values, dictionaries)
  if (!is.null(attributes[["weight"]])) {
    # networkx itself weighs an edge without a weight as 1.
    attributes$weight[attributes$weight == ""] <- "1"
  }
  table$columns <- c(stats::setNames(table$columns, c("from", "to")), attributes)
  table$header <- TRUE
  input$options$dec <- "."
  edge_table_source(table, input)
}

# The text of one key's value in each dictionary, without quotation marks or NumPy's np.float64().
dictionary_values <- function(key, dictionaries) {
  value <- "(?:np\\.\\w+\\()?(?|'([^']*)'|\"([^\"]*)\"|([^,)}]*))"
  values <- capture(dictionaries, sprintf("[{,] ?'\\Q%s\\E': *%s", key, value))
  replace(replace(values, is.na(values), ""), values %in% "None", "NA")
}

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
  sep <- input$options$sep %||% Find(function(sep) any(grepl(sep, lines)), c("\t", ";", ","))
  rows <- split_lines(lines, seq_along(lines), sub(" ", "", sep %||% ""), input$file)
  ids <- on_distinct(rows$fields, trim_text)
  from <- rep(cumsum(rows$width) - rows$width + 1, rows$width)
  to <- which(sequence(rows$width) > 1 & ids != "")
  listed <- parse_ids(list(unique(ids[ids != ""])))[[1]]
  ends <- parse_ids(list(from = ids[from[to]], to = ids[to], ids[ids != ""]))[1:2]
  where <- function(row) paste("line", rep(rows$line, rows$width)[to[row]])
  two_mode <- isTRUE(input$options$bipartite)
  source <- edge_frame_source(ends, find_roles(ends, list()), where, two_mode)
  if (!two_mode) {
    source <- with_nodes(source, sort_names(unique(as_names(listed)), is.numeric(listed)))
  }
  add_notes(source, input$notes)
}
