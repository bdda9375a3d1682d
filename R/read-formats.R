# The formats, in the order in which they are tried: those that announce themselves, and then the
# kinds of plain table.
#
#   recognise  takes an input (see R/read-input.R), of which it may see only the top
#   read       takes the input, and gives a source
#   tabular    whether `read` works on a grid, and so on a workbook too
#   partial    whether `read` takes the top of a long file, and fetches the rest itself
file_formats <- function() {
  list(
    muxviz = new_format(is_muxviz, muxviz_source),
    mpx = new_format(is_mpx, mpx_source),
    mtx = new_format(opening("^%+\\s*MatrixMarket"), mtx_source, partial = TRUE),
    konect = new_format(opening("^%\\s*(sym|asym|bip)\\b", 1), konect_source, partial = TRUE),
    snap = new_format(is_snap, snap_source, partial = TRUE),
    pajek = new_format(is_pajek, pajek_source),
    dl = new_format(opening("^dl($|[\\s,]+(n[rcm]?\\s*[=\\s]\\s*[0-9]|format\\b))", 1), dl_source),
    graphml = new_format(is_graphml, graphml_source),
    gexf = new_format(is_gexf, gexf_source),
    gml = new_format(is_gml, gml_source),
    json = new_format(is_json, json_source),
    gdf = new_format(opening("^nodedef>", 1), gdf_source),
    tgf = new_format(is_tgf, tgf_source),
    sif = new_format(function(input) has_extension(input, "sif"), sif_source),
    networkx = new_format(is_networkx, networkx_source),
    adjlist = new_format(is_adjlist, adjlist_source),
    nominations = new_format(is_survey, edges_source, tabular = TRUE, partial = TRUE),
    matrix = new_format(is_adjacency, adjacency_source, tabular = TRUE),
    incidence = new_format(is_incidence, incidence_source, tabular = TRUE),
    extended = new_format(is_extended, extended_source, tabular = TRUE, partial = TRUE),
    edges = new_format(function(input) TRUE, edges_source, tabular = TRUE, partial = TRUE)
  )
}

new_format <- function(recognise, read, tabular = FALSE, partial = FALSE) {
  list(recognise = recognise, read = read, tabular = tabular, partial = partial)
}

opening <- function(pattern, lines = 3) {
  function(input) opens_with(input, pattern, lines)
}

file_source <- function(file, options) {
  input <- open_input(file, options)
  if (isTRUE(input$packed)) {
    return(archive_source(input))
  }
  formats <- Filter(function(format) format$tabular || is.null(input$workbook), file_formats())
  format <- if (options$format == "auto") {
    check_not_foreign_text(input)
    Find(function(format) format$recognise(input), formats)
  } else {
    formats[[options$format]]
  }
  if (is.null(format)) {
    abort_file(file, "It is a workbook, and the format {.val {options$format}} is text.")
  }
  format$read(if (format$partial) input else reopen(input, whole = TRUE))
}
