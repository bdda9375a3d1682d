graph_types <- c("binary", "categorical", "multiplex", "weighted")
storage_choices <- c("auto", "dense", "sparse")

# nodes        a data frame: `name`, then `side` in a two-mode graph, then the node attributes
# numeric_ids  whether a number in `pairs` is an id, and not a position
# alphabet     see new_alphabet(); NULL in a weighted graph
# store        see R/graph-store.R
# notes        what was dropped or changed on the way in
# truth        list(model, latent) in a sampled graph
# request      the `type` and `storage` that were asked for, either of which may be "auto"
new_decorated_graph <- function(type, nodes, alphabet, store, numeric_ids = FALSE,
                                notes = character(), truth = NULL,
                                request = list(type = type, storage = "auto")) {
  nodes <- with_side_column(nodes, pair_space(store))
  structure(
    list(
      format = format_version, type = type, n = nrow(nodes), nodes = nodes,
      numeric_ids = numeric_ids, alphabet = alphabet, store = store, notes = notes, truth = truth,
      request = request[c("type", "storage")]
    ),
    class = "decorated_graph"
  )
}

side_names <- c("row", "column")

with_side_column <- function(nodes, space) {
  if (!is_two_mode(space)) {
    return(nodes)
  }
  side <- side_names[node_sides(space)]
  attributes <- as.list(nodes)[-1]
  if (identical(as.character(attributes[["side"]]), side)) {
    attributes$side <- NULL
  }
  node_table(nodes$name, c(list(side = side), attributes))
}

# What tells a node from all others. A name may be on both sides of a two-mode graph.
node_keys <- function(g) {
  space <- pair_space(g)
  if (is_two_mode(space)) paste(node_sides(space), g$nodes$name) else g$nodes$name
}

check_graph <- function(g, arg = rlang::caller_arg(g)) {
  if (!inherits(g, "decorated_graph")) {
    abort_decographon(c(
      "{.arg {arg}} must be a {.cls decorated_graph}, not {describe_value(g)}.",
      i = "Build one with {.fn decorated_graph}."
    ))
  }
  check_format(g, "graph")
  check_graph_fields(g)
  check_store(g$store)
  g
}

check_graph_fields <- function(g) {
  check_fields(
    "graph",
    type = is_one_of(g$type, graph_types), n = is_labels(g[["n"]], 1, Inf),
    numeric_ids = rlang::is_bool(g$numeric_ids),
    # Names made from numbers are spelt out only when read, which a search for NA would do.
    nodes = is.data.frame(g$nodes) && is.character(g$nodes[["name"]]) &&
      all(c(nrow(g$nodes), length(g$nodes$name)) == g$n, g$numeric_ids || !anyNA(g$nodes$name)),
    notes = is_text(g$notes), truth = is.list(g$truth %||% list()),
    request = is_one_of(g$request$type, c("auto", g$type)) &&
      is_one_of(g$request$storage, storage_choices),
    store = identical(g$store[["n"]], g$n) && holds_weights(g$store) == (g$type == "weighted") &&
      (is.null(g$store$rows) || is_labels(g$store$rows, 1, g$n - 1)),
    alphabet = if (g$type == "weighted") {
      is.null(g$alphabet)
    } else {
      is_alphabet(g$alphabet, g$type, g$store$decorations) &&
        identical(g$alphabet$mirror, g$store$mirror)
    }
  )
}
