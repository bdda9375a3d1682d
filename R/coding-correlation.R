# Each pair's correlation of two layers, or of two directions; NA where either is constant.

# From pairs x the means of x, y, x^2, y^2 and x y.
correlate <- function(raw) {
  variances <- raw[, 3:4, drop = FALSE] - raw[, 1:2, drop = FALSE]^2
  variances[variances <= 1e-13 * raw[, 3:4]] <- NA
  deviations <- sqrt(variances)
  unname(pmax(pmin((raw[, 5] - raw[, 1] * raw[, 2]) / (deviations[, 1] * deviations[, 2]), 1), -1))
}

# Of each two layers' flags.
layer_correlations <- function(prob, layers) {
  present <- prob %*% layers
  # Summing the absent side too makes the variance of a certain layer exactly zero.
  deviation <- sqrt(present * (prob %*% (1 - layers)))
  deviation[deviation == 0] <- NA
  count <- ncol(layers)
  do.call(cbind, lapply(seq_len(count - 1), function(one) {
    others <- seq(one + 1, count)
    has <- layers[, one] == 1
    both <- prob[, has, drop = FALSE] %*% layers[has, others, drop = FALSE]
    covariance <- both - present[, one] * present[, others, drop = FALSE]
    pmax(pmin(covariance / (deviation[, one] * deviation[, others, drop = FALSE]), 1), -1)
  }))
}

# Of the two directions' flags in each of the `layers` of a finite coding, or of their numbers.
direction_correlations <- function(prob, coding, layers) {
  values <- coding[["values"]]
  numbers <- if (is.null(values)) alphabet_flags(coding) else cbind(unit_scale(values))
  do.call(cbind, lapply(layers %||% 1L, function(layer) {
    x <- numbers[, layer]
    y <- x[coding$mirror]
    correlate(prob %*% cbind(x, y, x^2, y^2, x * y))
  }))
}

# So that squares do not overflow.
unit_scale <- function(x) {
  x / max(abs(x), 1e-300)
}

# A decoder() of the correlations of the weights `first` with the weights `second`, from their
# moments within each class of the sample. A class that never occurs counts as "none".
weight_correlations <- function(coding, first, second) {
  sample <- oriented_sample(coding)
  pairs <- tabulate(sample$class, length(coding$decorations))
  mean_of <- function(x) {
    replace(numeric(length(pairs)), pairs > 0, rowsum(x, sample$class) / pairs[pairs > 0])
  }
  used <- unique(c(first, second))
  weights <- lapply(used, function(variable) {
    weight <- sample$weight[, variable]
    list(weight = unit_scale(weight), edge = 1 * (weight != 0), unit = max(abs(weight), 1e-300))
  })
  # Centring keeps the variance of a constant at zero.
  product <- function(x, y) {
    means <- lapply(list(x, y), mean_of)
    centred <- (x - means[[1]][sample$class]) * (y - means[[2]][sample$class])
    means[[1]] * means[[2]] + mean_of(centred)
  }
  own <- lapply(weights, function(x) cbind(mean_of(x$weight), product(x$weight, x$weight)))
  couples <- Map(function(a, b) {
    x <- weights[[a]]
    y <- weights[[b]]
    moments <- cbind(own[[a]], own[[b]])[, c(1, 3, 2, 4), drop = FALSE]
    moments <- cbind(moments, product(x$weight, y$weight))
    if (!has_offsets(coding)) {
      return(function(prob, i, j) prob %*% moments)
    }
    edges <- list(x$edge, y$edge, x$edge * y$weight, x$weight * y$edge, x$edge * y$edge)
    moments <- cbind(moments, do.call(cbind, lapply(edges, mean_of)))
    function(prob, i, j) {
      shift <- function(one) pair_offsets(coding, used[one], i, j)$shift %||% 0
      shifted_moments(prob %*% moments, shift(a) / x$unit, shift(b) / y$unit)
    }
  }, match(first, used), match(second, used))
  function(prob, given, i, j, ...) {
    do.call(cbind, lapply(couples, function(raw) correlate(raw(prob, i, j))))
  }
}

# The moments of x + a I and y + b J, where I and J say whether there is an edge. `raw` has those of
# x and y, and then the means of I, J, I y, x J and I J. A scale would change no correlation.
shifted_moments <- function(raw, a, b) {
  cbind(
    raw[, 1] + a * raw[, 6], raw[, 2] + b * raw[, 7], raw[, 3] + a * (2 * raw[, 1] + a * raw[, 6]),
    raw[, 4] + b * (2 * raw[, 2] + b * raw[, 7]),
    raw[, 5] + a * raw[, 8] + b * raw[, 9] + a * b * raw[, 10]
  )
}
