# A store holds one value for each pair of nodes: a code, a weight or a row of weights, which is 0
# for "none" and NA for an unobserved pair. It has one of five layouts.
#
#   dense codes      list(n, decorations, codes)              see src/core/graph/graph.h
#   sparse codes     list(n, decorations, start, node, code)
#   dense weights    list(n, weights)
#   sparse weights   list(n, start, node, weight)
#   several weights  list(n, start, node, pair, weight)       see R/graph-weights.R
#
# `weights` may be the user's own matrix: double, integer or logical, with any diagonal, and
# symmetric only up to rounding. Its upper triangle is what counts.
#
# Two more fields give the pair space, and are absent from an undirected graph of one mode.
#
#   rows    the first `rows` nodes pair only with the others
#   mirror  for each decoration of (i, j), that of (j, i); with several weights, the order of the
#           variables in which (i, j) reads as (j, i)

dense_limits <- list(nodes = 65535, decorations = 255, unobserved = as.raw(255))

# Below this share of pairs, lists of the edges are smaller and quicker than a byte for each pair.
# Dense storage is n x n in a two-mode graph too, so the share is of all n (n - 1) / 2 pairs.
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

# The fields that come before a store's values. `decorations` is NULL for weights.
store_head <- function(n, decorations, rows = NULL, mirror = NULL) {
  head <- list(n = n, decorations = decorations, rows = if (isTRUE(rows > 0)) rows, mirror = mirror)
  lapply(head[lengths(head) > 0], as.integer)
}

head_of <- function(store) {
  store_head(store$n, store[["decorations"]], store[["rows"]], store[["mirror"]])
}

dense_store <- function(n, decorations, codes, rows = 0, mirror = NULL) {
  c(store_head(n, decorations, rows, mirror), list(codes = codes))
}

# Each pair comes at most once, either way round, and `code` is that of (i, j).
store_from_pairs <- function(n, i, j, code, decorations, storage = "auto", rows = 0,
                             mirror = NULL) {
  build_store(store_head(n, decorations, rows, mirror), i, j, as.integer(code), storage)
}

# A store of other pairs, with the same pair space and the same codes or variables.
store_like <- function(store, i, j, value, storage = "auto") {
  if (holds_several(store)) {
    value <- matrix(value, length(i), ncol(store$weight), dimnames = dimnames(store$weight))
    return(several_weights(head_of(store), i, j, value))
  }
  build_store(head_of(store), i, j, as.vector(value, value_mode(store)), storage)
}

value_mode <- function(store) {
  if (holds_weights(store)) "double" else "integer"
}

build_store <- function(head, i, j, value, storage) {
  if (min(value, 1, na.rm = TRUE) <= 0 && any(value == 0, na.rm = TRUE)) {
    listed <- which(is.na(value) | value != 0)
    return(build_store(head, i[listed], j[listed], value[listed], storage))
  }
  if (!wants_sparse(head$n, length(i), head[["decorations"]], storage)) {
    return(write_cells(head, i, j, value))
  }
  if (!holds_weights(head)) {
    return(c(head, build_rows(head, i, j, value)))
  }
  rows <- index_rows(head, i, j)
  c(head, rows[c("start", "node")], list(weight = value[rows$code]))
}

# The fields `start`, `node` and `code` of a sparse store.
build_rows <- function(head, i, j, code) {
  check_limit(length(i), "edges", "Fit a part of the network, or use dense storage.")
  .Call(ffi_build_rows, head, as.integer(i), as.integer(j), code, core_options())
}

# Rows in which each entry's code is the place of its pair among those given.
index_rows <- function(head, i, j) {
  build_rows(store_head(head$n, length(i) + 1, head[["rows"]]), i, j, seq_along(i))
}

