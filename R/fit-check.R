# A fit may have been saved by another version, or edited.

check_fit <- function(fit, arg = rlang::caller_arg(fit)) {
  if (!inherits(fit, "graphon_fit")) {
    abort_decographon(
      "{.arg {arg}} must be a fit, as from {.fn fit_graphon}, not
       {describe_value(fit)}."
    )
  }
  check_format(fit, "fit")
  fit <- migrate_fit(fit)
  check_fields("fit", graph = inherits(fit$graph, "decorated_graph"))
  check_graph(fit$graph)
  check_fields(
    "fit",
    alphabet = is_coding_of(fit$alphabet, fit$graph),
    covariates = is.null(fit$covariates) || is_fit_covariates(fit$covariates, fit),
    notes = is_text(fit$notes %||% ""), remarks = is_text(fit$remarks %||% ""),
    control = rlang::is_string(fit$control$loss)
  )
  estimator(fit)$check(fit)
  fit
}

# Those of a fit that has "blocks".
check_block_fields <- function(fit) {
  space <- pair_space(fit$graph)
  check_fields(
    "fit",
    k = is_labels(fit$k, length(side_sizes(space)), space$n),
    labels = is_labels(fit$labels, space$n, sum(fit$k)) &&
      all(tabulate(fit$labels, sum(fit$k)) > 0) &&
      identical(node_sides(fit_blocks(fit))[fit$labels], node_sides(space)),
    counts = is_table(fit$counts, sum(fit$k), fit) &&
      max(table_cells(fit$counts, fit_blocks(fit))) > 0,
    prob = is_table(fit$prob, sum(fit$k), fit) && max(fit$prob) <= 1 + 1e-9, df = is_number(fit$df)
  )
}

# Those of a fit that keeps its members, rather than making them from its blocks.
check_mixture_fields <- function(fit) {
  check_fields(
    "fit",
    totals = is_table(array(fit$totals, c(1, 1, length(fit$totals))), 1L, fit) &&
      max(fit$totals) > 0,
    design = fit_has(fit, "positions") || is_design(fit$design, fit),
    members = all_pass(members_of(fit), function(x) member_kind(x)$is_valid(x, fit)),
    weights = is.double(member_weights(fit)) && abs(sum(member_weights(fit)) - 1) < 1e-6 &&
      sum(member_weights(fit) >= 0) == length(members_of(fit)),
    order = identical(sort(node_order(fit)), seq_len(fit$graph$n))
  )
}

# Returns `look_up(fit)`, for `count` pairs. Checking a large fit would take far longer than reading
# a few of its entries, which C checks as it reads them. So it is checked only to explain a failure.
looking_up <- function(fit, count, look_up, arg = rlang::caller_arg(fit)) {
  is_current <- inherits(fit, "graphon_fit") && is.list(fit) &&
    identical(fit[["format"]], format_version) && is.list(fit[["graph"]])
  if (!is_current || !isTRUE(fit$graph[["n"]] > max(count, quickly_checked_nodes))) {
    return(look_up(check_fit(fit, arg)))
  }
  withCallingHandlers(look_up(fit), error = function(error) check_fit(fit, arg))
}

# A fit of this many nodes is checked in about a millisecond.
quickly_checked_nodes <- 200
