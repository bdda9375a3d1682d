# The figures of a graph that take no list of its edges.
describe_graph <- function(g) {
  space <- pair_space(g)
  facts <- c(
    list(type = g$type, automatic = g$request$type == "auto", nodes = g$n),
    if (g$type == "weighted") describe_weights(g) else describe_codes(g)
  )
  facts$directed <- space$directed
  facts$sides <- if (is_two_mode(space)) stats::setNames(side_sizes(space), c("rows", "columns"))
  if (space$directed && facts$edges > 0) {
    facts$reciprocity <- 2 * (facts$edges - facts$linked) / facts$edges
  }
  facts$returned <- if (space$directed) facts[["returned"]]
  observed <- (space_size(space) - facts$unobserved) * (1 + space$directed)
  c(facts, list(
    density = if (observed > 0) facts$edges / observed else NA_real_,
    storage = if (is_stored_sparse(g$store)) "sparse" else "dense",
    attributes = setdiff(names(g$nodes)[-1], if (is_two_mode(space)) "side"), notes = g$notes
  ))
}

# In both, `linked` counts pairs, and `edges` counts each direction of a directed graph.
describe_weights <- function(g) {
  weights <- weight_summary(g$store)
  facts <- list(edges = weights$edges, linked = weights$edges, unobserved = weights$unobserved)
  facts$weights <- if (weights$edges > 0) c(min = weights$min, max = weights$max)
  if (holds_several(g$store)) {
    variables <- weight_variables(g)
    present <- g$store$weight != 0
    facts$edges <- sum(vapply(unique(variables$reverse), function(reverse) {
      sum(rowSums(present[, variables$reverse == reverse, drop = FALSE]) > 0, na.rm = TRUE)
    }, 1))
    layers <- graph_layers(g)
    if (!is.null(layers)) {
      pairs <- rowSums(matrix(colSums(present, na.rm = TRUE), length(layers)))
      facts$layers <- data.frame(layer = layers, pairs = pairs)
      back <- seq(to = ncol(present), length.out = length(layers))
      both <- present[, seq_along(layers), drop = FALSE] & present[, back, drop = FALSE]
      facts$returned <- 2 * unname(colSums(both, na.rm = TRUE))
    }
  }
  facts
}

describe_codes <- function(g) {
  tally <- store_tally(g$store)
  alphabet <- g$alphabet
  ordered <- tally$counts * (1 + pair_space(g)$directed)
  # A pair has no first end, so a decoration and its mirror image share a row.
  mirror <- alphabet_mirror(alphabet)
  shown <- which(mirror >= seq_along(mirror))
  twin <- mirror[shown] > shown
  names <- alphabet$decorations[shown]
  names[twin] <- paste(names[twin], "or", alphabet$decorations[mirror[shown[twin]]])
  facts <- list(
    edges = sum(ordered[alphabet_linked(alphabet)]), linked = sum(tally$counts[-1]),
    unobserved = tally$unobserved,
    decorations = data.frame(decoration = names, pairs = tally$counts[shown] * (1 + twin))
  )
  if (!is.null(alphabet$layers)) {
    pairs <- c(ordered %*% alphabet$layers)
    facts$layers <- data.frame(layer = alphabet_layers(alphabet), pairs = pairs)
    facts$returned <- c(ordered %*% (alphabet$layers * alphabet$layers[mirror, , drop = FALSE]))
  }
  facts
}

automatic_reasons <- c(
  binary = "the edges have one value",
  categorical = "the edges have a few whole values",
  weighted = "the edges have fractional values or many different ones"
)

