#' Inspect a decorated graph, or get its data back
#'
#' @param x,object A [decorated_graph()].
#' @param row.names,optional,... Ignored.
#' @return
#' * `as.matrix()`: an n x n matrix with the nodes' names, `NA` for unobserved pairs, and no edge on
#'   the diagonal. It holds numbers if the edges carry numbers, and otherwise their labels or the
#'   names of their sets of layers. Edges go from the row to the column. A two-mode graph gives its
#'   row nodes by its column nodes. Weighted layers need `as.array()`.
#' * `as.array()`: for a graph with layers, such a matrix for each layer, of zeros and ones or of
#'   weights. A directed two-mode graph has as many again for the edges from the columns to the
#'   rows, named `"reverse"` or `"<layer>_reverse"`. Otherwise the same as `as.matrix()`.
#' * `as.data.frame()`: a row for each edge in each layer and direction, with `from`, `to` and its
#'   `layer`, `label` or `weight`. If some pairs are unobserved, each has a row too (two, if
#'   directed), in which the column `observed` is `FALSE`. In a two-mode graph `from` is the row
#'   node; if the graph is also directed, `from_side` says which side `from` is on.
#'   `decorated_graph(as.data.frame(x), x$type, nodes = x$nodes)` builds the graph again, with
#'   `directed = "keep"` if it is directed.
#' * `summary()`: a list that prints, with the numbers of `nodes`, `edges` and `unobserved` pairs,
#'   the `density` among observed pairs, the quartiles of the `degrees` and of any `weights`, and
#'   data frames of the pairs in each of the `decorations` and `layers`. A node's degree counts the
#'   nodes that it is linked with. In a directed graph, `edges`, `density` and `layers` count each
#'   direction, and `reciprocity` is the share of edges that are returned. A two-mode graph has
#'   `sides`, the numbers of row and column nodes.
#' * `print()`: `x`, invisibly.
#' @examples
#' g <- decorated_graph(data.frame(from = c(1, 1, 2), to = c(2, 3, 1), layer = c("a", "a", "b")))
#' summary(g)
#' as.matrix(g)
#' as.array(g)
#' as.data.frame(g)
#' @name decorated_graph_methods
NULL

# What the user's data would hold from i to j for these values of the store: numbers, or a factor.
# A multiplex gives its decorations. Not for weighted layers.
decode_values <- function(g, value) {
  if (g$type == "weighted" || !is.null(g$alphabet$values)) {
    layer_values(g, value)
  } else {
    alphabet_labels(g$alphabet)[value + 1L]
  }
}

# A first ends x second ends array, with a slice for each of `slices`, or a matrix if that is NULL.
# decode(value, slice) turns values of the store into its cells.
fill_pairs <- function(g, slices, decode) {
  space <- pair_space(g)
  ends <- pair_ends(space)
  size <- prod(lengths(ends))
  depth <- max(length(slices), 1)
  check_memory(8 * size * depth, "The dense result", "{.fn as.data.frame} lists the edges alone.")
  pairs <- store_pairs(g$store)
  pairs <- if (is_two_mode(space)) pairs else with_reversed(pairs, g$store)
  place <- cell_index(length(ends$i), pairs$i, pairs$j - space$rows)
  cells <- rep(decode(store_values(g$store, 1, 1), 1), size * depth)
  for (slice in seq_len(depth)) {
    cells[(slice - 1) * size + place] <- decode(pairs$value, slice)
  }
  names <- c(list(g$nodes$name[ends$i], g$nodes$name[ends$j]), if (!is.null(slices)) list(slices))
  dim(cells) <- lengths(names)
  dimnames(cells) <- names
  cells
}

#' @rdname decorated_graph_methods
#' @export
as.matrix.decorated_graph <- function(x, ...) {
  warn_unused_dots(...)
  if (check_graph(x)$type == "weighted" && !is.null(graph_layers(x))) {
    abort_decographon(c(
      "{.arg x} has weights in {length(graph_layers(x))} layers, which one matrix cannot hold.",
      i = "Use {.fn as.array}, or take one layer with {.code subset(x, layers = )}."
    ))
  }
  fill_pairs(x, NULL, function(value, slice) as.vector(decode_values(x, value)))
}

