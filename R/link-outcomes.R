# What the link model's regressions predict. Each has a flag, which is 0 or 1 for each decoration.
# Decorations with the same flags form a pattern, and within a pattern the graphon alone decides.
#
#   flags    decorations x layers, for i -> j. The first layer is a link of any kind and direction.
#   effects  the places among those of alphabet_flags(), which are the layers that covariates tilt
#   pattern  for each decoration; "none" alone has pattern 1
#   forward, backward  patterns x layers: their flags for i -> j and for j -> i

# The work for a pair grows with the patterns. Rarer ones join the nearest of this many.
most_patterns <- 64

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
  added <- value_flags(alphabet, problem$counts, most_added_layers)
  added <- added[, seq_len(ncol(added)) <= most_added_layers - length(effects), drop = FALSE]
  flags <- cbind(layers, added)
  dimnames(flags) <- list(NULL, make.unique(colnames(flags)))
  both <- cbind(flags, flags[mirror, , drop = FALSE])
  pattern <- pool_patterns(both, problem$counts, most_patterns)
  mean_flags <- rowsum(both * (problem$counts + 1e-9), pattern) /
    drop(rowsum(problem$counts + 1e-9, pattern))
  list(
    flags = flags, effects = effects, pattern = pattern,
    forward = mean_flags[, seq_len(ncol(flags)), drop = FALSE],
    backward = mean_flags[, -seq_len(ncol(flags)), drop = FALSE]
  )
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
