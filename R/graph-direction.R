# From a layer as it was given to one value for each unordered pair. `place` is list(nodes, layer):
# the names that an error needs.

# Two weights are the same up to rounding when they differ by this share of the larger one, or by
# this share of the largest weight in the layer, which is what cancellation near zero leaves.
rounding <- c(own = 1e-10, largest = 1e-14)

reciprocity_labels <- c("one-way", "mutual")

# Returns a symmetric dense layer, or edges with i < j, each pair once and no zeros. Either also has
# `binarised`, which says that weights or labels were dropped, and edges have a count of `loops`.
undirected_layer <- function(layer, place, request) {
  binarise <- request$type %in% c("binary", "multiplex") || request$directed == "reciprocity"
  if (is_matrix_layer(layer)) {
    undirected_matrix(layer, place, request, binarise)
  } else {
    undirected_edges(layer, place, request, binarise)
  }
}

layer_matrix <- function(layer) {
  if (is.matrix(layer$array)) layer$array else layer$array[, , layer$slice]
}

undirected_matrix <- function(layer, place, request, binarise) {
  x <- layer_matrix(layer)
  faults <- matrix_faults(x, place)
  binarised <- binarise && !holds_flags(x)
  if (binarised) {
    x <- x != 0
    faults <- matrix_faults(x, place)
  }
  if (faults[1] > 0 && request$directed == "error") {
    abort_asymmetric(faults[1], faults[2], faults[3], place)
  }
  labels <- if (!binarise) layer$labels
  join <- list(either = `|`, both = `&`)[[request$directed]]
  layer <- if (faults[1] == 0 && keeps_symmetric(request)) {
    dense_layer(x, labels = labels)
  } else if (!is.null(join) && is.null(request$combine) && holds_flags(x)) {
    dense_layer(join(x, t(x)), labels = labels)
  } else {
    undirected_edges(matrix_edges(dense_layer(x, labels = labels)), place, request, binarise)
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

matrix_edges <- function(layer) {
  x <- layer_matrix(layer)
  upper <- store_pairs(dense_weights(x))
  lower <- store_pairs(dense_weights(t(x)))
  arcs <- length(upper$i) + length(lower$i)
  check_memory(150 * arcs, "Joining the matrix's two directions", "Make it symmetric first.")
  list(
    i = c(upper$i, lower$j), j = c(upper$j, lower$i), value = c(upper$value, lower$value),
    labels = layer$labels, direction = "directed"
  )
}

undirected_edges <- function(layer, place, request, binarise) {
  directed <- request$directed
  oriented <- layer$direction == "directed" || layer$direction == "unknown" && directed != "error"
  listed <- is.na(layer$value) | layer$value != 0
  loop <- layer$i == layer$j
  edges <- take_edges(layer, !loop & (listed | !oriented))
  infinite <- which(is.infinite(edges$value))
  if (length(infinite) > 0) {
    abort_infinite(edges$i[infinite[1]], edges$j[infinite[1]], place)
  }
  place$labels <- if (!binarise) layer$labels
  binarised <- binarise && any(edges$value != 0 & edges$value != 1, na.rm = TRUE)
  if (binarise) {
    edges$value <- as.numeric(edges$value != 0)
  }
  combine <- if (binarise) "max" else request$combine
  if (oriented) {
    edges <- join_directions(edges, directed, combine, place)
  } else {
    edges <- merge_repeats(upper_edges(edges), combine, place)
    edges$value <- edges$value * if (directed == "reciprocity") 2 else 1
  }
  c(
    take_edges(edges, is.na(edges$value) | edges$value != 0),
    list(
      labels = if (directed == "reciprocity") reciprocity_labels else place$labels,
      binarised = binarised, loops = sum(loop & listed)
    )
  )
}

take_edges <- function(edges, rows) {
  list(i = edges$i[rows], j = edges$j[rows], value = edges$value[rows])
}

upper_edges <- function(edges) {
  list(i = pmin(edges$i, edges$j), j = pmax(edges$i, edges$j), value = edges$value)
}

# An unobserved direction leaves the pair unobserved, unless the other direction settles it.
join_directions <- function(edges, directed, combine, place) {
  n <- length(place$nodes)
  arcs <- merge_repeats(edges, combine, place)
  reverse <- match(cell_index(n, arcs$j, arcs$i), cell_index(n, arcs$i, arcs$j))
  back <- replace(arcs$value[reverse], is.na(reverse), 0)
  once <- arcs$i < arcs$j | is.na(reverse)
  pairs <- upper_edges(take_edges(arcs, once))
  forth <- pairs$value
  back <- back[once]
  if (directed == "error") {
    differ <- which(!same_values(forth, back))
    if (length(differ) > 0) {
      first <- differ[order(pairs$i[differ], pairs$j[differ])[1]]
      abort_asymmetric(length(differ), pairs$i[first], pairs$j[first], place)
    }
    return(take_edges(arcs, arcs$i < arcs$j))
  }
  if (directed == "reciprocity") {
    pairs$value <- (forth != 0) + (back != 0)
    return(pairs)
  }
  mutual <- !is.na(forth) & !is.na(back) & forth != 0 & back != 0
  pairs$value <- if (directed == "both") {
    ifelse(forth == 0 | back == 0, 0, NA_real_)
  } else {
    ifelse(is.na(forth), ifelse(back == 0, NA_real_, back), forth)
  }
  # A mutual pair is merged from its original rows, so that a mean weighs them all alike.
  rows <- pair_key(n, edges$i, edges$j) %in% cell_index(n, pairs$i, pairs$j)[mutual]
  merged <- merge_repeats(upper_edges(take_edges(edges, rows)), combine, place)
  Map(c, take_edges(pairs, !mutual), merged)
}

# In a multiplex, each layer becomes a one-way layer and a mutual one.
split_reciprocity <- function(layers) {
  parts <- lapply(layers, function(layer) {
    lapply(1:2, function(code) take_edges(layer, is.na(layer$value) | layer$value == code))
  })
  names <- paste0(rep(names(layers), each = 2), ":", reciprocity_labels)
  stats::setNames(unlist(parts, recursive = FALSE), names)
}

same_values <- function(a, b) {
  size <- pmax(abs(a), abs(b))
  slack <- pmax(rounding[["own"]] * size, rounding[["largest"]] * max(0, size, na.rm = TRUE))
  same <- abs(a - b) <= slack
  ifelse(is.na(same), is.na(a) & is.na(b), same)
}

combine_choices <- c("sum", "mean", "min", "max", "first", "last")

# One row for each (i, j). A pair that any of its rows marks as unobserved stays unobserved.
merge_repeats <- function(edges, combine, place) {
  key <- cell_index(length(place$nodes), edges$i, edges$j)
  first <- !duplicated(key)
  if (all(first)) {
    return(edges)
  }
  group <- match(key, key[first])
  merged <- take_edges(edges, first)
  if (is.null(combine)) {
    kept <- merged$value[group]
    clash <- which(edges$value != kept)
    clash <- clash[!same_values(edges$value[clash], kept[clash])]
    if (length(clash) > 0) {
      row <- clash[1]
      values <- c(kept[row], edges$value[row])
      abort_conflict(length(unique(group[clash])), edges$i[row], edges$j[row], values, place)
    }
  } else {
    merged$value <- combine_values(edges$value, group, combine, place)
  }
  merged$value[group[is.na(edges$value)]] <- NA
  merged
}

# `group` numbers the groups in order of first appearance.
combine_values <- function(value, group, combine, place) {
  if (!is.null(place$labels) && combine %in% c("sum", "mean")) {
    abort_decographon(c(
      "Labels have no {combine}.",
      i = "Set {.arg combine} to {.or {.val {setdiff(combine_choices, c('sum', 'mean'))}}}."
    ))
  }
  if (combine %in% c("sum", "mean")) {
    share <- if (combine == "mean") tabulate(group) else 1
    total <- as.vector(rowsum(value, group, reorder = FALSE)) / share
    if (any(is.infinite(total))) {
      abort_decographon("The sum of a pair's weights is infinite. Rescale the weights.")
    }
    return(total)
  }
  rows <- switch(combine,
    first = rev(seq_along(value)),
    last = seq_along(value),
    min = order(value, decreasing = TRUE),
    max = order(value)
  )
  # Of several assignments to one place, the last stands.
  replace(numeric(max(group)), group[rows], value[rows])
}

describe_pair <- function(i, j, place) {
  names <- encodeString(c(place$nodes[c(i, j)], place$layer), quote = "\"")
  paste0("[", toString(names[1:2]), "]", if (!is.null(place$layer)) paste(" in layer", names[3]))
}

abort_asymmetric <- function(count, i, j, place) {
  abort_decographon(c(
    "{.arg x} must be symmetric, but {format_count(count)} {cli::qty(count)}pair{?s} differ{?s/},
     the first being {describe_pair(i, j, place)}.",
    i = "Use {.code directed = \"either\"} to link a pair when either direction is present,
         {.code \"both\"} to need both, or {.code \"reciprocity\"} to keep the two cases apart."
  ))
}

abort_infinite <- function(i, j, place) {
  abort_decographon(c(
    "Edge values must be finite, but {describe_pair(i, j, place)} is infinite.",
    i = "Use 0 for no edge, and {.code NA} for an unobserved pair."
  ))
}

abort_conflict <- function(count, i, j, values, place) {
  choices <- combine_choices
  if (!is.null(place$labels)) {
    values <- c("none", place$labels)[values + 1]
    choices <- setdiff(choices, c("sum", "mean"))
  }
  abort_decographon(c(
    "{format_count(count)} {cli::qty(count)}pair{?s} ha{?s/ve} conflicting values:
     {describe_pair(i, j, place)} has {.val {values}}.",
    i = "Set {.arg combine} to {.or {.val {choices}}}.",
    i = if (!is.null(place$labels)) "To keep both labels, pass their column as {.arg layer}."
  ))
}
