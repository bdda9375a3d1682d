# The weight axis of the density and CDF plots.

# A tail is long when the largest weight is this many times the median size.
long_tail <- 8

# Returns a list of
#
#   scale          "linear", "log", or "signed" for a long tail among weights of either sign
#   place, weight  from weights to places on the axis, and back
#   edges          of the bars; for counts, halfway between whole numbers
#   step           for each bar, the run of bars over which the fit is drawn level
#   stepped        whether the fit is even within its bins
#   whole, ticks, note, height
weight_axis <- function(groups, bins) {
  weights <- unlist(lapply(groups, `[[`, "weights"), use.names = FALSE)
  law <- coding_traits(bins)
  stepped <- law$stepped
  whole <- law$whole
  ends <- range(if (stepped || length(weights) == 0) law$knots, weights)
  axis <- weight_scale(weights, ends)
  if (axis$scale == "log" && stepped) {
    ends[1] <- max(ends[1], min(weights) / 2)
  }
  # Rice's rule, for a typical panel.
  bars <- min(max(round(2 * (length(weights) / length(groups))^(1 / 3)), 16), 30)
  edges <- if (stepped) {
    breaks <- unique(pmax(law$knots, ends[1]))
    split_evenly(breaks, bars, axis, all(weights %% 1 == 0))
  } else if (whole) {
    count_edges(ends, bars, axis)
  } else {
    split_evenly(ends + c(-1, 1) * abs(ends) / 10 * (ends[1] == ends[2]), bars, axis)
  }
  c(axis, list(
    edges = edges, whole = whole, stepped = stepped, ticks = weight_ticks(edges, axis, whole),
    step = if (stepped) bin_of(edges[-1], law$knots) else seq_along(edges[-1])
  ))
}

weight_scale <- function(weights, ends) {
  typical <- if (length(weights) > 0) stats::median(abs(weights)) else Inf
  if (max(abs(ends)) <= long_tail * typical) {
    list(scale = "linear", place = identity, weight = identity, height = "Density")
  } else if (min(weights) > 0) {
    list(
      scale = "log", place = log10, weight = function(x) 10^x, note = " (log scale)",
      height = "Density of log10(weight)"
    )
  } else {
    list(
      scale = "signed", place = function(x) asinh(x / typical),
      weight = function(x) typical * sinh(x), note = " (signed log scale)",
      height = "Density on that scale"
    )
  }
}

# `breaks`, with their gaps cut into about `bars` in all that are equally wide on the axis.
split_evenly <- function(breaks, bars, axis, rounded = FALSE) {
  place <- axis$place(breaks)
  parts <- pmax(round(bars * diff(place) / diff(range(place))), 1)
  gap <- rep(seq_along(parts), parts - 1)
  inner <- axis$weight(place[gap] + sequence(parts - 1) * (diff(place) / parts)[gap])
  inner <- if (rounded) round(inner) else inner
  sort(unique(c(breaks, inner[inner > breaks[1] & inner < max(breaks)])))
}

# Every bar holds whole numbers, and on a linear axis equally many.
count_edges <- function(ends, bars, axis) {
  if (axis$scale != "linear") {
    return(unique(floor(split_evenly(ends + c(-0.5, 0.5), bars, axis)) + 0.5))
  }
  numbers <- diff(ends) + 1
  width <- ceiling(numbers / (2.5 * bars))
  ends[1] - 0.5 + width * 0:ceiling(numbers / width)
}

# At most five, so that they fit under a narrow panel.
weight_ticks <- function(edges, axis, whole) {
  ends <- range(edges)
  if (axis$scale == "linear") {
    ticks <- pretty(ends, 4)
    return(if (whole) unique(round(ticks)) else ticks)
  }
  top <- floor(log10(max(abs(ends))))
  bottom <- if (axis$scale == "log") ceiling(log10(ends[1])) else round(log10(axis$weight(2)))
  step <- max(ceiling((top - bottom + 1) / if (axis$scale == "log") 5 else 2), 1)
  ticks <- 10^seq(min(bottom, top), top, by = step)
  if (axis$scale == "signed") {
    c(-rev(ticks), 0, ticks)
  } else if (top - bottom < 2) {
    sort(c(ticks, 3 * ticks, 0.3 * ticks[1]))
  } else {
    ticks
  }
}

# As "20k" and "1M", where that is exact.
short_numbers <- function(x) {
  thousands <- pmin(pmax(floor(log10(abs(x)) / 3), 0), 3)
  if (max(abs(x)) < 1e4 || max(abs(x)) >= 1e12 || any(signif(x, 3) != x)) {
    return(format_ticks(x))
  }
  paste0(format_ticks(x / 1000^thousands), c("", "k", "M", "G")[thousands + 1])
}
