#' Link the nodes that share a value
#'
#' Turns a table of memberships, such as diseases and their genes or authors and their papers, into
#' a graph. Two nodes are linked in a layer when they share a value in that layer's column. Missing
#' and empty values, and unobserved pairs, link nothing.
#'
#' A two-mode graph is projected in the same way: two nodes of one side are linked when they have a
#' neighbour in common. Projection loses which value was shared. To keep that, fit the two-mode
#' graph itself: see `bipartite` in [decorated_graph()].
#'
#' @param data A data frame, with any number of rows for each node, or a two-mode
#'   [decorated_graph()].
#' @param node The column that holds the nodes, by name or position. For a two-mode graph, the side
#'   to keep: `"row"` or `"column"`.
#' @param layers The columns of shared values, one for each layer. Names, if any, name the layers.
#'   For a two-mode graph, the layers to project, by default all.
#' @param type `"auto"` gives a multiplex, or a binary graph from one unnamed column. `"weighted"`
#'   keeps the number of distinct values that a pair shares in each layer, and so does
#'   `"categorical"` for one column.
#' @param attributes Columns to keep as node attributes, renamed by their names, if any. Each node
#'   takes the value in its first row. A two-mode graph keeps all its attributes by default.
#' @param drop_isolated Whether to leave out the nodes that have no link.
#' @inheritParams decorated_graph
#' @return A [decorated_graph()], with its nodes sorted or in the order of the two-mode graph.
#' @examples
#' staff <- data.frame(
#'   person = c("ann", "ann", "bo", "cy", "di"),
#'   project = c("x", "y", "x", "y", "z"),
#'   office = c(1, 1, 1, 2, 2)
#' )
#' as.matrix(project_graph(staff, "person", c(work = "project", room = "office")))
#' @export
project_graph <- function(data, node, layers = NULL, type = "auto", attributes = NULL,
                          drop_isolated = FALSE, storage = "auto") {
  request <- new_request(type, storage = storage)
  members <- if (is.data.frame(data)) {
    table_members(data, node, layers, attributes)
  } else if (inherits(data, "decorated_graph") && is_two_mode(pair_space(check_graph(data)))) {
    side_members(data, node, layers, attributes)
  } else {
    abort_decographon(
      "{.arg data} must be a data frame or a two-mode graph, not {describe_value(data)}."
    )
  }
  nodes <- members$nodes
  layers <- lapply(members$layers, function(layer) {
    share_values(layer$position, layer$value, nrow(nodes), type %in% c("weighted", "categorical"))
  })
  if (check_flag(drop_isolated)) {
    linked <- seq_len(nrow(nodes)) %in% unlist(lapply(layers, `[`, c("i", "j")), use.names = FALSE)
    layers <- lapply(layers, move_layer, replace(cumsum(linked), !linked, NA), sum(linked))
    nodes <- take_nodes(nodes, which(linked))
  }
  encode_source(new_source(nodes, layers, numeric_ids = members$numeric_ids), request)
}

# Both return list(nodes, numeric_ids, layers), where a layer is list(position, value): the nodes
# and the values that they have.

table_members <- function(data, node, layers, attributes) {
  indexed <- index_ids(select_columns(data, node, "node", several = FALSE))
  position <- indexed$position[[1]]
  if (anyNA(position)) {
    abort_decographon(
      "Every row needs a node, but row {which(is.na(position))[1]} of {.arg data} has none."
    )
  }
  layered <- length(layers) > 1 || !is.null(names(layers))
  layers <- lapply(select_columns(data, layers, "layers"), function(value) {
    list(position = position, value = value)
  })
  names(layers) <- if (layered) name_layers(names(layers), length(layers))
  kept <- if (!is.null(attributes)) select_columns(data, attributes, "attributes")
  first <- match(seq_along(indexed$ids), position)
  list(
    nodes = node_table(id_names(indexed$ids), lapply(kept, take_rows, first)),
    numeric_ids = is.numeric(indexed$ids), layers = layers
  )
}

side_members <- function(g, node, layers, attributes) {
  side <- match(check_choice(node, side_names), side_names)
  range <- side_range(pair_space(g), side)
  nodes <- take_nodes(g$nodes[names(g$nodes) != "side"], range[1]:range[2])
  if (!is.null(attributes)) {
    nodes <- node_table(nodes$name, select_columns(nodes, attributes, "attributes"))
  }
  edges <- layers_among(g, seq_len(g$n), choose_layers(graph_layers(g), layers))
  layers <- lapply(edges, function(layer) {
    ends <- list(pmin(layer$i, layer$j), pmax(layer$i, layer$j))
    list(
      position = ends[[side]] - (range[1] - 1L),
      value = replace(ends[[3 - side]], is.na(layer$value), NA)
    )
  })
  list(nodes = nodes, numeric_ids = g$numeric_ids, layers = layers)
}

# The chosen columns as a list, under the names of `chosen` where it has them.
select_columns <- function(data, chosen, arg, several = TRUE) {
  found <- find_column(chosen, arg, names(data), several)
  columns <- lapply(as.list(data)[found], from_integer64)
  check_plain_columns(columns)
  renamed <- rlang::names2(chosen) != ""
  names(columns)[renamed] <- names(chosen)[renamed]
  columns
}

# With B the node-by-value incidence matrix, B B' counts the values that each pair shares.
share_values <- function(position, value, n, counted) {
  group <- match(value, unique(value))
  rows <- !is.na(value) & !value %in% "" & !duplicated(cell_index(n, position, group))
  sizes <- tabulate(group[rows])
  links <- min(sum(count_pairs(sizes)), count_pairs(n))
  advice <- paste0("Leave out common values: ", format_count(max(sizes, 0)), " nodes share one.")
  check_limit(links, "edges", advice)
  check_memory(100 * links, "The links between nodes that share a value", advice)
  incidence <- Matrix::sparseMatrix(position[rows], group[rows], x = 1, dims = c(n, max(group, 1)))
  shared <- Matrix::mat2triplet(Matrix::tcrossprod(incidence))
  off <- shared$i != shared$j
  edge_layer(shared$i[off], shared$j[off], if (counted) shared$x[off], "undirected")
}
