# The figures of a graph that take no list of its edges.
describe_graph <- function(g) {
  facts <- list(type = g$type, automatic = g$request$type == "auto", nodes = g$n)
  if (g$type == "weighted") {
    weights <- weight_summary(g$store)
    facts[c("edges", "unobserved")] <- weights[c("edges", "unobserved")]
    facts$weights <- if (weights$edges > 0) c(min = weights$min, max = weights$max)
  } else {
    tally <- store_tally(g$store)
    facts[c("edges", "unobserved")] <- list(sum(tally$counts[-1]), tally$unobserved)
    facts$decorations <- data.frame(decoration = g$alphabet$decorations, pairs = tally$counts)
    layers <- g$alphabet$layers
    if (!is.null(layers)) {
      facts$layers <- data.frame(layer = colnames(layers), pairs = c(tally$counts %*% layers))
    }
  }
  observed <- count_pairs(g$n) - facts$unobserved
  c(facts, list(
    density = if (observed > 0) facts$edges / observed else NA_real_,
    storage = if (is_stored_sparse(g$store)) "sparse" else "dense",
    attributes = names(g$nodes)[-1], notes = g$notes
  ))
}

automatic_reasons <- c(
  binary = "the edges have one value",
  categorical = "the edges have a few whole values",
  weighted = "the edges have fractional values, or many"
)

format_graph <- function(facts, most) {
  figures <- function(x) toString(paste(names(x), vapply(x, format, "", digits = 4)))
  counts <- function(table) format_counts(table[[1]], table$pairs, most)
  fields <- c(
    Type = if (facts$automatic) {
      paste0(facts$type, ", chosen automatically as ", automatic_reasons[[facts$type]])
    },
    Edges = paste0(
      count_of(facts$edges, "linked pair"),
      if (!is.na(facts$density)) paste0(", density ", format(facts$density, digits = 3))
    ),
    Unobserved = if (facts$unobserved > 0) count_of(facts$unobserved, "pair"),
    Layers = if (!is.null(facts$layers)) counts(facts$layers),
    Decorations = if (facts$type %in% c("categorical", "multiplex")) counts(facts$decorations),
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
  title <- sprintf(
    "A %s decorated graph of %s (%s storage)", facts$type, count_of(facts$nodes, "node"),
    facts$storage
  )
  c(title, unlist(lines, use.names = FALSE))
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
  writeLines(format_graph(describe_graph(check_graph(x)), most = 8))
  invisible(x)
}

#' @rdname decorated_graph_methods
#' @export
summary.decorated_graph <- function(object, ...) {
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
