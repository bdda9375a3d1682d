# multinet's format: comma-separated sections, each under a heading such as #EDGES. Lines before the
# first heading are edges, and "--" opens a comment.

mpx_sections <- c(
  "version", "type", "layers", "actorattributes", "nodeattributes", "vertexattributes",
  "edgeattributes", "actors", "nodes", "vertices", "edges"
)

mpx_numbers <- c("numeric", "double", "integer")

# The section that each line opens, or NA. Only a whole line does, as "#typescript" may be an actor.
# The type and the version may stand on the heading's own line.
mpx_headings <- function(lines) {
  marked <- grep("^\\s*#[A-Za-z0-9. \t]+[,\\s]*$", lines, perl = TRUE)
  valued <- "^\\W*(type(?=\\s+multi(plex|layer)\\b)|version(?=\\s+[0-9])).*"
  words <- sub(valued, "\\1", tolower(lines[marked]), perl = TRUE)
  found <- mpx_sections[match(plain_words(words), mpx_sections)]
  replace(rep(NA_character_, length(lines)), marked, found)
}

is_mpx <- function(input) {
  heading <- "^#(EDGES|ACTORS|LAYERS|ACTOR ATTRIBUTES|TYPE( multi(plex|layer))?)\\s*$"
  has_extension(input, "mpx") || any(grepl(heading, input$lines, perl = TRUE))
}

mpx_source <- function(input) {
  file <- input$file
  lines <- input$lines
  heading <- mpx_headings(lines)
  section <- c("edges", heading[!is.na(heading)])[cumsum(!is.na(heading)) + 1]
  data <- is.na(heading) & !grepl("^\\s*(--|# |[,\\s]*$)", lines, perl = TRUE)
  multilayer <- any(grepl("^[^-]*multilayer", lines[section == "type"], ignore.case = TRUE))
  check_mpx_headings(lines, data, section, file)
  # The cells of some sections, whose rows must fill their first `needed` fields.
  read <- function(names, needed) {
    rows <- which(data & section %in% names)
    mpx_cells(lines[rows], rows, input$options$sep %||% ",", needed, file)
  }
  edges <- read("edges", 3 + multilayer)
  if (multilayer) {
    edges <- within_layers(edges)
  }
  declared <- mpx_layers(read("layers", 2)$columns)
  vertices <- read(c("nodes", "vertices"), 2)$columns
  actors <- mpx_actors(read("actors", 1)$columns, read("actorattributes", 2)$columns, file)
  ends <- edges$columns[1:2]
  names <- unique(c(actors$name, as_names(c(vertices[[1]], ends[[1]], ends[[2]]))))
  layer <- edges$columns[[3]]
  layers <- unique(c(declared$name, sort_names(c(layer, vertices[[2]]), FALSE)))
  values <- mpx_edge_values(edges, read("edgeattributes", 2)$columns, input)
  listing <- list(
    n = length(names), names = names, attributes = as.list(join_nodes(names, list(actors)))[-1],
    ends = cbind(match_ids(ends[[1]], names), match_ids(ends[[2]], names)), directed = FALSE,
    table = c(list(layer = factor(layer, layers)), values)
  )
  source <- listing_source(listing, input$options$columns, input$options$bipartite)
  for (name in intersect(declared$name[declared$directed], names(source$layers))) {
    source$layers[[name]]$direction <- "directed"
    source$directed <- TRUE
  }
  ignored <- length(values) == 0 && length(edges$columns) > 3
  add_notes(source, input$notes, if (ignored) "Ignored the edges' attributes.", edges$notes)
}

# A lone "#WORD" is a mistyped heading. Among the actors it is one only if it is close to a heading.
check_mpx_headings <- function(lines, data, section, file) {
  lone <- which(data & grepl("^\\s*#[^,;\t]*$", lines, perl = TRUE))
  near <- rowSums(utils::adist(trimws(lines[lone]), paste0("#", toupper(mpx_sections))) <= 2) > 0
  odd <- lone[section[lone] != "actors" | near]
  if (length(odd) > 0) {
    abort_file(file, "Line {odd[1]} opens an unknown section, {.val {lines[odd[1]]}}.")
  }
}

