# Nominations in wide form, as surveys keep them: a row for each respondent, and a column for each
# person named. `to` then names several columns.

nomination_evidence <- list(
  known = 0.5, # the share of those named who must have a row; some are always absent
  slips = 0.1 # the share of cells that may name the respondent, name one twice, or follow a 0
)

# The source, or NULL if the table is not in this form.
nomination_source <- function(table, columns, where, bipartite) {
  roles <- nomination_roles(table, columns)
  if (is.null(roles)) {
    return(NULL)
  }
  others <- names(Filter(Negate(isFALSE), columns[!names(columns) %in% c("from", "to")]))
  check_no_columns(columns[others], "a table of nominations")
  check_plain_columns(table[unlist(roles)])
  from <- as_names(table[[roles$from]])
  named <- nominees(table[roles$to], from)
  cell <- which(!is.na(named), arr.ind = TRUE)
  # Several series, such as friend1, friend2 and advice1, advice2, are layers.
  stems <- series_stems(names(table)[roles$to])
  layer <- if (!anyNA(stems) && any(stems != stems[1])) factor(stems, unique(stems))[cell[, 2]]
  source <- neighbour_source(
    from[cell[, 1]], named[cell], from, layer, function(k) where(cell[k, 1]), bipartite
  )
  absent <- if (!isTRUE(bipartite)) setdiff(named[cell], from)
  codes <- attr(named, "codes")
  add_notes(
    source,
    quiet = paste0("Read ", list_of(names(table)[roles$to], "column"), " as nominations."),
    if (length(codes) > 0) paste0("Read ", list_of(codes, "code"), " as no nomination."),
    if (length(absent) > 0) paste0("There is no row for the named ", list_of(absent, "node"), "."),
    note_ignored(table, structure(roles, given = "to"))
  )
}

# Edges whose ids are text. `listed` are further nodes, which may have no edge.
neighbour_source <- function(from, to, listed, layer, where, bipartite) {
  ids <- parse_ids(list(from = from, to = to, all = unique(c(from, to, listed))))
  table <- c(ids[1:2], if (!is.null(layer)) list(layer = layer))
  source <- edge_frame_source(table, find_roles(table, list()), where, bipartite)
  sorted <- function(names) sort_names(setdiff(as_names(names), c("", NA)), is.numeric(ids$all))
  if (!isTRUE(bipartite)) {
    return(with_nodes(source, sorted(ids$all)))
  }
  with_nodes(source, list(sorted(parse_ids(list(c(from, listed), to))[[1]]), NULL))
}

# Respondents x columns of names, NA where no one is named. Its attribute `codes` are the fillers,
# such as 0, -9 or 99, that are no respondent's id.
nominees <- function(columns, respondents) {
  named <- do.call(cbind, lapply(unname(columns), as_names))
  strange <- !named %in% respondents
  named[strange & is_missing_text(named) | named %in% ""] <- NA
  filler <- grepl("^(0|-[0-9]*|\\.|99+)$", named, useBytes = TRUE) | repeats_in_row(named)
  codes <- unique(named[strange & !is.na(named) & filler])
  structure(replace(named, named %in% codes, NA), codes = codes)
}

repeats_in_row <- function(cells) {
  !is.na(cells) & duplicated(cell_index(nrow(cells), c(row(cells)), match(cells, cells)))
}

# list(from, to), as positions, or NULL.
nomination_roles <- function(table, columns) {
  from <- if (!is.null(columns$from)) find_column(columns$from, "from", names(table))
  if (length(columns$to) > 1) {
    to <- find_column(columns$to, "to", names(table), several = TRUE)
    from <- from %||% setdiff(seq_along(table), to)[1]
    if (from %in% c(NA, to)) {
      abort_decographon("{.arg from} must be a column that is not among those of {.arg to}.")
    }
    return(list(from = from, to = to))
  }
  open <- all(vapply(columns[names(columns) != "from"], isFALSE, NA))
  found <- if (open) guess_nominations(table, from)
  if (!is.null(found)) settle_nominations(table, found$from, found$to, found$numbered)
}

# list(from, to, numbered) for the first column of distinct ids that others nominate from, or NULL.
guess_nominations <- function(table, from) {
  rows <- max(lengths(table), 0)
  if (any(min(rows, length(table)) < 3, rows > end_evidence$rows, has_edge_header(names(table)))) {
    return(NULL)
  }
  taken <- is_non_end_name(names(table)) | plain_words(names(table)) %in% unlist(role_words)
  free <- which(vapply(table, is_plain_column, NA) & !taken)
  is_key <- function(x) !anyDuplicated(x) && !anyNA(x) && !has_fractions(preview_column(x))
  keys <- from %||% free[is.na(series_stems(names(table))[free])]
  for (key in utils::head(Filter(function(k) is_key(table[[k]]), keys), 3)) {
    found <- nominating_columns(table, as_names(table[[key]]), setdiff(free, key))
    if (!is.null(found)) {
      return(c(list(from = key), found))
    }
  }
}

nominating_columns <- function(table, respondents, free) {
  nominate <- function(to) {
    length(to) < max_nomination_columns &&
      are_nominations(nominees(table[to], respondents), respondents)
  }
  series <- Filter(nominate, split(free, series_stems(names(table)[free])))
  if (length(series) > 0) {
    return(list(to = sort(unlist(series, use.names = FALSE)), numbered = TRUE))
  }
  to <- if (length(free) < max_nomination_columns) Filter(nominate, free)
  if (length(to) > 1 && nominate(to)) list(to = to, numbered = FALSE)
}

# More columns than this are those of a matrix, and are not searched.
max_nomination_columns <- 50

# Ratings and counts may be small ids too, but they repeat within a row, and have zeros anywhere.
are_nominations <- function(named, respondents) {
  given <- named[!is.na(named)]
  slips <- sum(repeats_in_row(cbind(respondents, named)))
  if ("0" %in% attr(named, "codes") || ncol(named) >= nrow(named)) {
    slips <- slips + sum(is.na(named[, -ncol(named)]) & !is.na(named[, -1]))
  }
  length(unique(given)) >= max(2, end_evidence$clear * length(respondents)) &&
    mean(given %in% respondents) >= nomination_evidence$known &&
    slips <= nomination_evidence$slips * length(given)
}

# Full columns of numbers after the numbers of the rows are also how a list of edges looks. There,
# the nodes are fewer than the rows, or some row's number is one of its own ends.
settle_nominations <- function(table, key, to, numbered) {
  respondents <- as_names(table[[key]])
  named <- nominees(table[to], respondents)
  telling <- anyNA(named) || !holds_numbers(respondents)
  if (numbered && (telling || length(to) > 2)) {
    return(list(from = key, to = to))
  }
  alike <- mean(respondents %in% named) > nomination_evidence$known && !any(named == respondents) &&
    !names(table)[key] %in% blank_corners
  if ((numbered || length(respondents) >= end_evidence$few) && (telling || alike)) {
    abort_nominations(table, key, to, list(to[1:2], c(key, to[1])))
  }
}

# `pairs` are the other readings, in which each row is one edge.
abort_nominations <- function(table, from, to, pairs) {
  keys <- column_keys(table)
  abort_readings("The columns {.field {names(table)[c(from, to)]}} could all hold nodes.", c(
    list("if each row names several" = list(from = keys[from], to = keys[to])),
    lapply(pairs, function(pair) list(from = keys[pair[1]], to = keys[pair[2]]))
  ))
}
