# The term edgecov(): a number for each pair, from a matrix, a table of pairs or another network.

edge_terms <- function(graph, x, label, attrname, default) {
  if (!is.null(default) && !is_number(default)) {
    abort_decographon("{.arg default} must be one number, not {describe_value(default)}.")
  }
  if (is.data.frame(x)) {
    return(table_terms(graph, x, label, attrname, default))
  }
  if (inherits(x, c("network", "igraph", "decorated_graph"))) {
    return(network_terms(graph, x, label, attrname, default))
  }
  matrix_terms(graph, x, label)
}

matrix_terms <- function(graph, x, label) {
  if (inherits(x, "dist") || isS4(x) && methods::is(x, "Matrix")) {
    check_memory(8 * as.numeric(graph$n)^2, "The covariate", "Give it as a data frame of pairs.")
    labelled <- !inherits(x, "dist") || !is.null(attr(x, "Labels"))
    x <- if (labelled) as.matrix(x) else unname(as.matrix(x))
  }
  if (!is.matrix(x) || !(is.numeric(x) || is.logical(x))) {
    abort_decographon(
      "{.fn edgecov} needs a matrix of numbers, a data frame of pairs or a network, not
       {describe_value(x)}."
    )
  }
  kind <- if (is_two_mode(pair_space(graph))) "oblong" else "matrix"
  new_terms(kind, list(pair_matrix(graph, x, label)), paste0("edgecov.", label))
}

# The matrix in the order of the graph's nodes.
pair_matrix <- function(graph, x, label) {
  space <- pair_space(graph)
  wanted <- lapply(pair_ends(space), function(end) graph$nodes$name[end])
  given <- list(rownames(x), colnames(x))
  if (!is_two_mode(space) && nrow(x) == ncol(x)) {
    given <- list(given[[1]] %||% given[[2]], given[[2]] %||% given[[1]])
  }
  places <- Map(function(wanted, given, size) {
    if (is.null(given) && size != length(wanted)) {
      abort_decographon(
        "The covariate {.field {label}} is {nrow(x)} x {ncol(x)}, but the graph has
         {paste(lengths(pair_ends(space)), collapse = ' x ')} nodes."
      )
    }
    place <- if (is.null(given)) seq_len(size) else match(wanted, as_names(given))
    if (anyNA(place)) {
      abort_decographon(c(
        "The covariate {.field {label}} is missing for {list_of(wanted[is.na(place)], 'node', 3)}.",
        i = "Name its rows and columns as the nodes, or use {.fn unname} if they are in order."
      ))
    }
    place
  }, wanted, given, dim(x))
  x <- unname(x[places$i, places$j, drop = FALSE]) + 0
  if (!is_two_mode(space)) {
    diag(x) <- 0
  }
  if (!all(is.finite(x))) {
    first <- which(!is.finite(x), arr.ind = TRUE)[1, ]
    abort_missing_pair(label, c(wanted$i[first[1]], wanted$j[first[2]]))
  }
  if (is_symmetric(space) && !isSymmetric(x)) {
    abort_two_values(label)
  }
  x
}

table_terms <- function(graph, x, label, attrname, default) {
  ends <- named_ends(names(x)) %||% 1:2
  columns <- attrname %||% names(x)[-ends]
  usable <- vapply(as.list(x), function(column) is.numeric(column) || is.logical(column), NA)
  if (ncol(x) < 3 || !is.character(columns) || !isTRUE(all(usable[columns]))) {
    abort_decographon(c(
      "{.fn edgecov} needs two columns of nodes and a column of numbers in {.field {label}}.",
      i = "Its columns are {.field {names(x)}}; {.arg attrname} picks among them."
    ))
  }
  pairs <- resolve_pairs(graph, list2DF(list(from = x[[ends[1]]], to = x[[ends[2]]])))
  values <- lapply(columns, function(column) {
    listed_values(graph, pairs, as.numeric(x[[column]]), column, default)
  })
  own <- length(columns) > 1 || !is.null(attrname) || !grepl("^[[:alnum:]._]+$", label)
  new_terms("listed", values, paste0("edgecov.", if (own) columns else label))
}

