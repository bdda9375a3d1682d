# From a file to its bytes, and from those to lines of UTF-8.

# `problem` is cli markup, evaluated in the caller.
abort_file <- function(file, problem, advice = NULL, envir = parent.frame()) {
  abort_decographon(
    c("Cannot read {.file {(.path)}}.", x = problem, rlang::set_names(c(character(), advice), "i")),
    class = "decographon_error_file", envir = rlang::env(envir, .path = file)
  )
}

is_file <- function(path) {
  # A path that the locale cannot spell draws a warning.
  suppressWarnings(file.exists(path) & !dir.exists(path))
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

# Calls use(chunk, size so far) on the file's bytes, a megabyte at a time, and lists the
# results. It stops after `most` bytes. gzfile() also opens bzip2, xz and plain files.
read_chunks <- function(file, use, most = Inf) {
  connection <- gzfile(file, "rb")
  on.exit(close(connection))
  results <- list()
  size <- 0
  while (size < most) {
    chunk <- read_part(connection, min(most, 2^20), file)
    if (length(chunk) == 0) {
      if (!is_whole_archive(file, size)) abort_cut_short(file)
      break
    }
    size <- size + length(chunk)
    results[[length(results) + 1]] <- use(chunk, size)
  }
  results
}

read_part <- function(connection, size, file) {
  damaged <- function(condition) abort_cut_short(file)
  tryCatch(readBin(connection, "raw", size), warning = damaged, error = damaged)
}

abort_cut_short <- function(file) {
  abort_file(file, "Its compressed data are damaged or cut short.")
}

read_bytes <- function(file, most = Inf) {
  advice <- "With the data.table package installed, a regular table in UTF-8 takes far less."
  chunks <- read_chunks(file, most = most, function(chunk, size) {
    check_memory(bytes_per_file_byte * size, "Reading the file", advice)
    if (size >= .Machine$integer.max) {
      abort_file(file, "It holds over 2 GB of text.", advice)
    }
    chunk
  })
  c(raw(), unlist(chunks))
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
  stated == size %% 2^32 ||
    stated < size && length(grepRaw(as.raw(signature), packed, 2, fixed = TRUE)) > 0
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

# The single-byte encoding that an XML file names in its first line, or NULL.
declared_encoding <- function(bytes) {
  pattern <- "^<[?]xml[^>]*encoding=.(iso-8859|windows)-[0-9]+"
  found <- grepRaw(pattern, utils::head(bytes, 200), ignore.case = TRUE, value = TRUE)
  if (length(found) > 0) sub(".*=.", "", rawToChar(found))
}

# NA unless the bytes are text in this encoding.
convert_bytes <- function(bytes, encoding) {
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(error) NA_character_)
  if (is.na(text) || !validUTF8(text)) NA_character_ else text
}

# The `lines` of the text, and `notes` on a guessed encoding.
decode_text <- function(bytes, file, encoding) {
  encoding <- marked_encoding(bytes) %||% encoding %||% declared_encoding(bytes)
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
  odd <- grep("[^ -~]|^ | $", text, perl = TRUE, useBytes = TRUE)
  trimmed <- gsub("^[\\h\\v\u200b]+|[\\h\\v\u200b]+$", "", text[odd], perl = TRUE)
  replace(as.character(text), odd, utf8::utf8_normalize(trimmed))
}

# Whether a line near the top matches, in any case.
opens_with <- function(input, pattern, lines = 3) {
  top <- trim_text(utils::head(input$lines, 1000))
  any(grepl(pattern, utils::head(top[top != ""], lines), ignore.case = TRUE, perl = TRUE))
}

has_extension <- function(input, extension) {
  grepl(sprintf("\\.%s(\\.(gz|bz2|xz))?$", extension), input$file, ignore.case = TRUE)
}

# The first group of a Perl pattern in each text, or NA.
capture <- function(text, pattern) {
  text <- replace(text, is.na(text), "")
  found <- regexpr(pattern, text, perl = TRUE)
  start <- attr(found, "capture.start")[, 1]
  end <- start + attr(found, "capture.length")[, 1] - 1
  replace(substring(text, start, end), found < 0, NA)
}

# Every match of a Perl pattern in one long text. Counting in bytes keeps the time linear.
all_matches <- function(text, pattern) {
  found <- regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
  Encoding(found) <- "UTF-8"
  found
}

# Pajek and GML write other characters than ASCII as HTML does: "&#252;" or "&uuml;".
decode_entities <- function(text) {
  Encoding(text) <- "UTF-8"
  coded <- grep("&", text, fixed = TRUE)
  found <- gregexpr("&(#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6}|[A-Za-z]+[0-9]*);", text[coded])
  entities <- regmatches(text[coded], found)
  known <- vapply(rlang::set_names(unique(as.character(unlist(entities)))), decode_entity, "")
  regmatches(text[coded], found) <- lapply(entities, function(entity) known[entity])
  utf8::utf8_normalize(text)
}

decode_entity <- function(entity) {
  code <- gsub("[&#;]", "", entity)
  if (startsWith(entity, "&#")) {
    number <- if (startsWith(code, "x")) strtoi(substring(code, 2), 16) else strtoi(code, 10)
    return(intToUtf8(number) %|% entity)
  }
  basic <- c(quot = "\"", apos = "'", lt = "<", gt = ">", amp = "&")
  if (code %in% names(basic)) {
    return(basic[[code]])
  }
  check_package("xml2", paste("to decode", entity))
  xml2::xml_text(xml2::read_html(charToRaw(paste0("<p>", entity, "</p>"))))
}
