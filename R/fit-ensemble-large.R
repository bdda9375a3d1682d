# The ensemble of a large sparse graph, where one search takes as long as all else together. Each
# partition is found once, on the graph without the held-out pairs. It is then both a trial and,
# with its pairs counted again on the whole graph, a member. Partitions are added for as long as
# they improve the stack, so `members` is only an upper limit.

large_plan <- list(
  # Nodes and edges from which a graph is large.
  size = 1e5,
  # The partitions never see the held-out edges, so these are few. `most` also limits the sample
  # of other pairs.
  share = 0.02,
  most = 5e4,
  # The log-likelihood that a partition must add for each held-out edge, on a graph of `full_size`
  # or more. Smaller graphs' partitions are cheaper, and need add less in proportion.
  gain = 0.01,
  full_size = 1e6,
  # The first cut's blocks are merged into these shares of their number.
  merges = 1 / c(1.5, 2, 3, 6, 12),
  # Finer cuts are tried for as long as the finest so far takes this much of the weight.
  climbing = 0.4,
  # A layer gets a cut of its own if the blocks so far predict its edges less well than this share
  # of the best layer's gain.
  served = 0.8,
  # The first sweep from a cut frees its blocks' sizes. A second changes little unless there are
  # hubs, that is, unless the degrees' standard deviation is over this many times their mean.
  hubs = 1,
  # Cuts that make each held-out edge e times as likely as degrees alone do have found the blocks.
  decisive = 1,
  # Members with less of the weight are dropped.
  least_weight = 0.002
)

is_large <- function(problem) {
  !problem$high_density && problem_size(problem) >= large_plan$size && can_hold_out(problem)
}

# As ensemble_of(). `merging` allows numbers of blocks that are not among the recipes.
large_ensemble <- function(problem, recipes, members, control, tick, merging) {
  has_hubs <- stats::sd(problem$edges) > large_plan$hubs * mean(problem$edges)
  if (!has_hubs && !"max_sweeps" %in% attr(control, "explicit")) {
    control$max_sweeps <- 1L
  }
  held <- hold_out(problem, large_plan$share, large_plan$most)
  search <- list(
    held = held, kit = member_kit(held$problem, recipes, control, orders = 0), members = members,
    balance = layer_balance(problem), tick = tick, score = -Inf,
    least_gain = large_plan$gain * min(problem_size(problem) / large_plan$full_size, 1)
  )
  if (any(is_flat(recipes))) {
    search <- add_partition(search, recipes[is_flat(recipes), ])
    search$flat_score <- search$score
  }
  recipes <- recipes[!is_flat(recipes), ]
  if (nrow(recipes) > 0) {
    search <- vary_starts(climb_blocks(search, recipes, merging), recipes, merging)
  }
  finish_large(search, problem)
}

# The search with one more partition, and the `gain` that it brings to the stack.
add_partition <- function(search, recipe, found = fit_recipe(recipe, 1, search$kit)) {
  member <- found[[1]]$member
  search$partitions <- c(search$partitions, list(member))
  search$recipes <- rbind(search$recipes, recipe)
  search$prob <- cbind(search$prob, judge_members(list(member), search$kit, search$held))
  search$judged <- judged_rows(search$prob, search$held, length(search$balance))
  weight <- search$judged$weight * search$balance[search$judged$column]
  search$weights <- stack_weights(search$judged$prob, weight)
  score <- sum(weight * log(search$judged$prob %*% search$weights)) / sum(search$held$column > 1)
  search$gain <- score - search$score
  search$score <- score
  search$tick(1 - 0.8^length(search$partitions))
  search
}

# Cuts of all edges, into ever more blocks until one is past the best. Nothing has been shown before
# blocks first help, as communities may be finer than the cuts so far.
climb_blocks <- function(search, recipes, merging) {
  ladder <- recipes[recipes$start != "spectral" & recipes$layer == 0, ]
  rungs <- order(ladder$k + ladder$k_columns)
  if (merging && length(rungs) > 1) {
    rungs <- rungs[-1]
  }
  helped <- FALSE
  for (rung in rungs) {
    search <- add_partition(search, ladder[rung, ])
    finest <- length(search$partitions)
    helped <- helped || search$gain >= search$least_gain
    if (merging && rung == rungs[1]) {
      search <- add_merges(search)
    }
    if (helped && sum(search$weights[2 * finest - 1:0]) < large_plan$climbing) {
      break
    }
  }
  search
}

