# The stack: one loop that tries the candidates' recipes on held-out pairs, and weighs them. While
# the first fold is explored, a stack is a list of
#
#   plan, held, kit  as from ensemble_plan(), hold_out() and member_kit()
#   recipes          those tried, as in R/fit-candidates.R
#   trials           for each, its members, which were fitted without the held-out pairs
#   prob             held-out pairs x two columns for each recipe: without and with degree effects
#   standing()       list(judged, weights, gain), which is worked out when first asked for

# More folds are held out until the belief in blocks, or in none, is this firm.
settled_belief <- 0.95

# Returns list(recipes, trials, weights), where `weights` is recipes x 2, as `prob` is.
stack_candidates <- function(problem, plan, tick) {
  if (!can_hold_out(problem)) {
    return(untried_stack(plan))
  }
  in_fold <- function(fold) function(done) tick(min((fold - 1 + done) / plan$folds, 1))
  stack <- explore_candidates(new_stack(problem, plan), in_fold(1))
  if (plan$folds > 1) {
    stack <- without_idle_recipes(stack)
  }
  judged <- judged_rows(stack$prob, stack$held)
  flat <- 2 * which(is_flat(stack$recipes))
  for (fold in seq_len(plan$folds + plan$extra_folds)) {
    if (fold > 1) {
      again <- try_recipes(new_stack(problem, plan), stack$recipes, in_fold(fold))
      judged <- join_judged(judged, judged_rows(again$prob, again$held))
    }
    belief <- if (fold >= plan$folds) belief_in_blocks(judged, flat) else 0.5
    if (max(belief, 1 - belief) > settled_belief) {
      break
    }
  }
  weights <- belief * balanced_weights(judged, problem)
  weights[flat] <- weights[flat] + 1 - belief
  weights <- matrix(weights, ncol = 2, byrow = TRUE)
  smooth <- is_smooth(stack$recipes)
  weights[smooth, ] <- c(sum(weights[smooth, ]), 0)
  list(recipes = stack$recipes, trials = stack$trials, weights = weights)
}

# The lightest recipes, which share this much of the first fold's weight, are not tried again.
idle_weight <- 0.05

# While blocks are in doubt all stay, as a choice among them would favour chance.
without_idle_recipes <- function(stack) {
  flat <- is_flat(stack$recipes)
  if (belief_in_blocks(stack$standing()$judged, 2 * which(flat)) < settled_belief) {
    return(stack)
  }
  weight <- recipe_weights(stack)
  kept <- flat | cumsum(sort(weight))[rank(weight, ties.method = "first")] > idle_weight
  stack[c("recipes", "trials", "prob")] <- list(
    stack$recipes[kept, ], stack$trials[kept], stack$prob[, rep(kept, each = 2), drop = FALSE]
  )
  stack
}

# With nothing to judge by, all numbers of blocks count alike.
untried_stack <- function(plan) {
  start <- sub("auto", "spectral", plan$control$init)
  recipes <- rbind(new_recipes(plan$flat, "one block"), new_recipes(plan$ladder, start))
  recipes$candidate <- ifelse(is_flat(recipes), "flat", "spectral")
  list(recipes = recipes, weights = matrix(0.5 / nrow(recipes), nrow(recipes), 2))
}

new_stack <- function(problem, plan) {
  held <- hold_out(problem, plan$share, plan$judged)
  list(plan = plan, held = held, kit = member_kit(held$problem, plan, is_trial = TRUE))
}

explore_candidates <- function(stack, tick) {
  candidates <- ensemble_candidates()
  done <- 0
  for (name in names(candidates)) {
    while (!is.null(recipes <- candidates[[name]]$propose(stack))) {
      recipes$candidate <- name
      # How many are to come is not known, so each is taken to be a tenth of what is left.
      stack <- try_recipes(stack, recipes, function(part) {
        tick(1 - 0.9^(done + part * nrow(recipes)))
      })
      done <- done + nrow(recipes)
    }
  }
  stack
}

