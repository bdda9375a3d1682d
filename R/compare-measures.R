# What is compared. A measure gives each edge a score, and no edge the score 0: in each layer, 1 for
# a link, 1 for a given label, or the centred rank of its weight. An entry is a measure at an arc.

# Rarer labels count only as links.
most_compared_labels <- 20

# Returns a list of
#
#   measures  a row for each: its `name`, its `kind` ("links", "label" or "weight") and its `layer`
#   entries   `i`, `j` and `measure`, wherever any graph has an edge
#   scores    entries x graphs
#   sizes     entries x 2, for x and y: the mean over their graphs of an entry's count or weight
#   counts    the same of its count alone
#   net       y's count less x's, as expected once the graphs are thinned
#
# `in_y` says which graphs are y's, and `thin` whether to give them all one density first.
measure_graphs <- function(aligned, graphs, in_y, thin) {
  arcs <- aligned$arcs
  layers <- max(length(aligned$layers), 1)
  arcs[c("share", "kept")] <- thin_arcs(arcs, layers, length(graphs), thin)
  parts <- list(links = link_measures(arcs, layers))
  if (all(vapply(graphs, carries_numbers, NA))) {
    parts$weight <- weight_measures(arcs, layers)
  }
  if (length(arcs$label) > 0 && length(arcs$label) == length(arcs$i)) {
    parts$label <- label_measures(arcs)
  }
  counts <- vapply(parts, function(part) length(part$layer), 0L)
  terms <- bind_fields(Map(function(part, before) {
    replace(part$terms, "measure", list(part$terms$measure + before))
  }, parts, cumsum(counts) - counts))
  arcs <- take_pairs(arcs[c("i", "j", "graph", "share", "kept")], terms$arc)
  entry <- group_rows(list(cell_index(aligned$space$n, arcs$i, arcs$j), terms$measure))
  first <- !duplicated(entry)
  by_graph <- function(x) {
    Matrix::sparseMatrix(entry, arcs$graph, x = x, dims = c(sum(first), length(graphs)))
  }
  means <- function(x) as.matrix(by_graph(x) %*% cbind((!in_y) / sum(!in_y), in_y / sum(in_y)))
  list(
    measures = name_measures(parts, counts, aligned$layers),
    entries = list(i = arcs$i[first], j = arcs$j[first], measure = terms$measure[first]),
    scores = by_graph(terms$score * arcs$kept), sizes = means(terms$size),
    counts = means(rep(1, length(entry))), net = drop(means(arcs$share) %*% c(-1, 1))
  )
}

# In each layer, every graph keeps a random sample of as many edges as the sparsest has. If the
# graphs' probabilities differ only by a factor, the thinned graphs then have the same ones, however
# much they copy each other. Returns each arc's chance to be kept, and whether it is.
thin_arcs <- function(arcs, layers, graphs, thin) {
  if (!thin) {
    return(list(rep(1, length(arcs$i)), rep(TRUE, length(arcs$i))))
  }
  group <- cell_index(layers, arcs$layer, arcs$graph)
  edges <- tabulate(group, layers * graphs)
  fewest <- apply(matrix(edges, layers), 1, min)[arcs$layer]
  turn <- integer(length(group))
  turn[order(group, stats::runif(length(group)))] <- sequence(edges)
  list(fewest / edges[group], turn <= fewest)
}

new_measures <- function(layer, measure, arc = seq_along(measure), score = 1, size = 1,
                         name = NULL) {
  terms <- list(arc = arc, measure = measure, score = score, size = size)
  list(layer = layer, name = name, terms = lapply(terms, rep_len, length(arc)))
}

link_measures <- function(arcs, layers) {
  new_measures(seq_len(layers), arcs$layer)
}

# Ranks keep a few giant weights from deciding the test. They are taken over all graphs together, so
# no exchange changes them, and centred, so that more links alone do not raise their sum.
weight_measures <- function(arcs, layers) {
  ranks <- stats::ave(arcs$value, arcs$layer, FUN = function(x) (rank(x) - 0.5) / length(x) - 0.5)
  new_measures(seq_len(layers), arcs$layer, score = ranks, size = arcs$value)
}

label_measures <- function(arcs) {
  labels <- sort(unique(arcs$label), method = "radix")
  common <- utils::head(order(-tabulate(match(arcs$label, labels))), most_compared_labels)
  labels <- labels[sort(common)]
  arc <- which(arcs$label %in% labels)
  new_measures(rep(1L, length(labels)), match(arcs$label[arc], labels), arc, name = labels)
}

name_measures <- function(parts, counts, layers) {
  kind <- rep(names(parts), counts)
  layer <- unlist(lapply(parts, `[[`, "layer"), use.names = FALSE)
  name <- if (is.null(layers)) kind else paste(layers[layer], kind)
  name[kind == "label"] <- paste("label", parts$label$name)
  data.frame(name = name, kind = kind, layer = layer)
}
