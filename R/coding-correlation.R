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
    weight <- unit_scale(sample$weight[, variable])
    mean <- mean_of(weight)
    centred <- weight - mean[sample$class]
    list(mean = mean, centred = centred, square = mean^2 + mean_of(centred^2))
  })
  moments <- Map(function(x, y) {
    cbind(x$mean, y$mean, x$square, y$square, x$mean * y$mean + mean_of(x$centred * y$centred))
  }, weights[match(first, used)], weights[match(second, used)])
  function(prob, given, i, j) do.call(cbind, lapply(moments, function(m) correlate(prob %*% m)))
}
