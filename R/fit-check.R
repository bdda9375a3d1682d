# A fit may have been saved by another version, or edited.

# In this order, each test may rely on the fields before it.
fit_field_tests <- list(
  graph = function(x, fit) inherits(x, "decorated_graph") && is.list(check_graph(x)),
  alphabet = function(x, fit) is_fit_alphabet(x, fit),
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

check_single_fit <- function(fit, what) {
  fit <- check_fit(fit)
  if (!has_blocks(fit)) {
    abort_decographon(c(
      "A fit from {.fn {estimator(fit)$name}} has no single set of {what}.",
      i = "Use {.fn predict} on it, or {.fn fit_graphon} for one histogram."
    ))
  }
  fit
}

# For a look-up of `count` pairs. Scanning the fit is worth its time only beside a look-up of about
# as many pairs as it has nodes, or where it is over in a millisecond.
check_fit_for <- function(fit, count, arg = rlang::caller_arg(fit)) {
  graph <- if (is.list(fit)) fit[["graph"]]
  n <- if (is.list(graph)) graph[["n"]]
  if (is_number(n) && n > max(count, 200)) skimming(check_fit(fit, arg)) else check_fit(fit, arg)
}
