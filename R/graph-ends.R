# Which two columns of a table hold the ends of its edges, when their names do not say. The two ends
# draw on one set of nodes, so they share values, while a time, a layer or a weight does not. By
# convention the ends come first, so another pair of columns must do clearly better to be heard.

# Columns with these names are never taken for ends while two others remain.
is_non_end_name <- function(names) {
  words <- plain_words(names)
  words %in% c("t", "yr", "month", "week", "day", "period", "wave", "w", "wt", "edgeid") |
    grepl("^(start|end|begin|stop)?(time|timestamp|datetime|date|year)(start|end)?$", words) |
    words %in% c("onset", "terminus", "duration")
}

# The overlap of two columns is the share of their distinct values that both hold.
end_evidence <- list(
  rows = 1e5, # the rows that are looked at, evenly spaced
  chance = 0.1, # an overlap below this counts as none
  clear = 0.25, # real edge lists overlap by 0.2 (votes, few of whom are voted on) to 1
  margin = 2, # small whole weights can overlap with small ids, up to about twice the ends' overlap
  few = 5, # in fewer rows than this, even the true ends may share nothing
  many = 30 # in this many rows, a column of weights would equal an id somewhere by chance
)

# The pairs of columns among `free` that could be the ends, the likeliest first. One pair means that
# the evidence is clear. With `two_mode`, the ends share nothing, and only their place can tell.
end_readings <- function(table, free, two_mode = FALSE) {
  if (length(free) == 2) {
    return(list(free))
  }
  size <- length(table[[free[1]]])
  rows <- round(seq(1, size, length.out = min(size, end_evidence$rows)))
  values <- lapply(table, function(column) if (is_plain_column(column)) end_values(column[rows]))
  free <- possible_ends(values, free)
  lead <- free[1:2]
  if (length(free) == 2 || size == 0) {
    return(list(lead))
  }
  first <- compare_columns(lead, values)
  pairs <- utils::combn(utils::head(free, 12), 2, simplify = FALSE)[-1]
  rivals <- if (!two_mode) lapply(pairs, compare_columns, values)
  rivals <- Filter(function(rival) is_rival(rival, first, values, length(rows) / size), rivals)
  rivals <- Filter(function(rival) !is_attribute(rival, c(list(first), rivals)), rivals)
  rivals <- rivals[order(-vapply(rivals, `[[`, 0, "overlap"))]
  if (length(rivals) == 0) {
    apart <- two_mode || first$overlap < end_evidence$chance
    # A count of the rows meets small ids by chance, and an end seldom stands apart from the other.
    counter <- diff(lead) > 1 && counts_rows(values[[lead[1]]])
    return(c(if (counter || apart && opens_with_group(values[free])) list(free[2:3]), list(lead)))
  }
  pairs <- lapply(rivals, `[[`, "pair")
  if (is_clear_winner(rivals, first, values)) pairs[1] else c(utils::head(pairs, 3), list(lead))
}

# Numbers or text that can be compared across columns. NULL for flags and times.
end_values <- function(column) {
  if (is.logical(column) || inherits(column, c("Date", "POSIXt", "difftime"))) {
    return(NULL)
  }
  if (is_plain_number(column)) as.vector(column) else as_names(column)
}

possible_ends <- function(values, free) {
  fractional <- vapply(values, has_fractions, NA)
  # Ids such as 1.2 are rare, but show themselves as other ids do.
  lead <- free[1:2]
  if (all(fractional[lead]) && compare_columns(lead, values)$overlap >= end_evidence$chance) {
    fractional[lead] <- FALSE
  }
  kept <- free[!(fractional | lengths(values) == 0 | is_non_end_name(names(values)))[free]]
  # Two columns that mostly agree, as the start and the end of an instant do, would give loops.
  if (length(kept) >= 4 && are_mostly_loops(values[[kept[1]]], values[[kept[2]]])) {
    kept <- kept[-(1:2)]
  }
  if (length(kept) >= 2) kept else lead
}

are_mostly_loops <- function(from, to) {
  length(from) > 2 && sum(from == to, na.rm = TRUE) > length(from) / 2
}

compare_columns <- function(pair, values) {
  a <- values[[pair[1]]]
  b <- values[[pair[2]]]
  shared <- length(setdiff(intersect(a, b), c(NA, "")))
  distinct <- length(union(a, b))
  list(
    pair = pair, shared = shared, distinct = distinct, overlap = shared / distinct,
    loops = any(a == b, na.rm = TRUE), text = is.character(a) && is.character(b)
  )
}

# Whether a pair of columns has a claim against the `first` pair. Overlaps shrink with the share of
# the rows that was `sampled`.
is_rival <- function(rival, first, values, sampled) {
  # Whole numbers meet by chance, and names do not.
  faint <- if (rival$text) {
    rival$shared == 0
  } else {
    rival$shared < 2 || rival$overlap < end_evidence$chance * sampled
  }
  # A weight equals an id now and then, while the two ends of an edge seldom agree, and stand side
  # by side.
  unshared <- first$overlap < end_evidence$chance
  weights <- !rival$text && if (diff(rival$pair) == 1) {
    rival$loops && !first$loops && !unshared
  } else {
    rival$loops || !unshared || rival$overlap < end_evidence$clear * end_evidence$margin
  }
  # A first column that counts the rows or the layers overlaps with any small ids.
  suspect <- first$loops && !rival$loops || counts_rows(values[[first$pair[1]]])
  margin <- if (suspect) 1 else end_evidence$margin
  !faint && !weights && rival$overlap > margin * first$overlap
}

