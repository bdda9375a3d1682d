# Text files and workbooks both become a grid, so that one piece of code finds the table in either.
#
#   cells  a matrix of trimmed text, without empty rows
#   line   each row's line in the file
#   width  the number of fields that each row had, or NULL in a workbook
#   sep    the separator, or NULL in a workbook
#   exact  the texts that a workbook holds as numbers, whose decimal mark is never in doubt
#   kept   the places in the file of the columns, once the empty ones are dropped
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

text_grid <- function(text, file, sep) {
  lines <- text$lines
  declared <- which(grepl("^\"?sep=.\"?$", utils::head(lines, 1)))
  if (length(declared) > 0) {
    sep <- sep %||% sub("^\"?sep=(.).*", "\\1", lines[1])
    lines[1] <- ""
  }
  lines <- drop_comments(lines)
  sep <- sep %||% guess_separator(lines)
  grid <- fields_grid(split_lines(lines, seq_along(lines), sub(" ", "", sep), file))
  grid$notes <- text$notes
  # "#rstats" may be a node, but not when it stands alone.
  remarks <- which(startsWith(grid$cells[, 1], "#") | startsWith(grid$cells[, 1], "%"))
  remarks <- remarks[grid$width[remarks] != commonest(grid$width) | grid$width[remarks] == 1]
  if (length(remarks) == 0) {
    return(grid)
  }
  note <- paste0("Skipped ", count_of(length(remarks), "comment"), ".")
  add_notes(take_grid(grid, -remarks), note)
}

# Blanks the lines that open with "# " or "% ". The last one above the data is kept if it names
# the columns, as in the files of SNAP, NumPy and Netzschleuder.
drop_comments <- function(lines) {
  comment <- grepl("^\\s*[#%]+(\\s|$)", lines, perl = TRUE)
  header <- match(TRUE, !comment & nzchar(lines), nomatch = 1) - 1
  names <- sub("^[#%\\s]+", "", lines[header], perl = TRUE)
  lines[comment] <- ""
  if (header > 0) {
    both <- c(names, gsub("\"(\\\\.|[^\"])*\"", "x", lines[header + 1], perl = TRUE))
    marked <- all(grepl("[\t,;|]", both))
    words <- strsplit(paste0(trimws(both, "left"), " "), if (marked) "[\t,;|]" else "[\t,;| ]+")
    known <- !is.null(named_ends(words[[1]])) ||
      plain_words(words[[1]][1]) %in% c("index", "nodeid")
    lines[header] <- if (known && length(words[[1]]) == length(words[[2]])) names else ""
  }
  lines
}

fields_grid <- function(rows) {
  width <- rows$width
  check_memory(24 * length(width) * max(width, 0), "The file's table", "Check its separator.")
  cells <- matrix("", length(width), max(width, 0))
  cells[cbind(rep.int(seq_along(width), width), sequence(width))] <- rows$fields
  new_grid(cells, rows$line, rows$file, width, rows$sep)
}

# How far down a header is looked for.
max_title_rows <- 30

# Drops what stands above the table: the rows above one that is_header(), or else the titles.
start_at <- function(grid, is_header) {
  top <- seq_len(min(nrow(grid$cells), max_title_rows))
  first <- Find(function(row) is_header(grid$cells[row, ]), top) %||%
    Find(function(row) !is_title(grid, row), top) %||% 1
  if (first > 1) {
    title <- apply(grid$cells[seq_len(first - 1), , drop = FALSE], 1, Find, f = nzchar)
    grid <- take_grid(grid, -seq_len(first - 1))
    note <- paste0("Skipped the title above line ", grid$line[1], ": ", list_of(title, "row"), ".")
    grid$notes <- c(grid$notes, note)
  }
  align_header(drop_empty_columns(grid))
}

# A single cell, or more words than a table of numbers below has columns. The tip of a triangle is
# a single cell too.
is_title <- function(grid, row) {
  if (identical(as.numeric(grid$width), as.numeric(seq_len(max(3, nrow(grid$cells)))))) {
    return(FALSE)
  }
  filled <- rowSums(grid$cells[c(row, nrow(grid$cells)), , drop = FALSE] != "")
  filled[1] == 1 || identical(grid$sep, "") && filled[1] > filled[2] &&
    !is_number_text(grid$cells[row, 1]) && holds_numbers(utils::tail(grid$cells[, 1], 2))
}

drop_empty_columns <- function(grid) {
  used <- colSums(grid$cells != "") > 0
  grid$cells <- grid$cells[, used, drop = FALSE]
  grid$kept <- (grid$kept %||% seq_along(used))[used]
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
  named <- !all(is_number_text(top)) &&
    (all(grepl("^[0-9]+$", left)) || !has_edge_header(top) && holds_numbers(grid$cells[-1, -1]))
  if (!anyDuplicated(left) && (named || setequal(left, top))) {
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
      c(
        "Quote names that hold the separator, and remove notes below the table. {.arg sep} sets the
         separator, and {.arg skip} passes over a title.",
        if (grid$sep %in% c("", "\t") && looks_like_sif(grid$cells)) {
          "If each line is a node, a kind of edge and other nodes, set {.code format = \"sif\"}."
        } else if (length(unique(width)) > 2 || !anyDuplicated(grid$cells[, 1])) {
          "If each line is a node followed by its neighbours, set {.code format = \"adjlist\"}."
        }
      )
    )
  }
}

# The `columns` below the header, and the `line` of each row.
grid_table <- function(grid, header) {
  check_regular(grid)
  cells <- grid$cells
  rows <- seq_len(nrow(cells)) > header
  columns <- lapply(seq_len(ncol(cells)), function(column) cells[rows, column])
  names(columns) <- if (header) cells[1, ] else paste0("V", seq_along(columns))
  drop_headers(list(columns = columns, line = grid$line[rows]), header)
}

# A header comes again where files were joined.
drop_headers <- function(table, header) {
  columns <- table$columns
  if (!header || !all(vapply(columns, is.character, NA))) {
    return(table)
  }
  again <- which(columns[[1]] == names(columns)[1])
  same <- Map(function(text, name) text[again] == name, columns, names(columns))
  again <- again[Reduce(`&`, same)]
  if (length(again) > 0) take_table(table, -again) else table
}

take_table <- function(table, rows) {
  table$columns <- lapply(table$columns, `[`, rows)
  table$line <- table$line[rows]
  table
}
