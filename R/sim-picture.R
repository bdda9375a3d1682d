# The numbers behind pictures of a graphon and of its estimates, at the points of square_grid(). A
# picture is list(title, values), where `values` is points x panels. All are probabilities but the
# panels that its attribute "signed" marks, which are correlations.

picture_pixels <- 120

truth_picture <- function(model, size = picture_pixels) {
  list(title = "Truth", values = model_kind(model)$picture(model, square_grid(size)))
}

estimate_picture <- function(fit, truth, size = picture_pixels) {
  pairs <- aligned_pairs(fit, truth, size)
  values <- model_kind(truth$model)$fitted_picture(truth$model, fit, pairs)
  sizes <- paste(format_count(side_sizes(truth$space)), collapse = " x ")
  list(title = paste("n =", sizes), values = values)
}

# The pairs at the pixels, once the fit is lined up with its truth.
aligned_pairs <- function(fit, truth, size) {
  pairs_at(truth$space, aligned_orders(fit, truth$latent)[[1]], square_grid(size))
}

# Pairs x the decorations of a finite model, some of which the fit's graph may lack.
fitted_decorations <- function(model, fit, pairs) {
  decorations <- model$alphabet$decorations
  prob <- matrix(0, length(pairs$i), length(decorations))
  prob[, match(fit$alphabet$decorations, decorations)] <- pair_probabilities(fit, pairs$i, pairs$j)
  prob
}

# At most four panels stay readable: the first labels or layers, and then a correlation.
finite_picture <- function(prob, model) {
  alphabet <- model$alphabet
  if (model$type == "categorical") {
    labels <- alphabet_labels(alphabet)
    shown <- utils::head(levels(labels)[-1], 4)
    return(prob %*% vapply(shown, function(label) labels == label, logical(length(labels))))
  }
  flags <- alphabet_flags(alphabet)
  values <- prob %*% flags[, seq_len(min(ncol(flags), 3)), drop = FALSE]
  correlation <- if (is_directed_model(model)) {
    cbind(reciprocity = direction_correlations(prob, alphabet, 1)[, 1])
  } else if (ncol(flags) > 1) {
    cbind(correlation = layer_correlations(prob, flags[, 1:2])[, 1])
  }
  structure(cbind(values, correlation), signed = if (!is.null(correlation)) ncol(values) + 1)
}

# Of the first layer, whose `cdf` is a function from weights to points x weights.
weight_picture <- function(model, cdf) {
  grid <- square_grid(40)
  parameters <- model_parameters(model, grid$x, grid$y)[[1]]
  at <- signif(stats::median(weight_law(model_laws(model)[[1]], "quantile", 0.5, parameters)), 2)
  below <- cdf(c(-.Machine$double.xmin, 0, at))
  none <- below[, 2] - below[, 1]
  # Below zero, "no edge" counts as heavier, and is taken out.
  values <- pmax(cbind(1 - none, 1 - below[, 3] - (at < 0) * none), 0)
  layer <- model_layers(model)[1]
  colnames(values) <- c(paste(layer %||% "any", "edge"), paste(layer %||% "weight", ">", at))
  values
}
