# multinet's format: comma-separated sections, each under a heading such as #EDGES. Lines before the
# first heading are edges, and "--" opens a comment.

mpx_sections <- c(
  "version", "type", "layers", "actorattributes", "nodeattributes", "vertexattributes",
  "edgeattributes", "actors", "nodes", "vertices", "edges"
)

# The section that each line opens, or NA. A heading may carry its value, as in "#TYPE multiplex".
mpx_headings <- function(lines) {
  marked <- grep("^\\s*#", lines, perl = TRUE)
  words <- sub("^(type|version).*", "\\1", plain_words(lines[marked]))
  replace(rep(NA_character_, length(lines)), marked, mpx_sections[match(words, mpx_sections)])
}

is_mpx <- function(file, lines) {
  grepl("\\.mpx(\\.[a-z0-9]+)?$", file, ignore.case = TRUE) ||
    any(grepl("^#(EDGES|ACTORS|LAYERS)\\s*$", lines, perl = TRUE))
}

mpx_source <- function(text, file, sep) {
  lines <- text$lines
  heading <- mpx_headings(lines)
  section <- c("edges", heading[!is.na(heading)])[cumsum(!is.na(heading)) + 1]
  multilayer <- any(grepl("multilayer", lines[section == "type"], ignore.case = TRUE))
  data <- is.na(heading) & !grepl("^\\s*(--|# |$)", lines, perl = TRUE)
  odd <- which(data & grepl("^\\s*#[^,;\t]*$", lines, perl = TRUE))
  if (length(odd) > 0) {
    abort_file(file, "Line {odd[1]} opens an unknown section, {.val {lines[odd[1]]}}.")
  }
  sep <- sep %||% guess_separator(lines[data & section == "edges"])
  # The cells of some sections, whose rows must fill their first `needed` fields.
  read <- function(names, needed) {
    rows <- which(data & section %in% names)
    mpx_cells(lines[rows], rows, if (any(section[data] == "edges")) sep else ",", needed, file)
  }
  edges <- read("edges", if (multilayer) 4 else 3)
  notes <- text$notes
  if (length(edges$columns) > 3 + multilayer) {
    notes <- c(notes, "Ignored the edges' attributes.")
  }
  if (multilayer) {
    edges$columns <- edges$columns[1:4]
    edges <- within_layers(edges, file)
    edges$columns <- edges$columns[c("from", "to", "layer")]
  }
  vertices <- read(c("nodes", "vertices"), 2)$columns
  nodes <- mpx_actors(read("actors", 1)$columns, read("actorattributes", 2)$columns, file)
  names <- unique(c(nodes$name, as_names(c(vertices[[1]], edges$columns[[1]], edges$columns[[2]]))))
  layers <- mpx_layers(edges$columns, names, read("layers", 2)$columns, vertices[[2]])
  new_source(join_nodes(names, list(nodes)), layers, notes = c(notes, edges$notes))
}

# list(columns, line), with at least `needed` columns.
mpx_cells <- function(lines, line, sep, needed, file) {
  if (length(lines) == 0) {
    return(list(columns = rep(list(character()), needed), line = integer()))
  }
  grid <- split_lines(lines, line, sep, file)
  cells <- cbind(grid$cells, matrix("", nrow(grid$cells), max(0, needed - ncol(grid$cells))))
  short <- which(rowSums(cells[, seq_len(needed), drop = FALSE] == "") > 0)
  if (length(short) > 0) {
    abort_file(file, "Line {grid$line[short[1]]} needs {needed} field{?s} in its section.")
  }
  list(columns = lapply(seq_len(ncol(cells)), function(k) cells[, k]), line = grid$line)
}

mpx_actors <- function(actors, declared, file) {
  count <- length(declared[[1]])
  values <- lapply(seq_len(max(count, length(actors) - 1)), function(k) {
    text <- if (k < length(actors)) actors[[k + 1]] else character(length(actors[[1]]))
    text <- replace(text, text %in% c("", "NA"), NA)
    numeric <- tolower(declared[[2]][k]) %in% c("numeric", "double", "integer")
    if (numeric) utils::type.convert(text, as.is = TRUE) else text
  })
  names(values) <- replace(sprintf("attribute%d", seq_along(values)), seq_len(count), declared[[1]])
  node_table(check_node_names(as_names(actors[[1]]), basename(file)), values)
}

# `declared` has the columns name and direction. In a multilayer file, rows that join two layers
# have a second name in place of the direction.
mpx_layers <- function(edges, nodes, declared, mentioned) {
  direction <- tolower(declared[[2]])
  own <- direction %in% c("directed", "undirected")
  names <- unique(c(declared[[1]], sort_names(c(edges[[3]], mentioned), FALSE)))
  all <- edge_layer(match_ids(edges[[1]], nodes), match_ids(edges[[2]], nodes))
  layers <- split_layers(all, match(edges[[3]], names), name_layers(names, length(names)))
  for (row in which(own)) {
    layers[[match(declared[[1]][row], names)]]$direction <- direction[row]
  }
  layers
}
