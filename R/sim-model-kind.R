# A graphon has finitely many decorations, or weights. Its kind lists all that differs between the
# two, as functions of the `model`:
#
#   is_valid, layers, describe   whether it can be used, its layers' names, and a line of print()
#   gives_one_arc                whether the `f` of a directed graphon leaves out the arc back
#   correlated                   the number of variables that `correlation` can join
#   table, picture               at points: what as.function() returns, and see R/sim-picture.R
#   draw, empty_store            the values of pairs, and a store for them
#   loads, ranges                see R/sim-bound.R
#   describes, fitted_picture    whether a fit has its decorations, and that fit's picture
#   squared_errors, integrals, curves, quadrature   see R/sim-error.R and R/sim-error-weights.R
#   study                        the defaults of convergence_study()
model_kind <- function(model) {
  if (model$type == "weighted") weighted_kind() else finite_kind()
}

finite_kind <- function() {
  list(
    is_valid = is_finite_model, layers = function(model) alphabet_layers(model$alphabet),
    describe = function(model) {
      decorations <- toString(model$alphabet$decorations, width = 66)
      if (is.null(model_layers(model))) paste("Decorations:", decorations)
    },
    gives_one_arc = function(model) length(model$columns) < length(model$alphabet$decorations),
    correlated = function(model) 0L,
    table = function(model, x, y) {
      `colnames<-`(model_probabilities(model, x, y), model$alphabet$decorations)
    },
    picture = function(model, at) finite_picture(model_probabilities(model, at$x, at$y), model),
    draw = draw_finite, loads = edge_loads, ranges = edge_ranges,
    empty_store = function(model, space) {
      size <- length(model$alphabet$decorations)
      none <- integer()
      store_from_pairs(space$n, none, none, none, size, "sparse", space$rows, model$alphabet$mirror)
    },
    describes = function(model, fit) all(fit$alphabet$decorations %in% model$alphabet$decorations),
    fitted_picture = function(model, ...) finite_picture(fitted_decorations(model, ...), model),
    squared_errors = squared_decoration_errors,
    integrals = function(model) if (!is.null(model$alphabet$values)) "wasserstein",
    curves = function(model, x, y, ...) {
      curves_of(model_probabilities(model, x, y), model$alphabet, ...)
    },
    quadrature = function(fits, truth, variable) gauss_rule(truth$model$alphabet$values),
    study = list(
      metrics = "mse", pairs = 2e5, bins = function(fit) NA,
      settings = list("k estimated" = list(k = "bandwidth"), "k from theory" = list(k = "theory"))
    )
  )
}

weighted_kind <- function() {
  list(
    is_valid = is_weighted_model, layers = function(model) model[["layers"]],
    describe = function(model) {
      names <- unlist(lapply(layer_parameters(model, 0.3, 0.6), names))
      paste("Parameters:", toString(unique(names)))
    },
    gives_one_arc = function(model) TRUE, correlated = function(model) length(model_laws(model)),
    table = function(model, x, y) do.call(cbind, do.call(c, layer_parameters(model, x, y))),
    picture = function(model, at) {
      weight_picture(model, function(weights) law_curves(model, at$x, at$y, "cdf", weights))
    },
    draw = draw_weighted, loads = link_loads, ranges = link_ranges,
    empty_store = function(model, space) {
      weight <- matrix(0, 0, length(model_laws(model)))
      colnames(weight) <- rep_len(model[["layers"]] %||% "weight", ncol(weight))
      none <- integer()
      store_from_weights(space$n, none, none, weight, "sparse", space$rows, model_mirror(model))
    },
    describes = function(model, fit) {
      graph <- fit$graph
      graph$type == model$type && nrow(weight_variables(graph)) == length(model_laws(model)) &&
        (length(model_layers(model)) < 2 || identical(graph_layers(graph), model_layers(model)))
    },
    fitted_picture = function(model, fit, pairs) {
      prob <- pair_probabilities(fit, pairs$i, pairs$j)
      weight_picture(model, function(at) {
        summarise_weights(prob, fit$alphabet, "cdf", at, 1, pairs$i, pairs$j)
      })
    },
    squared_errors = squared_bin_errors, integrals = function(model) c("wasserstein", "density"),
    curves = law_curves, quadrature = law_quadrature,
    study = list(
      metrics = c("wasserstein", "density"), pairs = 5e3,
      bins = function(fit) length(layer_bins(fit$alphabet)$breaks) - 1,
      settings = list(
        "bins from block size" = list(k = "bandwidth", bins = "blocksize"),
        "bins from theory" = list(k = "theory", bins = "theory"),
        "bins by log-log" = list(k = "bandwidth", bins = "loglog")
      )
    )
  )
}

is_model <- function(x) {
  inherits(x, "graphon_model") &&
    holds(is_one_of(x$type, graph_types) && is.function(x[["f"]]) && model_kind(x)$is_valid(x))
}

model_layers <- function(model) {
  model_kind(model)$layers(model)
}

model_table <- function(model, x, y) {
  model_kind(model)$table(model, x, y)
}

pair_loads <- function(model, x, y) {
  model_kind(model)$loads(model, x, y)
}
