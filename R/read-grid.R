# Text files and workbooks both become a grid, so that one piece of code finds the table in either.
#
#   cells  a matrix of trimmed text, without empty rows
#   line   each row's line in the file
#   width  the number of fields that each row had, or NULL in a workbook
#   sep    the separator, or NULL in a workbook
#   file, notes
new_grid <- function(cells, line, file, width = NULL, sep = NULL, notes = character()) {
  cells[] <- on_distinct(c(cells), trim_text)
  grid <- list(cells = cells, line = line, width = width, sep = sep, file = file, notes = notes)
  take_grid(grid, rowSums(cells != "") > 0)
}

take_grid <- function(grid, rows) {
  grid$cells <- grid$cells[rows, , drop = FALSE]
  if (nrow(grid$cells) == 0) {
    abort_file(grid$file, "It holds no data.")
  }
  grid$line <- grid$line[rows]
  grid$width <- grid$width[rows]
  grid
}

reading_options <- function(header = NULL, sep = NULL, dec = NULL, skip = 0, encoding = NULL,
                            sheet = NULL) {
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
    encoding = encoding, sheet = sheet
  )
}

# list(grid) of a workbook, or list(lines, notes) of a text file. Skipped lines are left blank.
read_content <- function(file, options) {
  bytes <- read_bytes(file)
  if (is_workbook(bytes)) {
    return(list(grid = workbook_grid(bytes, file, options)))
  }
  if (!is.null(options$sheet)) {
    abort_file(file, "{.arg sheet} is for workbooks, and this is not one.")
  }
  text <- decode_text(bytes, file, options$encoding)
  text$lines[seq_len(min(options$skip, length(text$lines)))] <- ""
  check_not_foreign(text$lines, file)
  text
}

read_grid <- function(file, options, content = read_content(file, options)) {
  content$grid %||% text_grid(content, file, options$sep)
}

text_grid <- function(text, file, sep) {
  lines <- text$lines
  declared <- which(grepl("^\"?sep=.\"?$", utils::head(lines, 1)))
  if (length(declared) > 0) {
    sep <- sep %||% sub("^\"?sep=(.).*", "\\1", lines[1])
    lines[1] <- ""
  }
  lines <- drop_comments(lines)
  sep <- sep %||% guess_separator(lines)
  grid <- split_lines(lines, seq_along(lines), if (sep == " ") "" else sep, file)
  grid$notes <- text$notes
  # "#rstats" may be a node, but not when it stands alone.
  remarks <- which(startsWith(grid$cells[, 1], "#") | startsWith(grid$cells[, 1], "%"))
  remarks <- remarks[grid$width[remarks] != commonest(grid$width) | grid$width[remarks] == 1]
  if (length(remarks) > 0) take_grid(grid, -remarks) else grid
}

# Blanks the lines that open with "# " or "% ". The last one above the data is kept if it names
# the columns, as in the files of SNAP and NumPy.
drop_comments <- function(lines) {
  comment <- grepl("^\\s*[#%]+(\\s|$)", lines, perl = TRUE)
  header <- match(TRUE, !comment & nzchar(lines), nomatch = 1) - 1
  names <- sub("^[#%\\s]+", "", lines[header], perl = TRUE)
  lines[comment] <- ""
  words <- unlist(strsplit(names, "[\t,;| ]+"))
  below <- unlist(strsplit(lines[header + 1], "[\t,;| ]+"))
  if (header > 0 && length(words) == length(below) && !is.null(named_ends(words))) {
    lines[header] <- names
  }
  lines
}

commonest <- function(counts) {
  tally <- tabulate(counts)
  max(which(tally == max(tally)))
}

