# A mixed model on pairs. The row from node i to node j has the linear predictor
#
#   x[row, ] . beta + intercept[group of i, group of j] + sender[i] + receiver[j]
#
# where a node's two effects are jointly normal, or one number if there is no direction. Newton's
# method alternates with a step for the variances (R/fit-mixed-variance.R). The nodes and intercepts
# are eliminated in C, at a cost that is linear in the pairs.
#
# Vectors of rows and of effects, and the symmetric matrices of pairs and of nodes, are laid out as
# in src/core/model/mixed.h. The outcome belongs to a family, which is a list:
#
#   start       its first `nuisance`, which is whatever else the likelihood needs
#   extra       1 if the last coefficient is the family's own, with no column in `x`; otherwise 0
#   intercepts  function(eta, cell, beta, nuisance): rough intercepts, given the rest of `eta`
#   evaluate    function(eta, beta, nuisance): list(value, residual, weight), the log-likelihood and
#               its derivatives by the rows. For an extra coefficient, also the `column` that comes
#               nearest to its statistic, and the `score` by pair and `information` that are left.
#   update      function(nuisance, at, spread, used): list(nuisance, change), from an evaluation,
#               the rows' posterior covariances and the degrees of freedom that the fit has used

# The precision of a normal prior on each intercept, and on the coefficient of each term scaled to a
# standard deviation of 1. It keeps estimates finite under separation, and is nothing beside the
# information in a hundred pairs.
mixed_ridge <- 0.01

# The fit ends at a step whose squared length, in standard errors, is below this.
mixed_tolerance <- 1e-3
most_mixed_steps <- 60

# The pairs (i, j), with `x` as rows x terms. `variance` is the nodes' to start from; at 0 the model
# has no node effects.
mixed_design <- function(space, i, j, ways, x, options, variance) {
  centre <- colMeans(x)
  x <- x - rep(centre, each = nrow(x))
  scale <- sqrt(colMeans(x^2))
  # A term that is constant becomes 0, and nothing is known of its effect.
  is_constant <- scale <= 1e-12 * abs(centre)
  x[, is_constant] <- 0
  scale[is_constant] <- 1
  list(
    n = space$n, sides = node_sides(space), ways = ways, i = as.integer(i), j = as.integer(j),
    x = unname(x) / rep(scale, each = nrow(x)), scale = scale, options = options,
    variance = variance, cell_precision = mixed_ridge
  )
}

# Each row's cell, which is the pair of groups that it is in.
group_cells <- function(labels, i, j, ways) {
  k <- max(labels)
  cells <- matrix(seq_len(k^2), k)
  key <- (if (ways == 2) cells else pmin(cells, t(cells)))[
    labels[c(i, if (ways == 2) j)] + k * (labels[c(j, if (ways == 2) i)] - 1L)
  ]
  close_gaps(key)
}

# Each pair's or node's symmetric matrix, times its rows of `x`.
weigh <- function(weight, x) {
  if (ncol(weight) == 1) {
    return(c(weight) * x)
  }
  count <- nrow(weight)
  c(weight[, 1:2]) * x + weight[, 3] * take_rows(x, c(count + seq_len(count), seq_len(count)))
}

# P x, for a vector of effects or several.
weigh_prior <- function(design, x) {
  x <- as.matrix(x)
  nodes <- seq_len(design$ways * design$n)
  rbind(weigh(design$precision, x[nodes, , drop = FALSE]), mixed_ridge * x[-nodes, , drop = FALSE])
}

# Returns `beta`, on the scale of the design; `nodes`, n x ways, with their posterior `spread`; the
# nodes' `covariance` on each side; the family's `nuisance`; whether it `converged`; and what
# mixed_influence() needs. `start` is an earlier result, with any labels. With `hold`, its
# covariance and nuisance stay.
fit_mixed <- function(design, family, labels, start = NULL, hold = FALSE,
                      steps = most_mixed_steps) {
  design$cell <- group_cells(labels, design$i, design$j, design$ways)
  design$cells <- max(design$cell)
  design$groups <- tabulate(design$sides[!duplicated(labels)])
  fit <- mixed_start(design, family, start)
  level <- mean(fit$eta)
  for (iteration in seq_len(steps)) {
    design$precision <- node_precision(fit$covariance, design$sides)
    at <- family$evaluate(fit$eta, fit$beta, fit$nuisance)
    step <- newton_step(design, fit, at)
    fit <- take_step(design, family, fit, at, step)
    change <- step$change
    if (!hold && (fit$is_whole_step || is.null(fit$spread))) {
      fit <- update_variances(design, family, fit, step)
      change <- change + fit$change
    }
    if (change < mixed_tolerance) break
  }
  c(fit[c("beta", "covariance", "nuisance", "absorbed")], list(
    nodes = matrix(fit$effects[seq_len(design$ways * design$n)], design$n), spread = fit$spread,
    converged = change < mixed_tolerance, design = design, step = step, at = fit$at,
    pull = weigh_prior(design, fit$effects), slack = sum(start$slack, mean(fit$eta) - level)
  ))
}

