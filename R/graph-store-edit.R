# Stores made from other stores.

# Loops and repeats among the pairs are allowed.
store_mask <- function(store, i, j) {
  store_set(store, i, j, NA)
}

# Turns the pairs into "none".
store_drop <- function(store, i, j) {
  store_set(store, i, j, 0L)
}

# `value` is NA or 0. Pairs that do not exist are ignored.
store_set <- function(store, i, j, value) {
  chosen <- which(in_space(pair_space(store), i, j))
  if (!is_stored_sparse(store)) {
    return(write_cells(store, i[chosen], j[chosen], as.vector(value, value_mode(store))))
  }
  key <- pair_key(store$n, i[chosen], j[chosen])
  chosen <- chosen[!duplicated(key)]
  if (!holds_weights(store)) {
    # Among the changes, one more code stands for "none".
    head <- store_head(store$n, store$decorations + 1, store[["rows"]])
    code <- rep(if (is.na(value)) NA_integer_ else store$decorations, length(chosen))
    changes <- c(head, build_rows(head, i[chosen], j[chosen], code))
    return(c(head_of(store), .Call(ffi_overwrite_rows, store, changes, core_options())))
  }
  pairs <- store_pairs(store_set(weight_index(store), i[chosen], j[chosen], value))
  store_like(store, pairs$i, pairs$j, take_rows(store$weight, pairs$value), "sparse")
}

set_storage <- function(store, storage, listed = count_listed(store)) {
  if (holds_several(store) || storage == (if (is_stored_sparse(store)) "sparse" else "dense")) {
    return(store)
  }
  if (wants_sparse(store$n, listed, store[["decorations"]], storage) == is_stored_sparse(store)) {
    return(store)
  }
  if (!is_stored_sparse(store)) {
    return(compress_store(store, listed))
  }
  pairs <- store_pairs(store)
  store_like(store, pairs$i, pairs$j, pairs$value, storage)
}

# From dense to sparse, without a list of the pairs in between.
compress_store <- function(store, listed) {
  check_limit(listed, "edges", "Use dense storage.")
  check_memory(24 * listed, "Sparse storage", "Use dense storage.")
  if (!holds_weights(store)) {
    return(c(head_of(store), .Call(ffi_compress, store, listed, core_options())))
  }
  if (store$n > dense_limits$nodes) {
    pairs <- store_pairs(store)
    return(store_like(store, pairs$i, pairs$j, pairs$value, "sparse"))
  }
  pattern <- compress_store(link_store(store), listed)
  weight <- .Call(ffi_gather_weights, store$weights, pattern, core_options())
  c(head_of(store), pattern[c("start", "node")], list(weight = weight))
}

# Renumbers the codes so that only "none" and those that occur are left. Returns the store, and
# which of the old codes were kept.
drop_unused_codes <- function(store) {
  kept <- c(TRUE, store_tally(store)$counts[-1] > 0)
  if (!all(kept)) {
    mirror <- subset_mirror(store[["mirror"]], kept)
    store <- if (is_stored_sparse(store)) {
      recode_rows(store, cumsum(kept[-1])[store$code], sum(kept), mirror)
    } else {
      codes <- .Call(ffi_drop_unused, store, core_options())
      dense_store(store$n, sum(kept), codes, store[["rows"]], mirror)
    }
  }
  list(store = store, kept = kept)
}

subset_mirror <- function(mirror, kept) {
  if (!is.null(mirror)) match(mirror[kept], seq_along(mirror)[kept])
}

# The undirected binary store that says which pairs of a store of weights have any edge.
link_store <- function(store) {
  if (!holds_several(store)) {
    return(bin_store(store, c(-Inf, Inf)))
  }
  recode_rows(store, ifelse(is.na(store$weight[, 1]), NA, 1L)[store$pair], 2)
}
