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
  if (!is_joint(alphabet)) {
    return(means)
  }
  drop(alphabet$shares[[layer_number(alphabet, layer)]] %*% means)
}

has_whole_weights <- function(alphabet, layer = NULL) {
  isTRUE(layer_bins(alphabet, layer)[["law"]]$whole)
}

# Knots for integrals over the weight: the breaks, and the middle of each bin's mass.
weight_knots <- function(alphabet, layer = NULL) {
  bins <- layer_bins(alphabet, layer)
  law <- bins[["law"]]
  past_half <- if (!is.null(law)) which(stats::ave(law$share, law$column, FUN = cumsum) >= 0.5)
  middles <- law$upper[past_half[!duplicated(law$column[past_half])]]
  sort(unique(c(bins$breaks, bins$values, middles)))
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

# decorations x length(at): a frequency polygon. A bin's density is a triangle that peaks at its
# mean and ends at its neighbours' means. Beyond the outermost means it follows the bin's own law,
# so that a long tail keeps its shape.
smooth_densities <- function(bins, at) {
  law <- bin_law(bins)
  peaks <- bin_means(bins)[-1]
  last <- length(peaks)
  middle <- law$lower / 2 + law$upper / 2
  level <- law$share / (law$upper - law$lower)
  wide <- is.finite(level)
  beyond <- which(wide & (middle < peaks[1] | middle > peaks[last]))
  knots <- c(peaks, middle[beyond])
  column <- c(seq_len(last) + 1L, law$column[beyond])
  height <- c(1 / diff(bins$breaks), level[beyond])
  for (end in unique(c(1, last))) {
    own <- which(wide & law$column == end + 1)
    nearest <- own[which.min(abs(middle[own] - peaks[end]))]
    height[end] <- c(level[nearest], height[end])[1]
  }
  sorted <- order(knots)
  sorted <- sorted[c(1, seq_along(sorted), length(sorted))]
  knots <- c(bins$breaks[1], sort(knots), max(bins$breaks))
  values <- outer(seq_len(last + 1), column[sorted], `==`) * rep(height[sorted], each = last + 1)
  values <- values / c(1, (values %*% (c(0, diff(knots)) + c(diff(knots), 0)))[-1] / 2)
  left <- findInterval(at, knots, all.inside = TRUE)
  inside <- at >= knots[1] & at <= max(knots)
  along <- ifelse(inside & diff(knots)[left] > 0, (at - knots[left]) / diff(knots)[left], 0)
  at_knots <- function(knots) t(values[, knots, drop = FALSE])
  t(inside * ((1 - along) * at_knots(left) + along * at_knots(left + 1)))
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
  step <- if (law$whole) floor(step) + 1 else step
  replace(numeric(length(codes)), edges, pmin(law$lower[piece] + step, law$upper[piece]))
}
