#' Link the nodes that share a value
#'
#' Turns a table of memberships, such as diseases and their genes or authors and their papers, into
#' a graph. Two nodes are linked in a layer when they share a value in that layer's column. Missing
#' and empty values link nothing.
#'
#' @param data A data frame, with any number of rows for each node.
#' @param node The column that holds the nodes, by name or position.
#' @param layers The columns of shared values, one for each layer. Names, if any, name the layers.
#' @param type `"auto"` gives a multiplex, or a binary graph from one unnamed column. With one
#'   column, `"weighted"` and `"categorical"` keep the number of distinct values that a pair shares.
#' @param attributes Columns to keep as node attributes, renamed by their names, if any. Each node
#'   takes the value in its first row.
#' @param drop_isolated Whether to leave out the nodes that have no link.
#' @inheritParams decorated_graph
#' @return A [decorated_graph()], with its nodes sorted.
#' @examples
#' staff <- data.frame(
#'   person = c("ann", "ann", "bo", "cy", "di"),
#'   project = c("x", "y", "x", "y", "z"),
#'   office = c(1, 1, 1, 2, 2)
#' )
#' as.matrix(project_graph(staff, "person", c(work = "project", room = "office")))
#' @export
project_graph <- function(data, node, layers, type = "auto", attributes = NULL,
                          drop_isolated = FALSE, storage = "auto") {
  if (!is.data.frame(data)) {
    abort_decographon("{.arg data} must be a data frame, not {describe_value(data)}.")
  }
  request <- new_request(type, storage = storage)
  layered <- length(layers) > 1 || !is.null(names(layers))
  ids <- select_columns(data, node, "node", several = FALSE)[[1]]
  blank <- which(is.na(ids) | ids %in% "")
  if (length(blank) > 0) {
    abort_decographon("Every row needs a node, but row {blank[1]} of {.arg data} has none.")
  }
  names <- sort_names(unique(as_names(unique(ids))), is_plain_number(ids))
  position <- match_ids(ids, names)
  counted <- type %in% c("weighted", "categorical")
  layers <- lapply(select_columns(data, layers, "layers"), function(value) {
    share_values(position, value, length(names), counted)
  })
  names(layers) <- if (layered) name_layers(names(layers), length(layers))
  if (check_flag(drop_isolated)) {
    linked <- seq_along(names) %in% unlist(lapply(layers, `[`, c("i", "j")), use.names = FALSE)
    layers <- lapply(layers, move_layer, replace(cumsum(linked), !linked, NA), sum(linked))
    names <- names[linked]
  }
  kept <- if (!is.null(attributes)) select_columns(data, attributes, "attributes")
  first <- match(seq_along(names), match_ids(ids, names))
  nodes <- node_table(names, lapply(kept, take_rows, first))
  encode_source(new_source(nodes, layers, numeric_ids = is_plain_number(ids)), request)
}

# The chosen columns as a list, under the names of `chosen` where it has them.
select_columns <- function(data, chosen, arg, several = TRUE) {
  found <- find_column(chosen, arg, names(data), several)
  columns <- as.list(data)[found]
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
  advice <- paste0("Leave out common values: ", format_count(max(sizes)), " nodes share one.")
  check_limit(links, "edges", advice)
  check_memory(100 * links, "The links between nodes that share a value", advice)
  incidence <- Matrix::sparseMatrix(position[rows], group[rows], x = 1, dims = c(n, max(group, 1)))
  shared <- Matrix::mat2triplet(Matrix::tcrossprod(incidence))
  off <- shared$i != shared$j
  edge_layer(shared$i[off], shared$j[off], if (counted) shared$x[off], "undirected")
}
