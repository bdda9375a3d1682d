#' A fit as data frames
#'
#' `tidy()` lists the estimates, `glance()` sums the fit up in one row, and `augment()` describes
#' each node.
#'
#' @details
#' The interval is Wilson's, on the pairs of all the block pairs that share the shape. It is
#' conditional on the blocks and the shapes: it treats them as known, although they were chosen to
#' fit these same data, and so it is too narrow to serve as a test. It is `NA` for a shape with no
#' observed pair.
#'
#' @param x A fit from [fit_graphon()] or [fit_graphon_ensemble()].
#' @param conf.int Whether to add the interval.
#' @param conf.level Its level.
#' @param ... Not used.
#' @return A data frame.
#'
#' `tidy()` has a row for each block pair and decoration: `block1`, `block2` (the larger), `shape`,
#' `decoration`, the `count` of that decoration among the block pair's observed `pairs`, the fitted
#' probability `estimate`, `conf.low` and `conf.high`. For an ensemble it has a row for each
#' `member`: its `k`, its kind of `start`, whether it has factors for the nodes' `degrees`, and its
#' `weight`.
#'
#' `glance()` has the graph's `type`, and its numbers of `nodes`, `edges`, `decorations` and
#' observed pairs (`nobs`). A single fit adds `k`, `shapes`, `loss`, `df`, `logLik`, `AIC` and
#' `BIC`. An ensemble adds the number of `members` and the weighted mean `k`.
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
tidy.graphon_fit <- function(x, conf.int = TRUE, conf.level = 0.95, ...) { # nolint: object_name.
  fit <- check_fit(x)
  if (is_ensemble(fit)) {
    weight <- member_weights(fit)
    recipes <- fit$recipes[c("k", "start", "degrees")]
    return(data.frame(member = seq_along(weight), recipes, weight, row.names = NULL))
  }
  level <- check_number(conf.level, 0, 1 - 1e-9)
  decorations <- fit$alphabet$decorations
  check_memory(50 * length(fit$prob), "The table", "Use {.fn coef} for the probabilities.")
  counts <- upper_cells(fit$counts)
  shape <- as.vector(upper_cells(fit$shapes))
  by_cell <- function(x) rep(x, each = length(decorations))
  blocks <- seq_len(fit$k)
  result <- data.frame(
    block1 = by_cell(sequence(blocks)), block2 = by_cell(rep(blocks, blocks)),
    shape = by_cell(shape), decoration = factor(decorations, decorations),
    count = as.vector(t(counts)), pairs = by_cell(rowSums(counts)),
    estimate = as.vector(t(upper_cells(fit$prob)))
  )
  if (check_flag(conf.int)) {
    pooled <- rowsum(counts, shape)
    rows <- match(shape, sort(unique(shape)))
    result[c("conf.low", "conf.high")] <- lapply(
      wilson_interval(pooled, rowSums(pooled), level),
      function(bound) as.vector(t(bound[rows, , drop = FALSE]))
    )
  }
  result
}

wilson_interval <- function(count, size, level) {
  size[size == 0] <- NA
  z <- stats::qnorm((1 + level) / 2)
  lower <- function(x) (x + z^2 / 2 - z * sqrt(x * (size - x) / size + z^2 / 4)) / (size + z^2)
  list(lower(count) * (count > 0), 1 - lower(size - count) * (count < size))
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
  if (is_ensemble(fit)) {
    weights <- member_weights(fit)
    return(data.frame(graph, members = length(weights), k = sum(weights * fit$recipes$k)))
  }
  likelihood <- logLik(fit)
  data.frame(
    graph,
    k = fit$k, shapes = max(fit$shapes), loss = fit$loss, df = attr(likelihood, "df"),
    logLik = as.numeric(likelihood), AIC = stats::AIC(likelihood), BIC = stats::BIC(likelihood)
  )
}

#' @rdname tidy.graphon_fit
#' @export
#' @method augment graphon_fit
augment.graphon_fit <- function(x, ...) {
  check_no_dots(...)
  fit <- check_fit(x)
  nodes <- fit$graph$nodes
  nodes$.block <- if (!is_ensemble(fit)) fit$labels
  nodes$.position <- (order(node_order(fit)) - 0.5) / nrow(nodes)
  nodes$.degree <- node_degrees(fit$graph$store)
  if (!is_ensemble(fit)) {
    nodes$.fitted <- expected_degrees(fit)
    nodes$.resid <- nodes$.degree - nodes$.fitted
  }
  nodes
}

expected_degrees <- function(fit) {
  labels <- fit$labels
  link <- matrix(1 - fit$prob[, , 1], fit$k)
  degrees <- (drop(link %*% tabulate(labels, fit$k)) - diag(link))[labels]
  if (sum(overall_counts(fit)) == count_pairs(length(labels))) {
    return(degrees)
  }
  pairs <- store_pairs(fit$graph$store)
  i <- pairs$i[is.na(pairs$value)]
  j <- pairs$j[is.na(pairs$value)]
  lost <- rep(link[cbind(labels[i], labels[j])], 2)
  degrees - as.vector(rowsum(c(lost, 0 * degrees), c(i, j, seq_along(degrees))))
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
