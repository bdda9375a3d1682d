# From lines of text to their fields.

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
  length(fields) == 1 && fields > 1 && (regular < needed || decimal)
}

# Splits with scan(), the parser behind read.table(), which keeps every field as it was written.
# Returns all the `fields` in one vector, and the `width` and `line` of each row that is not empty.
split_lines <- function(lines, line, sep, file) {
  filled <- grepl("\\S", lines, perl = TRUE)
  line <- line[filled]
  if (length(line) == 0) {
    return(list(fields = character(), width = integer(), line = line, sep = sep, file = file))
  }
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
  if (quotes) {
    # Spreadsheets are made to keep leading zeros by writing ="007".
    fields <- on_distinct(fields, function(x) {
      sub("^=\"(.*)\"$", "\\1", chartr("\001\002", "\"\\", x))
    })
  }
  list(fields = fields, width = width, line = line, sep = sep, file = file)
}

# The k-th field of each row of split_lines(), or NA.
nth_field <- function(rows, k) {
  replace(rows$fields[cumsum(rows$width) - rows$width + k], rows$width < k, NA)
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
