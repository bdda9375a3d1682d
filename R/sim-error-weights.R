# The errors of fitted distributions of weights. Each is the mean over the pair's variables: its
# weights, or its numeric labels, in each layer and direction.

# Up to this many whole numbers are each a knot of the integrals over counts.
most_whole_knots <- 80

# For each fit, the total squared error of its bins' probabilities.
squared_bin_errors <- function(fits, model, x, y, i, j) {
  laws <- model_laws(model)
  parameters <- model_parameters(model, x, y)
  vapply(fits, function(fit) {
    prob <- pair_probabilities(fit, i, j)
    mean(vapply(seq_along(laws), function(one) {
      breaks <- layer_bins(fit$alphabet, one)$breaks
      offsets <- pair_offsets(fit$alphabet, one, i, j)
      inner <- lapply(breaks[-c(1, length(breaks))], restore_offsets, offsets, TRUE)
      fitted <- level_probabilities(prob, fit$alphabet, one)
      sum((bin_probabilities(laws[[one]], parameters[[one]], inner) - fitted)^2)
    }, 0))
  }, 0)
}

# Points x ("none" and the bins), from a list of the `inner` breaks. A count of zero is no edge.
bin_probabilities <- function(law, parameters, inner) {
  zero <- if (is_count_law(law, parameters)) count_mass(law, 0, parameters) else 0
  cdf <- do.call(cbind, lapply(inner, function(at) {
    weight_law(law, "cdf", at, parameters) - (at >= 0) * zero
  }))
  rest <- rep_len(1 - zero, length(parameters$link))
  cbind(1 - parameters$link * rest, parameters$link * (cbind(cdf, rest) - cbind(0 * rest, cdf)))
}

# Tried at a few points, and at levels where no continuous law has round quantiles.
is_count_law <- function(law, parameters) {
  some <- lapply(parameters, function(values) rep(utils::head(values, 5), each = 3))
  quantiles <- weight_law(law, "quantile", 1 / c(pi, exp(2), sqrt(2)), some)
  all(quantiles == round(quantiles) & abs(quantiles) < 1e12)
}

count_mass <- function(law, count, parameters) {
  weight_law(law, "cdf", count, parameters) - weight_law(law, "cdf", count - 1, parameters)
}

# For each of `metrics`, the fits' errors.
weight_errors <- function(fits, truth, metrics, max_pairs) {
  count <- max(length(model_layers(truth$model)), 1) * (1 + truth$space$directed)
  types <- c(wasserstein = "cdf", density = "density")[metrics]
  errors <- Reduce(`+`, lapply(seq_len(count), function(variable) {
    variable_errors(fits, truth, types, variable, max_pairs)
  }))
  split(errors / count, rep(seq_along(metrics), each = length(fits)))
}

variable_errors <- function(fits, truth, types, variable, max_pairs) {
  kind <- model_kind(truth$model)
  rule <- kind$quadrature(fits, truth, variable)
  width <- max(length(rule$at), table_width(fits, truth))
  mean_over_pairs(truth, max_pairs, width, function(i, j) {
    probs <- lapply(fits, pair_probabilities, i, j)
    lapply(types, function(type) {
      true <- kind$curves(truth$model, truth$latent[i], truth$latent[j], type, rule$at, variable)
      vapply(seq_along(fits), function(index) {
        coding <- fits[[index]]$alphabet
        gap <- true - curves_of(probs[[index]], coding, type, rule$at, variable, rule$counts, i, j)
        sum(colSums(if (type == "cdf") abs(gap) else gap * gap) * rule$weight)
      }, 0)
    }) |> unlist(use.names = FALSE)
  })
}

# Points x length(at), from the probabilities of an alphabet's decorations. The density of `counts`
# at t is the probability of the next whole number, so that its integral is a sum.
curves_of <- function(prob, alphabet, type, at, variable, counts = FALSE, ...) {
  if (type == "cdf" || !counts) {
    return(summarise_weights(prob, alphabet, type, at, variable, ...))
  }
  below <- function(at) summarise_weights(prob, alphabet, "cdf", at, variable, ...)
  (below(ceiling(at)) - below(ceiling(at) - 1)) * rep(ceiling(at) != 0, each = nrow(prob))
}

# Points x length(at): the "cdf" with the atom at zero, or the "density" without.
law_curves <- function(model, x, y, type, at, variable = 1) {
  law <- model_laws(model)[[variable]]
  parameters <- model_parameters(model, x, y)[[variable]]
  counts <- is_count_law(law, parameters)
  link <- parameters$link
  curves <- vapply(at, function(t) {
    if (type == "cdf") {
      link * weight_law(law, type, if (counts) floor(t) else t, parameters) + (t >= 0) * (1 - link)
    } else if (counts) {
      link * count_mass(law, ceiling(t), parameters) * (ceiling(t) != 0)
    } else {
      link * weight_law(law, type, t, parameters)
    }
  }, x)
  dim(curves) <- c(length(x), length(at))
  curves
}

# Zero and the places where the fits' curves bend are knots. The other knots follow the true
# weights, out into their tails.
law_quadrature <- function(fits, truth, variable) {
  model <- truth$model
  pairs <- spread_pairs(truth$space, 500)
  law <- model_laws(model)[[variable]]
  parameters <- model_parameters(model, truth$latent[pairs$i], truth$latent[pairs$j])[[variable]]
  quantiles <- function(p) weight_law(law, "quantile", p, parameters)
  body <- stats::quantile(sapply(1:10 / 11, quantiles), 0:16 / 16, names = FALSE)
  tails <- sapply(10^-(2:6), function(p) c(min(quantiles(p)), max(quantiles(1 - p))))
  bends <- unlist(lapply(fits, function(fit) weight_knots(layer_bins(fit$alphabet, variable))))
  knots <- c(0, bends, body, tails, seq(tails[1, 1], tails[2, 1], length.out = 33))
  counts <- is_count_law(law, parameters)
  if (counts) {
    least <- min(tails) - 1
    knots <- round(c(-1, knots, seq(least, min(max(knots), least + most_whole_knots))))
  }
  gauss_rule(knots, counts)
}

# Gauss's two-point rule between the knots.
gauss_rule <- function(knots, counts = FALSE) {
  knots <- sort(unique(knots))
  half <- diff(knots) / 2
  middle <- knots[-1] - half
  at <- c(middle - half / sqrt(3), middle + half / sqrt(3))
  list(at = at, weight = c(half, half), counts = counts)
}
