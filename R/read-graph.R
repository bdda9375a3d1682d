#' Read a decorated graph from files
#'
#' Reads an edge list, an adjacency matrix or a multilayer format, from text or an Excel workbook,
#' and builds the graph as [decorated_graph()] does. Files may be compressed with gzip, bzip2 or xz.
#' `print()` of the result says what was assumed, and a file that could be read in two ways gets an
#' error that names the argument to set.
#'
#' @section Formats:
#' | `format` | the file holds |
#' |---|---|
#' | `"edges"` | a row for each edge, with or without a header |
#' | `"matrix"` | a square table or one triangle of it, with or without the nodes' names |
#' | `"mpx"` | multinet's format, with its actors' attributes and its layers' directions |
#' | `"extended"` | muxViz's extended edge list: node, layer, node, layer, weight |
#'
#' Without a header, the first two columns of an edge list are the nodes. A further column of
#' numbers is the weight, and one of text is the layer (the label, if `type = "categorical"`). Give
#' positions for any other order, as in `layer = 1, from = 2, to = 3, weight = 4`.
#'
#' For muxViz's other layout, pass one file for each layer and the layout file as `nodes`, or pass
#' the configuration file that lists them. Links between layers are dropped, with a count.
#'
#' @section Cells:
#' The separator, the decimal mark, and UTF-8, UTF-16 or Windows-1252 text are detected. Empty rows,
#' comments after `#` or `%` at the start of a line, a title above the header, and spaces around a
#' field are passed over. Ids are read as written: `007` is not `7`, and `NA` is a name.
#'
#' An empty or `NA` weight marks an unobserved pair. In a matrix, so does an empty cell if zeros are
#' written elsewhere; if none are, it means no edge.
#'
#' @param file A path, or a vector of paths with one for each layer. The layers take the vector's
#'   names, or else those of the files.
#' @inheritParams decorated_graph
#' @param nodes As in [decorated_graph()], or the path of a table of nodes. In muxViz's layout file,
#'   `nodeLabel` becomes the name of the node `nodeID`.
#' @param layer_names The path of a table of the layers' ids and names, as muxViz keeps them.
#' @param format `"auto"`, or one of the formats below.
#' @param header Whether the table's first row holds names. By default it is detected.
#' @param sep,dec The field separator (`" "` for any run of blanks) and the decimal mark.
#' @param skip The number of lines to pass over at the top.
#' @param encoding The encoding of a file without a byte-order mark, as in [iconvlist()].
#' @param sheet The workbook's sheet, by name or position, or several sheets as layers. Workbooks
#'   need the readxl package.
#' @return A [decorated_graph()].
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("Calls in May", "From;To;Weight", "ann;bo;1,5", "bo;cy;2", "ann;di;0,25"), file)
#' g <- read_decorated_graph(file)
#' g
#' as.data.frame(g)
#' unlink(file)
#' @export
read_decorated_graph <- function(file, type = "auto", ..., from = NULL, to = NULL, layer = NULL,
                                 label = NULL, weight = NULL, observed = NULL, nodes = NULL,
                                 directed = "error", combine = NULL, storage = "auto",
                                 layer_names = NULL, format = "auto", header = NULL, sep = NULL,
                                 dec = NULL, skip = 0, encoding = NULL, sheet = NULL) {
  check_no_dots(...)
  request <- new_request(type, directed, combine, storage)
  options <- c(reading_options(header, sep, dec, skip, encoding, sheet), list(
    format = check_choice(format, c("auto", "edges", "matrix", "mpx", "extended")),
    columns = new_columns(from, to, layer, label, weight, observed), type = type
  ))
  files <- list(file = check_files(file), nodes = nodes, layer_names = layer_names)
  source <- read_source(files, options)
  source$notes <- c(
    source$notes, note_lookalikes(if (!source$numeric_ids) source$nodes$name, "node"),
    note_lookalikes(names(source$layers), "layer")
  )
  encode_source(source, request)
}

# "ann", "Ann" and "ann." may be one node typed three ways, but only the user can tell.
note_lookalikes <- function(names, noun) {
  folded <- sub("\\.$", "", fold_text(as.character(names)))
  twin <- anyDuplicated(folded)
  if (twin > 0) {
    alike <- list_of(names[folded == folded[twin]], noun)
    note <- paste("The", alike, "look alike, and were kept apart.")
    inform_decographon("{note}")
    note
  }
}

# `files` is list(file, nodes, layer_names).
read_source <- function(files, options) {
  file <- files$file
  if (length(file) > 1 || !is.null(names(file)) || length(options$sheet) > 1) {
    source <- layer_files_source(file, options)
  } else {
    content <- read_content(file, options)
    listed <- if (options$format == "auto") muxviz_configuration(content$lines, file)
    if (!is.null(listed) && !normalizePath(file) %in% normalizePath(listed$file)) {
      given <- Filter(Negate(is.null), files[-1])
      options$format <- if (is.null(listed$layer_names)) "edges" else "extended"
      return(read_source(replace(listed, names(given), given), options))
    }
    source <- file_source(file, options, content)
  }
  side <- reading_options(encoding = options$encoding)
  if (!is.null(files$layer_names)) {
    source <- with_layer_file(source, files$layer_names, side)
  }
  if (rlang::is_string(files$nodes)) {
    with_node_file(source, files$nodes, side)
  } else {
    with_nodes(source, files$nodes)
  }
}

# A layer from each file, or from each sheet of one workbook.
layer_files_source <- function(file, options) {
  by_sheet <- length(options$sheet) > 1
  if (by_sheet && length(file) > 1) {
    abort_decographon("Give several files or several sheets, not both.")
  }
  parts <- if (by_sheet) options$sheet else file
  names <- if (by_sheet) parts else tools::file_path_sans_ext(basename(file), compression = TRUE)
  # Within one layer, a third column is a weight even if the whole is to be a multiplex.
  options$type <- "auto"
  sources <- lapply(parts, function(part) {
    if (by_sheet) file_source(file, replace(options, "sheet", part)) else file_source(part, options)
  })
  names(sources) <- ifelse(rlang::names2(parts) == "", names, rlang::names2(parts))
  merge_sources(sources)
}

file_source <- function(file, options, content = read_content(file, options)) {
  format <- options$format
  mpx <- format == "mpx" || format == "auto" && is_mpx(file, content$lines)
  if (mpx && !is.null(content$lines)) {
    check_no_columns(options$columns, "an mpx file")
    return(mpx_source(content, file, options$sep))
  }
  grid <- start_at(read_grid(file, options, content), function(cells) {
    !isFALSE(options$header) && is_edge_header(cells, options$columns)
  })
  may_be_matrix <- format == "matrix" || format == "auto" && is.null(options$columns$from)
  margins <- if (may_be_matrix) matrix_margins(grid, options$header, format == "matrix")
  if (!is.null(margins)) {
    check_no_columns(options$columns, "a matrix")
    return(matrix_grid_source(grid, margins, options$dec))
  }
  if (format == "matrix" || may_be_matrix && is_broken_matrix(grid$cells)) {
    abort_file(
      file, "Its table, of {nrow(grid$cells)} x {ncol(grid$cells)} cells, is not a square matrix.",
      "Remove totals and notes. If it lists edges, set {.code format = \"edges\"}."
    )
  }
  edge_grid_source(grid, options)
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
