# A multinomial logistic regression with ridge penalties. A pair's log odds of pattern l are
#
#   offset[pair, l] + sum over parts and directions d of tilt[l, d] * (x[[d]][pair, ] . beta)
#
# where each part is a list of
#
#   x        for each direction, pairs x columns
#   tilt     patterns x directions
#   penalty  for each column, the precision of its coefficient's normal prior, or the least one
#   family   for each column: 0 for a fixed penalty, or a number shared by the columns whose penalty
#            is to be learnt
#
# mgcv and nnet have no such model: their multinomials give each pattern its own coefficients,
# where layers and directions share them here.

# Each round takes every part's own curvature, learns its penalties, and takes a few steps of L-BFGS
# in the coordinates that the curvature makes round. A round that gains less log-likelihood than
# `gain` for each part is the last. The curvature only guides the steps, so `rows` pairs are enough.
regression_settings <- list(rounds = 10, steps = 8, gain = 0.5, rows = 8000)

# Returns the parts, each with `beta`, its final `penalty` and its `information` (without the
# penalty), and the fitted `prob`, pairs x patterns.
fit_tilts <- function(parts, offset, pattern, tick = function(done) NULL) {
  rlang::local_options(matprod = "blas") # skips a search for NaN in every product
  observed <- cbind(seq_along(pattern), pattern)
  parts <- lapply(parts, function(part) {
    c(part, list(beta = numeric(length(part$penalty)), least = part$penalty))
  })
  state <- tilt_state(parts, offset, observed)
  for (round in seq_len(regression_settings$rounds)) {
    parts <- Map(learn_penalties, parts, state$slopes, list(state$prob))
    step <- descend(parts, state, offset, observed)
    parts <- step$parts
    state <- step$state
    tick(round / regression_settings$rounds)
    if (step$gain < regression_settings$gain * length(parts)) {
      break
    }
  }
  list(parts = parts, prob = state$prob)
}

# pairs x patterns, for `parts` that have their `beta`.
regression_probabilities <- function(parts, offset) {
  if (length(parts) > 0) {
    odds <- lapply(parts, function(part) lapply(part$x, `%*%`, part$beta))
    odds <- matrix(unlist(odds, use.names = FALSE), nrow(offset))
    offset <- offset + tcrossprod(odds, do.call(cbind, lapply(parts, `[[`, "tilt")))
  }
  softmax(offset)
}

# The log-likelihood, and for each part its gradient.
tilt_state <- function(parts, offset, observed) {
  prob <- regression_probabilities(parts, offset)
  slopes <- lapply(parts, function(part) {
    residual <- part$tilt[observed[, 2], , drop = FALSE] - prob %*% part$tilt
    drop(Reduce(`+`, Map(crossprod, part$x, asplit(residual, 2))))
  })
  list(prob = prob, likelihood = sum(log(pmax(prob[observed], 1e-300))), slopes = slopes)
}

# Minus the second derivatives of the log-likelihood between two parts, exactly.
cross_information <- function(one, other, prob) {
  total <- 0
  for (d in seq_along(one$x)) {
    for (e in seq_along(other$x)) {
      covariance <- tilt_covariance(one$tilt[, d], other$tilt[, e], prob)
      total <- total + crossprod(one$x[[d]] * covariance, other$x[[e]])
    }
  }
  total
}

tilt_covariance <- function(one, other, prob) {
  means <- prob %*% cbind(one * other, one, other)
  means[, 1] - means[, 2] * means[, 3]
}

