# The numbers of nodes and edges that some files state above their edges.

is_count_line <- function(cells, options) {
  is.null(options$header) && length(cells) %in% 2:3 && all(grepl("^[0-9]+$", cells))
}

# The table without a first line that counts the nodes and the edges, and with the `sizes` that the
# line gives. If edge_table() has set the line apart for its width, it can be nothing else.
without_counts <- function(table, input) {
  if (!is.null(table$counts)) {
    edges <- edge_count_place(table$counts, length(table$line))
    if (is.null(edges)) {
      check_regular(input$grid)
      abort_file(input$file, "Its first line is neither an edge nor the number of edges.")
    }
    return(with_sizes(table, table$counts[-edges], input))
  }
  first <- vapply(table$columns, function(x) as_names(x[1]), "")
  counts <- if (!table$header && is_count_line(first, input$options)) as.numeric(first)
  edges <- edge_count_place(counts, length(table$line) - 1)
  rest <- if (!is.null(edges)) take_table(table, -1)
  if (!is.null(edges) && are_counts_of(counts, edges, rest, input)) {
    with_sizes(rest, counts[-edges], input)
  } else {
    table
  }
}

# Which of the `counts`, the last or the first, is that of the edges, which may be listed both ways.
edge_count_place <- function(counts, rows) {
  Find(function(place) rows > 0 && rows %in% (counts[place] * 1:2), c(length(counts), 1))
}

with_sizes <- function(table, sizes, input) {
  note <- paste("Read line", input$grid$line[1], "as the numbers of nodes and edges.")
  replace(table, c("sizes", "notes"), list(unique(sizes), c(table$notes, note)))
}

# Whether the other counts suit the table's ids. In a short list, an edge can do so by chance.
are_counts_of <- function(counts, edges, table, input) {
  ids <- unique(unlist(lapply(table$columns[1:2], unique)))
  numbers <- suppressWarnings(as.numeric(ids))
  size <- max(counts[-edges])
  long <- length(table$line) >= end_evidence$many
  # Two numbers that are no node's id are unlikely to be an edge, least of all above names.
  apart <- size >= length(ids) & !any(counts %in% numbers)
  holds <- (apart | isTRUE(size >= max(numbers))) &
    (long | size <= 2 * length(ids) | all(is.na(numbers)))
  exact <- size == length(ids)
  chance <- !long & counts[edges] %in% numbers
  # The usual orders are "nodes, edges" and "nodes, nodes, edges".
  usual <- edges > 1 & length(unique(counts[-edges])) == 1
  reversed <- length(counts) == 2 & length(table$line) >= end_evidence$few
  fits <- if (usual) exact | holds & !chance else exact & reversed
  if (fits && chance && length(counts) == 2) {
    line <- input$grid$line[1]
    abort_readings(
      "Line {line} of {.file {input$file}} could be an edge, or could count the nodes and edges.",
      list("if it counts" = list(skip = line), "if it is an edge" = list(header = FALSE))
    )
  }
  fits
}

# The source with the nodes that have no edge, where the ids run from 0 or 1 to the stated `sizes`.
with_stated_nodes <- function(source, sizes) {
  n <- nrow(source$nodes)
  sides <- c(source$rows, n - sum(source$rows))
  if (length(sizes) != length(sides) || !source$numeric_ids || sum(sizes) <= n) {
    return(source)
  }
  ids <- source$ids
  first <- min(ids, 1)
  place <- ids - first + 1
  if (first < 0 || any(place > rep(sizes, sides))) {
    return(source)
  }
  check_node_count(sum(sizes))
  position <- as.integer(place + rep(cumsum(sizes) - sizes, sides))
  source$layers <- lapply(source$layers, move_layer, position, sum(sizes))
  source$ids <- sequence(sizes, first)
  source$nodes <- node_table(as_names(source$ids))
  source$rows <- if (length(sizes) == 2) as.integer(sizes[1])
  source
}
