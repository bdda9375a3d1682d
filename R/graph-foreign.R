# Sources from graph objects, which list their nodes and know whether they are directed.

igraph_source <- function(x, columns) {
  check_package("igraph", "to read an igraph object")
  x <- igraph::upgrade_graph(x)
  attributes <- igraph::vertex_attr(x)
  object_source(
    igraph::vcount(x), attributes[["name"]], attributes[names(attributes) != "name"],
    igraph::as_edgelist(x, names = FALSE), igraph::edge_attr(x), igraph::is_directed(x), columns
  )
}

network_source <- function(x, columns) {
  check_package("network", "to read a network object")
  if (network::is.hyper(x)) {
    abort_decographon(c(
      "{.arg x} is a hypergraph, and a decorated graph links pairs of nodes.",
      i = "{.fn project_graph} links the nodes that share a group."
    ))
  }
  n <- network::network.size(x)
  names <- network::network.vertex.names(x)
  kept <- setdiff(network::list.vertex.attributes(x), c("na", "vertex.names"))
  attributes <- lapply(rlang::set_names(kept), function(name) {
    simplify_values(network::get.vertex.attribute(x, name, unlist = FALSE))
  })
  # The package's own edge lists leave out missing edges, or sort them apart from their attributes.
  edges <- Filter(Negate(is.null), x$mel)
  ends <- cbind(unlist(lapply(edges, `[[`, "outl")), unlist(lapply(edges, `[[`, "inl")))
  table <- lapply(rlang::set_names(as.character(network::list.edge.attributes(x))), function(name) {
    simplify_values(lapply(edges, function(edge) edge$atl[[name]]))
  })
  object_source(
    n, if (!identical(as_names(names), as.character(seq_len(n)))) names, attributes,
    ends %||% matrix(0L, 0, 2), table[names(table) != "na"], network::is.directed(x), columns,
    missing = which(table[["na"]] %||% FALSE)
  )
}

simplify_values <- function(values) {
  values[lengths(values) == 0] <- NA
  if (all(lengths(values) == 1)) unlist(values, use.names = FALSE) else values
}

# `ends` is a matrix of positions, `table` holds the edges' attributes, and `missing` says which
# edges stand for unobserved pairs.
object_source <- function(n, names, attributes, ends, table, directed, columns, missing = NULL) {
  check_no_columns(columns[names(columns) %in% c("from", "to")], "a graph object")
  roles <- find_roles(table, columns, ends = FALSE)
  notes <- note_ignored(table, roles)
  if (length(missing) > 0) {
    observed <- if (is.null(roles$observed)) rep(TRUE, nrow(ends)) else table[[roles$observed]]
    table <- c(table, list(observed = replace(observed, missing, FALSE)))
    roles$observed <- length(table)
  }
  layers <- attribute_layers(
    list(i = as.integer(ends[, 1]), j = as.integer(ends[, 2])), table, roles,
    if (directed) "directed" else "undirected", function(row) paste("edge", row)
  )
  nodes <- node_table(check_node_names(as_names(names %||% seq_len(n)), "`x`"), attributes)
  new_source(nodes, layers, if (is.null(names)) "position" else "listed", notes = notes)
}

# A decorated graph as one layer of a list.
own_source <- function(g) {
  if (g$type == "multiplex") {
    abort_decographon("A multiplex graph cannot be one layer of another.")
  }
  pairs <- store_pairs(g$store)
  layer <- edge_layer(pairs$i, pairs$j, decode_values(g, pairs$value), "undirected")
  new_source(g$nodes, list(layer), numeric_ids = g$numeric_ids)
}
