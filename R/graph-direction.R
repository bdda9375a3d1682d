# The rules on direction and repeats, from layers as they were given to the values of each pair.
# `place` is list(nodes, layer): the names that an error needs.

# Two weights are the same up to rounding when they differ by this share of the larger one, or by
# this share of the largest weight in the layer, which is what cancellation near zero leaves.
rounding <- c(own = 1e-10, largest = 1e-14)

# Both in the order of src/core/graph/encode-merge.h.
direction_rules <- c("error", "either", "both", "reciprocity", "keep")
combine_choices <- c("sum", "mean", "min", "max", "first", "last")

reciprocity_labels <- c("one-way", "mutual")

# The rule that applies. Direction is kept only where the input can have any.
settle_direction <- function(source, directed) {
  if (directed == "auto") {
    directed <- if (isTRUE(source[["directed"]])) "keep" else "error"
  }
  undirected <- vapply(source$layers, function(layer) identical(layer$direction, "undirected"), NA)
  if (directed == "keep" && all(undirected)) "error" else directed
}

binarises <- function(request) {
  request$type %in% c("binary", "multiplex") || request$directed == "reciprocity"
}

# Whether a symmetric matrix comes through the rules on direction and repeats as it is.
keeps_symmetric <- function(request) {
  request$directed == "error" ||
    request$directed %in% c("either", "both") && is.null(request$combine)
}

layer_matrix <- function(layer) {
  if (is.matrix(layer$array)) layer$array else layer$array[, , layer$slice]
}

# A dense layer comes back symmetric if whole matrices can apply the rules, and otherwise as edges.
# `binarised` says that it lost weights or labels.
settle_matrix <- function(layer, place, request) {
  if (request$directed == "keep") {
    return(matrix_edges(layer))
  }
  x <- layer_matrix(layer)
  faults <- matrix_faults(x, place)
  binarised <- binarises(request) && !holds_flags(x)
  if (binarised) {
    x <- x != 0
    faults <- matrix_faults(x, place)
  }
  if (faults[1] > 0 && request$directed == "error") {
    abort_asymmetric(faults[1], faults[2], faults[3], place)
  }
  labels <- if (!binarises(request)) layer$labels
  join <- list(either = `|`, both = `&`)[[request$directed]]
  layer <- if (faults[1] == 0 && keeps_symmetric(request)) {
    dense_layer(x, labels = labels)
  } else if (!is.null(join) && is.null(request$combine) && holds_flags(x)) {
    dense_layer(join(x, t(x)), labels = labels)
  } else {
    matrix_edges(dense_layer(x, labels = labels))
  }
  layer$binarised <- binarised
  layer
}

# Whether a matrix has only 0, 1 and NA off its diagonal.
holds_flags <- function(x) {
  other <- x != 0 & x != 1
  sum(other, na.rm = TRUE) == sum(diag(other), na.rm = TRUE)
}

# Refuses infinities. Returns the number of asymmetric pairs and the two ends of the first.
matrix_faults <- function(x, place) {
  scan <- function(largest) {
    .Call(ffi_scan_weights, x, rounding * c(1, largest), core_options())
  }
  faults <- scan(0)
  if (faults[1, 1] > 0) {
    abort_infinite(faults[2, 1], faults[3, 1], place)
  }
  if (faults[1, 2] > 0 && is.double(x)) {
    summary <- weight_summary(dense_weights(x))
    faults <- scan(max(0, -summary$min, summary$max, na.rm = TRUE))
  }
  faults[, 2]
}

# An edge's ends and value, its sorted key, its cell and its entries in the store.
bytes_per_edge <- 80

check_edge_memory <- function(edges) {
  check_memory(bytes_per_edge * edges, "A list of the edges", "Use a part of the network.")
}

# The cells of a dense layer that are not 0, as edges from the row to the column.
matrix_edges <- function(layer, diagonal = FALSE) {
  most <- memory_limit() / bytes_per_edge
  edges <- .Call(ffi_list_cells, layer$array, layer$slice, diagonal, most, core_options())
  if (!is.list(edges)) {
    check_edge_memory(edges)
  }
  c(edges, list(labels = layer$labels, direction = "directed"))
}

take_edges <- function(edges, rows) {
  list(i = edges$i[rows], j = edges$j[rows], value = take_rows(edges$value, rows))
}

