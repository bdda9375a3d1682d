#' Build a decorated graph
#'
#' A decorated graph is an undirected network in which each pair of nodes carries a *decoration*:
#' no edge, or an edge with its label, its weight or its set of layers. [fit_graphon()] calls this
#' function on anything else that it is given.
#'
#' @section Types:
#' | `type` | a pair carries | `"auto"` chooses it for |
#' |---|---|---|
#' | `"binary"` | an edge or none | zero and one other value |
#' | `"categorical"` | a label or a number | text; whole numbers with at most 12 distinct values |
#' | `"multiplex"` | a set of layers | an array, a list, or edges with a `layer` |
#' | `"weighted"` | a number on any scale | all other numbers |
#'
#' The values 0 and `FALSE`, and the labels `""`, `"0"` and `"none"`, mean no edge. In a binary or
#' multiplex graph any other value is an edge; a multiplex says so when that drops weights.
#'
#' The first decoration is always `"none"`, and the others are those that occur. Numbers ascend,
#' text is sorted, and a factor keeps the order of its levels. Sets of layers come in the order
#' 00, 10, 01, 11, with names such as `"work+lunch"`.
#'
#' @section Unobserved pairs:
#' `NA` marks a pair as unobserved: it enters no count and no loss. A pair that is `NA` in one layer
#' or in one row of an edge list is unobserved in all. See also `observed` and [mask_pairs()].
#'
#' @section Nodes:
#' Layers are aligned by the names of their nodes, and a node has no edge in a layer that lacks it.
#' Nodes without names are matched by position. The diagonal of a matrix is ignored, and so is
#' asymmetry at the level of rounding.
#'
#' In an edge list, numbers are ids and not positions, and the nodes are sorted unless `nodes` gives
#' their order. An edge that is listed once, both ways or repeatedly is one edge. Loops are dropped,
#' and `print()` says how many.
#'
#' @param x The network:
#'   * a square matrix of numbers, flags or text, any `Matrix`, a `table` or a `dist`;
#'   * an n x n x layers array;
#'   * a data frame of edges, or one that holds an adjacency matrix;
#'   * an `igraph`, `tbl_graph` or `network` object;
#'   * a list of any of these, one for each layer.
#' @param type `"auto"`, `"binary"`, `"categorical"`, `"multiplex"` or `"weighted"`.
#' @param ... Must be empty.
#' @param from,to The columns that hold the ends of the edges, by name or position. The default is a
#'   pair such as `from` and `to` or `source` and `target`, else the first two columns.
#' @param layer,label,weight The column, or edge attribute, that holds each edge's layer, label or
#'   weight. By default a column of that name is used, in any case, and `weights`, `value`, `count`
#'   and `freq` also serve as the weight. `FALSE` uses none. `layer` may also name several columns
#'   of zeros and ones, one for each layer.
#' @param observed A column, or edge attribute, that is `FALSE` in the rows of unobserved pairs. By
#'   default, one called `observed`.
#' @param nodes All the nodes in order, those without an edge too: a vector, or a data frame whose
#'   other columns are kept as node attributes. Its column `name`, `id` or `node`, else its first,
#'   identifies them. If `x` has no names, `nodes` supplies them.
#' @param directed What to do with directed input.
#'   * `"error"`: refuse an asymmetric matrix or directed graph object. An edge list is taken as
#'     undirected.
#'   * `"either"`: link a pair when either direction is present.
#'   * `"both"`: link a pair when both are.
#'   * `"reciprocity"`: decorate each pair as `"none"`, `"one-way"` or `"mutual"`. Each layer of a
#'     multiplex becomes two.
#' @param combine How to merge the weights or labels of a pair that has several rows or two
#'   directions: `"sum"`, `"mean"`, `"min"`, `"max"`, `"first"` or `"last"`. By default they must
#'   agree. `"sum"` adds every row, so it counts the repeats in a list without weights.
#' @param storage `"dense"` keeps a byte for each pair (a number, if weighted), and `"sparse"` keeps
#'   only the edges and unobserved pairs. `"auto"` is sparse when those are under 10% of the pairs,
#'   or when dense storage cannot hold the graph (see [decographon_limits]).
#' @return A `decorated_graph`: a plain list that [saveRDS()] can keep. `$n` is the number of nodes,
#'   `$nodes` a data frame of their names and attributes, and `$type` the type.
#' @seealso [read_decorated_graph()] for files, [project_graph()] for nodes that share values, and
#'   [decorated_graph_methods] to get the data back out.
#' @examples
#' edges <- data.frame(
#'   from = c("ann", "ann", "bo", "bo"),
#'   to = c("bo", "cy", "ann", "di"),
#'   layer = c("work", "work", "lunch", "lunch")
#' )
#' decorated_graph(edges)
#'
#' # Weights, here the distances between cities
#' decorated_graph(eurodist)
#'
#' # A directed matrix
#' likes <- rbind(c(0, 1, 1), c(1, 0, 0), c(0, 0, 0))
#' as.matrix(decorated_graph(likes, directed = "reciprocity"))
#' @export
decorated_graph <- function(x, type = "auto", ...) {
  UseMethod("decorated_graph")
}

