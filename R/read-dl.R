# UCINET's DL files: a header of settings and labels, and then data in one of several layouts.
# igraph::read_graph() refuses the header that UCINET itself writes, two-mode data and several
# matrices, and reads only zeros and ones in a matrix.

dl_source <- function(input) {
  file <- input$file
  line <- grep("(^|\\s)data\\s*:", input$lines, ignore.case = TRUE, perl = TRUE)[1]
  if (is.na(line)) {
    abort_file(file, "It has no line {.val data:}.")
  }
  halves <- c(strsplit(input$lines[line], "(?i)data\\s*:", perl = TRUE)[[1]], "", "")
  header <- dl_header(paste(c(input$lines[seq_len(line - 1)], halves[1]), collapse = "\n"), file)
  lines <- c(halves[2], input$lines[-seq_len(line)])
  lines <- gsub("\"[^\"]*\"(*SKIP)(*FAIL)|[,;]", " ", lines, perl = TRUE)
  rows <- split_lines(lines, line + seq_along(lines) - 1, "", file)
  cells <- if (grepl("list", header$format)) dl_lists(rows, header) else dl_matrices(rows, header)
  labels <- list(cells$rows %||% header$rows, cells$columns %||% header$columns)
  two_mode <- input$options$bipartite %||% (header$two_mode && !is_same_side(labels))
  sides <- if (two_mode) header$size else header$size[1]
  if (!two_mode && header$size[1] != header$size[2]) {
    abort_file(file, "Its matrix is not square, so its rows and columns are two kinds of node.")
  }
  if (!two_mode && is_same_side(labels)) {
    order <- match(labels[[2]], labels[[1]]) %|% match(toupper(labels[[2]]), toupper(labels[[1]]))
    cells$j <- order[cells$j]
  }
  names <- if (two_mode) labels else list(labels[[1]] %||% labels[[2]])
  names <- if (any(lengths(names) > 0)) {
    unlist(Map(make_up, names, sides))
  }
  table <- list(weight = cells$value)
  if (header$count > 1) {
    layers <- name_layers(header$layers[seq_len(header$count)], header$count)
    table$layer <- factor(layers[cells$layer], layers)
  }
  side <- if (two_mode) rep(c(FALSE, TRUE), sides)
  listing <- c(list(n = sum(sides)), name_or_label(names, list(), side), list(
    ends = cbind(cells$i, cells$j + two_mode * sides[1]), table = table, directed = FALSE,
    side = side
  ))
  source <- listing_source(listing, input$options$columns, NULL)
  whole <- !two_mode && !grepl("half", header$format)
  spare <- header$format == "edgelist" && any(rows$width > 3)
  add_notes(
    if (whole) directed_if_asymmetric(source) else source, input$notes,
    if (spare) "Ignored what follows the ends and the weight of an edge."
  )
}

is_same_side <- function(labels) {
  length(labels[[1]]) > 0 && setequal(toupper(labels[[1]]), toupper(labels[[2]]))
}

# Nodes that the data never name are called by their numbers.
make_up <- function(names, n) {
  c(names, utils::tail(as.character(seq_len(n)), n - length(names)))
}

dl_layouts <- c(
  fullmatrix = "^(f|$)", upperhalf = "^u", lowerhalf = "^l", edgelist = "^(el|edgelist)[12]?$",
  nodelist = "^(nl|nodelist)[12]?$", nodelist1b = "^(nl|nodelist)1b$"
)

dl_header <- function(text, file) {
  heading <- "\\b(?:(?:row|col|column|matrix|level)\\s+)?labels?\\s*(?::|embedded\\s*:?)"
  setting <- "\\b(?:n[rcm]?\\s*=\\s*[0-9]|format\\s*=|diagonal\\s*=?\\s*(?:present|absent))"
  value <- function(pattern) capture(text, paste0("(?is)", pattern))
  number <- function(name) as.numeric(value(sprintf("\\b%s(?:\\s*=\\s*| +)([0-9]+)", name)))
  labels <- function(kind) {
    listed <- value(sprintf("%slabels?\\s*:(.*?)(?=%s|%s|$)", kind, heading, setting))
    if (!is.na(listed)) gsub("^\"|\"$", "", all_matches(listed, "\"[^\"]*\"|[^ \\t\\n,;=]+"))
  }
  embedded <- function(kind) !is.na(value(sprintf("%slabels?\\s+(embedded)", kind)))
  both <- "(?<!row |col |column |matrix |level )\\b"
  word <- tolower(value("\\bformat\\s*=?\\s*(\\w+)")) %|% ""
  header <- list(
    size = c(number("nr"), number("nc")) %|% number("n"), count = max(number("nm") %|% 1, 1),
    format = names(Filter(function(pattern) grepl(pattern, word), dl_layouts)),
    two_mode = is.na(number("n")) && !grepl("1b?$", word) || endsWith(word, "2"),
    diagonal = is.na(value("diagonal\\s*=?\\s*(absent)")),
    rows = labels("\\brow\\s+") %||% labels(both), layers = labels("\\b(?:matrix|level)\\s+"),
    columns = labels("\\bcol(?:umn)?\\s+") %||% labels(both),
    embedded = c(embedded("\\brow\\s+"), embedded("\\bcol(?:umn)?\\s+")) | embedded(both)
  )
  if (anyNA(header$size) || length(header$format) == 0) {
    abort_file(file, "It must give N, or NR and NC, and a format among {names(dl_layouts)}.")
  }
  check_limit(max(header$size) * header$count, "nodes", "Check the header.")
  listed <- lengths(header[c("rows", "columns")])
  if (any(listed > 0 & listed != header$size)) {
    abort_file(file, "It has {unique(listed)} labels for {unique(header$size)} nodes.")
  }
  header
}

