# The result of fit_graphon(), as R/fit-object.R asks.

#' @export
estimator.decorated_graphon <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_graphon", "Decorated graphon", check_histogram, describe_blocks,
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

check_histogram <- function(fit) {
  check_block_fields(fit)
  k <- sum(fit$k)
  cells <- block_cells(fit_blocks(fit))
  check_fields(
    "fit",
    shapes = identical(dim(fit$shapes), c(k, k)) &&
      is_labels(fit$shapes[cells], length(cells), k^2),
    covariates = is.null(fit$covariates) ||
      !is.null(fit$covariates$centre) && is_table(fit$covariates$counts, k, fit),
    placed = is.null(fit$placed) ||
      max(fit$placed$nodes) <= fit$graph$n && is_block_member(members_of(fit)[[1]], fit),
    by_bic = rlang::is_bool(fit$by_bic), remarks = is_text(fit$remarks), loss = is_number(fit$loss),
    signal = is_one_of(fit$signal, c("blocks", "degrees", "none")),
    shape_path = is.null(fit$shape_path) ||
      has_columns(fit$shape_path, shapes = are_counts, bic = are_finite),
    cv = is.null(fit$cv) || has_columns(fit$cv, k = are_counts, loss = are_finite, se = is.numeric),
    trace = are_counts(fit$trace$sweep, 0) && any(fit$trace$best) && has_columns(
      fit$trace,
      start = are_counts, init = is_text, sweep = is.numeric, loss = are_finite, best = are_flags
    )
  )
}

describe_blocks <- function(fit) {
  best <- fit$trace[fit$trace$best, ]
  block_pairs <- length(block_cells(fit_blocks(fit)))
  c(
    Blocks = describe_sizes(fit),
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
