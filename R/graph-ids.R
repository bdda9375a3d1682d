# From the ids in a user's columns to the names and positions of nodes.

# Numbers as names, without exponents, so that 100000L and 1e5 are one name. Distinct numbers get
# distinct names. R spells out an integer only when its name is read, which saves most of the work.
number_names <- function(x) {
  x <- as_compact(x)
  if (is.integer(x)) {
    return(as.character(x))
  }
  names <- sprintf("%.0f", x + 0)
  fraction <- which(x != round(x))
  short <- sprintf("%.15g", x[fraction])
  names[fraction] <- ifelse(as.numeric(short) == x[fraction], short, sprintf("%.17g", x[fraction]))
  replace(names, is.na(x), NA)
}

# Doubles as integers, if that loses nothing.
as_compact <- function(x) {
  if (!is.double(x) || !isTRUE(max(-min(x, 0), x) <= .Machine$integer.max)) {
    return(x)
  }
  whole <- as.integer(x)
  if (all(whole == x)) whole else x
}

# Whether `x` holds plain numbers. A 64-bit integer of bit64 is a double only on the outside.
is_plain_number <- function(x) {
  is.numeric(x) && !inherits(x, "integer64")
}

# 64-bit integers as doubles, with or without the bit64 package. If `exact`, they become text when
# a double cannot hold them all. Anything else is returned as it is.
from_integer64 <- function(x, exact = TRUE) {
  if (!inherits(x, "integer64") || !is.double(x)) {
    return(x)
  }
  plain <- .Call(ffi_read_integer64, x, FALSE)
  if (exact && max(abs(plain), 0, na.rm = TRUE) >= 2^53) {
    plain <- .Call(ffi_read_integer64, x, TRUE)
  }
  attributes(plain) <- attributes(unclass(x))
  plain
}

# The same for the columns of a table, which lose their class if rows are taken without bit64. Those
# that a double cannot hold wait until it is known whether they are ids or weights. haven's labelled
# columns become their bare values.
plain_columns <- function(table) {
  for (column in which(vapply(table, inherits, NA, "integer64"))) {
    plain <- from_integer64(table[[column]], exact = FALSE)
    if (max(abs(plain), 0, na.rm = TRUE) < 2^53) {
      table[[column]] <- plain
    }
  }
  for (column in which(vapply(table, inherits, NA, "haven_labelled"))) {
    table[[column]] <- as.vector(unclass(without_missing_codes(table[[column]])))
  }
  table
}

# SPSS declares values such as 99, or a range of them, to be missing.
without_missing_codes <- function(x) {
  if (!inherits(x, "haven_labelled_spss")) {
    return(x)
  }
  plain <- unclass(x)
  range <- attr(x, "na_range")
  plain[plain %in% attr(x, "na_values")] <- NA
  plain[which(plain >= range[1] & plain <= range[2])] <- NA
  structure(plain, class = class(x))
}

# as.character() and write.csv() spell the double 100000 as "1e+05", which is undone here.
as_names <- function(x) {
  x <- from_integer64(x)
  if (is_plain_number(x)) {
    return(number_names(as.vector(x)))
  }
  names <- enc2utf8(as.character(x))
  exponent <- grep("e+", names, fixed = TRUE, useBytes = TRUE)
  exponent <- exponent[grepl("^-?[1-9](\\.[0-9]+)?e\\+[0-9]{2}$", names[exponent], useBytes = TRUE)]
  replace(names, exponent, number_names(as.numeric(names[exponent])))
}

# f(x), for a vectorised f that is slow and an x full of repeats.
on_distinct <- function(x, f) {
  distinct <- unique(x)
  f(distinct)[match(x, distinct)]
}

match_ids <- function(ids, names) {
  on_distinct(from_integer64(ids), function(ids) match(as_names(ids), names))
}

# An order that depends on neither the rows of the input nor the locale.
sort_names <- function(names, numeric) {
  names[order(if (numeric) as.numeric(names) else names, method = "radix")]
}

