# Sources from tables of edges whose columns have known roles.

# `where` names a row in an error.
edge_frame_source <- function(table, roles, where = function(row) paste("row", row)) {
  ends <- lapply(table[c(roles$from, roles$to)], function(end) {
    if (is_plain_number(end)) as.vector(end) else as.character(end)
  })
  for (end in 1:2) {
    ids <- ends[[end]]
    blank <- which(if (is.character(ids)) is.na(ids) | ids == "" else !is.finite(ids))
    if (length(blank) > 0) {
      abort_decographon(c(
        "An edge needs two nodes, but {where(blank[1])} has none in {.field {names(ends)[end]}}.",
        i = "Remove the row. List nodes that have no edge in {.arg nodes}."
      ))
    }
  }
  numeric_ids <- is.numeric(ends[[1]]) && is.numeric(ends[[2]])
  names <- unique(c(as_names(unique(ends[[1]])), as_names(unique(ends[[2]]))))
  names <- sort_names(names, numeric_ids)
  edges <- list(i = match_ids(ends[[1]], names), j = match_ids(ends[[2]], names))
  layers <- attribute_layers(edges, table, roles, "unknown", where)
  new_source(node_table(names), layers, "edges", numeric_ids, note_ignored(table, roles))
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
    layer$value[hidden] <- NA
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
  layer <- table[[roles$layer]]
  names <- if (is.factor(layer)) as_names(levels(layer)) else as_names(unique(layer))
  names <- setdiff(names, c("", NA))
  if (!is.factor(layer)) {
    names <- sort_names(names, is_plain_number(layer))
  }
  # An unobserved pair is unobserved in every layer, so its row need not name one.
  index <- match_ids(layer, names)
  index[is.na(index) & is.na(all$value)] <- 1L
  if (anyNA(index)) {
    abort_decographon("Every edge needs a layer, but {where(which(is.na(index))[1])} has none.")
  }
  split_layers(all, index, name_layers(names, length(names)))
}

edge_values <- function(table, roles) {
  column <- roles$label %||% roles$weight
  value <- if (!is.null(column)) table[[column]]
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
  flag <- table[[column]]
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
