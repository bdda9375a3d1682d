#' @description
#' Build a graph with [decorated_graph()] or [read_decorated_graph()], fit it, and then `plot()` and
#' `predict()`.
#'
#' | question | call |
#' |---|---|
#' | Which groups are there? | [fit_groups()] |
#' | What is the graphon, by the paper's histogram? | [fit_graphon()] |
#' | What is the graphon, with intervals? | [fit_graphon_smooth()] |
#' | What is each pair's distribution, with the fewest assumptions? | [fit_graphon_ensemble()] |
#' | Which links are missing, given all the others? | [fit_links()] |
#' | What does a covariate do? | [fit_graphon()] with [covariates] |
#' | Do two layers go together? | [layer_test()] |
#' | Did the network change? | [compare_graphs()] |
#'
#' [decographon_limits] states the limits and the options.
#' @keywords internal
#' @useDynLib decographon, .registration = TRUE
#' @importFrom rlang %||% .data caller_env
"_PACKAGE"

the <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  the$process <- Sys.getpid()
}
