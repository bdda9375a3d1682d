# The statistics of a comparison, in the data and in every draw.
#
# A family sorts the entries into cells, and each cell's change is standardised to a z. It is
# list(entry, place, aspect, places): a cell is an aspect, such as a measure, of one of the places,
# such as nodes. An entry may be in several cells.

total_family <- function(entries, wanted) {
  entry <- which(entries$measure %in% wanted)
  list(entry = entry, place = rep(1, length(entry)), aspect = entries$measure[entry], places = 1)
}

# Ordered block pairs in a directed graph. `labels` run from 1 to their largest.
block_family <- function(entries, labels, space) {
  k <- max(labels)
  place <- (if (space$directed) cell_index else pair_key)(k, labels[entries$i], labels[entries$j])
  list(entry = seq_along(place), place = place, aspect = entries$measure, places = k^2)
}

# A node's aspects are measures x ways (out or in) x partners (all, or those in one block). Without
# `labels`, only all partners.
node_family <- function(entries, measures, space, labels = NULL) {
  count <- length(entries$i)
  aspect <- entries$measure + measures * rep(c(0, space$directed), each = count)
  if (max(labels, 1) > 1) {
    aspect <- c(aspect, aspect + 2 * measures * labels[c(entries$j, entries$i)])
  }
  list(
    entry = rep_len(seq_len(count), length(aspect)), aspect = aspect, places = space$n,
    place = rep_len(c(entries$i, entries$j), length(aspect))
  )
}

# Returns the draws' `squares` (the sum of z^2) and `largest` |z|, the data's coming first, and
# `best`: for each place that has a cell, the `aspect` of its largest |z|, that `z`, its `p` and the
# entries x cells matrix of its `members`.
scan_family <- function(family, null) {
  width <- max(family$aspect, 1)
  key <- cell_index(width, family$aspect, family$place)
  keys <- sort(unique(key), method = "radix")
  members <- Matrix::sparseMatrix(
    family$entry, match(key, keys),
    x = 1, dims = c(ncol(null$terms), length(keys))
  )
  place <- (keys - 1) %/% width + 1
  sums <- varying_sums(null$terms %*% members, null)
  z <- numeric(length(keys))
  z[sums$varies] <- as.vector(null$observed %*% sums$terms) / sums$sd
  ranked <- order(place, -round(abs(z) / tie_tolerance))
  best <- ranked[!duplicated(place[ranked])]
  draws <- null$signs$draws
  found <- list(squares = numeric(draws), largest = numeric(draws), reaching = 0 * best)
  if (length(sums$varies) > 0) {
    found <- .Call(
      ffi_scan_changes, null$signs, core_sums(sums$terms, sums$sd),
      match(place[sums$varies], place[best]), abs(z[best]) - tie_tolerance, core_options()
    )
  }
  found$best <- list(
    place = place[best], aspect = (keys[best] - 1) %% width + 1, z = z[best],
    p = replace(found$reaching / draws, z[best] == 0, 1), members = members[, best, drop = FALSE]
  )
  found
}

# The power method lifts an eigenvalue that is a tenth above the others a hundredfold in `steps`.
# Where more `entries` differ it would take longer than all else together, and is left out.
spectral_plan <- list(steps = 24L, entries = 2.5e5)

# The spectral norm of the difference, which sees a change of pattern that no block shows. Each
# measure and direction has its own copy of the nodes, and entries are scaled by their nodes'
# variances plus the mean one, so that neither hubs nor nearly isolated nodes make the norm.
spectral_norms <- function(entries, measures, space, null) {
  if (sum(diff(null$terms@p) > 0) > spectral_plan$entries) {
    return(NULL)
  }
  sums <- varying_sums(null$terms, null)
  if (length(sums$varies) == 0) {
    return(NULL)
  }
  entries <- take_pairs(entries, sums$varies)
  copy <- entries$measure + measures * rep(c(0, space$directed), each = length(sums$sd))
  row <- group_rows(list(c(entries$i, entries$j), copy))
  variance <- as.vector(rowsum(rep(sums$sd^2, 2), row))
  variance <- variance + stats::ave(variance, copy[!duplicated(row)])
  row <- matrix(row, ncol = 2)
  scale <- (variance[row[, 1]] * variance[row[, 2]])^0.25
  ends <- list(size = length(variance), i = row[, 1], j = row[, 2])
  .Call(
    ffi_spectral_norms, null$signs, core_sums(sums$terms, scale), ends, spectral_plan$steps,
    core_options()
  )
}

# For each draw, the largest of the `statistics` once each has mean 0 and standard deviation 1 over
# the draws. The data are one of these, so the result treats them like any other.
largest_standardised <- function(statistics) {
  statistics <- do.call(cbind, statistics)
  varies <- apply(statistics, 2, function(x) diff(range(x)) > tie_tolerance)
  if (any(varies)) apply(scale(statistics[, varies]), 1, max) else numeric(nrow(statistics))
}
