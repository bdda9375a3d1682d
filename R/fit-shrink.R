# From a partition's counts to the probabilities of an ensemble's member.

# As if each block pair had a few more pairs, distributed as its two blocks' edges are in all. No
# decoration then has probability zero.
shrunk_table <- function(counts, problem, pairs = 5) {
  k <- nrow(counts)
  overall <- (problem$counts + 0.5) / sum(problem$counts + 0.5)
  by_block <- colSums(counts) + rep(overall, each = k) * problem$n
  by_block <- by_block / rowSums(by_block) / rep(sqrt(overall), each = k)
  prior <- by_block[rep(seq_len(k), k), , drop = FALSE] * by_block[rep(seq_len(k), each = k), ]
  table <- counts + as.vector(prior * (pairs / rowSums(prior)))
  table / as.vector(rowSums(table, dims = 2))
}

# Smooths across similar blocks, without needing their order. Each contrast of the decorations makes
# the table a k x k matrix. Scaled by the blocks' sizes, its noise has variance v in every cell and
# eigenvalues up to 2 sqrt(k v), and each eigenvalue is shrunk by what the noise would add.
denoised_table <- function(table, sizes, most = 6) {
  k <- nrow(table)
  prob <- matrix(table, k * k)
  scale <- sqrt(as.vector(tcrossprod(sizes)))
  share <- scale^2 / sum(sizes)^2
  overall <- colSums(prob * share)
  root <- sqrt(overall)
  standard <- (prob - rep(overall, each = k * k)) / rep(root, each = k * k)
  contrasts <- eigen(crossprod(standard * sqrt(share)), symmetric = TRUE)
  kept <- seq_len(min(ncol(prob) - 1, most))
  axes <- contrasts$vectors[, kept, drop = FALSE]
  scores <- standard %*% axes
  for (f in kept) {
    parts <- eigen(matrix(scores[, f] * scale, k), symmetric = TRUE)
    noise <- 4 * k * max(1 - contrasts$values[f], 0)
    above <- parts$values^2 > noise
    vectors <- parts$vectors[, above, drop = FALSE]
    values <- sign(parts$values[above]) * sqrt(parts$values[above]^2 - noise)
    scores[, f] <- tcrossprod(vectors * rep(values, each = k), vectors) / scale
  }
  smooth <- tcrossprod(scores, axes * root) + rep(overall, each = k * k)
  smooth <- pmax(0.9 * smooth, 0) + 0.1 * prob
  smooth <- array(smooth / rowSums(smooth), dim(table))
  (smooth + aperm(smooth, c(2, 1, 3))) / 2
}

# decorations x factors: what a node can have more or less of than its block. That is each layer, or
# else edges of any kind.
degree_design <- function(problem) {
  layers <- problem$alphabet$layers
  size <- length(problem$counts)
  if (is.null(layers) || ncol(layers) > 16 || size > 256 || size == 1) {
    return(matrix(as.numeric(seq_len(size) > 1)))
  }
  unname(layers) + 0
}

# nodes x factors
factor_degrees <- function(problem, design) {
  if (ncol(design) == 1) {
    return(matrix(problem$edges))
  }
  code_degrees(problem, seq_len(nrow(design) - 1)) %*% design[-1, , drop = FALSE]
}

# The log odds of each node's degree against the degree that its block predicts, shrunk toward zero.
degree_effects <- function(member, problem, design, degrees, prior = 2) {
  k <- nrow(member$prob)
  sizes <- tabulate(member$labels, k)
  share <- colSums(member$prob * (sizes / problem$n)) %*% design
  observed <- problem$n - 1 - problem$unobserved
  expected <- pmin(share[member$labels, , drop = FALSE], 1) * observed
  odds <- function(count) (count + prior) / (observed - count + prior)
  log(odds(degrees) / odds(expected))
}
