# The numbers behind the pictures of matrices. Nodes, in the order of the picture, are cut into
# runs of nearly equal length, and a pixel is the mean over the pairs of two runs. The functions
# here return a matrix with a row for each pixel, column by column, and a column for each panel.

pixel_grid <- function(order, resolution, panels, fit = NULL) {
  n <- length(order)
  affordable <- if (!has_blocks(fit)) max(60, 3 * affordable_nodes(fit))
  resolution <- resolution %||% floor(min(200, 480 / sqrt(panels), affordable))
  size <- min(n, check_whole(resolution, max = 2000))
  check_memory(400 * size^2 * panels, "The picture", "Lower {.arg resolution}.")
  list(order = order, size = size, pixel = equal_runs(order, size))
}

# The run of each node.
equal_runs <- function(order, count) {
  run <- integer(length(order))
  run[order] <- as.integer(ceiling((seq_along(order) - 0.5) * count / length(order)))
  run
}

# `count` evenly spread elements of `x`, or all of them.
spread_over <- function(x, count) {
  if (length(x) <= count) x else x[ceiling((seq_len(count) - 0.5) * length(x) / count)]
}

# `values` is decorations x panels. A pixel with no observed pair is NA, and a node's own is 0.
data_pixels <- function(store, grid, values) {
  size <- grid$size
  # The core skips "none", so its value is taken out here and added back to the means.
  channels <- rbind(cbind(sweep(values, 2, values[1, ]), 0)[-1, , drop = FALSE], 0)
  channels[nrow(channels), ncol(channels)] <- 1
  sums <- .Call(ffi_sum_pixels, store, grid$pixel, size, t(channels), core_options())
  dim(sums) <- c(ncol(channels), size, size)
  sums <- matrix(aperm(sums, c(2, 3, 1)) + aperm(sums, c(3, 2, 1)), size^2)
  runs <- tabulate(grid$pixel, size)
  pairs <- as.vector(tcrossprod(runs) - diag(runs, size))
  observed <- pairs - sums[, ncol(sums)]
  means <- sweep(sums[, -ncol(sums), drop = FALSE] / observed, 2, values[1, ], "+")
  means[observed == 0, ] <- NA
  means[pairs == 0, ] <- 0
  means
}

# Weights as codes, each standing for the nearest of as many levels as dense storage holds. Half the
# levels are equally spaced, so no weight moves by more than 0.4% of the range: less than a shade.
weight_levels <- function(store) {
  most <- dense_limits$decorations - 1
  levels <- distinct_weights(store, most)
  if (is.null(levels)) {
    range <- weight_summary(store)
    levels <- sort(unique(c(
      seq(range$min, range$max, length.out = most / 2),
      spread_over(sort(edge_weights(store, bin_sample_size)), most / 2)
    )))
  }
  breaks <- c(-Inf, levels[-1] / 2 + levels[-length(levels)] / 2, if (length(levels) > 0) Inf)
  list(store = bin_store(store, breaks), values = c(0, levels))
}

# `decode` turns pairs x decorations into pairs x panels. Each run is stood for by `depth` of its
# nodes, and a pixel is NA only where all their pairs are.
fit_pixels <- function(fit, grid, decode) {
  depth <- pixel_depth(fit, grid)
  nodes <- spread_over(grid$order, grid$size * depth)
  run <- rep(seq_len(grid$size), each = depth)
  # In a single fit, all the nodes of a block have the same values.
  kind <- if (!has_blocks(fit)) nodes else fit$labels[nodes]
  distinct <- nodes[!duplicated(kind)]
  kind <- match(kind, unique(kind))
  count <- length(distinct)
  i <- sequence(seq_len(count))
  j <- rep(seq_len(count), seq_len(count))
  chunks <- chunk_ranges(length(i), length(fit$alphabet$decorations))
  values <- do.call(rbind, lapply(chunks, function(chunk) {
    decode(pair_probabilities(fit, distinct[i[chunk]], distinct[j[chunk]]))
  }))
  pool <- function(x) as.vector(rowsum(t(rowsum(x[kind, kind, drop = FALSE], run)), run))
  means <- apply(values, 2, function(value) {
    square <- matrix(0, count, count)
    square[cbind(c(i, j), c(j, i))] <- value
    pool(replace(square, is.na(square), 0)) / pool(1 - is.na(square))
  })
  matrix(replace(means, is.nan(means), NA), grid$size^2)
}

pixel_depth <- function(fit, grid) {
  if (has_blocks(fit) && fit$k <= grid$size) {
    return(1)
  }
  max(1, min(affordable_nodes(fit), 1200, fit$graph$n) %/% grid$size)
}

# The most nodes whose pairs take 20 million table look-ups.
affordable_nodes <- function(fit) {
  sqrt(2 * 2e7 / length(fit$alphabet$decorations) / length(member_weights(fit)))
}
