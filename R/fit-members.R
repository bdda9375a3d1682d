# An ensemble's members. A recipe is a number of blocks and a kind of start, as in make_starts(),
# on all edges or on one `layer`. In a two-mode graph `k` counts the row blocks and
# `k_columns` the column blocks; otherwise `k_columns` is 0. The flat recipe has one block a side.

# The numbers of blocks, in units of theory's sqrt(n). Sparse graphs go finer, as their communities
# can be small.
block_steps <- list(dense = c(0.1, 0.25, 0.5, 0.7, 1, 1.5), sparse = c(0.1, 0.3, 0.7, 1.5, 3, 5))

# Smaller blocks have too few pairs to estimate anything, and no room to shift their cuts.
least_block_size <- 3

# Layers that get cuts of their own. Each adds as many trials as the whole graph's cuts.
most_start_layers <- 3

# Denoising takes the eigenvectors of a decorations x decorations matrix for each member.
most_denoised_decorations <- 128

# `k` is NULL, or a list of the numbers of blocks to choose among, each with a number for each side.
ensemble_recipes <- function(problem, k, members, init) {
  k <- unique(do.call(rbind, lapply(k %||% default_blocks(problem, members), as.integer)))
  k <- data.frame(k = k[, 1], k_columns = if (ncol(k) == 2) k[, 2] else 0L)
  starts <- data.frame(start = sub("auto", "spectral", init), layer = 0L)
  if (init == "auto" && !problem$high_density) {
    cut <- if (is_large(problem)) "multilevel" else cut_kind(problem_size(problem))
    edges <- drop(problem$counts %*% alphabet_flags(problem$alphabet))
    busiest <- if (length(edges) > 1) utils::head(order(-edges), most_start_layers)
    starts <- rbind(starts, data.frame(start = cut, layer = c(0L, busiest)))
  }
  start <- sequence(ifelse(is_flat(k), 1L, nrow(starts)))
  recipes <- cbind(k[cumsum(start == 1), ], starts[start, ])
  recipes$start[is_flat(recipes)] <- "one block"
  `rownames<-`(recipes, NULL)
}

default_blocks <- function(problem, members) {
  sizes <- side_sizes(pair_space(problem))
  limit <- most_blocks(problem, 2 * members) %/% length(sizes)
  most <- pmax(pmin(sizes %/% least_block_size, limit), 1)
  steps <- c(0, block_steps[[if (problem$high_density) "dense" else "sparse"]])
  lapply(steps, function(step) pmin(pmax(ceiling(step * sqrt(sizes)), 1), most))
}

is_flat <- function(recipes) {
  recipes$k == 1 & recipes$k_columns <= 1
}

recipe_blocks <- function(recipe) {
  c(recipe$k, recipe$k_columns[recipe$k_columns > 0])
}

recipe_list <- function(recipes) {
  do.call(Map, c(list(list), recipes))
}

describe_starts <- function(recipes, problem) {
  layer <- c("", paste(" on", alphabet_layers(problem$alphabet), recycle0 = TRUE))
  paste0(recipes$start, layer[recipes$layer + 1])
}

# What all the members fitted to one problem share. With no `orders`, it serves no spectral start.
member_kit <- function(problem, recipes, control, orders) {
  design <- degree_design(problem)
  sizes <- side_sizes(pair_space(problem))
  finest <- recipe_blocks(lapply(recipes[c("k", "k_columns")], max))
  k <- as.integer(pmin(ceiling(sqrt(sizes)), finest))
  points <- if (orders > 0) embed_nodes(problem, k)
  list(
    problem = problem, control = control, design = design, points = points,
    degrees = factor_degrees(problem, design),
    orders = if (orders > 0) spectral_orders(problem, points, k, orders)
  )
}

# `count` times list(member, counts), without degree effects. Each is refined lightly: further
# sweeps would fit the same noise in every member, which averaging cannot remove. Refining pulls one
# layer's blocks toward the busiest layer's, so half of those are left as they start.
fit_recipe <- function(recipe, count, kit) {
  problem <- localise(kit$problem)
  starts <- member_starts(recipe, count, kit, problem)
  refined <- recipe$layer == 0 | (seq_len(count) + sample.int(2, 1)) %% 2 == 0
  refined <- refined & !is_flat(recipe)
  k <- recipe_blocks(recipe)
  c(
    members_from(starts[, refined, drop = FALSE], k, problem, kit$control),
    members_from(starts[, !refined, drop = FALSE], k, problem, no_search())
  )
}

no_search <- function() {
  graphon_control(max_sweeps = 0)
}

members_from <- function(starts, k, problem, control) {
  if (ncol(starts) == 0) {
    return(list())
  }
  found <- search_labels(
    problem$store, starts, k, control, problem$options,
    min_gain = (control$threshold %||% 0) * swap_noise(problem, k, control), keep_all = TRUE
  )
  denoise <- problem$high_density && max(k) > 2 &&
    length(problem$counts) <= most_denoised_decorations
  lapply(seq_len(ncol(starts)), function(m) {
    labels <- found$labels[, m]
    prob <- shrunk_table(found$counts[[m]], problem, k)
    if (denoise) {
      prob <- denoised_table(prob, tabulate(labels, sum(k)), k, problem_mirror(problem))
    }
    list(member = list(labels = labels, prob = prob), counts = found$counts[[m]])
  })
}

# Spectral members shift their cuts, so that their average has no steps. The two end blocks then
# differ in size.
member_starts <- function(recipe, count, kit, problem) {
  k <- recipe_blocks(recipe)
  space <- pair_space(problem)
  if (is_flat(recipe)) {
    return(matrix(node_sides(space), problem$n, count))
  }
  if (recipe$layer > 0) {
    linked <- alphabet_flags(problem$alphabet)[, recipe$layer]
    return(cut_starts(problem$store, k, count, problem$options, linked, recipe$start))
  }
  if (recipe$start != "spectral") {
    return(make_starts(problem, k, rep(recipe$start, count), kit$points))
  }
  orders <- rep_len(sample.int(ncol(kit$orders)), count)
  shifts <- (seq_len(count) - stats::runif(1)) / count - 0.5
  shifts <- shifts * all(side_sizes(space) >= least_block_size * k, !kit$control$equal_sizes)
  vapply(seq_len(count), function(m) {
    cut_order(kit$orders[, orders[m]], k, shifts[m], space)
  }, integer(problem$n))
}

with_degrees <- function(member, kit) {
  member$effects <- degree_effects(member, kit$problem, kit$design, kit$degrees)
  member
}

# From list(member, counts) to the member that a fit keeps.
finish_member <- function(found, degrees, k, kit) {
  member <- if (degrees) with_degrees(found$member, kit) else found$member
  with_totals(member, found$counts, k, kit$problem, kit$design)
}
