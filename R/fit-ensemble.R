#' Fit an average of many histograms
#'
#' Estimates each pair's distribution with few assumptions, by averaging histograms that differ in
#' their number of blocks and in how the blocks were found. It is more accurate than any one of
#' them, and suits networks with communities, hubs or smooth structure alike.
#'
#' The averaged fits are called members, and come in kinds that differ in:
#' * the number of blocks: one, and from a tenth of \eqn{\sqrt n} to a few times \eqn{\sqrt n};
#' * the start of the search: the graph's eigenvectors or, on a sparse graph, a cut of few edges,
#'   in the whole graph or in one of its three busiest layers;
#' * whether each node has degree effects, which raise or lower its odds of an edge against those of
#'   its block. There is one for each layer, and in a directed graph one for sending and one for
#'   receiving.
#'
#' On a sparse graph with over 100,000 nodes and edges together, a member's blocks may also be
#' communities of any size, found by label propagation. If there are hubs, these may be split by
#' degree.
#'
#' One member may be a smooth graphon, from a short run of [fit_graphon_smooth()]'s sampler.
#'
#' To weigh the kinds, trial members of each are fitted with a tenth of the pairs held out. The
#' mixture under which those pairs are likeliest sets the weights, and the members are then fitted
#' to the whole graph. On a sparse multiplex, the edges of quieter layers count for more. If the
#' held-out pairs do not show that blocks predict better than degrees alone, nearly all the weight
#' goes to one block, and `print()` says so.
#'
#' No fitted probability is zero. Over the observed pairs, each decoration's fitted probabilities
#' add up to its count, so the fitted mean weight is that of the data. The fit stores nothing of
#' size n x n.
#'
#' @inheritParams fit_graphon
#' @param members The number of members. A sparse graph with over 100,000 nodes and edges together
#'   gets only as many of them as improve the prediction of held-out pairs.
#' @param k The numbers of blocks to choose among, or `NULL` for the range in Details. For a
#'   two-mode graph, two numbers are the row blocks and the column blocks, and a list gives several
#'   choices.
#' @param control Settings of the members' searches, from [graphon_control()] or as a list. Unless
#'   you set them, the ensemble uses `loss = "likelihood"`, `equal_sizes = FALSE` and
#'   `max_sweeps = 2` (1 on a large sparse graph). It does not use `starts`.
#' @param smooth Whether to try a smooth member. `NULL` does so unless you set `k` or how the
#'   members search, or the graph is sparse and has more than 5,000 nodes.
#'
#' @return A `decorated_graphon_ensemble`, with the methods of a single fit except those that need
#'   one set of blocks. `tidy()` lists the members; the `k` of a smooth one is the size of its grid
#'   of positions. `predict(spread = TRUE)` shows how much the members disagree at each pair.
#' @seealso [add_nodes()] to predict for new nodes, and [decographon_parallel] to spread the members
#'   over workers.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 200)
#' ensemble <- fit_graphon_ensemble(g)
#' ensemble
#' c(ensemble = graphon_error(ensemble, g), single = graphon_error(fit_graphon(g), g))
#' @export
fit_graphon_ensemble <- function(x, members = 32, k = NULL, bins = "auto", alpha = 1,
                                 control = graphon_control(), ..., covariates = NULL,
                                 smooth = NULL) {
  members <- check_whole(members, max = 10000)
  control <- member_control(control)
  smooth <- if (!is.null(smooth)) check_flag(smooth)
  graph <- graph_to_fit(x, bins, ...)
  covariates <- read_covariates(covariates, graph)
  space <- pair_space(graph)
  k <- check_member_blocks(k, space)
  typical <- as.integer(ceiling(sqrt(side_sizes(space))))
  alpha <- check_number(alpha, 0, 1)
  effects <- fit_effects(graph, covariates, control)
  offset <- covariate_offset(effects, bins) %||% node_offsets(bins, typical, control)
  problem <- graph_problem(graph, bins, typical, alpha, control$threads, find_offset = offset)
  check_table(max(vapply(k, sum, 0), 1), problem, members)
  # Members have effects for their nodes' degrees, so those stay in the graph.
  adjusted <- adjusted_problem(problem, effects, kept = effects[["nodes"]])
  found <- with_progress(control$progress, "Fitting the ensemble", function(tick) {
    ensemble_of(adjusted, members, k, control, tick, smooth)
  })
  found$covariates <- effects
  fit <- structure(
    c(
      list(
        format = format_version, call = stored_call(match.call(), "fit_graphon_ensemble"),
        graph = graph, alphabet = problem$alphabet, totals = problem$counts, metis = metis_version()
      ),
      found,
      list(
        notes = c(problem$note, noise_note(found, k), search_notes(problem, control, 0)),
        control = control
      )
    ),
    class = c("decorated_graphon_ensemble", "graphon_fit")
  )
  match_totals(fit, problem$store)
}