#' @rdname decorated_graph
#' @export
decorated_graph.default <- function(x, type = "auto", ..., from = NULL, to = NULL, layer = NULL,
                                    label = NULL, weight = NULL, observed = NULL, nodes = NULL,
                                    directed = "auto", combine = NULL, storage = "auto",
                                    bipartite = NULL) {
  check_no_dots(...)
  request <- new_request(type, directed, combine, storage, bipartite %||% if (declares_sides(nodes)) TRUE)
  columns <- new_columns(from, to, layer, label, weight, observed)
  encode_source(with_nodes(graph_source(x, columns, request$bipartite), nodes), request)
}

#' @export
decorated_graph.decorated_graph <- function(x, type = "auto", ...) {
  check_graph(x)
  if (...length() > 0 || !is_one_of(type, c("auto", x$type))) {
    abort_decographon(c(
      "{.arg x} is already a {x$type} graph, so it takes no arguments on how to build one.",
      i = if (...length() > 0) "Check {.arg {sub('^$', '(unnamed)', ...names() %||% '')}}.",
      i = "To build it another way, start from its data or from {.code as.data.frame(x)}."
    ))
  }
  x
}

new_request <- function(type = "auto", directed = "auto", combine = NULL, storage = "auto",
                        bipartite = NULL) {
  list(
    type = check_choice(type, c("auto", graph_types)),
    directed = check_choice(directed, c("auto", "keep", setdiff(direction_rules, "keep"))),
    combine = if (!is.null(combine)) check_choice(combine, combine_choices),
    storage = check_choice(storage, storage_choices),
    bipartite = if (!is.null(bipartite)) check_flag(bipartite)
  )
}

# The roles that the user gave to columns, without the NULL ones.
new_columns <- function(from, to, layer, label, weight, observed) {
  columns <- list(
    from = from, to = to, layer = layer, label = label, weight = weight, observed = observed
  )
  Filter(Negate(is.null), columns)
}

graph_source <- function(x, columns, bipartite = NULL) {
  if (is.data.frame(x)) {
    x <- from_integer64_columns(x)
    if (length(formals(frame_source)) > 2) {
      frame_source(x, columns, bipartite)
    } else if (isTRUE(bipartite)) {
      edge_frame_source(as.list(x), find_roles(as.list(x), columns), bipartite = TRUE)
    } else {
      frame_source(x, columns)
    }
  } else if (inherits(x, "igraph")) {
    do.call(igraph_source, list(x, columns, bipartite)[seq_along(formals(igraph_source))])
  } else if (inherits(x, "network")) {
    do.call(network_source, list(x, columns, bipartite)[seq_along(formals(network_source))])
  } else if (inherits(x, "decorated_graph")) {
    own_source(check_graph(x))
  } else if (is.list(x) && is.null(dim(x)) && (!is.object(x) || inherits(x, list_classes))) {
    merge_sources(lapply(x, graph_source, columns, bipartite))
  } else {
    matrix_source(x, columns, bipartite)
  }
}

list_classes <- c("list", "network.list")

matrix_source <- function(x, columns, bipartite = NULL) {
  reader <- if (isS4(x) && methods::is(x, "Matrix")) {
    matrix_package_source
  } else if (inherits(x, "dist")) {
    dist_source
  } else if (is.table(x)) {
    table_source
  } else if (is.array(x)) {
    array_source
  } else {
    abort_decographon(c(
      "Cannot build a graph from {describe_value(x)}.",
      i = "Pass a matrix, an array, a data frame of edges, an igraph or network object, or a list of
           these, one for each layer.",
      i = if (is.character(x)) "For a file, use {.fn read_decorated_graph}."
    ))
  }
  check_no_columns(columns, "a matrix")
  reader(x, bipartite)
}

check_no_columns <- function(columns, what) {
  given <- names(Filter(Negate(isFALSE), columns))
  if (length(given) > 0) {
    abort_decographon("{.arg {given}} {?is/are} for tables of edges, but the input is {what}.")
  }
}
