#' Build a decorated graph
#'
#' @param x A network.
#' @export
decorated_graph <- function(x, type = "auto", ...) {
  UseMethod("decorated_graph")
}

#' @rdname decorated_graph
#' @export
decorated_graph.default <- function(x, type = "auto", ..., directed = "error", combine = NULL,
                                    storage = "auto") {
  check_no_dots(...)
  request <- list(type = type, directed = directed, combine = combine, storage = storage)
  encode_source(array_source(x), request)
}

#' @export
decorated_graph.decorated_graph <- function(x, type = "auto", ...) {
  check_graph(x)
}
