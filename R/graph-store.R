# A store holds one value for each pair of nodes: a code or a weight, 0 for "none" and NA for an
# unobserved pair. It has one of four layouts.
#
#   dense codes     list(n, decorations, codes)             see src/core/graph/graph.h
#   sparse codes    list(n, decorations, start, node, code)
#   dense weights   list(n, weights)
#   sparse weights  list(n, start, node, weight)
#
# `weights` may be the user's own matrix: double, integer or logical, with any diagonal, and
# symmetric only up to rounding. Its upper triangle is what counts.

dense_limits <- list(nodes = 65535, decorations = 255, unobserved = as.raw(255))

# Below this share of pairs, lists of the edges are smaller and quicker than a byte for each pair.
sparse_share <- 0.1

is_stored_sparse <- function(store) {
  !is.null(store[["start"]])
}

holds_weights <- function(store) {
  is.null(store[["decorations"]])
}

# `listed` counts the pairs that are not "none". `decorations` is NULL for weights.
wants_sparse <- function(n, listed, decorations, storage) {
  bytes <- as.numeric(n)^2 * if (is.null(decorations)) 8 else 1
  fits <- n <= dense_limits$nodes && (decorations %||% 0) <= dense_limits$decorations
  if (storage != "dense") {
    return(storage == "sparse" || !fits || listed < sparse_share * count_pairs(n))
  }
  advice <- "Use {.code storage = \"sparse\"}."
  if (!fits) {
    abort_decographon(c(
      "Dense storage holds at most {format_count(dense_limits$nodes)} nodes and
       {dense_limits$decorations} decorations.",
      i = advice
    ), class = "decographon_error_limit")
  }
  check_memory(bytes, "Dense storage", advice)
  FALSE
}

dense_store <- function(n, decorations, codes) {
  list(n = as.integer(n), decorations = as.integer(decorations), codes = codes)
}

# Each unordered pair comes at most once. `decorations` is NULL for weights.
build_store <- function(n, i, j, value, decorations, storage) {
  listed <- is.na(value) | value != 0
  if (!all(listed)) {
    return(build_store(n, i[listed], j[listed], value[listed], decorations, storage))
  }
  store <- list(n = as.integer(n))
  store$decorations <- if (!is.null(decorations)) as.integer(decorations)
  if (!wants_sparse(n, length(i), decorations, storage)) {
    return(write_cells(store, i, j, value))
  }
  check_limit(length(i), "edges", "Fit a part of the network, or use dense storage.")
  rows <- .Call(ffi_build_rows, n, as.integer(i), as.integer(j), core_options())
  store[c("start", "node")] <- rows[c("start", "node")]
  store[[if (is.null(decorations)) "weight" else "code"]] <- value[rows$source]
  store
}

# Sets pairs of a dense store, which starts empty if it has no cells yet.
write_cells <- function(store, i, j, value) {
  n <- store$n
  if (holds_weights(store)) {
    field <- "weights"
    cells <- store[[field]] %||% matrix(0, n, n)
  } else {
    field <- "codes"
    cells <- store[[field]] %||% raw(as.numeric(n)^2)
    value <- as.raw(replace(value, is.na(value), as.integer(dense_limits$unobserved)))
  }
  cells[cell_index(n, i, j)] <- value
  cells[cell_index(n, j, i)] <- value
  store[[field]] <- cells
  store
}

store_from_pairs <- function(n, i, j, code, decorations, storage = "auto") {
  build_store(n, i, j, as.integer(code), decorations, storage)
}

store_from_weights <- function(n, i, j, weight, storage = "auto") {
  build_store(n, i, j, as.numeric(weight), NULL, storage)
}

# The number of pairs that are edges or unobserved.
count_listed <- function(store) {
  if (is_stored_sparse(store)) {
    length(store$node) / 2
  } else if (holds_weights(store)) {
    summary <- weight_summary(store)
    summary$edges + summary$unobserved
  } else {
    count_pairs(store$n) - store_tally(store)$counts[1]
  }
}

