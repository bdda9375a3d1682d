# From a file to its bytes, and from those to lines of UTF-8.

# `problem` is cli markup, evaluated in the caller.
abort_file <- function(file, problem, advice = NULL, envir = parent.frame()) {
  abort_decographon(
    c("Cannot read {.file {(.path)}}.", x = problem, i = advice),
    class = "decographon_error_file", envir = rlang::env(envir, .path = file)
  )
}

is_file <- function(path) {
  file.exists(path) & !dir.exists(path)
}

check_files <- function(file, several = TRUE, arg = "file") {
  if (!is_text(file) || length(file) == 0 || !several && length(file) > 1) {
    abort_decographon("{.arg {arg}} must be the path of a file, not {describe_value(file)}.")
  }
  for (path in file) {
    if (!is_file(path) || file.access(path, 4) != 0) {
      abort_file(path, "There is no such file, or it may not be read.")
    }
  }
  file
}

# Reading a table takes about this many bytes of memory for each byte of its text.
bytes_per_file_byte <- 20

# gzfile() also opens bzip2, xz and plain files.
read_bytes <- function(file) {
  connection <- gzfile(file, "rb")
  on.exit(close(connection))
  damaged <- function(condition) abort_file(file, "Its compressed data are damaged or cut short.")
  chunks <- list(raw())
  repeat {
    chunk <- tryCatch(readBin(connection, "raw", 2^20), warning = damaged, error = damaged)
    if (length(chunk) == 0) {
      break
    }
    chunks[[length(chunks) + 1]] <- chunk
    size <- sum(lengths(chunks))
    advice <- "Read it with {.fn data.table::fread}, and pass the table to {.fn decorated_graph}."
    check_memory(bytes_per_file_byte * size, "Reading the file", advice)
    if (size >= .Machine$integer.max) {
      abort_file(file, "It holds over 2 GB of text.", advice)
    }
  }
  bytes <- unlist(chunks)
  if (!is_whole_archive(file, length(bytes))) {
    damaged()
  }
  bytes
}

starts_with_bytes <- function(bytes, start) {
  identical(utils::head(bytes, length(start)), as.raw(start))
}

# R reads a gzip file that was cut short without complaint. A whole one ends with the size of its
# last member: that of all the data, unless several archives were joined.
is_whole_archive <- function(file, size) {
  signature <- c(0x1f, 0x8b, 0x08)
  if (!starts_with_bytes(readBin(file, "raw", 3), signature)) {
    return(TRUE)
  }
  packed <- readBin(file, "raw", file.size(file))
  stated <- sum(as.numeric(utils::tail(packed, 4)) * 256^(0:3))
  stated == size || stated < size && length(grepRaw(as.raw(signature), packed, 2, fixed = TRUE)) > 0
}

byte_order_marks <- list(
  "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff), "UTF-8" = c(0xef, 0xbb, 0xbf)
)

# The encoding that the bytes show, or NULL. In UTF-16 every other byte of ASCII text is zero.
marked_encoding <- function(bytes) {
  marked <- names(Filter(function(mark) starts_with_bytes(bytes, mark), byte_order_marks))
  if (length(marked) > 0) {
    return(marked[1])
  }
  zeros <- which(utils::head(bytes, 1000) == 0)
  if (length(zeros) > min(length(bytes), 1000) / 8) {
    if (mean(zeros %% 2) < 0.5) "UTF-16LE" else "UTF-16BE"
  }
}

# NA unless the bytes are text in this encoding.
convert_bytes <- function(bytes, encoding) {
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA_character_)
  if (is.na(text) || !validUTF8(text)) NA_character_ else text
}

# The `lines` of the text, and `notes` on a guessed encoding.
decode_text <- function(bytes, file, encoding) {
  encoding <- marked_encoding(bytes) %||% encoding
  text <- convert_bytes(bytes, encoding %||% "UTF-8")
  notes <- character()
  if (is.na(text) && is.null(encoding)) {
    text <- convert_bytes(bytes, "windows-1252")
    check_western(text, file)
    notes <- "The file is not UTF-8, so it was read as Windows-1252; `encoding` sets another."
  }
  # Files from DOS end with the character Control-Z.
  text <- sub("\\x1a\\s*$", "", text, perl = TRUE)
  if (is.na(text) || grepl("[\\x01-\\x08\\x0e-\\x1f]", text, perl = TRUE, useBytes = TRUE)) {
    abort_file(
      file, "It is not text in {encoding %||% 'UTF-8, UTF-16 or Windows-1252'}, nor a workbook.",
      "If it is text, name its encoding with {.arg encoding}."
    )
  }
  text <- gsub("\r\n?", "\n", gsub("\ufeff", "", text, fixed = TRUE), perl = TRUE)
  list(lines = strsplit(text, "\n", fixed = TRUE)[[1]], notes = notes)
}

# Western words have accents here and there. A run of them is another script, or UTF-8 mixed with
# something else, and either would give the nodes wrong names.
check_western <- function(text, file) {
  odd <- regexpr("[^\\x01-\\x7f]{4}|[\u00c2\u00c3][\u00a0-\u00bf]", text, perl = TRUE)
  if (isTRUE(odd > 0)) {
    abort_file(
      file,
      "It is not UTF-8, and in Windows-1252 it would hold {.val {regmatches(text, odd)}}.",
      "Name its encoding with {.arg encoding}, or save it as UTF-8."
    )
  }
}

# Also composes accents, which macOS writes apart from their letters.
trim_text <- function(text) {
  utf8::utf8_normalize(gsub("^[\\h\\v\u200b]+|[\\h\\v\u200b]+$", "", text, perl = TRUE))
}

# Text without case or full-width forms.
fold_text <- function(text) {
  tolower(utf8::utf8_normalize(text, map_compat = TRUE))
}

foreign_formats <- c(
  "Matrix Market" = "^%%MatrixMarket", Pajek = "^\\*(vertices|network)\\b",
  GML = "^graph\\s*(\\[|$)", "XML or HTML" = "^<(\\?xml|graphml|gexf|!doctype|html)",
  JSON = "^(\\{|\\[)\\s*($|[\"{[])", DOT = "^(strict )?(di)?graph\\b.*\\{"
)

# These would otherwise pass for a ragged table, or worse, for a regular one.
check_not_foreign <- function(lines, file) {
  start <- trim_text(utils::head(lines, 3))
  opens_with <- function(pattern) any(grepl(pattern, start, ignore.case = TRUE, perl = TRUE))
  found <- Filter(opens_with, foreign_formats)
  if (length(found) > 0) {
    abort_file(
      file, "It is in the {names(found)[1]} format.",
      "Read it with another package, as with {.fn igraph::read_graph} or {.fn Matrix::readMM}, and
       pass the result to {.fn decorated_graph}."
    )
  }
}
