# Checks of single arguments. Each returns the value in the form that the code uses.

is_number <- function(x) {
  is.numeric(x) && length(x) == 1 && is.finite(x)
}

describe_value <- function(x) {
  if (is.atomic(x) && length(x) == 1) {
    return(if (is.character(x)) encodeString(x, quote = "\"") else format(x))
  }
  if (is.null(x)) "NULL" else sprintf("a <%s> of length %d", class(x)[1], length(x))
}

check_whole <- function(x, min = 1, max = .Machine$integer.max, arg = rlang::caller_arg(x)) {
  if (!is_number(x) || x != round(x) || x < min || x > max) {
    abort_decographon(paste0(
      "{.arg {arg}} must be a whole number ",
      if (max < .Machine$integer.max) "from {min} to {max}" else "of at least {min}",
      ", not {describe_value(x)}."
    ))
  }
  as.integer(x)
}

# The interval is open on the left.
check_number <- function(x, above, max, arg = rlang::caller_arg(x)) {
  if (!is_number(x) || x <= above || x > max) {
    abort_decographon(
      "{.arg {arg}} must be a number above {above} and at most {max}, not {describe_value(x)}."
    )
  }
  as.numeric(x)
}

check_flag <- function(x, arg = rlang::caller_arg(x)) {
  if (!rlang::is_bool(x)) {
    abort_decographon("{.arg {arg}} must be TRUE or FALSE, not {describe_value(x)}.")
  }
  x
}

# `or` names what else the argument may be, such as "a number".
check_choice <- function(x, choices, or = NULL, arg = rlang::caller_arg(x)) {
  if (!rlang::is_string(x) || !x %in% choices) {
    abort_decographon(paste0(
      "{.arg {arg}} must be {.or {c(or, encodeString(choices, quote = '\"'))}}, ",
      "not {describe_value(x)}."
    ))
  }
  x
}

check_no_dots <- function(...) {
  if (...length() > 0) {
    abort_decographon(
      "Unknown argument{?s}: {.arg {sub('^$', '(unnamed)', ...names() %||% '')}}."
    )
  }
}

# For a method that other packages' code may call with arguments of its own, which must not stop it.
# The `harmless` ones are those that the result satisfies whatever their value.
warn_unused_dots <- function(..., harmless = NULL) {
  unused <- setdiff(...names() %||% character(...length()), harmless)
  if (length(unused) > 0) {
    warn_decographon(
      "Unknown argument{?s}, not used: {.arg {sub('^$', '(unnamed)', unused)}}.", "unused_argument"
    )
  }
}

# A list passes its own arguments of print() to each of its elements, and they are meant for others.
warn_unused_print_dots <- function(...) {
  is_list_print <- function(frame) identical(sys.function(frame), print.default)
  if (...length() > 0 && !any(vapply(seq_len(sys.nframe()), is_list_print, NA))) {
    warn_unused_dots(...)
  }
}

# The end of an as.data.frame() method, with the arguments that data.frame() passes.
# nolint start: object_name_linter.
finish_frame <- function(table, row.names = NULL, optional = FALSE, ..., stringsAsFactors = FALSE) {
  # nolint end
  warn_unused_dots(...)
  if (check_flag(stringsAsFactors)) {
    table[] <- lapply(table, function(x) if (is.character(x)) factor(x) else x)
  }
  as.data.frame(table, row.names, optional)
}

check_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_decographon(c(
      "The {.pkg {package}} package is needed {purpose}.",
      i = "Run {.code install.packages(\"{package}\")}."
    ))
  }
}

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

is_labels <- function(x, n, k) {
  is.integer(x) && length(x) == n && isTRUE(min(x) >= 1 && max(x) <= k)
}

is_finite_matrix <- function(x, rows, columns = ncol(x)) {
  is.double(x) && identical(dim(x), c(rows, columns)) && all(is.finite(x))
}

has_fields <- function(x, ...) {
  is.list(x) && all(c(...) %in% names(x))
}

# `...` names each field's test. They run in order, so a test may rely on those before it.
fields_pass <- function(x, ...) {
  tests <- list(...)
  is.list(x) && is.null(Find(function(name) !isTRUE(tests[[name]](x[[name]])), names(tests)))
}

# `...` names each column's test.
has_columns <- function(x, ...) {
  tests <- list(...)
  is_column <- function(column, test) length(column) == nrow(x) && is.vector(column) && test(column)
  is.data.frame(x) && nrow(x) > 0 && all(mapply(is_column, unclass(x)[names(tests)], tests))
}

are_finite <- function(x) {
  is.numeric(x) && all(is.finite(x))
}

are_counts <- function(x, min = 1) {
  is.numeric(x) && isTRUE(all(x >= min & x <= .Machine$integer.max))
}

are_flags <- function(x) {
  is.logical(x) && !anyNA(x)
}

is_one_of <- function(x, choices) {
  rlang::is_string(x) && x %in% choices
}

is_text <- function(x, n = length(x)) {
  is.character(x) && length(x) == n && !anyNA(x)
}
