# A fit may have been saved by another version, or edited.

is_table <- function(x, k, fit) {
  is.double(x) && identical(dim(x), c(k, k, length(fit$alphabet$decorations))) && !anyNA(x) &&
    min(x) >= 0 && max(x) < Inf
}

is_fit_alphabet <- function(x, fit) {
  if (fit$graph$type != "weighted") {
    return(identical(x, fit$graph$alphabet))
  }
  is.list(x) && is.double(x[["breaks"]]) && length(x$breaks) > 1 && all(is.finite(x$breaks)) &&
    !is.unsorted(x$breaks, strictly = TRUE) && is_text(x[["decorations"]], length(x$breaks))
}

is_trace <- function(x, fit) {
  has_columns(
    x,
    start = are_counts, init = is_text, sweep = function(sweep) are_counts(sweep, 0),
    loss = are_finite, best = are_flags
  ) && any(x$best)
}

is_member <- function(x, fit) {
  is.list(x) && is.array(x[["prob"]]) && is_table(x$prob, nrow(x$prob), fit) &&
    is_labels(x[["labels"]], fit$graph$n, nrow(x$prob)) &&
    (is.null(x[["effects"]]) || is_finite_matrix(x$effects, fit$graph$n, ncol(fit$design)))
}

# In this order, each test may rely on the fields before it.
fit_field_tests <- list(
  graph = function(x, fit) inherits(x, "decorated_graph") && is.list(check_graph(x)),
  alphabet = is_fit_alphabet,
  notes = function(x, fit) is.null(x) || is_text(x),
  control = function(x, fit) is.list(x) && rlang::is_string(x[["loss"]])
)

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

ensemble_field_tests <- list(
  totals = function(x, fit) {
    is.double(x) && is_table(array(x, c(1, 1, length(x))), 1L, fit) && max(x) > 0
  },
  design = function(x, fit) is_finite_matrix(x, length(fit$totals)),
  members = function(x, fit) is.list(x) && length(x) > 0 && all(vapply(x, is_member, NA, fit)),
  weights = function(x, fit) {
    is.double(x) && length(x) == length(fit$members) &&
      isTRUE(min(x) >= 0 && abs(sum(x) - 1) < 1e-6)
  },
  order = function(x, fit) is_labels(x, fit$graph$n, fit$graph$n) && !anyDuplicated(x),
  recipes = function(x, fit) {
    has_columns(x, k = are_counts, start = is_text, degrees = are_flags) &&
      nrow(x) == length(fit$members)
  }
)

check_fit <- function(fit, arg = rlang::caller_arg(fit)) {
  if (!inherits(fit, "graphon_fit")) {
    abort_decographon(
      "{.arg {arg}} must be a fit from {.fn fit_graphon} or {.fn fit_graphon_ensemble}, not
       {describe_value(fit)}."
    )
  }
  check_format(fit, "fit")
  tests <- c(fit_field_tests, if (is_ensemble(fit)) ensemble_field_tests else single_field_tests)
  for (field in names(tests)) {
    if (!tests[[field]](fit[[field]], fit)) {
      abort_damaged("fit", field)
    }
  }
  fit
}

check_single_fit <- function(fit, what) {
  if (is_ensemble(check_fit(fit))) {
    abort_decographon(c(
      "An ensemble has no single set of {what}.",
      i = "Use {.fn predict} on it, or {.fn fit_graphon} for one histogram."
    ))
  }
  fit
}
