#' A fit as data frames
#'
#' `tidy()` lists the estimates, `glance()` sums the fit up in one row, and `augment()` describes
#' each node.
#'
#' @details
#' A histogram's interval is for the block pair's true mean: the graphon's probability, averaged
#' over the pairs of nodes between the two blocks. It is Wilson's interval on the block pair's own
#' counts, because the block pairs of one shape are alike but seldom equal. It is widened to allow
#' for the search, which fits some noise, and to hold the shape's estimate. It is `NA` for a block
#' pair with no observed pair.
#'
#' It is approximate, and too narrow where the blocks are mostly noise or have only a few nodes. For
#' an interval at one pair of nodes, use [fit_graphon_smooth()].
#'
#' @param x A fit from any of the package's estimators.
#' @param conf.int Whether to add the interval.
#' @param conf.level Its level.
#' @param ... Not used.
#' @param type `"fit"`, or `"covariates"` for the effects of the fit's [covariates]. It may also
#'   come second, as in `tidy(fit, "covariates")`.
#' @return A data frame.
#'
#' `tidy()` has a row for each block pair and decoration: `block1`, `block2` (the larger), `shape`,
#' `decoration`, the `count` of that decoration among the block pair's observed `pairs`, the fitted
#' probability `estimate`, `conf.low` and `conf.high`. A directed decoration is that from `block1`
#' to `block2`; in a two-mode graph these are the row block and the column block. For an ensemble it
#' has a row for each `member`: its `k`, its kind of `start`, whether it has factors for the nodes'
#' `degrees`, and its `weight`.
#'
#' `glance()` has the graph's `type`, and its numbers of `nodes`, `edges`, `decorations` and
#' observed pairs (`nobs`). A single fit adds `k` (for two modes, the sum of `k_rows` and
#' `k_columns`), `shapes`, the block model's `loss`, `df`, `logLik`, `AIC`, `BIC`, and `shape_loss`,
#' the loss with the shapes. An ensemble adds the number of `members` and the weighted mean `k`.
#'
#' `augment()` has a row for each node: its `name` and attributes, its `.position` on the unit
#' interval of [as.function()][as.function.graphon_fit()], and its `.degree`, the number of nodes
#' that it is linked to. A single fit adds the node's `.block`, its expected degree over the
#' observed pairs (`.fitted`), and `.resid`, which is `.degree - .fitted`.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 100), k = 3)
#' head(tidy(fit))
#' glance(fit)
#' head(augment(fit))
#' @export
#' @method tidy graphon_fit
tidy.graphon_fit <- function(x, conf.int = TRUE, conf.level = 0.95, ..., # nolint: object_name.
                             type = "fit") {
  fit <- check_fit(x)
  level <- check_number(conf.level, 0, 1 - 1e-9)
  # `conf.int` has the second place, where tidy(fit, "covariates") puts the type.
  if (is.character(conf.int)) {
    return(tidy(fit, TRUE, conf.level, type = conf.int))
  }
  table <- switch(check_choice(type, c("fit", "covariates")),
    fit = estimator(fit)$tidy,
    covariates = tidy_covariates
  )
  table(fit, if (check_flag(conf.int)) level)
}

#' @rdname tidy.graphon_fit
#' @export
#' @method glance graphon_fit
glance.graphon_fit <- function(x, ...) {
  fit <- check_fit(x)
  counts <- overall_counts(fit)
  graph <- data.frame(
    type = fit$graph$type, nodes = fit$graph$n, edges = sum(counts[-1]),
    decorations = length(counts), nobs = sum(counts)
  )
  list2DF(c(graph, estimator(fit)$glance(fit)))
}

#' @rdname tidy.graphon_fit
#' @export
#' @method augment graphon_fit
augment.graphon_fit <- function(x, ...) {
  check_no_dots(...)
  fit <- check_fit(x)
  nodes <- fit$graph$nodes
  own <- estimator(fit)$augment(fit)
  nodes$.block <- own$.block
  nodes$.position <- (order(node_order(fit)) - 0.5) / nrow(nodes)
  nodes$.degree <- node_degrees(fit$graph$store)
  nodes[names(own)] <- own
  nodes
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment
