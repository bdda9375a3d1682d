# Tables of nodes and of layers that are kept beside the edges, as by muxViz and Netzschleuder.

# A table of nodes or layers from a file, as a data frame with its `grid` as an attribute. `known`
# are the ids that the edges use: a first row that holds one of them is not a header.
read_side_table <- function(file, known, options) {
  own <- reading_options(encoding = options$encoding)
  own$side <- list(known = known, shared = isTRUE(options$one_workbook), taken = options$sheet)
  grid <- side_grid(open_input(file, own, TRUE), known)
  words <- c(node_words, "index", "nodelabel", "layerid", "layerlabel", "layer", "label")
  is_header <- function(cells) any(plain_words(cells) %in% words) && !any(cells %in% known)
  if (ncol(grid$cells) > 1) {
    grid <- start_at(grid, is_header)
  }
  first <- grid$cells[1, ]
  header <- is_header(first) ||
    length(first) > 1 && !any(as_names(first) %in% known) && !any(is_number_text(first))
  columns <- grid_table(grid, header)$columns
  if (!header && length(columns) == 2 && all(is_plain_id(columns[[1]]))) {
    names(columns) <- c("id", "label")
  }
  columns <- lapply(columns, function(text) {
    if (all(is_plain_id(text))) as.numeric(text) else text
  })
  structure(list2DF(columns), grid = grid)
}

side_grid <- function(input, known) {
  lines <- input$lines
  if (isTRUE(input$packed)) {
    abort_file(input$file, "It is an archive, and a table is needed.")
  }
  if (is.null(lines)) {
    return(input$workbook)
  }
  if (opens_with(input, "^# index,", 1)) {
    # Netzschleuder escapes a quotation mark with a backslash.
    input$lines <- gsub("\\\"", "\"\"", lines, fixed = TRUE)
  }
  if (opens_with(input, "^(node|layer)ID( +\\w+)+$", 1)) {
    return(labelled_grid(lines, input$file))
  }
  plain <- !any(grepl("[\t,;|]", lines))
  if (plain && any(trim_text(lines) %in% known)) {
    # Names with spaces, one to a line, are one column and not a table.
    return(text_grid(input, input$file, "\t"))
  }
  if (plain && all(grepl("^\\s*($|[0-9]+ +[^0-9\"]+$)", lines, perl = TRUE))) {
    return(labelled_grid(c("id label", lines), input$file))
  }
  input_grid(input)
}

# muxViz separates by blanks, which its labels hold too. A row's spare fields belong to its label.
labelled_grid <- function(lines, file) {
  rows <- split_lines(lines, seq_along(lines), "", file)
  size <- rows$width[1]
  label <- grep("label", rows$fields[seq_len(size)], ignore.case = TRUE)[1]
  if (!is.na(label) && any(rows$width > size)) {
    place <- sequence(rows$width)
    starts <- place <= label | place > label + rep(rows$width - size, rows$width)
    rows$fields <- unname(vapply(split(rows$fields, cumsum(starts)), paste, "", collapse = " "))
    rows$width <- pmin(rows$width, size)
  }
  fields_grid(rows)
}

# The source with the nodes that the user gave: a vector, a data frame, or the path of a table.
with_given_nodes <- function(source, nodes, options) {
  if (rlang::is_string(nodes)) with_node_file(source, nodes, options) else with_nodes(source, nodes)
}

with_node_file <- function(source, file, options) {
  table <- read_side_table(check_files(file, FALSE, "nodes"), source$nodes$name, options)
  with_node_table(source, table, options$dec)
}

# Where edges use ids and the table gives each id a name, the name replaces the id: so it is with
# muxViz's `nodeID` and `nodeLabel`, and Netzschleuder's `index` and `name` or `label`.
with_node_table <- function(source, table, dec = NULL) {
  grid <- attr(table, "grid")
  words <- plain_words(names(table))
  indexed <- words[1] == "index"
  id <- if (indexed) 1 else match("nodeid", words)
  label <- stats::na.omit(match(c("nodelabel", if (indexed) c("name", "label")), words))[1]
  by_id <- !is.na(id) && all(source$nodes$name %in% as_names(table[[id]]))
  if (!is.na(label) && by_id) {
    # The ids go first under the name "name", so that they and no other column identify the nodes.
    table <- node_table(table[[id]], as.list(table)[-id])
    label <- names(table)[label + (label < id)]
  } else if (!is.na(label)) {
    names(table)[label] <- "name"
  }
  source <- with_nodes(source, table)
  if (is.character(label)) {
    source <- relabel_nodes(source, match(label, names(source$nodes)))
  }
  read <- setdiff(intersect(names(source$nodes), make.unique(c("name", names(table)))), "name")
  source$nodes[read] <- lapply(source$nodes[read], convert_attribute, grid, dec)
  add_notes(source, grid$notes)
}

relabel_nodes <- function(source, column) {
  labels <- as_names(source$nodes[[column]])
  if (!are_names(labels, seq_along(labels) > sum(source$rows))) {
    source$notes <- c(source$notes, "Some labels repeat or are empty, so the nodes keep their ids.")
    return(source)
  }
  source$nodes <- node_table(labels, as.list(source$nodes)[-c(1, column)])
  source$numeric_ids <- FALSE
  source$ids <- NULL
  source
}

# The source with its layers named, and ordered, by a file with the columns layerID and layerLabel.
with_layer_file <- function(source, file, options) {
  ids <- names(source$layers)
  table <- read_side_table(check_files(file, FALSE, "layer_names"), ids, options)
  if (is.null(ids) || ncol(table) < 2) {
    abort_file(file, "{.arg layer_names} needs edges with layers, and a table of ids and names.")
  }
  listed <- as_names(table[[1]])
  if (!all(ids %in% listed)) {
    abort_file(file, "It has no name for layer {.val {setdiff(ids, listed)[1]}}.")
  }
  layers <- lapply(listed, function(id) source$layers[[id]] %||% edge_layer(integer(), integer()))
  source$layers <- stats::setNames(layers, name_layers(table[[2]], length(layers)))
  source
}
