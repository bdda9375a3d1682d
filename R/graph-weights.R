# Stores of weights, whose layouts R/graph-store.R describes.
#
# With layers or direction a pair has several weights, its variables: one for each layer from i to
# j and then, if directed, one for each from j to i. `weight` has a row for each listed pair i < j,
# in the order of store_pairs(), and a named column for each variable. `pair` gives the row of each
# entry. This is smaller than n x n x variables at any density, so it is their only layout.

dense_weights <- function(weights) {
  list(n = nrow(weights), weights = weights)
}

holds_several <- function(store) {
  !is.null(store[["pair"]])
}

# `weight` is a vector, or pairs x variables with the layers' names on its first columns.
store_from_weights <- function(n, i, j, weight, storage = "auto", rows = 0, mirror = NULL) {
  head <- store_head(n, NULL, rows, mirror)
  if (NCOL(weight) == 1) {
    return(build_store(head, i, j, as.numeric(weight), storage))
  }
  layers <- ncol(weight) / if (is.null(mirror)) 1 else 2
  names <- if (layers > 1) name_layers(colnames(weight)[seq_len(layers)], layers)
  dimnames(weight) <- list(NULL, c(names %||% "weight", if (!is.null(mirror)) reverse_names(names)))
  several_weights(head, i, j, weight)
}

several_weights <- function(head, i, j, weight) {
  if (!is.double(weight)) {
    storage.mode(weight) <- "double"
  }
  edges <- rowSums(weight != 0)
  if (anyNA(edges)) {
    weight[is.na(edges), ] <- NA
  }
  weight <- turn_weights(weight, head[["mirror"]], which(i > j))
  key <- pair_key(head$n, i, j)
  if (is.unsorted(key) || any(edges == 0, na.rm = TRUE)) {
    listed <- which(is.na(edges) | edges > 0)
    listed <- listed[order(key[listed], method = "radix")]
    i <- i[listed]
    j <- j[listed]
    weight <- take_rows(weight, listed)
  }
  rows <- index_rows(head, i, j)
  c(head, rows[c("start", "node")], list(pair = rows$code, weight = weight))
}

# The weights with these `rows` read from the pair's other end.
turn_weights <- function(weight, mirror, rows = seq_len(nrow(weight))) {
  if (!is.null(mirror) && length(rows) > 0) {
    weight[rows, ] <- weight[rows, mirror]
  }
  weight
}

# The rows of sparse weights, with each entry's place in `weight` as its code.
weight_index <- function(store) {
  recode_rows(store, store[["pair"]] %||% seq_along(store$node), NROW(store$weight) + 1)
}

# Rows `index` of several weights, where 0 is "none" and the `turned` ones are read from j to i.
indexed_weights <- function(store, index, turned) {
  weight <- matrix(0, length(index), ncol(store$weight), dimnames = dimnames(store$weight))
  listed <- which(is.na(index) | index > 0)
  weight[listed, ] <- store$weight[index[listed], ]
  turn_weights(weight, store[["mirror"]], turned)
}

# `edges` counts the linked pairs. `min` and `max` are NA when there is no edge.
weight_summary <- function(store) {
  if (holds_several(store)) {
    unobserved <- sum(is.na(store$weight[, 1]))
    weight <- edge_weights(store)
    figures <- c(nrow(store$weight) - unobserved, unobserved, min(weight, Inf), max(weight, -Inf))
  } else if (is_stored_sparse(store)) {
    weight <- store$weight
    unobserved <- sum(is.na(weight)) / 2
    figures <- c(
      length(weight) / 2 - unobserved, unobserved,
      min(weight, Inf, na.rm = TRUE), max(weight, -Inf, na.rm = TRUE)
    )
  } else {
    figures <- .Call(ffi_summarise_weights, store$weights, core_options())
  }
  if (figures[1] == 0) {
    figures[3:4] <- NA
  }
  list(edges = figures[1], unobserved = figures[2], min = figures[3], max = figures[4])
}

# The weights of the edges, in all layers and directions; an evenly strided subset if there are more
# than `max`. Dense and sparse stores give the same subset.
edge_weights <- function(store, max = Inf) {
  if (!is_stored_sparse(store)) {
    return(.Call(ffi_sample_weights, store$weights, max, core_options()))
  }
  weight <- if (holds_several(store)) store$weight else store_pairs(store)$value
  weight <- weight[which(weight != 0)]
  weight[strided(length(weight), floor(max))]
}

# The distinct weights of the edges, ascending, or NULL if there are more than `most`.
distinct_weights <- function(store, most = Inf) {
  if (is_stored_sparse(store)) {
    # 0 and NA are numbered too, each of which has a few patterns of bits.
    room <- min(most + 8, length(store$weight))
    numbered <- .Call(ffi_number_ids, list(store$weight), room, core_options())
    if (!is.list(numbered)) {
      return(NULL)
    }
    distinct <- store$weight[numbered$place]
  } else {
    quick <- min(most, dense_limits$decorations)
    distinct <- .Call(ffi_distinct_weights, store$weights, quick)
    if (!is.null(distinct) || quick == most) {
      return(distinct)
    }
    distinct <- unique(edge_weights(store))
  }
  distinct <- distinct[which(distinct != 0)]
  if (length(distinct) <= most) sort(distinct)
}

# For one weight a pair. Bin b is (breaks[b], breaks[b + 1]], and the outer bins also take what lies
# beyond them.
bin_store <- function(store, breaks) {
  breaks <- as.numeric(breaks)
  decorations <- length(breaks)
  if (wants_sparse(store$n, Inf, decorations, "auto")) {
    store <- set_storage(store, "sparse")
  }
  if (is_stored_sparse(store)) {
    recode_rows(store, .Call(ffi_bin_vector, store$weight, breaks), decorations)
  } else {
    codes <- .Call(ffi_bin_matrix, store$weights, breaks, core_options())
    dense_store(store$n, decorations, codes, store[["rows"]])
  }
}

are_sparse_weights <- function(store) {
  weight <- store[["weight"]]
  check_store(recode_rows(store, 1L + is.na(weight), 3))
  # A stable sort by column transposes the rows.
  is.double(weight) && !any(weight == 0 | is.infinite(weight), na.rm = TRUE) &&
    identical(weight[order(store$node, method = "radix")], weight)
}

are_dense_weights <- function(store) {
  if (!is.null(store$rows)) {
    check_store(link_store(store))
  }
  identical(unname(dim(store$weights)), c(store$n, store$n)) &&
    !any(is.infinite(unlist(weight_summary(store))))
}

are_several_weights <- function(store) {
  weight <- store[["weight"]]
  index <- weight_index(store)
  check_store(index)
  all(
    is.double(weight), ncol(weight) > 1, is_text(colnames(weight)), !is.infinite(weight),
    is.null(store$mirror) || identical(store$mirror, variable_mirror(ncol(weight) / 2)),
    identical(store_pairs(index)$value, seq_len(nrow(weight))),
    !are_none(weight) %in% TRUE, rowSums(is.na(weight)) %in% c(0, ncol(weight))
  )
}

# The mirror of the variables of a directed graph with this many layers.
variable_mirror <- function(layers) {
  c(seq_len(layers) + as.integer(layers), seq_len(layers))
}
