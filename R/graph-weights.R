# Stores of weights, whose layouts R/graph-store.R describes.

dense_weights <- function(weights) {
  list(n = nrow(weights), weights = weights)
}

# `min` and `max` are NA when there is no edge.
weight_summary <- function(store) {
  if (is_stored_sparse(store)) {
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

# The weights of the edges; an evenly strided subset if there are more than `max`. Dense and
# sparse stores give the same subset.
edge_weights <- function(store, max = Inf) {
  if (!is_stored_sparse(store)) {
    return(.Call(ffi_sample_weights, store$weights, max, core_options()))
  }
  weight <- store_pairs(store)$value
  weight <- weight[!is.na(weight)]
  count <- floor(max)
  if (length(weight) <= count) {
    return(weight)
  }
  weight[ceiling(seq_len(count) * as.numeric(length(weight)) / count)]
}

# The distinct weights of the edges, ascending, or NULL if there are more than `most`.
distinct_weights <- function(store, most = Inf) {
  if (is_stored_sparse(store)) {
    distinct <- unique(store$weight)
  } else {
    quick <- min(most, dense_limits$decorations)
    distinct <- .Call(ffi_distinct_weights, store$weights, quick)
    if (!is.null(distinct) || quick == most) {
      return(distinct)
    }
    distinct <- unique(edge_weights(store))
  }
  distinct <- distinct[!is.na(distinct)]
  if (length(distinct) <= most) sort(distinct)
}

# Bin b is (breaks[b], breaks[b + 1]], and the outer bins also take what lies beyond them.
bin_store <- function(store, breaks) {
  breaks <- as.numeric(breaks)
  decorations <- length(breaks)
  if (wants_sparse(store$n, Inf, decorations, "auto")) {
    store <- set_storage(store, "sparse")
  }
  if (is_stored_sparse(store)) {
    recode_rows(store, .Call(ffi_bin_vector, store$weight, breaks), decorations)
  } else {
    dense_store(store$n, decorations, .Call(ffi_bin_matrix, store$weights, breaks, core_options()))
  }
}

check_weight_store <- function(store) {
  if (is_stored_sparse(store)) {
    weight <- store[["weight"]]
    valid <- is.double(weight) && !any(weight == 0 | is.infinite(weight), na.rm = TRUE)
    if (valid) {
      check_store(recode_rows(store, 1L + is.na(weight), 3))
      # A stable sort by column transposes the rows.
      valid <- identical(weight[order(store$node, method = "radix")], weight)
    }
  } else {
    weights <- store[["weights"]]
    valid <- (is.numeric(weights) || is.logical(weights)) &&
      identical(unname(dim(weights)), c(store$n, store$n)) &&
      !any(is.infinite(unlist(weight_summary(store))))
  }
  if (!valid) {
    abort_damaged("graph", "store")
  }
}
