#' Fit a decorated graphon
#'
#' The estimator of Dufour and Olhede. It sorts the nodes into `k` blocks of equal size so that the
#' pairs between any two blocks look alike, and estimates the distribution of each pair's edge by
#' the shares of the decorations between its two blocks. Block pairs with much the same distribution
#' are then pooled into shapes.
#'
#' Blocks are numbered so that similar ones are neighbours, starting from the end with more edges.
#' Unobserved pairs enter no count. The fit depends on [set.seed()], but not on the number of
#' threads or on how the graph is stored.
#'
#' A node with no observed pair, or with clearly fewer than half of the usual share, would be taken
#' for a hub by the search. It is left out of the search, and named in a note. Its pairs get the
#' average of the blocks' distributions, weighted by how likely each block is given the pairs that
#' were observed. [block_labels()] gives it the block that is nearest to that average.
#'
#' @param x A [decorated_graph()], or anything that it accepts.
#' @param k The number of blocks, or the rule that chooses it. A two-mode graph may have two
#'   numbers, for its rows and its columns.
#' * `"bandwidth"`: the rule of Olhede and Wolfe (2014) on each decoration, taking the largest
#'   answer. It sees only degrees. Where they are flat, `k` is the square root of the number of
#'   nodes.
#' * `"theory"`: \eqn{n^{1/(\alpha+1)}}, or \eqn{n^{3/(4\alpha+3)}} for weights, rounded up.
#' * `"cv"`: the `k` that best predicts held-out pairs. It is slower, and finds communities that
#'   the degrees do not show. `plot(fit, "cv")` draws its curve.
#' @param shapes The number of shapes, `"bic"` to choose it, or `"none"` for the block model, in
#'   which each of the `k (k + 1) / 2` block pairs is its own shape. See [shape_map()].
#' @param bins For a weighted graph, how the non-zero weights are binned: `"auto"` to let the data
#'   choose, a number of equal-width bins, break points, or one of the rules `"quantile"`,
#'   `"blocksize"`, `"theory"` and `"loglog"`. See [decographon_weights].
#' @param alpha The graphon's Hoelder smoothness, above 0 and at most 1, for the `"theory"` rules.
#' @param control The settings of the search, from [graphon_control()].
#' @param ... Passed to [decorated_graph()].
#' @param covariates A one-sided formula of what is known of the nodes and pairs, such as
#'   `~ nodematch("office") + absdiff("age")`: see [covariates].
#'
#' @return A `decorated_graphon`. See [predict.graphon_fit()], [block_labels()] and
#'   [summary.decorated_graphon()] for what it offers. Its fields `k`, `loss` and `trace` hold the
#'   number of blocks, the loss of the block model and the course of the search.
#' @references
#' Dufour, C. and Olhede, S. C. Graphon estimation beyond binary edges: inference for decorated
#' graphs with applications to multiplex and weighted networks.
#'
#' Olhede, S. C. and Wolfe, P. J. (2014). Network histograms and universality of blockmodel
#' approximation. *Proceedings of the National Academy of Sciences* 111, 14722-14727.
#' @seealso [fit_graphon_ensemble()] and [fit_graphon_smooth()] are more accurate, but have no
#'   single set of blocks.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 200)
#' fit <- fit_graphon(g)
#' fit
#' predict(fit, cbind(1, 2:4), type = "layer")
#' @export
fit_graphon <- function(x, k = "bandwidth", shapes = "bic", bins = "auto", alpha = 1,
                        control = graphon_control(), ..., covariates = NULL) {
  control <- check_control(control)
  alpha <- check_number(alpha, 0, 1)
  check_shapes(shapes)
  graph <- graph_to_fit(x, bins, ...)
  covariates <- read_covariates(covariates, graph)
  control$init <- resolve_init(control$init, graph)
  if (missing(k) && is.numeric(control$init)) {
    k <- label_blocks(control$init, pair_space(graph))
  }
  effects <- fit_effects(graph, covariates, control, k)
  blocks <- choose_blocks(graph, k, bins, alpha, control, effects)
  k <- blocks$k
  check_shapes(shapes, k)
  problem <- blocks$adjusted
  found <- find_blocks(problem, k, control)
  fit <- new_fit("decorated_graphon", match.call(), graph, problem, control, list(
    k = k, labels = found$labels, counts = found$counts, loss = found$loss, trace = found$trace,
    cv = blocks$cv, signal = found$signal, placed = found[["placed"]],
    remarks = as.character(c(blocks$note, blocks$problem$note, found$note))
  ))
  fit$worst_total <- if (!has_offsets(fit$alphabet)) worst_total(graph, fit$labels)
  fit <- with_shapes(tilted_histogram(fit, blocks$problem, effects), shapes)
  match_totals(fit, blocks$problem$store)
}
