#' Compare estimators by predicting hidden links
#'
#' Hides some pairs, fits each estimator on what is left, and scores every hidden pair for a link in
#' `layer`, given the pair's true values in the layers `given`. It repeats that on many masks. All
#' estimators get the same masks, and those depend only on [set.seed()].
#'
#' @section Which pairs are hidden:
#' By default, as in the experiment of Dufour and Olhede, each repetition chooses a share of the
#' `nodes`, and marks each of their pairs as unobserved with probability `hide`. The estimator knows
#' which pairs it has not seen. Where the default share would not fit in memory, fewer nodes are
#' chosen, with a message.
#'
#' With `remove`, the usual protocol of the link prediction literature is used instead. That share
#' of the edges become zeros, and must be told from the true zeros. It suits graphs of any size.
#'
#' Either way a pair is hidden in all its layers and in both directions. In a directed graph each
#' direction is then scored as a link of its own. Pairs that were already unobserved are never
#' scored.
#'
#' @section Baselines:
#' * `"single layer"`: `fit` (the first, if there are several) on the masked target layer alone,
#'   without weights or labels. A graph of one layer gets it only if you ask for it, and only if it
#'   has those.
#' * `"ensemble"`: [fit_graphon_ensemble()] with its defaults, on all layers.
#' * `"common neighbours"`: the number of nodes linked to both, in either direction, in the masked
#'   target layer. The two sides of a two-mode graph have none, so there it counts the paths of
#'   three links.
#' * `"degree product"`: the product of the two degrees there (the sender's out-degree and the
#'   receiver's in-degree), each plus a half, so that a degree of zero does not erase the other.
#'
#' The last two are scaled up for the pairs that each node has lost. For their log-loss, a logistic
#' regression on like pairs that stayed observed turns them into probabilities.
#'
#' @section Measures:
#' The AUC is the chance that a hidden link scores above a hidden non-link, with ties counted half.
#' It is `NA` for a mask that hides only one of the two kinds; the mean leaves such masks out, and
#' `print()` counts them.
#'
#' The average precision is the mean, over the hidden links, of the share of links among the hidden
#' pairs that score at least as high. Guessing gives the share of links among all hidden pairs, so
#' on a sparse graph it is far lower than in papers that take as many non-links as links.
#'
#' The log-loss is the mean over hidden pairs of minus the natural logarithm of the probability
#' given to what was true. A histogram can give a probability of exactly zero, so each is raised to
#' at least half a link in the whole graph: `1 / (n (n - 1))` for `n` nodes of one mode.
#'
#' With `remove`, the measures are those of hiding that share of all pairs, and the probabilities
#' are scaled up for the edges that the fit lost. Sampled non-edges are weighted to stand for all.
#'
#' @param g A [decorated_graph()], or anything that it accepts.
#' @param layer The name or position of the layer to predict. With `NULL`, the target is a link of
#'   any layer, label or weight.
#' @param given The layers whose true values at the hidden pairs are revealed after the fit. `NULL`
#'   is all but `layer`, and `character()` is none. In a directed graph it may also name the
#'   opposite direction, which `NULL` leaves out: `"reverse"`, or with layers `"<layer>_reverse"`.
#' @param fit An estimator, such as [fit_links()], or a named list of them. An estimator is a
#'   function of the masked graph. It returns a fit from this package, or a nodes x nodes matrix of
#'   scores (rows x columns for a two-mode graph), or a `function(pairs, given)` that returns a
#'   score for each row of the data frame `pairs` (node names in `from` and `to`). Scores that all
#'   lie from 0 to 1 are read as probabilities; others get no log-loss.
#' @param ... Passed to each estimator in `fit`.
#' @param baselines What to compare with: see below. `NULL` for nothing.
#' @param repetitions The number of masks. They follow your [future plan][decographon_parallel].
#' @param nodes The share of the nodes to choose, rounded to at least one.
#' @param hide The probability that each pair of a chosen node is hidden.
#' @param progress Whether a long run shows a progress bar. `NULL` shows one in interactive use.
#' @param remove The share of the edges to turn into zeros, such as 0.1, in place of `nodes` and
#'   `hide`.
#' @param non_edges The most pairs without any edge to score in each mask; beyond that they are
#'   sampled. `NULL` is 100,000 with `remove` or where fewer `nodes` had to be chosen, and otherwise
#'   all that are hidden.
#' @return A `link_prediction`, which prints a table and plots ROC curves. `summary()` returns that
#'   table, with each estimator's mean and standard deviation over the masks. `as.data.frame()`
#'   returns a row for each mask and estimator: `repetition`, `estimator`, the numbers of scored
#'   `pairs` and `links`, `auc`, `log_loss`, `average_precision`, and `expected`, the number of
#'   hidden links that the probabilities add up to.
#'
#' `print()` and `plot()` call an estimator by its function's name, which is the summary's `label`.
#' `estimator` is a short key: `"decorated"` for [fit_graphon()], or `"histogram"` on a binary
#' graph; `"ensemble"`, `"smooth"`, `"groups"` or `"links"`; or the name that you gave it.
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
#'
#' # A tenth of the edges become zeros
#' link_prediction(g, remove = 0.1, baselines = "common neighbours", repetitions = 2)
#' @export
link_prediction <- function(g, layer = NULL, given = NULL, fit = fit_graphon, ...,
                            baselines = c(
                              "single layer", "ensemble", "common neighbours", "degree product"
                            ),
                            repetitions = 100, nodes = 0.05, hide = 0.5, progress = NULL,
                            remove = NULL, non_edges = NULL) {
  g <- decorated_graph(g)
  if (!is.null(remove) && !(missing(nodes) && missing(hide))) {
    abort_decographon("Give {.arg remove}, or {.arg nodes} and {.arg hide}, but not both kinds.")
  }
  nodes <- if (!missing(nodes)) check_number(nodes, 0, 1)
  task <- link_task(g, layer, given, nodes, hide, remove, non_edges)
  baselines <- check_baselines(baselines, g, is_default = missing(baselines))
  estimators <- link_estimators(fit, baselines, g, list(...))
  repetitions <- check_whole(repetitions, max = 1e6)
  progress <- if (!is.null(progress)) check_flag(progress)
  runs <- with_progress(progress, "Predicting links", function(tick) {
    map_seeded(seq_len(repetitions), run_mask, g, task, estimators, tick = tick)
  })
  new_link_prediction(unlist(runs, recursive = FALSE), estimators, task)
}

