# What estimators may know of an alphabet, whether of a finite graph or of a fit to weights. It is a
# table of decorations by variables, where a variable is a layer's flag, a label or a weight. Each
# is about the direction from a pair's first node to its second.

# For each decoration of (i, j), that of (j, i). The identity, unless the graph is directed.
alphabet_mirror <- function(alphabet) {
  alphabet[["mirror"]] %||% seq_along(alphabet$decorations)
}

# For each decoration, whether it has an edge from the first node to the second.
alphabet_linked <- function(alphabet) {
  alphabet[["linked"]] %||% (seq_along(alphabet$decorations) > 1)
}

# The layers' names; NULL unless the graph has layers.
alphabet_layers <- function(alphabet) {
  colnames(alphabet[["layers"]])
}

# decorations x flags, 0 or 1: an edge in each layer, or else the one flag "link". With `reverse`, a
# directed graph's flags for the opposite direction follow, as "<layer>_reverse" or "reverse".
alphabet_flags <- function(alphabet, reverse = FALSE) {
  flags <- alphabet[["layers"]] %||% cbind(link = as.integer(alphabet_linked(alphabet)))
  if (!reverse || is.null(alphabet[["mirror"]])) {
    return(flags)
  }
  back <- flags[alphabet$mirror, , drop = FALSE]
  colnames(back) <- reverse_names(alphabet_layers(alphabet))
  cbind(flags, back)
}

reverse_names <- function(layers) {
  if (is.null(layers)) {
    return("reverse")
  }
  utils::tail(make.unique(c(layers, paste0(layers, "_reverse"))), length(layers))
}

# decorations x variables, or NULL where edges carry no numbers: the rank of each decoration's
# number in each layer and direction, 0 for no edge. Decorations of near ranks are alike.
alphabet_ranks <- function(alphabet) {
  if (!is.null(alphabet[["ranks"]])) {
    return(alphabet$ranks)
  }
  values <- alphabet[["values"]] %||% if (!is.null(alphabet[["breaks"]])) {
    seq_along(alphabet$decorations) - 1
  }
  if (is.null(values)) {
    return(NULL)
  }
  rank <- match(values, sort(setdiff(values, 0)), nomatch = 0L)
  cbind(rank, if (!is.null(alphabet[["mirror"]])) rank[alphabet$mirror], deparse.level = 0)
}

# Each decoration's label from the first node to the second, as a factor whose levels start with
# "none". Without direction the labels are the decorations.
alphabet_labels <- function(alphabet) {
  alphabet[["labels"]] %||% factor(alphabet$decorations, alphabet$decorations)
}

# What follows is about graphs, of any type.

# The layers' names; NULL unless the graph has layers.
graph_layers <- function(g) {
  if (g$type != "weighted") {
    return(alphabet_layers(g$alphabet))
  }
  names <- if (holds_several(g$store)) colnames(g$store$weight)
  if (pair_space(g)$directed) {
    names <- names[seq_len(length(names) / 2)]
  }
  if (length(names) > 1) names
}

# The names of `layers`, which a user has given by name or position.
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

# A row for each of a pair's weights: its `name`, its `layer` (NA without layers), and whether it is
# the `reverse` one, from the second node to the first.
weight_variables <- function(g) {
  layers <- graph_layers(g)
  directed <- pair_space(g)$directed
  list2DF(list(
    name = c(layers %||% "weight", if (directed) reverse_names(layers)),
    layer = rep(layers %||% NA_character_, 1 + directed),
    reverse = rep(c(FALSE, if (directed) TRUE), each = max(length(layers), 1))
  ))
}

# For values of the graph's store, what goes from the first node to the second in one `layer`, given
# by name or position: a number, or 0 or 1 where edges carry none. NULL is the only layer, or else
# 0 or 1 for an edge in any.
layer_values <- function(g, value, layer = NULL) {
  layers <- graph_layers(g)
  if (g$type != "weighted") {
    alphabet <- g$alphabet
    forward <- if (!is.null(layers) && !is.null(layer)) {
      alphabet$layers[, layer]
    } else {
      alphabet[["values"]] %||% alphabet_linked(alphabet)
    }
    return(as.numeric(forward)[value + 1L])
  }
  if (!is.matrix(value)) {
    value
  } else if (is.null(layers) || !is.null(layer)) {
    unname(value[, if (is.null(layers)) 1 else layer])
  } else {
    as.numeric(rowSums(value[, seq_along(layers), drop = FALSE] != 0) > 0)
  }
}

# The same for several layers, as values x layers.
layer_columns <- function(g, value, layers = graph_layers(g)) {
  do.call(cbind, lapply(layers %||% list(NULL), layer_values, g = g, value = value))
}