# Sets pairs of a dense store, which starts empty if it has no cells yet.
write_cells <- function(store, i, j, value) {
  if (!holds_weights(store)) {
    code <- rep_len(value, length(i))
    store$codes <- .Call(ffi_write_codes, store, as.integer(i), as.integer(j), code, core_options())
    return(store)
  }
  if (!all(in_space(pair_space(store), i, j))) {
    abort_damaged("graph", "store")
  }
  cells <- store[["weights"]] %||% matrix(0, store$n, store$n)
  cells[cell_index(store$n, i, j)] <- value
  cells[cell_index(store$n, j, i)] <- value
  store$weights <- cells
  store
}

# The codes of (j, i), from those of (i, j).
mirror_codes <- function(store, code) {
  if (is.null(store[["mirror"]])) code else store$mirror[code + 1L] - 1L
}

# The same for the values of any store.
mirror_values <- function(store, value) {
  if (holds_several(store)) turn_weights(value, store[["mirror"]]) else mirror_codes(store, value)
}

# The number of pairs that are edges or unobserved.
count_listed <- function(store) {
  if (is_stored_sparse(store)) {
    length(store$node) / 2
  } else if (holds_weights(store)) {
    summary <- weight_summary(store)
    summary$edges + summary$unobserved
  } else {
    space_size(pair_space(store)) - store_tally(store)$counts[1]
  }
}

count_observed_edges <- function(store) {
  if (holds_weights(store)) {
    return(sum(stats::complete.cases(store_pairs(store)$value)))
  }
  round(sum(store_tally(store)$counts[-1]))
}

# list(i, j, value) of the pairs i < j that are not "none", ordered by j and then by i.
store_pairs <- function(store) {
  sparse <- is_stored_sparse(store)
  if (!sparse && 16 * count_pairs(store$n) > memory_limit()) {
    check_memory(16 * count_listed(store), "A list of the edges", "Use a part of the network.")
  }
  if (!holds_weights(store)) {
    return(.Call(ffi_list_codes, store, core_options()))
  }
  if (!sparse) {
    return(.Call(ffi_list_weights, store$weights, core_options()))
  }
  pairs <- store_pairs(weight_index(store))
  pairs$value <- take_rows(store$weight, pairs$value)
  pairs
}

# The value of each (i, j), at a cost that does not grow with the graph.
store_values <- function(store, i, j) {
  look_up <- function(store, entries) {
    .Call(ffi_pair_codes, store, as.integer(i), as.integer(j), entries, core_options())
  }
  if (!holds_weights(store)) {
    return(look_up(store, FALSE))
  }
  if (!is_stored_sparse(store)) {
    weight <- as.numeric(store$weights[c(pair_key(store$n, i, j))])
    weight[is.na(weight)] <- NA
    return(replace(weight, i == j, 0))
  }
  if (holds_several(store)) {
    return(indexed_weights(store, look_up(weight_index(store), FALSE), which(i > j)))
  }
  # A search for entries reads no codes, so the nodes can stand in for them.
  entry <- look_up(recode_rows(store, store$node, 1), TRUE)
  replace(numeric(length(entry)), entry > 0, store$weight[entry])
}

# The rows of a sparse store, with these codes for its entries.
recode_rows <- function(store, code, decorations, mirror = NULL) {
  c(
    store_head(store$n, decorations, store[["rows"]], mirror),
    list(start = store$start, node = store$node, code = code)
  )
}

# A pair gives a half to its code and a half to the mirror image.
store_tally <- function(store, threads = NULL) {
  counts <- .Call(ffi_tally, store, core_options(threads))
  list(counts = counts[-length(counts)], unobserved = counts[length(counts)])
}

check_store <- function(store) {
  if (!holds_weights(store)) {
    return(.Call(ffi_check_store, store, core_options()))
  }
  check_fields("graph", store = if (holds_several(store)) {
    are_several_weights(store)
  } else {
    is.null(store$mirror) &&
      if (is_stored_sparse(store)) are_sparse_weights(store) else are_dense_weights(store)
  })
}