# Full or half matrices, one after another and row by row, whatever the line breaks.
dl_matrices <- function(rows, header) {
  size <- header$size
  row <- seq_len(size[1])
  gap <- !header$diagonal
  first <- if (header$format == "upperhalf") row + gap else rep(1, size[1])
  last <- if (header$format == "lowerhalf") row - gap else rep(size[2], size[1])
  skips <- gap && header$format == "fullmatrix"
  width <- last - first + 1 - skips
  top <- header$embedded[2] * size[2]
  left <- header$embedded[1]
  check_value_count(length(rows$fields), header$count * (top + sum(width + left)), rows$file)
  # What each field of one matrix is: 1 a column's label, 2 a row's label, 3 a value.
  part <- c(rep(1, top), 2 + (sequence(width + left) > left))
  i <- rep(row, width)
  j <- sequence(width, first)
  is_value <- rep(part == 3, header$count)
  value <- parse_numbers(rows$fields[is_value], rep(rows$line, rows$width)[is_value], rows, ".")
  kept <- which(!value %in% 0)
  cell <- (kept - 1) %% length(i) + 1
  list(
    i = i[cell], j = (j + (skips & j >= i))[cell], value = value[kept],
    layer = (kept - 1) %/% length(i) + 1,
    rows = if (left) rows$fields[which(part == 2)], columns = if (top > 0) rows$fields[seq_len(top)]
  )
}

# Lists of edges or of neighbours. A line with only "!" parts two matrices.
dl_lists <- function(rows, header) {
  first <- nth_field(rows, 1)
  parts <- first %in% c("!", "|")
  layer <- cumsum(parts) + 1
  if (header$format == "nodelist1b") {
    # The k-th line is the k-th node's, and opens with the number of its neighbours.
    odd <- which(!parts & first != rows$width - 1)
    if (length(odd) > 0) {
      abort_file(rows$file, "Line {rows$line[odd[1]]} must open with its number of neighbours.")
    }
    place <- stats::ave(as.integer(!parts), layer, FUN = cumsum)
    first[!parts] <- if (any(header$embedded)) header$rows[place[!parts]] %||% NA else place[!parts]
  }
  row <- rep(seq_along(first), rows$width)
  place <- sequence(rows$width)
  to <- which(if (header$format == "edgelist") place == 2 else place > 1)
  row <- row[to]
  weight <- if (header$format == "edgelist") nth_field(rows, 3)[row] else rep(NA, length(row))
  if (any(layer[row] > header$count)) {
    abort_file(rows$file, "It has more matrices than its header's NM says.")
  }
  ends <- list(first[row], rows$fields[to])
  seen <- list(first[!parts], ends[[2]])
  if (!header$two_mode) {
    seen <- rep(list(rows$fields[sort(c(which(place == 1)[!parts], to))]), 2)
  }
  labels <- Map(function(listed, embedded, seen, n) {
    # UCINET ignores case, but a file whose N counts "a" and "A" apart does not.
    seen <- unique(seen)
    listed %||% if (embedded || !holds_numbers(seen)) {
      seen[length(seen) == n | !duplicated(toupper(seen))]
    }
  }, header[c("rows", "columns")], header$embedded, seen, header$size)
  ends <- Map(function(end, labels, n, embedded) {
    named <- embedded || !holds_numbers(end)
    at <- if (named) match(end, labels) %|% match(toupper(end), toupper(labels)) else end
    check_node_numbers(suppressWarnings(as.numeric(at)), n, rows$line[row], rows$file)
  }, ends, labels, header$size, header$embedded)
  c(labels, list(
    i = ends[[1]], j = ends[[2]], layer = layer[row],
    value = parse_numbers(weight %|% "1", rows$line[row], rows, ".")
  ))
}
