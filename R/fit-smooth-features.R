# How decorations enter a smooth graphon. Rare ones are pooled into classes, and the classes'
# probabilities vary along a few features, each with a surface of its own: a channel.

# A sweep's cost grows with both.
smooth_limits <- list(classes = 64, channels = 12)

# Added to each decoration's count, so that no fitted probability is zero.
unseen_count <- 0.02

# Returns, as in src/core/smooth/surface.h, each decoration's `class`; each class's `mirror`,
# `base`, `knee` and `features`; and each channel's `signs`. `orders` is nodes x orders.
smooth_classes <- function(problem, orders) {
  counts <- problem$counts + unseen_count
  traits <- decoration_traits(problem$alphabet, counts)
  mirror <- alphabet_mirror(problem$alphabet)
  class <- pool_decorations(traits, counts, mirror, smooth_limits$classes)
  totals <- as.vector(rowsum(counts, class))
  classes <- list(
    class = class, mirror = class[mirror][match(seq_along(totals), class)],
    base = totals / sum(totals),
    # About the sampling error of the root of a class's probability, in the units of h.
    knee = pmin(pmax(8 / sqrt(totals), 0.02), 0.5)
  )
  candidates <- cbind(seq_along(totals) > 1, rowsum(traits * counts, class) / totals)
  if (is.null(alphabet_ranks(problem$alphabet))) {
    # Too few pairs could not show where a class differs from others of its layers.
    common <- totals >= 30 | rank(-totals, ties.method = "first") <= 8
    candidates <- cbind(candidates, diag(length(totals))[, common, drop = FALSE])
  }
  # A class that never occurs would have features without bound.
  candidates[totals < 0.5, ] <- NA
  c(classes, leading_features(candidates, classes, problem, orders))
}

# The sums of the candidates that vary most between coarse blocks of the orders. They have mean 0
# and variance 1, and are uncorrelated. In a directed graph each keeps or changes its sign under the
# mirror, and its surface is then symmetric or antisymmetric.
leading_features <- function(candidates, classes, problem, orders) {
  seen <- !is.na(candidates[, 1])
  candidates <- sweep(candidates, 2, colSums(candidates * classes$base, na.rm = TRUE))
  candidates[!seen, ] <- 0
  cells <- coarse_counts(problem, orders, classes$class)
  parts <- lapply(c(1L, -1L), function(sign) {
    features <- whiten(candidates + sign * candidates[classes$mirror, , drop = FALSE], classes$base)
    if (ncol(features) > 0) {
      axes <- fixed_eigen(crossprod(cells %*% features / sqrt(rowSums(cells))))
      signs <- rep(sign, ncol(features))
      list(features = features %*% axes$vectors, strength = axes$values, signs = signs)
    }
  })
  strength <- unlist(lapply(parts, `[[`, "strength"))
  if (length(strength) == 0) {
    return(list(features = matrix(0, length(seen), 1), signs = 1L))
  }
  # Noise alone reaches this strength (Marchenko and Pastur).
  noise <- (sqrt(nrow(cells)) + sqrt(ncol(orders) * length(strength)))^2
  # Three layers keep all their seven contrasts, and weights their place, spread and skew.
  least <- if (is.null(alphabet_ranks(problem$alphabet))) 7 else 3
  count <- min(max(sum(strength > noise) + 1, least), smooth_limits$channels)
  kept <- utils::head(order(-strength), count)
  list(
    features = do.call(cbind, lapply(parts, `[[`, "features"))[, kept, drop = FALSE],
    signs = unlist(lapply(parts, `[[`, "signs"))[kept] * !is_two_mode(pair_space(problem))
  )
}

# Uncorrelated sums of the centred columns of `x`, with variance 1 under `prob`.
whiten <- function(x, prob) {
  size <- sqrt(colSums(x^2 * prob))
  x <- x[, size > 1e-7, drop = FALSE] / rep(size[size > 1e-7], each = nrow(x))
  if (ncol(x) == 0) {
    return(x)
  }
  axes <- fixed_eigen(crossprod(x * sqrt(prob)))
  kept <- axes$values > 1e-6
  unname(x %*% axes$vectors[, kept, drop = FALSE] / rep(sqrt(axes$values[kept]), each = nrow(x)))
}

# Block pairs x classes: the counts between equal runs of each order, where there are any.
coarse_counts <- function(problem, orders, class) {
  space <- pair_space(problem)
  runs <- min(ceiling(problem$n^0.4), 16, sqrt(1e6 / length(class)) + 1)
  k <- as.integer(pmin(runs, side_sizes(space)))
  cells <- do.call(rbind, lapply(seq_len(ncol(orders)), function(start) {
    labels <- cut_order(orders[, start], k, 0, space)
    counts <- table_cells(block_counts(problem$store, labels, k), block_space(space, k))
    t(rowsum(t(counts), class))
  }))
  cells[rowSums(cells) > 0, , drop = FALSE]
}
