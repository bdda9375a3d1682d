#' Simulate graphs from a fitted graphon
#'
#' Draws every pair's edge independently from its fitted distribution, on the nodes of the fitted
#' graph. Pairs that were unobserved are drawn too. Weights follow the fitted distribution that
#' [predict()][predict.graphon_fit()] describes, so counts stay counts. The two directions of a pair
#' and its layers are drawn together.
#'
#' For a sparse graph the time follows the edges. A fit with covariates is the exception: there,
#' every pair is visited.
#'
#' @param object A fit, such as from [fit_graphon()].
#' @param nsim The number of graphs.
#' @param seed `NULL` to go on from the current random state, or a number for [set.seed()]; the
#'   state is then put back afterwards.
#' @param ... Not used.
#' @return A list of `nsim` graphs, with the attribute `"seed"` that [stats::simulate()] describes.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 100))
#' simulate(fit, nsim = 2, seed = 1)[[1]]
#' @importFrom stats simulate
#' @export
simulate.graphon_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  fit <- check_supported(check_fit(object), "simulate")
  nsim <- check_whole(nsim)
  draw <- function() {
    graphs <- map_with_progress(fit$control$progress, "Simulating", seq_len(nsim), function(index) {
      simulate_graph(fit)
    })
    stats::setNames(graphs, paste0("sim_", seq_len(nsim)))
  }
  if (is.null(seed)) {
    state <- keeping_seed(get(".Random.seed", globalenv()))
    return(structure(draw(), seed = state))
  }
  keeping_seed({
    set.seed(check_whole(seed, min = -.Machine$integer.max))
    structure(draw(), seed = structure(seed, kind = as.list(RNGkind())))
  })
}

simulate_graph <- function(fit) {
  like <- fit$graph$store
  pairs <- space_size(pair_space(like))
  link <- 1 - overall_probabilities(fit)[[1]]
  bounds <- if (link < sparse_share && is.null(fit[["covariates"]])) rate_bounds(fit)
  thrown <- vapply(bounds, function(bound) sum(bound$points), 0)
  if (length(bounds) > 0 && max(thrown) < pairs) {
    check_drawn_edges(max(thrown, link * pairs))
    edges <- with_progress(NULL, "Drawing the graph", function(tick) {
      thinned_edges(fit, bounds, tick)
    })
    return(drawn_graph(fit$graph, store_like(like, edges$i, edges$j, edges$value, "auto")))
  }
  inform_slow_draw(pairs, if (!is.null(fit[["covariates"]])) "Covariates give each its own odds.")
  drawn_graph(fit$graph, draw_store(like, link, function(i, j) draw_fitted(fit, i, j)))
}

# The values of the pairs (i, j), as the graph's store holds them.
draw_fitted <- function(fit, i, j) {
  drawn_values(fit, decode_pairs(fit, i, j, function(prob, rows) draw_codes(prob)), i, j)
}

drawn_values <- function(fit, codes, i, j) {
  draw_values(fit$alphabet, codes, fitted_parts(fit), i, j)
}
