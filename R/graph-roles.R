# What the columns of a table stand for: the ends of edges, their layers and their values.

# Column names are compared without case, spaces or punctuation.
plain_words <- function(names) {
  gsub("[^a-z0-9]", "", tolower(iconv(as.character(names), "UTF-8", "ASCII", sub = "_")))
}

# `x`, with `y` wherever it is NA.
`%|%` <- function(x, y) { # nolint: object_name_linter.
  replace(x, is.na(x), rep_len(y, length(x))[is.na(x)])
}

end_words <- rbind(
  c("from", "to"), c("source", "target"), c("src", "dst"), c("source", "destination"),
  c("origin", "destination"), c("sender", "receiver"), c("ego", "alter"), c("tail", "head"),
  c("node1", "node2"), c("nodea", "nodeb"), c("id1", "id2"), c("fromid", "toid"),
  c("sourceid", "targetid"), c("fromnode", "tonode"), c("nodefrom", "nodeto"),
  c("fromnodeid", "tonodeid"), c("exporter", "importer"), c("var1", "var2"), c("i", "j"),
  c("u", "v")
)

role_words <- list(
  layer = c("layer", "layerid"), label = "label",
  weight = c("weight", "weights", "value", "count", "freq"), observed = "observed"
)

# The positions of the two columns whose names say that they hold the ends, or NULL.
named_ends <- function(names) {
  found <- matrix(match(end_words, plain_words(names)), ncol = 2)
  complete <- which(!is.na(rowSums(found)))
  if (length(complete) > 0) found[complete[1], ]
}

frame_source <- function(x, columns, bipartite = NULL) {
  table <- as.list(x)
  wide <- nomination_source(table, columns, function(row) paste("row", row), bipartite)
  if (!is.null(wide)) {
    return(wide)
  }
  if (is.null(columns$from) && is.null(columns$to)) {
    unassigned <- all(vapply(columns, isFALSE, NA)) && !has_edge_header(names(x))
    cells <- frame_matrix(x) %||% if (unassigned) frame_incidence(x, bipartite)
    if (!is.null(cells)) {
      return(matrix_source(cells, columns, bipartite))
    }
  }
  roles <- find_roles(table, columns, two_mode = isTRUE(bipartite))
  source <- edge_frame_source(table, roles, bipartite = isTRUE(bipartite))
  add_notes(source, attr(roles, "notes"))
}

# Nodes may be called i, j, u or v, or id1, id2, id3 and so on, so those names alone do not make a
# wide table a list of edges.
has_edge_header <- function(names) {
  ends <- named_ends(names)
  !is.null(ends) && (length(names) <= max_edge_columns || nchar(names[ends[1]]) > 1) &&
    !sub("1$", "3", plain_words(names[ends[1]])) %in% plain_words(names[-ends])
}

is_plain_column <- function(column) {
  is.atomic(column) && length(dim(column)) < 2 && !is.complex(column) && !is.raw(column)
}

check_plain_columns <- function(table) {
  odd <- names(Filter(Negate(is_plain_column), table))
  if (length(odd) > 0) {
    abort_decographon("Column {.field {odd[1]}} must hold plain numbers or text.")
  }
}

# The positions of the columns for each role, from those the user gave and from their names. The
# attributes `given` and `declined` are the roles that the user settled, and those set to FALSE.
find_roles <- function(table, columns, ends = TRUE, two_mode = FALSE) {
  roles <- Map(find_column, columns, names(columns), MoreArgs = list(names = names(table)))
  if (length(roles$label) > 0 && length(roles$weight) > 0) {
    abort_decographon("Give {.arg label} or {.arg weight}, not both.")
  }
  valued <- length(c(roles$label, roles$weight)) > 0
  for (role in setdiff(names(role_words), c(names(columns), if (valued) c("label", "weight")))) {
    found <- setdiff(match(role_words[[role]], plain_words(names(table))), c(NA, unlist(roles)))
    roles[[role]] <- Find(function(column) !is_unfilled(table[[column]], role), found)
  }
  roles$direction <- if (ends) direction_column(table, unlist(roles))
  roles <- choose_value(table, Filter(length, roles), columns)
  if (ends) {
    roles <- find_ends(table, roles, two_mode)
  }
  used <- unlist(roles)
  if (anyDuplicated(used) > 0) {
    abort_decographon("Column {.field {names(table)[used[anyDuplicated(used)]]}} has two roles.")
  }
  check_plain_columns(table[used])
  structure(roles, given = names(columns), declined = names(Filter(isFALSE, columns)))
}

