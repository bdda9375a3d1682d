# Sources from graph objects and graph files, which list their nodes and know whether they are
# directed. Each first becomes a listing:
#
#   n, names, attributes  the nodes; `names` may be NULL
#   ends                  edges x 2, as positions
#   table                 the edges' attributes
#   directed              one flag, one for each edge, or NULL if the file does not say
#   side                  TRUE for the column nodes, if it declares two modes
#   missing               the edges that stand for unobserved pairs
#   numeric_ids           whether the names are ids by which a user will call the nodes
#   type, levels          what as.igraph() and as.network() note for the way back

igraph_source <- function(x, columns, bipartite = NULL) {
  check_package("igraph", "to read an igraph object")
  known <- tryCatch(igraph::upgrade_graph(x), error = function(error) NULL)
  listing <- if (is.null(known)) newer_igraph_listing(unclass(x)) else igraph_listing(known)
  listing_source(listing, columns, bipartite)
}

# igraph refuses an object that a newer igraph saved. The fields that are read here have kept their
# places in every version: the size, the direction, the ends from 0, and the attributes.
newer_igraph_listing <- function(x) {
  ends <- if (length(x) >= 9 && length(x[[3]]) == length(x[[4]])) cbind(x[[3]], x[[4]])
  sound <- is.numeric(ends) && rlang::is_scalar_integerish(x[[1]]) && rlang::is_bool(x[[2]]) &&
    isTRUE(all(ends >= 0 & ends < x[[1]])) && length(x[[9]]) == 4
  if (!sound) {
    abort_decographon(c(
      "The installed {.pkg igraph} cannot read this object.",
      i = "Update it with {.code install.packages(\"igraph\")}."
    ))
  }
  nodes <- x[[9]][[3]]
  c(origin_of(x[[9]][[2]]), list(
    n = x[[1]], names = nodes[["name"]], attributes = nodes[names(nodes) != "name"],
    ends = ends + 1, table = x[[9]][[4]], directed = x[[2]]
  ))
}

igraph_listing <- function(x) {
  attributes <- igraph::vertex_attr(x)
  c(origin_of(igraph::graph_attr(x)), list(
    n = igraph::vcount(x), names = attributes[["name"]],
    attributes = attributes[names(attributes) != "name"],
    ends = igraph::as_edgelist(x, names = FALSE), table = igraph::edge_attr(x),
    directed = igraph::is_directed(x)
  ))
}

network_source <- function(x, columns, bipartite = NULL) {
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
  rows <- as.numeric(x$gal[["bipartite"]] %||% 0)
  listing <- c(origin_of(x$gal), list(
    n = n, names = if (!identical(as_names(names), as.character(seq_len(n)))) names,
    attributes = attributes, ends = ends %||% matrix(0L, 0, 2), table = table[names(table) != "na"],
    directed = network::is.directed(x), side = if (rows > 0 && rows < n) seq_len(n) > rows,
    missing = which(table[["na"]] %||% FALSE)
  ))
  listing_source(listing, columns, bipartite)
}

simplify_values <- function(values) {
  values[lengths(values) == 0] <- NA
  if (!all(lengths(values) == 1)) {
    return(values)
  }
  classed <- length(values) > 0 && is.object(values[[1]])
  if (classed) do.call(c, unname(values)) else unlist(values, use.names = FALSE)
}

origin_of <- function(attributes) {
  type <- attributes[["decorated_type"]]
  list(
    type = if (is_one_of(type, graph_types)) type, levels = attributes[["decorated_levels"]],
    numeric_ids = isTRUE(attributes[["decorated_numeric_ids"]] == 1)
  )
}