# Attributes of the two ends, such as their countries, share fewer values than the ends do.
is_attribute <- function(rival, others) {
  outdoes <- function(other) !any(other$pair %in% rival$pair) && other$shared > rival$shared
  any(vapply(others, outdoes, NA))
}

is_clear_winner <- function(rivals, first, values) {
  best <- rivals[[1]]
  others <- c(first$overlap * end_evidence$margin^2, end_evidence$clear)
  if (length(rivals) > 1) {
    others <- c(others, rivals[[2]]$overlap * end_evidence$margin)
  }
  # Two sides that share nothing may be followed by an attribute of each.
  placed <- any(best$pair %in% first$pair) || best$distinct >= first$distinct
  enough <- length(values[[best$pair[1]]]) >= end_evidence$many
  best$overlap >= max(others) && placed &&
    (best$text || enough && !best$loops && diff(best$pair) == 1)
}

counts_rows <- function(x) {
  is.numeric(x) && isTRUE(x[1] %in% 0:1 && all(diff(x) == 1))
}

# Where no columns share values, as in a two-mode network: whether the first could be a time or a
# site, and the next two the ends.
opens_with_group <- function(values) {
  distinct <- vapply(values[1:3], function(x) length(unique(x)), 1L)
  names_follow <- is.character(values[[2]]) && is.character(values[[3]]) &&
    (is.numeric(values[[1]]) || distinct[1] < min(distinct[2:3]))
  dated <- is_time(values[[1]], years = TRUE) && !is_time(values[[2]], years = TRUE)
  length(values[[1]]) >= end_evidence$few && (names_follow || dated)
}

# Unix times from 1980 to 2100, in seconds or milliseconds; calendar years; and dates as 20240131.
time_ranges <- list(c(3e8, 4.2e9), c(3e11, 4.2e12), c(1800, 2100), c(18000101, 21001231))

is_time <- function(x, years = FALSE) {
  if (!is.numeric(x)) {
    return(years && all(grepl("^[0-9]{4}-[0-9]{2}|^[0-9]{1,2}[/:][0-9]{1,2}", utils::head(x, 100))))
  }
  span <- range(x)
  within <- function(limits) isTRUE(span[1] >= limits[1] && span[2] <= limits[2])
  any(vapply(time_ranges[c(TRUE, TRUE, years, years)], within, NA))
}

# Stops with the user's own call, once for each reading. A reading is a list of arguments, and its
# name, if any, says when it is the right one. `problem` is cli markup, evaluated in the caller.
abort_readings <- function(problem, readings, envir = parent.frame()) {
  calls <- vapply(readings, call_with, "")
  cases <- rlang::names2(readings)
  cases <- ifelse(cases == "", "", paste0(", ", cases))
  lines <- sprintf("{.code {(.calls[%1$d])}}{(.cases[%1$d])}", seq_along(calls))
  abort_decographon(
    c(problem, i = "Run the call that fits:", rlang::set_names(lines, "*")),
    class = "decographon_error_ambiguous", envir = rlang::env(envir, .calls = calls, .cases = cases)
  )
}

# The text of the user's call with more arguments. Where another function builds the graph on the
# user's behalf, it is a call of decorated_graph() on that function's first argument and on those
# that it passes on.
call_with <- function(arguments) {
  makers <- mget(c("decorated_graph", "read_decorated_graph"), topenv())
  own <- function(frame) identical(environment(sys.function(frame)), topenv())
  made_by <- function(frame) names(Filter(function(f) identical(f, sys.function(frame)), makers))
  frame <- Find(function(frame) length(made_by(frame)) > 0, seq_len(sys.nframe()), right = TRUE)
  maker <- made_by(frame)
  parents <- sys.parents()
  while (parents[frame] > 0 && parents[frame] < frame && own(parents[frame])) {
    frame <- parents[frame]
  }
  call <- sys.call(frame)
  if (length(made_by(frame)) == 0) {
    call <- match.call(sys.function(frame), call, envir = sys.frame(parents[frame]))
    taken <- names(formals(sys.function(frame)))
    passed_on <- setdiff(names(formals(decorated_graph.default)), taken)
    call <- call[seq_along(call) <= 2 | names(call) %in% passed_on]
    names(call)[2] <- ""
  }
  call[[1]] <- as.name(maker)
  # do.call() puts the data themselves into the call.
  bulky <- vapply(as.list(call), function(part) is.recursive(part) && !is.language(part), NA)
  call[bulky] <- list(quote(x))
  call[names(arguments)] <- lapply(arguments, function(x) if (is.integer(x)) as.numeric(x) else x)
  deparse1(call)
}