#' @rdname decorated_graph_methods
#' @export
as.array.decorated_graph <- function(x, ...) {
  warn_unused_dots(...)
  layers <- graph_layers(check_graph(x))
  space <- pair_space(x)
  reverse <- if (space$directed && is_two_mode(space)) reverse_names(layers)
  if (is.null(layers) && is.null(reverse)) {
    return(as.matrix(x))
  }
  forward <- layers %||% "forward"
  fill_pairs(x, c(forward, reverse), function(value, slice) {
    if (slice > length(forward)) {
      value <- mirror_values(x$store, value)
    }
    if (is.null(layers)) {
      return(as.vector(decode_values(x, value)))
    }
    layer_values(x, value, (slice - 1) %% length(layers) + 1)
  })
}

#' @rdname decorated_graph_methods
#' @export
as.data.frame.decorated_graph <- function(x, row.names = NULL, # nolint: object_name_linter.
                                          optional = FALSE, ...) {
  edges <- graph_edges(check_graph(x))
  space <- pair_space(x)
  ids <- if (x$numeric_ids) as.numeric(x$nodes$name) else x$nodes$name
  columns <- list(from = ids[edges$i], to = ids[edges$j])
  columns$layer <- edges$layer
  columns[[if (x$type == "categorical") "label" else "weight"]] <- edges$value
  columns$observed <- if (!all(edges$observed)) edges$observed
  if (space$directed && is_two_mode(space)) {
    columns$from_side <- side_names[1 + (edges$i > space$rows)]
  }
  finish_frame(list2DF(columns), row.names, optional, ...)
}

# The rows of as.data.frame(), with the nodes as positions: list(i, j, observed, layer, value).
# `layer` is a factor, or NULL without layers, and `value` is NULL if the edges carry nothing.
graph_edges <- function(g) {
  pairs <- as_arcs(store_pairs(g$store), g$store)
  pairs <- take_pairs(pairs, order(pairs$i, pairs$j))
  linked <- layer_values(g, pairs$value) != 0
  if (!all(linked, na.rm = TRUE)) {
    pairs <- take_pairs(pairs, which(linked | is.na(linked)))
  }
  if (!is.null(graph_layers(g))) {
    return(edges_by_layer(g, pairs))
  }
  value <- decode_values(g, pairs$value)
  plain <- g$type == "binary" && all(g$alphabet$values %in% 0:1)
  list(
    i = pairs$i, j = pairs$j, observed = !is.na(value), layer = NULL,
    value = if (is.factor(value)) factor(value, levels(value)[-1]) else if (!plain) value
  )
}

# Each pair once for each of its layers. An unobserved pair comes once, with the layer NA.
edges_by_layer <- function(g, pairs) {
  layers <- graph_layers(g)
  weighted <- g$type == "weighted"
  # The table has a row for each pair or for each decoration, and one more for unobserved pairs.
  table <- if (weighted) pairs$value[, seq_along(layers), drop = FALSE] else g$alphabet$layers
  row <- if (weighted) replace(seq_along(pairs$i), is.na(table[, 1]), NA) else pairs$value + 1L
  row[is.na(row)] <- nrow(table) + 1L
  cells <- which(t(table) != 0, useNames = FALSE) - 1L
  sizes <- c(tabulate(cells %/% length(layers) + 1L, nrow(table)), 1L)
  listed <- sequence(sizes[row], (cumsum(sizes) - sizes + 1L)[row])
  layer <- as.integer(cells %% length(layers) + 1L)[listed]
  pair <- rep.int(seq_along(row), sizes[row])
  list(
    i = pairs$i[pair], j = pairs$j[pair], observed = !is.na(layer),
    layer = structure(layer, levels = layers, class = "factor"),
    value = if (weighted) table[cbind(pair, layer)]
  )
}
