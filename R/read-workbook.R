# Excel workbooks, as the grid that the same table would give as text.

# An xlsx file is a zip archive with a folder "xl", and an xls file is an OLE container.
is_workbook <- function(bytes, file) {
  if (!is_zip(bytes)) {
    return(starts_with_bytes(bytes, c(0xd0, 0xcf, 0x11, 0xe0)))
  }
  members <- zip_members(file)$Name
  is.null(members) || any(startsWith(members, "xl/"))
}

# The grid of the chosen sheet, or of the likeliest.
workbook_grid <- function(bytes, file, options) {
  check_package("readxl", "to read a workbook")
  # readxl needs a plain file, and goes by its extension.
  copy <- tempfile(fileext = if (bytes[1] == 0x50) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  writeBin(bytes, copy)
  unreadable <- function(error) {
    abort_file(file, "It is not an Excel workbook or zip archive, or is damaged.")
  }
  sheets <- tryCatch(readxl::excel_sheets(copy), error = unreadable)
  chosen <- choose_sheets(options$sheet, sheets, file)
  tables <- lapply(chosen, function(sheet) {
    tryCatch(sheet_cells(copy, match(sheet, sheets), options$skip), error = unreadable)
  })
  found <- find_sheet(stats::setNames(tables, chosen), options, file)
  cells <- tables[[found$sheet]]
  grid <- new_grid(cells, options$skip + seq_len(nrow(cells)), file, notes = found$notes)
  c(grid, list(exact = attr(cells, "exact")))
}

# list(sheet, notes). The edges are on the first sheet that shows it by its header or its name. With
# the option `side`, the sheet wanted is that of the nodes, which has the `known` ids, each once.
find_sheet <- function(tables, options, file) {
  side <- options$side
  width <- vapply(tables, function(cells) max(rowSums(cells != ""), 0), 1)
  called <- function(pattern) grepl(pattern, names(tables), ignore.case = TRUE)
  nodes <- called("node|vert|actor|attrib")
  headed <- vapply(tables, function(cells) {
    length(cells) > 0 && any(apply(utils::head(cells, max_title_rows), 1, has_edge_header))
  }, NA)
  best <- function(score, open) which(open)[which.max(score[open])]
  read <- sheet <- best(2 * headed + called("edge|link|\\bties?\\b|matri") - nodes, width > 1)
  if (!is.null(side)) {
    taken <- if (side$shared) match(choose_sheets(side$taken, names(tables), file), names(tables))
    taken <- if (side$shared && is.null(side$taken)) sheet else taken
    lists <- function(column) all(side$known %in% column) && !anyDuplicated(column[column != ""])
    listing <- vapply(tables, function(cells) length(cells) > 0 && any(apply(cells, 2, lists)), NA)
    sheet <- best(2 * listing + nodes - headed, width > 0 & !seq_along(tables) %in% taken)
    read <- c(taken, sheet)
  }
  if (length(sheet) == 0) {
    abort_file(file, "It holds no table{if (!is.null(side)) ' of nodes'}.")
  }
  # Where the nodes come from the same workbook, their reader accounts for the sheets.
  others <- if (!isTRUE(options$one_workbook)) setdiff(which(width > 0), read)
  notes <- if (length(others) > 0) {
    sheets <- lapply(list(read, others), function(k) list_of(names(tables)[k], "sheet", Inf))
    hint <- "`sheet` chooses one, or several as layers. `nodes` may be the workbook too."
    c(paste0("Read ", sheets[[1]], ", and not ", sheets[[2]], "."), hint = if (is.null(side)) hint)
  }
  list(sheet = sheet, notes = notes)
}

choose_sheets <- function(sheet, sheets, file) {
  if (is.null(sheet)) {
    return(sheets)
  }
  found <- if (is.atomic(sheet)) match_names(sheet, sheets)
  if (length(found) != 1 || is.na(found)) {
    abort_file(file, "It has no sheet {describe_value(sheet)}.", "Its sheets are {.val {sheets}}.")
  }
  sheets[found]
}

# A matrix of text, whose attribute `exact` lists the texts that stand for numeric cells.
sheet_cells <- function(path, sheet, skip) {
  table <- readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(skip + 1, 1), c(NA, NA)), col_names = FALSE, col_types = "list",
    progress = FALSE, .name_repair = "minimal"
  )
  values <- c(list(), unlist(table, recursive = FALSE, use.names = FALSE))
  dated <- vapply(values, is.object, NA)
  numeric <- vapply(values, is.numeric, NA)
  text <- character(length(values))
  text[dated] <- date_text(as.numeric(unlist(values[dated])))
  text[numeric] <- number_names(as.numeric(unlist(values[numeric])))
  text[!dated & !numeric] <- vapply(values[!dated & !numeric], as.character, "")
  errors <- error_cells(path, sheet)
  errors[, 1] <- errors[, 1] - skip
  cells <- matrix("", max(nrow(table), errors[, 1]), max(ncol(table), errors[, 2]))
  cells[seq_len(nrow(table)), seq_along(table)] <- replace(text, is.na(text), "")
  cells[errors[errors[, 1] > 0, , drop = FALSE]] <- "#N/A"
  structure(cells, exact = unique(text[numeric]))
}

# As ISO 8601 has them. readxl gives a time of day the date on which Excel's calendar starts.
date_text <- function(seconds) {
  text <- format(.POSIXct(round(seconds), "UTC"), "%Y-%m-%d %H:%M:%S")
  sub("^1899-12-31 | 00:00:00$", "", text)
}

# The rows and columns of the cells that hold an error such as #N/A, which readxl gives as empty.
error_cells <- function(path, sheet) {
  members <- zip_members(path)
  part <- function(name) {
    size <- members$Length[members$Name %in% name]
    if (length(size) != 1) {
      return("")
    }
    connection <- unz(path, name, "rb")
    on.exit(close(connection))
    rawToChar(readBin(connection, "raw", size))
  }
  sheets <- all_matches(part("xl/workbook.xml"), "<(\\w+:)?sheet\\s[^>]*>")
  links <- all_matches(part("xl/_rels/workbook.xml.rels"), "<(\\w+:)?Relationship\\s[^>]*>")
  link <- links[match(xml_attribute(sheets, "\\w+:id")[sheet], xml_attribute(links, "Id"))]
  xml <- part(sub("^(/xl/)?", "xl/", xml_attribute(link, "Target")))
  places <- xml_attribute(all_matches(xml, "<(\\w+:)?c\\s[^>]*\\bt=[\"']e[\"'][^>]*>"), "r")
  places <- places[!is.na(places)]
  column <- vapply(strsplit(sub("[0-9]+", "", places), ""), function(letters) {
    sum(match(letters, LETTERS) * 26^(rev(seq_along(letters)) - 1))
  }, 0)
  cbind(as.numeric(sub("[A-Z]+", "", places)), column)
}

xml_attribute <- function(tags, name) {
  capture(tags, sprintf("\\s%s\\s*=\\s*(?|\"([^\"]*)\"|'([^']*)')", name))
}
