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
  two_mode <- vapply(sources, has_sides, NA)
  if (any(two_mode) && !all(two_mode)) {
    abort_decographon(c(
      "Layer {.val {names(which(two_mode))[1]}} has two kinds of node, but layer
       {.val {names(which(!two_mode))[1]}} has one.",
      i = "Say which holds for all with {.code bipartite = TRUE} or {.code FALSE}."
    ))
  }
  numeric_ids <- all(vapply(sources, function(s) s$numeric_ids || nrow(s$nodes) == 0, NA))
  by_source <- lapply(sources, source_sides)
  sides <- lapply(seq_along(by_source[[1]]), function(side) {
    merge_side(lapply(by_source, `[[`, side), numeric_ids)
  })
  tables <- lapply(sides, `[[`, "nodes")
  nodes <- if (all(two_mode)) join_sides(tables) else tables[[1]]
  rows <- if (all(two_mode)) nrow(tables[[1]])
  layers <- Map(function(source, place) {
    columns <- if (all(two_mode)) rows + sides[[2]]$position[[place]]
    position <- c(sides[[1]]$position[[place]], columns)
    layer <- move_layer(source$layers[[1]], position, nrow(nodes))
    if (isTRUE(source[["directed"]])) declare_directed(layer) else layer
  }, sources, seq_along(sources))
  notes <- unlist(lapply(unname(sources), `[[`, "notes"))
  partial <- Reduce(`|`, lapply(sides, `[[`, "partial"))
  if (any(partial)) {
    lacking <- list_of(names(sources)[partial], "layer")
    notes <- c(notes, quiet = paste("Nodes missing from", lacking, "have no edge there."))
  }
  naming <- vapply(sides, `[[`, "", "naming")
  directed <- any(vapply(sources, function(source) isTRUE(source[["directed"]]), NA))
  source <- new_source(nodes, layers, common_naming(naming), numeric_ids, notes, rows, directed)
  source$side_naming <- if (all(two_mode)) naming
  source
}

common_naming <- function(naming) {
  if (all(naming == naming[1])) naming[[1]] else "listed"
}

# The nodes of one side, from that side of each layer; where each layer's go among them; and which
# layers lack some.
merge_side <- function(sides, numeric_ids) {
  naming <- vapply(sides, `[[`, "", "naming")
  sides <- name_by_position(sides, naming == "position")
  tables <- lapply(sides, `[[`, "nodes")
  keys <- lapply(sides, `[[`, "ids")
  if (!numeric_ids || any(naming != "edges" | vapply(keys, is.null, NA))) {
    keys <- lapply(tables, `[[`, "name")
  }
  ids <- unlist(keys, use.names = FALSE)
  ids <- unique(ids[!duplicated(number_ids(list(ids))$number[[1]])])
  if (all(naming == "edges")) {
    ids <- sort_names(ids, numeric_ids)
  }
  list(
    nodes = join_nodes(id_names(ids), tables), position = lapply(keys, match, ids),
    naming = common_naming(naming), partial = naming != "edges" & lengths(keys) < length(ids)
  )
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
  tables <- Filter(function(table) ncol(table) > 1, tables)
  join_attributes(names, tables, lapply(tables, function(table) match(names, table$name)))
}

