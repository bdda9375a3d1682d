# muxViz keeps the names of nodes and layers in small tables beside its edge lists, and lists all
# the files of a network in a configuration file.

# A table of nodes or layers from a file, as a data frame. `known` are the ids that the edges use:
# a first row that holds one of them is not a header.
read_side_table <- function(file, known, options) {
  content <- read_content(file, options)
  lines <- content$lines
  # Names with spaces, one to a line, are one column and not a table.
  single <- !is.null(lines) && !any(grepl("[\t,;|]", lines)) && any(trim_text(lines) %in% known)
  grid <- if (single) text_grid(content, file, "\t") else read_grid(file, options, content)
  words <- c(node_words, "nodelabel", "layerid", "layerlabel", "layer", "label")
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
  list2DF(lapply(columns, function(text) {
    if (all(is_plain_id(text))) as.numeric(text) else text
  }))
}

# The source with the nodes of a file. muxViz's `nodeLabel` replaces the ids.
with_node_file <- function(source, file, options) {
  table <- read_side_table(check_files(file, FALSE, "nodes"), source$nodes$name, options)
  words <- plain_words(names(table))
  labelled <- all(c("nodeid", "nodelabel") %in% words)
  by_label <- "nodelabel" %in% words &&
    (!labelled || !all(source$nodes$name %in% as_names(table[[match("nodeid", words)]])))
  if (by_label) {
    names(table)[words == "nodelabel"] <- "name"
  }
  source <- with_nodes(source, table)
  label <- match("nodelabel", plain_words(names(source$nodes)))
  if (!is.na(label)) {
    source <- relabel_nodes(source, label)
  }
  source$nodes[-1] <- lapply(source$nodes[-1], convert_attribute)
  source
}

relabel_nodes <- function(source, column) {
  labels <- as_names(source$nodes[[column]])
  if (anyDuplicated(labels) > 0 || any(labels == "")) {
    source$notes <- c(source$notes, "Some labels repeat or are empty, so the nodes keep their ids.")
    return(source)
  }
  source$nodes <- node_table(labels, as.list(source$nodes)[-c(1, column)])
  source$numeric_ids <- FALSE
  source
}

# Codes with leading zeros stay text.
convert_attribute <- function(text) {
  if (!is.character(text) || any(grepl("^0[0-9]", text))) {
    return(text)
  }
  text <- replace(text, text %in% c("", "NA"), NA)
  numbers <- utils::type.convert(text, as.is = TRUE, dec = if (any(grepl(",", text))) "," else ".")
  if (is.numeric(numbers) || all(text %in% c("TRUE", "FALSE", NA))) numbers else text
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

# What a configuration file lists, as list(file, nodes, layer_names), or NULL for any other file.
# Its rows are "edges;name;layout" for each layer, or one "extended edges;layers;layout".
muxviz_configuration <- function(lines, file) {
  if (is.null(lines) || length(lines) > 10000) {
    return(NULL)
  }
  rows <- lapply(strsplit(lines[grepl("\\S", lines)], ";", fixed = TRUE), trim_text)
  field <- function(k) vapply(rows, `[`, "", k)
  paths <- grepl("[^0-9.].*\\.(edges|txt|csv|tsv|edgelist)(\\.gz)?$", field(1), ignore.case = TRUE)
  layout <- unique(field(3))
  if (length(rows) == 0 || !all(paths & lengths(rows) %in% 2:3) || length(layout) > 1) {
    return(NULL)
  }
  edges <- locate_beside(field(1), file)
  if (!any(is_file(edges)) && !grepl("config", basename(file), ignore.case = TRUE)) {
    return(NULL)
  }
  nodes <- if (!layout %in% c(NA, "")) locate_beside(layout, file)
  layer_names <- locate_beside(field(2), file)
  if (length(rows) == 1 && is_file(layer_names)) {
    list(file = check_files(edges), nodes = nodes, layer_names = layer_names)
  } else {
    list(file = stats::setNames(check_files(edges), field(2)), nodes = nodes)
  }
}

# The paths are often those of the machine that wrote them, so a file of the same name in the
# configuration's folder serves too.
locate_beside <- function(paths, file) {
  vapply(chartr("\\", "/", paths), function(path) {
    candidates <- c(file.path(dirname(file), c(path, sub(".*/", "", path))), path)
    c(candidates[is_file(candidates)], candidates[1])[1]
  }, "", USE.NAMES = FALSE)
}
