# The fitted effects on weights, as an offset of the coding (R/coding-offset.R).

# A `find_offset` for graph_problem(), or NULL. Break points that the user gave are those of the
# weights themselves, so they rule an offset out.
covariate_offset <- function(effects, bins) {
  weights <- effects[["weights"]]
  if (is.null(weights) || length(bins) > 1) {
    return(NULL)
  }
  function(graph) {
    arcs <- offset_arcs(graph)
    beta <- matrix(weights$estimate, length(arcs))
    new_offset(graph, arcs = arcs, lapply(seq_along(arcs), function(layer) {
      if (!anyNA(beta[layer, ])) {
        columns <- seq(layer, length.out = 1 + pair_space(graph)$directed, by = length(arcs))
        nodes <- weights[["nodes"]][, columns, drop = FALSE] %||% matrix(0, graph$n)
        layer_offset(effects$terms, beta[layer, ], nodes, arcs[[layer]])
      }
    }))
  }
}

# The sending effects take an intercept, with which what is left is about 1, or 0 if not logged.
layer_offset <- function(terms, beta, nodes, arcs) {
  linear <- structure(list(terms = terms, beta = beta), class = "covariate_term")
  receiver <- nodes[, ncol(nodes)]
  left <- arcs$y - term_values(linear, arcs$i, arcs$j) - nodes[arcs$i, 1] - receiver[arcs$j]
  list(linear, factor_term(cbind(nodes[, 1] + mean(left), 1), cbind(1, receiver)))
}

#' @export
term_values.covariate_term <- function(term, i, j) { # nolint: object_name_linter.
  drop(covariate_values(term, i, j) %*% term$beta)
}
