# The effects of covariates given the blocks. Under the tilt, the log odds of an edge in one layer
# and direction, given the rest of the pair's decoration, are linear in the covariates. So each
# layer is a logistic regression on them and on the pair's other flags, with an intercept for each
# block pair. The intercepts are eliminated from each Newton step, which glm() could not do.

# The precision of a normal prior on each coefficient of a term scaled to a standard deviation of 1,
# and the share of one average pair that each block pair is given. They keep the estimates finite
# under separation, and are nothing beside the information in a hundred pairs.
logit_ridge <- 0.01
logit_prior_pairs <- 0.1

# Newton's method ends at a step that gains less log-likelihood than this.
logit_tolerance <- 1e-4

# Returns list(estimate, layers): the effects as in effect_names(), and each layer's regression.
fit_logits <- function(data, labels, estimate) {
  pairs <- data$pairs
  directed <- data$space$directed
  group <- logit_groups(data, labels)
  code <- c(pairs$code, if (directed) data$alphabet$mirror[pairs$code])
  terms <- rbind(data$values$forth, data$values$back)
  layers <- seq_len(ncol(data$flags) / (1 + directed))
  start <- matrix(estimate %||% 0, length(layers), ncol(terms))
  fits <- lapply(layers, function(layer) {
    # A flag that always agrees with this one is the same edge, and so cannot be a condition. If it
    # is the reverse direction, the two rows of a pair are one observation.
    twins <- twin_flags(data$flags)[layer, ]
    symmetric <- directed && twins[length(layers) + layer]
    own <- if (symmetric) (terms + rbind(data$values$back, data$values$forth)) / 2 else terms
    x <- cbind(own, data$flags[code, !twins, drop = FALSE])
    beta <- c(start[layer, ], numeric(ncol(x) - ncol(terms)))
    weight <- rep_len(pairs$weight, nrow(x)) / (1 + symmetric)
    grouped_logit(x, data$flags[code, layer], weight, group, beta)
  })
  effects <- lapply(fits, function(fit) fit$beta[seq_len(ncol(terms))])
  list(estimate = as.vector(do.call(rbind, effects)), layers = fits)
}

# The block pair of each row of the regressions: the pairs, and then their reverse directions.
logit_groups <- function(data, labels) {
  first <- labels[data$pairs$i]
  second <- labels[data$pairs$j]
  cell <- if (data$space$directed) {
    cell_index(max(labels), c(first, second), c(second, first))
  } else {
    pair_key(max(labels), first, second)
  }
  match(cell, unique(cell))
}

# Returns list(beta, information, scores), where scores() gives each row's share of the gradient.
# Both have the intercepts of the groups profiled out.
grouped_logit <- function(x, y, weight, group, beta) {
  ridge <- logit_ridge * pmax(drop(weight %*% x^2) / sum(weight), .Machine$double.eps)
  rate <- stats::weighted.mean(y, weight)
  totals <- rowsum(cbind(weight * y, weight, weight * drop(x %*% beta)), group)
  alpha <- stats::qlogis((totals[, 1] + rate) / (totals[, 2] + 1)) - totals[, 3] / totals[, 2]
  sign <- 2 * y - 1
  evaluate <- function(alpha, beta) {
    log_own <- stats::plogis(sign * (alpha[group] + drop(x %*% beta)), log.p = TRUE)
    prior <- rate * alpha + stats::plogis(-alpha, log.p = TRUE)
    value <- sum(weight * log_own) + logit_prior_pairs * sum(prior) - sum(ridge * beta^2) / 2
    list(alpha = alpha, beta = beta, own = exp(log_own), value = value)
  }
  at <- evaluate(alpha, beta)
  for (iteration in 1:50) {
    residual <- weight * sign * (1 - at$own)
    curvature <- weight * at$own * (1 - at$own)
    sums <- rowsum(cbind(residual, curvature, curvature * x), group)
    alone <- stats::plogis(at$alpha)
    pull <- sums[, 1] + logit_prior_pairs * (rate - alone)
    mass <- sums[, 2] + logit_prior_pairs * alone * (1 - alone) + .Machine$double.eps
    means <- sums[, -(1:2), drop = FALSE] / mass
    information <- crossprod(x, curvature * x) - crossprod(means, mass * means) +
      diag(ridge, ncol(x))
    gradient <- drop(crossprod(x, residual) - crossprod(means, pull)) - ridge * at$beta
    step <- drop(scaled_inverse(information) %*% gradient)
    if (sum(step * gradient) + sum(pull^2 / mass) < 2 * logit_tolerance) {
      break
    }
    shift <- pull / mass - drop(means %*% step)
    for (size in 2^-(0:30)) {
      trial <- evaluate(at$alpha + size * shift, at$beta + size * step)
      if (isTRUE(trial$value >= at$value)) break
    }
    at <- trial
  }
  list(
    beta = at$beta, information = information,
    scores = function() residual * (x - means[group, , drop = FALSE])
  )
}

# Each variance is the largest of three: the regression's own; the sandwich over pairs, which allows
# for sampling and for a pair's two directions; and the sandwich that also counts the products of
# pairs that share a node (Aronow, Samii and Assenova, 2015). The last is noisy with few nodes, so
# the correlations are those of the second.
effect_covariance <- function(data, model, names) {
  pairs <- data$pairs
  terms <- seq_len(ncol(data$values$forth))
  layers <- lapply(model$layers, function(layer) {
    inverse <- scaled_inverse(layer$information)
    list(
      variance = diag(inverse)[terms],
      influence = rowsum(
        layer$scores() %*% inverse[, terms, drop = FALSE],
        rep(seq_along(pairs$i), 1 + data$space$directed)
      )
    )
  })
  by_term <- order(rep(terms, length(layers)))
  variance <- unlist(lapply(layers, `[[`, "variance"))[by_term]
  influence <- do.call(cbind, lapply(layers, `[[`, "influence"))[, by_term, drop = FALSE]
  sandwich <- crossprod(influence)
  by_node <- colSums(rowsum(rbind(influence, influence), c(pairs$i, pairs$j))^2)
  deviation <- sqrt(pmax(variance, diag(sandwich), by_node - diag(sandwich)))
  correlation <- stats::cov2cor(sandwich + diag(1e-9 * variance, length(names)))
  structure(correlation * tcrossprod(deviation), dimnames = list(names, names))
}

# A covariate that the block pairs determine cannot be told from their intercepts.
check_estimable <- function(data, labels) {
  group <- logit_groups(data, labels)
  terms <- rbind(data$values$forth, data$values$back)
  within <- terms - (rowsum(terms, group) / tabulate(group))[group, , drop = FALSE]
  size <- pmax(sqrt(colSums(terms^2)), .Machine$double.xmin)
  decomposition <- qr(within / rep(size, each = nrow(terms)), LAPACK = TRUE)
  lost <- decomposition$pivot[abs(diag(qr.R(decomposition))) < 1e-7]
  if (length(lost) > 0) {
    abort_decographon(c(
      "The covariate {.field {colnames(terms)[lost[1]]}} is collinear with the blocks, or constant
       among the observed pairs.",
      i = "Leave it out, or use other blocks."
    ))
  }
}
