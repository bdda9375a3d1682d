# From the nodes and pairs that a user asks about to their positions in a graph.

# The positions of the two ends of each pair. Text is a name. A number is a position, or an id in a
# graph that came with numeric ids. In a two-mode graph the first end is a row node and the second a
# column node, except where the column `from_side` of as.data.frame() says the opposite.
resolve_pairs <- function(g, pairs) {
  ends <- pair_columns(pairs)
  space <- pair_space(g)
  sides <- if (is_two_mode(space)) 1:2 else c(1, 1)
  turned <- if (is_two_mode(space) && is.data.frame(pairs)) turned_rows(pairs)
  ends <- turn_ends(ends, turned)
  found <- Map(resolve_nodes, list(g), ends, sides)
  warn_numeric_names(g, ends, found, sides)
  stats::setNames(turn_ends(found, turned), c("i", "j"))
}

pair_columns <- function(pairs) {
  pairs <- from_integer64(pairs)
  if (is.atomic(pairs) && is.null(dim(pairs)) && length(pairs) == 2) {
    return(list(pairs[1], pairs[2]))
  }
  if (is.matrix(pairs)) {
    pairs <- as.data.frame(pairs)
  }
  columns <- if (all(c("from", "to") %in% names(pairs))) c("from", "to") else seq_along(pairs)
  if (!is.data.frame(pairs) || length(columns) != 2) {
    abort_decographon(c(
      "{.arg pairs} must be a data frame or matrix with two columns of nodes, not
       {describe_value(pairs)}.",
      i = "In a wider table, name those columns {.field from} and {.field to}."
    ))
  }
  lapply(columns, function(column) {
    ids <- pairs[[column]]
    if (!is.atomic(ids) || !is.null(dim(ids))) {
      abort_decographon("The columns of {.arg pairs} must hold names or numbers of nodes.")
    }
    from_integer64(ids)
  })
}

# The rows of a table of two-mode edges that start at a column node.
turned_rows <- function(table) {
  which(table[["from_side"]] == side_names[2])
}

# Swaps two columns in these rows.
turn_ends <- function(ends, rows) {
  if (length(rows) == 0) {
    return(ends)
  }
  ends <- common_ids(ends)
  list(replace(ends[[1]], rows, ends[[2]][rows]), replace(ends[[2]], rows, ends[[1]][rows]))
}

# The first and last position of a side's nodes.
side_range <- function(space, side) {
  sizes <- side_sizes(space)
  sum(sizes[seq_len(side - 1)]) + c(1L, sizes[side])
}

is_by_position <- function(g, ids) {
  is_plain_number(ids) && !g$numeric_ids
}

resolve_nodes <- function(g, ids, side = 1, arg = "pairs") {
  range <- side_range(pair_space(g), side)
  size <- diff(range) + 1L
  position <- if (is_by_position(g, ids)) {
    as.integer(replace(ids, ids < 1 | ids > size | ids != trunc(ids), NA)) + (range[1] - 1L)
  } else {
    find_nodes(g, ids, range)
  }
  if (anyNA(position)) {
    abort_unknown_nodes(ids[is.na(position)], arg, c(
      if (is_by_position(g, ids)) {
        sprintf("A number is a position, from 1 to %d. Give names as text.", size)
      } else {
        "The graph's nodes are in {.code graph$nodes$name}."
      },
      if (is_two_mode(pair_space(g))) {
        paste("Only", side_names[side], "nodes count here: rows come first, and columns second.")
      }
    ))
  }
  position
}

# Up to this many names are searched for one by one, which is quicker than indexing all the nodes.
few_names <- 32

# The positions of the nodes with these names, within a `range` of positions; NA if there is none.
find_nodes <- function(g, ids, range) {
  on_distinct(ids, function(ids) {
    names <- as_names(ids)
    found <- if (length(names) <= few_names) {
      .Call(ffi_find_names, g$nodes, list(name = names, first = range[1], last = range[2]))
    }
    if (is.null(found) || anyNA(found)) {
      found <- match(names, g$nodes$name[range[1]:range[2]]) + (range[1] - 1L)
    }
    found
  })
}

# Nodes named "2", "4", ... by another package have no numeric ids, so 2 is the second of them.
warn_numeric_names <- function(g, ends, found, sides, arg = "pairs") {
  if (!all(vapply(ends, is_by_position, NA, g = g))) {
    return(invisible())
  }
  by_name <- function(count) {
    unlist(Map(function(ids, side) {
      find_nodes(g, utils::head(ids, count), side_range(pair_space(g), side))
    }, ends, sides))
  }
  # The names at a few of the positions settle most cases without a search.
  seen <- g$nodes$name[unlist(lapply(found, utils::head, few_names))]
  if (!all(grepl("^[0-9]+$", seen, useBytes = TRUE))) {
    return(invisible())
  }
  differs <- function(ids, position) any(g$nodes$name[position] != number_names(ids))
  distinct <- lapply(ends, function(ids) !duplicated(ids))
  if (any(unlist(Map(differs, Map(`[`, ends, distinct), Map(`[`, found, distinct)))) &&
        !anyNA(by_name(Inf))) {
    warn_decographon(c(
      "Each number in {.arg {arg}} was read as a position, though it is also a node's name, and
       not always the same node's.",
      i = "To pass names, give them as text, as with {.fn as.character}."
    ), "numbers_as_positions")
  }
}

abort_unknown_nodes <- function(ids, arg, advice) {
  ids <- unique(ids)
  abort_decographon(c(
    "{.arg {arg}} has {length(ids)} unknown node{?s}: {.val {utils::head(ids, 5)}}{more}.",
    stats::setNames(advice, rep("i", length(advice)))
  ), envir = rlang::env(more = if (length(ids) > 5) ", among others" else ""))
}
