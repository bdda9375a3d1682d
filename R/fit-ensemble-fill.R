# From a stack's weights to an ensemble's members, on the whole graph.

# The share `effort` of a recipe's members get searches of their own. For the rest, its trials have
# their pairs counted again, and one partition may serve both without and with degree effects. A
# stack must come without its `trials` if they have seen pairs that this problem hides.
fill_ensemble <- function(problem, stack, plan, tick) {
  count <- count_members(stack$recipes, stack$weights, plan$members)
  used <- which(rowSums(count) > 0)
  recipes <- stack$recipes[used, ]
  count <- count[used, , drop = FALSE]
  trials <- stack$trials[used] %||% vector("list", length(used))
  needs_search <- lengths(trials) == 0 | candidates_are(recipes, "single")
  searches <- pmax(round(plan$effort * rowSums(count)), needs_search)
  kit <- kit_for(member_kit(problem, plan, is_trial = FALSE), recipes[searches > 0, ], plan)
  fields <- list(count = asplit(count, 1), searches = searches, trials = trials)
  filled <- map_recipes(recipes, fields, fill_recipe, kit, tick = tick)
  recipe <- rep(used, lengths(filled))
  recipes <- stack$recipes[recipe, ]
  filled <- unlist(filled, recursive = FALSE, use.names = FALSE)
  recipes$degrees <- vapply(filled, `[[`, NA, "degrees")
  # The members of one recipe and variant share its weight.
  variant <- cell_index(nrow(stack$weights), recipe, 1 + recipes$degrees)
  new_mixture(filled, stack$weights[variant] / tabulate(variant)[variant], recipes, kit)
}

# For each member, list(member, k, degrees).
fill_recipe <- function(recipe, kit) {
  found <- make_members(recipe, recipe$searches, kit)
  lacking <- sum(recipe$count) - length(found)
  found <- sample(c(found, lapply(utils::head(recipe$trials, lacking), function(trial) {
    member_from(trial$member$labels, kit$problem, trial$k)
  })))
  variants <- list(utils::head(found, recipe$count[1]), utils::tail(found, recipe$count[2]))
  Map(function(found, degrees) {
    list(member = finish_member(found, degrees, kit), k = found$k, degrees = degrees)
  }, do.call(c, variants), rep(c(FALSE, TRUE), lengths(variants)))
}

# Shares `members` out in proportion to `weights`, by largest remainder.
apportion <- function(weights, members) {
  count <- floor(weights * members)
  extra <- utils::head(order(count - weights * members), members - sum(count))
  count[extra] <- count[extra] + 1
  count
}

# recipes x 2. One member carries all the weight of a single recipe's variant.
count_members <- function(recipes, weights, members) {
  count <- apportion(weights, members)
  single <- candidates_are(recipes, "single")
  count[single, ] <- pmin(count[single, ], 1)
  shared <- if (all(single)) is_flat(recipes) else !single
  count[shared, ] <- 0
  rest <- weights[shared, , drop = FALSE]
  count[shared, ] <- apportion(rest / sum(rest), members - sum(count))
  count
}

# `recipes` has a row for each member. A fit lists them with the blocks that the members have.
new_mixture <- function(filled, weights, recipes, kit) {
  weights <- weights / sum(weights)
  k <- do.call(rbind, lapply(filled, `[[`, "k"))
  colnames(k) <- c("k", "k_columns")[seq_len(ncol(k))]
  layer <- c("", paste(" on", alphabet_layers(kit$problem$alphabet), recycle0 = TRUE))
  start <- paste0(recipes$start, layer[recipes$layer + 1])
  recipes <- data.frame(k, start, degrees = recipes$degrees, row.names = NULL)
  list(
    weights = weights, members = lapply(filled, `[[`, "member"), design = kit$design,
    recipes = recipes,
    order = if (sum(weights[is_smooth(recipes)]) > 0.5) {
      order_smooth(filled[[which(is_smooth(recipes))]]$member)
    } else {
      ensemble_order(filled[[finest_member(recipes, weights)]], kit)
    }
  )
}

# The blocks of one fine member in a short path, and their nodes in spectral order or by degree.
ensemble_order <- function(found, kit) {
  block <- match(found$member$labels, block_path(found$member$prob, kit$problem, found$k))
  rank <- if (is.null(kit$orders)) -kit$problem$edges else order(kit$orders[, 1])
  sides <- node_sides(pair_space(kit$problem))
  agreement <- rowsum((block - stats::ave(block, sides)) * rank, sides)
  order(block, ifelse(agreement[sides] < 0, -rank, rank))
}
