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
  # Communities need no search, and their average settles the nodes that lie between two of them,
  # which the likelihood hardly shows. So they are repeated until this many have added too little.
  idle_communities = 2,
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
  # The first sweep from a cut frees its blocks' sizes, and a second changes little.
  if (!"max_sweeps" %in% attr(control, "explicit")) {
    control$max_sweeps <- 1L
  }
  held <- hold_out(problem, large_plan$share, large_plan$most)
  search <- list(
    held = held, kit = member_kit(held$problem, recipes, control, orders = 0), members = members,
    balance = layer_balance(problem), tick = tick, score = -Inf,
    most_blocks = most_blocks(problem, 2 * members),
    least_gain = large_plan$gain * min(problem_size(problem) / large_plan$full_size, 1)
  )
  recipes$split <- FALSE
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

# Cuts of all edges, into ever more blocks until one is past the best. Nothing has been shown before
# blocks first help, as communities may be finer than the cuts so far.
climb_blocks <- function(search, recipes, merging) {
  ladder <- recipes[recipes$start != "spectral" & recipes$layer == 0, ]
  rungs <- order(ladder$k + ladder$k_columns)
  if (merging && length(rungs) > 1) {
    rungs <- rungs[-1]
  }
  problem <- search$kit$problem
  helped <- FALSE
  for (rung in rungs) {
    recipe <- ladder[rung, ]
    cut <- multilevel_cut(problem$store, recipe_blocks(recipe), problem$options)
    before <- search$score
    search <- add_partition(search, recipe, member_of(cut$labels, search$kit, search$kit$control))
    finest <- length(search$partitions)
    if (merging) {
      search <- add_communities(search, recipe, cut)
      finest <- if (could_be_finer(cut)) seq(finest, length(search$partitions)) else finest
    }
    if (merging && rung == rungs[1]) {
      search <- add_merges(search, finest[1])
    }
    helped <- helped || search$score - before >= search$least_gain
    if (helped && sum(matrix(search$weights, 2)[, finest]) < large_plan$climbing) {
      break
    }
  }
  search
}

# First the other kinds of start, and then the leading recipe, again and again. Spectral starts cost
# ten cuts, and are left out where a single fit would leave them out. Elsewhere the cuts say little
# about the number of blocks, so spectral starts begin as the cuts did.
vary_starts <- function(search, recipes, merging) {
  first <- search$recipes[!is_flat(search$recipes), ][1, ]
  best <- search$recipes[leading_partition(search), ]
  problem <- search$kit$problem
  decisive <- problem_size(problem) >= start_plan$large_size && are_cuts_decisive(search)
  if (!decisive) {
    search$kit <- member_kit(problem, recipes, search$kit$control, orders = most_trials)
  }
  starts <- unique(recipes[c("start", "layer", "split")])
  wanted <- starts$layer %in% unserved_layers(search) | starts$start == "spectral" & !decisive
  for (other in which(wanted)) {
    blocks <- if (starts$start[other] == "spectral") first else best
    search <- add_partition(search, cbind(blocks[c("k", "k_columns")], starts[other, ]))
    if (merging && starts$start[other] == "spectral") {
      search <- add_merges(search)
    }
  }
  idle <- 0
  while (length(search$partitions) < search$members) {
    recipe <- search$recipes[leading_partition(search), ]
    search <- add_partition(search, recipe)
    idle <- idle + (search$gain < search$least_gain)
    if (idle >= if (recipe$start == "communities") large_plan$idle_communities else 1) {
      break
    }
  }
  search
}

# A cut that splits the communities keeps few edges within its blocks, but still predicts well.
are_cuts_decisive <- function(search) {
  cuts <- which(!is_flat(search$recipes) & search$recipes$start != "communities")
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

# One of the recipe that has the most weight for its number of partitions.
leading_partition <- function(search) {
  recipes <- search$recipes
  weight <- colSums(matrix(search$weights, 2)) * !is_flat(recipes)
  which.max(stats::ave(weight, do.call(paste, recipes)))
}

finish_large <- function(search, problem) {
  weights <- believed_weights(search$weights, search$judged, 2 * which(is_flat(search$recipes)))
  kept <- utils::head(order(-weights), search$members)
  kept <- sort(kept[weights[kept] >= min(large_plan$least_weight, max(weights))])
  partition <- (kept + 1) %/% 2
  recipes <- partition_recipes(search)
  kit <- member_kit(problem, recipes, search$kit$control, orders = 0)
  fitted <- unlist(Map(function(m, degrees) {
    k <- recipe_blocks(recipes[m, ])
    found <- members_from(cbind(search$partitions[[m]]$labels), k, problem, no_search())
    lapply(degrees, finish_member, found = found[[1]], k = k, kit = kit)
  }, unique(partition), split(kept %% 2 == 0, partition)), recursive = FALSE)
  new_mixture(fitted, weights[kept], recipes[partition, ], kept %% 2 == 0, kit)
}
