# From a source to a graph.

encode_source <- function(source, request) {
  check_source(source, request)
  if (source$naming == "edges" && !has_sides(source) && is.null(request$bipartite)) {
    source$notes <- c(source$notes, note_two_kinds(source))
  }
  request$directed <- settle_direction(source, request$directed)
  if (request$type == "auto" && request$directed != "reciprocity") {
    request$type <- source[["type"]] %||% "auto"
  }
  request$type <- settle_type(source$layers, request)
  if (request$type == "multiplex" && is.null(names(source$layers))) {
    names(source$layers) <- "layer1"
  }
  if (isTRUE(source[["directed"]])) {
    source$layers <- lapply(source$layers, declare_directed)
  }
  if (has_sides(source)) {
    source <- note_shared_names(source)
    if (request$directed == "keep" && runs_one_way(source)) {
      source <- without_direction(source)
      request$directed <- "error"
    }
  } else if (request$directed == "error") {
    source <- without_blank_triangles(source)
  }
  encode_layers(source, request)
}

# The `request` is settled: see settle_direction() and settle_type().
encode_layers <- function(source, request) {
  layers <- source$layers
  encoding <- pack_layers(layers, request) %||% encode_by_layer(source, request)
  notes <- c(
    encoding$notes, note_binarised(encoding$binarised, layers, request),
    note_hidden(encoding$hidden)
  )
  store <- set_storage(
    encoding$store, request$storage, encoding$listed %||% count_listed(encoding$store)
  )
  new_decorated_graph(
    encoding$type, source$nodes, encoding$alphabet, store, source$numeric_ids,
    notes = report_notes(c(source$notes, notes)), request = request
  )
}

check_source <- function(source, request) {
  n <- nrow(source$nodes)
  check_node_count(n)
  if (n > 1 && !is.null(source[["no_edges"]])) {
    abort_readings("The table has rows, but their values make none an edge.", source$no_edges)
  }
  if (n < 2) {
    abort_decographon("A graph needs at least 2 nodes, but this one has {n}.")
  }
  if (has_sides(source) && source$rows %in% c(0, n)) {
    abort_decographon("A two-mode graph needs nodes on both sides, but this one has them on one.")
  }
  if (isTRUE(request$bipartite) && !has_sides(source)) {
    abort_decographon(c(
      "{.code bipartite = TRUE}, but {.arg x} does not say which side each node is on.",
      i = "Pass a table of rows and columns, or a list of edges from row nodes to column nodes."
    ))
  }
  check_source_limits(source, request)
}

check_source_limits <- function(source, request) {
  labels <- source$layers[[1]]$labels
  if (length(source$layers) == 1 && length(labels) >= limits$decorations && !binarises(request)) {
    used <- source$layers[[1]]$value %||% source$layers[[1]]$array
    check_limit(sum(tabulate(used) > 0) + 1, "decorations", "Merge the rare labels.")
  }
  if (request$storage == "dense" && (request$type != "weighted" || length(source$layers) == 1)) {
    wants_sparse(nrow(source$nodes), 0, 1, "dense")
  }
}

declare_directed <- function(layer) {
  if (identical(layer$direction, "unknown")) {
    layer$direction <- "directed"
  }
  layer
}

without_blank_triangles <- function(source) {
  blank <- lapply(source$layers, blank_triangle, nrow(source$nodes))
  for (layer in which(lengths(blank) > 0)) {
    source$layers[[layer]] <- keep_edges(source$layers[[layer]], -blank[[layer]])
  }
  if (any(lengths(blank) > 0)) {
    source$notes <- c(
      source$notes, "Read the rows as one triangle of a matrix, and ignored the NAs of the other."
    )
  }
  source
}

