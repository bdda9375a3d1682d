# The result of fit_graphon(), as R/fit-object.R asks.

#' @export
estimator.decorated_graphon <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_graphon", "Decorated graphon", single_field_tests, describe_blocks,
    members = function(fit) list(list(labels = fit$labels, prob = fit$prob)),
    weights = function(fit) 1, order = function(fit) order(fit$labels),
    totals = function(fit) colSums(table_cells(fit$counts, fit_blocks(fit))),
    tidy = tidy_blocks, glance = glance_blocks, augment = augment_blocks
  )
}

is_trace <- function(x, fit) {
  has_columns(
    x,
    start = are_counts, init = is_text, sweep = function(sweep) are_counts(sweep, 0),
    loss = are_finite, best = are_flags
  ) && any(x$best)
}

single_field_tests <- list(
  k = function(x, fit) is_labels(x, 1, fit$graph$n),
  labels = function(x, fit) is_labels(x, fit$graph$n, fit$k) && all(tabulate(x, fit$k) > 0),
  counts = function(x, fit) is_table(x, fit$k, fit) && max(x) > 0,
  prob = function(x, fit) is_table(x, fit$k, fit) && max(x) <= 1 + 1e-9,
  shapes = function(x, fit) identical(dim(x), c(fit$k, fit$k)) && is_labels(x, fit$k^2, fit$k^2),
  shape_path = function(x, fit) is.null(x) || has_columns(x, shapes = are_counts, bic = are_finite),
  loss = function(x, fit) is_number(x),
  trace = is_trace,
  cv = function(x, fit) {
    is.null(x) || has_columns(x, k = are_counts, loss = are_finite, se = is.numeric)
  }
)

describe_blocks <- function(fit) {
  best <- fit$trace[fit$trace$best, ]
  block_pairs <- count_pairs(fit$k + 1)
  c(
    Blocks = paste(fit$k, "of", describe_range(tabulate(fit$labels)), "nodes"),
    Shapes = paste0(
      format_count(max(fit$shapes)), " among ", count_of(block_pairs, "block pair"),
      if (max(fit$shapes) == block_pairs) " (the block model)"
    ),
    Loss = sprintf("%.5g (%s)", fit$loss, sub("_", " ", fit$control$loss)),
    Search = sprintf(
      "%s; the best was %s, with %s", count_of(max(fit$trace$start), "start"), best$init[1],
      count_of(nrow(best) - 1, "sweep")
    )
  )
}
