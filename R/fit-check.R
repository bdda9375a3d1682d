# A fit may have been saved by another version, or edited.

# In this order, each test may rely on the fields before it.
fit_field_tests <- list(
  graph = function(x, fit) inherits(x, "decorated_graph") && is.list(check_graph(x)),
  alphabet = function(x, fit) is_coding_of(x, fit$graph),
  covariates = function(x, fit) is_fit_covariates(x, fit),
  notes = function(x, fit) is.null(x) || is_text(x),
  remarks = function(x, fit) is.null(x) || is_text(x),
  control = function(x, fit) is.list(x) && rlang::is_string(x[["loss"]])
)

check_fit <- function(fit, arg = rlang::caller_arg(fit)) {
  if (!inherits(fit, "graphon_fit")) {
    abort_decographon(
      "{.arg {arg}} must be a fit, as from {.fn fit_graphon}, not
       {describe_value(fit)}."
    )
  }
  check_format(fit, "fit")
  fit <- migrate_fit(fit)
  tests <- c(fit_field_tests, estimator(fit)$field_tests)
  for (place in seq_along(tests)) {
    field <- names(tests)[place]
    if (!tests[[place]](fit[[field]], fit)) {
      abort_damaged("fit", field)
    }
  }
  fit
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