listing_source <- function(listing, columns, bipartite) {
  check_no_columns(columns[names(columns) %in% c("from", "to")], "a graph object or file")
  side <- listing$side <- listing_sides(listing, bipartite)
  table <- as.list(listing$table)
  roles <- find_roles(table, columns, ends = FALSE)
  notes <- note_ignored(table, roles)
  if (length(listing$missing) > 0) {
    observed <- unlist(table[roles$observed], use.names = FALSE) %||% rep(TRUE, nrow(listing$ends))
    table <- c(table, list(observed = replace(observed, listing$missing, FALSE)))
    roles$observed <- length(table)
  }
  for (column in c(roles$label, roles$layer)) {
    if (is_text(listing$levels) && all(table[[column]] %in% c(listing$levels, NA))) {
      table[[column]] <- factor(table[[column]], unique(listing$levels))
    }
  }
  # The row nodes go first.
  order <- if (is.null(side)) seq_len(listing$n) else order(side)
  position <- order(order)
  edges <- list(i = position[listing$ends[, 1]], j = position[listing$ends[, 2]])
  layers <- directed_layers(edges, listing$directed, table, roles, function(k) paste("edge", k))
  source <- new_source(
    listing_nodes(listing, order), layers, if (is.null(listing$names)) "position" else "listed",
    isTRUE(listing$numeric_ids) && all(is_plain_id(listing$names)), notes,
    rows = if (!is.null(side)) sum(!side), directed = any(listing$directed)
  )
  source$type <- if (identical(listing$type, "weighted") && !is.null(roles$weight)) "weighted"
  source
}

listing_nodes <- function(listing, order) {
  side <- listing$side %||% logical(listing$n)
  names <- as_names(listing$names %||% stats::ave(seq_along(side), side, FUN = seq_along))
  lapply(split(names, side), check_node_names, "`x`")
  attributes <- as.list(listing$attributes)
  if (identical(attributes[["type"]], listing$side)) {
    attributes$type <- NULL
  }
  node_table(names[order], lapply(attributes, take_rows, order))
}

# Whether each node is on the column side, or NULL for one mode. igraph marks the sides by the
# logical attribute `type`, and networkx by `bipartite`. In a file, these may be `coded` as 0 and 1.
listing_sides <- function(listing, bipartite, coded = FALSE) {
  if (isFALSE(bipartite) || !is.null(listing$side)) {
    return(if (!isFALSE(bipartite)) listing$side)
  }
  from <- listing$ends[, 1]
  to <- listing$ends[, 2]
  marks <- listing$attributes[intersect(c("type", "bipartite"), names(listing$attributes))]
  sides <- Map(marked_sides, marks, coded | names(marks) == "bipartite", isTRUE(bipartite))
  sides <- Filter(Negate(is.null), sides)
  side <- Find(function(side) all(side[from] != side[to]), sides)
  if (!is.null(side) || is.null(bipartite)) {
    return(side)
  }
  if (length(sides) == 0 && (any(from %in% to) || length(union(from, to)) < listing$n)) {
    abort_decographon(c(
      "{.arg x} does not say which side each node is on.",
      i = "Give its nodes a logical attribute {.field type}: see {.fn igraph::bipartite_mapping}."
    ))
  }
  c(sides, list(seq_len(listing$n) %in% to))[[1]]
}

marked_sides <- function(mark, coded, any_values) {
  values <- if (is_plain_column(mark) && !anyNA(mark)) sort(unique(mark), method = "radix")
  if (length(values) == 2 && (is.logical(mark) || coded && all(values %in% 0:1) || any_values)) {
    mark == values[2]
  }
}

# Whether labels can serve as names: none is blank, and none repeats within its side.
are_names <- function(labels, side = NULL) {
  length(labels) > 0 && !any(labels %in% c("", NA)) && !anyDuplicated(paste(side, labels))
}

# The `names` and `attributes` of a listing. Labels that cannot be names are kept as an attribute.
name_or_label <- function(labels, attributes, side = NULL) {
  if (is.null(labels) || are_names(labels, side)) {
    list(names = labels, attributes = attributes)
  } else {
    list(attributes = c(list(label = labels), attributes))
  }
}

# A decorated graph as one layer of a list.
own_source <- function(g) {
  if (!is.null(graph_layers(g))) {
    abort_decographon("A multiplex graph cannot be one layer of another.")
  }
  edges <- graph_edges(g)
  space <- pair_space(g)
  value <- replace(edges$value %||% rep(1, length(edges$i)), !edges$observed, NA)
  layer <- edge_layer(edges$i, edges$j, value, if (space$directed) "directed" else "undirected")
  new_source(
    g$nodes, list(c(layer, marked = TRUE)),
    numeric_ids = g$numeric_ids, rows = g$store[["rows"]], directed = space$directed
  )
}
