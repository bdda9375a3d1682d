# A reading of a table as a list of edges is checked against its result, and against the columns
# that it leaves out. What the user chose is not questioned.

# `edges` are list(i, j), and `sizes` the number of nodes, or that of each side.
check_reading <- function(table, roles, edges, sizes) {
  given <- attr(roles, "given")
  rows <- round(seq(1, length(edges$i), length.out = min(length(edges$i), 1000)))
  sample <- lapply(table, function(column) {
    cells <- if (is_plain_column(column)) as.vector(column[rows])
    if (holds_yes_or_no(cells)) rough_numbers(cells) else preview_column(cells)
  })
  unused <- setdiff(which(lengths(sample) > 0 & !is_non_end_name(names(table))), unlist(roles))
  chosen <- all(c("from", "to") %in% given)
  if (!chosen && length(sizes) == 1) {
    check_ends(sample, c(roles$from, roles$to), unused, sizes)
  }
  valued <- length(c(roles$weight, roles$label, roles$layer[-1])) > 0
  if (!valued && !any(c("weight", "label") %in% given)) {
    varies <- function(k) length(unique(sample[[k]])) > 1 && !numbers_rows(table[[k]])
    check_values(sample, roles, Filter(varies, unused), edges, sizes, chosen)
  }
}

check_ends <- function(sample, ends, unused, n) {
  check_series(sample, ends, unused)
  named <- has_edge_header(names(sample)) && setequal(ends, named_ends(names(sample)))
  pairs <- lapply(unused[(unused + 1) %in% unused], `+`, 0:1)
  rivals <- Filter(function(pair) could_be_ends(sample[pair], sample[ends], named), pairs)
  fault <- if (!named) ends_fault(sample, ends, n)
  if (length(rivals) == 0 && is.null(fault)) {
    return(invisible())
  }
  fault <- fault %||% "are not the only two that could hold the ends"
  readings <- lapply(c(utils::head(rivals, 3), list(ends)), function(pair) {
    stats::setNames(as.list(column_keys(sample)[pair]), c("from", "to"))
  })
  if (length(rivals) == 0) {
    names(readings) <- "if that is so"
    readings <- c(list("if there are two kinds of node" = list(bipartite = TRUE)), readings)
  }
  abort_readings("Read as edges, the columns {.field {names(sample)[ends]}} {fault}.", readings)
}

# An end in a series of columns, such as friend1, of which another holds nodes too.
check_series <- function(sample, ends, unused) {
  stems <- series_stems(names(sample))
  series <- which(stems == stems[ends[2]])
  holds_nodes <- function(k) mean(setdiff(sample[[k]], c(NA, "")) %in% unlist(sample[ends])) >= 0.5
  more <- Filter(holds_nodes, intersect(series, unused))
  from <- setdiff(c(ends[1], seq_along(sample)), series)[1]
  if (length(more) > 0 && from %in% c(ends, unused)) {
    abort_nominations(sample, from, series, list(ends))
  }
}

# What no network's ends would give, or NULL.
ends_fault <- function(sample, ends, n) {
  numbers <- length(sample) > 2 && length(sample[[1]]) > 2 && all(vapply(sample, is.numeric, NA))
  if (are_mostly_loops(sample[[ends[1]]], sample[[ends[2]]])) {
    "would give mostly loops"
  } else if (numbers && n == 2) {
    "would give only two nodes"
  } else if (numbers && has_fractions(unlist(sample[ends])) && !are_like_ends(ends, sample)) {
    "would give nodes whose names are fractions"
  }
}

# Whether a `pair` of unused columns has a claim against the `ends`. Two counts often agree, an
# attribute of each end follows from the ends, and a spell never ends before it starts.
could_be_ends <- function(pair, ends, named) {
  rival <- compare_columns(1:2, pair)
  if (rival$shared < 2 + named || rival$overlap < end_evidence$clear || has_fractions(pair[[1]])) {
    return(FALSE)
  }
  is_spell <- function(two) all(two[[1]] <= two[[2]], na.rm = TRUE)
  times <- is_spell(ends) && compare_columns(1:2, ends)$distinct > rival$distinct
  are_mostly_loops(ends[[1]], ends[[2]]) && !are_mostly_loops(pair[[1]], pair[[2]]) ||
    !rival$loops && !describes_ends(ends, pair) && (times || !named && !is_spell(pair))
}

# An unused column looks like the edges' values if it would change which pairs are linked, by its
# zeros, or if every pair has a row, so that the rows alone say nothing.
check_values <- function(sample, roles, unused, edges, sizes, chosen) {
  if (length(unused) == 0) {
    return(invisible())
  }
  zeros <- unused[vapply(sample[unused], marks_no_edge, NA)]
  complete <- lists_every_pair(edges, sizes, repeats = length(zeros) > 0)
  values <- if (complete) unused else if (!chosen) zeros
  if (length(values) == 0) {
    return(invisible())
  }
  keys <- column_keys(sample)
  numbers <- values[!vapply(sample[values], is.character, NA)]
  readings <- lapply(utils::head(c(numbers, setdiff(values, numbers)), 4), function(column) {
    stats::setNames(list(keys[column]), if (column %in% numbers) "weight" else "label")
  })
  if (length(zeros) > 1 && is.null(roles$layer)) {
    readings <- c(list("if each is a layer" = list(layer = keys[zeros])), readings)
  }
  readings[["if every row is an edge"]] <- list(weight = FALSE)
  ends <- if (is.numeric(keys)) roles[c("from", "to")]
  abort_readings(
    "The {list_of(names(sample)[values], 'column', Inf)} could hold the edges' values. If ignored,
     {if (complete) 'every pair would be linked' else 'a row of 0 would be an edge'}.",
    lapply(readings, function(reading) c(ends, reading))
  )
}

marks_no_edge <- function(x) {
  zeros <- if (!is.character(x)) mean(x == 0, na.rm = TRUE)
  isTRUE(zeros > 0) && (zeros >= min_zero_share || all(x %in% c(0, 1, NA)))
}

# Three nodes are all linked by chance, and so are the few in a long log of contacts, whose pairs
# come with `repeats`.
lists_every_pair <- function(edges, sizes, repeats) {
  n <- sum(sizes)
  pairs <- if (length(sizes) == 1) count_pairs(n) else prod(sizes)
  if (n < 4 || min(sizes) < 2 || length(edges$i) < pairs) {
    return(FALSE)
  }
  length(unique(pair_key(n, edges$i, edges$j)[edges$i != edges$j])) == pairs &&
    (repeats || !anyDuplicated(cell_index(n, edges$i, edges$j)))
}

has_fractions <- function(x) {
  is.numeric(x) && any(x != round(x), na.rm = TRUE)
}

# Whether two columns give an attribute of each end, as the classes of two pupils in contact do.
describes_ends <- function(ends, columns) {
  if (length(columns) != 2) {
    return(FALSE)
  }
  pairs <- unique(list2DF(lapply(list(ends, columns), function(two) {
    unlist(lapply(two, utils::head, 1000), use.names = FALSE)
  })))
  !anyDuplicated(pairs[[1]])
}
