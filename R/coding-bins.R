# The bins that turn weights into decorations. A weight of zero is "none" and belongs to no bin.

# Quantiles come from at most this many weights, so that a large graph is never sorted.
bin_sample_size <- 1e5

# Equal widths count as useless once one bin holds more than this share of the edges.
crowded_share <- 0.8

bin_rules <- c("auto", "quantile", "blocksize", "theory", "loglog")

# Whether a bin's mass is spread as the network's own weights are. The paper spreads it evenly.
has_own_law <- function(bins) {
  is_one_of(bins, c("auto", "quantile"))
}

# Returns list(alphabet, note) for a graph of one weight. `k = NULL` asks for pilot bins, from
# which `k` can then be chosen.
choose_bins <- function(graph, bins, k, alpha, pilot) {
  if (is.null(k) && identical(bins, "auto")) {
    return(pilot_bins(graph, alpha))
  }
  store <- graph$store
  weights <- if (has_own_law(bins)) all_weights(edge_weights(store)) else sampled_weights(store)
  count <- if (identical(bins, "auto")) {
    auto_bin_count(store, weights, k, pilot)
  } else {
    bin_count(bins, graph$n, k, alpha)
  }
  bin_weights(weights, bins, count, alpha)
}

# What bins are made from: `sorted`, an ascending sample of the weights with both extremes.
sampled_weights <- function(store) {
  summary <- weight_summary(store)
  list(sorted = with_extremes(edge_weights(store, bin_sample_size), summary$min, summary$max))
}

# The same with `all` of them, as a sample misses much of a heavy tail's mean, and whether they are
# `whole` numbers.
all_weights <- function(weights) {
  sample <- weights[strided(length(weights), bin_sample_size)]
  sorted <- with_extremes(sample, min(weights, Inf), max(weights, -Inf))
  list(sorted = sorted, all = weights, whole = are_whole(sorted) && are_whole(weights))
}

# Beyond 2^52 every double is a whole number.
are_whole <- function(x) {
  length(x) > 0 && all(x == floor(x)) && max(abs(x)) < 2^52
}

with_extremes <- function(sample, least, most) {
  if (length(sample) == 0) {
    return(numeric())
  }
  sorted <- sort(sample)
  c(least[least < sorted[1]], sorted, most[most > max(sorted)])
}

# list(alphabet, note), where `count` is the number of bins that a rule asks for.
bin_weights <- function(weights, bins, count, alpha) {
  binned <- place_breaks(weights, bins, count, alpha)
  if (has_own_law(bins) && length(weights$sorted) > 0) {
    binned$alphabet$law <- own_law(weights, binned$alphabet$breaks)
  }
  binned
}

place_breaks <- function(weights, bins, count, alpha) {
  sorted <- weights$sorted
  if (is.numeric(bins) && length(bins) > 1) {
    return(binning(check_breaks_cover(as.numeric(bins), sorted), character()))
  }
  if (length(sorted) == 0) {
    return(binning(c(0, 1), "One bin, as the graph has no edges."))
  }
  most <- max(sorted)
  if (sorted[1] == most) {
    # So narrow that every quantile, and the mean, is that weight to eight digits.
    breaks <- most - c(max(abs(most) * 1e-8, .Machine$double.xmin), 0)
    return(binning(breaks, sprintf("One bin, as every edge has the weight %g.", most)))
  }
  if (is.numeric(bins)) {
    return(binning(equal_breaks(sorted, bins), character()))
  }
  breaks <- switch(bins,
    auto = balanced_breaks(sorted, count, weights$whole),
    quantile = quantile_breaks(sorted, count, weights$whole),
    equal_breaks(sorted, count)
  )
  binning(breaks, paste0(count_of(length(breaks) - 1, "bin"), switch(bins,
    auto = ", chosen from the data.",
    quantile = " at quantiles of the weights, from the block size.",
    blocksize = " of equal width, from the block size.",
    theory = sprintf(" of equal width, by theory with alpha = %g.", alpha),
    loglog = " of equal width, by the log-log rule."
  )))
}

