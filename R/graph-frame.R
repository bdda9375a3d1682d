# Sources from tables of edges whose columns have known roles.

# `where` names a row in an error. If `bipartite`, the first ends are the row nodes, except in the
# rows that the column `from_side` of as.data.frame() marks.
edge_frame_source <- function(table, roles, where = function(row) paste("row", row),
                              bipartite = FALSE) {
  bipartite <- isTRUE(bipartite)
  ends <- table[c(roles$from, roles$to)]
  turned <- if (bipartite) turned_rows(table)
  if (bipartite && "from_side" %in% names(table)) {
    roles$from_side <- match("from_side", names(table))
  }
  indexed <- if (bipartite) index_sides(turn_ends(ends, turned)) else index_ids(ends)
  edges <- stats::setNames(turn_ends(indexed$position, turned), c("i", "j"))
  for (end in which(vapply(edges, anyNA, NA))) {
    abort_decographon(c(
      "An edge needs two nodes, but {where(which(is.na(edges[[end]]))[1])} has none in
       {.field {names(ends)[end]}}.",
      i = "Remove the row. List nodes that have no edge in {.arg nodes}."
    ))
  }
  layers <- attribute_layers(edges, table, roles, "unknown", where)
  numeric_ids <- is.numeric(indexed$ids)
  source <- new_source(
    node_table(id_names(indexed$ids)), layers, "edges", numeric_ids, note_ignored(table, roles),
    rows = indexed$rows
  )
  source$ids <- if (numeric_ids) indexed$ids
  source
}

# As index_ids(), but each end has nodes of its own, and `rows` counts the first end's.
index_sides <- function(ends) {
  sides <- lapply(unname(ends), function(end) number_ids(list(end)))
  check_node_count(length(sides[[1]]$place) + length(sides[[2]]$place))
  sides <- lapply(sides, sort_ids)
  ids <- lapply(sides, `[[`, "ids")
  if (!all(vapply(ids, is.numeric, NA))) {
    ids <- lapply(ids, id_names)
  }
  rows <- length(ids[[1]])
  position <- list(sides[[1]]$position[[1]], rows + sides[[2]]$position[[1]])
  list(ids = c(ids[[1]], ids[[2]]), position = position, rows = rows)
}

# A lone column that has no role is more likely an oversight than a choice, so it gets a message.
note_ignored <- function(table, roles) {
  ignored <- names(table)[setdiff(seq_along(table), unlist(roles))]
  if (length(ignored) == 0) {
    return(character())
  }
  note <- paste0("Ignored the edges' ", list_of(ignored, "column"), ".")
  if (length(ignored) == 1 && attr(roles, "guessed") && all(names(roles) %in% c("from", "to"))) {
    inform_decographon(c(
      "{note}",
      i = "Name it as {.arg weight}, {.arg label} or {.arg layer}, or set {.code weight = FALSE}."
    ))
  }
  note
}

# The layers of the edges list(i, j), whose attributes are the columns of `table`.
attribute_layers <- function(edges, table, roles, direction, where) {
  hidden <- unobserved_rows(table, roles$observed, where)
  layer_of <- function(value) {
    layer <- edge_layer(edges$i, edges$j, value, direction)
    if (length(hidden) > 0) {
      layer$value <- replace(layer$value %||% rep(1, length(edges$i)), hidden, NA)
      layer$marked <- TRUE
    }
    layer
  }
  if (length(roles$layer) > 1) {
    layers <- lapply(table[roles$layer], layer_of)
    return(stats::setNames(layers, name_layers(names(layers), length(layers))))
  }
  all <- layer_of(edge_values(table, roles))
  if (is.null(roles$layer)) {
    return(list(c(all, categorical = !is.null(roles$label))))
  }
  layers <- index_layers(table[[roles$layer]])
  index <- layers$position
  if (anyNA(index)) {
    # An unobserved pair is unobserved in every layer, so its row need not name one.
    index[is.na(index) & is.na(all$value %||% 1)] <- 1L
  }
  if (anyNA(index)) {
    abort_decographon("Every edge needs a layer, but {where(which(is.na(index))[1])} has none.")
  }
  split_layers(all, index, name_layers(layers$names, length(layers$names)))
}

# The layers' names, and each row's position among them. A factor keeps all its levels, in order.
index_layers <- function(column) {
  if (is.factor(column)) {
    levels <- as_names(levels(column))
    names <- setdiff(levels, c("", NA))
    return(list(names = names, position = match(levels, names)[column]))
  }
  indexed <- index_ids(list(column), "decorations", too_many_layers)
  list(names = id_names(indexed$ids), position = indexed$position[[1]])
}

edge_values <- function(table, roles) {
  column <- roles$label %||% roles$weight
  value <- if (!is.null(column)) from_integer64(table[[column]], exact = !is.null(roles$label))
  if (!is.null(roles$weight) && (is.character(value) || is.factor(value))) {
    abort_decographon(c(
      "Weights must be numbers, but column {.field {names(table)[column]}} holds text.",
      i = "Convert it with {.fn as.numeric}, or pass it as {.arg label}."
    ))
  }
  value
}

unobserved_rows <- function(table, column, where) {
  if (is.null(column)) {
    return(integer())
  }
  flag <- from_integer64(table[[column]])
  odd <- which(!flag %in% c(0, 1) | !(is.logical(flag) || is.numeric(flag)))
  if (length(odd) > 0) {
    abort_decographon(c(
      "Column {.field {names(table)[column]}} must be TRUE or FALSE, but {where(odd[1])} has
       {.val {flag[odd[1]]}}.",
      i = "If it does not mark unobserved pairs, set {.code observed = FALSE}."
    ))
  }
  which(flag == 0)
}
