# The candidates whose blocks have a number and sizes of their own. Both allow for hubs, so their
# blocks are not refined: the search of a histogram would draw hubs out of their groups.

# Communities ----

# Those of a multilevel cut into the recipe's blocks, which take far less time than groups. With
# hubs they are then split by degree, if that leaves each pair of blocks an edge on average.
propose_communities <- function(stack) {
  if (!stack$plan$cuts || !stack$plan$free || has_tried(stack, "communities by degree")) {
    return(NULL)
  }
  last <- length(stack$trials)
  is_open <- !has_tried(stack, "communities") ||
    could_be_finer(stack$trials[[last]][[1]]$member$labels, recipe_blocks(stack$recipes[last, ]))
  recipes <- climb_ladder(stack, "communities", ways = 1L[is_open], blind = TRUE)
  problem <- stack$kit$problem
  if (is.null(recipes) && has_hubs(problem) && blocks_help(stack)) {
    best <- leading_recipe(stack)
    if ((community_plan$classes * sum(stack$trials[[best]][[1]]$k))^2 <= sum(problem$edges)) {
      recipes <- replace(stack$recipes[best, ], "start", "communities by degree")
    }
  }
  recipes
}

# Where they are too many for the limits, the cut's own blocks stand in.
make_communities <- function(recipe, count, kit) {
  problem <- kit$problem
  lapply(seq_len(count), function(member) {
    cut <- multilevel_cut(problem$store, recipe_blocks(recipe), problem$options)
    labels <- community_blocks(cut$communities, problem, recipe_blocks(recipe))
    if (recipe$start == "communities by degree") {
      labels <- split_by_degree(labels, problem)
    }
    member_from(if (max(labels) <= kit$most_blocks) labels else cut$labels, problem)
  })
}

# Groups ----

# One cycle of fit_groups()'s splits and merges finds clear groups, and other members make up for
# what more would add.
member_groups_effort <- 0.05

# The recipe's blocks are only a limit.
groups_recipe <- function(stack) {
  if (stack$plan$free && !has_tried(stack, "groups")) {
    new_recipes(utils::tail(stack$plan$ladder, 1), "groups")
  }
}

propose_groups <- function(stack) {
  recipe <- if (stack$plan$cuts) groups_recipe(stack)
  if (!is.null(recipe) && (stack$plan$affords[["groups"]] || !are_blocks_found(stack))) recipe
}

# On a dense graph the search takes longer than all other candidates, so it comes last. It has
# nothing to find where a smooth graphon does best, or no blocks help.
propose_dense_groups <- function(stack) {
  recipe <- if (!stack$plan$cuts) groups_recipe(stack)
  if (!is.null(recipe) && blocks_help(stack) && !takes_most(stack, "smooth")) recipe
}

# A dense graph's groups show from the first split on.
make_groups <- function(recipe, count, kit) {
  found <- find_groups(
    kit$problem,
    most = recipe_blocks(recipe), effort = member_groups_effort,
    start = recipe$trials[[1]]$member$labels, blind = !kit$problem$high_density
  )
  rep(list(member_from(found$labels, kit$problem)), count)
}
