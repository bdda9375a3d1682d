# How many pairs a conditional probability or a correlation rests on. A shape may hold thousands of
# pairs, but its probabilities given an edge in one layer come from those few that have one.

# With fewer, a share has a standard error of up to 0.16, and is often exactly 0 or 1.
least_support <- 10

# One arc within a block counts a half. Less than this comes from a prior, and not from an edge.
least_own_support <- 0.25

# Of more pairs than this, an even spread is checked. Each member of a mixture takes a pass.
most_checked_pairs <- c(single = 5e4, mixture = 5e3)

needs_support <- function(request) {
  length(request$conditions) > 0 || request$type %in% c("correlation", "reciprocity")
}

# Warns of the answers to a request that rest on too little. `pairs` is list(i, j), or NULL for all.
warn_unsupported <- function(fit, request, pairs) {
  if (!needs_support(request)) {
    return(invisible())
  }
  most <- most_checked_pairs[[if (has_blocks(fit)) "single" else "mixture"]]
  pairs <- pairs %||% checked_pairs(pair_space(fit$graph), most / 2)
  rows <- strided(length(pairs$i), most)
  width <- length(fit$alphabet$decorations) + length(request$columns)
  weak <- over_chunks(length(rows), width, function(chunk) {
    part <- rows[chunk]
    rowSums(lacks_support(fit, request, pairs$i[part], pairs$j[part], part)) > 0
  })
  if (!any(weak)) {
    return(invisible())
  }
  first <- rows[which.max(weak)]
  warn_few_edges(
    if (length(request$conditions) > 0) "The conditional prediction" else "A correlation",
    describe_share(weak), fit$graph$nodes$name[c(pairs$i[first], pairs$j[first])]
  )
}

describe_share <- function(weak) {
  if (length(weak) < 100) {
    return(paste(sum(weak), "of", count_of(length(weak), "pair")))
  }
  paste0(format(100 * mean(weak), digits = 2), "% of the pairs")
}

warn_few_edges <- function(what, share, names) {
  warn_decographon(c(
    "{what} rests on fewer than {least_support} edges (or non-edges) for {share}, such as
     {.val {names}}.",
    i = "It may be far off, even 0 or 1. Fewer blocks or shapes pool more edges, and
         {.code fit_graphon(k = 1)} gives the whole network's value."
  ), "few_edges")
}

checked_pairs <- function(space, count) {
  pairs <- even_pairs(space, count)
  if (space$directed && !is_two_mode(space)) with_reversed(pairs) else pairs
}

# pairs x correlations, or pairs x 1 for a condition: whether the answer rests on too few pairs.
# `rows` says which of the request's pairs these are.
#
# Each member counts by its part in the answer, which follows its probability of the rare event, and
# their numbers of pairs are averaged on a log scale. Nodes' own effects are left out, as they add
# no edge to learn from.
lacks_support <- function(fit, request, i, j, rows = seq_along(i)) {
  rare_of <- if (length(request$conditions) > 0) {
    condition_counter(fit, request$conditions, given_rows(request$given, rows))
  } else {
    correlation_counter(fit, request)
  }
  network <- rare_of(outer(rep(1, length(i)), overall_counts(fit)))
  members <- members_of(fit)
  weights <- member_weights(fit)
  logs <- parts <- 0
  for (m in seq_along(members)) {
    member <- replace(members[[m]], "effects", NULL)
    share <- rare_of(mix_members(list(member), 1, fit$design, i, j, threads = fit$control$threads))
    support <- share * pooled_pairs(fit, member, i, j)
    # A block pair without such a pair takes its answer from the rest of the network.
    borrows <- support < least_own_support & !is.null(member[["labels"]])
    part <- weights[m] * (share + 1e-100)
    logs <- logs + part * log(pmax(ifelse(borrows, network, support), 1e-100))
    parts <- parts + part
  }
  # A correlation with a variable that never varies is NA, and claims nothing.
  logs / parts < log(least_support) - 1e-6 & (network > 0 | length(request$conditions) > 0)
}

# The observed pairs from which a member estimates the distribution of each (i, j). A smooth member
# pools about as many as a histogram of bin_blocks(), and so do the members of an ensemble on a
# dense graph, whose tables are smoothed across blocks.
pooled_pairs <- function(fit, member, i, j) {
  if (!is.null(estimator(fit)[["pooled"]])) {
    return(estimator(fit)$pooled(fit, i, j))
  }
  space <- pair_space(fit$graph)
  counts <- overall_counts(fit)
  smooth <- sum(counts) / length(block_cells(block_space(space, bin_blocks(space))))
  labels <- member[["labels"]]
  if (is.null(labels)) {
    return(smooth)
  }
  sizes <- as.numeric(tabulate(labels))
  pairs <- sizes[labels[i]] * sizes[labels[j]] / (1 + (labels[i] == labels[j]))
  is_smoothed <- !has_blocks(fit) && counts[1] < 0.9 * sum(counts)
  pmax(pairs * sum(counts) / space_size(space), is_smoothed * smooth)
}

# A function from pairs x decorations to the part of each row that meets the pair's condition. A
# weight that is given counts as any edge in its layer.
condition_counter <- function(fit, conditions, given) {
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
  function(x) cbind(rowSums(x * meets))
}

# The same for each correlation: the least part in which one of its two variables has an edge, or,
# unless edges carry numbers, lacks one.
correlation_counter <- function(fit, request) {
  flags <- alphabet_flags(fit$alphabet, reverse = TRUE)
  layers <- request$layers %||% 1L
  couples <- if (request$type == "correlation") {
    utils::combn(layers, 2)
  } else {
    rbind(layers, layers + ncol(flags) / 2)
  }
  numbers <- carries_numbers(fit$graph)
  function(x) {
    rarer <- if (numbers) x %*% flags else pmin(x %*% flags, x %*% (1 - flags))
    pmin(rarer[, couples[1, ], drop = FALSE], rarer[, couples[2, ], drop = FALSE])
  }
}
