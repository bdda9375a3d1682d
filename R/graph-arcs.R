# A graph of any kind as one plain list of its edges, to set beside another graph's.

# Returns list(arcs, unobserved). `arcs` has a row for each edge in each of the `layers` and, in a
# directed graph, in each direction: its ends `i` and `j`, its `layer` by position, its `value` (1
# where edges carry no number) and its `label`. `unobserved` is list(i, j).
graph_arcs <- function(g, layers = graph_layers(g)) {
  pairs <- store_pairs(g$store)
  ways <- list(pairs)
  if (pair_space(g)$directed) {
    ways[[2]] <- list(i = pairs$j, j = pairs$i, value = mirror_values(g$store, pairs$value))
  }
  places <- if (is.null(layers)) list(NULL) else as.list(match(layers, graph_layers(g)))
  labels <- if (g$type == "categorical") as.character(alphabet_labels(g$alphabet))
  arcs <- Map(function(way, layer) {
    value <- layer_values(g, way$value, places[[layer]])
    edge <- which(value != 0)
    list(
      i = way$i[edge], j = way$j[edge], layer = rep(layer, length(edge)), value = value[edge],
      label = if (!is.null(labels)) labels[way$value[edge] + 1L]
    )
  }, rep(ways, length(places)), rep(seq_along(places), each = length(ways)))
  hidden <- is.na(layer_values(g, pairs$value))
  list(arcs = bind_fields(arcs), unobserved = list(i = pairs$i[hidden], j = pairs$j[hidden]))
}

# What tells a node from all others. A name may be on both sides of a two-mode graph.
node_keys <- function(g) {
  space <- pair_space(g)
  if (is_two_mode(space)) paste(node_sides(space), g$nodes$name) else g$nodes$name
}