try_recipes <- function(stack, recipes, tick) {
  stack$kit <- kit_for(stack$kit, recipes, stack$plan)
  count <- ifelse(candidates_are(recipes, "single"), 1, stack$plan$trials)
  pairs <- stack$held[names(stack$held) != "problem"]
  found <- map_recipes(recipes, list(count = count), try_recipe, stack$kit, pairs, tick = tick)
  stack$recipes <- rbind(stack$recipes, recipes)
  stack$trials <- c(stack$trials, lapply(found, `[[`, "trials"))
  stack$prob <- do.call(cbind, c(list(stack$prob), lapply(found, `[[`, "prob")))
  stack$standing <- when_asked(standing_of(stack))
  stack
}

when_asked <- function(value) {
  function() value
}

try_recipe <- function(recipe, kit, held) {
  found <- make_members(recipe, recipe$count, kit)
  members <- lapply(found, `[[`, "member")
  plain <- held_probabilities(held, members)
  adjusted <- if (is.null(found[[1]]$counts)) {
    plain
  } else {
    held_probabilities(held, lapply(members, with_degrees, kit), kit$design)
  }
  list(trials = lapply(found, `[`, c("member", "k")), prob = cbind(plain, adjusted))
}

# `gain` is the log-likelihood that the stack adds to degrees alone, for each held-out edge. It is
# NA if the user has left out the flat recipe.
standing_of <- function(stack) {
  judged <- judged_rows(stack$prob, stack$held)
  weights <- balanced_weights(judged, stack$kit$problem)
  ratio <- drop(judged$prob %*% weights) / judged$prob[, 2 * which(is_flat(stack$recipes))[1]]
  gain <- sum(judged$weight * log(ratio)) / max(sum(judged$tally[-1]), 1)
  list(judged = judged, weights = weights, gain = gain)
}

balanced_weights <- function(judged, problem) {
  stack_weights(judged$prob, judged$weight * layer_balance(problem)[judged$column])
}

# What a candidate may ask of the stack ----

has_tried <- function(stack, start) {
  start %in% stack$recipes$start
}

recipe_weights <- function(stack) {
  colSums(matrix(stack$standing()$weights, 2))
}

leading_recipe <- function(stack) {
  which.max(recipe_weights(stack) * !is_flat(stack$recipes))
}

takes_most <- function(stack, candidate) {
  blocks_help(stack) && sum(recipe_weights(stack)[stack$recipes$candidate == candidate]) > 0.5
}

# The least gain that is more than a chance one, among thousands of held-out edges.
least_gain <- 0.01

blocks_help <- function(stack) {
  !all(is_flat(stack$recipes)) && !isTRUE(stack$standing()$gain < least_gain)
}

# Trials that make each held-out edge e times as likely as degrees alone do have found the blocks.
decisive_gain <- 1

# So has a leading trial whose blocks each send most of their edges to one block.
are_blocks_found <- function(stack) {
  if (!blocks_help(stack)) {
    return(FALSE)
  }
  best <- stack$trials[[leading_recipe(stack)]][[1]]
  isTRUE(stack$standing()$gain > decisive_gain) ||
    min(best$k) > 1 && is_decisive_cut(stack$kit$problem, best$member$labels, best$k)
}

# By layer, the mean log ratio of the stack's probability of a held-out edge to the overall one.
layer_gains <- function(stack) {
  problem <- stack$kit$problem
  standing <- stack$standing()
  column <- standing$judged$column
  overall <- (problem$counts + 0.5) / sum(problem$counts)
  ratio <- log(drop(standing$judged$prob %*% standing$weights) / overall[column])
  flags <- alphabet_flags(problem$alphabet)
  flags <- pmax(flags, flags[problem_mirror(problem), , drop = FALSE])
  sums <- crossprod(flags[sort(unique(column)), , drop = FALSE], rowsum(cbind(ratio, 1), column))
  sums[, 1] / pmax(sums[, 2], 1)
}
