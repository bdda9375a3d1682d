#' Error of a fit against the true graphon
#'
#' Compares a fit with the graphon that its graph was drawn from.
#'
#' * `"mse"`: the squared error of the decorations' probabilities, summed over the decorations and
#'   the ordered pairs of different nodes, and divided by the square of the number of nodes. For
#'   weights, the decorations are the fit's bins, the outer two taking in the truth's tails.
#' * `"mise"`: **an upper bound** on the integrated squared error between the two functions on the
#'   unit square. The true figure is the least over all rearrangements of the unit interval. This
#'   is the lesser of two: the blocks in order of their nodes' mean latent position, and the nodes
#'   in order of their own. A fit without blocks has only the second.
#' * `"wasserstein"`: the area between the true and the fitted CDF of the weight, averaged as for
#'   `"mse"`. It also serves numeric labels.
#' * `"density"`: the integrated squared difference between the true and the fitted density of the
#'   weight, averaged likewise. Both leave out the atom at zero, as [predict.graphon_fit()] does.
#'
#' In a directed graph a decoration holds both arcs of a pair. In a two-mode graph the sums are over
#' rows and columns, and are divided by their number of pairs. With several weights, in layers or
#' directions, each error is the mean of those of the single weights. For counts, the density is the
#' probability of each whole number.
#'
#' Pairs are visited in chunks, so the memory needed does not grow with the graph. Beyond
#' `max_pairs`, the average is over a fixed lattice of pairs that covers the latent square evenly;
#' no random numbers are used. Integrals over the weight use Gauss's rule at about 150 points. With
#' the defaults, these two approximations typically change the result by less than 1%.
#'
#' @param fit A fit, such as from [fit_graphon()].
#' @param g The graph from [sample_decorated_graph()] that holds the truth; by default, the fit's.
#' @param metric One or more of `"mse"`, `"mise"`, `"wasserstein"` and `"density"`.
#' @param max_pairs The most pairs to visit; `Inf` for all. The default is 5 million for `"mse"`,
#'   which is all pairs up to 3,162 nodes, and 50,000 for the integrals over weights. `"mise"`
#'   visits this many points of the square, and at most 500,000.
#' @return A number for each `metric`, named if there are several.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), 200)
#' graphon_error(fit_graphon(g), g, c("mse", "mise"))
#'
#' weighted <- sample_decorated_graph(example_graphon("kumaraswamy"), 100)
#' graphon_error(fit_graphon(weighted), weighted, "wasserstein")
#' @export
graphon_error <- function(fit, g = fit$graph, metric = "mse", max_pairs = NULL) {
  fit <- check_fit(fit)
  truth <- check_truth(g, fit)
  metric <- check_metrics(metric, truth$model)
  check_max_pairs(max_pairs)
  errors <- fit_errors(list(fit), truth, metric, max_pairs)[1, ]
  if (length(metric) == 1) unname(errors) else errors
}

check_max_pairs <- function(max_pairs) {
  if (!is.null(max_pairs) && !identical(max_pairs, Inf)) {
    check_whole(max_pairs)
  }
}

# The truth of `g`, with the latent positions in the order of the fit's nodes.
check_truth <- function(g, fit) {
  if (!inherits(g, "decorated_graph") || is.null(g$truth)) {
    abort_decographon(c(
      "{.arg g} must be a graph that knows its true graphon.",
      i = "Draw it with {.fn sample_decorated_graph}."
    ))
  }
  truth <- check_graph(g)$truth
  if (!is_model(truth[["model"]]) || !is_positions(truth[["latent"]], g$n)) {
    abort_damaged("graph", "truth")
  }
  nodes <- match(node_keys(fit$graph), node_keys(g))
  own <- fit$graph$truth[["latent"]]
  same_draw <- is.null(own) || identical(own, truth$latent[nodes])
  if (fit$graph$n != g$n || anyNA(nodes) || !same_draw) {
    abort_decographon("{.arg fit} is not a fit of {.arg g}: their nodes differ.")
  }
  same_direction <- pair_space(fit$graph)$directed == is_directed_model(truth$model)
  if (!same_direction || !model_kind(truth$model)$describes(truth$model, fit)) {
    abort_decographon(c(
      "{.arg fit} and the graphon of {.arg g} have different decorations.",
      i = "Fit {.arg g} itself, with {.code fit_graphon(g)}."
    ))
  }
  list(model = truth$model, latent = truth$latent[nodes], space = pair_space(g))
}

