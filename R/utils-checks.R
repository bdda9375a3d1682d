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

# The interval is open on the left, unless it is `closed`.
check_number <- function(x, least, max, arg = rlang::caller_arg(x), closed = FALSE) {
  if (!is_number(x) || x < least || x == least && !closed || x > max) {
    range <- if (closed) "from {least} to {max}," else "above {least} and at most {max},"
    abort_decographon(paste("{.arg {arg}} must be a number", range, "not {describe_value(x)}."))
  }
  as.numeric(x)
}

check_level <- function(x, arg = rlang::caller_arg(x)) {
  check_number(x, 0, 1 - 1e-9, arg)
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

# The places among the `known` of what is `wanted` by name or by position.
match_names <- function(wanted, known) {
  match(wanted, if (is.numeric(wanted)) seq_along(known) else known)
}

# The same as names, each of which must be known.
pick_names <- function(wanted, known, noun) {
  place <- match_names(wanted, known)
  if (anyNA(place) || is.list(wanted)) {
    wanted <- if (is.list(wanted)) wanted else wanted[is.na(place)][[1]]
    abort_decographon(c(
      "Each {noun} must be given by its name or position, and {describe_value(wanted)} is neither.",
      i = "The graph has {list_of(known, noun)}."
    ))
  }
  known[unique(place)]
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

is_one_of <- function(x, choices) {
  rlang::is_string(x) && x %in% choices
}
