# A fit may have been saved by another version, or edited.

# In this order, each test may rely on the fields before it.
fit_field_tests <- list(
  graph = function(x, fit) inherits(x, "decorated_graph") && is.list(check_graph(x)),
  alphabet = function(x, fit) is_fit_alphabet(x, fit),
  notes = function(x, fit) is.null(x) || is_text(x),
  control = function(x, fit) is.list(x) && rlang::is_string(x[["loss"]])
)

check_fit <- function(fit, arg = rlang::caller_arg(fit)) {
  if (!inherits(fit, "graphon_fit")) {
    abort_decographon(
      "{.arg {arg}} must be a fit from {.fn fit_graphon} or {.fn fit_graphon_ensemble}, not
       {describe_value(fit)}."
    )
  }
  check_format(fit, "fit")
  tests <- c(fit_field_tests, estimator(fit)$field_tests)
  for (field in names(tests)) {
    if (!tests[[field]](fit[[field]], fit)) {
      abort_damaged("fit", field)
    }
  }
  fit
}

check_single_fit <- function(fit, what) {
  if (!has_blocks(check_fit(fit))) {
    abort_decographon(c(
      "An ensemble has no single set of {what}.",
      i = "Use {.fn predict} on it, or {.fn fit_graphon} for one histogram."
    ))
  }
  fit
}
