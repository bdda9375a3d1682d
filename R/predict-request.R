# The checked arguments of a prediction for `count` pairs. Beside predict()'s own, it has
#
#   columns     the names of the result's columns
#   layers      the numbers of the layers that it is about; NULL for the graph as a whole
#   conditions  see check_given()
#   given       their indices: pairs of one block pair that agree in these have the same answer
#   decode      the coding's decoder()
#   answer      for a type of the estimator's own, its function
prediction_request <- function(fit, type, at, given, count, spread = FALSE, layer = NULL) {
  alphabet <- fit$alphabet
  own <- estimator(fit)[["pair_types"]]
  if (is_one_of(type, names(own))) {
    return(own_request(own, type, list(at = at, given = given, layer = layer), spread))
  }
  type <- check_choice(
    type, c("prob", "link", "layer", "correlation", "reciprocity", weight_summaries, names(own))
  )
  check_type_applies(type, alphabet, fit$graph$type)
  at <- check_at(at, type)
  if (check_flag(spread) && !fit_has(fit, "rivals")) {
    abort_decographon(c(
      "{.arg spread} is the spread of an ensemble's members, but this is a single fit.",
      i = "Use {.fn fit_graphon_ensemble}."
    ))
  }
  layers <- check_layer_choice(layer, type, alphabet_layers(alphabet))
  conditions <- check_given(given, type, alphabet, count)
  request <- list(
    type = type, at = at, spread = spread, layers = layers, conditions = conditions,
    given = lapply(conditions, `[[`, "index"),
    columns = request_columns(type, at, alphabet, alphabet_layers(alphabet)[layers])
  )
  check_targets_free(request, alphabet)
  c(request, decode = decoder(alphabet, request, fitted_parts(fit)))
}

# One of the estimator's `own` types, which is no summary of the pair's distribution.
own_request <- function(own, type, arguments, spread) {
  unused <- c(names(Filter(Negate(is.null), arguments)), if (check_flag(spread)) "spread")
  if (length(unused) > 0) {
    abort_decographon(c(
      "{.arg {unused}} {?does/do} not apply to {.code type = \"{type}\"}.",
      i = "Give only the pairs."
    ))
  }
  list(type = type, columns = type, spread = FALSE, answer = own[[type]])
}

request_columns <- function(type, at, alphabet, layers) {
  switch(type,
    prob = alphabet$decorations,
    layer = layers,
    correlation = utils::combn(layers, 2, paste, collapse = ":"),
    link = ,
    reciprocity = ,
    mean = if (length(layers) > 1) layers else type,
    as.character(at)
  )
}

check_type_applies <- function(type, alphabet, graph_type) {
  layers <- length(alphabet_layers(alphabet))
  applies <- c(
    prob = TRUE, link = TRUE, layer = layers > 0, correlation = layers > 1,
    reciprocity = !is.null(alphabet[["mirror"]]),
    stats::setNames(weight_summaries %in% coding_traits(alphabet)$summaries, weight_summaries)
  )
  if (!applies[[type]]) {
    needs <- switch(type,
      layer = "a multiplex,",
      correlation = "a multiplex of at least two layers,",
      reciprocity = "a directed graph,",
      density = "a weighted graph,",
      "edges that carry numbers,"
    )
    kind <- if (type == "reciprocity") "an undirected" else "a {graph_type}"
    abort_decographon(c(
      paste("{.code type = \"{type}\"} needs", needs, "but this fit is of", kind, "graph."),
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

# The numbers of the layers that a prediction is about.
check_layer_choice <- function(layer, type, names) {
  takes_one <- type %in% c("link", weight_summaries[-1])
  if (is.null(layer) && (is.null(names) || type %in% c("prob", "link"))) {
    return(NULL)
  }
  if (type == "prob") {
    abort_decographon(c(
      "{.arg layer} does not apply to {.code type = \"prob\"}, which is about all layers at once.",
      i = "Use {.code type = \"layer\"} for the probability of an edge in a layer."
    ))
  }
  chosen <- if (is.null(layer)) seq_along(names) else match_layers(layer, names)
  if (takes_one && length(chosen) > 1) {
    abort_decographon(c(
      "{.code type = \"{type}\"} needs one {.arg layer}.",
      i = "The layers are {.val {names}}."
    ))
  }
  if (type == "correlation" && length(chosen) < 2) {
    abort_decographon(c(
      "{.code type = \"correlation\"} needs at least two layers in {.arg layer}.",
      i = "Leave {.arg layer} out for every two layers."
    ))
  }
  chosen
}

match_layers <- function(layer, names) {
  if (is.null(names)) {
    abort_decographon(c(
      "{.arg layer} needs a graph with layers, and this one has none.",
      i = "Leave it out."
    ))
  }
  layer <- if (is.factor(layer)) as.character(layer) else layer
  chosen <- if (is.character(layer) || is.numeric(layer)) match_names(layer, names)
  if (length(chosen) == 0 || anyNA(chosen) || anyDuplicated(chosen)) {
    layer <- if (anyNA(chosen)) layer[is.na(chosen)][1] else layer
    abort_decographon(c(
      "{.arg layer} must name or number layers of the graph, each once, not
       {describe_value(layer)}.",
      i = "The layers are {.val {names}}."
    ))
  }
  chosen
}

# A weight that is given has no distribution left to ask for.
check_targets_free <- function(request, alphabet) {
  if (request$type %in% weight_summaries[-1]) {
    for (name in intersect(alphabet_layers(alphabet)[request$layers], names(request$given))) {
      if (is.numeric(request$conditions[[name]]$values)) {
        abort_decographon(c(
          "The layer {.val {name}} is in both {.arg layer} and {.arg given}.",
          i = "Ask for one layer, given others."
        ))
      }
    }
  }
}
