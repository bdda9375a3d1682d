#' A fit as data frames
#'
#' `tidy()` lists the estimates, by decoration, by layer or by group. `glance()` sums the fit up in
#' one row, and `augment()` describes each node.
#'
#' @details
#' A histogram's interval is for the block pair's true mean: the graphon's probability, averaged
#' over the pairs of nodes between the two blocks. It is Wilson's interval on the block pair's own
#' counts, because the block pairs of one shape are alike but seldom equal. It always holds the
#' shape's estimate, and is `NA` for a block pair with no observed pair.
#'
#' The search fits some noise, so the number of pairs is first divided by \eqn{1 + d / p}. Here
#' \eqn{p} is the number of free probabilities in the table, and \eqn{d} that of nodes whose block
#' is in doubt: another block would explain their pairs within 20 in log-likelihood, on average.
#' With over 100 blocks every node counts, and with labels that you give and fix, none.
#'
#' Where nodes have few edges, the search also exaggerates the differences between block pairs. That
#' is so if at most a tenth of the pairs are edges, or four tenths with up to 128 nodes, or if the
#' blocks are noise. The interval then extends towards what the blocks' degrees alone predict, as
#' far as the divisor \eqn{1 + 2 \log(k) \, d / p}{1 + 2 log(k) d / p} allows. If `print()` says
#' that these blocks show only degrees or noise, it has that divisor on both sides, and takes in the
#' interval of the model without blocks too.
#'
#' It is approximate. For an interval at one pair of nodes, use [fit_graphon_smooth()].
#'
#' @param x A fit from any of the package's estimators.
#' @param conf.int Whether to add the interval. Asking for one in a table that has none gives a
#'   warning.
#' @param conf.level Its level.
#' @param ... Not used. An unknown argument gives a warning, or in `augment()` an error.
#' @param type The table: `"fit"`; for a fit with blocks, `"groups"` or `"layer"`; or the effects of
#'   the fit's [covariates] on links, `"covariates"`, or on weights, `"weights"`. It may also come
#'   second, as in `tidy(fit, "groups")`.
#' @param exponentiate For a table of effects, `TRUE` gives the estimates and their intervals as
#'   ratios, and not as logarithms. The standard errors stay those of the logarithms.
#' @param data A data frame of nodes to add the columns to, in place of the graph's own attributes.
#'   Its rows are matched to nodes by its column `name`, or else by its row names or first column if
#'   these are names of nodes. Otherwise it must have a row for each node, in order. A graph stands
#'   for its table of nodes.
#' @return A data frame.
#'
#' `tidy()` has a row for each block pair and decoration: `block1`, `block2` (the larger), `shape`,
#' `decoration`, the `count` of that decoration among the block pair's observed `pairs`, the fitted
#' probability `estimate`, `conf.low` and `conf.high`. A directed decoration is that from `block1`
#' to `block2`; in a two-mode graph these are the row block and the column block. For an ensemble it
#' has a row for each `member`: its `k`, its kind of `start`, whether it has factors for the nodes'
#' `degrees`, and its `weight`.
#'
#' `tidy(fit, "groups")` has a row for each `block`: its `size`, its nodes' mean `degree`, and the
#' fitted probability of a link `within` it and to the other blocks (`between`). `members` names its
#' five most typical nodes: those whose pairs are likeliest under this block, against an average
#' one. Nodes whose group is in doubt come last. In a directed graph the probabilities are of edges
#' that the block sends, and `degree` counts neighbours either way. A two-mode graph adds `side`.
#'
#' `tidy(fit, "layer")` has a row for each block pair and `layer`, which is `"link"` without layers.
#' It has the observed `edges` and `pairs`, and the fitted probability of a link, `estimate`, with a
#' histogram's interval. Block pairs of one shape share their estimate; `update(fit, shapes =
#' "none")` gives each its own. Where edges carry numbers, `mean` is the fitted mean with no edge
#' counted as 0, and `edge_mean` is the mean of the observed edges. A directed graph has a row for
#' each direction, from `block1` to `block2`, or with two modes `from` either side.
#'
#' With [covariates], these two tables give the blocks' observed shares, without intervals. The
#' probabilities of `tidy(fit)` are then those of a pair with average covariates and node effects.
#'
#' `glance()` has the graph's `type`, and its numbers of `nodes`, `edges`, `decorations` and
#' observed pairs (`nobs`). A single fit adds `k` (for two modes, the sum of `k_rows` and
#' `k_columns`), `shapes`, the block model's `loss`, `df`, `logLik`, `AIC`, `BIC`, and `shape_loss`,
#' the loss with the shapes. An ensemble adds the number of `members` and the weighted mean `k`.
#'
#' `augment()` has a row for each node: its `name` and attributes, its `.position` on the unit
#' interval of [as.function()][as.function.graphon_fit()], and its `.degree`, the number of nodes
#' that it is linked to. Each side of a two-mode graph has the whole interval. A single fit adds the
#' node's `.block`, its expected degree over the observed pairs (`.fitted`), and `.resid`, which is
#' `.degree - .fitted`. A fit with [covariates] adds the node effects.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), 100), k = 3)
#' head(tidy(fit))
#' tidy(fit, "groups")
#' head(tidy(fit, "layer"))
#' glance(fit)
#' head(augment(fit))
#' @export
#' @method tidy graphon_fit
tidy.graphon_fit <- function(x, conf.int = TRUE, conf.level = 0.95, ..., # nolint: object_name.
                             type = "fit", exponentiate = FALSE) {
  fit <- check_fit(x)
  given <- list(conf.int = conf.int, conf.level = conf.level)
  given <- c(given[c(!missing(conf.int), !missing(conf.level))], list(...))
  # An unnamed type takes the first place that is free.
  unnamed <- match(TRUE, vapply(given, is.character, NA) & rlang::names2(given) %in% free_places)
  if (missing(type) && !is.na(unnamed)) {
    type <- given[[unnamed]]
    given <- given[-unnamed]
  }
  do.call(tidy_table, c(list(fit = fit, type = type, exponentiate = exponentiate), given), TRUE)
}

