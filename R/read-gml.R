# GML, which igraph parses. What it drops or refuses is mended before and after.

is_gml <- function(input) {
  top <- paste(sub("^\\s*#.*", "", utils::head(input$lines, 100)), collapse = " ")
  grepl("^\\s*(\\w+\\s+(\"[^\"]*\"|[0-9.]+)\\s+)*graph\\s*\\[", top, perl = TRUE)
}

gml_source <- function(input) {
  # graph-tool, and so Netzschleuder, escapes a quotation mark with a backslash.
  text <- gsub("\\\"", "&quot;", paste(input$lines, collapse = "\n"), fixed = TRUE)
  listing <- gml_listing(text, input$file)
  # igraph 1 gives 0 to an edge that lacks a number, which would remove the edge.
  bare <- gsub("\"[^\"]*\"", "\"\"", text, perl = TRUE)
  blocks <- all_matches(bare, "\\bedge\\s*(\\[(?:[^][]++|(?1))*\\])")
  if (length(blocks) == nrow(listing$ends)) {
    blocks <- gsub("(?<=.)(\\[(?:[^][]++|(?1))*\\])", "", sub("^edge\\s*", "", blocks), perl = TRUE)
    for (key in names(Filter(is.numeric, listing$table))) {
      listing$table[[key]][!grepl(sprintf("\\b%s\\s", key), blocks, perl = TRUE)] <- NA
    }
  }
  listing$attributes$graphics <- listing$table$graphics <- listing$table$id <- NULL
  lists <- setdiff(all_matches(bare, "\\b\\w++(?=\\s*+\\[)"), c("graph", "node", "edge"))
  add_notes(marked_source(listing, input), note_unused(lists, "nested key"))
}

gml_listing <- function(text, file) {
  check_package("igraph", "to read GML")
  copy <- tempfile()
  on.exit(unlink(copy))
  writeLines(text, copy, useBytes = TRUE)
  graph <- tryCatch(suppressWarnings(igraph::read_graph(copy, "gml")), error = function(error) {
    abort_file(file, "It is not valid GML: {sub('^At [^ ]+ : ', '', conditionMessage(error))}")
  })
  listing <- igraph_listing(graph)
  listing$attributes$name <- listing$names
  for (part in c("attributes", "table")) {
    listing[[part]] <- lapply(listing[[part]], function(x) {
      if (is.character(x)) on_distinct(x, decode_entities) else replace(x, is.nan(x), NA)
    })
  }
  listing
}
