# The argument `given` of predict(): what it may name, and conditioning a finite alphabet on it.

# By name, the variables that `given` may name. For a finite alphabet each is its value at every
# decoration: TRUE or FALSE for a flag, or a number or a label. For weights each is its number.
given_variables <- function(alphabet) {
  layers <- alphabet_layers(alphabet)
  if (is_joint(alphabet)) {
    named <- which(alphabet$variables$reverse | !is.null(layers))
    return(as.list(stats::setNames(named, alphabet$variables$name[named])))
  }
  directed <- !is.null(alphabet[["mirror"]])
  variables <- list()
  if (!is.null(layers)) {
    variables <- lapply(asplit(alphabet_flags(alphabet, reverse = TRUE) == 1, 2), as.vector)
  }
  if (directed && !"reverse" %in% names(variables)) {
    variables$reverse <- arc_values(alphabet)[alphabet$mirror]
  }
  variables
}

# For each decoration of a finite alphabet, what its first direction carries.
arc_values <- function(alphabet) {
  values <- alphabet[["values"]]
  if (length(setdiff(values, 0)) > 1) {
    values
  } else if (is.null(values) && !is.null(alphabet[["labels"]])) {
    as.character(alphabet_labels(alphabet))
  } else {
    alphabet_linked(alphabet)
  }
}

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

# values x decorations: whether the decoration differs from the value. A number that no pair has is
# taken as the nearest that one has.
condition_misses <- function(condition) {
  variable <- condition$variable
  values <- condition$values
  if (is.numeric(variable) && is.numeric(values)) {
    known <- sort(unique(variable[variable != 0]))
    nearest <- known[findInterval(values, known[-1] / 2 + known[-length(known)] / 2) + 1]
    values <- ifelse(values == 0, 0, nearest)
  } else if (!is.character(values)) {
    variable <- variable != variable[1]
  }
  outer(values, variable, `!=`)
}

# Keeps the decorations that agree with what is given. Where the network has none, those that agree
# in the most variables stand in. A pair that gives them no probability takes the whole network's.
condition_decorations <- function(prob, fit, conditions, given) {
  if (length(given) == 0 || nrow(prob) == 0) {
    return(prob)
  }
  pattern <- group_rows(given)
  first <- !duplicated(pattern)
  misses <- 0
  for (name in seq_along(given)) {
    index <- given[[name]][first]
    used <- unique(index)
    condition <- replace(conditions[[name]], "values", list(conditions[[name]]$values[used]))
    misses <- misses + condition_misses(condition)[match(index, used), , drop = FALSE]
  }
  fewest <- misses[cbind(seq_len(nrow(misses)), max.col(-misses, "first"))]
  allowed <- (misses == fewest)[pattern, , drop = FALSE]
  prob <- prob * allowed
  unseen <- which(rowSums(prob) == 0)
  if (length(unseen) > 0) {
    # The floor serves decorations that only hidden pairs have, and "none" in a complete graph.
    overall <- pmax(overall_probabilities(fit), 1e-300)
    prob[unseen, ] <- allowed[unseen, , drop = FALSE] * rep(overall, each = length(unseen))
  }
  prob / rowSums(prob)
}

# For each value of a condition on a weight, its column of the evidence in R/predict-joint.R.
evidence_columns <- function(condition, alphabet) {
  bins <- joint_variable(alphabet, condition$variable)$bins
  values <- condition$values
  1L + if (is.logical(values)) values * length(bins$decorations) else bin_levels(values, bins)
}
