# The distribution of one weight: an atom at zero and a law within each bin, or an atom at each
# value that a finite alphabet keeps.

weight_summaries <- c("mean", "cdf", "density", "quantile")

# Pairs x length(at), from pairs x decorations. `variable` is as in layer_bins(). Without the pairs'
# nodes `i` and `j`, it is about what an offset leaves of the weights.
summarise_weights <- function(prob, coding, type, at, variable = NULL, i = NULL, j = NULL) {
  summarise_levels(level_probabilities(prob, coding, variable), coding, type, at, variable, i, j)
}

# The same from pairs x the variable's levels.
summarise_levels <- function(prob, coding, type, at, variable, i, j, error = 0) {
  bins <- layer_bins(coding, variable)
  offsets <- pair_offsets(coding, variable, i, j, error)
  if (type == "mean" && isFALSE(offsets$whole)) {
    offsets$scale * prob %*% bin_means(bins) + offsets$shift * rowSums(prob[, -1, drop = FALSE])
  } else if (type != "density" || !isTRUE(coding[["smooth"]]) || coding_traits(bins)$whole) {
    at <- as.numeric(if (type == "mean") 0 else at)
    summary <- match(type, weight_summaries)
    .Call(ffi_histogram, prob, weight_pieces(bins), offsets, summary, at, core_options())
  } else if (is.null(offsets)) {
    prob %*% smooth_densities(bins, at)
  } else {
    do.call(cbind, lapply(at, function(weight) {
      left <- (weight - offsets$shift) / offsets$scale
      rowSums(prob * t(smooth_densities(bins, left))) / offsets$scale
    }))
  }
}

sorted_pieces <- function(pieces, whole = FALSE) {
  c(lapply(pieces, `[`, order(pieces$lower, pieces$upper)), list(whole = as.integer(whole)))
}

# The mean weight of each decoration, or the mean of what an offset leaves.
bin_means <- function(coding, layer = NULL) {
  pieces <- weight_pieces(layer_bins(coding, layer))
  middle <- pmin(pieces$lower + pieces$whole, pieces$upper) / 2 + pieces$upper / 2
  means <- as.vector(rowsum(pieces$share * middle, pieces$column))
  shares <- coding[["shares"]][[layer_number(coding, layer)]]
  if (is.null(shares)) means else drop(shares %*% means)
}

# Knots for integrals over the weight: the breaks, and the middle of each bin's mass.
weight_knots <- function(bins) {
  law <- bins[["law"]]
  past_half <- if (!is.null(law)) which(stats::ave(law$share, law$column, FUN = cumsum) >= 0.5)
  middles <- law$upper[past_half[!duplicated(law$column[past_half])]]
  sort(unique(c(bins$breaks, middles)))
}

# The alphabet's own law, as in R/coding-bins-law.R, or the paper's even one.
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