# `rows` says where each node is in each of the tables, if at all.
join_attributes <- function(names, tables, rows) {
  attributes <- list()
  for (place in seq_along(tables)) {
    for (column in names(tables[[place]])[-1]) {
      new <- take_rows(tables[[place]][[column]], rows[[place]])
      attributes[[column]] <- fill_gaps(attributes[[column]] %||% new, new)
    }
  }
  node_table(names, attributes)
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
  sides <- source_sides(source)
  if (!has_sides(source) && !is.data.frame(nodes) && declares_sides(nodes)) {
    abort_decographon("{.arg nodes} lists two sides, but {.arg x} has one kind of node.")
  }
  nodes <- if (has_sides(source)) nodes_by_side(nodes, sides) else list(nodes)
  check_node_count(sum(vapply(nodes, NROW, 1)))
  listed <- Map(list_side, nodes, sides)
  before <- c(0L, nrow(listed[[1]]$nodes))
  position <- unlist(lapply(seq_along(sides), function(side) {
    found <- before[side] + listed[[side]]$position
    lacking <- which(is.na(found))
    if (length(lacking) > 0 && has_sides(source)) {
      # The user's sides overrule those that the order of an edge's ends suggests.
      other <- listed[[3 - side]]$nodes$name
      found[lacking] <- before[3 - side] + match(sides[[side]]$nodes$name[lacking], other)
    }
    found
  }))
  if (anyNA(position)) {
    unknown <- source$nodes$name[is.na(position)]
    abort_unknown_nodes(unknown, "x", "{.arg nodes} must list every node.")
  }
  tables <- lapply(listed, `[[`, "nodes")
  table <- if (has_sides(source)) join_sides(tables) else tables[[1]]
  rows <- list(seq_len(nrow(table)), match(seq_len(nrow(table)), position))
  source$layers <- lapply(source$layers, move_layer, position, nrow(table))
  source$nodes <- join_attributes(table$name, list(table, source$nodes), rows)
  source$numeric_ids <- source$numeric_ids && all(vapply(listed, `[[`, NA, "numeric_ids"))
  source$ids <- NULL
  if (has_sides(source)) {
    source[c("rows", "naming", "side_naming")] <- list(before[2], "listed", NULL)
  }
  source
}

# The table of the user's `nodes` for one side of a source, the position there of each of the
# side's own, and whether the names could be numeric ids.
list_side <- function(nodes, side) {
  own <- side$nodes$name
  if (is.null(nodes)) {
    return(list(nodes = side$nodes, position = seq_along(own), numeric_ids = TRUE))
  }
  unnamed <- side$naming == "position"
  listed <- as_node_table(nodes, if (!unnamed) own, if (side$numeric_ids) side$ids)
  names <- listed$nodes$name
  if (unnamed) {
    if (length(names) != length(own)) {
      abort_decographon(
        "{.arg x} has {length(own)} node{?s} without names, but {.arg nodes} lists {length(names)}."
      )
    }
    listed$position <- seq_along(own)
  }
  listed$numeric_ids <- side$numeric_ids &&
    (listed$numeric || all(is_plain_id(names[!seq_along(names) %in% listed$position])))
  listed
}

# Of the columns that could identify the nodes, takes the first that holds all the `known` names.
# Their `ids`, if they have any, spare a numeric column from being spelt out. Returns the table as
# `nodes`, the `position` there of each known node, and whether they were matched as `numeric`.
as_node_table <- function(nodes, known, ids = NULL) {
  if (is.atomic(nodes) && is.null(dim(nodes))) {
    nodes <- list(nodes)
  } else if (!is.data.frame(nodes) || ncol(nodes) == 0) {
    abort_decographon(
      "{.arg nodes} must be a vector or a data frame of nodes, not {describe_value(nodes)}."
    )
  }
  nodes <- lapply(nodes, from_integer64)
  check_node_count(length(nodes[[1]]))
  try_column <- function(column) {
    numeric <- !is.null(ids) && is_plain_number(nodes[[column]])
    keys <- if (numeric) as.vector(nodes[[column]]) else as_names(nodes[[column]])
    list(column = column, keys = keys, position = match(if (numeric) ids else known, keys))
  }
  candidates <- unique(c(stats::na.omit(match(node_words, plain_words(names(nodes)))), 1))
  tried <- lapply(candidates, try_column)
  key <- Find(function(key) !anyNA(key$position), tried) %||% tried[[1]]
  list(
    nodes = node_table(id_names(check_node_names(key$keys, "`nodes`")), nodes[-key$column]),
    position = key$position, numeric = is.numeric(key$keys)
  )
}

node_words <- c("name", "id", "node", "nodeid")
