# Placing further nodes in a histogram's blocks: `place` of R/member-kind.R.

# The first pass sees only the pairs with the member's own nodes. Later ones also see those among
# the new nodes, which is all that some of them have.
placing_passes <- 3

# A probability of zero would let one odd pair rule a block out.
least_placing_share <- 1e-3

# The problem may have further decorations after the member's own, which get probability 0.
place_in_blocks <- function(member, problem, design, old) {
  k <- nrow(member$prob)
  size <- length(problem$counts)
  member$prob <- array(c(member$prob, numeric(k * k * size - length(member$prob))), c(k, k, size))
  new <- seq_len(problem$n)[-old]
  score_of <- placing_scorer(member, problem, design, old)
  labels <- replace(rep(k + 1L, problem$n), old, member$labels)
  for (pass in seq_len(placing_passes)) {
    before <- labels
    for (chunk in chunk_ranges(length(new), k)) {
      labels[new[chunk]] <- max.col(score_of(new[chunk], before), "first")
    }
    if (identical(labels, before)) {
      break
    }
  }
  member$labels <- labels
  if (!is.null(member$effects)) {
    effects <- degree_effects(member, problem, design, factor_degrees(problem, design))
    effects[old, ] <- member$effects
    member$effects <- effects
  }
  member
}

# function(nodes, labels): nodes x blocks, the log posterior of each block less a constant, given
# the other nodes' labels. The member's own labels are those of the nodes `old`.
placing_scorer <- function(member, problem, design, old) {
  k <- nrow(member$prob)
  sides <- node_sides(pair_space(problem))
  block_sides <- replace(integer(k), member$labels, sides[old])
  terms <- placing_terms(member, problem)
  log_sizes <- log(tabulate(member$labels, k))
  function(nodes, labels) {
    score <- sum_rows(problem, nodes, labels, terms$listed) +
      rep(drop(terms$none %*% tabulate(labels, k)) + log_sizes, each = length(nodes)) -
      t(cbind(terms$none, 0))[labels[nodes], , drop = FALSE]
    if (!is.null(member$effects)) {
      score <- score + degree_allowance(member$prob, problem, design, nodes, labels)
    }
    replace(score, outer(sides[nodes], block_sides, `!=`), -Inf)
  }
}

# A node's log-likelihood in block a is the sum of none[a, b] over the other nodes' blocks b, plus
# listed[a, b, code] for each of its pairs that is not "none". Block k + 1 holds the nodes that are
# not yet placed, which tell nothing.
placing_terms <- function(member, problem) {
  k <- nrow(member$prob)
  overall <- (problem$counts + 0.5) / sum(problem$counts + 0.5)
  logs <- log(member$prob + rep(least_placing_share * overall, each = k * k))
  none <- matrix(logs[, , 1], k)
  listed <- array(0, dim(logs) + c(0L, 1L, 0L))
  listed[, seq_len(k), ] <- c(logs[, , -1], numeric(k * k)) - as.vector(none)
  list(none = none, listed = listed)
}

# nodes x blocks: what a node's log-likelihood gains when its degrees may differ from its block's.
# For each factor, the degree is beta-binomial about the block's rate, in place of binomial. Only
# the pairs with placed nodes count.
degree_allowance <- function(prob, problem, design, nodes, labels) {
  k <- nrow(prob)
  factors <- ncol(design)
  terms <- array(0, c(factors + 1, 2, nrow(design)))
  terms[seq_len(factors), 1, -nrow(design)] <- t(design[-1, , drop = FALSE])
  terms[factors + 1, 1, nrow(design)] <- 1
  placed <- labels <= k
  counts <- sum_rows(problem, nodes, 2L - placed, terms)
  space <- pair_space(problem)
  sides <- node_sides(space)
  partners <- if (is_two_mode(space)) {
    rev(tabulate(sides[placed], 2))[sides[nodes]]
  } else {
    sum(placed) - placed[nodes]
  }
  observed <- partners - counts[, factors + 1]
  rates <- block_shares(prob, labels[placed], sides[placed], problem_mirror(problem)) %*% design
  overlap <- factor_overlap(design, problem$counts)
  gain <- 0
  for (f in seq_len(factors)) {
    rate <- rep(pmin(pmax(rates[, f], 1e-12), 1 - 1e-12), each = length(nodes))
    hits <- counts[, f]
    a <- degree_prior / (1 - rate)
    b <- degree_prior / rate
    binomial <- hits * log(rate) + (observed - hits) * log1p(-rate)
    gain <- gain + (lbeta(hits + a, observed - hits + b) - lbeta(a, b) - binomial) / overlap[f]
  }
  gain
}

# For each factor, the number of factors that carry the same news: the sum of its squared
# correlations with them all. It is 2 for the two directions when every edge is mutual.
factor_overlap <- function(design, counts) {
  share <- counts / sum(counts)
  covariance <- crossprod(design * sqrt(share)) - tcrossprod(colSums(design * share))
  pmax(colSums(covariance^2 / tcrossprod(pmax(diag(covariance), 1e-12))), 1)
}
