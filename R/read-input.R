# An input is an opened file, which the recognisers look at and one reader then reads.
#
#   file, options
#   lines     its lines, if it is text; those that the user skips are blank
#   partial   whether `lines` are only the top of a long file
#   workbook  the grid of its sheet, if it is a workbook
#   packed    whether it is a zip or tar archive
#   notes
#   grid      its table, without titles; found when first asked for
open_input <- function(file, options, whole = FALSE) {
  input <- list2env(c(read_content(file, options, whole), list(file = file, options = options)))
  delayedAssign("grid", find_table(input), assign.env = input)
  input
}

# The input with some options changed, and with all its lines if `whole`.
reopen <- function(input, ..., whole = FALSE) {
  if (...length() == 0 && !isTRUE(input$partial)) {
    return(input)
  }
  open_input(input$file, replace(input$options, ...names(), list(...)), whole)
}

reading_options <- function(header = NULL, sep = NULL, dec = NULL, skip = 0, encoding = NULL,
                            sheet = NULL, comment = NULL) {
  if (!is.null(sep) && !(rlang::is_string(sep) && grepl("^[\t -!#-~]?$", sep, perl = TRUE))) {
    abort_decographon("{.arg sep} must be one ASCII character, not {describe_value(sep)}.")
  }
  known <- rlang::is_string(encoding) && !is.na(convert_bytes(raw(), encoding))
  if (!is.null(encoding) && !known) {
    abort_decographon("{.arg encoding} must be in {.fn iconvlist}, not {describe_value(encoding)}.")
  }
  list(
    header = if (!is.null(header)) check_flag(header), sep = sep,
    dec = if (!is.null(dec)) check_choice(dec, c(".", ",")), skip = check_whole(skip, 0),
    encoding = encoding, sheet = sheet, comment = if (!is.null(comment)) check_flag(comment)
  )
}

# The top of a file shows its format and layout if it has this many lines in this many bytes. Such
# lines are too short for a square matrix, so a matrix is always seen whole.
file_top <- list(bytes = 2^16, lines = 300)

read_content <- function(file, options, whole) {
  bytes <- read_bytes(file, file_top$bytes)
  if (!isFALSE(options$format == "auto")) {
    check_not_foreign(bytes, file, !is.null(options$side))
  }
  if (is_workbook(bytes, file)) {
    return(list(workbook = workbook_grid(read_bytes(file), file, options)))
  }
  if (is_zip(bytes) || is_tar(bytes)) {
    return(list(packed = TRUE))
  }
  if (!is.null(options$sheet)) {
    abort_file(file, "{.arg sheet} is for workbooks, and this is not one.")
  }
  long <- length(bytes) == file_top$bytes
  top <- if (long && !whole) top_lines(bytes, options)
  text <- decode_text(top %||% if (long) read_bytes(file) else bytes, file, options$encoding)
  text$lines[seq_len(min(options$skip, length(text$lines)))] <- ""
  c(text, list(partial = !is.null(top)))
}

# The bytes up to the last line break outside quotation marks, or NULL unless they are UTF-8 and
# hold enough lines that are neither skipped nor comments.
top_lines <- function(bytes, options) {
  places <- function(mark) grepRaw(mark, bytes, fixed = TRUE, all = TRUE)
  breaks <- places("\n")
  breaks <- breaks[findInterval(breaks, places("\"")) %% 2 == 0]
  filled <- sum(!as.integer(bytes[breaks + 1]) %in% utf8ToInt("#%\r\n"))
  encoding <- marked_encoding(bytes) %||% options$encoding %||% "UTF-8"
  if (filled - options$skip >= file_top$lines && encoding == "UTF-8") {
    top <- bytes[seq_len(max(breaks))]
    if (!is.na(convert_bytes(top, "UTF-8"))) top
  }
}

input_grid <- function(input) {
  input$workbook %||% text_grid(input, input$file, input$options$sep)
}

find_table <- function(input) {
  options <- input$options
  grid <- input_grid(input)
  start_at(grid, function(cells) {
    !isFALSE(options$header) && is_edge_header(cells, options$columns) &&
      !are_numbered_nodes(cells, grid$cells)
  })
}

# Whether a row is surely the header, and all above it a title. Single letters could be nodes.
is_edge_header <- function(cells, columns) {
  given <- unlist(Filter(is.character, columns))
  if (length(given) > 1) {
    return(all(plain_words(given) %in% plain_words(cells)))
  }
  ends <- named_ends(cells)
  !is.null(ends) && nchar(cells[ends[1]]) > 1 && diff(ends) == 1 && !any(is_number_text(cells))
}