# The same within a part, from a systematic sample of the pairs, by their variance. The tilts of two
# directions are split into their sum and their difference, which are nearly uncorrelated.
own_information <- function(part, prob) {
  signs <- if (length(part$x) == 1) list(1) else list(c(1, 1) / sqrt(2), c(1, -1) / sqrt(2))
  Reduce(`+`, lapply(signs, function(sign) {
    tilt <- drop(part$tilt %*% sign)
    variance <- pmax(tilt_covariance(tilt, tilt, prob), 0)
    unit <- max(sum(variance) / regression_settings$rows, 1e-300)
    rows <- which(diff(c(0, floor(cumsum(pmin(variance / unit, 1)) + 0.5))) > 0)
    x <- Reduce(`+`, Map(function(x, by) by * x[rows, , drop = FALSE], part$x, sign))
    crossprod(x * sqrt(pmax(variance[rows], unit)))
  }))
}

# A penalty this large leaves a standardised term no effect.
most_penalty <- 1e6

# The pairs' likelihoods are conditional on each other, so their product counts a triangle three
# times, and a longer cycle more often. Noise then looks about this many times as strong as it would
# among independent pairs.
overcounting <- 4

# MacKay's updates, on the quadratic approximation of the likelihood: a family's precision is its
# effective number of coefficients over their sum of squares. Terms that hold no news are shrunk to
# nothing, which leaves the offset.
learn_penalties <- function(part, slope, prob, updates = 6) {
  part$information <- own_information(part, prob)
  pull <- drop(part$information %*% part$beta) + slope
  learnt <- part$family > 0
  for (update in seq_len(if (any(learnt)) updates else 0)) {
    variance <- chol2inv(penalised_root(part))
    in_family <- function(x) stats::ave(x, part$family, FUN = sum)
    effective <- in_family(pmax(1 - part$penalty * diag(variance), 1e-12))
    wanted <- overcounting * effective / in_family(drop(variance %*% pull)^2)
    part$penalty[learnt] <- pmin(pmax(wanted, part$least), most_penalty)[learnt]
  }
  part
}

penalised_root <- function(part) {
  chol(part$information + diag(part$penalty, length(part$penalty)))
}

descend <- function(parts, state, offset, observed) {
  roots <- lapply(parts, penalised_root)
  owner <- rep(seq_along(parts), vapply(roots, nrow, 0L))
  last <- list(point = numeric(length(owner)), parts = parts, state = state)
  at <- function(point) {
    if (!identical(point, last$point)) {
      moved <- Map(function(part, root, step) {
        replace(part, "beta", list(part$beta + backsolve(root, step)))
      }, parts, roots, split(point, owner))
      last <<- list(point = point, parts = moved, state = tilt_state(moved, offset, observed))
    }
    last
  }
  loss <- function(point) {
    now <- at(point)
    sum(vapply(now$parts, function(part) sum(part$penalty * part$beta^2), 0)) / 2 -
      now$state$likelihood
  }
  gradient <- function(point) {
    now <- at(point)
    unlist(Map(function(part, root, slope) {
      backsolve(root, part$penalty * part$beta - slope, transpose = TRUE)
    }, now$parts, roots, now$state$slopes), use.names = FALSE)
  }
  before <- loss(last$point)
  # In these coordinates a gradient of 0.01 is a hundredth of a standard error from the optimum.
  best <- stats::optim(
    last$point, loss, gradient,
    method = "L-BFGS-B", control = list(maxit = regression_settings$steps, pgtol = 0.01)
  )
  c(at(best$par), list(gain = before - best$value))
}

# The posterior covariance of the coefficients `wanted`, given for each part as its columns.
tilt_covariances <- function(parts, prob, wanted) {
  sizes <- lengths(lapply(parts, `[[`, "beta"))
  places <- split(seq_len(sum(sizes)), rep(seq_along(parts), sizes))
  precision <- diag(unlist(lapply(parts, `[[`, "penalty")), sum(sizes))
  for (b in seq_along(parts)) {
    # chol() reads the upper triangle only.
    for (a in seq_len(b)) {
      precision[places[[a]], places[[b]]] <- precision[places[[a]], places[[b]]] +
        cross_information(parts[[a]], parts[[b]], prob)
    }
  }
  wanted <- unlist(Map(`[`, places, wanted))
  chol2inv(chol(precision))[wanted, wanted, drop = FALSE]
}
