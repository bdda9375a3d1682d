# What the joint classes miss of one layer. Within a class, a block pair's edges may still be
# heavier or lighter than the network's. So P(x | class) is multiplied by a ratio for the block
# pair: its count of the level x over the count that its classes predict, shrunk toward 1 by as much
# as the counts look like noise.

# An ensemble's ratios are the average over this many of its members.
ratio_members <- 6

# With fewer edges to a block pair, the ratios would all be shrunk away.
least_cell_edges <- 4

# For some members that are histograms: list(labels, k, directed, keys, cell, classes, fitted).
# `cell` is each sampled pair's place among the block pairs `keys`, and `classes` counts cells x
# classes. `fitted` is what the member expects there, after a row for all other block pairs.
block_partitions <- function(coding, fitted, sample, count = ratio_members) {
  directed <- !is.null(coding[["mirror"]])
  histograms <- fitted$histograms()
  weights <- histograms$weights
  chosen <- findInterval((seq_len(count) - 0.5) / count * sum(weights), cumsum(weights)) + 1
  partitions <- lapply(histograms$members[intersect(chosen, which(weights > 0))], function(member) {
    partition <- list(labels = member$labels, k = nrow(member$prob), directed = directed)
    key <- cell_keys(partition, sample$i, sample$j)
    keys <- unique(key)
    if (length(key) > least_cell_edges * length(keys)) {
      cell <- match(key, keys)
      classes <- cross_count(cell, sample$class, length(keys), length(coding$decorations))
      expected <- expected_classes(member, partition, keys, coding$sample[["nodes"]])
      c(partition, list(keys = keys, cell = cell, classes = classes, fitted = expected))
    }
  })
  Filter(Negate(is.null), partitions)
}

cell_keys <- function(partition, i, j) {
  key_of <- if (partition$directed) cell_index else pair_key
  key_of(partition$k, partition$labels[i], partition$labels[j])
}

# Nodes that were added to the fit are left out, so that they move no prediction.
expected_classes <- function(member, partition, keys, nodes) {
  sizes <- tabulate(partition$labels[nodes %||% TRUE], partition$k)
  pairs <- tcrossprod(sizes) - diag(sizes, partition$k)
  if (!partition$directed) {
    pairs <- pairs * (upper.tri(pairs) + diag(0.5, partition$k))
  }
  expected <- matrix(member$prob, partition$k^2) * as.vector(pairs)
  rbind(colSums(expected[-keys, , drop = FALSE]), expected[keys, , drop = FALSE])
}

# 0 for a block pair with no sampled edge.
partition_cells <- function(partition, i, j) {
  match(cell_keys(partition, i, j), partition$keys, nomatch = 0L)
}

# The partitions, each with its `ratio` as (1 + cells) x levels; none if all ratios would be 1.
block_ratios <- function(partitions, level, shares) {
  ratios <- lapply(partitions, cell_ratios, level, shares)
  if (all(lengths(ratios) == 0)) {
    return(list())
  }
  Map(function(partition, ratio) {
    ratio <- ratio %||% matrix(1, 1 + length(partition$keys), ncol(shares))
    c(partition[c("labels", "k", "directed", "keys")], list(ratio = ratio))
  }, partitions, ratios)
}

# A count n that is expected to be e, with variance v, and whose log ratio has variance t, has
# E (n - e)^2 = v + t v^2. That gives t, and a gamma prior of that variance gives the ratio
# (n + 1 / t) / (e + 1 / t). As e depends on the ratios, they are updated in turn.
cell_ratios <- function(partition, level, shares) {
  classes <- partition$classes
  counts <- cross_count(partition$cell, level, nrow(classes), ncol(shares))
  expected <- classes %*% shares
  variance <- classes %*% (shares * (1 - shares))
  spread <- sum(((counts - expected)^2 - variance) / (expected + 1)) /
    sum(variance^2 / (expected + 1))
  if (!isTRUE(spread > 1e-3 && spread < Inf)) {
    return(NULL)
  }
  exposure <- function(ratio, classes) (classes / tcrossprod(ratio, shares)) %*% shares
  ratio <- array(1, dim(counts))
  for (round in 1:3) {
    ratio <- (counts + 1 / spread) / (exposure(ratio, classes) + 1 / spread)
  }
  # The ratios move the levels' fitted totals, and with them the mean weight. Those are put back.
  ratio <- rbind(1, ratio)
  totals <- drop(colSums(partition$fitted) %*% shares) + 1e-6
  for (round in 1:12) {
    back <- totals / (colSums(ratio * exposure(ratio, partition$fitted)) + 1e-6)
    ratio <- ratio * rep(back, each = nrow(ratio))
  }
  ratio
}

# pairs x levels, or NULL.
pair_ratios <- function(blocks, i, j) {
  if (length(blocks) == 0 || is.null(i)) {
    return(NULL)
  }
  ratios <- lapply(blocks, function(one) one$ratio[partition_cells(one, i, j) + 1L, , drop = FALSE])
  Reduce(`+`, ratios) / length(ratios)
}
