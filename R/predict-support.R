# How many pairs a conditional probability or a correlation rests on. A shape may hold thousands of
# pairs, but its probabilities given an edge in one layer come from those few that have one.

# With fewer, a share has a standard error of up to 0.16, and is often exactly 0 or 1.
least_support <- 10

# Of more pairs than this, an even spread is checked.
most_checked_pairs <- 5e4

needs_support <- function(request) {
  length(request$conditions) > 0 || request$type %in% c("correlation", "reciprocity")
}

# Warns of the answers to a request that rest on too little. `pairs` is list(i, j), or NULL for all.
warn_unsupported <- function(fit, request, pairs) {
  if (!needs_support(request)) {
    return(invisible())
  }
  pairs <- pairs %||% checked_pairs(pair_space(fit$graph))
  rows <- round(seq(1, length(pairs$i), length.out = min(length(pairs$i), most_checked_pairs)))
  width <- length(fit$alphabet$decorations) + length(request$columns)
  weak <- unlist(lapply(chunk_ranges(length(rows), width), function(chunk) {
    part <- rows[chunk]
    rowSums(lacks_support(fit, request, pairs$i[part], pairs$j[part], part)) > 0
  }))
  if (!any(weak)) {
    return(invisible())
  }
  first <- rows[which.max(weak)]
  names <- fit$graph$nodes$name[c(pairs$i[first], pairs$j[first])]
  share <- if (length(rows) < 100) {
    paste(sum(weak), "of", count_of(length(rows), "pair"))
  } else {
    paste0(format(100 * mean(weak), digits = 2), "% of the pairs")
  }
  what <- if (length(request$conditions) > 0) "The conditional prediction" else "A correlation"
  warn_decographon(c(
    "{what} rests on fewer than {least_support} edges (or non-edges) for {share}, such as
     {.val {names}}.",
    i = "It may be far off, even 0 or 1. Fewer blocks or shapes pool more edges, and
         {.code fit_graphon(k = 1)} gives the whole network's value."
  ), "few_edges")
}

checked_pairs <- function(space) {
  count <- most_checked_pairs / 2
  pairs <- if (space_size(space) <= count) {
    all_pairs(space)
  } else {
    spread_pairs(space, seq_len(count), count)
  }
  is_turned <- space$directed && !is_two_mode(space)
  if (is_turned) list(i = c(pairs$i, pairs$j), j = c(pairs$j, pairs$i)) else pairs
}

# pairs x correlations, or pairs x 1 for a condition: whether the answer rests on too few pairs.
# `rows` says which of the request's pairs these are.
lacks_support <- function(fit, request, i, j, rows = seq_along(i)) {
  counts <- pooled_counts(fit, i, j)
  support <- if (length(request$conditions) > 0) {
    cbind(condition_support(counts, fit, request$conditions, given_rows(request$given, rows)))
  } else {
    correlation_support(counts, fit, request)
  }
  support < least_support - 1e-6
}

# pairs x decorations: how often each occurs among the pairs that the fit pools with (i, j). Nodes'
# own effects are left out, as they add no edge to learn from.
pooled_counts <- function(fit, i, j) {
  members <- lapply(members_of(fit), function(member) replace(member, "effects", NULL))
  weights <- member_weights(fit)
  pooled <- estimator(fit)[["pooled"]]
  mix_members(members, weights, fit$design, i, j, threads = fit$control[["threads"]]) *
    if (is.null(pooled)) mixture_pairs(fit, members, weights, i, j) else pooled(fit, i, j)
}

# The pairs of a typical member's block pair: the weighted geometric mean. The members see the same
# edges, so more members add none. One without blocks pools about as many as bin_blocks() would.
mixture_pairs <- function(fit, members, weights, i, j) {
  space <- pair_space(fit$graph)
  smooth <- space_size(space) / length(block_cells(block_space(space, bin_blocks(space))))
  logs <- 0
  for (m in seq_along(members)) {
    labels <- members[[m]][["labels"]]
    pairs <- if (is.null(labels)) {
      smooth
    } else {
      sizes <- as.numeric(tabulate(labels))
      sizes[labels[i]] * sizes[labels[j]] / (1 + (labels[i] == labels[j]))
    }
    logs <- logs + weights[m] * log(pairs)
  }
  sum(overall_counts(fit)) / space_size(space) * exp(logs)
}

# The pooled pairs that meet each pair's condition. Where there is none, those of the whole network
# stand in, as they do in the prediction. A weight that is given counts as any edge in its layer.
condition_support <- function(counts, fit, conditions, given) {
  meets <- 1
  for (name in names(conditions)) {
    condition <- conditions[[name]]
    condition$values <- condition$values[given[[name]]]
    meets <- meets * if (has_classes(fit$alphabet)) {
      flag <- alphabet_flags(fit$alphabet, reverse = TRUE)[, name]
      rbind(1 - flag, flag)[1 + (condition$values != 0), , drop = FALSE]
    } else {
      !condition_misses(condition)
    }
  }
  support <- rowSums(counts * meets)
  ifelse(support > 0, support, drop(meets %*% overall_counts(fit)))
}

# The fewest pooled pairs in which either of the two variables has an edge, or, unless edges carry
# numbers, lacks one. Where that is none, the correlation is NA and claims nothing.
correlation_support <- function(counts, fit, request) {
  flags <- alphabet_flags(fit$alphabet, reverse = TRUE)
  layers <- request$layers %||% 1L
  couples <- if (request$type == "correlation") {
    utils::combn(layers, 2)
  } else {
    rbind(layers, layers + ncol(flags) / 2)
  }
  rarer <- counts %*% flags
  if (!carries_numbers(fit$graph)) {
    rarer <- pmin(rarer, counts %*% (1 - flags))
  }
  support <- pmin(rarer[, couples[1, ], drop = FALSE], rarer[, couples[2, ], drop = FALSE])
  replace(support, support == 0, Inf)
}
