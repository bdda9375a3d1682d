# From the decorations' probabilities to the columns that predict() returns.

# `prob` is pairs x decorations, and the other arguments are predict()'s.
decode_probabilities <- function(prob, fit, type, at = NULL, given = NULL, layer = NULL) {
  request <- prediction_request(fit, type, at, given, nrow(prob), layer = layer)
  decode_request(prob, fit, request, seq_len(nrow(prob)))
}

# `rows` says which of the request's pairs the rows of `prob` are, and `i` and `j` are their nodes.
# Without those, several weights are decoded from their classes alone.
decode_request <- function(prob, fit, request, rows, i = NULL, j = NULL) {
  alphabet <- fit$alphabet
  given <- given_rows(request$given, rows)
  result <- if (!is.null(request$moments)) {
    do.call(cbind, lapply(request$moments, correlate, prob))
  } else if (is_joint(alphabet)) {
    decode_joint(prob, fit, request, given, i, j)
  } else {
    prob <- condition_decorations(prob, fit, request$conditions, given)
    decode_decorations(prob, alphabet, request)
  }
  dimnames(result) <- list(NULL, request$columns)
  restore_given(result, request, alphabet_layers(alphabet)[request$layers], given)
}

decode_decorations <- function(prob, alphabet, request) {
  flags <- if (!is.null(request$layers)) alphabet$layers[, request$layers, drop = FALSE]
  switch(request$type,
    prob = prob,
    link = ,
    layer = pmin(prob %*% (flags %||% alphabet_linked(alphabet)), 1),
    correlation = layer_correlations(prob, flags),
    summarise_weights(prob, alphabet, request$type, request$at)
  )
}

decode_joint <- function(prob, fit, request, given, i, j) {
  alphabet <- fit$alphabet
  columns <- Map(function(condition, index) {
    condition$values <- condition$values[index]
    evidence_columns(condition, alphabet)
  }, request$conditions, given)
  do.call(cbind, Map(function(plan, layer) {
    levels <- joint_probabilities(prob, fit, plan, columns, i, j)
    if (is.null(plan$shares)) {
      decode_decorations(levels, alphabet, request)
    } else if (request$type %in% weight_summaries) {
      bins <- c(alphabet$bins[[layer]], list(smooth = alphabet[["smooth"]]))
      summarise_weights(levels, bins, request$type, request$at)
    } else {
      pmin(levels %*% (seq_len(ncol(levels)) > 1), 1)
    }
  }, request$plans, request$layers %||% 1L))
}

# The column of a layer that is itself given holds what was given.
restore_given <- function(result, request, layers, given) {
  for (name in intersect(layers, names(given))) {
    values <- request$conditions[[name]]$values[given[[name]]]
    if (request$type %in% c("link", "layer")) {
      result[, match(name, layers)] <- values != 0
    } else if (request$type == "mean" && is.numeric(values)) {
      result[, match(name, layers)] <- values
    }
  }
  result
}

# Each pair's correlation of two numbers; NA where either is constant. `moments` holds, for each
# decoration, their means `x` and `y`, their variances `xx` and `yy`, and their covariance `xy`.
correlate <- function(moments, prob) {
  x <- moments$x
  y <- moments$y
  raw <- prob %*% cbind(x, y, x^2 + moments$xx, y^2 + moments$yy, x * y + moments$xy)
  variances <- raw[, 3:4, drop = FALSE] - raw[, 1:2, drop = FALSE]^2
  variances[variances <= 1e-13 * raw[, 3:4]] <- NA
  deviations <- sqrt(variances)
  unname(pmax(pmin((raw[, 5] - raw[, 1] * raw[, 2]) / (deviations[, 1] * deviations[, 2]), 1), -1))
}

# Pearson's correlation of each two layers' indicators; NA where either is constant.
layer_correlations <- function(prob, layers) {
  present <- prob %*% layers
  # Summing the absent side too makes the variance of a certain layer exactly zero.
  deviation <- sqrt(present * (prob %*% (1 - layers)))
  deviation[deviation == 0] <- NA
  count <- ncol(layers)
  do.call(cbind, lapply(seq_len(count - 1), function(one) {
    others <- seq(one + 1, count)
    has <- layers[, one] == 1
    both <- prob[, has, drop = FALSE] %*% layers[has, others, drop = FALSE]
    covariance <- both - present[, one] * present[, others, drop = FALSE]
    pmax(pmin(covariance / (deviation[, one] * deviation[, others, drop = FALSE]), 1), -1)
  }))
}
