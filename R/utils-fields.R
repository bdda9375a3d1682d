# Checks of the fields of an object that was saved, and may have been edited. They name damage to
# its main fields. The C core checks all that it reads for itself, so no other damage can crash R.

# The version of the layout of saved graphs and fits.
format_version <- 3L

check_format <- function(x, what) {
  format <- if (is.list(x)) x[["format"]]
  if (!is_number(format) || format < 1 || format != round(format)) {
    abort_damaged(what, "format")
  }
  if (format > format_version) {
    abort_decographon(c(
      "This {what} has format {format}, but this version of decographon reads formats up to
       {format_version}.",
      i = "Update decographon to open it."
    ), class = "decographon_error_format")
  }
}

# Stops at the first of the named tests that does not hold. Each may rely on those before it.
check_fields <- function(what, ...) {
  passed <- 0
  # One guard for all the tests, as a guard takes longer than most of them.
  holds(while (passed < ...length() && isTRUE(...elt(passed + 1))) passed <- passed + 1)
  if (passed < ...length()) {
    abort_damaged(what, ...names()[passed + 1])
  }
}

# A test that fails or warns does not hold, so it needs no guards of its own. The package's own
# errors name their cause, which may be a limit or an option, and so they go on.
holds <- function(test) {
  failed <- function(error) if (inherits(error, "decographon_error")) stop(error) else FALSE
  isTRUE(tryCatch(test, warning = function(warning) FALSE, error = failed))
}

all_pass <- function(x, test, ...) {
  is.list(x) && length(x) > 0 && all(vapply(x, test, NA, ...))
}

has_fields <- function(x, ...) {
  is.list(x) && all(c(...) %in% names(x))
}

# `...` names each column's test.
has_columns <- function(x, ...) {
  passes <- function(y, test) is.vector(y) && length(y) == nrow(x) && test(y)
  is.data.frame(x) && nrow(x) > 0 && all(mapply(passes, unclass(x)[...names()], list(...)))
}

are_counts <- function(x, min = 1) {
  is.numeric(x) && isTRUE(all(x >= min & x <= .Machine$integer.max))
}

is_labels <- function(x, n, k) {
  is.integer(x) && length(x) == n && isTRUE(min(x) >= 1 && max(x) <= k)
}

is_finite_matrix <- function(x, rows, columns = ncol(x)) {
  is.double(x) && identical(dim(x), c(rows, columns)) && all(is.finite(x))
}

are_finite <- function(x) {
  is.numeric(x) && all(is.finite(x))
}

are_flags <- function(x) {
  is.logical(x) && !anyNA(x)
}

is_text <- function(x, n = length(x)) {
  is.character(x) && length(x) == n && !anyNA(x)
}