format_graph <- function(facts, most) {
  figures <- function(x) toString(paste(names(x), vapply(x, format, "", digits = 4)))
  counts <- function(table) format_counts(table[[1]], table$pairs, most)
  fields <- c(
    Type = if (facts$automatic) {
      paste0(facts$type, ", chosen automatically as ", automatic_reasons[[facts$type]])
    },
    Edges = paste0(
      if (isTRUE(facts$directed)) paste(count_of(facts$edges, "directed edge"), "in "),
      count_of(facts$linked, "linked pair"),
      if (!is.na(facts$density)) paste0(", density ", format(facts$density, digits = 3))
    ),
    Reciprocity = if (!is.null(facts$reciprocity)) {
      paste0(
        format(100 * facts$reciprocity, digits = 3), "% of the edges are returned",
        if (length(facts$returned) > 1) paste0("; within a layer, ", format_returned(facts, most))
      )
    },
    Unobserved = if (facts$unobserved > 0) count_of(facts$unobserved, "pair"),
    Layers = if (!is.null(facts$layers)) counts(facts$layers),
    Decorations = switch(facts$type,
      categorical = counts(facts$decorations),
      multiplex = format_combinations(facts$decorations, most)
    ),
    Weights = if (!is.null(facts$weights)) figures(facts$weights),
    Degrees = if (!is.null(facts$degrees)) figures(facts$degrees),
    Attributes = if (length(facts$attributes) > 0) toString(facts$attributes),
    stats::setNames(facts$notes, rep("Note", length(facts$notes)))
  )
  margin <- 13
  lines <- Map(function(name, text) {
    strwrap(
      text, max(getOption("width"), 40),
      initial = format(paste0(name, ":"), width = margin), prefix = strrep(" ", margin)
    )
  }, names(fields), fields)
  c(graph_title(facts), unlist(lines, use.names = FALSE))
}

graph_title <- function(facts) {
  nodes <- if (is.null(facts$sides)) {
    count_of(facts$nodes, "node")
  } else {
    paste(paste(format_count(facts$sides), collapse = " x "), "nodes")
  }
  kind <- c("directed"[isTRUE(facts$directed)], "two-mode"[!is.null(facts$sides)], facts$type)
  kind <- paste(kind, collapse = " ")
  sprintf("A %s decorated graph of %s (%s storage)", kind, nodes, facts$storage)
}

# Combinations of many layers have names too long to read.
format_combinations <- function(decorations, most) {
  text <- format_counts(decorations$decoration, decorations$pairs, most)
  if (nchar(text, "width") <= 20 * most) {
    return(text)
  }
  seen <- count_of(sum(decorations$pairs[-1] > 0), "combination")
  paste(seen, "of layers, in summary()$decorations")
}

format_returned <- function(facts, most) {
  share <- round(100 * facts$returned / pmax(facts$layers$pairs, 1))
  toString(utils::head(paste0(encodeString(facts$layers$layer), " (", share, "%)"), most))
}

# The `most` largest counts, in their own order.
format_counts <- function(names, counts, most) {
  shown <- sort(utils::head(order(-counts), most))
  paste0(
    toString(paste0(encodeString(names[shown]), " (", format_count(counts[shown]), ")")),
    if (length(counts) > most) paste(" and", format_count(length(counts) - most), "rarer")
  )
}

#' @rdname decorated_graph_methods
#' @export
print.decorated_graph <- function(x, ...) {
  warn_unused_print_dots(...)
  writeLines(format_graph(describe_graph(check_graph(x)), most = 8))
  invisible(x)
}

#' @rdname decorated_graph_methods
#' @export
summary.decorated_graph <- function(object, ...) {
  warn_unused_dots(...)
  facts <- describe_graph(check_graph(object))
  quartiles <- function(x) {
    stats::setNames(stats::quantile(x), c("min", "Q1", "median", "Q3", "max"))
  }
  facts$degrees <- quartiles(node_degrees(object$store))
  if (!is.null(facts$weights)) {
    facts$weights <- quartiles(edge_weights(object$store))
  }
  structure(facts, class = "summary.decorated_graph")
}

#' @export
print.summary.decorated_graph <- function(x, ...) {
  warn_unused_print_dots(...)
  writeLines(format_graph(x, most = 40))
  invisible(x)
}

# The number of edges at each node, of any decoration.
node_degrees <- function(store) {
  if (holds_weights(store)) {
    store <- link_store(store)
  }
  if (is_stored_sparse(store)) {
    return(tabulate(store$node[!is.na(store$code)] + 1L, store$n))
  }
  vapply(seq_len(store$n), function(j) {
    codes <- store$codes[cell_index(store$n, seq_len(store$n), j)]
    sum(codes != as.raw(0) & codes != dense_limits$unobserved)
  }, 1L)
}
