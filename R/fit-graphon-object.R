# The result of fit_graphon(), as R/fit-object.R asks.

#' @export
estimator.decorated_graphon <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_graphon", "Decorated graphon", single_field_tests, describe_blocks,
    members = function(fit) list(with_placed(unclass(fit)[c("labels", "prob")], fit[["placed"]])),
    weights = function(fit) 1, order = function(fit) order(fit$labels),
    totals = function(fit) {
      both_ways(colSums(table_cells(fit$counts, fit_blocks(fit))), alphabet_mirror(fit$alphabet))
    },
    notes = function(fit) c(signal_note(fit), totals_note(fit), shape_notes(fit)),
    has = c("blocks", if (is.null(fit[["placed"]])) "table", "shapes", "search"),
    grow = grow_histogram, pooled = shape_pairs,
    reshape = function(fit, shapes) {
      check_shapes(shapes, fit$k)
      with_shapes(fit, shapes)
    },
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

fills_blocks <- function(labels, fit) {
  all(tabulate(labels, sum(fit$k)) > 0) &&
    identical(node_sides(fit_blocks(fit))[labels], node_sides(pair_space(fit$graph)))
}

single_field_tests <- list(
  k = function(x, fit) {
    sizes <- side_sizes(pair_space(fit$graph))
    is.integer(x) && length(x) == length(sizes) && isTRUE(all(x >= 1 & x <= sizes))
  },
  labels = function(x, fit) is_labels(x, fit$graph$n, sum(fit$k)) && fills_blocks(x, fit),
  counts = function(x, fit) {
    is_table(x, sum(fit$k), fit) && max(table_cells(x, fit_blocks(fit))) > 0
  },
  prob = function(x, fit) is_table(x, sum(fit$k), fit) && max(x) <= 1 + 1e-9,
  shapes = function(x, fit) {
    cells <- block_cells(fit_blocks(fit))
    identical(dim(x), rep(sum(fit$k), 2)) && is_labels(x[cells], length(cells), length(x))
  },
  covariates = function(x, fit) {
    is.null(x) || !is.null(x[["centre"]]) && is_table(x[["counts"]], sum(fit$k), fit)
  },
  df = function(x, fit) is_number(x),
  placed = function(x, fit) is.null(x) || is_placement(x, fit$graph$n, sum(fit$k)),
  by_bic = function(x, fit) rlang::is_bool(x),
  signal = function(x, fit) is_one_of(x, c("blocks", "degrees", "none")),
  remarks = function(x, fit) is_text(x),
  shape_path = function(x, fit) is.null(x) || has_columns(x, shapes = are_counts, bic = are_finite),
  loss = function(x, fit) is_number(x),
  trace = is_trace,
  cv = function(x, fit) {
    is.null(x) || has_columns(x, k = are_counts, loss = are_finite, se = is.numeric)
  }
)

describe_blocks <- function(fit) {
  best <- fit$trace[fit$trace$best, ]
  sizes <- split(tabulate(fit$labels), node_sides(fit_blocks(fit)))
  block_pairs <- length(block_cells(fit_blocks(fit)))
  c(
    Blocks = paste0(
      fit$k, " of ", vapply(sizes, describe_range, ""),
      if (length(sizes) == 2) c(" row nodes", " column nodes") else " nodes",
      collapse = ", and "
    ),
    Shapes = paste0(
      format_count(max(fit$shapes)), " among ", count_of(block_pairs, "block pair"),
      if (max(fit$shapes) == block_pairs) " (the block model)"
    ),
    Loss = paste0(
      describe_losses(fit, max(fit$shapes) < block_pairs),
      " (", sub("_", " ", fit$control$loss), ")"
    ),
    Search = sprintf(
      "%s; the best was %s, with %s", count_of(max(fit$trace$start), "start"), best$init[1],
      count_of(nrow(best) - 1, "sweep")
    )
  )
}

# The loss of the fit's own probabilities, on the scale of the block model's `loss`.
shape_loss <- function(fit) {
  space <- pair_space(fit$graph)
  total_loss(fit, fit$control$loss) / if (is_two_mode(space)) space_size(space) else space$n^2 / 2
}

# Over the observed pairs: minus the log-likelihood, or the squared error.
total_loss <- function(fit, loss) {
  if (!is_blockwise(fit)) {
    pairs <- judged_pairs(fit)
    return(sum(pairs$weight * if (loss == "likelihood") -log(pairs$own) else pairs$error))
  }
  counts <- table_cells(fit$counts, fit_blocks(fit))
  prob <- table_cells(fit$prob, fit_blocks(fit))
  if (loss == "likelihood") {
    return(-log_likelihood(counts, prob))
  }
  sum(counts * (1 - 2 * prob + rowSums(prob^2)))
}

describe_losses <- function(fit, pooled) {
  if (!is_blockwise(fit)) {
    covariates <- if (is.null(fit[["covariates"]])) "" else " and covariates"
    return(sprintf("%.5g with the shapes%s", shape_loss(fit), covariates))
  }
  paste0(
    sprintf("%.5g for the block model", fit$loss),
    if (pooled) sprintf(", %.5g with the shapes", shape_loss(fit))
  )
}
