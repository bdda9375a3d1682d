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

# Names made from numbers are spelt out only when read, which a search for NA would do.
are_node_names <- function(x, g) {
  is.character(x) && length(x) == g$n && (g$numeric_ids || !anyNA(x))
}

is_row_count <- function(rows, n) {
  is.null(rows) || rlang::is_scalar_integer(rows) && isTRUE(rows > 0 & rows < n)
}

# In this order, each test may rely on the fields before it.
graph_field_tests <- list(
  type = function(x, g) is_one_of(x, graph_types),
  n = function(x, g) rlang::is_scalar_integer(x) && isTRUE(x >= 1),
  numeric_ids = function(x, g) rlang::is_bool(x),
  nodes = function(x, g) is.data.frame(x) && nrow(x) == g$n && are_node_names(x[["name"]], g),
  notes = function(x, g) is_text(x),
  truth = function(x, g) is.null(x) || is.list(x),
  request = function(x, g) {
    is.list(x) && is_one_of(x[["type"]], c("auto", g$type)) &&
      is_one_of(x[["storage"]], storage_choices)
  },
  store = function(x, g) {
    is.list(x) && identical(x[["n"]], g$n) && holds_weights(x) == (g$type == "weighted") &&
      is_row_count(x[["rows"]], g$n)
  },
  alphabet = function(x, g) {
    if (g$type == "weighted") {
      return(is.null(x))
    }
    is_alphabet(x, g$type, g$store[["decorations"]]) &&
      identical(x[["mirror"]], g$store[["mirror"]])
  }
)

check_graph <- function(g, arg = rlang::caller_arg(g)) {
  if (!inherits(g, "decorated_graph")) {
    abort_decographon(c(
      "{.arg {arg}} must be a {.cls decorated_graph}, not {describe_value(g)}.",
      i = "Build one with {.fn decorated_graph}."
    ))
  }
  check_format(g, "graph")
  for (field in names(graph_field_tests)) {
    if (!graph_field_tests[[field]](g[[field]], g)) {
      abort_damaged("graph", field)
    }
  }
  check_store(g$store)
  g
}