# The separator that splits most lines into the same number of fields. Spaces come last, as names
# hold them too; "" stands for any run of spaces and tabs.
guess_separator <- function(lines) {
  sample <- utils::head(lines, 1000)
  sample <- gsub("\"[^\"]*\"", "x", sample[grepl("\\S", sample)])
  if (length(sample) == 0) {
    return("")
  }
  regularity <- vapply(c("\t", ";", "|", ","), function(sep) {
    counts <- nchar(sample) - nchar(gsub(sep, "", sample, fixed = TRUE))
    if (mean(counts > 0) < 0.5 && counts[length(counts)] == 0) 0 else max(tabulate(counts))
  }, 1)
  best <- names(which.max(regularity))
  if (max(regularity) == 0 || blanks_separate(sample, best, max(regularity))) "" else best
}

# Whether blanks are the separator although `rival` splits `regular` of the lines alike: it is only
# a stray mark, a tab among spaces, or a decimal comma.
blanks_separate <- function(lines, rival, regular) {
  fields <- unique(lengths(strsplit(trimws(lines), "[ \t]+")))
  needed <- length(lines) * if (rival == "\t") 1 else 0.5
  decimal <- rival == "," && fields[1] > 2 && !any(grepl("(^|[^0-9]),|,([^0-9]|$)", lines))
  length(fields) == 1 && (regular < needed || decimal)
}

# Splits with scan(), the parser behind read.table(), which keeps every field as it was written.
split_lines <- function(lines, line, sep, file) {
  filled <- grepl("\\S", lines, perl = TRUE)
  if (!any(filled)) {
    abort_file(file, "It holds no data.")
  }
  line <- line[filled]
  text <- paste(c(lines[filled], ""), collapse = "\n")
  quotes <- grepl("\"", text, fixed = TRUE, useBytes = TRUE)
  bytes <- charToRaw(if (quotes) hide_stray_quotes(text, line, sep, file) else text)
  parse <- function(reader, ...) {
    connection <- rawConnection(bytes)
    on.exit(close(connection))
    reader(connection, sep = sep, quote = "\"", comment.char = "", blank.lines.skip = FALSE, ...)
  }
  width <- parse(utils::count.fields)
  fields <- suppressWarnings(parse(
    scan,
    what = "", nmax = sum(width, 1, na.rm = TRUE), na.strings = character(), quiet = TRUE,
    encoding = "UTF-8"
  ))
  # A field that spans lines is counted on its last one.
  line <- line[!is.na(width[seq_along(line)])]
  width <- width[!is.na(width)]
  if (sum(width) != length(fields) || length(width) != length(line)) {
    abort_file(file, "Its quotation marks do not pair up.")
  }
  check_memory(24 * length(width) * max(width), "The file's table", "Check its separator.")
  cells <- matrix("", length(width), max(width))
  if (quotes) {
    # Spreadsheets are made to keep leading zeros by writing ="007".
    fields <- on_distinct(fields, function(x) {
      sub("^=\"(.*)\"$", "\\1", chartr("\001\002", "\"\\", x))
    })
  }
  cells[cbind(rep.int(seq_along(width), width), sequence(width))] <- fields
  new_grid(cells, line, file, width, sep)
}

# scan() opens a quotation at any quotation mark, as in `5" disk`, and runs on through later lines.
# So marks inside a field stand in as \001 while it runs, and backslashes as \002.
hide_stray_quotes <- function(text, line, sep, file) {
  edge <- if (sep == "") "\\s" else sprintf("\\n\\x%02x", utf8ToInt(sep))
  start <- sprintf("(?<![^%s]) *+", edge)
  inside <- "(?:[^\"]++|\"\")*+"
  if (sep == "") {
    # Between blanks, a mark is escaped by a backslash, as write.table() does, and not by doubling.
    text <- gsub("\\\"", "\001", text, fixed = TRUE, useBytes = TRUE)
    inside <- "[^\"]*+"
  }
  past_quoted <- sprintf("%s\"%s\" *(?![^%s])(*SKIP)(*FAIL)|", start, inside, edge)
  open <- regexpr(paste0(past_quoted, start, "\"[^\"\\n]*\\n"), text, perl = TRUE, useBytes = TRUE)
  if (open > 0) {
    line <- line[1 + sum(charToRaw(text)[seq_len(open - 1)] == charToRaw("\n"))]
    abort_file(file, "Line {line} opens a quotation and does not close it.")
  }
  text <- gsub("\\", "\002", text, fixed = TRUE, useBytes = TRUE)
  gsub(paste0(past_quoted, "\""), "\001", text, perl = TRUE, useBytes = TRUE)
}

