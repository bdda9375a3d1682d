# Brings layers, and the user's table of nodes, to one set of nodes in one order.

# One source from several, each of which is a layer.
merge_sources <- function(sources) {
  names(sources) <- name_layers(names(sources), length(sources))
  nested <- which(lengths(lapply(sources, `[[`, "layers")) > 1)
  if (length(nested) > 0) {
    abort_decographon(c(
      "Layer {.val {names(nested)[1]}} has several layers of its own.",
      i = "Give each element one layer. {.code layer = FALSE} ignores a column of layers."
    ))
  }
  naming <- vapply(sources, `[[`, "", "naming")
  sources <- name_by_position(sources, naming == "position")
  tables <- lapply(sources, `[[`, "nodes")
  names <- unique(unlist(lapply(tables, `[[`, "name"), use.names = FALSE))
  numeric_ids <- all(vapply(sources, function(s) s$numeric_ids || nrow(s$nodes) == 0, NA))
  if (all(naming == "edges")) {
    names <- sort_names(names, numeric_ids)
  }
  layers <- lapply(sources, function(source) {
    move_layer(source$layers[[1]], match(source$nodes$name, names), length(names))
  })
  partial <- naming != "edges" & vapply(tables, nrow, 1L) < length(names)
  notes <- unique(as.character(unlist(lapply(sources, `[[`, "notes"))))
  if (any(partial)) {
    lacking <- list_of(names(sources)[partial], "layer")
    notes <- c(notes, paste("Nodes missing from", lacking, "have no edge there."))
  }
  naming <- if (all(naming == naming[1])) naming[[1]] else "listed"
  new_source(join_nodes(names, tables), layers, naming, numeric_ids, notes)
}

# Layers without names take those of the others, if there is only one way to do it.
name_by_position <- function(sources, unnamed) {
  if (!any(unnamed)) {
    return(sources)
  }
  names <- lapply(sources, function(source) source$nodes$name)
  sizes <- lengths(names)
  advice <- "Name the nodes of every layer, as with {.fn dimnames}, so that they can be aligned."
  if (any(sizes != sizes[1])) {
    sizes <- sizes[!duplicated(sizes)]
    abort_decographon(c(
      "The layers do not match: {.val {names(sizes)[1]}} has {sizes[1]} node{?s} and
       {.val {names(sizes)[2]}} has {sizes[2]}.",
      i = advice
    ))
  }
  given <- unique(names[!unnamed])
  sorted <- any(vapply(sources, `[[`, "", "naming") == "edges")
  if (length(given) > 1 || sorted && !identical(given[[1]], names[unnamed][[1]])) {
    abort_decographon(c(
      "The layers do not match: {.val {names(sizes)[unnamed][1]}} has no node names, and the others
       do not fix one order.",
      i = advice
    ))
  }
  lapply(sources, function(source) {
    source$nodes$name <- c(given, names)[[1]]
    source
  })
}

# `position` is where each of the layer's nodes goes among the `n` new ones.
move_layer <- function(layer, position, n) {
  if (identical(position, seq_len(n))) {
    return(layer)
  }
  if (is_matrix_layer(layer) && length(position) == n) {
    back <- order(position)
    return(dense_layer(layer_matrix(layer)[back, back, drop = FALSE], labels = layer$labels))
  }
  if (is_matrix_layer(layer)) {
    layer <- matrix_edges(layer)
  }
  layer$i <- position[layer$i]
  layer$j <- position[layer$j]
  layer
}

# Each node takes each attribute from the first table that has a value for it.
join_nodes <- function(names, tables) {
  attributes <- list()
  for (table in Filter(function(table) ncol(table) > 1, tables)) {
    row <- match(names, table$name)
    for (column in names(table)[-1]) {
      new <- take_rows(table[[column]], row)
      attributes[[column]] <- fill_gaps(attributes[[column]] %||% new, new)
    }
  }
  node_table(names, attributes)
}

take_rows <- function(column, rows) {
  if (length(dim(column)) == 2) column[rows, , drop = FALSE] else unname(column[rows])
}

fill_gaps <- function(old, new) {
  if (!is.null(dim(old)) || !is.null(dim(new))) {
    return(old)
  }
  gaps <- which(is.na(old) & !is.na(new))
  if (is.factor(old) && length(gaps) > 0) {
    levels(old) <- union(levels(old), as.character(new[gaps]))
  }
  if (length(gaps) > 0) replace(old, gaps, as.vector(new[gaps])) else old
}

# The source on the nodes that the user listed.
with_nodes <- function(source, nodes) {
  if (is.null(nodes)) {
    return(source)
  }
  own <- source$nodes$name
  table <- as_node_table(nodes, if (source$naming != "position") own)
  if (source$naming == "position") {
    if (nrow(table) != length(own)) {
      abort_decographon(
        "{.arg x} has {length(own)} node{?s} without names, but {.arg nodes} lists {nrow(table)}."
      )
    }
    source$nodes$name <- own <- table$name
  }
  position <- match(own, table$name)
  if (anyNA(position)) {
    abort_unknown_nodes(own[is.na(position)], "x", "{.arg nodes} must list every node.")
  }
  source$layers <- lapply(source$layers, move_layer, position, nrow(table))
  source$nodes <- join_nodes(table$name, list(table, source$nodes))
  source$numeric_ids <- source$numeric_ids && all(is_plain_id(table$name) | table$name %in% own)
  source
}

# Whether text is a whole number as a computer writes it: no leading zero, and few enough digits
# that a double holds it. In "100.000" the point may group thousands.
is_plain_id <- function(text) {
  whole <- "^(0|-?[1-9][0-9]{0,14})(\\.(0|00|0{4,}))?$"
  exponent <- "^[0-9](\\.[0-9]+)?(e|[eE]\\+0?)([0-9]|1[0-4])$"
  grepl(paste0(whole, "|", exponent), text, perl = TRUE)
}

# Of the columns that could identify the nodes, takes the first that holds all the `known` names.
as_node_table <- function(nodes, known) {
  if (is.atomic(nodes) && is.null(dim(nodes))) {
    nodes <- list(nodes)
  } else if (!is.data.frame(nodes) || ncol(nodes) == 0) {
    abort_decographon(
      "{.arg nodes} must be a vector or a data frame of nodes, not {describe_value(nodes)}."
    )
  }
  nodes <- as.list(nodes)
  candidates <- c(stats::na.omit(match(node_words, plain_words(names(nodes)))), 1)
  key <- Find(function(column) all(known %in% as_names(nodes[[column]])), candidates) %||%
    candidates[1]
  node_table(check_node_names(as_names(nodes[[key]]), "`nodes`"), nodes[-key])
}

node_words <- c("name", "id", "node", "nodeid")
