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

layer_names <- function(g, layers, arg = rlang::caller_arg(layers)) {
  known <- graph_layers(g)
  if (is.null(known)) {
    abort_decographon(c(
      "{.arg {arg}} is for a multiplex, and this graph is {g$type}, without layers.",
      i = "Leave it out."
    ))
  }
  pick_names(layers, known, "layer")
}

# `wanted` holds names or positions among the `known`.
pick_names <- function(wanted, known, noun) {
  place <- match(wanted, if (is.numeric(wanted)) seq_along(known) else known)
  if (anyNA(place) || is.list(wanted)) {
    wanted <- if (is.list(wanted)) wanted else wanted[is.na(place)][[1]]
    abort_decographon(c(
      "Each {noun} must be given by its name or position, and {describe_value(wanted)} is neither.",
      i = "The graph has {list_of(known, noun)}."
    ))
  }
  known[unique(place)]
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

# A directed pair is two arcs to predict.
as_arcs <- function(pairs, store) {
  if (!pair_space(store)$directed) {
    return(pairs)
  }
  turned <- replace(pairs, c("i", "j"), pairs[c("j", "i")])
  if (!is.null(pairs[["value"]])) {
    turned$value <- mirror_values(store, pairs$value)
  }
  join_pairs(pairs, turned)
}

# The target alone, as a binary graph of the same kind.
target_graph <- function(g, layer) {
  space <- pair_space(g)
  pairs <- store_pairs(g$store)
  code <- is_target(g, layer, pairs$value)
  alphabet <- number_alphabet(1, "binary")
  if (space$directed) {
    alphabet <- directed_alphabet(alphabet, "binary")
    way <- function(forth, back) forth + 2 * back
    back <- is_target(g, layer, mirror_values(g$store, pairs$value))
    code <- match(way(code, back), way(alphabet$linked, alphabet$linked[alphabet$mirror])) - 1L
  }
  store <- store_from_pairs(
    g$n, pairs$i, pairs$j, code, length(alphabet$decorations),
    rows = space$rows, mirror = alphabet[["mirror"]]
  )
  g[c("type", "alphabet")] <- list("binary", alphabet)
  drawn_graph(g, store)
}

# The target's rows: `ways` as in R/link-terms.R, `union` without direction, and `unobserved`.
target_links <- function(g, layer) {
  pairs <- store_pairs(g$store)
  forth <- is_target(g, layer, pairs$value)
  back <- is_target(g, layer, mirror_values(g$store, pairs$value))
  mirror <- c(1L, 3L, 2L, 4L)
  store <- store_from_pairs(g$n, pairs$i, pairs$j, forth + 2L * back, 4, "sparse", mirror = mirror)
  directed <- pair_space(g)$directed
  list(
    ways = layer_links(store, c(0, 1, !directed, 1), mirror),
    union = layer_links(store, c(0, 1, 1, 1), mirror)[[1]],
    unobserved = kept_rows(store, is.na(store$code))
  )
}

named_pairs <- function(g, pairs) {
  data.frame(from = g$nodes$name[pairs$i], to = g$nodes$name[pairs$j])
}