check_metrics <- function(metric, model) {
  choices <- c("mse", "mise", "wasserstein", "density")
  if (!is.character(metric) || length(metric) == 0) {
    check_choice(metric, choices)
  }
  usable <- c("mse", "mise", model_kind(model)$integrals(model))
  for (one in metric) {
    if (!check_choice(one, choices, arg = "metric") %in% usable) {
      abort_decographon(c(
        "The metric {.val {one}} needs weights, but the graphon is {model$type}.",
        i = "Use {.or {.val {usable}}}."
      ))
    }
  }
  metric
}

# Fits x metrics. The fits are of one graph, and share the evaluations of its truth.
fit_errors <- function(fits, truth, metrics, max_pairs = NULL) {
  errors <- list()
  if ("mse" %in% metrics) {
    width <- table_width(fits, truth)
    errors$mse <- mean_over_pairs(truth, max_pairs %||% 5e6, width, function(i, j) {
      squared_errors(fits, truth$model, truth$latent[i], truth$latent[j], i, j)
    })
  }
  if ("mise" %in% metrics) {
    errors$mise <- vapply(fits, aligned_error, 0, truth, min(max_pairs, 5e5))
  }
  integrals <- intersect(metrics, c("wasserstein", "density"))
  if (length(integrals) > 0) {
    errors[integrals] <- weight_errors(fits, truth, integrals, max_pairs %||% 5e4)
  }
  do.call(cbind, errors[metrics])
}

table_width <- function(fits, truth) {
  alphabets <- c(lapply(fits, `[[`, "alphabet"), list(truth$model$alphabet))
  8 * max(lengths(lapply(alphabets, `[[`, "decorations")))
}

# `total_of(i, j)` sums some errors over these pairs, at `width` numbers a pair. The result is their
# sum over all ordered pairs, over n^2; or with two modes, their mean.
mean_over_pairs <- function(truth, max_pairs, width, total_of) {
  space <- truth$space
  nodes <- order(node_sides(space), truth$latent)
  count <- min(space_size(space), max_pairs)
  every <- count == space_size(space)
  total <- 0
  for (run in if (every) space_runs(space, width) else chunk_ranges(count, width)) {
    pairs <- if (every) run_pairs(space, run) else spread_pairs(space, count, run)
    total <- total + total_of(nodes[pairs$i], nodes[pairs$j])
  }
  total / count * if (is_two_mode(space)) 1 else (space$n - 1) / space$n
}

# For each fit, the total squared error of its pairs (i, j) against the model's points (x, y).
squared_errors <- function(fits, model, x, y, i, j) {
  model_kind(model)$squared_errors(fits, model, x, y, i, j)
}

squared_decoration_errors <- function(fits, model, x, y, i, j) {
  true <- model_probabilities(model, x, y)
  vapply(fits, function(fit) {
    columns <- match(fit$alphabet$decorations, model$alphabet$decorations)
    sum((true[, columns] - pair_probabilities(fit, i, j))^2) + sum(true[, -columns]^2)
  }, 0)
}

# The nodes in orders that line a fit up with its truth: the blocks' order, if it has blocks, first.
aligned_orders <- function(fit, latent) {
  sides <- node_sides(pair_space(fit$graph))
  by_node <- list(order(sides, latent))
  if (!has_blocks(fit)) {
    return(by_node)
  }
  c(list(order(sides, stats::ave(latent, fit$labels), fit$labels)), by_node)
}

# The pairs that lie at the points `at` of the unit square, when the `nodes` are in this order.
pairs_at <- function(space, nodes, at) {
  ends <- pair_ends(space)
  list(i = node_at(nodes[ends$i], at$x), j = node_at(nodes[ends$j], at$y))
}

aligned_error <- function(fit, truth, count) {
  min(vapply(aligned_orders(fit, truth$latent), function(nodes) {
    totals <- vapply(chunk_ranges(count, table_width(list(fit), truth)), function(run) {
      at <- lattice_points(run, count)
      pairs <- pairs_at(truth$space, nodes, at)
      squared_errors(list(fit), truth$model, at$x, at$y, pairs$i, pairs$j)
    }, 0)
    sum(totals) / count
  }, 0))
}
