# From a partition's counts to the probabilities of an ensemble's member. `k` has a number of blocks
# for each side.

# The pairs that the prior adds to a block pair. They matter only to block pairs with a handful of
# pairs, which they pull halfway to the prior at 5.
prior_pairs <- 5

# Contrasts beyond the strongest few are mostly noise, and are dropped.
most_contrasts <- 6

# The share of the table that is left as it was, so that clipping makes no probability zero.
undenoised_share <- 0.1

# The part of a table whose block pairs can hold pairs: all of it, or row blocks x column blocks.
side_table <- function(table, k) {
  if (length(k) == 1) table else table[seq_len(k[1]), k[1] + seq_len(k[2]), , drop = FALSE]
}

# The reverse of side_table(). Within a side, "none" is certain.
whole_table <- function(part, k, mirror) {
  if (length(k) == 1) {
    return(part)
  }
  rows <- seq_len(k[1])
  table <- array(0, c(sum(k), sum(k), length(mirror)))
  table[, , 1] <- 1
  table[rows, -rows, ] <- part
  table[-rows, rows, mirror] <- aperm(part, c(2, 1, 3))
  table
}

# The posterior mean under a Dirichlet prior worth `prior_pairs` pairs, so no probability is zero.
#
# The prior's mean is the table with no interaction between blocks. Let q be the shares of the
# decorations in the graph, r[a, ] those among the pairs that leave block a, and s[b, ] those among
# the pairs that reach block b. If the two blocks are independent given the decoration, Bayes' rule
# gives P(l | a, b) in proportion to r[a, l] s[b, l] / q[l]. Half a pair of each decoration is added
# to q, and one node's pairs, shared out as q, to r and s.
shrunk_table <- function(counts, problem, k = nrow(counts)) {
  mirror <- problem_mirror(problem)
  counts <- side_table(counts, k)
  size <- dim(counts)
  reaching <- colSums(counts)
  if (length(k) == 1) {
    totals <- problem$counts
    leaving <- reaching[, mirror, drop = FALSE]
  } else {
    totals <- colSums(reaching)
    leaving <- colSums(aperm(counts, c(2, 1, 3)))
  }
  overall <- (totals + 0.5) / sum(totals + 0.5)
  over_root <- function(by_block, pairs) {
    by_block <- by_block + rep(overall, each = nrow(by_block)) * pairs
    by_block / rowSums(by_block) / rep(sqrt(overall), each = nrow(by_block))
  }
  sides <- rep_len(side_sizes(pair_space(problem)), 2)
  leaving <- over_root(leaving, sides[2])
  reaching <- over_root(reaching, sides[1])
  scale <- prior_pairs / tcrossprod(leaving, reaching)
  prior <- leaving[rep(seq_len(size[1]), size[2]), , drop = FALSE] *
    reaching[rep(seq_len(size[2]), each = size[1]), , drop = FALSE]
  dim(prior) <- size
  pairs <- rowSums(counts, dims = 2) + prior_pairs
  whole_table((counts + prior * as.vector(scale)) / as.vector(pairs), k, mirror)
}

# Smooths across similar blocks, without needing their order. `sizes` are the blocks' sizes.
#
# Write a block pair's probabilities as (p - q) / sqrt(q), with q their mean over the graph. One
# pair's indicators then have variance 1 along any unit contrast. If the table's own variance along
# a contrast is t, that leaves v = 1 - t for the noise within block pairs. A cell averages
# sizes[a] sizes[b] pairs, so multiplying it by the root of that number gives the contrast's matrix
# noise of variance v in every cell. A smooth graphon makes the signal of low rank.
denoised_table <- function(table, sizes, k = nrow(table), mirror = seq_len(dim(table)[3])) {
  part <- side_table(table, k)
  size <- dim(part)
  cells <- size[1] * size[2]
  prob <- matrix(part, cells)
  pairs <- as.vector(outer(utils::head(sizes, size[1]) + 0, utils::tail(sizes, size[2])))
  scale <- sqrt(pmax(pairs, 1))
  overall <- colSums(prob * pairs) / sum(pairs)
  root <- sqrt(overall)
  standard <- (prob - rep(overall, each = cells)) / rep(root, each = cells)
  # The result does not depend on the vectors' signs.
  contrasts <- eigen(crossprod(standard * sqrt(pairs / sum(pairs))), symmetric = TRUE)
  kept <- seq_len(min(ncol(prob) - 1, most_contrasts))
  axes <- contrasts$vectors[, kept, drop = FALSE]
  scores <- standard %*% axes
  for (f in kept) {
    variance <- max(1 - contrasts$values[f], 0)
    scores[, f] <- denoised_matrix(matrix(scores[, f] * scale, size[1]), variance) / scale
  }
  smooth <- tcrossprod(scores, axes * root) + rep(overall, each = cells)
  smooth <- pmax((1 - undenoised_share) * smooth, 0) + undenoised_share * prob
  smooth <- array(smooth / rowSums(smooth), size)
  if (length(k) == 1) {
    smooth <- (smooth + aperm(smooth, c(2, 1, 3))[, , mirror, drop = FALSE]) / 2
  }
  whole_table(smooth, k, mirror)
}

# A matrix of low rank, from an r x c copy with noise of `variance` v in each cell. Noise alone has
# singular values up to sqrt(v r) + sqrt(v c). A signal x above that is seen at s, where
# s^2 = (x^2 + v r) (x^2 + v c) / x^2, and its vectors are turned by the noise. The least squared
# error is left by x times the cosines of the two turns: sqrt((s^2 - v r - v c)^2 - 4 v^2 r c) / s.
denoised_matrix <- function(x, variance) {
  parts <- eigen(tcrossprod(x), symmetric = TRUE)
  above <- parts$values > variance * sum(sqrt(dim(x)))^2 + 1e-12
  squares <- parts$values[above]
  kept <- sqrt(pmax((squares - variance * sum(dim(x)))^2 - 4 * variance^2 * length(x), 0)) / squares
  vectors <- parts$vectors[, above, drop = FALSE]
  vectors %*% (kept * crossprod(vectors, x))
}
