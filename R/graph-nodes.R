# Numbers as names, without exponents, so that 100000L and 1e5 are one name. Distinct numbers get
# distinct names.
number_names <- function(x) {
  names <- sprintf("%.0f", x + 0)
  fraction <- which(x != round(x))
  short <- sprintf("%.15g", x[fraction])
  names[fraction] <- ifelse(as.numeric(short) == x[fraction], short, sprintf("%.17g", x[fraction]))
  replace(names, is.na(x), NA)
}

# Whether `x` holds plain numbers. A 64-bit integer of bit64 is a double only on the outside.
is_plain_number <- function(x) {
  is.numeric(x) && !inherits(x, "integer64")
}

# as.character() and write.csv() spell the double 100000 as "1e+05", which is undone here.
as_names <- function(x) {
  if (is_plain_number(x)) {
    return(number_names(as.vector(x)))
  }
  names <- enc2utf8(as.character(x))
  exponent <- grep("^-?[1-9](\\.[0-9]+)?e\\+[0-9]{2}$", names, perl = TRUE, useBytes = TRUE)
  replace(names, exponent, number_names(as.numeric(names[exponent])))
}

# f(x), for a vectorised f that is slow and an x full of repeats.
on_distinct <- function(x, f) {
  distinct <- unique(x)
  f(distinct)[match(x, distinct)]
}

match_ids <- function(ids, names) {
  on_distinct(ids, function(ids) match(as_names(ids), names))
}

# An order that depends on neither the rows of the input nor the locale.
sort_names <- function(names, numeric) {
  names[order(if (numeric) as.numeric(names) else names, method = "radix")]
}

check_node_names <- function(names, where) {
  blank <- which(is.na(names) | names == "")
  if (length(blank) > 0) {
    abort_decographon("Every node needs a name, but node {blank[1]} of {where} has none.")
  }
  if (anyDuplicated(names) > 0) {
    abort_decographon(
      "Node names must be unique, but {.val {names[anyDuplicated(names)]}} is repeated in {where}."
    )
  }
  names
}

# The table of nodes. An attribute that is itself called `name` becomes `name.1`.
node_table <- function(names, attributes = list()) {
  table <- c(list(name = names), attributes)
  names(table) <- make.unique(names(table))
  structure(table, class = "data.frame", row.names = .set_row_names(length(names)))
}

# The positions of the two ends of each pair. Text is a name. A number is a position, or an id in a
# graph that came with numeric ids.
resolve_pairs <- function(g, pairs) {
  if (is.atomic(pairs) && is.null(dim(pairs)) && length(pairs) == 2) {
    pairs <- list2DF(list(pairs[1], pairs[2]))
  }
  if (is.matrix(pairs)) {
    pairs <- as.data.frame(pairs)
  }
  if (is.data.frame(pairs) && all(c("from", "to") %in% names(pairs))) {
    pairs <- list2DF(list(pairs[["from"]], pairs[["to"]]))
  }
  if (!is.data.frame(pairs) || ncol(pairs) != 2) {
    abort_decographon(c(
      "{.arg pairs} must be a data frame or matrix with two columns of nodes, not
       {describe_value(pairs)}.",
      i = "In a wider table, name those columns {.field from} and {.field to}."
    ))
  }
  list(i = resolve_nodes(g, pairs[[1]]), j = resolve_nodes(g, pairs[[2]]))
}

resolve_nodes <- function(g, ids) {
  if (!is.atomic(ids) || !is.null(dim(ids))) {
    abort_decographon("The columns of {.arg pairs} must hold names or numbers of nodes.")
  }
  by_position <- is_plain_number(ids) && !g$numeric_ids
  position <- if (by_position) match(ids, seq_len(g$n)) else match_ids(ids, g$nodes$name)
  if (anyNA(position)) {
    abort_unknown_nodes(ids[is.na(position)], "pairs", if (by_position) {
      sprintf("A number is a position, from 1 to %d. Give names as text.", g$n)
    } else {
      "The graph's nodes are in {.code graph$nodes$name}."
    })
  }
  position
}

abort_unknown_nodes <- function(ids, arg, advice) {
  ids <- unique(ids)
  abort_decographon(c(
    "{.arg {arg}} has {length(ids)} unknown node{?s}: {.val {utils::head(ids, 5)}}{more}.",
    i = advice
  ), envir = rlang::env(more = if (length(ids) > 5) ", among others" else ""))
}
