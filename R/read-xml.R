# GraphML and GEXF, which xml2 parses. In both, nodes and edges are elements that hold their values
# under keys, and the keys are declared at the top.

is_graphml <- function(input) {
  opens_with(input, "^<", 1) && opens_with(input, "<graphml\\b", 100)
}

is_gexf <- function(input) {
  opens_with(input, "^<", 1) && opens_with(input, "<gexf\\b", 100)
}

graphml_source <- function(input) {
  graph <- xml_graph(input, "GraphML")
  declared <- find_all(graph, "../key")
  keys <- attribute_table(declared, c("id", "for", "attr.name", "attr.type", "yfiles.type"))
  keys <- list(
    id = keys$id, owner = keys$`for` %|% "all", type = keys$attr.type,
    name = keys$attr.name %|% keys$yfiles.type %|% keys$id, default = default_text(declared),
    drawn = !is.na(keys$yfiles.type)
  )
  read <- function(owner, path, columns) {
    elements <- find_all(graph, path)
    children <- find_all(graph, paste0(path, "/*"))
    cells <- list(
      row = owner_rows(graph, path, elements, children), key = xml2::xml_attr(children, "key"),
      text = xml2::xml_text(children)
    )
    own <- lapply(rlang::set_names(columns), xml2::xml_attr, x = elements)
    list(own = own, values = keyed_columns(cells, length(elements), keys, owner, input))
  }
  overruled <- length(find_all(graph, "edge[@directed][1]")) > 0
  nodes <- read("node", "node", "id")
  edges <- read("edge", "edge", c("source", "target", if (overruled) "directed"))
  about <- find_all(graph, "data")
  about <- list(row = rep(1, length(about)), key = xml2::xml_attr(about, "key"),
                text = xml2::xml_text(about))
  about <- keyed_columns(about, 1, keys, "graph", input)
  # yEd keeps a node's label among its drawing instructions.
  label <- ".//*[contains(name(), 'NodeLabel')]"
  if (any(keys$drawn) && is.null(nodes$values[["label"]]) && length(find_all(graph, label)) > 0) {
    labels <- xml2::xml_find_first(find_all(graph, "node"), label, character())
    nodes$values$label <- trim_text(xml2::xml_text(labels))
  }
  directed <- !identical(xml2::xml_attr(graph, "edgedefault"), "undirected")
  if (overruled) {
    directed <- xml_flags(edges$own$directed) %|% directed
  }
  source <- keyed_source(
    with_own(nodes$own, nodes$values), edges$own, edges$values, directed, input, origin_of(about)
  )
  unused <- c(keys$name[keys$drawn], grep("^decorated_", names(about), value = TRUE, invert = TRUE))
  add_notes(source, note_unused(unique(unused), "key"), note_elements(graph, "*/*", "data"))
}

gexf_source <- function(input) {
  graph <- xml_graph(input, "GEXF")
  declared <- find_all(graph, "attributes/attribute")
  keys <- attribute_table(declared, c("id", "title", "type"))
  classes <- xml2::xml_find_chr(declared, "string(../@class)", character())
  keys <- list(
    id = keys$id, owner = as.character(classes), type = keys$type, name = keys$title %|% keys$id,
    default = default_text(declared)
  )
  read <- function(owner, needed) {
    path <- sprintf("%1$ss/%1$s", owner)
    elements <- find_all(graph, path)
    children <- find_all(graph, paste0(path, "/*"))
    values <- find_all(graph, paste0(path, "/*/*"))
    row <- owner_rows(graph, path, elements, children)
    row <- row[owner_rows(graph, paste0(path, "/*"), children, values)]
    values <- attribute_table(values, c("for", "id", "value"))
    cells <- list(row = row, key = values$`for` %|% values$id, text = values$value)
    values <- keyed_columns(cells, length(elements), keys, owner, input)
    own <- attribute_table(elements, needed)
    # Gephi writes a weight that changes over time as a value.
    if ("weight" %in% plain_words(names(values)) && !anyNA(values[["weight"]])) {
      own$weight <- NULL
    }
    with_own(own, values)
  }
  nodes <- read("node", "id")
  edges <- read("edge", c("source", "target", "type"))
  default <- xml2::xml_attr(graph, "defaultedgetype", default = "undirected")
  directed <- c(edges$type %|% default, if (length(edges$type) == 0) default) == "directed"
  # Gephi leaves out a weight of 1, and tells parallel edges apart by their kind.
  table <- edges[!names(edges) %in% c("id", "source", "target", "type")]
  if (is.character(table[["weight"]])) {
    table$weight <- table$weight %|% "1"
  }
  source <- keyed_source(
    nodes, edges[c("source", "target")], as_layers(table, "kind", input), directed, input
  )
  add_notes(source, note_elements(graph, "*[not(self::attributes)]/*/*", "attvalues"))
}

