#' Fit an average of many histograms
#'
#' The most accurate estimator in the package. It averages histograms that differ in their number of
#' blocks and in how the blocks were found, and held-out pairs decide how much of each kind to use.
#'
#' A few trial members of every kind are fitted without a tenth of the pairs. The mixture that gives
#' those pairs the highest likelihood then sets how many members of each kind are fitted to the
#' whole graph. On a sparse multiplex, the edges of quieter layers count for more. The kinds
#' differ in:
#' * the number of blocks, from a tenth of \eqn{\sqrt n} to a few times \eqn{\sqrt n};
#' * the start: spectral and, on a sparse graph, METIS on all edges and on each of the three
#'   busiest layers;
#' * whether each node has its own degree factor, per layer, beside its block.
#'
#' Each member's probabilities are shrunk so that none is zero, and on a dense graph are smoothed
#' across similar blocks. The fit stores labels and block tables, and nothing of size n x n.
#'
#' @inheritParams fit_graphon
#' @param members The number of histograms.
#' @param k The numbers of blocks to choose among, or `NULL` for the range above.
#' @param control A list of settings of [graphon_control()] for the members' searches. Those that it
#'   leaves out are `loss = "likelihood"`, `equal_sizes = FALSE` and `max_sweeps = 2`, and `starts`
#'   is not used. A whole `graphon_control()` counts for the settings that differ from its defaults.
#'
#' @return A `decorated_graphon_ensemble`, with the methods of a single fit except those that need
#'   one set of blocks. `predict(spread = TRUE)` gives the members' spread at each pair.
#' @seealso [decographon_parallel] to spread the members over workers.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 200)
#' ensemble <- fit_graphon_ensemble(g)
#' ensemble
#' c(ensemble = graphon_error(ensemble, g), single = graphon_error(fit_graphon(g), g))
#' @export
fit_graphon_ensemble <- function(x, members = 32, k = NULL, bins = "auto", alpha = 1,
                                 control = graphon_control(), ...) {
  members <- check_whole(members, max = 10000)
  control <- member_control(control)
  graph <- graph_to_fit(x, bins, ...)
  k <- if (!is.null(k)) vapply(as.list(k), check_blocks, 0L, graph$n, control$init)
  typical <- ceiling(sqrt(graph$n))
  problem <- graph_problem(graph, bins, typical, check_number(alpha, 0, 1), control$threads)
  check_table(max(k, 1), problem, members)
  recipes <- ensemble_recipes(problem, k, members, control$init)
  found <- with_progress(control$progress, "Fitting the ensemble", function(tick) {
    weights <- weigh_recipes(problem, recipes, control, function(done) tick(done / 2))
    fill_ensemble(problem, recipes, weights, members, control, function(done) tick(0.5 + done / 2))
  })
  structure(
    c(
      list(
        format = format_version, call = stored_call(match.call(), "fit_graphon_ensemble"),
        graph = graph, alphabet = problem$alphabet, totals = problem$counts
      ),
      found,
      list(notes = c(problem$note, search_notes(problem, control, 0)), control = control)
    ),
    class = c("decorated_graphon_ensemble", "graphon_fit")
  )
}

member_control <- function(control) {
  checked <- check_control(control)
  if (length(checked$init) > 1) {
    abort_decographon(c(
      "An ensemble's members start from different blocks, so {.arg init} cannot be labels.",
      i = "Use {.fn fit_graphon} to start from given labels."
    ))
  }
  own <- list(loss = "likelihood", equal_sizes = FALSE, max_sweeps = 2L)
  for (name in names(own)) {
    is_default <- identical(control[[name]], graphon_control()[[name]])
    if (is.null(control[[name]]) || inherits(control, "graphon_control") && is_default) {
      checked[[name]] <- own[[name]]
    }
  }
  checked
}

recipe_list <- function(recipes) {
  do.call(Map, c(list(list), recipes))
}

# recipes x 2: the weight of each recipe without and with degree effects.
weigh_recipes <- function(problem, recipes, control, tick) {
  if (!can_hold_out(problem)) {
    return(matrix(0.5 / nrow(recipes), nrow(recipes), 2))
  }
  folds <- count_folds(problem, most = 3)
  trials <- max(1, min(4, 24 %/% nrow(recipes)))
  judged <- lapply(seq_len(folds), function(fold) {
    held <- hold_out(problem)
    kit <- member_kit(held$problem, recipes, control, orders = 4)
    held$problem <- NULL
    prob <- map_seeded(
      recipe_list(recipes), judge_recipe, trials, kit, held,
      tick = function(done) tick((fold - 1 + done) / folds)
    )
    list(prob = do.call(cbind, prob), weight = held$weight * layer_balance(problem)[held$column])
  })
  prob <- do.call(rbind, lapply(judged, `[[`, "prob"))
  matrix(stack_weights(prob, unlist(lapply(judged, `[[`, "weight"))), ncol = 2, byrow = TRUE)
}

