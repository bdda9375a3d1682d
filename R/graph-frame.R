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
      i = "Remove the row. List nodes that have no edge in {.arg nodes}.",
      i = if (length(table) > 2) "If each row names several nodes, give their columns as {.arg to}."
    ))
  }
  directed <- if (!is.null(roles$direction)) directed_rows(table[[roles$direction]], where)
  layers <- directed_layers(edges, directed, table, roles, where)
  check_reading(table, roles, edges, c(indexed$rows, length(indexed$ids) - sum(indexed$rows)))
  numeric_ids <- is.numeric(indexed$ids)
  source <- new_source(
    node_table(id_names(indexed$ids)), layers, "edges", numeric_ids,
    c(note_ignored(table, roles), note_blank_labels(table, roles)), indexed$rows, any(directed)
  )
  source$ids <- if (numeric_ids) indexed$ids
  source$no_edges <- no_edge_readings(table, roles, layers)
  source
}

directed_rows <- function(type, where) {
  directed <- on_distinct(as.character(type), function(x) unname(direction_words[fold_text(x)]))
  for (row in utils::head(which(is.na(directed)), 1)) {
    abort_decographon(
      "An edge's type must be Directed or Undirected, but {where(row)} has {.val {type[row]}}."
    )
  }
  directed
}

note_blank_labels <- function(table, roles) {
  blank <- if (!is.null(roles$label)) sum(table[[roles$label]] == "", na.rm = TRUE) else 0
  if (blank > 0) paste0("Read ", count_of(blank, "row"), " with an empty label as no edge.")
}

# The readings to offer if a column that only its name made the values has nothing but zeros.
no_edge_readings <- function(table, roles, layers) {
  role <- setdiff(intersect(c("weight", "label"), names(roles)), attr(roles, "given"))
  is_void <- function(layer) all(utils::head(layer$value) %in% 0) && all(layer$value %in% 0)
  if (length(role) == 1 && length(table[[1]]) > 0 && all(vapply(layers, is_void, NA))) {
    keys <- column_keys(table)
    ends <- if (is.numeric(keys)) roles[c("from", "to")]
    list(
      "if every row is an edge" = c(ends, stats::setNames(list(FALSE), role)),
      "if there are no edges" = c(ends, stats::setNames(list(keys[roles[[role]]]), role))
    )
  }
}

# As attribute_layers(). `directed` is NULL if the input does not say, one flag, or one for each
# edge. Among arcs, an undirected edge is two arcs.
directed_layers <- function(edges, directed, table, roles, where) {
  direction <- if (is.null(directed)) "unknown" else if (any(directed)) "directed" else "undirected"
  if (direction != "directed" || all(directed)) {
    return(attribute_layers(edges, table, roles, direction, where))
  }
  both <- which(!directed & edges$i != edges$j)
  row <- c(seq_along(edges$i), both)
  arcs <- list(i = c(edges$i, edges$j[both]), j = c(edges$j, edges$i[both]))
  attribute_layers(arcs, lapply(table, take_rows, row), roles, direction, function(k) where(row[k]))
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
    if (holds_yes_or_no(value)) {
      return(unname(rough_numbers(as.character(value))))
    }
    abort_decographon(c(
      "Weights must be numbers, but column {.field {names(table)[column]}} holds text.",
      i = "{.fn read_decorated_graph} reads numbers such as {.val 1,250.5} or {.val n/a} from the
           table's file. If the column holds kinds of edge, pass it as {.arg label}."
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
