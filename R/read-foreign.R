# Formats that are not read here. Each is named, with the way to read it, as it would otherwise be
# called damaged text, or worse, pass for a table.

# `start` is a pattern for the first bytes, with "." for each that is no printable character, and
# `extension` one for the file's name. `call` reads the file, whose path is %s, into R.
foreign_format <- function(start = NA, extension = NA, call = NA) {
  list(start = start, extension = extension, call = call)
}

foreign_formats <- list(
  "Stata's" = foreign_format("^<stata_dta>", "dta", "haven::read_dta(%s)"),
  "SPSS's" = foreign_format("^\\$FL[23]@", "z?sav", "haven::read_sav(%s)"),
  "SPSS's portable" = foreign_format(NA, "por", "haven::read_por(%s)"),
  "SAS's" = foreign_format(NA, "sas7bdat", "haven::read_sas(%s)"),
  "SAS's transport" = foreign_format("^HEADER RECORD\\*{7}LIB", "xpt", "haven::read_xpt(%s)"),
  "R's RDS" = foreign_format("^X\\.{8}", NA, "readRDS(%s)"),
  "R's RData" = foreign_format("^RD[XA][23]\\.[XA]\\.", NA, "get(load(%s))"),
  "MATLAB's HDF5" = foreign_format("^MATLAB 7\\.3 MAT", NA, "rhdf5::h5dump(%s)[[1]]"),
  "MATLAB's" = foreign_format("^MATLAB 5\\.0 MAT", NA, "R.matlab::readMat(%s)[[1]]"),
  "NumPy's" = foreign_format("^\\.NUMPY\\.", NA, "RcppCNPy::npyLoad(%s)"),
  "the HDF5" = foreign_format("^\\.HDF\\.{4}", NA, "rhdf5::h5dump(%s)[[1]]"),
  "the Parquet" = foreign_format("^PAR1\\.", "parquet", "arrow::read_parquet(%s)"),
  "the Feather" = foreign_format("^ARROW1\\.", "feather", "arrow::read_feather(%s)"),
  "the OpenDocument" = foreign_format("^PK.*opendocument", NA, "readODS::read_ods(%s)"),
  "the LGL" = foreign_format(NA, "lgl", "igraph::read_graph(%s, \"lgl\")"),
  "NumPy's or SciPy's npz" = foreign_format(NA, "npz"),
  "Python's pickle" = foreign_format(NA, "(pkl|g?pickle)"),
  "graph-tool's" = foreign_format("^\\.{3} gt", "gt(\\.zst)?"),
  "Gephi's project" = foreign_format(NA, "gephi"),
  "Cytoscape's session or CX" = foreign_format(NA, "(cys|cx2?)"),
  "UCINET's binary" = foreign_format(NA, "##[hd]"),
  "NetDraw's VNA" = foreign_format("^(?i)\\*(node|tie) (data|properties)", "vna"),
  "Tulip's" = foreign_format("^\\(tlp ", "tlp"),
  "the LEDA" = foreign_format("LEDA\\.GRAPH"),
  "the DIMACS" = foreign_format("(^|\\.)p (edge|col|sp|max) +[0-9]+ +[0-9]+\\."),
  "the METIS" = foreign_format(NA, "metis"),
  "the graph6" = foreign_format("^>>(graph|sparse)6<<", "[gs]6")
)

# A `side` table is one of nodes or layers.
check_not_foreign <- function(bytes, file, side) {
  top <- utils::head(bytes, 200)
  start <- rawToChar(replace(top, top < 0x20 | top > 0x7e, charToRaw(".")))
  found <- Filter(function(format) {
    !is.na(format$start) && grepl(format$start, start, perl = TRUE) ||
      !is.na(format$extension) && has_extension(list(file = file), format$extension)
  }, foreign_formats)
  if (length(found) > 0) {
    abort_foreign(file, names(found)[1], found[[1]]$call, side)
  }
}

check_not_foreign_text <- function(input) {
  if (opens_with(input, "^(strict )?(di)?graph\\b.*\\{")) {
    abort_foreign(input$file, "the DOT")
  }
  if (opens_with(input, "^<(\\?xml|!doctype|html)") && !is_graphml(input) && !is_gexf(input)) {
    abort_foreign(input$file, "an XML or HTML")
  }
}

abort_foreign <- function(file, name, call = NA, side = FALSE) {
  advice <- if (is.na(call)) {
    "Open it in the program that wrote it, and export it as GraphML, Matrix Market or a CSV table."
  } else {
    call <- sprintf(call, encodeString(file, quote = "\""))
    if (side) "Read it with {.code {call}}." else "Read it with {.code decorated_graph({call})}."
  }
  abort_file(file, "It is in {name} format.", advice)
}
