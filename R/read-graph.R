#' Read a decorated graph from files
#'
#' Reads a network as the repositories hand it out, or as a table in text or in an Excel workbook,
#' and builds the graph as [decorated_graph()] does. The format is recognised from the contents.
#' Whatever the file holds is used, or is named in a message. A file that could be read in two ways
#' gets an error that shows the call for each.
#'
#' @inheritSection decorated_graph What is left out
#'
#' @section Formats:
#' | `format` | the file holds | directed if |
#' |---|---|---|
#' | `"edges"` | a row for each edge, with or without a header | you or its `Type` say so |
#' | `"nominations"` | a row for each respondent, and columns of those named | you say so |
#' | `"matrix"` | a square table or one triangle of it, with or without names | you say so |
#' | `"incidence"` | a row for each node of one kind, a column for each of another | |
#' | `"adjlist"` | a line for each node, followed by its neighbours | you say so |
#' | `"networkx"` | edges with dictionaries, as in `a b {'weight': 2}` | you say so |
#' | `"konect"` | KONECT's edges, under `% sym`, `% asym` or `% bip` | `asym` |
#' | `"snap"` | SNAP's edges, under its comments | it says so, and is not symmetric |
#' | `"mtx"` | Matrix Market, as in Network Repository | it is not symmetric |
#' | `"pajek"` | a `.net` file, or the first network of a `.paj` file | it has arcs |
#' | `"dl"` | UCINET's matrices, edge lists or node lists | it is not symmetric |
#' | `"graphml"`, `"gexf"` | GraphML and Gephi's GEXF, which need the xml2 package | it says so |
#' | `"gml"` | GML, which needs the igraph package | it says so |
#' | `"json"` | JSON of D3, networkx or Cytoscape, which needs jsonlite | it or you say so |
#' | `"sif"` | Cytoscape's lines of a node, a kind of edge and other nodes | you say so |
#' | `"gdf"`, `"tgf"` | a section of nodes and one of edges | it or you say so |
#' | `"mpx"` | multinet's actors, layers and edges | a layer says so |
#' | `"muxviz"` | muxViz's configuration, which lists the other files | you say so |
#' | `"extended"` | muxViz's rows of node, layer, node, layer, weight | you say so |
#'
#' Node names, nodes without an edge, and the two sides of a two-mode network are kept wherever the
#' file has them. Pajek's relations, UCINET's several matrices, GEXF's kinds and Cytoscape's
#' interactions become layers. Links between layers are dropped, with a count.
#'
#' Files of Stata, SPSS, SAS, MATLAB, NumPy, R and some others are not read. The error names the
#' format, and gives the call that reads it if R has one.
#'
#' A file may be compressed with gzip, bzip2 or xz. It may also be a zip or tar archive with one
#' network, as KONECT, Network Repository and Netzschleuder serve them; the archive's names of the
#' nodes are then used. Netzschleuder's CSV files do not record direction, so set
#' `directed = "keep"` for a directed network.
#'
#' With the data.table package installed, a long table of edges is read many times faster.
#'
#' @section The columns of an edge list:
#' The two ends are the columns that you name, or else a pair such as `source` and `target`.
#' Otherwise the values decide: the two ends share their values, and a time, a year or a layer does
#' not. Where they leave a doubt, the function stops.
#'
#' Without a header, a column of numbers after the ends is the weight, unless it holds Unix times,
#' and one of text is the layer (the label, if `type = "categorical"`). Once you give one position,
#' as in `from = 2, to = 3`, only the columns that you give are read. A first line that counts the
#' nodes and the edges is recognised.
#'
#' @section Cells:
#' The separator, the decimal mark, and UTF-8, UTF-16 or Windows-1252 text are detected. Empty rows,
#' comments after `#` or `%` at the start of a line, a title above the header, and spaces around a
#' field are passed over. Ids are read as written: `007` is not `7`, and `NA` is a name.
#'
#' An empty or `NA` weight marks an unobserved pair. In a matrix, so does an empty cell if zeros are
#' written elsewhere; if none are, it means no edge. A spreadsheet's error, such as `#N/A`, is
#' unobserved too, except in the old `.xls` format, where it cannot be told from an empty cell. A
#' workbook's dates are read as `2024-01-31`.
#'
#' Weights and the attributes of nodes are read alike: digits may be grouped, as in `1,250.5`, and
#' `n/a` is missing. Where `2,450` could be a fraction or thousands, `dec` must say which.
#'
#' @param file A path, or a vector of paths with one for each layer. The layers take the vector's
#'   names, or else those of the files.
#' @inheritParams decorated_graph
#' @param nodes As in [decorated_graph()], or the path of a table of nodes, which may be the
#'   workbook that holds the edges. In muxViz's layout file, `nodeLabel` becomes the name of the
#'   node `nodeID`, and in Netzschleuder's `nodes.csv`, `name` or `label` becomes that of the node
#'   `index`.
#' @param layer_names The path of a table of the layers' ids and names, as muxViz keeps them.
#' @param format `"auto"`, or one of the formats below.
#' @param header Whether the table's first row holds names. By default it is detected.
#' @param sep,dec The field separator (`" "` for any run of blanks) and the decimal mark.
#' @param skip The number of lines to pass over at the top.
#' @param encoding The encoding of a file without a byte-order mark, as in [iconvlist()].
#' @param sheet The workbook's sheet, by name or position, or several sheets as layers. Workbooks
#'   need the readxl package.
#' @param comment Whether a row of edges that starts with `#` or `%`, with no space after it, is a
#'   comment. By default it is one if the other ids are numbers.
#' @return A [decorated_graph()].
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("Calls in May", "From;To;Weight", "ann;bo;1,5", "bo;cy;2", "ann;di;0,25"), file)
#' g <- read_decorated_graph(file)
#' g
#' as.data.frame(g)
#'
#' # A two-mode network from KONECT
#' writeLines(c("% bip unweighted", "% 4 3 2", "1 1", "1 2", "2 1", "3 2"), file)
#' read_decorated_graph(file)
#' unlink(file)
#' @export
read_decorated_graph <- function(file, type = "auto", ..., from = NULL, to = NULL, layer = NULL,
                                 label = NULL, weight = NULL, observed = NULL, nodes = NULL,
                                 directed = "auto", combine = NULL, storage = "auto",
                                 layer_names = NULL, format = "auto", header = NULL, sep = NULL,
                                 dec = NULL, skip = 0, encoding = NULL, sheet = NULL,
                                 bipartite = NULL, comment = NULL) {
  check_no_dots(...)
  bipartite <- bipartite %||% if (declares_sides(nodes)) TRUE
  request <- new_request(type, directed, combine, storage, bipartite)
  options <- c(reading_options(header, sep, dec, skip, encoding, sheet, comment), list(
    format = check_choice(format, c("auto", names(file_formats()))),
    columns = new_columns(from, to, layer, label, weight, observed), type = type,
    bipartite = bipartite, combine = combine, one_workbook = identical(nodes, file),
    given = c(nodes = !is.null(nodes), layer_names = !is.null(layer_names))
  ))
  source <- if (length(check_files(file)) > 1 || !is.null(names(file)) || length(sheet) > 1) {
    merge_sources(layer_sources(file, options))
  } else {
    file_source(file, options)
  }
  if (!is.null(layer_names)) {
    source <- with_layer_file(source, layer_names, options)
  }
  source <- with_given_nodes(source, nodes, options)
  source$notes <- c(
    source$notes, note_lookalikes(if (!source$numeric_ids) unique(source$nodes$name), "node"),
    note_lookalikes(names(source$layers), "layer"),
    if (!source$numeric_ids && source$naming == "edges") note_stray_ids(source$nodes$name)
  )
  request$combine <- request$combine %||% source[["combine"]]
  encode_source(source, request)
}

