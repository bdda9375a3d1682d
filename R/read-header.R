# Whether a table of edges has a header, and what its columns are if it has none.

# A header has known names, or words above a column of numbers. A row of data has a number, or a
# value that comes again below.
guess_header <- function(grid, columns) {
  first <- grid$cells[1, ]
  body <- grid$cells[-1, , drop = FALSE]
  # The nodes themselves may be called i and j, or id1 and id2.
  ends <- first[named_ends(first)]
  if (are_numbered_nodes(first, body) && (any(is_number_text(first)) || first[1] == ends[2])) {
    ends <- NULL
  }
  named <- any(vapply(columns, is.character, NA), nchar(ends) > 1) ||
    length(ends) > 0 && !any(ends %in% body)
  if (named || nrow(body) == 0) {
    return(named)
  }
  numeric <- apply(utils::head(body, 1000), 2, holds_numbers)
  is_value <- is_value_text(first)
  recurs <- first != "" & first %in% body
  if (any(numeric & !is_value & !recurs & !is_missing_text(first))) {
    return(!any(is_value[1:2] & numeric[1:2], na.rm = TRUE))
  }
  if (any(is_value | recurs)) {
    return(FALSE)
  }
  known <- c(unlist(role_words), "time", "year", "date")
  if (!any(plain_words(first) %in% known) && !is_twin_header(first, body)) {
    abort_readings(
      "Line {grid$line[1]} of {.file {grid$file}}, {.val {first}}, could be a header or an edge.",
      list(list(header = TRUE), list(header = FALSE))
    )
  }
  TRUE
}

# As in "gene1, gene2" or "name, friend_1, friend_2", when the nodes themselves are not named so.
is_twin_header <- function(first, body) {
  names <- first[first != ""]
  any(vapply(seq_along(names)[-1], function(k) {
    stem <- sub(".$", "", plain_words(names[k]))
    are_twins(names[k - 1:0], 1) && !any(startsWith(plain_words(utils::head(body, 100)), stem))
  }, NA))
}

# The positions of the columns for each role. `values` are the columns, as numbers or text.
guess_roles <- function(values, options, two_mode, file) {
  if (!two_mode) {
    check_not_oblong(values)
  }
  ends <- end_readings(values, seq_along(values), two_mode)
  readings <- unlist(lapply(ends, role_readings, values, options), recursive = FALSE)
  declined <- names(options$columns)
  readings <- unique(lapply(readings, function(roles) roles[!names(roles) %in% declined]))
  if (length(readings) > 1) {
    abort_readings(
      "{.file {file}} has {length(values)} columns and no header, so their positions must be
       given.",
      readings
    )
  }
  readings[[1]]
}

# The ways to read the other columns, if these are the `ends`.
role_readings <- function(ends, values, options) {
  others <- setdiff(seq_along(values), ends)
  before <- others[others < ends[1]]
  after <- setdiff(others, before)
  if (options$type != "weighted" || length(after) > 1) {
    after <- after[!vapply(values[after], is_time, NA)]
  }
  text <- after[!vapply(values[after], is.numeric, NA)]
  numbers <- setdiff(after, text)
  if (describes_ends(values[ends], values[text])) {
    text <- NULL
  }
  if (options$type == "multiplex" && length(others) == 1) {
    text <- others
    numbers <- before <- NULL
  }
  groups <- before[vapply(values[before], could_be_layer, NA)]
  # Layer, node, node and weight is the order of muxViz's collection of multiplex networks.
  sure <- length(values) == 4 && length(numbers) == 1 && length(groups) == 1 &&
    is.numeric(values[[1]])
  layers <- c(one_of(c(groups, text)), if (length(groups) == 1 && !sure) list(NULL))
  weights <- one_of(numbers)
  if (length(numbers) == 0) {
    # Fractions before the ends are times if they ascend, and may be weights if they do not.
    weights <- c(as.list(Filter(function(k) could_be_weight(values[[k]]), before)), list(NULL))
  }
  readings <- Map(
    function(layer, weight) c(list(from = ends[1], to = ends[2]), layer = layer, weight = weight),
    rep(layers, each = length(weights)), weights
  )
  if (options$type == "categorical") {
    readings <- lapply(readings, rlang::set_names, function(roles) sub("layer", "label", roles))
  }
  c(readings, rival_readings(values, ends, numbers, options))
}

# Each of several columns may be the one, or none of them.
one_of <- function(columns) {
  c(as.list(columns), if (length(columns) != 1) list(NULL))
}

# Readings that the evidence on the ends does not rule out.
rival_readings <- function(values, ends, numbers, options) {
  if (length(values) == 4 && identical(numbers, 3:4) && !counts_rows(values[[1]])) {
    if (length(unique(values[[1]])) <= length(unique(values[[2]]))) {
      return(list(list(layer = 1, from = 2, to = 3, weight = 4)))
    }
  }
  if (identical(ends, 1:2) && has_kind_between(values)) {
    return(list(c(list(from = 1, to = 3), layer = if (any(values[[2]] != values[[2]][1])) 2)))
  }
  # Ascending numbers on pairs that come again and again are more likely times than weights.
  clock <- length(numbers) == 1 && is.null(options$combine) &&
    isFALSE(is.unsorted(values[[numbers]]))
  if (clock) {
    top <- list2DF(lapply(values[c(ends, numbers)], utils::head, 1000))
    if (anyDuplicated(unique(top)[1:2]) > 0) list(list(from = ends[1], to = ends[2]))
  }
}

# In "node, kind, node" the middle column has few words, and none is a node.
has_kind_between <- function(values) {
  distinct <- lapply(values, function(x) unique(utils::head(x, 1000)))
  length(values) == 3 && all(vapply(values, is.character, NA)) &&
    length(distinct[[2]]) < min(lengths(distinct[-2])) &&
    !any(distinct[[2]] %in% unlist(distinct[-2]))
}

could_be_weight <- function(x) {
  has_fractions(x) && !isFALSE(is.unsorted(x))
}

# Text, or numbers that count from 0 or 1 and come more than once.
could_be_layer <- function(x) {
  distinct <- unique(x)
  if (!is.numeric(x)) {
    return(!is_time(x, TRUE))
  }
  counts_rows(sort(distinct)) && length(distinct) < length(x)
}

# Whether the ends that a row names, such as id1 and id2, are nodes in the rows unlike it.
are_numbered_nodes <- function(row, cells) {
  ends <- grep("[0-9]$", row[named_ends(row)], value = TRUE)
  top <- utils::head(cells, 1000)
  length(ends) > 0 && any(ends %in% top[colSums(t(top) != row) > 0, ])
}
