#' Build a decorated graph
#'
#' A decorated graph is a network in which each pair of nodes carries a *decoration*: no edge, or an
#' edge with its label, its weights or its set of layers. The network may be directed, and may have
#' two kinds of node. [fit_graphon()] calls this function on anything else that it is given.
#'
#' @section Types:
#' | `type` | a pair carries | `"auto"` chooses it for |
#' |---|---|---|
#' | `"binary"` | an edge or none | zero and one other value |
#' | `"categorical"` | a label or a number | text; whole numbers with at most 12 distinct values |
#' | `"multiplex"` | a set of layers | an array, a list, or edges with a `layer` |
#' | `"weighted"` | a number on any scale, or one in each layer | all other numbers, in one layer |
#'
#' The values 0 and `FALSE`, and the labels `""`, `"0"` and `"none"`, mean no edge. In a binary or
#' multiplex graph any other value is an edge; a multiplex says so when that drops weights.
#' `type = "weighted"` keeps the weights of every layer.
#'
#' The first decoration is always `"none"`, and the others are those that occur. Numbers ascend,
#' text is sorted, and a factor keeps the order of its levels. Sets of layers come in the order
#' 00, 10, 01, 11, with names such as `"work+lunch"`.
#'
#' @section Directed graphs:
#' With `directed = "keep"`, a pair's decoration holds both directions, so that a fit estimates how
#' they depend on each other. Seen from the first node of the pair, a binary decoration is `"none"`,
#' `"out"`, `"in"` or `"mutual"`. With layers it reads like `"advice:out+friend:mutual"`, and with
#' labels like `"ally/foe"`, where the second label is that of the reverse edge. A matrix has its
#' edges from the row to the column.
#'
#' @section Two-mode graphs:
#' A two-mode (bipartite) graph links *row nodes*, such as plants, with *column nodes*, such as
#' their pollinators. Pairs within a side do not exist. It is built when `bipartite = TRUE`, when
#' the input or `nodes` declares two sides, or when no row of a matrix or table has the name of a
#' column. In an edge list `from` is the row node and `to` the column node, and the same id in both
#' columns means two nodes. If `nodes` gives the sides, an edge may be listed from either end, and
#' one within a side is an error. Direction is kept only if edges start on both sides.
#'
#' `$nodes` lists the row nodes and then the column nodes, and has a column `side`.
#'
#' @section Unobserved pairs:
#' `NA` marks a pair as unobserved: it enters no count and no loss. A pair is observed or not as a
#' whole, so an `NA` in one layer, one direction or one row of an edge list hides the others too.
#' A note counts the pairs of which something known was lost in this way. See also `observed` and
#' [mask_pairs()].
#'
#' The exception is an edge list made from a matrix with one triangle blanked out. If all pairs are
#' listed both ways, and every value has `NA` the other way round, those `NA`s are ignored.
#'
#' @section What is left out:
#' Each column, row, key and section of the input is used, or is named in a message of class
#' `decographon_message`, which `print()` repeats. Empty columns, row numbers and a diagonal of one
#' value hold nothing, and pass in silence.
#'
#' A reading that cannot be right is an error, which shows the call for each other reading. That is
#' so when the edges would be mostly loops or there would be none, when unused columns could hold
#' the ends, and when an unused column could hold the values: it has many zeros, or every pair has a
#' row. `weight = FALSE` says that every row is an edge.
#'
#' @section Surveys:
#' A table may have a row for each respondent, and a column for each person named. Give those
#' columns as `to`; a numbered series such as `friend1`, `friend2` is recognised, and several series
#' become layers. An empty cell names no one, and nor does a code such as 0, -9 or 99 that is no
#' respondent's id. Set `directed = "keep"` to keep who named whom. The codes that SPSS declares
#' missing, as the haven package reads them, are `NA`.
#'
#' @section Nodes:
#' Layers are aligned by the names of their nodes, and a node has no edge in a layer that lacks it.
#' Nodes without names are matched by position. The diagonal of a matrix is ignored, and so is
#' asymmetry at the level of rounding.
#'
#' In an edge list, numbers are ids and not positions, and the nodes are sorted unless `nodes` gives
#' their order. An undirected edge that is listed once, both ways or repeatedly is one edge. Loops
#' are dropped, and a message says how many. Columns of class `integer64` are read exactly; ids too
#' long for a double become text.
#'
#' @param x The network:
#'   * a matrix of numbers, flags or text, any `Matrix`, a `table` or a `dist`;
#'   * an array with such a matrix for each layer, the layers being its third dimension;
#'   * a data frame of edges, or one that holds an adjacency matrix or an incidence table;
#'   * an `igraph`, `tbl_graph` or `network` object, which has two modes if it is a bipartite
#'     `network` or its nodes have a logical attribute `type`;
#'   * a list of any of these, one for each layer.
#' @param type `"auto"`, `"binary"`, `"categorical"`, `"multiplex"` or `"weighted"`.
#' @param ... Must be empty.
#' @param from,to The columns that hold the ends of the edges, by name or position. The default is a
#'   pair such as `from` and `to` or `source` and `target`, else the two columns that share their
#'   values. Where that is not clear, an error shows the call for each reading. `to` may be
#'   several columns of nominations.
#' @param layer,label,weight The column, or edge attribute, that holds each edge's layer, label or
#'   weight. By default a column of that name is used, in any case, and `weights`, `value`, `count`
#'   and `freq` also serve as the weight. `FALSE` uses none. `layer` may also name several columns
#'   of zeros and ones, one for each layer.
#' @param observed A column, or edge attribute, that is `FALSE` in the rows of unobserved pairs. By
#'   default, one called `observed`.
#' @param nodes All the nodes in order, those without an edge too: a vector, or a data frame whose
#'   other columns are kept as node attributes. Its column `name`, `id` or `node`, else its first,
#'   identifies them. If `x` has no names, `nodes` supplies them. For two sides, give
#'   `list(rows, columns)`, each a vector, a data frame or `NULL`, or one data frame whose column
#'   `side` is `"row"` or `"column"`.
#' @param directed What to do with directed input.
#'   * `"auto"`: keep the direction of an object that says it is directed, or of a table whose
#'     column `Type` does, as Gephi's. Otherwise as `"error"`.
#'   * `"keep"`: build a directed graph, unless the input says that it is undirected.
#'   * `"error"`: refuse a matrix or a directed object unless it is symmetric. An edge list is taken
#'     as undirected.
#'   * `"either"`: link a pair when either direction is present.
#'   * `"both"`: link a pair when both are.
#'   * `"reciprocity"`: decorate each pair as `"none"`, `"one-way"` or `"mutual"`. Each layer of a
#'     multiplex becomes two.
#' @param combine How to merge the weights or labels of a pair that has several rows or two
#'   directions: `"sum"`, `"mean"`, `"min"`, `"max"`, `"first"` or `"last"`. By default they must
#'   agree. `"sum"` adds every row, so it counts the repeats in a list without weights. A
#'   directed graph merges each direction's rows apart. Weights that cancel to 0 leave no edge.
#' @param storage `"dense"` keeps a byte for each pair (a number, if weighted), and `"sparse"` keeps
#'   only the edges and unobserved pairs. `"auto"` is sparse when those are under 10% of the pairs,
#'   or when dense storage cannot hold the graph (see [decographon_limits]). A two-mode graph
#'   counts the pairs within its sides here, as dense storage has room for them. Directed weights
#'   and weighted layers are always kept sparsely, which is the smaller way at any density.
#' @param bipartite Whether the graph has two kinds of node. `NULL` lets the input decide.
#' @return A `decorated_graph`: a plain list that [saveRDS()] can keep. `$n` is the number of nodes,
#'   `$nodes` a data frame of their names and attributes, and `$type` the type.
#' @seealso [read_decorated_graph()] for files, [project_graph()] for nodes that share values,
#'   [subset.decorated_graph()] for a part of a graph, and [decorated_graph_methods] and
#'   [decorated_graph_export] to get the data back out.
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
#' decorated_graph(likes, directed = "keep")
#'
#' # Two kinds of node
#' visits <- rbind(clover = c(bee = 12, moth = 0, fly = 3), thistle = c(7, 2, 0))
#' decorated_graph(visits, type = "weighted")
#'
#' # Weights in each layer and direction
#' edges$weight <- c(2.5, 1, 4, 0.5)
#' decorated_graph(edges, type = "weighted", directed = "keep")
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
  bipartite <- bipartite %||% if (declares_sides(nodes)) TRUE
  request <- new_request(type, directed, combine, storage, bipartite)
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
    frame_source(plain_columns(x), columns, bipartite)
  } else if (inherits(x, "igraph")) {
    igraph_source(x, columns, bipartite)
  } else if (inherits(x, "network")) {
    network_source(x, columns, bipartite)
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
