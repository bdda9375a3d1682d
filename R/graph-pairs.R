# Lists of pairs: `i` and `j`, and any further fields with an element or a row for each pair. A
# `value` is that of (i, j) in some store.

take_pairs <- function(pairs, rows) {
  lapply(pairs, take_rows, rows)
}

join_pairs <- function(...) {
  bind_fields(list(...))
}

# Whether each of a store's values is "none"; NA where it is unobserved.
are_none <- function(value) {
  if (is.matrix(value)) rowSums(value != 0) == 0 else value == 0
}

# The pairs, and then the same from their other ends. Only a `value` needs the `store`.
with_reversed <- function(pairs, store = NULL) {
  turned <- replace(pairs, c("i", "j"), pairs[c("j", "i")])
  turned$value <- if (!is.null(pairs[["value"]])) mirror_values(store, pairs$value)
  join_pairs(pairs, turned)
}

# A directed pair is two arcs, and an undirected one is one.
as_arcs <- function(pairs, store) {
  if (pair_space(store)$directed) with_reversed(pairs, store) else pairs
}

unobserved_among <- function(pairs) {
  take_pairs(pairs[c("i", "j")], !stats::complete.cases(pairs$value))
}

# For each of n nodes, the sum of `value` over its pairs among (i, j). The second ends may count a
# value of their own.
node_sums <- function(value, i, j, n, second = value) {
  as.vector(rowsum(c(value, second, numeric(n)), c(i, j, seq_len(n))))
}

# For each of the `layers`, or for the graph as a whole, the arcs of the `pairs` that are edges
# there. Their `value` is 1 where edges carry no number, and a categorical graph's have a `label`.
layer_arcs <- function(g, layers = graph_layers(g), pairs = store_pairs(g$store)) {
  arcs <- as_arcs(pairs, g$store)
  labels <- if (g$type == "categorical") as.character(alphabet_labels(g$alphabet))
  lapply(layers %||% list(NULL), function(layer) {
    value <- layer_values(g, arcs$value, layer)
    edges <- which(value != 0)
    label <- if (!is.null(labels)) labels[arcs$value[edges] + 1L]
    list(i = arcs$i[edges], j = arcs$j[edges], value = value[edges], label = label)
  })
}

# The same as one list, with each arc's `layer` by position.
graph_arcs <- function(...) {
  arcs <- layer_arcs(...)
  c(bind_fields(arcs), list(layer = rep(seq_along(arcs), lengths(lapply(arcs, `[[`, "i")))))
}
