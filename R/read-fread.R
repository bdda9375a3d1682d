# The quick way through a long table. The top of the file has settled the separator, the header and
# the kinds of column, and data.table::fread() reads the rest. Wherever fread() might read a cell
# otherwise than split_lines() would, the result is NULL, and the caller takes the slow way.

# A table takes about this many bytes of memory, on its way to a graph, for each byte of its text.
fread_bytes_per_file_byte <- 6

# `top` is the grid_table() of the top of the file. Whole numbers come as integers, and other
# numbers as doubles. A double may have lost how it was written, so as_text(k, line) reads the
# columns k again as text, on those lines.
fread_table <- function(top, grid, dec) {
  if (!requireNamespace("data.table", quietly = TRUE) || length(top$line) == 0) {
    return(NULL)
  }
  # fread() drops a plus sign, and takes a point for a decimal mark whatever the separator.
  pointed <- !identical(dec %||% if (grid$sep == ";") ",", ",")
  numeric <- vapply(top$columns, function(text) {
    all(grepl(if (pointed) "^(?!-0[0-9])[-0-9.][-+0-9.eE]*$" else "^[0-9]+$", text, perl = TRUE))
  }, NA)
  read <- function(text) {
    columns <- fread_columns(grid, top$line[1] - 1, grid$kept[text])
    if (starts_alike(columns, top$columns)) stats::setNames(columns, names(top$columns))
  }
  columns <- read(!numeric)
  unsure <- vapply(columns, function(x) is.object(x) || is.double(x) && !pointed || anyNA(x), NA)
  if (isTRUE(attr(columns, "signed"))) {
    unsure <- unsure | vapply(columns, is.integer, NA)
  }
  if (any(unsure)) {
    numeric <- numeric & !unsure
    columns <- read(!numeric)
  }
  if (!is.null(columns)) {
    list(
      columns = c(columns), line = seq.int(top$line[1], length.out = length(columns[[1]])),
      as_text = function(k, line) {
        lapply(read(replace(!numeric, k, TRUE))[k], `[`, line - top$line[1] + 1)
      }
    )
  }
}

fread_columns <- function(grid, skip, text) {
  copy <- tempfile()
  on.exit(unlink(copy))
  plain <- plain_text_file(grid$file, copy, grid$sep == "")
  advice <- "Read a part of the network."
  check_memory(fread_bytes_per_file_byte * file.size(plain), "Reading the file", advice)
  # An exit from a warning would leave fread() in the middle of its work.
  regular <- TRUE
  table <- withCallingHandlers(
    tryCatch(
      data.table::fread(
        file = plain, sep = if (grid$sep == "") " " else grid$sep, dec = ".", header = FALSE,
        skip = skip, colClasses = list(character = text), na.strings = NULL, encoding = "UTF-8",
        keepLeadingZeros = TRUE, integer64 = "character", logical01 = FALSE, data.table = FALSE,
        showProgress = FALSE
      ),
      error = function(error) NULL
    ),
    warning = function(warning) {
      regular <<- FALSE
      invokeRestart("muffleWarning")
    }
  )
  is_empty <- function(column) is.logical(column) && all(is.na(column))
  if (regular && length(table) >= max(grid$kept) && all(vapply(table[-grid$kept], is_empty, NA))) {
    columns <- lapply(table[grid$kept], clean_text, grid$sep)
    blank <- is.character(columns[[1]]) && any(columns[[1]] == "")
    if (all(lengths(columns) > 0) && !blank) {
      whole <- any(vapply(columns, is.integer, NA))
      structure(columns, signed = whole && lost_plus_signs(plain, columns, grid$sep))
    }
  }
}

# Whether a number that fread() read had a plus sign, which as part of an id must be kept. The signs
# that open the file's fields are counted against those in its `columns` of text.
lost_plus_signs <- function(file, columns, sep) {
  bytes <- readBin(file, "raw", file.size(file))
  signs <- grepRaw("+", bytes, fixed = TRUE, all = TRUE)
  signs <- signs[bytes[pmax(signs - 1, 1)] %in% charToRaw(paste0("\n\" ", sep))]
  count <- function(text) sum(nchar(text) - nchar(gsub("(^| )\\+", "\\1", text)))
  length(signs) > 0 && length(signs) >
    sum(vapply(Filter(is.character, columns), function(x) count(x[grepl("+", x, fixed = TRUE)]), 1))
}

# The file, or a `copy` of it that is not compressed and, if `blanks` separate, has no tabs.
plain_text_file <- function(file, copy, blanks) {
  top <- read_bytes(file, file_top$bytes)
  tabs <- blanks && any(top == charToRaw("\t"))
  if (!tabs && identical(top, readBin(file, "raw", length(top))) && !grepl("\\.(gz|bz2)$", file)) {
    return(file)
  }
  connection <- file(copy, "wb")
  on.exit(close(connection))
  read_chunks(file, function(chunk, size) {
    check_memory(fread_bytes_per_file_byte * size, "Reading the file", "Read a part of it.")
    if (tabs) {
      chunk[grepRaw("\t", chunk, fixed = TRUE, all = TRUE)] <- charToRaw(" ")
    }
    writeBin(chunk, connection)
  })
  copy
}

# The column with its text trimmed. NULL if it holds what only the slow way understands: another
# encoding, a quotation mark, a comment or a stray separator.
clean_text <- function(column, sep) {
  if (!is.character(column)) {
    return(column)
  }
  distinct <- unique(column)
  odd <- paste0("[\\x01-\\x08\\x0a-\\x1f\"]|\\xef\\xbb\\xbf|^[#%]+(\\s|$)", if (sep == "") "|\\t")
  if (!all(validUTF8(distinct)) || any(grepl(odd, distinct, perl = TRUE, useBytes = TRUE))) {
    return(NULL)
  }
  trimmed <- trim_text(distinct)
  if (identical(trimmed, distinct)) column else trimmed[match(column, distinct)]
}

# Whether fread() found the rows that the top of the file is known to hold.
starts_alike <- function(columns, top) {
  alike <- function(column, text) {
    if (is.numeric(column)) {
      text <- suppressWarnings(as.numeric(text))
    }
    isTRUE(all.equal(column[seq_along(text)], text, tolerance = 1e-12)) || is.object(column)
  }
  !is.null(columns) && all(mapply(alike, columns, top))
}
