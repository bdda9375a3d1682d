#' Compare estimators by predicting hidden links
#'
#' The experiment of Dufour and Olhede, for any graph and estimator. Each repetition chooses a share
#' of the nodes, hides each of their pairs at random in all layers, and fits on what is left. It
#' then scores every hidden pair for a link in `layer`, given the pair's true values in the layers
#' `given`. All estimators get the same masks, and those depend only on [set.seed()].
#'
#' @section Baselines:
#' * `"single layer"`: `fit` (the first, if there are several) on the masked target layer alone. It
#'   is left out when the graph holds nothing besides the target.
#' * `"ensemble"`: [fit_graphon_ensemble()] with its defaults, on all layers.
#' * `"common neighbours"`: the number of nodes linked to both, in the masked target layer.
#' * `"degree product"`: the product of the two degrees there, each plus a half, so that a degree of
#'   zero does not erase the other.
#'
#' The last two are scaled up for the pairs that each node has lost. For their log-loss, a logistic
#' regression on the chosen nodes' pairs that stayed observed turns them into probabilities.
#'
#' @section Measures:
#' The AUC is the chance that a hidden link scores above a hidden non-link, with ties counted half.
#' It is `NA` for a mask that hides only one of the two kinds; the mean leaves such masks out, and
#' `print()` counts them.
#'
#' The log-loss is the mean over hidden pairs of minus the natural logarithm of the probability
#' given to what was true. A histogram can give a probability of exactly zero, so each is raised to
#' at least `1 / (n (n - 1))` for `n` nodes: half a link in the whole graph.
#'
#' @param g A [decorated_graph()], or anything that it accepts.
#' @param layer The name or position of a multiplex's layer to predict. With `NULL`, the target is a
#'   link of any layer, label or weight.
#' @param given The layers whose true values at the hidden pairs are revealed after the fit. `NULL`
#'   is all but `layer`, and `character()` is none.
#' @param fit An estimator, or a named list of them. An estimator is a function of the masked graph.
#'   It returns a fit from this package, or a nodes x nodes matrix of scores, or a
#'   `function(pairs, given)` that returns a score for each row of the data frame `pairs` (node
#'   names in `from` and `to`). Scores that all lie from 0 to 1 are read as probabilities; others
#'   get no log-loss.
#' @param ... Passed to each estimator in `fit`.
#' @param baselines What to compare with: see below. `NULL` for nothing.
#' @param repetitions The number of masks. They follow your [future plan][decographon_parallel].
#' @param nodes The share of the nodes to choose, rounded to at least one.
#' @param hide The probability that each pair of a chosen node is hidden. Pairs that were already
#'   unobserved are never scored.
#' @param progress Whether a long run shows a progress bar. `NULL` shows one in interactive use.
#' @return A `link_prediction`, which prints a table and plots ROC curves. `summary()` returns that
#'   table, with each estimator's mean and standard deviation over the masks. `as.data.frame()`
#'   returns a row for each mask and estimator: `repetition`, `estimator`, the numbers of hidden
#'   `pairs` and `links`, `auc` and `log_loss`.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 60)
#' result <- link_prediction(g, "layer1", repetitions = 2)
#' result
#' plot(result)
#'
#' # Estimators of your own
#' blocks <- function(k) function(masked) fit_graphon(masked, k = k)
#' link_prediction(
#'   g, "layer1",
#'   fit = list(coarse = blocks(2), fine = blocks(8)), baselines = NULL, repetitions = 2
#' )
#' @export
link_prediction <- function(g, layer = NULL, given = NULL, fit = fit_graphon, ...,
                            baselines = c(
                              "single layer", "ensemble", "common neighbours", "degree product"
                            ),
                            repetitions = 100, nodes = 0.05, hide = 0.5, progress = NULL) {
  g <- decorated_graph(g)
  task <- link_task(g, layer, given, nodes, hide)
  estimators <- link_estimators(fit, baselines, g, list(...))
  repetitions <- check_whole(repetitions, max = 1e6)
  progress <- if (!is.null(progress)) check_flag(progress)
  runs <- with_progress(progress, "Predicting links", function(tick) {
    map_seeded(seq_len(repetitions), run_mask, g, task, estimators, tick = tick)
  })
  new_link_prediction(unlist(runs, recursive = FALSE), names(estimators), task)
}

