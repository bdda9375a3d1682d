# The alphabet names the codes of a store. It holds "none" and then only what occurs.
#
#   decorations  [L] names
#   values       [L] the number that each stands for, or NULL
#   layers       [L, T] 0 or 1, with the layers' names on the columns, or NULL
#
# In a directed graph these are about i -> j, each decoration comes with its mirror image, and
# directed_alphabet() adds
#
#   mirror       [L] the decoration of (j, i)
#   linked       [L] whether there is an edge from i to j
#   labels       [L] a factor: the label of that edge, in a categorical graph
new_alphabet <- function(decorations, values = NULL, layers = NULL) {
  list(decorations = decorations, values = values, layers = layers)
}

# Whole numbers with at most this many values, zero included, are taken as labels or small counts.
max_auto_values <- 12

is_alphabet <- function(x, type, size) {
  is_number(size) && size >= 1 && is_text(x$decorations, size) && suits_type(x, type, size) &&
    (is.null(x$mirror) || has_directions(x, size))
}

suits_type <- function(x, type, size) {
  values <- x[["values"]]
  numbered <- are_finite(values) && length(values) == size
  if (type == "multiplex") {
    return(all(
      is.null(values), is.numeric(x$layers), identical(nrow(x$layers), as.integer(size)),
      is_text(colnames(x$layers)), x$layers %in% 0:1
    ))
  }
  most <- if (is.null(x[["mirror"]])) 2 else length(direction_names)
  valued <- if (type == "binary") numbered && size <= most else numbered || is.null(values)
  all(valued, is.null(x[["layers"]]))
}

has_directions <- function(x, size) {
  mirror <- x[["mirror"]]
  labels <- x[["labels"]]
  labelled <- is.factor(labels) && is_text(levels(labels)) &&
    is_labels(c(unclass(labels)), size, nlevels(labels))
  is_labels(mirror, size, size) && are_flags(x[["linked"]]) && length(x$linked) == size &&
    (is.null(labels) || labelled) && identical(mirror[mirror], seq_len(size))
}

# `kept` holds each decoration's mirror image too.
subset_alphabet <- function(alphabet, kept) {
  subset <- new_alphabet(
    alphabet$decorations[kept], alphabet$values[kept], alphabet$layers[kept, , drop = FALSE]
  )
  subset$mirror <- subset_mirror(alphabet[["mirror"]], kept)
  subset$linked <- alphabet[["linked"]][kept]
  subset$labels <- if (!is.null(alphabet[["labels"]])) droplevels(alphabet$labels[kept])
  subset
}

# `values` are those of the edges, ascending.
number_alphabet <- function(values, type) {
  names <- if (type == "binary") rep("edge", length(values)) else number_names(values)
  new_alphabet(c("none", names), c(0, values))
}

layer_alphabet <- function(layers) {
  names <- character(nrow(layers))
  for (layer in seq_len(ncol(layers))) {
    has <- layers[, layer] == 1
    names[has] <- paste0(names[has], "+", colnames(layers)[layer])
  }
  # A layer may itself be called "none" or "a+b".
  new_alphabet(make.unique(c("none", substring(names[-1], 2))), layers = layers)
}

direction_names <- c("none", "out", "in", "mutual")

# The alphabet of a directed graph whose single directions have the `alphabet`. Each of its
# decorations is `forth` from i to j and `back` from j to i, as places in that alphabet. The default
# is every combination.
directed_alphabet <- function(alphabet, type, forth = rep(seq_len(size), size),
                              back = rep(seq_len(size), each = size)) {
  size <- length(alphabet$decorations)
  names <- switch(type,
    binary = direction_names[forth + 2 * (back - 1)],
    multiplex = name_directed_layers(alphabet$layers, forth, back),
    c("none", paste0(alphabet$decorations[forth], "/", alphabet$decorations[back])[-1])
  )
  directed <- new_alphabet(
    make.unique(names), alphabet$values[forth], alphabet$layers[forth, , drop = FALSE]
  )
  directed$mirror <- match(cell_index(size, back, forth), cell_index(size, forth, back))
  directed$linked <- forth > 1
  if (type == "categorical") {
    directed$labels <- factor(alphabet$decorations[forth], alphabet$decorations)
  }
  directed
}

# As in "advice:out+friends:mutual".
name_directed_layers <- function(layers, forth, back) {
  names <- character(length(forth))
  for (layer in seq_len(ncol(layers))) {
    state <- layers[forth, layer] + 2 * layers[back, layer]
    has <- state > 0
    parts <- paste0("+", colnames(layers)[layer], ":", direction_names[-1])
    names[has] <- paste0(names[has], parts[state[has]])
  }
  c("none", substring(names[-1], 2))
}