# "ann", "Ann" and "ann." may be one node typed three ways, but only the user can tell.
note_lookalikes <- function(names, noun) {
  folded <- sub("\\.$", "", fold_text(as.character(names)))
  twin <- anyDuplicated(folded)
  if (twin > 0) {
    alike <- list_of(names[folded == folded[twin]], noun)
    paste("The", alike, "look alike, and were kept apart.")
  }
}

# One word among numbers is more likely a slip, or a row of units, than a node.
note_stray_ids <- function(names) {
  stray <- names[!grepl("^[-+]?[0-9]", names, perl = TRUE)]
  if (length(stray) == 1 && length(names) >= end_evidence$few) {
    paste0("The ", list_of(stray, "node"), " is not a number, and all the others are.")
  }
}

# A layer from each file, or from each sheet of one workbook.
layer_sources <- function(file, options) {
  by_sheet <- length(options$sheet) > 1
  if (by_sheet && length(file) > 1) {
    abort_decographon("Give several files or several sheets, not both.")
  }
  parts <- if (by_sheet) options$sheet else file
  names <- if (by_sheet) parts else tools::file_path_sans_ext(basename(file), compression = TRUE)
  # Within one layer, a third column is a weight even if the whole is to be a multiplex.
  if (options$type != "weighted") {
    options$type <- "auto"
  }
  sources <- lapply(parts, function(part) {
    if (by_sheet) file_source(file, replace(options, "sheet", part)) else file_source(part, options)
  })
  stats::setNames(sources, ifelse(rlang::names2(parts) == "", names, rlang::names2(parts)))
}
