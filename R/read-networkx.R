# The lists of edges that Python's networkx writes.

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