find_column <- function(column, role, names, several = role == "layer") {
  if (isFALSE(column) && role %in% names(role_words)) {
    return(integer())
  }
  sized <- length(column) == 1 || several && length(column) > 1
  if (!sized || !(is.character(column) || is.numeric(column))) {
    abort_decographon(
      "{.arg {role}} must be the name or position of a column, not {describe_value(column)}."
    )
  }
  found <- match_names(column, names)
  if (is.character(column)) {
    loosely <- match(plain_words(column), plain_words(names), incomparables = "")
    found <- ifelse(is.na(found), loosely, found)
  }
  if (anyNA(found)) {
    abort_decographon(c(
      "{.arg {role}} is {.val {column[is.na(found)][1]}}, but there is no such column.",
      i = if (length(names) > 0) "The columns are {.field {names}}."
    ))
  }
  found
}

# Gephi writes its columns whether or not anything is in them, and read.csv() makes an empty column
# logical. Otherwise, NA marks a pair as unobserved.
is_unfilled <- function(column, role) {
  is_blank_column(column) && if (is.logical(column)) role != "weight" else !anyNA(column)
}

# Gephi's column `Type` says whether each edge is directed.
direction_words <- c(directed = TRUE, undirected = FALSE, mutual = FALSE)

direction_column <- function(table, taken) {
  says <- function(type) {
    top <- if (is_plain_column(type)) fold_text(utils::head(type, 1000))
    isTRUE(mean(top %in% c("directed", "undirected")) >= 0.5)
  }
  Find(function(k) says(table[[k]]), setdiff(which(plain_words(names(table)) == "type"), taken))
}

# In Gephi's tables, a label beside a weight, or on only some edges, is text for the drawing.
choose_value <- function(table, roles, columns) {
  if (!is.null(roles$direction) && !is.null(roles$label) && is.null(columns$label)) {
    drawn <- !is.null(roles$weight) || any(table[[roles$label]] %in% c("", NA))
    roles$label <- if (!drawn) roles$label
  }
  if (!is.null(roles$label) && !is.null(roles$weight)) {
    abort_decographon(c(
      "The edges have both {.field {names(table)[c(roles$label, roles$weight)]}}, and a graph holds
       one of them.",
      i = "Choose with {.code label = FALSE} or {.code weight = FALSE}."
    ))
  }
  roles
}

find_ends <- function(table, roles, two_mode) {
  open <- setdiff(c("from", "to"), names(roles))
  named <- named_ends(names(table))
  free <- setdiff(c(named, seq_along(table)), unlist(roles))
  if (length(free) < length(open)) {
    abort_decographon(
      "A list of edges needs two columns of nodes, but the columns are {.field {names(table)}}."
    )
  }
  if (length(open) == 0 || length(free) == length(open) || sum(named %in% free) == length(open)) {
    roles[open] <- as.list(free[seq_along(open)])
    return(roles)
  }
  if (length(open) == 2 && !two_mode) {
    check_not_oblong(table[free])
  }
  ends <- guess_ends(table, unlist(roles[c("from", "to")]), free, open, two_mode)
  roles[open] <- as.list(ends)
  moved <- any(ends != free[seq_along(ends)])
  structure(roles, notes = if (moved) {
    paste0("Took the ends of the edges from ", list_of(names(table)[ends], "column"), ".")
  })
}

# The columns for the `open` ends. With one end `given`, the other is the column that goes with it.
guess_ends <- function(table, given, free, open, two_mode) {
  if (length(open) == 2 && are_twins(names(table)[free[2:3]]) && numbers_rows(table[[free[1]]])) {
    free <- free[-1]
  }
  readings <- lapply(end_readings(table, c(given, free), two_mode), setdiff, given)
  readings <- Filter(function(ends) length(ends) == length(open), readings)
  if (length(readings) == 0) {
    readings <- as.list(utils::head(free, 3))
  }
  if (length(readings) > 1 && are_twins(names(table)[readings[[1]]])) {
    readings <- readings[1]
  }
  if (length(readings) > 1) {
    abort_open_ends(table, readings, open)
  }
  readings[[1]]
}

# As "gene1, gene2" or "person_a, person_b" are, with a stem of at least this many letters.
are_twins <- function(names, letters = 2) {
  words <- plain_words(names)
  stem <- sub(".$", "", words)
  isTRUE(stem[1] == stem[2]) && nchar(stem[1]) >= letters &&
    paste(substring(words, nchar(words)), collapse = "") %in% c("12", "ab", "xy", "ij")
}

abort_open_ends <- function(table, readings, open) {
  abort_readings(
    "It is not clear which of the columns {.field {names(table)}} hold the two ends of the edges.",
    lapply(readings, function(ends) stats::setNames(as.list(column_keys(table)[ends]), open))
  )
}

# What a user passes to choose each column: its name, or its position if the names were made up.
column_keys <- function(table) {
  names <- names(table)
  usable <- !anyDuplicated(names) && all(nzchar(names)) && !all(grepl("^V[0-9]+$", names))
  if (usable) names else seq_along(table)
}