# As in ergm: 1 for an edge of `x`, or its attribute `attrname`, and otherwise 0.
network_terms <- function(graph, x, label, attrname, default) {
  if (!is.null(attrname) && (!rlang::is_string(attrname) || inherits(x, "decorated_graph"))) {
    abort_decographon("{.arg attrname} must name one edge attribute of a network or igraph object.")
  }
  if (!inherits(x, "decorated_graph")) {
    type <- if (is.null(attrname)) "binary" else "weighted"
    x <- suppressMessages(
      decorated_graph(x, type, weight = attrname %||% FALSE, label = FALSE, layer = FALSE),
      classes = "decographon_message"
    )
  }
  label <- attrname %||% label
  edges <- graph_edges(check_graph(x))
  if (!is.null(edges$layer) || is.factor(edges$value)) {
    abort_decographon("The covariate {.field {label}} must have one layer, and no labels.")
  }
  place <- node_places(graph, x, label)
  value <- replace(edges$value %||% rep(1, length(edges$i)), !edges$observed, NA)
  ways <- if (pair_space(x)$directed) 1 else 2
  pairs <- list(i = place[c(edges$i, if (ways == 2) edges$j)])
  pairs$j <- place[c(edges$j, if (ways == 2) edges$i)]
  kept <- which(!is.na(pairs$i + pairs$j))
  pairs <- take_pairs(pairs, kept)
  arcs <- function(i, j) sort(cell_index(graph$n, i, j))
  if (!pair_space(graph)$directed && !identical(arcs(pairs$i, pairs$j), arcs(pairs$j, pairs$i))) {
    abort_two_values(label)
  }
  values <- listed_values(graph, pairs, rep(value, ways)[kept], label, default %||% 0, arcs = TRUE)
  new_terms("listed", list(values), paste0("edgecov.", label))
}

# For each node of `other`, its place in `graph`, or NA. Nodes without names go by position.
node_places <- function(graph, other, label) {
  sizes <- side_sizes(pair_space(other))
  is_unnamed <- identical(other$nodes$name, as.character(sequence(sizes)))
  if (is_unnamed && identical(sizes, side_sizes(pair_space(graph)))) {
    return(seq_len(graph$n))
  }
  by_side <- length(sizes) == 2 && is_two_mode(pair_space(graph))
  key <- function(g) paste(if (by_side) node_sides(pair_space(g)), g$nodes$name)
  lacking <- graph$nodes$name[!key(graph) %in% key(other)]
  if (length(lacking) > 0) {
    abort_decographon(c(
      "The covariate {.field {label}} is missing for {list_of(lacking, 'node', 3)}.",
      i = "Give its nodes the graph's names, or none if they are the same nodes in order."
    ))
  }
  match(key(other), key(graph))
}

# With `arcs`, each row is one direction only.
listed_values <- function(graph, pairs, x, label, default, arcs = FALSE) {
  space <- pair_space(graph)
  kept <- in_space(space, pairs$i, pairs$j)
  i <- pairs$i[kept]
  j <- pairs$j[kept]
  x <- x[kept]
  if (!all(is.finite(x))) {
    first <- which(!is.finite(x))[1]
    abort_missing_pair(label, graph$nodes$name[c(i[first], j[first])])
  }
  # In a directed graph, a table that lists every pair just once serves both directions.
  key <- pair_key(space$n, i, j)
  oriented <- space$directed && (arcs || anyDuplicated(key) > 0 || length(key) < space_size(space))
  key <- if (oriented) cell_index(space$n, i, j) else key
  if (any(x != x[match(key, key)])) {
    abort_two_values(label)
  }
  once <- !duplicated(key)
  lacking <- (1 + oriented) * space_size(space) - sum(once)
  if (lacking > 0 && is.null(default)) {
    abort_decographon(c(
      "The covariate {.field {label}} is missing for {count_of(lacking, 'pair')}.",
      i = "List them, or give their value as in {.code edgecov(x, default = 0)}."
    ))
  }
  list(n = space$n, oriented = oriented, key = key[once], x = x[once], default = default %||% 0)
}

abort_missing_pair <- function(label, nodes) {
  abort_decographon("The covariate {.field {label}} is missing or infinite for {.val {nodes}}.")
}

abort_two_values <- function(label) {
  abort_decographon(c(
    "The covariate {.field {label}} gives a pair two different values.",
    i = "In an undirected graph it must be symmetric."
  ))
}