# The fields `weights`, `members`, `design`, `recipes` and `order` of a fit to the problem.
ensemble_of <- function(problem, members = 32, k = NULL,
                        control = member_control(graphon_control()), tick = function(done) NULL,
                        smooth = FALSE) {
  recipes <- ensemble_recipes(problem, k, members, control$init)
  if (members > 1 && tries_smooth(smooth, problem, k, control)) {
    recipes <- rbind(recipes, smooth_recipe(problem))
  } else if (control$init == "auto" && is_large(problem)) {
    return(large_ensemble(problem, recipes, members, control, tick, merging = is.null(k)))
  }
  weights <- weigh_recipes(problem, recipes, control, function(done) tick(done / 2))
  recipes$from <- attr(weights, "from")
  fill_ensemble(problem, recipes, weights, members, control, function(done) tick(0.5 + done / 2))
}

# NULL, or a list of numbers of blocks, each with a number for each side.
check_member_blocks <- function(k, space) {
  if (is.null(k)) {
    return(NULL)
  }
  if (length(k) == 0) {
    abort_decographon("{.arg k} is empty. Give numbers of blocks, or {.code NULL}.")
  }
  is_one_choice <- is_two_mode(space) && is.numeric(k) && length(k) == 2
  lapply(if (is_one_choice) list(k) else as.list(k), check_side_blocks, space, "auto")
}

noise_note <- function(found, k) {
  if (is.null(k) && sum(found$weights[found$recipes$start == "one block"]) > 0.9) {
    "Held-out pairs show no blocks above the noise, so the fit has little but degree effects."
  }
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
  unset <- setdiff(names(own), explicit_settings(control))
  checked[unset] <- own[unset]
  checked
}

# Shares `members` out in proportion to `weights`, by largest remainder.
apportion <- function(weights, members) {
  count <- floor(weights * members)
  extra <- utils::head(order(count - weights * members), members - sum(count))
  count[extra] <- count[extra] + 1
  count
}

# recipes x 2. Flat members are all alike, and a smooth member is an average already, so one member
# carries all the weight of its recipe and variant.
count_members <- function(recipes, weights, members) {
  count <- apportion(weights, members)
  single <- is_flat(recipes) | is_smooth(recipes)
  count[single, ] <- pmin(count[single, ], 1)
  shared <- if (all(single)) is_flat(recipes) else !single
  count[shared, ] <- 0
  rest <- weights[shared, , drop = FALSE]
  count[shared, ] <- apportion(rest / sum(rest), members - sum(count))
  count
}

# Spectral orders that the members share. More add little variety, as their cuts are shifted too.
most_orders <- 12

fill_ensemble <- function(problem, recipes, weights, members, control, tick) {
  count <- count_members(recipes, weights, members)
  used <- rowSums(count) > 0
  recipes <- cbind(recipes, plain = count[, 1], adjusted = count[, 2])[used, ]
  kit <- member_kit(problem, recipes, control, orders = min(members, most_orders))
  fitted <- map_seeded(recipe_list(recipes), fill_recipe, kit, tick = tick)
  fitted <- unlist(fitted, recursive = FALSE)
  # Each member's recipe and variant, in the order of `fitted`.
  kind <- rep(seq_len(2 * sum(used)), t(count[used, , drop = FALSE]))
  recipes <- recipes[(kind + 1) %/% 2, ]
  weights <- t((weights / count)[used, , drop = FALSE])[kind]
  new_mixture(fitted, weights, recipes, kind %% 2 == 0, kit)
}

fill_recipe <- function(recipe, kit) {
  if (is_smooth(recipe)) {
    return(fill_smooth(recipe, kit))
  }
  found <- sample(fit_recipe(recipe, recipe$plain + recipe$adjusted, kit))
  Map(finish_member, found, seq_along(found) > recipe$plain, list(recipe_blocks(recipe)), list(kit))
}

# `recipes` has a row for each member, and `degrees` says which have degree effects.
new_mixture <- function(members, weights, recipes, degrees, kit) {
  weights <- weights / sum(weights)
  finest <- finest_member(recipes, weights)
  list(
    weights = weights, members = members, design = kit$design,
    recipes = data.frame(
      recipes[c("k", if (is_two_mode(pair_space(kit$problem))) "k_columns")],
      start = describe_starts(recipes, kit$problem), degrees = degrees, row.names = NULL
    ),
    order = if (sum(weights[is_smooth(recipes)]) > 0.5) {
      order_smooth(members[[which(is_smooth(recipes))]])
    } else {
      ensemble_order(members[[finest]], recipe_blocks(recipes[finest, ]), kit)
    }
  )
}

# The blocks of one fine member in a short path, and their nodes in spectral order.
ensemble_order <- function(member, k, kit) {
  block <- match(member$labels, block_path(member$prob, kit$problem, k))
  if (is.null(kit$orders)) {
    return(order(block))
  }
  rank <- order(kit$orders[, 1])
  sides <- node_sides(pair_space(kit$problem))
  agreement <- rowsum((block - stats::ave(block, sides)) * rank, sides)
  order(block, ifelse(agreement[sides] < 0, -rank, rank))
}
