# An xlsx file is a zip archive, and an xls file is an OLE container.
workbook_signatures <- list(xlsx = c(0x50, 0x4b, 0x03, 0x04), xls = c(0xd0, 0xcf, 0x11, 0xe0))

is_workbook <- function(bytes) {
  any(vapply(workbook_signatures, starts_with_bytes, NA, bytes = bytes))
}

# The grid of the chosen sheet, or of the first that holds a table.
workbook_grid <- function(bytes, file, options) {
  check_package("readxl", "to read a workbook")
  # readxl needs a plain file, and goes by its extension.
  copy <- tempfile(fileext = if (bytes[1] == 0x50) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  writeBin(bytes, copy)
  unreadable <- function(error) {
    abort_file(file, "It is not an Excel workbook, or is damaged.", "If it is a zip, unpack it.")
  }
  sheets <- tryCatch(readxl::excel_sheets(copy), error = unreadable)
  chosen <- choose_sheets(options$sheet, sheets, file)
  tables <- lapply(chosen, function(sheet) {
    tryCatch(sheet_cells(copy, sheet, options$skip), error = unreadable)
  })
  filled <- which(vapply(tables, function(cells) any(rowSums(cells != "") > 1), NA))
  if (length(filled) == 0) {
    abort_file(file, "It holds no table.")
  }
  # A sheet with the header of an edge list goes before a cover sheet or a table of nodes.
  headed <- Filter(function(sheet) {
    any(apply(utils::head(tables[[sheet]], max_title_rows), 1, has_edge_header))
  }, filled)
  first <- c(headed, filled)[1]
  notes <- character()
  if (length(filled) > 1) {
    others <- list_of(chosen[setdiff(filled, first)], "sheet")
    notes <- paste0("Read ", list_of(chosen[first], "sheet"), ", and not ", others, ".")
    inform_decographon(c("{notes}", i = "{.arg sheet} chooses one, or several as layers."))
  }
  new_grid(tables[[first]], options$skip + seq_len(nrow(tables[[first]])), file, notes = notes)
}

choose_sheets <- function(sheet, sheets, file) {
  if (is.null(sheet)) {
    return(sheets)
  }
  found <- if (is.atomic(sheet)) match(sheet, if (is.numeric(sheet)) seq_along(sheets) else sheets)
  if (length(found) != 1 || is.na(found)) {
    abort_file(file, "It has no sheet {describe_value(sheet)}.", "Its sheets are {.val {sheets}}.")
  }
  sheets[found]
}

sheet_cells <- function(path, sheet, skip) {
  table <- readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(c(skip + 1, 1), c(NA, NA)), col_names = FALSE, col_types = "text",
    progress = FALSE, .name_repair = "minimal"
  )
  cells <- matrix(as.character(unlist(table, use.names = FALSE)), nrow(table))
  replace(cells, is.na(cells), "")
}