# list(i, j, value) of the pairs i < j that are not "none", ordered by j and then by i.
store_pairs <- function(store) {
  if (is_stored_sparse(store)) {
    row <- rep.int(seq_len(store$n), diff(store$start))
    upper <- which(store$node < row)
    value <- store[[if (holds_weights(store)) "weight" else "code"]]
    return(list(i = store$node[upper] + 1L, j = row[upper], value = value[upper]))
  }
  if (16 * count_pairs(store$n) > memory_limit()) {
    check_memory(16 * count_listed(store), "A list of the edges", "Use a part of the network.")
  }
  if (holds_weights(store)) {
    .Call(ffi_list_weights, store$weights, core_options())
  } else {
    .Call(ffi_list_codes, store, core_options())
  }
}

store_values <- function(store, i, j) {
  if (!holds_weights(store)) {
    return(.Call(ffi_pair_codes, store, as.integer(i), as.integer(j), core_options()))
  }
  if (is_stored_sparse(store)) {
    entry <- store_values(recode_rows(store, seq_along(store$node), length(store$node) + 1), i, j)
    return(c(0, store$weight)[entry + 1L])
  }
  weight <- as.numeric(store$weights[c(pair_key(store$n, i, j))])
  weight[is.na(weight)] <- NA
  replace(weight, i == j, 0)
}

# The rows of a sparse store, with these codes for its entries.
recode_rows <- function(store, code, decorations) {
  list(
    n = store$n, decorations = as.integer(decorations), start = store$start, node = store$node,
    code = code
  )
}

store_tally <- function(store) {
  counts <- .Call(ffi_tally, store, core_options())
  list(counts = counts[-length(counts)], unobserved = counts[length(counts)])
}

# Loops and repeats among the pairs are allowed.
store_mask <- function(store, i, j) {
  hidden <- which(i != j)
  if (!is_stored_sparse(store)) {
    return(write_cells(store, i[hidden], j[hidden], NA))
  }
  key <- pair_key(store$n, i[hidden], j[hidden])
  hidden <- hidden[!duplicated(key)]
  pairs <- store_pairs(store)
  kept <- !cell_index(store$n, pairs$i, pairs$j) %in% key
  build_store(
    store$n, c(pairs$i[kept], i[hidden]), c(pairs$j[kept], j[hidden]),
    c(pairs$value[kept], rep(NA, length(hidden))), store[["decorations"]], "sparse"
  )
}

set_storage <- function(store, storage, listed = count_listed(store)) {
  if (storage == (if (is_stored_sparse(store)) "sparse" else "dense")) {
    return(store)
  }
  decorations <- store[["decorations"]]
  if (wants_sparse(store$n, listed, decorations, storage) == is_stored_sparse(store)) {
    return(store)
  }
  if (!is_stored_sparse(store)) {
    return(compress_store(store, listed))
  }
  pairs <- store_pairs(store)
  build_store(store$n, pairs$i, pairs$j, pairs$value, decorations, storage)
}

# From dense to sparse, without a list of the pairs in between.
compress_store <- function(store, listed) {
  check_limit(listed, "edges", "Use dense storage.")
  check_memory(24 * listed, "Sparse storage", "Use dense storage.")
  if (!holds_weights(store)) {
    return(c(store[c("n", "decorations")], .Call(ffi_compress, store, listed)))
  }
  if (store$n > dense_limits$nodes) {
    pairs <- store_pairs(store)
    return(store_from_weights(store$n, pairs$i, pairs$j, pairs$value, "sparse"))
  }
  pattern <- compress_store(bin_store(store, c(-Inf, Inf)), listed)
  weight <- .Call(ffi_gather_weights, store$weights, pattern)
  c(pattern[c("n", "start", "node")], list(weight = weight))
}

# Renumbers the codes so that only "none" and those that occur are left. Returns the store, and
# which of the old codes were kept.
drop_unused_codes <- function(store) {
  kept <- c(TRUE, store_tally(store)$counts[-1] > 0)
  if (!all(kept)) {
    store <- if (is_stored_sparse(store)) {
      recode_rows(store, cumsum(kept[-1])[store$code], sum(kept))
    } else {
      dense_store(store$n, sum(kept), .Call(ffi_drop_unused, store, core_options()))
    }
  }
  list(store = store, kept = kept)
}

check_store <- function(store) {
  if (holds_weights(store)) {
    check_weight_store(store)
  } else {
    .Call(ffi_check_store, store, core_options())
  }
}