# Applies the rules to layers of edges, or of symmetric matrices. Returns list(cells, hidden, loops,
# cancelled, binarised), as in src/core/graph/encode-merge.h. The cells have values if `valued`.
merge_layers <- function(layers, nodes, request, valued) {
  labels <- if (!binarises(request)) layers[[1]]$labels
  edges <- lapply(unname(layers), function(layer) {
    if (is_matrix_layer(layer)) {
      return(c(store_pairs(dense_weights(layer$array)), oriented = FALSE))
    }
    oriented <- layer$direction == "directed" ||
      layer$direction == "unknown" && request$directed != "error"
    list(
      i = as.integer(layer$i), j = as.integer(layer$j),
      value = if (!is.null(layer$value)) as.numeric(layer$value), oriented = oriented
    )
  })
  check_edge_memory(sum(as.numeric(lengths(lapply(edges, `[[`, "i")))))
  rules <- list(
    directions = match(request$directed, direction_rules) - 1L,
    repeats = match(request$combine %||% "", combine_choices, nomatch = 0L),
    binarise = binarises(request), rounding = rounding, valued = valued
  )
  merged <- .Call(ffi_merge_edges, length(nodes), edges, rules, core_options())
  if (!is.null(labels) && merged$repeats > 0 && is_one_of(request$combine, c("sum", "mean"))) {
    abort_decographon(c(
      "Labels have no {request$combine}.",
      i = "Set {.arg combine} to {.or {.val {setdiff(combine_choices, c('sum', 'mean'))}}}."
    ))
  }
  for (kind in names(Filter(function(fault) fault[1] > 0, merged$faults))) {
    fault <- merged$faults[[kind]]
    place <- list(nodes = nodes, layer = names(layers)[fault[2]], labels = labels)
    switch(kind,
      infinite = abort_infinite(fault[3], fault[4], place),
      conflict = abort_conflict(fault[1], fault[3], fault[4], fault[5:6], place, request$directed),
      asymmetry = abort_asymmetric(fault[1], fault[3], fault[4], place),
      overflow = abort_decographon("The sum of a pair's weights is infinite. Rescale the weights.")
    )
  }
  merged
}

# A matrix with one triangle blanked out, once melted into rows, lists each value beside an NA for
# the same pair the other way round. Those NAs do not mean that the pair is unobserved. Returns
# their rows, with the diagonal's, or none if the layer is not of this form.
blank_triangle <- function(layer, n) {
  if (!identical(layer$direction, "unknown") || isTRUE(layer$marked) || !anyNA(layer$value)) {
    return(integer())
  }
  blank <- is.na(layer$value)
  loop <- layer$i == layer$j
  filled <- which(!blank & !loop)
  if (length(filled) == 0 || length(filled) > sum(blank)) {
    return(integer())
  }
  # A melted matrix has every cell, if perhaps not its diagonal. Two rows alone prove nothing.
  size <- length(unique(c(layer$i, layer$j)))
  if (sum(!loop) != 2 * count_pairs(size) || length(blank) == 2) {
    return(integer())
  }
  key <- cell_index(n, layer$i, layer$j)
  opposite <- match(cell_index(n, layer$j[filled], layer$i[filled]), key)
  if (anyDuplicated(key) == 0 && isTRUE(all(blank[opposite]))) c(opposite, which(loop & blank))
}

describe_pair <- function(i, j, place) {
  names <- encodeString(c(place$nodes[c(i, j)], place$layer), quote = "\"")
  paste0("[", toString(names[1:2]), "]", if (!is.null(place$layer)) paste(" in layer", names[3]))
}

abort_asymmetric <- function(count, i, j, place) {
  abort_decographon(c(
    "{.arg x} must be symmetric, but {format_count(count)} {cli::qty(count)}pair{?s} differ{?s/},
     the first being {describe_pair(i, j, place)}.",
    i = "Use {.code directed = \"keep\"} for a directed graph.",
    i = "Or use {.code directed = \"either\"} to link a pair when either direction is present,
         {.code \"both\"} to need both, or {.code \"reciprocity\"} to keep the two cases apart.",
    i = "If the rows and the columns are different nodes, use {.code bipartite = TRUE}."
  ))
}

abort_infinite <- function(i, j, place) {
  abort_decographon(c(
    "Edge values must be finite, but {describe_pair(i, j, place)} is infinite.",
    i = "Use 0 for no edge, and {.code NA} for an unobserved pair."
  ))
}

abort_conflict <- function(count, i, j, values, place, directed) {
  choices <- combine_choices
  if (!is.null(place$labels)) {
    values <- c("none", place$labels)[values + 1]
    choices <- setdiff(choices, c("sum", "mean"))
  }
  abort_decographon(c(
    "{format_count(count)} {cli::qty(count)}pair{?s} ha{?s/ve} conflicting values:
     {describe_pair(i, j, place)} has {.val {values}}.",
    i = if (directed != "keep") {
      "If these are the pair's two directions, {.code directed = \"keep\"} keeps both."
    },
    i = if (directed != "keep") {
      "If the two columns hold different kinds of node, use {.code bipartite = TRUE}."
    },
    i = "To merge them, set {.arg combine} to {.or {.val {choices}}}.",
    i = if (!is.null(place$labels)) "To keep both labels, pass their column as {.arg layer}."
  ))
}
