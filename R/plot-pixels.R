# The numbers behind the pictures of matrices. Along each axis the nodes are cut into runs of nearly
# equal length, and a pixel is the mean over the pairs from one run to another. The functions here
# return a matrix with a row for each pixel, column by column, and a column for each panel.

# `axes` is node_axes(). `size` counts the pixels of each axis, and `pixel` is each node's.
pixel_grid <- function(axes, resolution, panels, fit = NULL) {
  affordable <- if (!is.null(fit) && !is_blockwise(fit)) max(60, 3 * affordable_nodes(fit))
  resolution <- resolution %||% floor(min(200, 480 / sqrt(panels), affordable))
  size <- pmin(lengths(axes$nodes), check_whole(resolution, max = 2000))
  check_memory(400 * max(size)^2 * panels, "The picture", "Lower {.arg resolution}.")
  pixel <- integer(axes$space$n)
  pixel[unlist(axes$nodes)] <- unlist(Map(equal_runs, lengths(axes$nodes), size))
  list(space = axes$space, nodes = axes$nodes, size = size, pixel = pixel)
}

# The run of each of `n` places.
equal_runs <- function(n, count) {
  as.integer(ceiling((seq_len(n) - 0.5) * count / n))
}

observed_pixels <- function(g, alphabet, grid, panels) {
  if (!is.null(panels$values)) {
    return(coded_pixels(encode(alphabet, g), grid, panels$values))
  }
  if (holds_several(g$store)) {
    return(several_weight_pixels(g, grid, panels))
  }
  levels <- weight_levels(g$store)
  values <- if (panels$show == "mean") levels$values else seq_along(levels$values) > 1
  coded_pixels(levels$store, grid, cbind(as.numeric(values)))
}

# `values` is decorations x panels.
coded_pixels <- function(store, grid, values) {
  size <- max(grid$size)
  # The core skips "none", so its value is taken out here and added back to the means. The last row
  # is that of an unobserved pair, and the last column counts them.
  channels <- function(codes) {
    shifted <- sweep(values[codes, , drop = FALSE], 2, values[1, ])
    rbind(cbind(shifted, 0)[-1, , drop = FALSE], c(numeric(ncol(values)), 1))
  }
  # Each pair is read from its later node, whose pixel is the last index.
  sums <- function(codes) {
    sums <- .Call(ffi_sum_pixels, store, grid$pixel, size, t(channels(codes)), core_options())
    array(sums, c(ncol(values) + 1, size, size))
  }
  own <- sums(seq_len(nrow(values)))
  forward <- if (is.null(store[["mirror"]])) own else sums(store$mirror)
  total <- aperm(forward, c(2, 3, 1))
  if (!is_two_mode(grid$space)) {
    total <- total + aperm(own, c(3, 2, 1))
  }
  total <- total[seq_len(grid$size[1]), seq_len(grid$size[2]), , drop = FALSE]
  pixel_means(matrix(total, prod(grid$size)), grid, values[1, ])
}

several_weight_pixels <- function(g, grid, panels) {
  pairs <- store_pairs(g$store)
  sums <- matrix(0, prod(grid$size), length(panels$names) + 1)
  for (turned in unique(c(FALSE, !is_two_mode(grid$space)))) {
    value <- if (turned) mirror_values(g$store, pairs$value) else pairs$value
    ends <- lapply(pairs[if (turned) c("j", "i") else c("i", "j")], function(end) grid$pixel[end])
    shown <- layer_columns(g, value, panels$layers)
    channels <- cbind(if (panels$show == "mean") shown else shown != 0, is.na(shown[, 1])) + 0
    place <- cell_index(grid$size[1], ends[[1]], ends[[2]])
    hit <- sort(unique(place))
    sums[hit, ] <- sums[hit, ] + rowsum(channels, place, na.rm = TRUE)
  }
  pixel_means(sums, grid, 0)
}

# The last column of `sums` counts the unobserved pairs. A pixel with no observed pair is NA, and a
# node's own is 0.
pixel_means <- function(sums, grid, base) {
  runs <- Map(function(nodes, size) tabulate(grid$pixel[nodes], size), grid$nodes, grid$size)
  pairs <- tcrossprod(runs[[1]], runs[[2]])
  if (!is_two_mode(grid$space)) {
    diag(pairs) <- diag(pairs) - runs[[1]]
  }
  observed <- as.vector(pairs) - sums[, ncol(sums)]
  means <- sweep(sums[, -ncol(sums), drop = FALSE] / observed, 2, base, "+")
  means[observed == 0, ] <- NA
  means[as.vector(pairs) == 0, ] <- 0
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

# Each run is stood for by a few of its nodes, and a pixel is NA only where all their pairs are.
fit_pixels <- function(fit, grid, panels) {
  sides <- Map(function(nodes, size) stand_ins(fit, nodes, size), grid$nodes, grid$size)
  counts <- lengths(lapply(sides, `[[`, "distinct"))
  cells <- arrayInd(seq_len(prod(counts)), counts)
  symmetric <- is_symmetric(grid$space)
  cells <- cells[!symmetric | cells[, 1] <= cells[, 2], , drop = FALSE]
  ends <- lapply(1:2, function(axis) sides[[axis]]$distinct[cells[, axis]])
  values <- panel_values(fit, panels, ends[[1]], ends[[2]])
  pool <- function(x) {
    by_row <- rowsum(x[sides[[1]]$kind, sides[[2]]$kind, drop = FALSE], sides[[1]]$run)
    as.vector(t(rowsum(t(by_row), sides[[2]]$run)))
  }
  means <- apply(values, 2, function(value) {
    table <- matrix(0, counts[1], counts[2])
    table[rbind(cells, if (symmetric) cells[, 2:1])] <- value
    pool(replace(table, is.na(table), 0)) / pool(1 - is.na(table))
  })
  matrix(replace(means, is.nan(means), NA), prod(grid$size))
}

# The nodes that stand for the runs of one axis: the `distinct` ones, and for each of them all, its
# `kind` among those and its `run`.
stand_ins <- function(fit, nodes, size) {
  depth <- if (is_blockwise(fit) && max(fit$k) <= size) {
    1
  } else {
    max(1, min(affordable_nodes(fit), 1200, length(nodes)) %/% size)
  }
  nodes <- spread_over(nodes, size * depth)
  kind <- if (is_blockwise(fit)) fit$labels[nodes] else nodes
  list(
    distinct = nodes[!duplicated(kind)], kind = match(kind, unique(kind)),
    run = rep(seq_len(size), each = depth)
  )
}

# The most nodes whose pairs take 20 million table look-ups.
affordable_nodes <- function(fit) {
  sqrt(2 * 2e7 / length(fit$alphabet$decorations) / length(member_weights(fit)))
}