# The file's one graph, without its namespace.
xml_graph <- function(input, format) {
  check_package("xml2", paste("to read", format))
  text <- sub("^\\s*<[?]xml.*?>", "", paste(input$lines, collapse = "\n"), perl = TRUE)
  if (grepl("<hyperedge\\b|<!ENTITY", text, perl = TRUE)) {
    abort_file(input$file, "It has hyperedges, or defines XML entities.")
  }
  text <- sub("<\\w+[^<>]*?\\K\\sxmlns\\s*=\\s*(\"[^\"]*\"|'[^']*')", "", text, perl = TRUE)
  document <- tryCatch(
    suppressWarnings(xml2::read_xml(charToRaw(text), "UTF-8", options = c("NOBLANKS", "NONET"))),
    error = function(error) {
      abort_file(input$file, "It is not valid {format}: {conditionMessage(error)}")
    }
  )
  graphs <- find_all(document, "/descendant::graph")
  if (length(graphs) != 1 || length(find_all(document, "/*/graph/nodes/node/nodes")) > 0) {
    abort_file(input$file, "It must hold one graph, and none within nodes.", "Save one, flat.")
  }
  graphs[[1]]
}

# By default, xml2 would search the whole document for namespaces each time.
find_all <- function(x, path) {
  xml2::xml_find_all(x, path, character())
}

# The place among the `parents`, which lie along `path`, of each of all their `children`. Mostly all
# have as many, and one search that shows it is far quicker than asking each.
owner_rows <- function(graph, path, parents, children) {
  each <- length(children) %/% max(length(parents), 1)
  alike <- length(find_all(graph, sprintf("%s[count(*) != %d][1]", path, each))) == 0
  rep(seq_along(parents), if (alike) rep(each, length(parents)) else xml2::xml_length(parents))
}

default_text <- function(keys) {
  xml2::xml_text(xml2::xml_find_first(keys, "default", character()))
}

# A column for each XML attribute that the elements have, and for those that are `needed`.
attribute_table <- function(elements, needed) {
  attributes <- xml2::xml_attrs(elements)
  row <- rep(seq_along(attributes), lengths(attributes))
  text <- c(character(), unlist(attributes))
  lapply(rlang::set_names(union(needed, names(text))), function(name) {
    own <- names(text) == name
    replace(rep(NA_character_, length(elements)), row[own], text[own])
  })
}

# The columns of `cells`, list(row, key, text), by their keys' names. networkx declares a name once
# for each type that its values have, so several keys may fill one column.
keyed_columns <- function(cells, size, keys, owner, input) {
  declared <- which(keys$owner %in% c(owner, "all"))
  key <- declared[match(cells$key, keys$id[declared])]
  name <- keys$name[key] %|% cells$key
  names <- union(keys$name[declared[!is.na(keys$default[declared])]], name[!is.na(name)])
  names <- setdiff(names[order(match(names, keys$name[declared]))], keys$name[keys$drawn])
  lapply(rlang::set_names(names), function(column) {
    own <- declared[keys$name[declared] == column]
    filled <- which(name == column)
    if (anyDuplicated(cells$row[filled]) > 0 && plain_words(column) %in% unlist(role_words)) {
      abort_file(input$file, "Its {.field {column}} changes over time.", "Export a single time.")
    }
    text <- rep(stats::na.omit(keys$default[own])[1], size)
    text[cells$row[filled]] <- cells$text[filled]
    typed_text(on_distinct(text, trim_text), keys$type[own], input)
  })
}

typed_text <- function(text, types, input) {
  if (identical(unique(types), "boolean")) {
    return(xml_flags(text))
  }
  numeric <- all(grepl("^(int|integer|long|short|float|double|big\\w+)$", types))
  if (numeric) convert_attribute(text, input, ".", integers = FALSE) else text
}

xml_flags <- function(text) {
  on_distinct(text, function(text) rough_numbers(text) != 0)
}

# A value that is called as one of the element's own attributes, such as "id", steps aside.
with_own <- function(own, values) {
  stats::setNames(c(own, values), make.unique(c(names(own), names(values))))
}

# The elements along a `path` other than the `used` one. Each search finds a new name.
note_elements <- function(graph, path, used) {
  names <- used
  repeat {
    known <- paste0("name() != '", names, "'", collapse = " and ")
    name <- xml2::xml_find_chr(graph, sprintf("name((%s[%s])[1])", path, known), character())
    if (name == "") {
      return(note_unused(setdiff(names, used), "element"))
    }
    names <- c(names, name)
  }
}