# A weight for each decoration. On a sparse multiplex the busiest layer would otherwise choose the
# members alone, so the edges of a quieter layer count up to five times as much.
layer_balance <- function(problem) {
  layers <- problem$alphabet$layers
  if (problem$high_density || NCOL(layers) < 2) {
    return(rep(1, length(problem$counts)))
  }
  edges <- drop(problem$counts %*% layers)
  balance <- drop(layers %*% pmin(max(edges) / edges, 5))[-1] / rowSums(layers)[-1]
  c(1, balance / stats::weighted.mean(balance, problem$counts[-1]))
}

judge_recipe <- function(recipe, trials, kit, held) {
  members <- fit_recipe(recipe, trials, kit)
  cbind(
    held_probabilities(held, members),
    held_probabilities(held, lapply(members, with_degrees, kit), kit$design)
  )
}

# The mixture of the columns of `prob` with the highest weighted log-likelihood. A weak Dirichlet
# prior spreads the weight over columns that the pairs cannot tell apart.
stack_weights <- function(prob, weight, prior = 0.5) {
  rlang::local_options(matprod = "blas") # skips a search for NaN in every product
  last <- list()
  at <- function(logit) {
    if (!identical(logit, last$logit)) {
      share <- exp(logit) / sum(exp(logit))
      last <<- list(logit = logit, share = share, mixed = drop(prob %*% share))
    }
    last
  }
  loss <- function(logit) {
    -sum(weight * log(at(logit)$mixed)) - prior * sum(log(at(logit)$share))
  }
  gradient <- function(logit) {
    pull <- at(logit)$share * drop(crossprod(prob, weight / at(logit)$mixed)) + prior
    at(logit)$share * sum(pull) - pull
  }
  best <- stats::optim(
    numeric(ncol(prob)), loss, gradient,
    method = "L-BFGS-B", lower = -10, upper = 10, control = list(maxit = 20, pgtol = 0.1)
  )
  at(best$par)$share
}

# Shares `members` out in proportion to `weights`, by largest remainder.
apportion <- function(weights, members) {
  count <- floor(weights * members)
  extra <- utils::head(order(count - weights * members), members - sum(count))
  count[extra] <- count[extra] + 1
  count
}

fill_ensemble <- function(problem, recipes, weights, members, control, tick) {
  count <- apportion(weights, members)
  used <- rowSums(count) > 0
  recipes <- cbind(recipes, plain = count[, 1], adjusted = count[, 2])[used, ]
  kit <- member_kit(problem, recipes, control, orders = min(members, 12))
  fitted <- map_seeded(recipe_list(recipes), fill_recipe, kit, tick = tick)
  fitted <- unlist(fitted, recursive = FALSE)
  # Each member's recipe and variant, in the order of `fitted`.
  kind <- rep(seq_len(2 * sum(used)), t(count[used, , drop = FALSE]))
  recipes <- recipes[(kind + 1) %/% 2, ]
  weights <- t((weights / count)[used, , drop = FALSE])[kind]
  list(
    weights = weights / sum(weights), members = fitted, design = kit$design,
    recipes = data.frame(
      k = recipes$k, start = describe_starts(recipes, problem), degrees = kind %% 2 == 0
    ),
    order = ensemble_order(fitted[[which.max(weights * recipes$k)]], kit)
  )
}

fill_recipe <- function(recipe, kit) {
  members <- sample(fit_recipe(recipe, recipe$plain + recipe$adjusted, kit))
  adjusted <- seq_along(members) > recipe$plain
  members[adjusted] <- lapply(members[adjusted], with_degrees, kit)
  members
}

# The blocks of one fine member in a short path, and their nodes in spectral order.
ensemble_order <- function(member, kit) {
  block <- match(member$labels, block_path(member$prob, kit$problem))
  rank <- order(kit$orders[, 1])
  order(block, if (sum((block - mean(block)) * rank) < 0) -rank else rank)
}
