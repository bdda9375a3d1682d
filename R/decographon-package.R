#' @description
#' Build a graph with [decorated_graph()] or [read_decorated_graph()], fit it with
#' [fit_graphon()] or [fit_graphon_ensemble()], then `plot()` and `predict()`.
#' [decographon_limits] states the limits and the options.
#' @keywords internal
#' @useDynLib decographon, .registration = TRUE
#' @importFrom rlang %||% .data caller_env
"_PACKAGE"

the <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  the$process <- Sys.getpid()
}
