# The partitions that large_ensemble() tries. Besides the usual starts, a recipe here may take the
# "communities" of a multilevel cut into its k blocks, and may have those `split` by degree.

# The search with one more partition, and the `gain` that it brings to the stack.
add_partition <- function(search, recipe, member = fit_partition(search, recipe)) {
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

fit_partition <- function(search, recipe) {
  if (recipe$start != "communities") {
    return(fit_recipe(recipe, 1, search$kit)[[1]]$member)
  }
  problem <- search$kit$problem
  cut <- multilevel_cut(problem$store, recipe_blocks(recipe), problem$options)
  community_member(search, recipe, cut)
}

member_of <- function(labels, kit, control = no_search()) {
  k <- label_blocks(labels, pair_space(kit$problem))
  members_from(cbind(labels), k, kit$problem, control)[[1]]$member
}

# Communities are not refined. The search knows nothing of degree effects, so it would draw hubs out
# of their communities. Where they are too many for the limits, the cut's own blocks stand in.
community_member <- function(search, recipe, cut) {
  problem <- search$kit$problem
  labels <- community_blocks(cut$communities, problem, recipe_blocks(recipe))
  if (recipe$split) {
    labels <- split_by_degree(labels, problem)
  }
  member_of(if (max(labels) <= search$most_blocks) labels else cut$labels, search$kit)
}

# The communities of a `cut`. With hubs they are then split by degree, if that leaves each pair of
# blocks an edge on average.
add_communities <- function(search, recipe, cut) {
  problem <- search$kit$problem
  recipe$start <- "communities"
  member <- community_member(search, recipe, cut)
  search <- add_partition(search, recipe, member)
  blocks <- community_plan$classes * max(member$labels)
  if (has_hubs(problem) && blocks^2 <= sum(problem$edges) && blocks <= search$most_blocks) {
    recipe$split <- TRUE
    search <- add_partition(search, recipe, community_member(search, recipe, cut))
  }
  search
}

# Coarser partitions, for a tenth of the cost of a search each: one partition's blocks are joined
# by Ward's method, in the Hellinger distance between their probabilities of an edge. This also
# mends communities that a cut into equal blocks has split. It ends once a merge is past the best.
add_merges <- function(search, partition = length(search$partitions)) {
  recipe <- search$recipes[partition, ]
  fine <- search$partitions[[partition]]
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
    search <- add_partition(search, recipe, member_of(labels, search$kit))
    if (sum(utils::tail(search$weights, 2)) < large_plan$climbing) {
      break
    }
  }
  search
}

# The recipes as a fit lists them: with the blocks that each partition has.
partition_recipes <- function(search) {
  recipes <- search$recipes
  recipes$start <- paste0(recipes$start, ifelse(recipes$split, " by degree", ""))
  for (m in seq_len(nrow(recipes))) {
    k <- label_blocks(search$partitions[[m]]$labels, pair_space(search$kit$problem))
    recipes[m, c("k", "k_columns")[seq_along(k)]] <- as.list(k)
  }
  recipes
}
