# Tables of edges under a few lines that declare what they are: Matrix Market, which Network
# Repository and SuiteSparse use, KONECT and SNAP.

# Matrix::readMM() reads neither the array layout nor the banner with one % that Network Repository
# writes, and names no line in its errors. The entries are a plain table, so they are read as one.
mtx_source <- function(input) {
  check_no_columns(input$options$columns, "a matrix")
  lines <- trim_text(input$lines)
  banner <- unlist(strsplit(tolower(grep("^%+\\s*matrixmarket", lines, TRUE, value = TRUE)), "\\W+"))
  line <- match(TRUE, grepl("^[^%]", lines))
  sizes <- suppressWarnings(as.numeric(strsplit(lines[line], "[\\s,]+", perl = TRUE)[[1]]))
  dense <- "array" %in% banner
  if (length(sizes) != 3 - dense || !are_counts(sizes, 0) || any(sizes != round(sizes))) {
    abort_file(input$file, "The first line after its comments must give the matrix's size.")
  }
  if ("complex" %in% banner) {
    abort_file(input$file, "It holds complex numbers, and weights must be real.")
  }
  half <- any(c("symmetric", "hermitian") %in% banner)
  two_mode <- input$options$bipartite %||% (sizes[1] != sizes[2])
  check_limit(sizes[1] + two_mode * sizes[2], "nodes", "Check the size at the top of the file.")
  cells <- if (dense) {
    mtx_array(reopen(input, whole = TRUE), line, sizes, half, "skew" %in% banner)
  } else {
    mtx_coordinates(reopen(input, skip = line, header = FALSE, dec = "."), sizes)
  }
  if ("skew" %in% banner || half && two_mode) {
    off <- cells$i != cells$j
    sign <- if ("skew" %in% banner) -1 else 1
    cells <- list(
      i = c(cells$i, cells$j[off]), j = c(cells$j, cells$i[off]),
      value = if (!is.null(cells$value)) c(cells$value, sign * cells$value[off])
    )
    half <- FALSE
  }
  sides <- if (two_mode) sizes[1:2] else max(sizes[1:2])
  layer <- edge_layer(cells$i, cells$j + as.integer(two_mode * sizes[1]), cells$value, "undirected")
  source <- new_source(
    node_table(as_names(sequence(sides))), list(layer), "position",
    notes = input$notes, rows = if (two_mode) as.integer(sizes[1])
  )
  if (half || two_mode) source else directed_if_asymmetric(source)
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
    value = if (length(cells) == 3) cells[[3]]
  )
}

# The values come column by column. Of a symmetric matrix only the lower triangle comes, and of a
# skew-symmetric one not even its diagonal.
mtx_array <- function(input, line, sizes, half, skew) {
  data <- which(seq_along(input$lines) > line & !startsWith(input$lines, "%"))
  rows <- split_lines(input$lines[data], data, "", input$file)
  value <- parse_numbers(rows$fields, rep(rows$line, rows$width), input, ".")
  first <- if (half) seq_len(sizes[2]) + skew else rep(1L, sizes[2])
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
    odd <- match(FALSE, numbers %in% seq_len(n))
    abort_file(file, "Line {line[odd]} names a node that is not among the {n} that the file has.")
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
  if (!identical(tabulate(layer$i, n), tabulate(layer$j, n)) && !any(layer$value == 0, na.rm = TRUE)) {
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
  input <- reopen(input, skip = line - 1, header = FALSE, sep = sep)
  input$options$bipartite <- input$options$bipartite %||% (kind[1] %in% "bip")
  table <- edge_table(input)
  names(table$columns) <- make.unique(c("from", "to", "weight", "time")[pmin(seq_along(table$columns), 4)])
  table$header <- TRUE
  if (length(words[[2]]) %in% 2:3 && all(grepl("^[0-9]+$", words[[2]]))) {
    sizes <- as.numeric(words[[2]][-1])
    table$sizes <- if (input$options$bipartite) sizes else max(sizes)
  }
  source <- edge_table_source(table, input)
  source$directed <- kind[1] %in% "asym"
  weights <- source$layers[[1]]$value
  if (kind[2] %in% names(konect_repeats) && any(weights != 1, na.rm = TRUE)) {
    source$combine <- konect_repeats[[kind[2]]]
    source$notes <- c(source$notes, if (is.null(input$options$combine)) {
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
  top <- utils::head(input$lines, max_title_rows)
  stated <- function(word) max(as.numeric(capture(top, sprintf("^#.*%s: *([0-9]+)", word))), 0, na.rm = TRUE)
  if (length(table$line) %in% (stated("Edges") * 1:2)) {
    table$sizes <- stated("Nodes")
  }
  source <- edge_table_source(table, input)
  if (!opens_with(input, "^#\\s*directed", 5) || !is.null(source$rows)) {
    return(source)
  }
  source <- directed_if_asymmetric(source)
  add_notes(source, if (!source$directed) "Every edge is listed both ways, so none is directed.")
}
