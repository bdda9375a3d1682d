# The candidates of an ensemble: the ways to find members, in the order in which they are tried.
#
#   propose(stack)             the recipes to try next, given all trials so far; NULL when done
#   make(recipe, count, kit)   `count` members, each as from members_from()
#   spectral                   whether `make` needs the nodes' spectral orders in its kit
#   single                     whether one member says all that many would
#
# A recipe is a row of a data frame: its `candidate`, the `start` that tidy() shows, the `layer`
# whose edges it follows (0 for all), its numbers of blocks, and their `rung` on the plan's ladder.
# In a two-mode graph `k` counts the row blocks and `k_columns` the others; otherwise that is 0.
ensemble_candidates <- function() {
  candidate <- function(propose, make, spectral = FALSE, single = FALSE) {
    list(propose = propose, make = make, spectral = spectral, single = single)
  }
  list(
    flat = candidate(propose_flat, make_flat, single = TRUE),
    communities = candidate(propose_communities, make_communities),
    cuts = candidate(propose_cuts, make_cuts),
    groups = candidate(propose_groups, make_groups, single = TRUE),
    spectral = candidate(propose_spectral, make_spectral, spectral = TRUE),
    smooth = candidate(propose_smooth, make_smooth, spectral = TRUE, single = TRUE),
    dense_groups = candidate(propose_dense_groups, make_groups, single = TRUE)
  )
}

# For each recipe, a flag of its candidate.
candidates_are <- function(recipes, flag) {
  vapply(ensemble_candidates()[recipes$candidate], `[[`, NA, flag, USE.NAMES = FALSE)
}

new_recipes <- function(blocks, start, layer = 0L, rung = 0L) {
  if (nrow(blocks) > 0) data.frame(blocks, start, layer, rung, row.names = NULL)
}

recipe_blocks <- function(recipe) {
  c(recipe$k, recipe$k_columns[recipe$k_columns > 0])
}

# The ladder ----

# A ladder is followed for as long as its last rung takes this much of the weight.
climbing_weight <- 0.4

# The recipes of one start that are next on the ladder: first the `rungs` nearest to the best trial
# so far, and then one more in each of the `ways` that pays. A `blind` start also goes up while no
# blocks have helped at all, as communities may be finer than those tried.
climb_ladder <- function(stack, start, layer = 0L, rungs = stack$plan$rungs, ways = c(-1L, 1L),
                         blind = FALSE) {
  ladder <- stack$plan$ladder
  every <- seq_len(nrow(ladder))
  own <- which(stack$recipes$start == start & stack$recipes$layer == layer)
  tried <- stack$recipes$rung[own]
  pays <- function(way) {
    last <- own[which.max(way * tried)]
    (stack$recipes$rung[last] + way) %in% every &&
      (recipe_weights(stack)[last] >= climbing_weight || blind && way > 0 && !blocks_help(stack))
  }
  chosen <- if (length(own) > 0) {
    vapply(Filter(pays, ways), function(way) way * max(way * tried) + way, 0L)
  } else if (rungs >= length(every)) {
    every
  } else {
    utils::head(order(abs(every - leading_rung(stack))), rungs)
  }
  new_recipes(ladder[chosen, ], start, layer, chosen)
}

# The first rung with as many blocks as the best trial has.
leading_rung <- function(stack) {
  blocks <- sum(floor(first_block_step * sqrt(side_sizes(pair_space(stack$kit$problem)))))
  if (blocks_help(stack)) {
    blocks <- sum(stack$trials[[leading_recipe(stack)]][[1]]$k)
  }
  min(sum(rowSums(stack$plan$ladder) < blocks) + 1, nrow(stack$plan$ladder))
}

# One block a side ----

is_flat <- function(recipes) {
  recipes$k == 1 & recipes$k_columns <= 1
}

propose_flat <- function(stack) {
  if (!has_tried(stack, "one block")) new_recipes(stack$plan$flat, "one block")
}

make_flat <- function(recipe, count, kit) {
  rep(list(member_from(node_sides(pair_space(kit$problem)), kit$problem)), count)
}

# Cuts of few edges, into equal blocks ----

# Beyond the layers that the effort pays for, one gets cuts of its own if the trials so far predict
# its edges less well than this share of the best layer's gain.
served_share <- 0.8

propose_cuts <- function(stack) {
  plan <- stack$plan
  if (!plan$cuts) {
    return(NULL)
  }
  recipes <- climb_ladder(stack, plan$cut)
  if (!is.null(recipes)) {
    return(recipes)
  }
  wanted <- seq_along(plan$layers) <= plan$effort * most_start_layers
  if (!all(wanted)) {
    gains <- layer_gains(stack)
    wanted <- wanted | gains[plan$layers] < served_share * max(gains)
  }
  do.call(rbind, lapply(plan$layers[wanted], climb_ladder, stack = stack, start = plan$cut))
}

# Refining pulls one layer's blocks toward the busiest layer's, so half of those are left as cut.
make_cuts <- function(recipe, count, kit) {
  problem <- kit$problem
  k <- recipe_blocks(recipe)
  linked <- cbind(TRUE, alphabet_flags(problem$alphabet))[, recipe$layer + 1]
  starts <- cut_starts(problem$store, k, count, problem$options, linked, recipe$start)
  refined <- recipe$layer == 0 | (seq_len(count) + sample.int(2, 1)) %% 2 == 0
  c(
    members_from(starts[, refined, drop = FALSE], k, problem, kit$control),
    members_from(starts[, !refined, drop = FALSE], k, problem, graphon_control(max_sweeps = 0))
  )
}

# Spectral starts, or the kind that the user names ----

propose_spectral <- function(stack) {
  start <- sub("auto", "spectral", stack$plan$control$init)
  if (stack$plan$affords[["spectral"]] || has_tried(stack, start) || !are_blocks_found(stack)) {
    climb_ladder(stack, start)
  }
}

# Spectral members shift their cuts, so that their average has no steps. The two end blocks then
# differ in size.
make_spectral <- function(recipe, count, kit) {
  problem <- kit$problem
  k <- recipe_blocks(recipe)
  space <- pair_space(problem)
  starts <- if (recipe$start == "spectral") {
    orders <- rep_len(sample.int(ncol(kit$orders)), count)
    shifts <- (seq_len(count) - stats::runif(1)) / count - 0.5
    shifts <- shifts * all(side_sizes(space) >= least_block_size * k, !kit$control$equal_sizes)
    vapply(seq_len(count), function(m) {
      cut_order(kit$orders[, orders[m]], k, shifts[m], space)
    }, integer(problem$n))
  } else {
    make_starts(problem, k, rep(recipe$start, count), kit$points)
  }
  members_from(starts, k, problem, kit$control)
}
