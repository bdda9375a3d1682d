# muxViz's configuration file, and its extended edge list.

# A configuration has a row "edges;name;layout" for each layer, of which only the first field is
# needed, or the one row "extended edges;layers;layout". NULL if the lines cannot be such rows.
muxviz_rows <- function(input) {
  lines <- trim_text(input$lines)
  rows <- strsplit(lines[lines != "" & !startsWith(lines, "#")], ";", fixed = TRUE)
  if (length(rows) > 0 && all(lengths(rows) %in% 1:3)) {
    lapply(c(edges = 1, name = 2, layout = 3), function(k) {
      gsub("^\"|\"$", "", trim_text(vapply(rows, `[`, "", k) %|% ""))
    })
  }
}

# A longer file is not searched for paths, unless the user names its format.
max_muxviz_layers <- 2000

# A list of edges may be about files too, but then the second field is a file as well.
is_muxviz <- function(input) {
  short <- !isTRUE(input$partial) && length(input$lines) <= max_muxviz_layers
  rows <- if (short && !isTRUE(input$options$listed)) muxviz_rows(input)
  if (is.null(rows) || anyDuplicated(rows$edges) > 0) {
    return(FALSE)
  }
  found <- is_file(locate_beside(rows$edges, input$file))
  named <- grepl("config", basename(input$file), ignore.case = TRUE)
  like_paths <- all(grepl("^[^,\t]*[^0-9.,\t][^,\t]*\\.[A-Za-z]\\w*$", rows$edges))
  (all(found) || like_paths && (named || any(found))) &&
    (length(found) == 1 || !any(is_file(locate_beside(rows$name, input$file))))
}

muxviz_source <- function(input) {
  rows <- muxviz_rows(input)
  if (is.null(rows)) {
    abort_file(input$file, "Each line of a muxViz configuration is {.val edges;name;layout}.")
  }
  # `listed` keeps a configuration from listing another, or itself.
  options <- replace(input$options, c("format", "listed"), list("auto", TRUE))
  edges <- check_files(locate_beside(rows$edges, input$file))
  layer_names <- locate_beside(rows$name, input$file)
  layouts <- locate_beside(rows$layout, input$file)[rows$layout != "" & !options$given[["nodes"]]]
  layouts <- lapply(layouts, function(file) read_side_table(check_files(file), NULL, options))
  if (length(edges) == 1 && is_file(layer_names)) {
    source <- file_source(edges, replace(options, "format", "extended"))
    if (!options$given[["layer_names"]]) {
      source <- with_layer_file(source, layer_names, options)
    }
    return(with_layouts(source, layouts))
  }
  sources <- layer_sources(stats::setNames(edges, rows$name), replace(options, "format", "edges"))
  if (length(layouts) == length(sources) && have_own_ids(layouts)) {
    return(merge_sources(Map(with_node_table, sources, layouts)))
  }
  with_layouts(merge_sources(sources), layouts)
}

layout_column <- function(table, word) {
  as_names(unlist(table[plain_words(names(table)) == word], use.names = FALSE))
}

# Whether one label has different ids in different layouts, so that only labels align the layers.
have_own_ids <- function(layouts) {
  labels <- lapply(layouts, layout_column, "nodelabel")
  ids <- unlist(lapply(layouts, layout_column, "nodeid"))
  all(vapply(labels, are_names, NA)) && length(ids) == length(unlist(labels)) &&
    anyDuplicated(unique(cbind(unlist(labels), ids))[, 1]) > 0
}

# Each node takes its label and place from the first layout that lists it.
with_layouts <- function(source, layouts) {
  layouts <- unique(layouts)
  if (length(layouts) > 1) {
    key <- names(layouts[[1]])[1]
    grid <- attr(layouts[[1]], "grid")
    layouts <- lapply(layouts, function(table) node_table(as_names(table[[1]]), table[-1]))
    joined <- join_nodes(unique(unlist(lapply(layouts, `[[`, "name"))), layouts)
    layouts <- list(structure(joined, names = c(key, names(joined)[-1]), grid = grid))
  }
  Reduce(with_node_table, layouts, source)
}

# The paths are often those of the machine that wrote them, so a file of the same name in the
# configuration's folder serves too.
locate_beside <- function(paths, file) {
  vapply(chartr("\\", "/", paths), function(path) {
    candidates <- c(file.path(dirname(file), c(path, sub(".*/", "", path))), path)
    c(candidates[is_file(candidates)], candidates[1])[1]
  }, "", USE.NAMES = FALSE)
}

# An extended edge list has the columns node, layer, node, layer and, often, weight. Nearly every
# row either stays in one layer or couples a node to itself in another.
is_extended <- function(input) {
  options <- input$options
  cells <- input$grid$cells
  if (!ncol(cells) %in% 4:5 || !all(vapply(options$columns, isFALSE, NA))) {
    return(FALSE)
  }
  if (options$header %||% guess_header(input$grid, options$columns)) {
    return(identical(grep("layer", plain_words(cells[1, ])), c(2L, 4L)))
  }
  mean(cells[, 2] == cells[, 4] | cells[, 1] == cells[, 3]) > if (ncol(cells) == 5) 0.5 else 0.99
}

extended_source <- function(input) {
  table <- edge_table(input)
  if (!length(table$columns) %in% 4:5) {
    abort_file(input$file, "It needs the columns node, layer, node, layer and weight.")
  }
  if (any(vapply(table$columns[1:4], is.double, NA))) {
    table$columns[1:4] <- table$as_text(1:4, table$line)
  }
  table <- within_layers(table)
  names(table$columns) <- c("from", "to", "layer", "weight")[seq_along(table$columns)]
  edge_table_source(replace(table, "header", TRUE), input)
}

# The rows of "node, layer, node, layer, ..." that lie within a layer, as "node, node, layer, ...".
within_layers <- function(table) {
  columns <- table$columns
  within <- columns[[2]] == columns[[4]]
  note <- if (!all(within)) paste0("Dropped ", count_of(sum(!within), "link"), " between layers.")
  # Couplings of a node to itself are implied in a multiplex. Other links are a loss.
  if (!any(!within & columns[[1]] != columns[[3]])) {
    note <- c(quiet = note)
  }
  table$columns <- c(columns[c(1, 3, 2)], columns[-(1:4)])
  table$notes <- c(table$notes, note)
  take_table(table, within)
}
