# The mixed model (R/fit-mixed.R) for the weights of the edges that exist. Its errors are normal,
# and those of a pair's two arcs are correlated.

# The number `y` of each arc from i to j, or of each edge if there is no direction, as
# intercept + sender[i] + receiver[j]. Returns those three, and the `variances`, which may be given
# back to keep them for other arcs of the same graph.
fit_node_effects <- function(i, j, y, space, variances = NULL, threads = NULL) {
  arcs <- list(i = i, j = j, y = y)
  model <- weights_model(arcs, space, NULL, core_options(threads), variances$unit)
  fit <- fit_mixed(model$design, model$family, node_sides(space), variances, !is.null(variances))
  sender <- model$unit * fit$nodes[, 1]
  receiver <- model$unit * fit$nodes[, ncol(fit$nodes)]
  list(
    intercept = mean(y - sender[i] - receiver[j]), sender = sender, receiver = receiver,
    variances = c(fit[c("covariance", "nuisance")], model["unit"])
  )
}

# A model is list(design, family, unit, modes). The outcome is standardised, and `unit` is its
# standard deviation. modes(fit) gives the node effects to predict with. This one also has the
# outcome `y` by row, and each arc's `row`.
#
# `terms` is a function(i, j) that gives pairs x terms.
weights_model <- function(arcs, space, terms, options, unit = NULL, node_effects = TRUE) {
  ways <- 1L + space$directed
  i <- pmin(arcs$i, arcs$j)
  j <- pmax(arcs$i, arcs$j)
  row <- seq_along(i)
  if (ways == 2) {
    key <- pair_key(space$n, i, j)
    once <- !duplicated(key)
    row <- match(key, key[once]) + sum(once) * (arcs$i > arcs$j)
    i <- i[once]
    j <- j[once]
  }
  centred <- arcs$y - mean(arcs$y)
  unit <- unit %||% max(sqrt(mean(centred^2)), 1e-100)
  y <- replace(rep(NA_real_, ways * length(i)), row, centred / unit)
  x <- matrix(0, length(y), 0)
  if (!is.null(terms)) {
    # An arc that is absent has no weight in the fit, and must not change a term's scale.
    values <- terms(arcs$i, arcs$j)
    x <- matrix(colMeans(values), length(y), ncol(values), byrow = TRUE)
    x[row, ] <- values
  }
  list(
    design = mixed_design(space, i, j, ways, x, options, variance = node_effects / 4),
    family = normal_family(y, ways), unit = unit, modes = function(fit) fit$nodes, y = y, row = row
  )
}

# The correlation of a pair's two errors is estimated as if this many more pairs had none.
correlation_prior_pairs <- 2
most_correlation <- 0.99

normal_family <- function(y, ways) {
  present <- !is.na(y)
  y[!present] <- 0
  sides <- matrix(present, ncol = ways)
  mutual <- if (ways == 2) sides[, 1] & sides[, 2] else FALSE
  list(
    start = list(variance = 0.5, correlation = 0), extra = 0,
    intercepts = function(eta, cell, beta, nuisance) {
      sums <- rowsum(cbind(present * (y - eta), present), cell)
      unname(sums[, 1] / pmax(sums[, 2], 1))
    },
    evaluate = function(eta, beta, nuisance) {
      tie <- mutual * nuisance$correlation
      weight <- cbind(sides, if (ways == 2) -tie) / (nuisance$variance * (1 - tie^2))
      error <- y - eta
      residual <- weigh(weight, error)
      list(value = -sum(error * residual) / 2, residual = residual, weight = weight, error = error)
    },
    update = function(nuisance, at, spread, used) {
      free <- max(sum(present) - used, 1)
      found <- list(
        variance = max(nuisance$variance * -2 * at$value / free, least_variance), correlation = 0
      )
      if (any(mutual)) {
        moments <- crossprod(matrix(at$error, ncol = 2)[mutual, , drop = FALSE])[c(1, 4, 2)] +
          colSums(spread[mutual, , drop = FALSE])
        correlation <- moments[3] / (mean(moments[1:2]) + correlation_prior_pairs * found$variance)
        found$correlation <- min(max(correlation, -most_correlation), most_correlation)
      }
      list(found, free * log(found$variance / nuisance$variance)^2 / 2 +
        sum(mutual) * (found$correlation - nuisance$correlation)^2)
    }
  )
}