# Codes for items that are `forth` one way and `back` the other, as in directed_alphabet(). Returns
# list(code, alphabet), with the decorations that occur and their mirror images.
code_directions <- function(alphabet, type, forth, back) {
  size <- length(alphabet$decorations)
  key <- cell_index(size, forth, back)
  keys <- unique(c(1, key))
  keys <- sort(unique(c(keys, cell_index(size, (keys - 1) %/% size + 1, (keys - 1) %% size + 1))))
  check_limit(length(keys), "decorations", "Use fewer labels or layers, or drop the direction.")
  list(
    code = match(key, keys) - 1L,
    alphabet = directed_alphabet(alphabet, type, (keys - 1) %% size + 1, (keys - 1) %/% size + 1)
  )
}

# Codes for `count` sets of flags, as list(type, code, alphabet). `members` lists the sets that hold
# each flag: one for each of the `layers` (NULL in a binary graph), and as many again if `directed`.
code_sets <- function(members, count, layers, directed) {
  if (directed) {
    first <- seq_len(length(members) / 2)
    members <- Map(function(forth, back) c(forth, count + back), members[first], members[-first])
  }
  coded <- combine_layers(stats::setNames(members, layers %||% "edge"), count * (1 + directed))
  type <- if (is.null(layers)) "binary" else "multiplex"
  if (type == "binary") {
    coded$alphabet <- number_alphabet(seq_len(max(coded$code, 0)), type)
  }
  if (directed) {
    places <- matrix(coded$code + 1L, ncol = 2)
    coded <- code_directions(coded$alphabet, type, places[, 1], places[, 2])
  }
  c(coded, type = type)
}

# From a store of weights to list(type, alphabet, store). `labels` names the weights 1, 2, ... when
# they stand for text. Only a weighted graph may have several layers.
encode_weights <- function(store, type, labels = NULL) {
  values <- NULL
  if (type == "auto") {
    values <- distinct_weights(store, max_auto_values)
    type <- infer_type(values, store)
  }
  if (type == "weighted") {
    return(list(type = type, alphabet = NULL, store = store))
  }
  values <- values %||% distinct_weights(store, limits$decorations - 1)
  if (is.null(values)) {
    abort_beyond("decorations", "Use {.code type = \"weighted\"} for numbers.")
  }
  alphabet <- if (is.null(labels)) {
    number_alphabet(values, type)
  } else {
    new_alphabet(c("none", labels[values]))
  }
  if (!holds_several(store)) {
    return(list(type = type, alphabet = alphabet, store = bin_store(store, c(-Inf, values))))
  }
  pairs <- store_pairs(store)
  places <- matrix(match(pairs$value, c(0, values)), ncol = 2)
  coded <- code_directions(alphabet, type, places[, 1], places[, 2])
  list(type = type, alphabet = coded$alphabet, store = store_from_pairs(
    store$n, pairs$i, pairs$j, coded$code, length(coded$alphabet$decorations), "sparse",
    store[["rows"]], coded$alphabet$mirror
  ))
}

infer_type <- function(values, store) {
  if (is.null(values)) {
    return("weighted")
  }
  if (length(values) <= 1) {
    return("binary")
  }
  few <- length(values) < max_auto_values || has_no_zero(store)
  if (few && all(values == round(values))) "categorical" else "weighted"
}

has_no_zero <- function(store) {
  count_listed(store) == space_size(pair_space(store)) && !any(store[["weight"]] == 0, na.rm = TRUE)
}

too_many_layers <- "Use fewer layers, or merge some."

# Gives each of `count` items the code of the set of layers that it is in; `members` lists the
# items of each layer. A layer moves its members above all earlier ranks, in their old order. That
# is the order of binary numbers (00, 10, 01, 11), at a cost that follows the members and not 2^T.
combine_layers <- function(members, count) {
  rank <- numeric(count)
  top <- 0
  for (member in members) {
    old <- sort(unique(rank[member]))
    rank[member] <- top + match(rank[member], old)
    top <- top + length(old)
  }
  ranks <- sort(unique(c(0, rank)))
  check_limit(length(ranks), "decorations", too_many_layers)
  check_memory(4 * length(ranks) * length(members), "The table of decorations", too_many_layers)
  row <- match(rank, ranks)
  table <- matrix(0L, length(ranks), length(members), dimnames = list(NULL, names(members)))
  for (layer in seq_along(members)) {
    table[row[members[[layer]]], layer] <- 1L
  }
  list(code = row - 1L, alphabet = layer_alphabet(table))
}
