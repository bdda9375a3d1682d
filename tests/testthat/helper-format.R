# What a saved graph or fit must answer, in every version that opens it.
saved_answers <- function(x) {
  if (inherits(x, "decorated_graph")) {
    values <- if (x$type == "weighted") as.array(x) else as.matrix(x)
    return(list(edges = as.data.frame(x), values = values))
  }
  nodes <- x$graph$nodes$name
  following <- c(nodes[-1], nodes[1])
  pairs <- if (is.null(x$graph$nodes$side)) cbind(nodes, following) else cbind(1:9, 9:1)
  type <- x$graph$type
  list(
    prob = predict(x, pairs),
    layer = if (type == "multiplex") predict(x, pairs, type = "layer"),
    median = if (type == "weighted") {
      predict(x, pairs, type = "quantile", at = 0.5, layer = colnames(x$alphabet$layers)[1])
    },
    graphon = if (!inherits(x, "decorated_link_model")) as.function(x)(c(0.1, 0.5), c(0.3, 0.9)),
    error = if (!is.null(x$graph$truth)) graphon_error(x, metric = "mse")
  )
}