link_task <- function(g, layer, given, nodes, hide) {
  if (g$n < 3) {
    abort_decographon("Link prediction needs at least 3 nodes, and the graph has {g$n}.")
  }
  if (is.null(layer) && length(given) > 0) {
    abort_decographon("{.arg given} needs a {.arg layer} to predict.")
  }
  if (!is.null(layer)) {
    if (length(layer) != 1) {
      abort_decographon("{.arg layer} must be one layer, not {describe_value(layer)}.")
    }
    layer <- layer_names(g, layer)
    given <- layer_names(g, given %||% setdiff(colnames(g$alphabet$layers), layer))
    if (layer %in% given) {
      abort_decographon("{.arg given} must not hold {.val {layer}}, the layer to predict.")
    }
  }
  chosen <- max(1, round(check_number(nodes, 0, 1) * g$n))
  check_memory(200 * chosen * g$n, "Each mask", "Choose a smaller share of {.arg nodes}.")
  list(layer = layer, given = given, n = g$n, chosen = chosen, hide = check_number(hide, 0, 1))
}

layer_names <- function(g, layers, arg = rlang::caller_arg(layers)) {
  known <- colnames(g$alphabet$layers)
  if (is.null(known)) {
    abort_decographon(c(
      "{.arg {arg}} is for a multiplex, and this graph is {g$type}.",
      i = "Leave it out."
    ))
  }
  pick_names(layers, known, "layer")
}

# `wanted` holds names or positions among the `known`.
pick_names <- function(wanted, known, noun) {
  place <- match(wanted, if (is.numeric(wanted)) seq_along(known) else known)
  if (anyNA(place) || is.list(wanted)) {
    wanted <- if (is.list(wanted)) wanted else wanted[is.na(place)][[1]]
    abort_decographon(c(
      "Each {noun} must be given by its name or position, and {describe_value(wanted)} is neither.",
      i = "The graph has {list_of(known, noun)}."
    ))
  }
  known[unique(place)]
}

# Every pair of the chosen nodes once, with the chosen node as `i`. The draw sees no data.
draw_mask <- function(task) {
  chosen <- sample.int(task$n, task$chosen)
  i <- rep(chosen, each = task$n)
  j <- rep(seq_len(task$n), task$chosen)
  once <- i < j | !j %in% chosen
  list(i = i[once], j = j[once], hidden = stats::runif(sum(once)) < task$hide)
}

run_mask <- function(repetition, g, task, estimators) {
  mask <- draw_mask(task)
  value <- store_values(g$store, mask$i, mask$j)
  pairs_where <- function(keep) list(i = mask$i[keep], j = mask$j[keep], value = value[keep])
  hidden <- pairs_where(mask$hidden & !is.na(value))
  shown <- pairs_where(!mask$hidden & !is.na(value))
  link <- is_target(g, task$layer, hidden$value)
  # All that an estimator sees: nothing in it depends on the target's hidden values.
  trial <- list(
    graph = mask_pairs(g, named_pairs(g, hidden)), layer = task$layer, hidden = hidden[c("i", "j")],
    given = lapply(rlang::set_names(as.character(task$given)), function(layer) {
      as.integer(is_target(g, layer, hidden$value))
    }),
    shown = list(i = shown$i, j = shown$j, link = is_target(g, task$layer, shown$value))
  )
  Map(function(estimator, name) {
    # Each starts from the same random state, so none depends on which others run.
    scored <- if (length(link) > 0) keeping_seed(run_estimator(estimator, trial, name, repetition))
    measure_scores(scored, link, least = 0.5 / count_pairs(g$n))
  }, estimators, names(estimators))
}

run_estimator <- function(estimator, trial, name, repetition) {
  withCallingHandlers(estimator(trial), error = function(error) {
    abort_decographon("The estimator {.val {name}} failed on mask {repetition}.", parent = error)
  })
}

named_pairs <- function(g, pairs) {
  data.frame(from = g$nodes$name[pairs$i], to = g$nodes$name[pairs$j])
}

# Whether each of a store's values is a link in `layer`, or with `NULL` any link.
is_target <- function(g, layer, value) {
  if (is.null(layer)) value != 0 else g$alphabet$layers[value + 1L, layer] == 1
}
