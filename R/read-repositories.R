# Tables of edges under a few lines that declare what they are: Matrix Market, which Network
# Repository and SuiteSparse use, KONECT and SNAP.

# Matrix::readMM() reads neither the array layout nor the banner with one % that Network Repository
# writes, and names no line in its errors. The entries are a plain table, so they are read as one.
mtx_source <- function(input) {
  check_no_columns(input$options$columns, "a matrix")
  top <- mtx_top(input)
  sizes <- top$sizes
  two_mode <- input$options$bipartite %||% (sizes[1] != sizes[2])
  sides <- if (two_mode) sizes[1:2] else max(sizes[1:2])
  check_node_count(sum(sides))
  cells <- if (top$dense) {
    mtx_array(reopen(input, whole = TRUE), top)
  } else {
    mtx_coordinates(reopen(input, skip = top$line, header = FALSE, dec = "."), sizes)
  }
  if (top$skew || top$half && two_mode) {
    cells <- with_other_triangle(cells, if (top$skew) -1 else 1)
  }
  layer <- edge_layer(cells$i, cells$j + as.integer(two_mode * sizes[1]), cells$value, "undirected")
  source <- new_source(
    node_table(as_names(sequence(sides))), list(layer), "position",
    notes = c(input$notes, cells$note), rows = if (two_mode) sizes[1]
  )
  if (two_mode || top$half && !top$skew) source else directed_if_asymmetric(source)
}

# What the banner says, and the `sizes` that stand on the first `line` after the comments.
mtx_top <- function(input) {
  lines <- trim_text(input$lines)
  banner <- grep("^%+\\s*matrixmarket", lines, ignore.case = TRUE, value = TRUE)
  says <- function(words) any(grepl(words, banner, ignore.case = TRUE))
  line <- match(TRUE, grepl("^[^%]", lines))
  sizes <- suppressWarnings(as.numeric(strsplit(lines[line], "[\\s,]+", perl = TRUE)[[1]]))
  half <- says("symmetric|hermitian")
  sound <- length(sizes) == 3 - says("array") && are_counts(sizes, 0) && all(sizes == round(sizes))
  if (!sound || half && sizes[1] != sizes[2]) {
    abort_file(input$file, "The first line after its comments must give the matrix's size.")
  }
  if (says("complex")) {
    abort_file(input$file, "It holds complex numbers, and weights must be real.")
  }
  list(line = line, sizes = sizes, dense = says("array"), half = half, skew = says("skew"))
}

with_other_triangle <- function(cells, sign) {
  off <- cells$i != cells$j
  list(
    i = c(cells$i, cells$j[off]), j = c(cells$j, cells$i[off]),
    value = if (!is.null(cells$value)) c(cells$value, sign * cells$value[off]), note = cells$note
  )
}

mtx_coordinates <- function(input, sizes) {
  if (sizes[3] == 0) {
    return(list(i = integer(), j = integer()))
  }
  table <- edge_table(input)
  if (length(table$line) != sizes[3] || length(table$columns) < 2) {
    abort_file(
      input$file, "It declares {format_count(sizes[3])} entries, and has
      {format_count(length(table$line))} lines of {length(table$columns)} field{?s}."
    )
  }
  cells <- lapply(utils::head(table$columns, 3), parse_numbers, table$line, table$grid, ".")
  list(
    i = check_node_numbers(cells[[1]], sizes[1], table$line, input$file),
    j = check_node_numbers(cells[[2]], sizes[2], table$line, input$file),
    value = if (length(cells) == 3) cells[[3]],
    note = if (length(table$columns) > 3) "Ignored what follows the value of an entry."
  )
}

# The values come column by column. Of a symmetric matrix only the lower triangle comes, and of a
# skew-symmetric one not even its diagonal.
mtx_array <- function(input, top) {
  sizes <- top$sizes
  data <- which(seq_along(input$lines) > top$line & !startsWith(input$lines, "%"))
  rows <- split_lines(input$lines[data], data, "", input$file)
  value <- parse_numbers(rows$fields, rep(rows$line, rows$width), input, ".")
  first <- if (top$half) seq_len(sizes[2]) + top$skew else rep(1L, sizes[2])
  check_value_count(length(value), sum(sizes[1] - first + 1), input$file)
  cells <- list(
    i = sequence(sizes[1] - first + 1, first), j = rep(seq_along(first), sizes[1] - first + 1),
    value = value
  )
  take_edges(cells, !value %in% 0)
}

check_value_count <- function(count, needed, file) {
  if (count != needed) {
    abort_file(
      file, "Its size calls for {format_count(needed)} values, and it has {format_count(count)}."
    )
  }
}