# The distinct ids of one or two columns, sorted, as list(ids, position): the ids are numbers if all
# the columns are, and otherwise names. `position` has each column's places among them, NA where it
# is blank. `limit` is the entry of `limits` that their count must keep to.
index_ids <- function(columns, limit = "nodes", advice = too_many_nodes) {
  sort_ids(number_ids(columns, limit, advice))
}

# The quick half of that, in C: list(columns, number, place), as in src/core/graph/encode-ids.h.
number_ids <- function(columns, limit = "nodes", advice = too_many_nodes) {
  columns <- common_ids(columns)
  numbered <- .Call(ffi_number_ids, columns, limits[[limit]], core_options())
  if (!is.list(numbered)) {
    abort_beyond(limit, advice, numbered)
  }
  c(list(columns = columns), numbered)
}

sort_ids <- function(numbered) {
  columns <- numbered$columns
  first <- numbered$place <= length(columns[[1]])
  found <- columns[[1]][replace(numbered$place, !first, NA)]
  found[!first] <- columns[[length(columns)]][numbered$place[!first] - length(columns[[1]])]
  if (!is.numeric(found)) {
    found <- as_names(found)
  }
  valid <- if (is.character(found)) !is.na(found) & found != "" else is.finite(found)
  if (is.numeric(found) && all(valid) && !is.unsorted(found, strictly = TRUE)) {
    return(list(ids = found, position = numbered$number))
  }
  allow_interrupt()
  ascending <- which(valid)[order(found[valid], method = "radix")]
  allow_interrupt()
  ids <- found[ascending]
  is_new <- c(TRUE, ids[-1] != ids[-length(ids)])[seq_along(ids)]
  rank <- replace(rep(NA_integer_, length(found)), ascending, cumsum(is_new))
  list(ids = ids[is_new], position = lapply(numbered$number, function(number) rank[number]))
}

# Bare vectors of one type, or factors of the same levels, whose codes serve as they are.
common_ids <- function(columns) {
  alike <- function(column) is.factor(column) && identical(levels(column), levels(columns[[1]]))
  if (all(vapply(columns, alike, NA))) {
    return(unname(columns))
  }
  columns <- lapply(unname(columns), function(column) {
    column <- from_integer64(column)
    if (is_plain_number(column)) as_compact(as.vector(column)) else column
  })
  if (all(vapply(columns, is_plain_number, NA))) {
    return(if (all(vapply(columns, is.integer, NA))) columns else lapply(columns, as.numeric))
  }
  lapply(columns, function(column) {
    if (is.character(column) || is.factor(column)) {
      as.character(column)
    } else {
      on_distinct(column, as_names)
    }
  })
}

id_names <- function(ids) {
  if (is.character(ids)) ids else number_names(ids)
}

# For a count that may have been given up as soon as it passed the limit.
abort_beyond <- function(limit, advice, count = 0) {
  if (count > limits[[limit]] + 1) {
    check_limit(count, limit, advice)
  }
  abort_decographon(c(
    "There are too many {limit}: the limit is {format_count(limits[[limit]])}.",
    i = advice
  ), class = "decographon_error_limit")
}

too_many_nodes <- "Fit a part of the network."

check_node_count <- function(count) {
  check_limit(count, "nodes", too_many_nodes)
}

# `names` may also be the numbers that they are made from.
check_node_names <- function(names, where) {
  blank <- which(if (is.character(names)) is.na(names) | names == "" else is.na(names))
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
  attributes <- lapply(attributes, function(x) without_missing_codes(from_integer64(x)))
  table <- c(list(name = names), attributes)
  names(table) <- make.unique(names(table))
  structure(table, class = "data.frame", row.names = .set_row_names(length(names)))
}

take_nodes <- function(nodes, rows) {
  node_table(nodes$name[rows], lapply(as.list(nodes)[-1], take_rows, rows))
}
