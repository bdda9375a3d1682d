#' @description
#' Build a graph with [decorated_graph()] or [read_decorated_graph()], fit it, and then `plot()` and
#' `predict()`.
#'
#' | question | estimator |
#' |---|---|
#' | Which groups are there? | [fit_graphon()] |
#' | What is the graphon, and how sure are we? | [fit_graphon_smooth()] |
#' | What is each pair's distribution, with the fewest assumptions? | [fit_graphon_ensemble()] |
#' | Which links are missing, given all the others? | [fit_links()] |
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
