# The distribution of a pair's weight: an atom at zero and a flat density in each bin, or an atom
# at each value that a finite alphabet keeps.

weight_summaries <- c("mean", "cdf", "density", "quantile")

# Pairs x length(at).
summarise_weights <- function(prob, alphabet, type, at) {
  .Call(
    ffi_histogram, prob, alphabet_pieces(alphabet), match(type, weight_summaries),
    as.numeric(if (type == "mean") 0 else at), core_options()
  )
}

# As dg_pieces in src/core/model/histogram.h.
alphabet_pieces <- function(alphabet) {
  breaks <- alphabet$breaks
  if (is.null(breaks)) {
    values <- as.numeric(alphabet$values)
    pieces <- list(
      column = seq_along(values), share = rep(1, length(values)), lower = values, upper = values
    )
  } else {
    knots <- sort(unique(c(breaks, if (breaks[1] < 0 && max(breaks) > 0) 0)))
    lower <- knots[-length(knots)]
    bin <- findInterval(lower, breaks)
    pieces <- list(
      column = c(1L, bin + 1L), share = c(1, diff(knots) / diff(breaks)[bin]),
      lower = c(0, lower), upper = c(0, knots[-1])
    )
  }
  lapply(pieces, `[`, order(pieces$lower, pieces$upper))
}

# A weight for each of the fit's codes, from the law of the weights within its decoration. Code 0
# gives 0.
draw_weights <- function(codes, fit) {
  breaks <- fit$alphabet$breaks
  weights <- numeric(length(codes))
  bin <- codes[codes > 0]
  weights[codes > 0] <- stats::runif(length(bin), breaks[bin], breaks[bin + 1])
  weights
}
