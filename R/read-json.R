# JSON, which jsonlite parses: the node-link form of D3 and networkx, Cytoscape's elements, and
# their relatives in vis.js, graphology and the JSON Graph Format.

is_json <- function(input) {
  opens_with(input, "^(\\{\\s*($|[\"}])|\\[\\s*($|[{[]))", 1)
}

json_source <- function(input) {
  content <- json_content(input)
  if (is.matrix(content) || is.data.frame(content) && !"data.id" %in% names(content)) {
    if (is.matrix(content) && ncol(content) %in% 2:3 && nrow(content) > ncol(content)) {
      content <- as.data.frame(content)
    }
    return(graph_source(content, input$options$columns, input$options$bipartite))
  }
  parts <- json_parts(content)
  edges <- json_columns(parts$edges, input$file)
  nodes <- json_columns(parts$nodes, input$file)
  # Once D3 has drawn a network, an edge holds its two nodes and not their ids.
  names(edges) <- sub("^(source|target)\\.id$", "\\1", names(edges))
  ends <- named_ends(names(edges))
  if (is.null(parts$edges) || is.null(ends) && length(edges) > 0) {
    abort_file(
      input$file, "It is JSON without a list of links, each with a source and a target.",
      "Its keys are {.val {names(content)}}. In networkx, save {.code node_link_data(G)}."
    )
  }
  nodes <- with_json_ids(nodes, unlist(edges[ends], use.names = FALSE))
  table <- edges[!seq_along(edges) %in% ends & !names(edges) %in% c("id", "directed")]
  directed <- if (is.logical(edges[["directed"]])) edges$directed %|% isTRUE(parts$directed)
  source <- keyed_source(
    nodes, if (is.null(ends)) list(NULL, NULL) else edges[ends],
    as_layers(table, "interaction", input), directed %||% parts$directed, input
  )
  add_notes(source, note_unused(parts$unused, "key"))
}

json_content <- function(input) {
  check_package("jsonlite", "to read JSON")
  # Python writes NaN, which JSON does not have.
  past_text <- "\"(?:[^\"\\\\]++|\\\\.)*+\"(*SKIP)(*FAIL)|"
  text <- gsub(paste0(past_text, "\\bNaN\\b"), "null", input$lines, perl = TRUE)
  tryCatch(
    jsonlite::parse_json(
      paste(text, collapse = "\n"),
      simplifyVector = TRUE, flatten = TRUE, bigint_as_char = TRUE
    ),
    error = function(error) {
      abort_file(input$file, "It is not valid JSON: {sub('\n.*', '', conditionMessage(error))}")
    }
  )
}

# list(nodes, edges, directed, unused), from wherever the dialect keeps them.
json_parts <- function(content) {
  if (is.data.frame(content)) {
    content <- list(elements = content)
  }
  content <- as.list(content)
  for (wrapper in c("graph", "elements")) {
    inner <- content[[wrapper]]
    if (is.data.frame(inner)) {
      # Cytoscape's nodes and edges, in one list.
      edge <- !is.na(inner[["data.source"]] %||% rep(NA, nrow(inner)))
      inner <- lapply(list(nodes = !edge, edges = edge), function(rows) {
        Filter(Negate(is_blank_column), inner[rows, names(inner) != "group", drop = FALSE])
      })
    }
    if (is.null(content[["nodes"]]) && "nodes" %in% names(inner)) {
      content <- c(inner, content[names(content) != wrapper])
    }
  }
  edges <- intersect(c("links", "edges"), names(content))[1]
  type <- unlist(content["options"])["options.type"]
  directed <- content[["directed"]] %||% if (isTRUE(type != "mixed")) unname(type == "directed")
  list(
    nodes = content[["nodes"]], edges = if (!is.na(edges)) content[[edges]],
    directed = if (!is.null(directed)) isTRUE(as.logical(directed)),
    unused = setdiff(names(Filter(length, content)), c("nodes", edges, "directed", "multigraph"))
  )
}

# Records as columns, out of the object in which some dialects wrap their attributes. Nodes may also
# be bare ids, or be the keys of an object, and edges may be pairs.
json_columns <- function(records, file) {
  if (is.data.frame(records)) {
    names <- sub("^(data|attributes|metadata)\\.", "", names(records))
    return(stats::setNames(as.list(records), make.unique(names)))
  }
  if (is.matrix(records) && ncol(records) %in% 2:3) {
    names <- c("from", "to", "weight")[seq_len(ncol(records))]
    return(stats::setNames(as.list(as.data.frame(records)), names))
  }
  if (is.list(records) && !is.null(names(records))) {
    keys <- unique(unlist(lapply(records, names)))
    values <- lapply(rlang::set_names(as.character(keys)), function(key) {
      simplify_values(lapply(unname(records), function(record) as.list(record)[[key]]))
    })
    return(with_own(list(id = names(records)), values))
  }
  if (is.list(records) && length(records) > 0) {
    abort_file(file, "Each of its nodes and links must be an object, as in {.code {{\"id\": 1}}}.")
  }
  if (length(records) > 0) list(id = records) else list()
}

# The nodes with the `id` by which the `ends` call them: one of their keys, or else their position
# from 0, as in D3.
with_json_ids <- function(nodes, ends) {
  keys <- Filter(function(key) length(nodes[[key]]) > 0, c("id", "key", "name", "label"))
  ends <- unique(ends)
  key <- Find(function(key) all(as_names(ends) %in% as_names(nodes[[key]])), keys)
  size <- NROW(unlist(nodes[1], recursive = FALSE))
  if (is.null(key) && is.numeric(ends) && all(ends %in% (seq_len(size) - 1))) {
    if ("id" %in% keys && !"name" %in% keys) {
      names(nodes)[names(nodes) == "id"] <- "name"
    }
    return(with_own(list(id = seq_len(size) - 1), nodes))
  }
  key <- key %||% keys[1]
  if (is.na(key)) list() else with_own(list(id = nodes[[key]]), nodes[names(nodes) != key])
}