link_task <- function(g, layer, given, nodes, hide, remove = NULL, non_edges = NULL) {
  if (g$n < 3) {
    abort_decographon("Link prediction needs at least 3 nodes, and the graph has {g$n}.")
  }
  target <- check_target(g, layer, given)
  if (is.null(given) && !is.null(layer)) {
    target$given <- setdiff(graph_layers(g), target$layer)
  }
  if (!is.null(non_edges) && !identical(non_edges, Inf)) {
    non_edges <- check_whole(non_edges)
  }
  design <- if (is.null(remove)) {
    mask_design(g, nodes, hide, non_edges)
  } else {
    list(remove = check_number(remove, 0, most_removed), non_edges = non_edges %||% usual_non_edges)
  }
  c(target, list(n = g$n), design)
}

# Some edges must be left to fit.
most_removed <- 0.99

run_mask <- function(repetition, g, task, estimators) {
  mask <- if (is.null(task[["remove"]])) hide_by_mask(g, task) else hide_by_removal(g, task)
  hidden <- as_arcs(mask$hidden, g$store)
  shown <- as_arcs(mask$shown, g$store)
  link <- is_target(g, task$layer, hidden$value)
  # All that an estimator sees: nothing in it depends on the target's hidden values.
  trial <- list(
    graph = mask$graph, layer = task$layer, hidden = hidden[c("i", "j")],
    given = given_values(g, task$given, hidden$value),
    shown = c(shown[c("i", "j", "weight")], list(link = is_target(g, task$layer, shown$value)))
  )
  Map(function(estimator, name) {
    # Each starts from the same random state, so none depends on which others run.
    scored <- if (length(link) > 0) keeping_seed(run_estimator(estimator, trial, name, repetition))
    if (mask$thinned > 0 && !is.null(scored$prob)) {
      edge <- undo_thinning(scored$prob, FALSE, mask$thinned)
      scored$prob <- edge / (edge + undo_thinning(1 - scored$prob, TRUE, mask$thinned))
    }
    measure_scores(scored, link, least = 0.5 / space_size(pair_space(g)), hidden$weight)
  }, estimators, names(estimators))
}

run_estimator <- function(estimator, trial, name, repetition) {
  withCallingHandlers(estimator(trial), error = function(error) {
    abort_decographon("The estimator {.val {name}} failed on mask {repetition}.", parent = error)
  })
}
