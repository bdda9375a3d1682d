# The bins that turn weights into decorations. A weight of zero is "none" and belongs to no bin.

# Quantiles come from at most this many weights, so that choosing bins never copies a large graph.
bin_sample_size <- 1e5

# Equal widths count as useless once one bin holds more than this share of the edges.
crowded_share <- 0.8

# `k = NULL` asks for pilot bins, from which `k` can then be chosen.
choose_bins <- function(graph, bins, k, alpha) {
  check_bins(bins)
  weights <- weight_summary(graph$store)
  if (is.numeric(bins) && length(bins) > 1) {
    return(binning(check_breaks_cover(as.numeric(bins), weights), character()))
  }
  if (weights$edges == 0) {
    return(binning(c(0, 1), "One bin, as the graph has no edges."))
  }
  if (weights$min == weights$max) {
    # So narrow that every quantile, and the mean, is that weight to eight digits.
    breaks <- weights$max - c(max(abs(weights$max) * 1e-8, .Machine$double.xmin), 0)
    return(binning(breaks, sprintf("One bin, as every edge has the weight %g.", weights$max)))
  }
  sorted <- sort(edge_weights(graph$store, bin_sample_size))
  sorted <- c(weights$min[weights$min < sorted[1]], sorted, weights$max[weights$max > max(sorted)])
  if (is.numeric(bins)) {
    return(binning(equal_breaks(sorted, bins), character()))
  }
  bins_by_rule(sorted, bins, graph$n, k, alpha)
}

check_bins <- function(bins) {
  if (!is.numeric(bins) || length(bins) == 0) {
    check_choice(bins, c("auto", "theory", "loglog", "quantile"), or = c("a count", "break points"))
  } else if (length(bins) == 1) {
    check_limit(check_whole(bins) + 1, "decorations", "Use fewer {.arg bins}.")
  } else if (!all(is.finite(bins)) || is.unsorted(bins, strictly = TRUE)) {
    abort_decographon("The break points in {.arg bins} must be finite and strictly increasing.")
  } else {
    check_limit(length(bins), "decorations", "Use fewer {.arg bins}.")
  }
}

check_breaks_cover <- function(breaks, weights) {
  if (weights$edges > 0 && (weights$min < breaks[1] || weights$max > max(breaks))) {
    abort_decographon(c(
      "The break points in {.arg bins} run from {breaks[1]} to {max(breaks)}, but the weights run
       from {weights$min} to {weights$max}.",
      i = "Widen the outer break points so that every weight has a bin."
    ))
  }
  breaks
}

bins_by_rule <- function(sorted, rule, n, k, alpha) {
  count <- bin_count(rule, n, k, alpha)
  describe <- function(breaks, kind, reason) {
    binning(breaks, cli::pluralize("{length(breaks) - 1} bin{?s} {kind}, {reason}."))
  }
  reason <- switch(rule,
    theory = sprintf("by theory with alpha = %g", alpha),
    loglog = "by the log-log rule",
    "from the block size"
  )
  if (rule == "quantile") {
    breaks <- narrow_ties(quantile_breaks(sorted, count), sorted)
    return(describe(breaks, "at quantiles of the weights", reason))
  }
  breaks <- equal_breaks(sorted, count)
  fullest <- max(diff(c(0, findInterval(breaks[-1], sorted)))) / length(sorted)
  if (rule != "auto" || fullest <= crowded_share) {
    return(describe(breaks, "of equal width", reason))
  }
  breaks <- quantile_breaks(sorted, count)
  if (!is.null(k)) {
    breaks <- sort(unique(c(
      breaks,
      tail_breaks(sorted[sorted > breaks[length(breaks) - 1]]),
      -tail_breaks(-rev(sorted[sorted <= breaks[2]]))
    )))
  }
  describe(narrow_ties(breaks, sorted), "at quantiles of the weights", sprintf(
    "as equal widths would put %.0f%% of the edges in one bin", floor(100 * fullest)
  ))
}

# Theory has blocks of n^(4a / (4a + 3)) nodes and n^(2a / (4a + 3)) bins, so whatever the
# smoothness a, the number of bins is the square root of the block size.
bin_count <- function(rule, n, k, alpha) {
  count <- if (rule == "loglog") {
    0.4 * log(log(n))^4
  } else if (rule == "theory" || is.null(k)) {
    n^(2 * alpha / (4 * alpha + 3))
  } else {
    sqrt(n / k)
  }
  max(2, ceiling(count - 1e-9))
}

equal_breaks <- function(sorted, count) {
  ends <- range(sorted)
  share <- seq_len(count - 1) / count
  inner <- ends[1] * (1 - share) + ends[2] * share
  # A weight on a break must stay in the lower bin on any scale, however the break was rounded.
  near <- sorted[pmax(1, findInterval(inner + 1e-9 * (ends[2] / count - ends[1] / count), sorted))]
  sort(unique(c(ends, pmin(pmax(inner, near), ends[2]))))
}

# Ties merge bins. The smallest weight keeps a bin of its own when it fills one, as the 1s of a
# count do; that bin is as wide as the gap to the next weight, and does not cross zero.
quantile_breaks <- function(sorted, count) {
  upper <- sorted[ceiling(length(sorted) * seq_len(count) / count)]
  lower <- sorted[1]
  if (upper[1] == lower) {
    lower <- max(lower - (sorted[sorted > lower][1] - lower), if (lower > 0) 0)
  }
  unique(c(lower, upper))
}

# A tied weight that ends a bin and holds most of it would be spread far below its value. It gets a
# narrow bin of its own.
narrow_ties <- function(breaks, sorted) {
  upper <- breaks[-1]
  through <- findInterval(upper, sorted)
  tied <- through - findInterval(upper, sorted, left.open = TRUE)
  heavy <- tied > 1 & tied > diff(c(0, through)) / 2
  gap <- pmin(diff(breaks), upper - c(-Inf, sorted)[through - tied + 1])
  breaks <- sort(unique(c(breaks, (upper - gap / 20)[heavy])))
  if (breaks[2] < sorted[1]) breaks[-1] else breaks
}

# The fitted density is flat within a bin, so one bin over a long tail would inflate the mean and
# the upper quantiles many times over. The outer quarter is split off for as long as the other
# three quarters crowd into the inner half.
tail_breaks <- function(sorted) {
  size <- length(sorted)
  if (size < 4) {
    return(numeric())
  }
  split <- sorted[ceiling(0.75 * size)]
  if (split - sorted[1] >= sorted[size] - split) {
    return(numeric())
  }
  c(split, tail_breaks(sorted[sorted > split]))
}

binning <- function(breaks, note) {
  breaks <- as.numeric(breaks)
  for (digits in 3:17) {
    text <- sprintf("%.*g", pmax(digits, pmin(floor(log10(abs(breaks))) + 1, 7)), breaks)
    if (!anyDuplicated(text)) {
      break
    }
  }
  opening <- c(if (breaks[1] == 0) "(" else "[", rep("(", length(breaks) - 2))
  names <- paste0(opening, text[-length(text)], ",", text[-1], "]")
  list(alphabet = list(decorations = c("none", names), breaks = breaks), note = as.character(note))
}

is_fit_alphabet <- function(x, fit) {
  if (fit$graph$type != "weighted") {
    return(identical(x, fit$graph$alphabet))
  }
  is.list(x) && is.double(x[["breaks"]]) && length(x$breaks) > 1 && all(is.finite(x$breaks)) &&
    !is.unsorted(x$breaks, strictly = TRUE) && is_text(x[["decorations"]], length(x$breaks))
}