# Theory's number of bins, of equal width unless that crowds the edges into one.
pilot_bins <- function(graph, alpha) {
  weights <- sampled_weights(graph$store)
  count <- bin_count("theory", graph$n, NULL, alpha)
  binned <- place_breaks(weights, "theory", count, alpha)
  filled <- diff(c(0, findInterval(binned$alphabet$breaks[-1], weights$sorted)))
  if (max(filled) > crowded_share * sum(filled)) {
    binned <- place_breaks(weights, "quantile", count, alpha)
  }
  binned
}

check_bins <- function(bins) {
  if (!is.numeric(bins) || length(bins) == 0) {
    check_choice(bins, bin_rules, or = c("a count", "break points"))
  } else if (length(bins) == 1) {
    check_limit(check_whole(bins) + 1, "decorations", "Use fewer {.arg bins}.")
  } else if (!all(is.finite(bins)) || is.unsorted(bins, strictly = TRUE)) {
    abort_decographon("The break points in {.arg bins} must be finite and strictly increasing.")
  } else {
    check_limit(length(bins), "decorations", "Use fewer {.arg bins}.")
  }
}

check_breaks_cover <- function(breaks, sorted) {
  if (length(sorted) > 0 && (sorted[1] < breaks[1] || max(sorted) > max(breaks))) {
    abort_decographon(c(
      "The break points in {.arg bins} run from {breaks[1]} to {max(breaks)}, but the weights run
       from {sorted[1]} to {max(sorted)}.",
      i = "Widen the outer break points so that every weight has a bin."
    ))
  }
  breaks
}

# Theory has blocks of n^(4a / (4a + 3)) nodes and n^(2a / (4a + 3)) bins, so whatever the
# smoothness a, the number of bins is the square root of the block size.
bin_count <- function(rule, n, k, alpha) {
  count <- if (identical(rule, "loglog")) {
    0.4 * log(log(n))^4
  } else if (identical(rule, "theory") || is.null(k)) {
    n^(2 * alpha / (4 * alpha + 3))
  } else {
    sqrt(n / sum(k))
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

quantile_breaks <- function(sorted, count, whole = FALSE) {
  breaks_after(sorted[ceiling(length(sorted) * seq_len(count - 1) / count)], sorted, whole)
}

# The breaks of bins that end with the weights `last`. Ties merge bins, so none is empty.
breaks_after <- function(last, sorted, whole) {
  values <- sorted[run_ends(sorted)]
  size <- length(values)
  place <- unique(pmin(findInterval(last, values), size - 1))
  inner <- cut_between(values[place], values[place + 1], whole)
  ends <- values[c(1, size)]
  # An extreme weight that is tied, or alone in its bin, needs room on its outer side too.
  tied <- c(sorted[2], sorted[length(sorted) - 1]) == ends | c(1, size - 1) %in% place
  room <- pmin(abs(ends / 2 - values[c(2, size - 1)] / 2), abs(ends) / 2)
  ends <- if (isTRUE(whole)) ends - c(ends[1] %in% inner, 0) else ends + c(-1, 1) * room * tied
  sort(unique(c(pmax(pmin(ends, .Machine$double.xmax), -.Machine$double.xmax), inner)))
}

# The last place of each distinct value.
run_ends <- function(sorted) {
  c(which(sorted[-1] > sorted[-length(sorted)]), length(sorted))
}

# A cut that leaves `below` on its left, which is closed, and `above` on its right.
cut_between <- function(below, above, whole) {
  middle <- below / 2 + above / 2
  if (isTRUE(whole)) {
    return(floor(middle))
  }
  rounded <- middle >= above | middle < below
  replace(middle, rounded, below[rounded])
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

# An offset is tried on one pair, from the first node to the last.
is_bin_alphabet <- function(x, n) {
  law <- bin_law(x)
  pieces <- law[c("column", "share", "lower", "upper")]
  all(
    are_finite(x$breaks), length(x$breaks) > 1, !is.unsorted(x$breaks, strictly = TRUE),
    is_text(x$decorations, length(x$breaks)), rlang::is_bool(law$whole),
    all_pass(pieces, are_finite), lengths(pieces) == length(law$column),
    is.null(x$offset) || sum(is.finite(unlist(pair_offsets(x, 1, 1L, n, 1)))) == 3
  )
}
