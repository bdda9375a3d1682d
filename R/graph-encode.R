# Every input is first read into a source, and every source is encoded here.
#
#   nodes        the table of nodes
#   layers       a list of layers, named in a multiplex
#   naming       "listed" if the input lists its nodes by name, "position" if it has no names,
#                "edges" if the nodes are just those that its edges mention
#   numeric_ids  whether those names were numbers in an edge list
#   notes        what was assumed or dropped in reading
#
# A layer is dense, list(array, slice), which points into the user's array without copying it, or
# a list of edges, list(i, j, value, direction). `direction` is "directed" when i -> j and j -> i
# are separate facts, as in a matrix, "undirected" when they are one, and "unknown" in a table of
# edges. In either kind, `labels` names the values 1, 2, ... when they stand for text,
# and `categorical` may say that numbers were given as labels.
new_source <- function(nodes, layers, naming = "listed", numeric_ids = FALSE, notes = character()) {
  list(nodes = nodes, layers = layers, naming = naming, numeric_ids = numeric_ids, notes = notes)
}

dense_layer <- function(array, slice = 1L, labels = NULL) {
  list(array = array, slice = as.integer(slice), labels = labels)
}

# `value` may be numbers, flags, text or a factor; NULL gives every edge the value 1.
edge_layer <- function(i, j, value = NULL, direction = "unknown") {
  values <- as_values(value %||% rep(1, length(i)))
  list(
    i = i, j = j, value = as.numeric(values$value), labels = values$labels, direction = direction
  )
}

is_matrix_layer <- function(layer) {
  !is.null(layer[["array"]])
}

no_edge_labels <- c("", "0", "none")

as_values <- function(x) {
  if (!is.character(x) && !is.factor(x)) {
    return(list(value = x))
  }
  labels <- if (is.factor(x)) levels(x) else sort(enc2utf8(unique(as.vector(x))), method = "radix")
  labels <- setdiff(labels, c(no_edge_labels, NA))
  value <- match(x, c(no_edge_labels, labels)) - length(no_edge_labels)
  list(value = structure(pmax(value, 0L), dim = dim(x)), labels = labels)
}

encode_source <- function(source, request) {
  nodes <- source$nodes
  check_limit(nrow(nodes), "nodes", "Fit a part of the network.")
  if (nrow(nodes) < 2) {
    abort_decographon("A graph needs at least 2 nodes, but this one has {nrow(nodes)}.")
  }
  layers <- source$layers
  request$type <- settle_type(layers, request)
  if (request$type == "multiplex" && is.null(names(layers))) {
    names(layers) <- "layer1"
  }
  encoding <- pack_layers(layers, request) %||% encode_by_layer(layers, nodes$name, request)
  binarised <- describe_binarised(encoding$binarised, names(layers))
  if (length(binarised) > 0 && request$type == "multiplex") {
    inform_decographon("{binarised}")
  }
  store <- set_storage(
    encoding$store, request$storage, encoding$listed %||% count_listed(encoding$store)
  )
  new_decorated_graph(
    encoding$type, nodes, encoding$alphabet, store, source$numeric_ids,
    notes = c(source$notes, encoding$notes, binarised), request = request
  )
}

# Settles what the form of the input decides. "auto" is left when only the numbers can tell.
settle_type <- function(layers, request) {
  type <- request$type
  layered <- !is.null(names(layers))
  if (length(layers) > 1 && !type %in% c("auto", "multiplex")) {
    abort_decographon(c(
      "{.arg x} has {length(layers)} layers, so it cannot be of type {.val {type}}.",
      i = "Use {.code type = \"multiplex\"}, or pass one layer."
    ))
  }
  labelled <- !is.null(layers[[1]]$labels) || request$directed == "reciprocity"
  if (labelled && type == "weighted") {
    abort_decographon(c(
      "A weighted graph needs numbers, but these edges have labels.",
      i = "Use {.code type = \"categorical\"}."
    ))
  }
  if (type != "auto") {
    type
  } else if (layered) {
    "multiplex"
  } else if (labelled || isTRUE(layers[[1]]$categorical)) {
    "categorical"
  } else {
    "auto"
  }
}

describe_binarised <- function(binarised, layers) {
  if (any(binarised)) {
    paste0(
      "Weights or labels were binarised",
      if (!is.null(layers)) paste(" in", list_of(layers[binarised], "layer")),
      ": any value but 0 is an edge."
    )
  }
}

max_packed_layers <- 7

# The quick way, for a few symmetric dense layers: one pass over the input in C. NULL otherwise.
pack_layers <- function(layers, request) {
  type <- request$type
  packable <- length(layers) <= max_packed_layers && all(vapply(layers, is_matrix_layer, NA)) &&
    type %in% c("auto", "binary", "multiplex") && keeps_symmetric(request)
  if (!packable || nrow(layers[[1]]$array) > dense_limits$nodes) {
    return(NULL)
  }
  packed <- .Call(
    ffi_pack_layers, lapply(layers, `[[`, "array"), vapply(layers, `[[`, 1L, "slice"),
    type != "auto", FALSE, core_options()
  )
  if (is.null(packed)) {
    return(NULL)
  }
  n <- nrow(layers[[1]]$array)
  bits <- which(packed$counts[seq_len(2^length(layers) - 1) + 1] > 0)
  if (type == "multiplex") {
    members <- lapply(2^(seq_along(layers) - 1), function(bit) which(bitwAnd(bits, bit) > 0))
    alphabet <- combine_layers(stats::setNames(members, names(layers)), length(bits))$alphabet
  } else {
    type <- "binary"
    alphabet <- number_alphabet(bits, type)
  }
  list(
    type = type, alphabet = alphabet, store = dense_store(n, length(bits) + 1, packed$codes),
    listed = count_pairs(n) - packed$counts[1], binarised = packed$flags > 0
  )
}

# Whether a symmetric matrix comes through the rules on direction and repeats as it is.
keeps_symmetric <- function(request) {
  request$directed == "error" || request$directed != "reciprocity" && is.null(request$combine)
}

encode_by_layer <- function(layers, nodes, request) {
  n <- length(nodes)
  layers <- Map(function(layer, name) {
    undirected_layer(layer, list(nodes = nodes, layer = name), request)
  }, layers, names(layers) %||% list(NULL))
  loops <- sum(unlist(lapply(layers, `[[`, "loops")))
  report <- list(
    binarised = vapply(layers, `[[`, NA, "binarised"),
    notes = if (loops > 0) paste0("Dropped ", count_of(loops, "loop"), ".")
  )
  if (request$type == "multiplex") {
    layers <- lapply(layers, function(layer) {
      if (is_matrix_layer(layer)) store_pairs(dense_weights(layer$array)) else layer
    })
    if (request$directed == "reciprocity") {
      layers <- split_reciprocity(layers)
    }
    return(c(encode_layers(n, layers, request$storage), report))
  }
  layer <- layers[[1]]
  store <- if (is_matrix_layer(layer)) {
    dense_weights(layer$array)
  } else {
    store_from_weights(n, layer$i, layer$j, layer$value, "sparse")
  }
  c(encode_weights(store, request$type, layer$labels), report)
}
