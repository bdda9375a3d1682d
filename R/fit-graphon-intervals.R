# Intervals for the true means of a histogram's block pairs. ?tidy.graphon_fit states their rules.

# list(low, high), each block pairs x decorations, or x the events whose shares `collapse()` makes
# of theirs.
#
# A search that fits noise exaggerates: it makes dense block pairs denser. So where it is free to,
# the interval reaches further towards the table without blocks, and all the way to that table's own
# interval if the blocks do not stand out from it.
block_intervals <- function(fit, level, collapse = identity) {
  own <- table_cells(block_evidence(fit), fit_blocks(fit))
  doubt <- label_doubt(fit)
  around <- function(counts, each) {
    share <- pmin(collapse(counts / rowSums(counts)), 1)
    wilson_interval(share, rowSums(own) / (1 + each * doubt), level)
  }
  near <- around(own, 1)
  is_free <- fit$signal == "none" || has_few_edges(fit$graph$n, overall_counts(fit))
  if (doubt == 0 || !is_free) {
    return(near)
  }
  far <- around(own, 2 * log(max(fit$k)))
  plain <- around(shares_without_blocks(fit), 1)
  if (fit$signal != "blocks") {
    return(list(low = pmin(far$low, plain$low), high = pmax(far$high, plain$high)))
  }
  list(
    low = pmin(near$low, pmax(far$low, plain$low)),
    high = pmax(near$high, pmin(far$high, plain$high))
  )
}

# Block pairs x decorations, if the blocks differed only in degree, or with no signal not at all.
shares_without_blocks <- function(fit) {
  blocks <- fit_blocks(fit)
  totals <- overall_counts(fit)
  if (fit$signal == "none") {
    return(outer(rep(1, length(block_cells(blocks))), totals / sum(totals)))
  }
  direction <- as.integer(factor(edge_directions(fit$alphabet)))
  shares <- degree_shares(block_evidence(fit), blocks, fit$alphabet)[, direction, drop = FALSE]
  shares * rep(totals / pmax(rowsum(totals, direction)[direction], 1e-9), each = nrow(shares))
}

# The search puts a node where its own noise fits best, so the shares of a block pair vary more than
# those of fixed blocks. Each label that is in doubt acts as about one more parameter, spread over
# the table's own; one that only noise decides is the best of k, and acts as 2 log k. This is the
# number of such labels for each parameter.
label_doubt <- function(fit) {
  if (all(fit$k == 1) || all(fit$trace$sweep == 0 & fit$trace$init == "given")) {
    return(0)
  }
  parameters <- length(block_cells(fit_blocks(fit))) * max(length(fit$alphabet$decorations) - 1, 1)
  (if (fit$signal == "none") fit$graph$n else doubtful_labels(fit)) / parameters
}

# A node's pairs tell its block from another for certain once they favour it by this much
# log-likelihood on average. Blocks that only noise divides are within about 2 log k.
certain_divergence <- 20

# Finer blocks than this always have near neighbours, and comparing them all would be slow.
most_compared_blocks <- 100

# The nodes in blocks that have a near neighbour. The divergence of two blocks is about twice the
# squared distance between the square roots of their rows.
doubtful_labels <- function(fit) {
  sizes <- tabulate(fit$labels)
  if (length(sizes) > most_compared_blocks) {
    return(sum(sizes))
  }
  rows <- sqrt(matrix(fit$prob, length(sizes)) * rep(sizes, each = length(sizes)))
  divergence <- 2 * as.matrix(stats::dist(rows))^2
  sum(sizes[rowSums(divergence < certain_divergence) > 1])
}

# Wilson's interval for the rows of `share`, as if each had `size` pairs.
wilson_interval <- function(share, size, level) {
  size[size == 0] <- NA
  z <- stats::qnorm((1 + level) / 2) / sqrt(size)
  low <- function(p) (p > 0) * (p + z^2 / 2 - z * sqrt(p * (1 - p) + z^2 / 4)) / (1 + z^2)
  lapply(list(low = low(share), high = 1 - low(1 - share)), function(x) replace(x, is.na(x), NA))
}
