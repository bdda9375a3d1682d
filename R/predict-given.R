# The argument `given` of predict(): its checks.

# For each given variable: list(variable, values, index). `values` are the distinct ones, and
# `index`, of length 1 or `count`, says which a pair has.
check_given <- function(given, type, alphabet, count) {
  if (length(given) == 0) {
    return(list())
  }
  variables <- given_variables(alphabet)
  if (length(variables) == 0) {
    abort_decographon(c(
      "{.arg given} needs a graph with layers or directions, and this one has neither.",
      i = "Leave it out, or build a directed graph with {.code directed = \"keep\"}."
    ))
  }
  if (type %in% c("correlation", "reciprocity")) {
    abort_decographon(c(
      "{.arg given} does not apply to {.code type = \"{type}\"}.",
      i = "Use it with a type such as {.val layer} or {.val link}."
    ))
  }
  given <- as.list(if (is.matrix(given)) as.data.frame(given) else given)
  if (!rlang::is_named(given) || anyDuplicated(names(given))) {
    abort_decographon(
      "{.arg given} must name each of its layers once, as in
       {.code list({names(variables)[1]} = 1)}."
    )
  }
  unknown <- setdiff(names(given), names(variables))
  if (length(unknown) > 0) {
    abort_decographon(c(
      "{.arg given} names the unknown layer{?s} {.val {unknown}}.",
      i = "It may name {.val {names(variables)}}.",
      i = if (is.null(alphabet[["mirror"]]) && any(endsWith(unknown, "reverse"))) {
        "Only a graph built with {.code directed = \"keep\"} has a reverse direction."
      }
    ))
  }
  Map(check_condition, given, names(given), variables[names(given)], count)
}

check_condition <- function(value, name, variable, count) {
  value <- if (is.factor(value)) as.character(value) else value
  check_given_values(value, name, variable)
  if (!length(value) %in% c(1, count)) {
    abort_decographon(paste0(
      "In {.arg given}, {.field {name}} must have one value",
      if (count != 1) ", or one for each of the {format_count(count)} pairs",
      ", not {length(value)}."
    ))
  }
  values <- unique(as.vector(value))
  list(variable = variable, values = values, index = match(value, values))
}

check_given_values <- function(value, name, variable) {
  is_flag <- (is.numeric(value) || is.logical(value)) && all(value %in% 0:1)
  if (is.logical(variable) && !is_flag) {
    abort_decographon("In {.arg given}, {.field {name}} must hold only 0 and 1.")
  }
  if (is.numeric(variable) && !is_flag && !are_finite(value)) {
    abort_decographon(
      "In {.arg given}, {.field {name}} must hold finite numbers, or TRUE and FALSE for whether
       there is an edge, and none missing."
    )
  }
  if (is.character(variable) && !is_flag && !all(is.character(value), value %in% variable)) {
    abort_decographon(
      "In {.arg given}, {.field {name}} must hold the labels {.val {unique(variable)}}, or TRUE and
       FALSE for whether there is an edge."
    )
  }
}

# Each condition's index at these of the request's pairs.
given_rows <- function(given, rows) {
  lapply(given, function(index) if (length(index) == 1) rep(index, length(rows)) else index[rows])
}
