#' Residuals of a fitted graphon
#'
#' What was observed at each pair, less what the fit expects there.
#'
#' @inheritParams predict.graphon_fit
#' @param object A fit from [fit_graphon()] or [fit_graphon_ensemble()].
#' @param type What to compare: `"prob"`, each decoration's indicator and its probability;
#'   `"link"` or `"layer"`, the presence of an edge and its probability; or `"mean"`, the weight
#'   and its mean.
#' @param ... Not used.
#' @return A matrix or array of the shape that [predict.graphon_fit()] returns, with `NA` for
#'   unobserved pairs and on the diagonal.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 100))
#' residuals(fit, data.frame(from = 1:3, to = 4:6), type = "layer")
#'
#' # The least-squares loss
#' sum(residuals(fit)^2, na.rm = TRUE) / 100^2
#' @importFrom stats residuals
#' @export
residuals.graphon_fit <- function(object, pairs = NULL, type = "prob", ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  type <- check_choice(type, c("prob", "link", "layer", "mean"))
  request <- prediction_request(fit, type, NULL, NULL, 1)
  store <- if (type == "prob") coded_store(fit) else fit$graph$store
  residual <- function(i, j) {
    expected <- predict_pairs(fit, i, j, request)
    value <- store_values(store, i, j)
    value[i == j] <- NA
    observed_columns(value, fit$alphabet, type) - expected
  }
  if (is.null(pairs)) {
    return(pair_array(fit, request$columns, residual))
  }
  pairs <- resolve_pairs(fit$graph, pairs)
  residual(pairs$i, pairs$j)
}

# `value` holds codes, except that a weighted graph's "link" and "mean" take the weights.
observed_columns <- function(value, alphabet, type) {
  as.vector(switch(type,
    prob = outer(value + 1, seq_along(alphabet$decorations), "=="),
    link = value != 0,
    layer = alphabet$layers[value + 1, ],
    mean = if (is.null(alphabet$breaks)) alphabet$values[value + 1] else value
  ))
}