# How far down a header is looked for.
max_title_rows <- 30

# Drops what stands above the table: the rows above one that is_header(), or else the titles.
start_at <- function(grid, is_header) {
  top <- seq_len(min(nrow(grid$cells), max_title_rows))
  first <- Find(function(row) is_header(grid$cells[row, ]), top) %||%
    Find(function(row) !is_title(grid, row), top) %||% 1
  if (first > 1) {
    grid <- take_grid(grid, -seq_len(first - 1))
    grid$notes <- c(grid$notes, paste0("Skipped the title above line ", grid$line[1], "."))
  }
  align_header(drop_empty_columns(grid))
}

# A single cell, or more words than a table of numbers below has columns.
is_title <- function(grid, row) {
  filled <- rowSums(grid$cells[c(row, nrow(grid$cells)), , drop = FALSE] != "")
  filled[1] == 1 || identical(grid$sep, "") && filled[1] > filled[2] &&
    !is_number_text(grid$cells[row, 1]) && holds_numbers(utils::tail(grid$cells[, 1], 2))
}

drop_empty_columns <- function(grid) {
  used <- colSums(grid$cells != "") > 0
  grid$cells <- grid$cells[, used, drop = FALSE]
  if (!is.null(grid$width)) {
    grid$width <- c(0, cumsum(used))[pmin(grid$width, length(used)) + 1]
  }
  grid
}

# write.table() gives the column of row names no header, not even an empty one.
align_header <- function(grid) {
  width <- grid$width
  size <- ncol(grid$cells)
  if (length(width) < 2 || width[1] != size - 1 || any(width[-1] != size)) {
    return(grid)
  }
  top <- grid$cells[1, -size]
  left <- grid$cells[-1, 1]
  numbered <- all(grepl("^[0-9]+$", left)) && !all(is_number_text(top))
  if (!anyDuplicated(left) && (numbered || setequal(left, top))) {
    grid$cells[1, ] <- c("", top)
    grid$width[1] <- size
  }
  grid
}

# A row with more or fewer fields than the first has lost or gained a separator, and its values
# would land in the wrong columns. Empty fields at the end do not count.
check_regular <- function(grid) {
  if (is.null(grid$width)) {
    return(invisible())
  }
  filled <- max.col(grid$cells != "", "last")
  width <- grid$width
  odd <- which(width != width[1] & (filled > filled[1] | width < filled[1]))
  if (length(odd) > 0) {
    abort_file(
      grid$file,
      "Line {grid$line[odd[1]]} has {width[odd[1]]} field{?s}, but line {grid$line[1]} has
       {width[1]}.",
      "Quote names that hold the separator, and remove notes below the table. {.arg sep} sets the
       separator, and {.arg skip} passes over a title."
    )
  }
}

# list(columns, line). A header that comes again, as when files were joined, is dropped.
grid_table <- function(grid, header) {
  check_regular(grid)
  cells <- grid$cells
  names <- paste0("V", seq_len(ncol(cells)))
  rows <- seq_len(nrow(cells))
  if (header) {
    names <- cells[1, ]
    like <- which(cells[, 1] == names[1])
    rows <- rows[-like[colSums(t(cells[like, , drop = FALSE]) != names) == 0]]
  }
  columns <- lapply(seq_len(ncol(cells)), function(column) cells[rows, column])
  list(columns = stats::setNames(columns, names), line = grid$line[rows])
}
