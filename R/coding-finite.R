# The coding of a graph that has an alphabet of its own, as R/coding-class.R asks.

# nolint start: object_name_linter.

#' @export
choose_coding.finite_coding <- function(graph, bins, ...) {
  if (!identical(bins, "auto")) {
    abort_decographon(c(
      "{.arg bins} applies to weighted graphs, and this one is {graph$type}.",
      i = "To bin numbers, build the graph with {.code type = \"weighted\"}."
    ))
  }
  list(alphabet = graph$alphabet, store = graph$store, note = character(), provisional = FALSE)
}

#' @export
encode.finite_coding <- function(coding, graph) {
  graph$store
}

#' @export
decoder.finite_coding <- function(coding, request, fitted) {
  function(prob, given, ...) {
    prob <- condition_decorations(prob, fitted$overall, request$conditions, given)
    switch(request$type,
      prob = ,
      link = ,
      layer = decode_flags(prob, coding, request),
      correlation = layer_correlations(prob, coding$layers[, request$layers]),
      reciprocity = direction_correlations(prob, coding, request$layers),
      summarise_weights(prob, coding, request$type, request$at)
    )
  }
}

#' @export
draw_values.finite_coding <- function(coding, codes, ...) {
  codes
}

#' @export
extend_coding.finite_coding <- function(coding, graph, old) {
  graph <- in_alphabet(graph, coding)
  list(alphabet = graph$alphabet, graph = graph)
}

#' @export
given_variables.finite_coding <- function(coding) {
  variables <- list()
  if (!is.null(alphabet_layers(coding))) {
    variables <- lapply(asplit(alphabet_flags(coding, reverse = TRUE) == 1, 2), as.vector)
  }
  if (!is.null(coding[["mirror"]]) && !"reverse" %in% names(variables)) {
    variables$reverse <- arc_values(coding)[coding$mirror]
  }
  variables
}

#' @export
weight_pieces.finite_coding <- function(coding) {
  values <- as.numeric(coding$values)
  sorted_pieces(list(
    column = seq_along(values), share = rep(1, length(values)), lower = values, upper = values
  ))
}

#' @export
is_coding_of.finite_coding <- function(coding, graph) {
  identical(coding, graph$alphabet)
}

#' @export
coding_traits.finite_coding <- function(x) {
  values <- x[["values"]]
  list(
    summaries = if (!is.null(values)) setdiff(weight_summaries, "density"),
    theory_power = function(alpha) 1 / (alpha + 1), swap_threshold = 1.75,
    statistics = "Node total", knots = values, whole = all(values %% 1 == 0), stepped = FALSE
  )
}

# nolint end

# The types "prob", "link" and "layer".
decode_flags <- function(prob, coding, request) {
  if (request$type == "prob") {
    return(prob)
  }
  flags <- if (!is.null(request$layers)) coding$layers[, request$layers, drop = FALSE]
  pmin(prob %*% (flags %||% alphabet_linked(coding)), 1)
}

# For each decoration of a finite alphabet, what its first direction carries.
arc_values <- function(alphabet) {
  values <- alphabet[["values"]]
  if (length(setdiff(values, 0)) > 1) {
    values
  } else if (is.null(values) && !is.null(alphabet[["labels"]])) {
    as.character(alphabet_labels(alphabet))
  } else {
    alphabet_linked(alphabet)
  }
}

# values x decorations: whether the decoration differs from the value. A number that no pair has is
# taken as the nearest that one has.
condition_misses <- function(condition) {
  variable <- condition$variable
  values <- condition$values
  if (is.numeric(variable) && is.numeric(values)) {
    known <- sort(unique(variable[variable != 0]))
    nearest <- known[findInterval(values, known[-1] / 2 + known[-length(known)] / 2) + 1]
    values <- ifelse(values == 0, 0, nearest)
  } else if (!is.character(values)) {
    variable <- variable != variable[1]
  }
  outer(values, variable, `!=`)
}

# Keeps the decorations that agree with what is given. Where the network has none, those that agree
# in the most variables stand in. A pair that gives them no probability takes the whole network's.
condition_decorations <- function(prob, overall, conditions, given) {
  if (length(given) == 0 || nrow(prob) == 0) {
    return(prob)
  }
  pattern <- group_rows(given)
  first <- !duplicated(pattern)
  misses <- 0
  for (name in seq_along(given)) {
    index <- given[[name]][first]
    used <- unique(index)
    condition <- replace(conditions[[name]], "values", list(conditions[[name]]$values[used]))
    misses <- misses + condition_misses(condition)[match(index, used), , drop = FALSE]
  }
  allowed <- (misses == -row_max(-misses))[pattern, , drop = FALSE]
  prob <- prob * allowed
  unseen <- which(rowSums(prob) == 0)
  if (length(unseen) > 0) {
    # The floor serves decorations that only hidden pairs have, and "none" in a complete graph.
    network <- pmax(overall(), 1e-300)
    prob[unseen, ] <- allowed[unseen, , drop = FALSE] * rep(network, each = length(unseen))
  }
  prob / rowSums(prob)
}

# The graph, coded in `alphabet` followed by any decorations that it lacks.
in_alphabet <- function(graph, alphabet) {
  own <- graph$alphabet
  if (identical(own, alphabet)) {
    return(graph)
  }
  own["layers"] <- list(own[["layers"]][, alphabet_layers(alphabet), drop = FALSE])
  if (is.null(own[["values"]]) != is.null(alphabet[["values"]])) {
    abort_decographon("The edges' labels must be numbers in both graphs, or text in both.")
  }
  known <- decoration_keys(alphabet, graph$type)
  keys <- decoration_keys(own, graph$type)
  extra <- !keys %in% known
  code <- match(keys, c(known, keys[extra]))
  for (field in intersect(c("decorations", "values", "linked", "labels"), names(alphabet))) {
    alphabet[field] <- list(c(alphabet[[field]], own[[field]][extra]))
  }
  alphabet$decorations <- make.unique(alphabet$decorations)
  alphabet["layers"] <- list(rbind(alphabet[["layers"]], own[["layers"]][extra, , drop = FALSE]))
  alphabet$mirror <- c(alphabet[["mirror"]], if (!is.null(own[["mirror"]])) code[own$mirror[extra]])
  pairs <- store_pairs(graph$store)
  graph$store <- store_from_pairs(
    graph$n, pairs$i, pairs$j, code[pairs$value + 1L] - 1L, length(alphabet$decorations),
    rows = pair_space(graph)$rows, mirror = alphabet[["mirror"]]
  )
  graph$alphabet <- alphabet
  graph
}

# Text that says what each decoration is, whatever its place and name in the alphabet.
decoration_keys <- function(alphabet, type) {
  forward <- if (type != "categorical") {
    apply(alphabet_flags(alphabet), 1, paste, collapse = "")
  } else if (!is.null(alphabet[["values"]])) {
    sprintf("%a", as.numeric(alphabet$values))
  } else {
    paste(alphabet_linked(alphabet), alphabet[["labels"]] %||% alphabet$decorations)
  }
  paste(nchar(forward, "bytes"), forward, forward[alphabet_mirror(alphabet)])
}