# Numbers of nodes, as integers from 1 to n.
check_node_numbers <- function(numbers, n, line, file) {
  whole <- is.integer(numbers) || isTRUE(all(numbers == round(numbers)))
  if (!whole || !isTRUE(min(numbers, 1) >= 1 && max(numbers, 0) <= n)) {
    abort_file(
      file, "Line {line[match(FALSE, numbers %in% seq_len(n))]} names a node that is not among the
      {n} that the file has."
    )
  }
  as.integer(numbers)
}

# Some formats list the cells of a matrix, whether or not the network is directed.
directed_if_asymmetric <- function(source) {
  n <- nrow(source$nodes)
  source$directed <- !all(vapply(source$layers, is_symmetric_layer, NA, n))
  source$layers <- lapply(source$layers, replace, "direction", "directed")
  source
}

is_symmetric_layer <- function(layer, n) {
  # Most directed networks give themselves away by their degrees.
  balanced <- identical(tabulate(layer$i, n), tabulate(layer$j, n))
  if (!balanced && !any(layer$value == 0, na.rm = TRUE)) {
    return(FALSE)
  }
  layer$value <- layer$value %||% rep(1, length(layer$i))
  layer <- take_edges(layer, !layer$value %in% 0)
  forth <- take_edges(layer, order(layer$i, layer$j, layer$value, method = "radix"))
  back <- take_edges(layer, order(layer$j, layer$i, layer$value, method = "radix"))
  identical(forth$i, back$j) && identical(forth$j, back$i) &&
    isTRUE(all.equal(forth$value, back$value, tolerance = 1e-10))
}

# How the rows of one pair combine, for those of KONECT's kinds of weight that may repeat a pair. A
# dynamic network has 1 for each arrival of an edge, and -1 for each departure.
konect_repeats <- c(
  positive = "sum", multiposweighted = "sum", dynamic = "sum", multisigned = "mean",
  multiweighted = "mean"
)

# The first line gives the structure and the kind of weight, and a second may count the edges and
# the nodes of each side. The columns are the two ends, a weight and a time.
konect_source <- function(input) {
  comments <- grep("^\\s*%", input$lines)
  words <- strsplit(tolower(trimws(sub("^\\s*%", "", input$lines[comments[1:2]]))), "[ \t,]+")
  kind <- words[[1]]
  # Some files have a space between the ends and a tab before the time.
  line <- match(TRUE, grepl("^\\s*[^%\\s]", input$lines, perl = TRUE), nomatch = 1)
  sep <- input$options$sep %||% if (grepl("^[^,;]*[0-9] +[0-9]", input$lines[line])) " "
  input <- reopen(input, skip = line - 1, header = FALSE, sep = sep, unit_weights = TRUE)
  input$options$bipartite <- input$options$bipartite %||% (kind[1] %in% "bip")
  table <- edge_table(input)
  roles <- c("from", "to", "weight", "time")
  names(table$columns) <- roles[seq_along(table$columns)] %|% "more"
  table$header <- TRUE
  if (length(words[[2]]) %in% 2:3 && all(grepl("^[0-9]+$", words[[2]]))) {
    sizes <- as.numeric(words[[2]][-1])
    table$sizes <- if (input$options$bipartite) sizes else max(sizes)
  }
  source <- edge_table_source(table, input)
  source$directed <- kind[1] %in% "asym"
  weights <- source$layers[[1]]$value
  rule <- konect_repeats[kind[2]]
  if (rule %in% "sum" || !is.na(rule) && any(weights != 1, na.rm = TRUE)) {
    source$combine <- unname(rule)
    source$notes <- c(source$notes, quiet = if (is.null(input$options$combine)) {
      paste0("A pair with several rows has the ", source$combine, " of their weights.")
    })
  }
  zeros <- sum(weights == 0, na.rm = TRUE)
  add_notes(source, if (zeros > 0) paste0("Read ", count_of(zeros, "weight"), " of 0 as no edge."))
}

is_snap <- function(input) {
  opens_with(input, "^#\\s*((un)?directed (multi)?graph\\b|nodes: *[0-9]+\\s+edges:)", 5)
}

# SNAP also calls a graph directed when it lists each undirected edge both ways.
snap_source <- function(input) {
  table <- edge_table(input)
  names(table$columns) <- sub("^Sign$", "weight", names(table$columns))
  top <- utils::head(input$lines, max_title_rows)
  stated <- function(word) {
    max(as.numeric(capture(top, sprintf("^#.*%s: *([0-9]+)", word))), 0, na.rm = TRUE)
  }
  if (length(table$line) %in% (stated("Edges") * 1:2)) {
    table$sizes <- stated("Nodes")
  }
  source <- edge_table_source(table, input)
  if (!opens_with(input, "^#\\s*directed", 5) || !is.null(source$rows)) {
    return(source)
  }
  source <- directed_if_asymmetric(source)
  note <- if (!source$directed) "Every edge is listed both ways, so none is directed."
  add_notes(source, quiet = note)
}
