#' The likeliest missing links
#'
#' Lists the pairs that have no link, or are unobserved, and to which a fit gives the highest
#' probability of one. It takes any fit, and [fit_links()] makes the best list.
#'
#' @details
#' The probability is that of [predict()][predict.graphon_fit()]. For an absent link it says how
#' likely a link would be had the pair not been looked at, so a high value marks an absence that is
#' surprising. It is not the probability that the data are wrong, which also depends on how often
#' links are overlooked.
#'
#' No table of all pairs is made. They are scored a few at a time, so the list is exact, for up to
#' 20,000,000 pairs (about 6,000 nodes), or 1,000,000 (about 1,400 nodes) with `fit_links()`. The
#' list of a single histogram without covariates or `given` is exact at any size.
#'
#' In a larger graph only candidates are scored: the pairs of the likeliest blocks, those with the
#' most short paths between them, those that are unobserved or linked in another layer or direction,
#' and more pairs of the nodes that lead the list. The probabilities are still exact, but a likely
#' link may be passed over. `exact = TRUE` scores every pair, however long that takes.
#'
#' @param fit A fit from [fit_links()], [fit_graphon()], [fit_graphon_ensemble()] or
#'   [fit_graphon_smooth()].
#' @param n The number of links to list. Fewer are listed only if the graph lacks fewer, so a long
#'   list from a histogram may end in probabilities of zero.
#' @param layer The name or position of a layer. With `NULL`, the list is of pairs that have no link
#'   in any layer.
#' @param given The names of other layers, or in a directed graph `"reverse"` or
#'   `"<layer>_reverse"`. An observed pair's probability is then conditional on its values in these.
#' @param exact Whether to score every pair. `NULL` does so up to the sizes in Details.
#' @return A data frame with the likeliest link first: the nodes' names `from` and `to`, the
#'   `probability`, and the link's `status` in the data: `"absent"`, or `"unobserved"` for `NA`. In
#'   a directed graph each direction is a link of its own.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 60)
#' fit <- fit_graphon(g)
#' missing_links(fit, n = 3)
#' missing_links(fit, n = 3, layer = "layer1", given = "layer2")
#' @export
missing_links <- function(fit, n = 20, layer = NULL, given = NULL, exact = NULL) {
  fit <- check_fit(fit)
  g <- fit$graph
  space <- pair_space(g)
  n <- min(check_whole(n, min = 0), 2 * space_size(space))
  check_memory(200 * n, "The list", "Ask for a smaller {.arg n}.")
  target <- check_target(g, layer, given)
  affordable <- affordable_pairs[[if (is_mixture(fit)) "graphon" else "links"]]
  exact <- if (is.null(exact)) space_size(space) <= max(affordable, 10 * n) else check_flag(exact)
  best <- with_progress(fit$control$progress, "Looking for missing links", function(tick) {
    if (exact) {
      scan_links(fit, target, n, tick)
    } else {
      search_links(fit, target, n, max(affordable * candidate_share, 5 * n), tick)
    }
  })
  warn_unsupported_links(fit, target, take_pairs(best, best$observed))
  status <- c("unobserved", "absent")[1 + best$observed]
  cbind(named_pairs(g, best), probability = best$probability, status = status)
}

# As many pairs as take some ten seconds to score.
affordable_pairs <- c(graphon = 2e7, links = 1e6)

no_links <- list(i = integer(), j = integer(), probability = numeric(), observed = logical())

scan_links <- function(fit, target, n, tick) {
  space <- pair_space(fit$graph)
  runs <- space_runs(space, 1)
  best <- no_links
  found <- list()
  for (run in seq_along(runs)) {
    pairs <- as_arcs(run_pairs(space, runs[[run]]), fit$graph$store)
    scored <- score_absent(fit, target, pairs)
    least <- if (n > 0 && length(best$i) == n) best$probability[n] else -1
    found <- c(found, list(take_pairs(scored, scored$probability >= least)))
    # Sorting only once there are n newcomers keeps a long list from being sorted at every run.
    if (sum(lengths(lapply(found, `[[`, "i"))) >= n || run == length(runs)) {
      best <- likeliest(c(list(best), found), n)
      found <- list()
    }
    tick(run / length(runs))
  }
  best
}

likeliest <- function(lists, n) {
  links <- bind_fields(lists)
  take_pairs(links, utils::head(order(-links$probability, links$i, links$j), n))
}

# Those of the pairs that lack the target, with its probability.
score_absent <- function(fit, target, pairs) {
  g <- fit$graph
  pairs$value <- store_values(g$store, pairs$i, pairs$j)
  pairs$link <- is_target(g, target$layer, pairs$value)
  pairs <- take_pairs(pairs, !pairs$link %in% TRUE)
  observed <- !is.na(pairs$link)
  probability <- numeric(length(observed))
  for (seen in unique(observed)) {
    some <- take_pairs(pairs, observed == seen)
    given <- if (seen) given_values(g, target$given, some$value)
    request <- target_request(fit, target$layer, given, length(some$i))
    probability[observed == seen] <- predict_pairs(fit, some$i, some$j, request)
  }
  list(i = pairs$i, j = pairs$j, probability = probability, observed = observed)
}

# Only an observed pair's probability is conditional.
warn_unsupported_links <- function(fit, target, pairs) {
  given <- given_values(fit$graph, target$given, store_values(fit$graph$store, pairs$i, pairs$j))
  warn_unsupported(fit, target_request(fit, target$layer, given, length(pairs$i)), pairs)
}

target_request <- function(fit, layer, given = NULL, count = 1) {
  type <- if (is.null(layer)) "link" else "layer"
  prediction_request(fit, type, NULL, given, count, layer = layer)
}
