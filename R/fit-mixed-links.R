# The mixed model (R/fit-mixed.R) for whether there is an edge. Under the tilt, the log odds of an
# edge in one layer, given the pair's other layers, are linear in the covariates, the node effects
# and those layers' flags. So each layer is a logistic regression. With direction, a pair has one of
# four states, and one more coefficient is the log odds ratio between its two arcs.

# A model, as in weights_model(), for one layer of effect_data().
links_model <- function(layer, data, node_effects) {
  pairs <- data$pairs
  layers <- ncol(data$flags) / (1 + data$space$directed)
  own <- c(layer, if (data$space$directed) layers + layer)
  # A flag that always agrees with this one is the same edge, and so cannot be a condition. If it is
  # the reverse direction, the layer is symmetric.
  twins <- twin_flags(data$flags)
  ways <- 1L + !twins[own[1], own[length(own)]]
  others <- data$flags[, colSums(twins[own, , drop = FALSE]) == 0, drop = FALSE]
  code <- c(pairs$code, if (ways == 2) data$mirror[pairs$code])
  forth <- data$values$forth
  back <- data$values$back %||% forth
  terms <- if (ways == 2) rbind(forth, back) else (forth + back) / 2
  x <- cbind(terms, others[code, , drop = FALSE])
  # Where pairs without an edge are sampled at a lower rate than the rest, that is an offset to the
  # log odds of an edge, unless another layer has one.
  thinning <- log(pairs$weight[pairs$code == 1][1] / pairs$weight[pairs$code > 1][1])
  lift <- (rowSums(others) == 0)[pairs$code] * if (is.na(thinning)) 0 else thinning
  y <- data$flags[code, layer]
  list(
    design = mixed_design(data$space, pairs$i, pairs$j, ways, x, data$options, node_effects / 2),
    family = if (ways == 2) dyad_family(y, lift) else logit_family(y, lift), unit = 1,
    modes = function(fit) link_modes(fit, y, pairs$weight)
  )
}

# A fit's node effects are posterior means, and predictions need the modes, which give each node its
# expected degree. They are centred halfway between the average node and the average end of an edge,
# so that a graph of nodes without effects has about as many edges as this one.
link_modes <- function(fit, y, weight) {
  design <- fit$design
  if (design$variance == 0) {
    return(0 * fit$nodes)
  }
  row <- c(design$i, if (design$ways == 2) design$j)
  column <- c(design$j, if (design$ways == 2) design$i) + (design$ways - 1) * design$n
  tally <- cbind(weight * y, weight)
  places <- seq_along(fit$nodes)
  sums <- rowsum(rbind(tally, tally, matrix(0, length(places), 2)), c(row, column, places))
  modes <- c(fit$nodes) + fit$spread[places] * (0.5 - sums[, 1] / pmax(sums[, 2], 1))
  part <- design$sides + rep(2 * seq_len(design$ways), each = design$n)
  share <- 1 + sums[, 1] / pmax(stats::ave(sums[, 1], part), 1e-9)
  matrix(modes - stats::ave(share * modes, part) / stats::ave(share, part), design$n)
}

# Both families integrate the node effects out by Laplace's approximation, in this form: averaging
# over rows with posterior covariance V adds (s - mean)' V (s - mean) / 2 to the log odds of each
# state s. That is their `nuisance`. For rare edges it is exact under a normal posterior.

logit_family <- function(y, lift) {
  sign <- 2 * y - 1
  list(
    start = 0, extra = 0,
    intercepts = function(eta, cell, beta, nuisance) {
      logit_intercepts(y, eta + lift + nuisance, cell)
    },
    evaluate = function(eta, beta, nuisance) {
      own <- 1 / (1 + exp(-sign * (eta + lift + nuisance)))
      missed <- 1 - own
      list(value = sum(log(own)), residual = sign * missed, weight = cbind(own * missed))
    },
    update = function(nuisance, at, spread, used) {
      found <- c(spread) * (0.5 - y + at$residual)
      list(found, sum(at$weight * (found - nuisance)^2) / length(y))
    }
  )
}

# The states are 00, 10, 01 and 11. The part of the statistic for 11 that the two arcs do not
# explain is `information` x sign / probability of the state, with the signs +, -, -, +.
dyad_family <- function(y, lift) {
  count <- length(y) / 2
  arcs <- matrix(y, count)
  state <- drop(arcs %*% 1:2) + 1
  observed <- cell_index(count, seq_len(count), state)
  sign <- c(1, -1, -1, 1)[state]
  list(
    start = matrix(0, count, 3), extra = 1,
    intercepts = function(eta, cell, beta, nuisance) {
      reverse <- c(arcs[, 2:1])
      rest <- reverse * beta[length(beta)] + (1 - reverse) * lift + c(nuisance[, 1:2])
      logit_intercepts(y, eta + rest, cell)
    },
    evaluate = function(eta, beta, nuisance) {
      one <- exp(pmax(pmin(eta + c(nuisance[, 1:2]) + lift, most_log_odds), -most_log_odds))
      dim(one) <- c(count, 2)
      both <- one[, 1] * one[, 2] * exp(beta[length(beta)] + nuisance[, 3] - lift)
      prob <- cbind(1, one, both, deparse.level = 0) / (1 + one[, 1] + one[, 2] + both)
      none <- prob[, 1]
      single <- prob[, 2:3, drop = FALSE]
      mean <- single + prob[, 4]
      information <- 1 / rowSums(1 / prob)
      list(
        value = sum(log(prob[observed])), residual = y - c(mean),
        weight = cbind(mean * (1 - mean), none * prob[, 4] - single[, 1] * single[, 2]),
        column = c(information / none + information / single), information = information,
        score = information * sign / prob[observed]
      )
    },
    update = function(nuisance, at, spread, used) {
      mean <- arcs - at$residual
      found <- cbind(spread[, 1:2] * (0.5 - mean) - spread[, 3] * mean[, 2:1], spread[, 3])
      list(found, sum(abs(at$weight) * (found - nuisance)^2) / length(y))
    }
  )
}

# Keeps every state's probability above zero, however extreme a covariate is.
most_log_odds <- 100

# Each cell is given one more pair at the overall rate.
logit_intercepts <- function(y, rest, cell) {
  totals <- rowsum(cbind(y, 1, rest), cell)
  unname(stats::qlogis((totals[, 1] + mean(y)) / (totals[, 2] + 1)) - totals[, 3] / totals[, 2])
}
