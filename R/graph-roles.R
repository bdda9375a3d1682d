# What the columns of a table stand for: the ends of edges, their layers and values, or the cells of
# an adjacency matrix.

# Column names are compared without case, spaces or punctuation.
plain_words <- function(names) {
  gsub("[^a-z0-9]", "", tolower(iconv(as.character(names), "UTF-8", "ASCII", sub = "_")))
}

end_words <- rbind(
  c("from", "to"), c("source", "target"), c("src", "dst"), c("source", "destination"),
  c("origin", "destination"), c("sender", "receiver"), c("ego", "alter"), c("tail", "head"),
  c("node1", "node2"), c("nodea", "nodeb"), c("id1", "id2"), c("fromid", "toid"),
  c("sourceid", "targetid"), c("fromnode", "tonode"), c("nodefrom", "nodeto"),
  c("fromnodeid", "tonodeid"), c("var1", "var2"), c("i", "j"), c("u", "v")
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

frame_source <- function(x, columns) {
  adjacency <- if (is.null(columns$from) && is.null(columns$to)) frame_matrix(x)
  if (is.null(adjacency)) {
    return(edge_frame_source(as.list(x), find_roles(as.list(x), columns)))
  }
  matrix_source(adjacency, columns)
}

# The adjacency matrix that a data frame holds, or NULL if it is a list of edges.
frame_matrix <- function(x) {
  if (nrow(x) < 2 || !(ncol(x) - nrow(x)) %in% 0:1 || has_edge_header(names(x))) {
    return(NULL)
  }
  cells <- as.list(x)
  rows <- if (ncol(x) > nrow(x)) cells[[1]] else if (.row_names_info(x) > 0) rownames(x)
  cells <- utils::tail(cells, nrow(x))
  if (!all(vapply(cells, is_plain_column, NA))) {
    return(NULL)
  }
  values <- do.call(cbind, lapply(cells, as.vector))
  rownames(values) <- if (!is.null(rows)) as_names(rows)
  headed <- setequal(rownames(values), names(cells)) ||
    identical(make.names(rownames(values), unique = TRUE), names(cells))
  if (headed || !is.numeric(rows) && looks_adjacent(values)) values
}

# Nodes may be called i, j, u or v, so those names alone do not make a wide table a list of edges.
has_edge_header <- function(names) {
  ends <- named_ends(names)
  !is.null(ends) && (length(names) <= max_edge_columns || nchar(names[ends[1]]) > 1)
}

# The widest list of edges that comes without names for its columns is muxViz's extended one.
max_edge_columns <- 5

# Whether a square table is an adjacency matrix, and not a list with as many edges as columns.
looks_adjacent <- function(values) {
  if (is.character(values)) {
    return(FALSE)
  }
  if (ncol(values) > max_edge_columns || all(diag(values) %in% c(0, NA))) {
    return(TRUE)
  }
  binary <- all(values[row(values) != col(values)] %in% c(0, 1, NA))
  ncol(values) > 2 && (binary || length(unique(diag(values))) == 1 && isSymmetric(unname(values)))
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

# The positions of the columns for each role, from those the user gave and from their names.
find_roles <- function(table, columns, ends = TRUE) {
  roles <- Map(find_column, columns, names(columns), MoreArgs = list(names = names(table)))
  if (length(roles$label) > 0 && length(roles$weight) > 0) {
    abort_decographon("Give {.arg label} or {.arg weight}, not both.")
  }
  valued <- length(c(roles$label, roles$weight)) > 0
  for (role in setdiff(names(role_words), c(names(columns), if (valued) c("label", "weight")))) {
    found <- setdiff(match(role_words[[role]], plain_words(names(table))), c(NA, unlist(roles)))
    roles[[role]] <- utils::head(found, 1)
  }
  roles <- choose_value(table, Filter(length, roles))
  if (ends) {
    roles <- find_ends(table, roles)
  }
  used <- unlist(roles)
  if (anyDuplicated(used) > 0) {
    abort_decographon("Column {.field {names(table)[used[anyDuplicated(used)]]}} has two roles.")
  }
  check_plain_columns(table[used])
  structure(roles, guessed = length(columns) == 0)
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
  found <- match(column, if (is.numeric(column)) seq_along(names) else names)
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

# Gephi writes an empty column of labels beside the weights.
choose_value <- function(table, roles) {
  if (is.null(roles$label) || is.null(roles$weight)) {
    return(roles)
  }
  if (!all(table[[roles$label]] %in% c("", NA))) {
    abort_decographon(c(
      "The edges have both {.field {names(table)[c(roles$label, roles$weight)]}}, and a graph holds
       one of them.",
      i = "Choose with {.code label = FALSE} or {.code weight = FALSE}."
    ))
  }
  roles[names(roles) != "label"]
}

find_ends <- function(table, roles) {
  open <- setdiff(c("from", "to"), names(roles))
  named <- named_ends(names(table))
  if (length(open) == 2 && !is.null(named)) {
    return(c(roles, list(from = named[1], to = named[2])))
  }
  free <- setdiff(c(named, seq_along(table)), unlist(roles))
  if (length(free) < length(open)) {
    abort_decographon(
      "A list of edges needs two columns of nodes, but the columns are {.field {names(table)}}."
    )
  }
  if (length(open) == 2 && length(free) > max_edge_columns && is.numeric(table[[free[2]]])) {
    abort_decographon(c(
      "The table has {length(table[[1]])} row{?s} and {length(table)} columns, so it is not a square
       adjacency matrix.",
      i = "If it lists edges, name the columns of nodes with {.arg from} and {.arg to}."
    ))
  }
  roles[open] <- as.list(free[seq_along(open)])
  roles
}