# What a later fit takes from its `start`. `slack` is how far the rough intercepts fell short.
mixed_state <- c("beta", "covariance", "nuisance", "absorbed", "nodes", "slack")

mixed_start <- function(design, family, start) {
  terms <- ncol(design$x) + family$extra
  places <- seq_len(design$ways * design$n)
  variance <- diag(max(design$variance, least_variance^2), design$ways)
  fit <- list(
    beta = start$beta %||% numeric(terms), nuisance = start$nuisance %||% family$start,
    covariance = start$covariance %||% rep(list(variance), max(design$sides)),
    absorbed = matrix(0, length(places) + design$cells, terms)
  )
  if (!is.null(start$absorbed)) {
    fit$absorbed[places, ] <- start$absorbed[places, ]
  }
  nodes <- start$nodes %||% matrix(0, design$n, design$ways)
  eta <- drop(design$x %*% fit$beta[seq_len(ncol(design$x))]) +
    row_effects(nodes, design$i, design$j)
  intercepts <- family$intercepts(eta, design$cell, fit$beta, fit$nuisance) + sum(start$slack)
  c(fit, list(effects = c(nodes, intercepts), eta = eta + intercepts[design$cell]))
}

# A vector of rows, from n x ways.
row_effects <- function(nodes, i, j) {
  ways <- ncol(nodes)
  c(nodes[i, 1] + nodes[j, ways], if (ways == 2) nodes[j, 1] + nodes[i, 2])
}

# The effects `absorbed` are those that come nearest to each column of x, and `left` is the rest of
# the column. What is known of beta is in those two.
newton_step <- function(design, fit, at) {
  x <- if (is.null(at$column)) design$x else cbind(design$x, at$column)
  terms <- seq_len(ncol(x))
  last <- ncol(x) + 1
  own <- fit$eta - drop(design$x %*% fit$beta[seq_len(ncol(design$x))])
  target <- weigh(at$weight, cbind(x, own))
  target[, last] <- target[, last] + at$residual
  design$weight <- at$weight
  start <- cbind(fit$absorbed, fit$effects)
  solved <- .Call(ffi_mixed_solve, design, target, start, design$options)
  absorbed <- solved$effects[, terms, drop = FALSE]
  left <- x - solved$fitted[, terms, drop = FALSE]
  pulled <- weigh_prior(design, absorbed)
  is_extra <- terms > ncol(design$x)
  inverse <- scaled_inverse(
    crossprod(left, weigh(at$weight, left)) + crossprod(absorbed, pulled) +
      diag(mixed_ridge + is_extra * sum(at$information), ncol(x))
  )
  gradient <- drop(crossprod(left, at$residual) + crossprod(pulled, fit$effects)) +
    is_extra * sum(at$score) - mixed_ridge * fit$beta
  beta <- drop(inverse %*% gradient)
  effects <- solved$effects[, last] - fit$effects
  eta <- solved$fitted[, last] - own
  of_effects <- sum(eta * weigh(at$weight, eta))
  eta <- eta + drop(left %*% beta)
  list(
    beta = beta, effects = effects - drop(absorbed %*% beta),
    eta = if (any(is_extra)) eta - at$column * beta[is_extra] else eta,
    change = sum(beta * gradient) + of_effects / sqrt(length(effects)),
    absorbed = absorbed, left = left, pulled = pulled, inverse = inverse
  )
}

# The step is halved until the penalised likelihood does not fall.
take_step <- function(design, family, fit, at, step) {
  penalised <- function(fit, at) {
    at$value - sum(fit$effects * weigh_prior(design, fit$effects), mixed_ridge * fit$beta^2) / 2
  }
  before <- penalised(fit, at)
  moved <- fit
  for (size in 2^-(0:20)) {
    for (field in c("beta", "effects", "eta")) {
      moved[[field]] <- fit[[field]] + size * step[[field]]
    }
    moved$at <- family$evaluate(moved$eta, moved$beta, fit$nuisance)
    if (isTRUE(penalised(moved, moved$at) >= before - mixed_tolerance)) break
  }
  moved$absorbed <- step$absorbed
  moved$is_whole_step <- size == 1
  moved
}

# Terms may differ in information by many powers of ten.
scaled_inverse <- function(x) {
  if (nrow(x) == 0) {
    return(x)
  }
  scale <- tcrossprod(sqrt(diag(x)))
  solve(x / scale + diag(1e-12, nrow(x))) / scale
}
