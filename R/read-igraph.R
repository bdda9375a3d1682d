# GraphML and GML, which igraph parses. What it drops or refuses is mended before and after.

is_graphml <- function(input) {
  opens_with(input, "^<", 1) && opens_with(input, "<graphml\\b", 100)
}

is_gml <- function(input) {
  top <- paste(sub("^\\s*#.*", "", utils::head(input$lines, 100)), collapse = " ")
  grepl("^\\s*(\\w+\\s+(\"[^\"]*\"|[0-9.]+)\\s+)*graph\\s*\\[", top, perl = TRUE)
}

graphml_source <- function(input) {
  text <- paste(input$lines, collapse = "\n")
  text <- gsub("(?s)<!--.*?-->|^\\s*<[?]xml.*?>", "", text, perl = TRUE)
  if (grepl("<hyperedge\\b|<!ENTITY", text, perl = TRUE)) {
    abort_file(input$file, "It has hyperedges, or defines XML entities.")
  }
  # graph-tool, and so Netzschleuder, adds types to the standard's six.
  text <- gsub("attr\\.type=[\"']short.", "attr.type=\"int\"", text, perl = TRUE)
  other <- "attr\\.type=[\"'](?!(boolean|int|long|float|double|string)[\"'])[^\"']*."
  text <- gsub(other, "attr.type=\"string\"", text, perl = TRUE)
  # igraph lets an attribute called "id" overwrite the nodes' ids.
  text <- gsub("attr\\.name=[\"']id[\"']", "attr.name=\"id.1\"", text, perl = TRUE)
  # Only in a directed graph does igraph keep the order of an edge's ends.
  directed <- !grepl("edgedefault\\s*=\\s*.undirected", text, perl = TRUE)
  text <- sub("(edgedefault\\s*=\\s*.)un", "\\1", text, perl = TRUE)
  listing <- igraph_file_listing(text, "graphml", input$file)
  edges <- all_matches(text, "<edge\\s[^>]*>")
  if (length(edges) != nrow(listing$ends) || length(all_matches(text, "<node\\s")) > listing$n) {
    abort_file(input$file, "It holds several graphs, or graphs within nodes.", "Save one, flat.")
  }
  # Each edge may overrule the graph's direction.
  own <- xml_attribute(edges, "directed") == "true"
  listing$directed <- if (all(is.na(own))) directed else own %|% directed
  listing$table$id <- NULL
  # yEd keeps a node's label among its drawing instructions.
  if (grepl("<y:NodeLabel", text, fixed = TRUE) && is.null(listing$attributes[["label"]])) {
    nodes <- all_matches(text, "(?s)<node\\s.*?(?=<node\\s|$)")
    row <- match(listing$attributes[["id"]], xml_attribute(nodes, "id"))
    labels <- capture(nodes[row], "<y:NodeLabel[^>]*>([^<]*)")
    listing$attributes$label <- trim_text(decode_entities(labels %|% ""))
  }
  marked_source(listing, input)
}

gml_source <- function(input) {
  # graph-tool, and so Netzschleuder, escapes a quotation mark with a backslash.
  text <- gsub("\\\"", "&quot;", paste(input$lines, collapse = "\n"), fixed = TRUE)
  listing <- igraph_file_listing(text, "gml", input$file)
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
  marked_source(listing, input)
}

igraph_file_listing <- function(text, format, file) {
  check_package("igraph", "to read GraphML and GML")
  copy <- tempfile()
  on.exit(unlink(copy))
  writeLines(text, copy, useBytes = TRUE)
  graph <- tryCatch(suppressWarnings(igraph::read_graph(copy, format)), error = function(error) {
    abort_file(
      file, "It is not valid {c(gml = 'GML', graphml = 'GraphML')[format]}:
      {sub('^At [^ ]+ : ', '', conditionMessage(error))}"
    )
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

xml_entities <- c(quot = "\"", apos = "'", lt = "<", gt = ">", amp = "&")

decode_entities <- function(text) {
  Encoding(text) <- "UTF-8"
  found <- gregexpr("&(#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6}|quot|apos|lt|gt|amp);", text)
  regmatches(text, found) <- lapply(regmatches(text, found), function(entity) {
    code <- gsub("[&#;]", "", entity)
    number <- ifelse(startsWith(code, "x"), strtoi(substring(code, 2), 16), strtoi(code, 10))
    xml_entities[code] %|% intToUtf8(number, multiple = TRUE) %|% entity
  })
  utf8::utf8_normalize(text)
}

# The source of a file whose nodes have ids, and may have names or labels as well.
marked_source <- function(listing, input) {
  attributes <- listing$attributes
  ids <- as_names(attributes[["id"]] %||% seq_len(listing$n))
  counted <- all(grepl("^n?-?[0-9]+$", ids))
  side <- listing_sides(listing, input$options$bipartite, coded = TRUE)
  names <- Find(function(key) are_names(attributes[[key]], side), c("name", "label")[counted])
  listing$names <- if (is.null(names)) ids else as_names(attributes[[names]])
  listing$attributes <- attributes[!names(attributes) %in% c("id", names)]
  listing$numeric_ids <- all(is_plain_id(listing$names))
  listing$side <- side
  options <- input$options
  roles <- drawn_roles(listing$table, options$columns)
  weight <- find_roles(listing$table, roles, ends = FALSE)$weight
  bare <- if (!is.null(weight)) is.na(listing$table[[weight]]) & shown_edges(listing$table)
  if (any(bare)) {
    listing$table[[weight]][bare] <- 1
  }
  add_notes(
    listing_source(listing, roles, options$bipartite), input$notes,
    if (any(bare)) paste0("Gave the weight 1 to ", count_of(sum(bare), "edge"), " without one.")
  )
}

# In these formats `label` is mostly the text that is drawn beside an edge. It is a decoration only
# if the edges have no weights, all have a label, and some share one.
drawn_roles <- function(table, columns) {
  words <- plain_words(names(table))
  label <- unlist(table[words == "label"])[shown_edges(table)]
  drawn <- any(words %in% role_words$weight) || any(label %in% c("", NA)) || !anyDuplicated(label)
  if (drawn && is.null(columns$label)) c(columns, label = FALSE) else columns
}

shown_edges <- function(table) {
  if (is.null(table[["observed"]])) TRUE else !table$observed %in% 0
}
