#' Residuals of a fitted graphon
#'
#' What was observed at each pair, less what the fit expects there. In a directed graph, all
#' types but `"prob"` are about the arc from the first node to the second.
#'
#' @inheritParams predict.graphon_fit
#' @param object A fit, such as one from [fit_graphon()].
#' @param type What to compare: `"prob"`, each decoration's indicator and its probability;
#'   `"link"` or `"layer"`, the presence of an edge and its probability; or `"mean"`, the weight
#'   and its mean.
#' @param layer For a graph with layers, those to compare. The default is all of them, or for
#'   `"link"` an edge in any.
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
residuals.graphon_fit <- function(object, pairs = NULL, type = "prob", layer = NULL, ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  type <- check_choice(type, c("prob", "link", "layer", "mean"))
  request <- prediction_request(fit, type, NULL, NULL, 1, layer = layer)
  store <- if (type == "prob") coded_store(fit) else fit$graph$store
  residual <- function(i, j) {
    expected <- predict_pairs(fit, i, j, request)
    observed <- observed_columns(store_values(store, i, j), fit, request)
    observed[i == j, ] <- NA
    as.vector(observed) - expected
  }
  if (is.null(pairs)) {
    return(pair_array(fit, request$columns, residual))
  }
  pairs <- resolve_pairs(fit$graph, pairs)
  residual(pairs$i, pairs$j)
}

# pairs x columns. `value` is from the graph's own store, but for "prob" from the coded one.
observed_columns <- function(value, fit, request) {
  if (request$type == "prob") {
    return(outer(value + 1, seq_along(request$columns), "=="))
  }
  observed <- layer_columns(fit$graph, value, request$layers)
  if (request$type == "mean") observed else observed != 0
}
