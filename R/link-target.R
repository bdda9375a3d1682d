# What link_prediction() and missing_links() predict: a link from the first node to the second, in
# one `layer` or with NULL in any, knowing the pair's values of the variables `given`.

check_target <- function(g, layer, given) {
  if (!is.null(layer)) {
    if (length(layer) != 1) {
      abort_decographon("{.arg layer} must be one layer, not {describe_value(layer)}.")
    }
    layer <- layer_names(g, layer)
  }
  list(layer = layer, given = check_given_names(g, layer, given))
}

check_given_names <- function(g, layer, given) {
  if (length(given) == 0) {
    return(character())
  }
  layers <- graph_layers(g)
  directed <- pair_space(g)$directed
  if (!directed && is.character(given) && any(!given %in% layers & endsWith(given, "reverse"))) {
    abort_decographon(c(
      "{.arg given} names a reverse direction, but the graph is undirected.",
      i = "Build it with {.code directed = \"keep\"}."
    ))
  }
  given <- if (directed) {
    pick_names(given, c(layers, reverse_names(layers)), "layer")
  } else if (!is.null(layer)) {
    layer_names(g, given)
  }
  if (is.null(layer) && (!directed || any(given %in% layers))) {
    abort_decographon("{.arg given} needs a {.arg layer} to predict.")
  }
  if (any(given %in% layer)) {
    abort_decographon("{.arg given} must not hold {.val {layer}}, the layer to predict.")
  }
  given
}

# Whether each of a store's values is such a link; NA where the pair is unobserved.
is_target <- function(g, layer, value) {
  layer_values(g, value, layer) != 0
}

# The argument `given` of predict(), for pairs that have these values of the store.
given_values <- function(g, given, value) {
  layers <- graph_layers(g)
  lapply(rlang::set_names(given), function(name) {
    known <- if (name %in% layers) {
      layer_values(g, value, name)
    } else {
      layer_values(g, mirror_values(g$store, value), layers[match(name, reverse_names(layers))])
    }
    if (g$type == "multiplex") as.integer(known) else known
  })
}

# The target alone, as a binary graph of the same kind.
target_graph <- function(g, layer) {
  space <- pair_space(g)
  alphabet <- number_alphabet(1, "binary")
  alphabet <- if (space$directed) directed_alphabet(alphabet, "binary") else alphabet
  store <- target_store(g, layer)
  g[c("type", "alphabet")] <- list("binary", alphabet)
  drawn_graph(g, store)
}

# Its codes, which with direction are those of `direction_names`.
target_store <- function(g, layer, storage = "auto") {
  space <- pair_space(g)
  pairs <- store_pairs(g$store)
  back <- if (space$directed) is_target(g, layer, mirror_values(g$store, pairs$value)) else 0
  store_from_pairs(
    g$n, pairs$i, pairs$j, is_target(g, layer, pairs$value) + 2 * back, 2 + 2 * space$directed,
    storage, space$rows, if (space$directed) c(1L, 3L, 2L, 4L)
  )
}

# The target's rows: `ways` as in R/link-terms.R, `union` without direction, and `unobserved`.
target_links <- function(g, layer) {
  store <- target_store(g, layer, "sparse")
  list(
    ways = layer_links(store, c(0, 1, 0, 1), store[["mirror"]] %||% 1:4),
    union = kept_rows(store, !is.na(store$code)), unobserved = kept_rows(store, is.na(store$code))
  )
}

named_pairs <- function(g, pairs) {
  data.frame(from = g$nodes$name[pairs$i], to = g$nodes$name[pairs$j])
}
