# The distribution of one weight: an atom at zero and a law within each bin, or an atom at each
# value that a finite alphabet keeps.

weight_summaries <- c("mean", "cdf", "density", "quantile")

# Pairs x length(at), from pairs x decorations. Several weights need the name of a `layer`.
summarise_weights <- function(prob, alphabet, type, at, layer = NULL) {
  bins <- layer_bins(alphabet, layer)
  if (is_joint(alphabet)) {
    prob <- prob %*% alphabet$shares[[layer_number(alphabet, layer)]]
  }
  if (type == "density" && isTRUE(alphabet[["smooth"]]) && !has_whole_weights(bins)) {
    return(prob %*% smooth_densities(bins, at))
  }
  .Call(
    ffi_histogram, prob, alphabet_pieces(bins), match(type, weight_summaries),
    as.numeric(if (type == "mean") 0 else at), core_options()
  )
}

# The first layer, unless one is named or numbered.
layer_number <- function(alphabet, layer) {
  if (is.character(layer)) match(layer, alphabet$variables$name) else layer %||% 1L
}

# The alphabet of one layer's bins.
layer_bins <- function(alphabet, layer = NULL) {
  if (is_joint(alphabet)) alphabet$bins[[layer_number(alphabet, layer)]] else alphabet
}

# The mean weight of each decoration.
bin_means <- function(alphabet, layer = NULL) {
  bins <- layer_bins(alphabet, layer)
  pieces <- alphabet_pieces(bins)
  middle <- pmin(pieces$lower + pieces$whole, pieces$upper) / 2 + pieces$upper / 2
  means <- as.vector(rowsum(pieces$share * middle, pieces$column))
  if (is_joint(alphabet)) drop(alphabet$shares[[layer_number(alphabet, layer)]] %*% means) else means
}

has_whole_weights <- function(alphabet, layer = NULL) {
  isTRUE(layer_bins(alphabet, layer)[["law"]]$whole)
}

# Knots for integrals over the weight: the breaks, and the middle of each bin's mass.
weight_knots <- function(alphabet, layer = NULL) {
  bins <- layer_bins(alphabet, layer)
  law <- bins[["law"]]
  past_half <- if (!is.null(law)) which(stats::ave(law$share, law$column, FUN = cumsum) >= 0.5)
  sort(unique(c(bins$breaks, bins$values, law$upper[past_half[!duplicated(law$column[past_half])]])))
}

# The alphabet's own law, as in R/fit-bins-law.R, or the paper's even one.
bin_law <- function(alphabet) {
  if (!is.null(alphabet[["law"]])) {
    return(alphabet$law)
  }
  breaks <- alphabet$breaks
  knots <- sort(unique(c(breaks, if (breaks[1] < 0 && max(breaks) > 0) 0)))
  lower <- knots[-length(knots)]
  bin <- findInterval(lower, breaks)
  list(
    column = bin + 1L, share = diff(knots) / diff(breaks)[bin], lower = lower, upper = knots[-1],
    whole = FALSE
  )
}

# As dg_pieces in src/core/model/histogram.h.
alphabet_pieces <- function(alphabet) {
  if (is.null(alphabet[["breaks"]])) {
    values <- as.numeric(alphabet$values)
    pieces <- list(
      column = seq_along(values), share = rep(1, length(values)), lower = values, upper = values
    )
  } else {
    none <- list(column = 1L, share = 1, lower = 0, upper = 0)
    pieces <- bind_fields(list(none, bin_law(alphabet)))
  }
  pieces <- lapply(pieces, `[`, order(pieces$lower, pieces$upper))
  c(pieces, list(whole = as.integer(has_whole_weights(alphabet))))
}

# decorations x length(at): a frequency polygon. Each bin's mass is a triangle that peaks at its
# mean and ends at its neighbours', and the outer bins are level beyond their means. A tail that is
# too long for that keeps the slope of its own law.
smooth_densities <- function(bins, at) {
  breaks <- bins$breaks
  size <- length(breaks)
  own <- summarise_weights(diag(size), bins[c("breaks", if (!is.null(bins$law)) "law")], "density", at)
  if (size < 4) {
    return(own)
  }
  peaks <- bin_means(bins)[-1]
  last <- length(peaks)
  flat <- bins[c("breaks", if (!is.null(bins$law)) "law")]
  height <- diag(summarise_weights(diag(size), flat, "density", peaks)[-1, , drop = FALSE])
  height[-c(1, last)] <- 1 / diff(breaks)[-c(1, last)]
  cdf <- summarise_weights(diag(size), flat, "cdf", peaks[c(1, last)])
  outside <- c(cdf[2, 1], numeric(last - 2), 1 - cdf[size, 2])
  area <- outside + height * (c(0, diff(peaks)) + c(diff(peaks), 0)) / 2
  inside <- which(at >= peaks[1] & at <= peaks[last])
  left <- findInterval(at[inside], peaks, all.inside = TRUE)
  along <- (at[inside] - peaks[left]) / diff(peaks)[left]
  own[, inside] <- 0
  own[cbind(left + 1, inside)] <- (1 - along) * height[left]
  own[cbind(left + 2, inside)] <- along * height[left + 1]
  own / c(1, area)
}

# A weight for each of the fit's codes, from the law of the weights within its decoration. Code 0
# gives 0. Several weights give pairs x variables.
draw_weights <- function(codes, fit, i = NULL, j = NULL) {
  if (is_joint(fit$alphabet)) draw_jointly(codes, fit, i, j) else draw_in_bins(codes, fit$alphabet)
}

# A uniform number picks a piece of the code's law, and the place within it.
draw_in_bins <- function(codes, bins) {
  law <- bin_law(bins)
  edges <- which(codes > 0)
  through <- stats::ave(law$share, law$column, FUN = cumsum)
  start <- law$column - 1 + pmin(pmax(through - law$share, 0), 1)
  level <- codes[edges] + stats::runif(length(edges))
  piece <- findInterval(level, cummax(start))
  step <- (level - start[piece]) / law$share[piece] * (law$upper - law$lower)[piece]
  weights <- numeric(length(codes))
  weights[edges] <- pmin(law$lower[piece] + if (law$whole) floor(step) + 1 else step, law$upper[piece])
  weights
}