# Coarser partitions, for a tenth of the cost of a search each: the latest one's blocks are joined
# by Ward's method, in the Hellinger distance between their probabilities of an edge. This also
# mends communities that a cut into equal blocks has split. It ends once a merge is past the best.
add_merges <- function(search) {
  recipe <- utils::tail(search$recipes, 1)
  fine <- search$partitions[[length(search$partitions)]]
  k <- recipe_blocks(recipe)
  sides <- rep(seq_along(k), k)
  roots <- sqrt(rowSums(fine$prob[, , -1, drop = FALSE], dims = 2))
  trees <- lapply(split(seq_along(sides), sides), function(blocks) {
    if (length(blocks) > 1) stats::hclust(stats::dist(roots[blocks, ]), "ward.D2")
  })
  for (share in large_plan$merges) {
    fewer <- as.integer(ceiling(share * k))
    merged <- Map(function(tree, k) if (is.null(tree)) 1L else stats::cutree(tree, k), trees, fewer)
    labels <- (unlist(merged, use.names = FALSE) + (sides - 1L) * fewer[1])[fine$labels]
    recipe[c("k", "k_columns")[seq_along(k)]] <- as.list(fewer)
    if (is_flat(recipe)) {
      break
    }
    found <- members_from(cbind(labels), fewer, search$kit$problem, no_search())
    search <- add_partition(search, recipe, found)
    if (sum(utils::tail(search$weights, 2)) < large_plan$climbing) {
      break
    }
  }
  search
}

# First the other kinds of start. Then the recipe that has the most weight for its number of
# partitions, again and again. Spectral starts cost ten cuts, and are left out where a single fit
# would leave them out. Elsewhere the cuts say little about the number of blocks, so spectral starts
# begin as the cuts did.
vary_starts <- function(search, recipes, merging) {
  first <- search$recipes[!is_flat(search$recipes), ][1, ]
  best <- next_recipe(search)
  problem <- search$kit$problem
  decisive <- problem_size(problem) >= start_plan$large_size && are_cuts_decisive(search)
  if (!decisive) {
    search$kit <- member_kit(problem, recipes, search$kit$control, orders = most_trials)
  }
  starts <- unique(recipes[c("start", "layer")])
  wanted <- starts$layer %in% unserved_layers(search) | starts$start == "spectral" & !decisive
  for (other in which(wanted)) {
    blocks <- if (starts$start[other] == "spectral") first else best
    search <- add_partition(search, cbind(blocks[c("k", "k_columns")], starts[other, ]))
    if (merging && starts$start[other] == "spectral") {
      search <- add_merges(search)
    }
  }
  while (length(search$partitions) < search$members) {
    search <- add_partition(search, next_recipe(search))
    if (search$gain < search$least_gain) {
      break
    }
  }
  search
}

# A cut that splits the communities keeps few edges within its blocks, but still predicts well.
are_cuts_decisive <- function(search) {
  cuts <- which(!is_flat(search$recipes))
  is_decisive <- function(m) {
    k <- recipe_blocks(search$recipes[m, ])
    is_decisive_cut(search$kit$problem, search$partitions[[m]]$labels, k)
  }
  isTRUE(search$score - search$flat_score > large_plan$decisive) ||
    !is.na(Position(is_decisive, cuts))
}

# By the mean log ratio of the stack's probability of a held-out edge to the overall one.
unserved_layers <- function(search) {
  problem <- search$kit$problem
  column <- search$judged$column
  overall <- (problem$counts + 0.5) / sum(problem$counts)
  ratio <- log(drop(search$judged$prob %*% search$weights) / overall[column])
  flags <- alphabet_flags(problem$alphabet)
  flags <- pmax(flags, flags[problem_mirror(problem), , drop = FALSE])
  sums <- crossprod(flags[sort(unique(column)), , drop = FALSE], rowsum(cbind(ratio, 1), column))
  gains <- sums[, 1] / pmax(sums[, 2], 1)
  which(gains < large_plan$served * max(gains))
}

next_recipe <- function(search) {
  recipes <- search$recipes
  weight <- colSums(matrix(search$weights, 2)) * !is_flat(recipes)
  recipes[which.max(stats::ave(weight, do.call(paste, recipes))), ]
}

finish_large <- function(search, problem) {
  weights <- believed_weights(search$weights, search$judged, 2 * which(is_flat(search$recipes)))
  kept <- utils::head(order(-weights), search$members)
  kept <- sort(kept[weights[kept] >= min(large_plan$least_weight, max(weights))])
  partition <- (kept + 1) %/% 2
  kit <- member_kit(problem, search$recipes, search$kit$control, orders = 0)
  fitted <- unlist(Map(function(m, degrees) {
    k <- recipe_blocks(search$recipes[m, ])
    found <- members_from(cbind(search$partitions[[m]]$labels), k, problem, no_search())
    lapply(degrees, finish_member, found = found[[1]], k = k, kit = kit)
  }, unique(partition), split(kept %% 2 == 0, partition)), recursive = FALSE)
  new_mixture(fitted, weights[kept], search$recipes[partition, ], kept %% 2 == 0, kit)
}