# Settles what the form of the input decides. "auto" is left when only the numbers can tell.
settle_type <- function(layers, request) {
  type <- request$type
  if (length(layers) > 1 && type %in% c("binary", "categorical")) {
    abort_decographon(c(
      "{.arg x} has {length(layers)} layers, so it cannot be of type {.val {type}}.",
      i = "Use {.code type = \"multiplex\"} or {.code \"weighted\"}, or pass one layer."
    ))
  }
  if (request$directed == "reciprocity" && type %in% c("binary", "weighted")) {
    abort_decographon(c(
      "{.code directed = \"reciprocity\"} labels the edges {.val {reciprocity_labels}}, so the graph
       cannot be of type {.val {type}}.",
      i = "Leave out {.arg type}, or use {.code directed = \"keep\"}."
    ))
  }
  labelled <- !all(vapply(layers, function(layer) is.null(layer$labels), NA))
  if (labelled && type == "weighted") {
    abort_decographon(c(
      "A weighted graph needs numbers, but these edges have labels.",
      i = "Leave out {.arg type}."
    ))
  }
  if (type != "auto") {
    type
  } else if (!is.null(names(layers))) {
    "multiplex"
  } else if (labelled || request$directed == "reciprocity" || isTRUE(layers[[1]]$categorical)) {
    "categorical"
  } else {
    "auto"
  }
}

note_binarised <- function(binarised, layers, request) {
  if (!any(binarised)) {
    return(NULL)
  }
  note <- paste0(
    "Weights or labels were binarised",
    if (!is.null(names(layers))) paste(" in", list_of(names(layers)[binarised], "layer")),
    ": any value but 0 is an edge."
  )
  if (request$type != "multiplex") {
    return(c(quiet = note))
  }
  labelled <- !all(vapply(layers, function(layer) is.null(layer$labels), NA))
  if (labelled) note else paste(note, "type = \"weighted\" keeps the weights.")
}

# A pair is observed or not as a whole, so an NA hides the pair's other direction and other layers.
note_hidden <- function(hidden) {
  counts <- c(
    if (isTRUE(hidden["halves"] > 0)) {
      paste0(count_of(hidden[["halves"]], "pair"), " had NA in one direction only")
    },
    if (isTRUE(hidden["linked"] > 0)) {
      paste0(count_of(hidden[["linked"]], "pair"), " had both an NA and an edge")
    }
  )
  if (length(counts) > 0) {
    c(
      paste0(paste(counts, collapse = ", and "), ". A pair with any NA is unobserved as a whole."),
      hint = "If NA means that there is no edge, replace it with 0."
    )
  }
}

# The functions below return an encoding, list(type, alphabet, store), and any reports.

max_packed_bits <- 7

# The quick way, for a few dense layers of flags: one pass over the input in C. NULL otherwise.
pack_layers <- function(layers, request) {
  type <- request$type
  directed <- request$directed == "keep"
  bits <- length(layers) * (1 + directed)
  packable <- bits <= max_packed_bits && all(vapply(layers, is_matrix_layer, NA)) &&
    type %in% c("auto", "binary", "multiplex") && (directed || keeps_symmetric(request))
  if (!packable || nrow(layers[[1]]$array) > dense_limits$nodes) {
    return(NULL)
  }
  packed <- .Call(
    ffi_pack_layers, lapply(layers, `[[`, "array"), vapply(layers, `[[`, 1L, "slice"),
    type != "auto", directed, core_options()
  )
  if (is.null(packed)) {
    return(NULL)
  }
  n <- nrow(layers[[1]]$array)
  sets <- which(packed$counts[seq_len(2^bits - 1) + 1] > 0)
  members <- lapply(2^(seq_len(bits) - 1), function(bit) which(bitwAnd(sets, bit) > 0))
  coded <- code_sets(members, length(sets), if (type == "multiplex") names(layers), directed)
  list(
    type = coded$type, alphabet = coded$alphabet,
    store = dense_store(n, length(sets) + 1, packed$codes, mirror = coded$alphabet[["mirror"]]),
    listed = count_pairs(n) - packed$counts[1], binarised = packed$flags > 0, hidden = packed$hidden
  )
}

