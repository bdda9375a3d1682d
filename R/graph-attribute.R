# One value for each node, from an attribute's name or from the values themselves.

# Returns list(name, value).
node_attribute <- function(g, attribute, arg = rlang::caller_arg(attribute)) {
  known <- names(g$nodes)[-1]
  # A two-mode graph's first attribute only says which side a node is on.
  name <- attribute %||% known[min(1 + is_two_mode(pair_space(g)), max(length(known), 1))]
  if (is_one_of(name, known) && is.atomic(g$nodes[[name]])) {
    return(list(name = name, value = g$nodes[[name]]))
  }
  if (!is.atomic(attribute) || length(attribute) != g$n) {
    abort_decographon(c(
      "{.arg {arg}} must name a node attribute, or hold a value for each of the {g$n} nodes, not
       {describe_value(attribute)}.",
      i = if (length(known) > 0) "The graph has {list_of(known, 'attribute')}.",
      i = "The {.arg nodes} argument of {.fn decorated_graph} adds attributes."
    ))
  }
  if (!is.null(names(attribute))) {
    place <- match(g$nodes$name, names(attribute))
    if (anyNA(place)) {
      abort_decographon(
        "{.arg {arg}} is named, but lacks the node {.val {g$nodes$name[is.na(place)][1]}}."
      )
    }
    attribute <- attribute[place]
  }
  list(name = "value", value = unname(attribute))
}
