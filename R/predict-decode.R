# From the decorations' probabilities to the columns that predict() returns.

# `rows` says which of the request's pairs the rows of `prob` are, and `i` and `j` are their nodes.
# Without those, weights are decoded from their decorations alone.
decode_request <- function(prob, fit, request, rows, i = NULL, j = NULL, ...) {
  given <- given_rows(request$given, rows)
  result <- request$decode(prob, given, i, j, ...)
  dimnames(result) <- list(NULL, request$columns)
  restore_given(result, request, alphabet_layers(fit$alphabet)[request$layers], given)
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
