# The variances of a mixed model (R/fit-mixed.R): of its node effects, and of its coefficients.

# Bounds on a variance of node effects, in squared log odds or as a share of the weights' variance.
# The upper one ends the fit where the nodes alone decide every edge.
least_variance <- 1e-6
most_variance <- 25

# Between the two axes of a covariance. It keeps a correlation within 0.98, beyond which the steps
# circle about their end.
least_variance_ratio <- 0.01

# A symmetric matrix for each node, from a covariance for each side.
node_precision <- function(covariance, sides) {
  entries <- if (nrow(covariance[[1]]) == 1) 1 else c(1, 4, 2)
  do.call(rbind, lapply(covariance, function(x) solve(x)[entries]))[sides, , drop = FALSE]
}

update_variances <- function(design, family, fit, step) {
  design$weight <- fit$at$weight
  spread <- .Call(ffi_mixed_spread, design, design$options)
  fit$spread <- spread$nodes
  used <- node_df(design, spread$nodes) + design$cells + length(fit$beta)
  fit[c("nuisance", "change")] <- family$update(fit$nuisance, fit$at, spread$pairs, used)
  for (side in if (design$variance > 0) seq_along(fit$covariance)) {
    found <- score_covariance(design, fit, step, side)
    fit$covariance[[side]] <- found$covariance
    fit$change <- fit$change + found$change
  }
  fit
}

# Each node uses ways - trace(precision x spread) degrees of freedom.
node_df <- function(design, spread) {
  times <- c(1, 1, 2)[seq_len(ncol(spread))]
  design$ways * design$n - sum(times * colSums(design$precision * spread))
}

# A step of Fisher's scoring on the restricted likelihood, with the nodes as independent. Let P be
# the precision, and u and V a node's posterior mean and covariance. Its data have the precision
# Q = P - P V P, and give the score (P u)(P u)' - Q. Doubt about beta adds to the first part, and
# each group's intercepts take one node's worth from the second.
score_covariance <- function(design, fit, step, side) {
  ways <- design$ways
  nodes <- which(design$sides == side)
  places <- outer(nodes, design$n * (seq_len(ways) - 1), "+")
  old <- fit$covariance[[side]]
  precision <- solve(old)
  spread <- fit$spread[nodes, if (ways == 1) 1 else c(1, 3, 3, 2), drop = FALSE]
  known <- rep(c(precision), each = length(nodes)) - spread %*% kronecker(precision, precision)
  seen <- sum(rowSums(abs(known)) > 1e-6 * min(1, abs(precision[1])))
  free <- max(seen - design$groups[side], 1) / max(seen, 1)
  pulled <- step$pulled[places, , drop = FALSE] %*% t(chol_or_empty(step$inverse))
  by_way <- matrix(fit$effects[places], ncol = ways) %*% precision
  doubt <- matrix(aperm(array(pulled, c(dim(places), ncol(pulled))), c(1, 3, 2)), ncol = ways)
  score <- c(crossprod(rbind(by_way, doubt))) - free * colSums(known)
  information <- free * matrix(aperm(array(crossprod(known), rep(ways, 4)), c(1, 3, 2, 4)), ways^2)
  ridge <- diag(mixed_ridge^2 + 1e-12 * max(information), ways^2)
  parts <- eigen(old + solve(information + ridge, score), symmetric = TRUE)
  values <- pmin(parts$values, most_variance)
  values <- pmax(values, least_variance, least_variance_ratio * values[1])
  covariance <- parts$vectors %*% (values * t(parts$vectors))
  moved <- c(covariance - old)
  list(covariance = covariance, change = sum(moved * information %*% moved) / 2)
}

chol_or_empty <- function(x) {
  if (nrow(x) == 0) x else chol(x)
}

# The first `count` coefficients, as list(estimate, variance, is_faint) on their terms' scales, and
# how each pair's residuals and each node's effects move them: `pairs`, with their ends, and
# `nodes`.
mixed_influence <- function(fit, count, unit = 1) {
  design <- fit$design
  terms <- seq_len(count)
  inverse <- fit$step$inverse
  scale <- unit / design$scale[terms]
  by_term <- function(score, size) {
    if (design$ways == 2) {
      score <- score[seq_len(size), , drop = FALSE] + score[size + seq_len(size), , drop = FALSE]
    }
    score[seq_len(size), , drop = FALSE]
  }
  pairs <- by_term(fit$at$residual * fit$step$left, length(design$i))
  if (!is.null(fit$at$score)) {
    pairs[, ncol(pairs)] <- pairs[, ncol(pairs)] + fit$at$score
  }
  nodes <- by_term(c(fit$pull) * fit$absorbed, design$n)
  to_terms <- inverse[, terms, drop = FALSE] * rep(scale, each = nrow(inverse))
  list(
    estimate = fit$beta[terms] * scale, variance = diag(inverse)[terms] * scale^2,
    is_faint = mixed_ridge * diag(inverse)[terms] > most_prior_share,
    i = design$i, j = design$j, pairs = pairs %*% to_terms, nodes = nodes %*% to_terms
  )
}

# With more of its precision than this from the prior, a coefficient is not set by the data.
most_prior_share <- 0.01

# The covariance of several layers' coefficients, layer by layer. Each variance is the model's own
# or, if larger, the sandwich that counts the products of pairs that share a node (Aronow, Samii and
# Assenova, 2015). That one holds when variances are unequal, or nodes differ in their slopes, but
# it is noisy with few nodes. So the correlations are those of the sandwich over single pairs and
# nodes.
mixed_covariance <- function(layers) {
  n <- nrow(layers[[1]]$nodes)
  by_node <- lapply(layers, function(layer) {
    ends <- c(layer$i, layer$j, seq_len(n))
    totals <- rowsum(rbind(layer$pairs, layer$pairs, layer$nodes), ends, reorder = FALSE)
    colSums(totals^2) - colSums(layer$pairs^2)
  })
  keys <- if (length(layers) > 1) lapply(layers, function(layer) pair_key(n, layer$i, layer$j))
  all <- unique(unlist(keys))
  influence <- do.call(cbind, lapply(seq_along(layers), function(layer) {
    pairs <- layers[[layer]]$pairs
    if (!is.null(keys)) {
      pairs <- rbind(pairs, 0)[match(all, keys[[layer]], nrow(pairs) + 1), , drop = FALSE]
    }
    rbind(pairs, layers[[layer]]$nodes)
  }))
  variance <- unlist(lapply(layers, `[[`, "variance"))
  correlation <- stats::cov2cor(crossprod(influence) + diag(1e-9 * variance, length(variance)))
  correlation * tcrossprod(sqrt(pmax(variance, unlist(by_node))))
}