encode_by_layer <- function(source, request) {
  nodes <- source$nodes$name
  layers <- Map(function(layer, name) {
    place <- list(nodes = nodes, layer = name)
    if (is_matrix_layer(layer)) settle_matrix(layer, place, request) else layer
  }, source$layers, names(source$layers) %||% list(NULL))
  binarised <- vapply(layers, function(layer) isTRUE(layer$binarised), NA)
  first <- layers[[1]]
  if (length(layers) == 1 && is_matrix_layer(first) && request$type != "multiplex") {
    encoding <- encode_weights(dense_weights(first$array), request$type, first$labels)
    return(c(encoding, list(binarised = binarised)))
  }
  only_flags <- request$type %in% c("binary", "multiplex") ||
    request$type == "auto" && is.null(first$value) && !identical(request$combine, "sum")
  merged <- merge_layers(layers, nodes, request, !only_flags || request$directed == "reciprocity")
  space <- new_space(length(nodes), source[["rows"]] %||% 0, request$directed == "keep")
  check_across_sides(merged$cells, space, nodes)
  encoding <- if (only_flags) {
    encode_flag_cells(merged$cells, space, names(layers), request)
  } else {
    encode_value_cells(merged$cells, space, layers, request)
  }
  c(encoding, list(
    binarised = binarised | merged$binarised, hidden = merged$hidden, notes = c(
      if (merged$loops > 0) paste0("Dropped ", count_of(merged$loops, "loop"), "."),
      if (merged$cancelled > 0) {
        paste(count_of(merged$cancelled, "pair"), "cancelled: weights that add to 0 leave no edge.")
      }
    )
  ))
}

encode_flag_cells <- function(cells, space, layers, request) {
  if (request$type != "multiplex") {
    layers <- NULL
  } else if (request$directed == "reciprocity") {
    # Each layer becomes a one-way layer and a mutual one.
    layers <- paste0(rep(layers, each = 2), ":", reciprocity_labels)
    cells$variable <- 2L * (cells$variable - 1L) + as.integer(cells$value)
  }
  sets <- .Call(ffi_number_sets, cells$size, cells$variable, limits$decorations, core_options())
  if (!is.list(sets)) {
    abort_beyond("decorations", too_many_layers)
  }
  size <- cells$size[sets$place]
  before <- cumsum(cell_counts(cells))[sets$place] - size
  variables <- max(length(layers), 1) * (1 + space$directed)
  members <- split(
    rep.int(seq_along(size), size),
    factor(cells$variable[sequence(size, before + 1L)], seq_len(variables))
  )
  coded <- code_sets(members, length(size), layers, space$directed)
  store <- store_from_pairs(
    space$n, cells$i, cells$j, coded$code[sets$number], length(coded$alphabet$decorations),
    request$storage, space$rows, coded$alphabet[["mirror"]]
  )
  list(type = coded$type, alphabet = coded$alphabet, store = store)
}

cell_counts <- function(cells) {
  if (anyNA(cells$size)) replace(cells$size, is.na(cells$size), 0L) else cells$size
}

encode_value_cells <- function(cells, space, layers, request) {
  pairs <- length(cells$i)
  variables <- length(layers) * (1 + space$directed)
  weight <- cells$value
  if (variables > 1 || anyNA(cells$size)) {
    check_memory(
      32 * as.numeric(pairs) * variables, "The table of each linked pair's weights",
      "Use fewer layers, or {.code type = \"multiplex\"}."
    )
    names <- rep_len(names(layers) %||% "weight", variables)
    weight <- matrix(0, pairs, variables, dimnames = list(NULL, names))
    weight[cell_index(pairs, rep.int(seq_len(pairs), cell_counts(cells)), cells$variable)] <-
      cells$value
    weight[is.na(cells$size), ] <- NA
  }
  store <- store_from_weights(
    space$n, cells$i, cells$j, weight, "sparse", space$rows,
    if (space$directed) variable_mirror(length(layers))
  )
  labels <- if (request$directed == "reciprocity") reciprocity_labels else layers[[1]]$labels
  encode_weights(store, request$type, labels)
}