# list(columns, line), with at least `needed` columns.
mpx_cells <- function(lines, line, sep, needed, file) {
  if (length(lines) == 0) {
    return(list(columns = rep(list(character()), needed), line = integer()))
  }
  grid <- fields_grid(split_lines(lines, line, sub(" ", "", sep), file))
  cells <- cbind(grid$cells, matrix("", nrow(grid$cells), max(0, needed - ncol(grid$cells))))
  short <- which(rowSums(cells[, seq_len(needed), drop = FALSE] == "") > 0)
  if (length(short) > 0) {
    abort_file(
      file, "Line {grid$line[short[1]]} needs {needed} field{?s} in its section.",
      "Commas separate the fields of an mpx file, unless {.arg sep} names another mark."
    )
  }
  list(columns = lapply(seq_len(ncol(cells)), function(k) cells[, k]), line = grid$line)
}

mpx_actors <- function(actors, declared, file) {
  count <- length(declared[[1]])
  values <- lapply(seq_len(max(count, length(actors) - 1)), function(k) {
    text <- if (k < length(actors)) actors[[k + 1]] else character(length(actors[[1]]))
    text <- replace(text, text %in% c("", "NA"), NA)
    numeric <- tolower(declared[[2]][k]) %in% mpx_numbers
    if (numeric) convert_attribute(text, list(file = file), ".") else text
  })
  names(values) <- replace(sprintf("attribute%d", seq_along(values)), seq_len(count), declared[[1]])
  node_table(check_node_names(as_names(actors[[1]]), basename(file)), values)
}

# A row is "layer, direction", or in a multilayer file "layer, layer, direction", where two
# different layers give the direction of the links between them. A layer without a row is
# undirected.
mpx_layers <- function(columns) {
  second <- tolower(columns[[2]])
  third <- tolower(c(columns, list(second))[[3]])
  own <- second %in% c("directed", "undirected")
  list(
    name = columns[[1]],
    directed = ifelse(own, second == "directed", columns[[1]] == columns[[2]] & third == "directed")
  )
}

# The edges' attributes, if the user asks for weights. A row of `declared` is "name, type" for all
# layers, or has one layer in front, once or twice. An edge lists its layer's own attributes first.
mpx_edge_values <- function(edges, declared, input) {
  options <- input$options
  if (options$type != "weighted" && !is.character(options$columns$weight)) {
    return(list())
  }
  declared <- do.call(cbind, declared)
  width <- rowSums(declared != "")
  names <- declared[cbind(seq_along(width), width - 1)]
  numeric <- unique(names[tolower(declared[cbind(seq_along(width), width)]) %in% mpx_numbers])
  between <- width == 4 & declared[, 1] != declared[, 2]
  usual <- numeric[plain_words(numeric) %in% role_words$weight]
  chosen <- options$columns$weight %||% if (length(usual) == 1) usual else numeric
  if (length(chosen) != 1 || !chosen %in% names) {
    abort_file(
      input$file, "{.arg weight} must name a numeric attribute of its edges.",
      if (length(numeric) > 0) "It declares {.val {numeric}}."
    )
  }
  place <- on_distinct(edges$columns[[3]], function(layers) {
    vapply(layers, function(layer) {
      match(chosen, c(names[width > 2 & declared[, 1] == layer & !between], names[width == 2]))
    }, 1L)
  })
  cells <- cbind(do.call(cbind, edges$columns[-(1:3)]), matrix("", length(place), length(names)))
  text <- cells[cbind(seq_along(place), place)] %|% "1"
  weight <- parse_numbers(text, edges$line, input, ".")
  stats::setNames(list(weight), options$columns$weight %||% "weight")
}
