#' Convert a decorated graph to igraph or network
#'
#' Methods for [igraph::as.igraph()] and [network::as.network()]. `decorated_graph()` of the result
#' gives the graph back.
#'
#' | in the decorated graph | in igraph | in network |
#' |---|---|---|
#' | nodes, with their attributes | vertices, with `name` | vertices, with `vertex.names` |
#' | directions | a directed graph | a directed network |
#' | two modes | `type`, which is `TRUE` for the columns | a bipartite network, rows first |
#' | weights and labels | the edge attribute `weight` or `label` | the same |
#' | layers | an edge for each layer of a pair, with `layer` | the same |
#' | unobserved pairs | edges whose `observed` is `FALSE` | missing edges |
#'
#' igraph has no missing edges, so its functions count an unobserved pair as an edge. To remove
#' those, use `igraph::delete_edges(x, which(!igraph::E(x)$observed))`. The graph attributes whose
#' names start with `decorated_` record the type, and the order of the layers or labels.
#'
#' @param x A [decorated_graph()].
#' @param ... Must be empty.
#' @return An `igraph` or `network` object.
#' @seealso [decorated_graph_methods] for data frames and matrices.
#' @examples
#' edges <- data.frame(from = c("ann", "bo", "bo"), to = c("bo", "ann", "cy"), weight = 1:3 / 2)
#' g <- decorated_graph(edges, directed = "keep")
#' if (requireNamespace("igraph", quietly = TRUE)) {
#'   igraph::as.igraph(g)
#' }
#' if (requireNamespace("network", quietly = TRUE)) {
#'   network::as.network(g)
#' }
#' @name decorated_graph_export
NULL

#' @rdname decorated_graph_export
#' @exportS3Method igraph::as.igraph
as.igraph.decorated_graph <- function(x, ...) { # nolint: object_name_linter.
  check_no_dots(...)
  parts <- export_parts(x, "type")
  graph <- igraph::make_empty_graph(x$n, parts$directed)
  graph <- igraph::add_edges(graph, rbind(parts$edges$from, parts$edges$to))
  sides <- if (parts$rows > 0) list(type = seq_len(x$n) > parts$rows)
  igraph::vertex_attr(graph) <- c(list(name = x$nodes$name), sides, parts$attributes)
  igraph::edge_attr(graph) <- parts$edges[-(1:2)]
  igraph::graph_attr(graph) <- parts$origin
  graph
}

#' @rdname decorated_graph_export
#' @exportS3Method network::as.network
as.network.decorated_graph <- function(x, ...) { # nolint: object_name_linter.
  check_no_dots(...)
  parts <- export_parts(x, c("na", "vertex.names"))
  edges <- parts$edges
  net <- network::network.initialize(
    x$n, parts$directed,
    multiple = !is.null(edges$layer), bipartite = if (parts$rows > 0) parts$rows else FALSE
  )
  vertices <- c(list(vertex.names = x$nodes$name), parts$attributes)
  for (name in names(vertices)) {
    net <- network::set.vertex.attribute(net, name, as.list(vertices[[name]]))
  }
  if (length(edges$from) > 0) {
    net <- network::add.edges(net, edges$from, edges$to)
    edges$na <- if (!is.null(edges$observed)) !edges$observed
    for (name in setdiff(names(edges), c("from", "to", "observed"))) {
      net <- network::set.edge.attribute(net, name, edges[[name]])
    }
  }
  network::set.network.attribute(net, names(parts$origin), parts$origin)
}

# What both packages need. Node attributes step aside from the `reserved` names.
export_parts <- function(g, reserved) {
  check_graph(g)
  rows <- as.integer(g$store[["rows"]] %||% 0)
  attributes <- as.list(g$nodes)[-seq_len(1 + (rows > 0))]
  reserved <- if (rows > 0) reserved else setdiff(reserved, "type")
  names(attributes) <- utils::tail(make.unique(c(reserved, names(attributes))), length(attributes))
  origin <- list(decorated_type = g$type, decorated_numeric_ids = as.integer(g$numeric_ids))
  listed <- graph_edges(g)
  edges <- list(from = listed$i, to = listed$j)
  edges$layer <- listed$layer
  edges[[if (g$type == "categorical") "label" else "weight"]] <- listed$value
  edges$observed <- if (!all(listed$observed)) listed$observed
  for (column in names(Filter(is.factor, edges))) {
    origin$decorated_levels <- levels(edges[[column]])
    edges[[column]] <- as.character(edges[[column]])
  }
  list(
    edges = edges, attributes = attributes, origin = origin, rows = rows,
    directed = pair_space(g)$directed
  )
}
