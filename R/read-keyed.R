# What the formats share that list nodes by id, and then edges between those ids: GraphML, GEXF,
# GML, JSON, GDF and TGF. The last two are no more than that.

# `nodes` and `edges` are lists of columns, and `nodes` has `id`. `ends` are two columns of ids.
# `directed` and the `origin` are as in a listing (see R/graph-foreign.R).
keyed_source <- function(nodes, ends, edges, directed, input, origin = NULL) {
  ids <- check_node_names(as_names(nodes[["id"]]), basename(input$file))
  ends <- c(as_names(ends[[1]]), as_names(ends[[2]]), character())
  position <- match(ends, ids)
  unlisted <- unique(ends[is.na(position)])
  if (length(ends) %% 2 == 1 || any(unlisted %in% c("", NA))) {
    abort_file(input$file, "An edge lacks its source or its target.")
  }
  note <- if (length(ids) > 0 && length(unlisted) > 0) {
    paste0("Added the ", list_of(unlisted, "node"), ", which only the edges name.")
  }
  ids <- c(ids, unlisted)
  nodes <- replace(lapply(nodes, take_rows, seq_along(ids)), "id", list(ids))
  position[is.na(position)] <- match(ends[is.na(position)], ids)
  listing <- c(origin, list(
    n = length(ids), attributes = nodes, ends = matrix(position, ncol = 2), table = edges,
    directed = directed
  ))
  add_notes(marked_source(listing, input), note)
}

# The source of a file whose nodes have ids, and may have names or labels as well.
marked_source <- function(listing, input) {
  attributes <- listing$attributes
  ids <- as_names(attributes[["id"]] %||% seq_len(listing$n))
  counted <- all(grepl("^n?-?[0-9]+$", ids))
  side <- listing_sides(listing, input$options$bipartite, coded = TRUE)
  names <- Find(function(key) are_names(attributes[[key]], side), c("name", "label")[counted])
  listing$names <- if (is.null(names)) ids else as_names(attributes[[names]])
  copies <- names(Filter(function(x) identical(x, listing$names), attributes))
  listing$attributes <- attributes[!names(attributes) %in% c("id", names, copies)]
  listing$numeric_ids <- all(is_plain_id(listing$names))
  listing$side <- side
  options <- input$options
  roles <- drawn_roles(listing$table, options$columns)
  weight <- find_roles(listing$table, roles, ends = FALSE)$weight
  if (!is.null(weight) && is.character(listing$table[[weight]])) {
    listing$table[[weight]] <- convert_attribute(listing$table[[weight]], input, ".")
  }
  bare <- if (!is.null(weight)) is.na(listing$table[[weight]]) & shown_edges(listing$table)
  if (any(bare)) {
    listing$table[[weight]][bare] <- 1
  }
  label <- listing$table[plain_words(names(listing$table)) == "label"]
  drawn <- length(roles) > length(options$columns) && !all(vapply(label, is_blank_column, NA))
  add_notes(
    listing_source(listing, roles, options$bipartite), input$notes,
    hint = if (drawn) "Ignored the edges' labels as text for a drawing. `label` uses them.",
    if (any(bare)) paste0("Gave the weight 1 to ", count_of(sum(bare), "edge"), " without one.")
  )
}

# In these formats `label` is mostly the text that is drawn beside an edge. It is a decoration only
# if the edges have no weights, all have a label, and some share one.
drawn_roles <- function(table, columns) {
  words <- plain_words(names(table))
  label <- unlist(table[words == "label"])[shown_edges(table)]
  drawn <- any(words %in% role_words$weight) || any(label %in% c("", NA)) || !anyDuplicated(label)
  if (drawn && length(label) > 0 && is.null(columns$label)) c(columns, label = FALSE) else columns
}

shown_edges <- function(table) {
  if (is.null(table[["observed"]])) TRUE else !table$observed %in% 0
}

# GDF, of GUESS and Gephi: two tables, under "nodedef>name VARCHAR, ..." and "edgedef>node1, ...".
gdf_source <- function(input) {
  lines <- gsub("(^|,) *'([^'\"]*)' *(?=,|$)", "\\1\"\\2\"", input$lines, perl = TRUE)
  starts <- grep("^\\s*(node|edge)def>", lines, ignore.case = TRUE, perl = TRUE)
  if (length(starts) != 2) {
    abort_file(input$file, "It needs a line {.val nodedef>} and a line {.val edgedef>}.")
  }
  lines[starts] <- gsub("(?i)^[^>]*>| +(varchar|double|float|\\w*int|integer|long|bool)[^,]*", "",
                        lines[starts], perl = TRUE)
  tables <- Map(function(line, keys) {
    grid <- fields_grid(split_lines(lines[line], line, ",", input$file))
    columns <- grid_table(grid, TRUE)$columns
    c(columns[keys], lapply(columns[-keys], convert_attribute, grid, "."))
  }, Map(`:`, starts, c(starts[2] - 1, length(lines))), list(1, 1:2))
  nodes <- stats::setNames(tables[[1]], make.unique(c("id", names(tables[[1]])[-1])))
  edges <- tables[[2]][-(1:2)]
  directed <- if (!is.null(edges[["directed"]])) tolower(edges$directed) %in% "true"
  keyed_source(nodes, tables[[2]][1:2], edges[names(edges) != "directed"], directed, input)
}

# The Trivial Graph Format: lines of "id label", a line "#", and lines of "id id label".
is_tgf <- function(input) {
  lines <- input$lines[nzchar(input$lines)]
  marks <- which(startsWith(lines, "#"))
  if (length(marks) != 1 || marks < 3 || trimws(lines[marks]) != "#") {
    return(has_extension(input, "tgf"))
  }
  ids <- capture(lines[seq_len(marks - 1)], "(\\S+)")
  ends <- capture(lines[-seq_len(marks)], "(\\S+)")
  has_extension(input, "tgf") || !anyDuplicated(ids) && length(ends) > 0 && all(ends %in% ids)
}

tgf_source <- function(input) {
  lines <- grep("\\S", trim_text(input$lines), perl = TRUE, value = TRUE)
  part <- cumsum(lines == "#")[lines != "#"]
  lines <- lines[lines != "#"]
  field <- function(lines, k, rest) capture(lines, sprintf("^(?:\\S+\\s+){%d}(%s)", k, rest))
  nodes <- lines[part == 0]
  edges <- lines[part > 0]
  text <- convert_attribute(field(edges, 2, ".*"), input, ".")
  keyed_source(
    c(list(id = field(nodes, 0, "\\S+")), if (any(grepl("\\s", nodes))) {
      list(label = field(nodes, 1, ".*"))
    }),
    lapply(0:1, field, lines = edges, rest = "\\S+"),
    if (!all(is.na(text))) stats::setNames(list(text), if (is.numeric(text)) "weight" else "label"),
    NULL, input
  )
}

# The table with a `column` of kinds of edge as its layers, unless it has one kind or other layers.
as_layers <- function(table, column, input) {
  kinds <- unique(table[[column]])
  taken <- any(plain_words(names(table)) %in% role_words$layer, column %in% input$options$columns)
  if (taken || !is.character(kinds) || anyNA(kinds) || !is.null(input$options$columns$layer)) {
    return(table)
  }
  names(table)[names(table) == column] <- "layer"
  table[names(table) != "layer" | length(kinds) > 1]
}
