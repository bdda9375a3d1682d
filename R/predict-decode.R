# From the decorations' probabilities to the columns that predict() returns.

# `prob` is pairs x decorations, and the other arguments are predict()'s.
decode_probabilities <- function(prob, fit, type, at = NULL, given = NULL) {
  request <- prediction_request(fit, type, at, given, nrow(prob))
  decode_request(prob, fit, request, seq_len(nrow(prob)))
}

# The checked arguments of a prediction for `count` pairs, and the names of its columns.
prediction_request <- function(fit, type, at, given, count, spread = FALSE, layer = NULL) {
  alphabet <- fit$alphabet
  type <- check_choice(type, c("prob", "link", "layer", "correlation", weight_summaries))
  check_type_applies(type, alphabet, fit$graph$type)
  at <- check_at(at, type)
  if (check_flag(spread) && !is_ensemble(fit)) {
    abort_decographon(c(
      "{.arg spread} is the spread of an ensemble's members, but this is a single fit.",
      i = "Use {.fn fit_graphon_ensemble}."
    ))
  }
  layers <- colnames(alphabet$layers)
  columns <- switch(type,
    prob = alphabet$decorations,
    layer = layers,
    correlation = utils::combn(layers, 2, paste, collapse = ":"),
    link = ,
    mean = type,
    as.character(at)
  )
  list(
    type = type, at = at, given = check_given(given, type, layers, count), spread = spread,
    columns = columns
  )
}

check_type_applies <- function(type, alphabet, graph_type) {
  layers <- length(colnames(alphabet$layers))
  binned <- !is.null(alphabet$breaks)
  numbers <- binned || !is.null(alphabet$values)
  applies <- c(
    prob = TRUE, link = TRUE, layer = layers > 0, correlation = layers > 1,
    mean = numbers, cdf = numbers, quantile = numbers, density = binned
  )
  if (!applies[[type]]) {
    needs <- switch(type,
      layer = "a multiplex,",
      correlation = "a multiplex of at least two layers,",
      density = "a weighted graph,",
      "edges that carry numbers,"
    )
    abort_decographon(c(
      paste("{.code type = \"{type}\"} needs", needs, "but this fit is of a {graph_type} graph."),
      i = "It has the types {.val {names(which(applies))}}."
    ))
  }
}

check_at <- function(at, type) {
  if (!type %in% setdiff(weight_summaries, "mean")) {
    if (!is.null(at)) {
      abort_decographon(
        "{.arg at} is for the types {.val {weight_summaries[-1]}}, not {.val {type}}."
      )
    }
    return(NULL)
  }
  levels <- type == "quantile"
  if (!is.numeric(at) || length(at) == 0 || anyNA(at) || levels && any(at < 0 | at > 1)) {
    abort_decographon(paste(
      "{.code type = \"{type}\"} needs {.arg at}: one or more",
      if (levels) "probabilities from 0 to 1," else "weights,", "none missing."
    ))
  }
  as.numeric(at)
}

# A named list of 0/1 vectors, each of length 1 or `count`; empty when nothing is given.
check_given <- function(given, type, layers, count) {
  if (length(given) == 0) {
    return(list())
  }
  if (type != "layer") {
    abort_decographon("{.arg given} needs {.code type = \"layer\"}, not {.val {type}}.")
  }
  given <- as.list(if (is.matrix(given)) as.data.frame(given) else given)
  if (!rlang::is_named(given) || anyDuplicated(names(given))) {
    abort_decographon(
      "{.arg given} must name each of its layers once, as in {.code list({layers[1]} = 1)}."
    )
  }
  unknown <- setdiff(names(given), layers)
  if (length(unknown) > 0) {
    abort_decographon(c(
      "{.arg given} names the unknown layer{?s} {.val {unknown}}.",
      i = "The layers are {.val {layers}}."
    ))
  }
  Map(check_given_layer, given, names(given), count)
}

check_given_layer <- function(value, layer, count) {
  if (!(is.numeric(value) || is.logical(value)) || anyNA(value) || any(value != 0 & value != 1)) {
    abort_decographon("In {.arg given}, {.field {layer}} must hold only 0 and 1.")
  }
  if (!length(value) %in% c(1, count)) {
    abort_decographon(paste0(
      "In {.arg given}, {.field {layer}} must have one value",
      if (count != 1) ", or one for each of the {format_count(count)} pairs",
      ", not {length(value)}."
    ))
  }
  as.integer(value)
}

# `rows` says which of the request's pairs the rows of `prob` are.
decode_request <- function(prob, fit, request, rows, i = NULL, j = NULL) {
  layers <- fit$alphabet$layers
  result <- switch(request$type,
    prob = prob,
    link = pmin(prob %*% (seq_len(ncol(prob)) > 1), 1),
    layer = layer_probabilities(prob, fit, given_rows(request$given, rows)),
    correlation = layer_correlations(prob, layers),
    summarise_weights(prob, fit$alphabet, request$type, request$at)
  )
  dimnames(result) <- list(NULL, request$columns)
  result
}

given_rows <- function(given, rows) {
  lapply(given, function(value) if (length(value) == 1) rep(value, length(rows)) else value[rows])
}

layer_probabilities <- function(prob, fit, given) {
  layers <- fit$alphabet$layers
  if (length(given) > 0 && nrow(prob) > 0) {
    prob <- condition_on_layers(prob, fit, given)
  }
  result <- pmin(prob %*% layers, 1)
  result[, match(names(given), colnames(layers))] <- as.numeric(unlist(given, use.names = FALSE))
  result
}

# Keeps the decorations that agree with the given layers. Where the network has none, those that
# agree in the most layers stand in. A pair that gives them no probability takes the whole
# network's.
condition_on_layers <- function(prob, fit, given) {
  pattern <- group_rows(given)
  first <- !duplicated(pattern)
  signs <- 2 * do.call(cbind, lapply(given, `[`, first)) - 1
  agreement <- tcrossprod(signs, 2 * fit$alphabet$layers[, names(given), drop = FALSE] - 1)
  best <- agreement[cbind(seq_len(nrow(agreement)), max.col(agreement, "first"))]
  allowed <- (agreement == best)[pattern, , drop = FALSE]
  prob <- prob * allowed
  unseen <- which(rowSums(prob) == 0)
  if (length(unseen) > 0) {
    # The floor serves decorations that only hidden pairs have, and "none" in a complete graph.
    overall <- pmax(overall_probabilities(fit), 1e-300)
    prob[unseen, ] <- allowed[unseen, , drop = FALSE] * rep(overall, each = length(unseen))
  }
  prob / rowSums(prob)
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
