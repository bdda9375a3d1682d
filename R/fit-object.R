# What every method needs of a fit. A single fit is read as an ensemble of one member.
#
# A member is list(labels, prob, effects). Its probability of decoration l at the pair (i, j) is
# prob[labels[i], labels[j], l]. With `effects` (nodes x factors), that is multiplied by
# exp(design[l, ] . (effects[i, ] + effects[j, ])) and scaled to sum to one.

is_ensemble <- function(fit) {
  inherits(fit, "decorated_graphon_ensemble")
}

members_of <- function(fit) {
  if (is_ensemble(fit)) fit$members else list(list(labels = fit$labels, prob = fit$prob))
}

member_weights <- function(fit) {
  if (is_ensemble(fit)) fit$weights else 1
}

node_order <- function(fit) {
  if (is_ensemble(fit)) fit$order else order(fit$labels)
}

coded_store <- function(fit) {
  breaks <- fit$alphabet$breaks
  if (is.null(breaks)) fit$graph$store else bin_store(fit$graph$store, breaks)
}

overall_counts <- function(fit) {
  if (is_ensemble(fit)) fit$totals else colSums(upper_cells(fit$counts))
}

overall_probabilities <- function(fit) {
  counts <- overall_counts(fit)
  counts / sum(counts)
}

# block pairs x decorations, each block pair once
upper_cells <- function(table) {
  k <- nrow(table)
  matrix(table, k * k)[upper.tri(diag(k), diag = TRUE), , drop = FALSE]
}

# pairs x decorations
pair_probabilities <- function(fit, i, j, member = NULL) {
  members <- members_of(fit)
  if (is.null(member)) {
    mix_members(members, member_weights(fit), fit$design, i, j)
  } else {
    mix_members(members[member], 1, fit$design, i, j)
  }
}

# With `column`, each pair's probability of that one decoration.
mix_members <- function(members, weights, design, i, j, column = NULL) {
  pairs <- list(i = as.integer(i), j = as.integer(j), codes = column)
  .Call(ffi_mix_members, members, as.numeric(weights), design, pairs, core_options())
}

# `link` bounds from above the member's probability of an edge between two blocks.
member_blocks <- function(fit, member) {
  member <- members_of(fit)[[member]]
  k <- nrow(member$prob)
  prob <- matrix(member$prob, k * k)
  if (!is.null(member$effects)) {
    highest <- apply(member$effects %*% t(fit$design), 2, function(x) tapply(x, member$labels, max))
    boost <- matrix(exp(highest), k)
    prob <- prob * boost[rep(seq_len(k), k), ] * boost[rep(seq_len(k), each = k), ]
  }
  edge <- rowSums(prob[, -1, drop = FALSE])
  list(labels = member$labels, link = matrix(edge / (edge + prob[, 1]), k))
}

# Counts as shares along their last dimension. Where no pair was observed, the `overall` counts
# stand in.
count_shares <- function(counts, overall) {
  pairs <- as.vector(rowSums(counts, dims = length(dim(counts)) - 1))
  shares <- counts / pairs
  if (any(pairs == 0)) {
    shares[pairs == 0] <- rep(overall / sum(overall), each = sum(pairs == 0))
  }
  shares
}
