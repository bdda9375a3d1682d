# A coding turns what a pair carries into one of a few decorations, which is all that estimators
# see, and turns their probabilities back. It is a fit's `alphabet`, and has one of two classes.
#
#   finite_coding  the graph's own alphabet, as R/graph-alphabet.R describes it
#   binned_coding  bins of weights: see R/coding-binned.R
#
# R/graph-variables.R reads the layers, ranks and mirror of either. From those alone come a coding's
# features (R/coding-features.R) and its pools of rare decorations (R/coding-pool.R).

# `x` is an alphabet, or a graph that is yet to be coded. Both are saved without the class.
as_coding <- function(x) {
  is_graph <- inherits(x, "decorated_graph")
  binned <- if (is_graph) x$type == "weighted" else !is.null(x[["breaks"]] %||% x[["bins"]])
  structure(list(), class = if (binned) "binned_coding" else "finite_coding")
}

# list(alphabet, store, note, provisional): the graph's coding and its codes, for `k` blocks. With
# `k = NULL` it serves to choose `k`, and is `provisional` if it must then be chosen again.
# `pilot(store, alphabet, k)` is a quick fit, and returns its block pairs x decorations.
choose_coding <- function(graph, bins, k, alpha, pilot, ...) {
  UseMethod("choose_coding", as_coding(graph))
}

# The store of the graph's codes.
encode <- function(coding, graph) {
  UseMethod("encode", as_coding(coding))
}

# A function(prob, given, i, j) from pairs x decorations to the columns of a prediction_request().
# `given` has the pairs' places among each condition's values, and `i` and `j` are their nodes, or
# NULL for points of the graphon. A further argument moves any offset by that many standard errors.
# `fitted` is fitted_parts() of the fit.
decoder <- function(coding, request, fitted) {
  UseMethod("decoder", as_coding(coding))
}

# For pairs (i, j) with these codes, random values as the graph's store holds them.
draw_values <- function(coding, codes, fitted, i, j) {
  UseMethod("draw_values", as_coding(coding))
}

# list(alphabet, graph) that agree with each other, for a larger graph in which node v of the fit is
# node `old[v]`.
extend_coding <- function(coding, graph, old) {
  UseMethod("extend_coding", as_coding(coding))
}

# By name, the variables that a prediction may be `given`: a flag, number or label for each
# decoration, or the number of a weight.
given_variables <- function(coding) {
  UseMethod("given_variables", as_coding(coding))
}

# Where the decorations of layer_bins() lie on the line, as dg_pieces in src/core/model/histogram.h.
weight_pieces <- function(coding) {
  UseMethod("weight_pieces", as_coding(coding))
}

# Whether a saved coding suits the graph.
is_coding_of <- function(coding, graph) {
  UseMethod("is_coding_of", as_coding(graph))
}

# What fits and pictures need to know of an alphabet, or of a graph's:
#
#   summaries       those of `weight_summaries` that it can give
#   theory_power    function(alpha): the best number of blocks is the nodes to this power
#   swap_threshold  in standard deviations of noise: see R/fit-threshold.R
#   statistics      those of its numbers that a fit need not match, by which to judge it
#   lines           of print()
#   knots, whole    of layer_bins(): where its law changes, and whether it is of whole numbers
#   stepped         whether the density is level between the knots
coding_traits <- function(x) {
  UseMethod("coding_traits", as_coding(x))
}

# Whether the graph's edges have numbers that can differ: weights, or numeric labels.
carries_numbers <- function(graph) {
  graph$type != "binary" && "mean" %in% coding_traits(graph$alphabet %||% graph)$summaries
}
