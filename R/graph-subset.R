#' Take some of a graph's nodes or layers
#'
#' Gives the graph among the chosen nodes, in the chosen layers. It keeps its type, its direction,
#' its sides and the nodes' attributes, and an unobserved pair stays unobserved. Decorations that do
#' not occur in the result are dropped. One layer of weights gives a weighted graph without layers.
#'
#' @param x A [decorated_graph()].
#' @param nodes The nodes to keep, in the order wanted. By default all.
#'   * Text gives names. A number is a position, unless the graph came from an edge list with
#'     numeric ids: then it is an id. Negative positions leave nodes out.
#'   * A logical vector has a value for each row of `x$nodes`, whose columns it may use by name.
#'     `NA` leaves the node out.
#'   * For a two-mode graph, `list(rows, columns)` gives each side's nodes in any of these ways,
#'     with `NULL` for a whole side. Names or a logical vector may also cover both sides at once.
#' @param layers The layers to keep, in the order wanted: names, positions or a logical vector. By
#'   default all.
#' @param ... Must be empty.
#' @return A [decorated_graph()].
#' @examples
#' ties <- data.frame(
#'   from = c("ann", "ann", "bo", "cy"), to = c("bo", "cy", "di", "di"),
#'   layer = c("work", "lunch", "work", "work")
#' )
#' people <- data.frame(name = c("ann", "bo", "cy", "di"), age = c(31, 45, 28, 52))
#' g <- decorated_graph(ties, nodes = people)
#' subset(g, nodes = c("ann", "bo", "cy"))
#' as.data.frame(subset(g, nodes = age > 30, layers = "work"))
#' @export
subset.decorated_graph <- function(x, nodes = NULL, layers = NULL, ...) {
  check_graph(x)
  check_no_dots(...)
  kept <- choose_nodes(x, rlang::eval_tidy(rlang::enquo(nodes), x$nodes))
  space <- pair_space(x)
  source <- new_source(
    take_nodes(x$nodes, kept), layers_among(x, kept, choose_layers(graph_layers(x), layers)),
    numeric_ids = x$numeric_ids, rows = if (is_two_mode(space)) sum(kept <= space$rows)
  )
  # Asking for a binary graph would turn its one value into 1.
  type <- if (x$type == "binary") "auto" else x$type
  request <- new_request(type, if (space$directed) "keep" else "error", storage = x$request$storage)
  check_source(source, request)
  g <- encode_layers(source, request)
  if (x$type == "binary") {
    g$request <- x$request
  }
  if (identical(graph_layers(g), graph_layers(x)) && is.numeric(x$truth$latent)) {
    g$truth <- replace(x$truth, "latent", list(x$truth$latent[kept]))
  }
  g
}

# The layers of edges among the `kept` nodes. `layers` holds positions, or is NULL without layers.
layers_among <- function(g, kept, layers) {
  edges <- graph_edges(g)
  position <- replace(rep(NA_integer_, g$n), kept, seq_along(kept))
  layer <- if (is.null(layers)) 1L else match(as.integer(edges$layer), layers)
  rows <- which(!is.na(position[edges$i] + position[edges$j]) & !(is.na(layer) & edges$observed))
  value <- edges$value[rows] %||% ifelse(edges$observed[rows], 1, NA_real_)
  all <- edge_layer(
    position[edges$i[rows]], position[edges$j[rows]], value,
    if (pair_space(g)$directed) "directed" else "undirected"
  )
  if (is.null(layers)) {
    return(list(all))
  }
  split_layers(all, replace(layer, is.na(layer), 1L)[rows], graph_layers(g)[layers])
}

# Positions in the graph, the row nodes first.
choose_nodes <- function(g, nodes) {
  space <- pair_space(g)
  nodes <- from_integer64(nodes)
  kept <- if (is.null(nodes) || is.logical(nodes)) {
    choose_by_flag(nodes, g$n, "nodes")
  } else if (!is_two_mode(space)) {
    choose_on_side(g, nodes, 1)
  } else if (is.list(nodes) && length(nodes) == 2) {
    unlist(Map(choose_on_side, list(g), rows_first(nodes), 1:2), use.names = FALSE)
  } else {
    choose_on_either_side(g, nodes)
  }
  if (anyDuplicated(kept) > 0) {
    abort_decographon("{.arg nodes} has {.val {g$nodes$name[kept[anyDuplicated(kept)]]}} twice.")
  }
  kept[order(kept > space$rows)]
}

choose_on_side <- function(g, nodes, side) {
  range <- side_range(pair_space(g), side)
  all <- range[1]:range[2]
  nodes <- from_integer64(nodes)
  if (is.null(nodes) || is.logical(nodes)) {
    return(all[choose_by_flag(nodes, length(all), "nodes")])
  }
  if (!is.atomic(nodes) || length(dim(nodes)) > 1) {
    abort_decographon(
      "{.arg nodes} must hold names, numbers or logical values, not {describe_value(nodes)}."
    )
  }
  if (is_by_position(g, nodes) && are_negative(nodes)) {
    return(setdiff(all, resolve_nodes(g, -nodes, side, "nodes")))
  }
  found <- resolve_nodes(g, nodes, side, "nodes")
  warn_numeric_names(g, list(nodes), list(found), side, "nodes")
  found
}

choose_on_either_side <- function(g, nodes) {
  names <- g$nodes$name
  found <- if (is.atomic(nodes) && !is_by_position(g, nodes)) match_ids(nodes, names)
  if (anyNA(found)) {
    abort_unknown_nodes(nodes[is.na(found)], "nodes", "The nodes are in {.code x$nodes$name}.")
  }
  if (is.null(found) || any(names[found] %in% names[duplicated(names)])) {
    abort_decographon(c(
      "{.arg nodes} does not say which side each node is on.",
      i = "Use {.code nodes = list(rows, columns)}, with {.code NULL} for all of a side."
    ))
  }
  found
}

are_negative <- function(x) {
  is.numeric(x) && length(x) > 0 && isTRUE(all(x < 0))
}

# NULL chooses all.
choose_by_flag <- function(flags, count, arg) {
  if (!is.null(flags) && length(flags) != count) {
    abort_decographon("A logical {.arg {arg}} needs {count} value{?s}, not {length(flags)}.")
  }
  if (is.null(flags)) seq_len(count) else which(unname(flags))
}

# Positions among the graph's layers, which have these `names`; NULL if it has none.
choose_layers <- function(names, layers) {
  if (is.null(names)) {
    if (!is.null(layers)) {
      abort_decographon("{.arg layers} was given, but {.arg x} has no layers.")
    }
    return(NULL)
  }
  found <- find_layers(names, layers)
  if (length(found) == 0 || anyNA(found) || anyDuplicated(found) > 0) {
    abort_decographon(c(
      "{.arg layers} must choose one or more of the {list_of(names, 'layer')}, each once.",
      x = if (anyNA(found)) "There is no layer {.val {layers[is.na(found)][1]}}.",
      i = if (anyNA(found) && is.numeric(layers)) "A number is a position. Give names as text."
    ))
  }
  found
}

find_layers <- function(names, layers) {
  if (is.null(layers) || is.logical(layers)) {
    choose_by_flag(layers, length(names), "layers")
  } else if (are_negative(layers) && all(-layers %in% seq_along(names))) {
    seq_along(names)[layers]
  } else if (is.atomic(layers)) {
    match_names(layers, names)
  }
}