free_places <- c("conf.int", "conf.level", "")

# The tables of tidy(), by `type`.
#
#   table  function(fit, level): the data frame, with any interval in `conf.low` and `conf.high`
#          unless `level` is NULL. It refuses a fit that has no such table.
#   logs   whether its estimates are logarithms of ratios
tidy_tables <- function(fit) {
  list(
    fit = list(table = function(fit, level) estimator(fit)$tidy(fit, level), logs = FALSE),
    groups = list(table = tidy_groups, logs = FALSE),
    layer = list(table = tidy_layers, logs = FALSE),
    weights = list(
      table = function(fit, level) tidy_covariates(fit, level, "weights"),
      logs = all(fit[["covariates"]][["weights"]]$logged)
    ),
    covariates = list(table = tidy_covariates, logs = TRUE)
  )
}

# nolint start: object_name_linter.
tidy_table <- function(..., fit, type, exponentiate, conf.int = TRUE, conf.level = 0.95) {
  # nolint end
  warn_unused_dots(...)
  kind <- tidy_tables(fit)[[check_choice(type, names(tidy_tables(fit)))]]
  if (check_flag(exponentiate) && !kind$logs) {
    abort_decographon(c(
      "{.arg exponentiate} applies to effects on a log scale, and {.val {type}} has none.",
      i = "Use it with {.code tidy(fit, \"covariates\")}."
    ))
  }
  level <- check_level(conf.level)
  table <- kind$table(fit, if (check_flag(conf.int)) level)
  is_asked <- conf.int && !(missing(conf.int) && missing(conf.level))
  if (is_asked && !"conf.low" %in% names(table)) {
    warn_decographon(
      "This table has no intervals, so {.arg conf.int} and {.arg conf.level} are not used.",
      "unused_argument"
    )
  }
  if (exponentiate) {
    logs <- intersect(c("estimate", "conf.low", "conf.high"), names(table))
    table[logs] <- exp(table[logs])
  }
  table
}

#' @rdname tidy.graphon_fit
#' @export
#' @method glance graphon_fit
glance.graphon_fit <- function(x, ...) {
  warn_unused_dots(...)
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
augment.graphon_fit <- function(x, ..., data = NULL) {
  if (is.null(data) && ...length() == 1 && is.null(...names())) {
    return(augment(x, data = ..1))
  }
  if ("newdata" %in% ...names()) {
    abort_decographon(c(
      "{.fn augment} describes the fit's own nodes, so it takes no {.arg newdata}.",
      i = "Place new nodes with {.fn add_nodes}, or predict pairs with {.fn predict}."
    ))
  }
  check_no_dots(...)
  fit <- check_fit(x)
  own <- c(estimator(fit)$augment(fit), node_effect_columns(fit))
  columns <- list()
  columns$.block <- own$.block
  columns$.position <- side_ranks(node_order(fit), pair_space(fit$graph))
  columns$.degree <- node_degrees(fit$graph$store)
  columns[names(own)] <- own
  data <- if (inherits(data, "decorated_graph")) check_graph(data)$nodes else data
  rows <- if (is.null(data)) seq_len(fit$graph$n) else nodes_of_rows(data, fit$graph)
  data <- data %||% fit$graph$nodes
  data[names(columns)] <- lapply(columns, `[`, rows)
  data
}

# For each row of a user's table, its node.
nodes_of_rows <- function(data, graph) {
  if (!is.data.frame(data)) {
    abort_decographon("{.arg data} must be a data frame of nodes, not {describe_value(data)}.")
  }
  nodes <- graph$nodes
  names <- row_nodes(data, graph)
  if (is.null(names) && nrow(data) != graph$n) {
    abort_decographon(c(
      "{.arg data} has {count_of(nrow(data), 'row')}, but the graph has {graph$n} nodes.",
      i = "Give it a column {.field name} to say which node each row is."
    ))
  }
  if (is.null(names) || identical(names, nodes$name) && is.null(data[["side"]])) {
    return(seq_len(graph$n))
  }
  by_side <- is_two_mode(pair_space(graph)) && anyDuplicated(nodes$name) > 0
  key <- function(table, names) paste(if (by_side) table[["side"]], names)
  rows <- match(key(data, names), key(nodes, nodes$name))
  if (anyNA(rows)) {
    abort_decographon(c(
      "{.arg data} names {.val {names[is.na(rows)][1]}}, which matches no node of the fit.",
      i = if (by_side) "Some names are on both sides, so it needs a column {.field side}."
    ))
  }
  rows
}

# The names of the nodes that a table's rows are about, or NULL if it has none.
row_nodes <- function(data, graph) {
  as_text <- function(x) if (is.numeric(x)) sprintf("%.15g", x) else as.character(x)
  if ("name" %in% names(data)) {
    return(as_text(data[["name"]]))
  }
  first <- if (ncol(data) > 0 && (!is.numeric(data[[1]]) || graph$numeric_ids)) as_text(data[[1]])
  are_nodes <- function(names) {
    length(names) > 0 && !anyDuplicated(names) && all(names %in% graph$nodes$name)
  }
  Find(are_nodes, list(if (is.character(attr(data, "row.names"))) rownames(data), first))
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
