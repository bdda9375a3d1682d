# What the link model's regressions predict. Each has a flag, which is 0 or 1 for each decoration.
# Decorations with the same flags form a pattern, and within a pattern the graphon alone decides.
#
#   flags    decorations x layers, for i -> j. The first layer is a link of any kind and direction.
#   effects  the places among those of alphabet_flags(), which are the layers that covariates tilt
#   pattern  for each decoration; "none" alone has pattern 1
#   forward, backward  patterns x layers: their flags for i -> j and for j -> i

# The work for a pair grows with the patterns. Rarer ones join the nearest of this many.
most_patterns <- 256

# Labels and heavy weights become further layers, up to this many layers in all.
most_added_layers <- 6

link_outcomes <- function(problem) {
  alphabet <- problem$alphabet
  mirror <- alphabet_mirror(alphabet)
  layers <- alphabet_flags(alphabet) + 0
  any <- as.numeric(seq_along(mirror) > 1)
  if (ncol(layers) > 1 || any(layers != any)) {
    layers <- cbind("any link" = any, layers)
  }
  effects <- utils::tail(seq_len(ncol(layers)), ncol(alphabet_flags(alphabet)))
  added <- value_flags(alphabet, problem$counts)
  added <- added[, seq_len(ncol(added)) <= most_added_layers - length(effects), drop = FALSE]
  flags <- cbind(layers, added)
  dimnames(flags) <- list(NULL, make.unique(colnames(flags)))
  both <- cbind(flags, flags[mirror, , drop = FALSE])
  pattern <- pool_patterns(both, problem$counts)
  mean_flags <- rowsum(both * (problem$counts + 1e-9), pattern) /
    drop(rowsum(problem$counts + 1e-9, pattern))
  list(
    flags = flags, effects = effects, pattern = pattern,
    forward = mean_flags[, seq_len(ncol(flags)), drop = FALSE],
    backward = mean_flags[, -seq_len(ncol(flags)), drop = FALSE]
  )
}

# decorations x flags: in each layer with numbers, those above the median; or else each label but
# the commonest.
value_flags <- function(alphabet, counts) {
  ranks <- alphabet_ranks(alphabet)
  layers <- alphabet_layers(alphabet)
  if (!is.null(ranks)) {
    names <- paste("heavy", layers %||% "link")
    flags <- vapply(seq_along(names), function(v) upper_half(ranks[, v], counts), counts + 0)
    flags <- matrix(flags, length(counts), dimnames = list(NULL, names))
    return(flags[, colSums(flags) > 0, drop = FALSE])
  }
  labels <- as.integer(alphabet_labels(alphabet))
  common <- if (is.null(layers)) order(-rowsum(counts, labels)[-1])[-1] + 1L
  common <- utils::head(as.integer(common), most_added_layers)
  flags <- outer(labels, common, `==`) + 0
  colnames(flags) <- levels(alphabet_labels(alphabet))[common]
  flags
}

# The cut of the ranks above 0 that comes nearest to halving their counts.
upper_half <- function(rank, counts) {
  cuts <- sort(unique(rank[rank > 0]))
  below <- cumsum(rowsum(counts[rank > 0], rank[rank > 0]))
  as.numeric(rank > c(cuts[which.min(abs(below - max(below, 0) / 2))], Inf)[1])
}

pool_patterns <- function(flags, counts) {
  pattern <- group_rows(asplit(flags, 2))
  if (max(pattern) <= most_patterns) {
    return(pattern)
  }
  signs <- 2 * flags[!duplicated(pattern), ][-1, ] - 1
  kept <- utils::head(order(-rowsum(counts, pattern)[-1]), most_patterns - 1)
  nearest <- lapply(chunk_ranges(nrow(signs), most_patterns), function(rows) {
    max.col(tcrossprod(signs[rows, , drop = FALSE], signs[kept, ]), "first")
  })
  c(1L, unlist(nearest) + 1L)[pattern]
}

# patterns x directions: what a layer's log odds are multiplied by. The first layer has no
# direction, so it takes the mean of the two.
layer_tilt <- function(outcomes, layer, directed) {
  tilt <- cbind(outcomes$forward[, layer], if (directed) outcomes$backward[, layer])
  if (layer == 1) tilt / ncol(tilt) else tilt
}

# patterns x terms that are the same for all pairs. They correct the dependence between layers and
# directions, as the graphon's includes what the local terms explain. With up to four patterns, the
# layers' intercepts do that.
dependence_terms <- function(outcomes, counts) {
  forward <- outcomes$forward[, -1, drop = FALSE]
  backward <- outcomes$backward[, -1, drop = FALSE]
  if (nrow(forward) <= 4 || ncol(forward) < 2) {
    return(matrix(0, nrow(forward), 0))
  }
  busiest <- order(-colSums(outcomes$flags[, -1] * counts))
  both <- utils::combn(utils::head(busiest, most_other_layers), 2)
  product <- function(flags) flags[, both[1, ], drop = FALSE] * flags[, both[2, ], drop = FALSE]
  unname(cbind(
    (product(forward) + product(backward)) / 2, rowSums(forward * backward),
    rowSums(forward + backward)^2 / (4 * ncol(forward))
  ))
}

# pairs x decorations as pairs x patterns.
pattern_probabilities <- function(prob, pattern) {
  if (identical(pattern, seq_along(pattern))) prob else t(rowsum(t(prob), pattern))
}
