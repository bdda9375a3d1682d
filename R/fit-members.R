# From labels to an ensemble's members.

# Denoising takes the eigenvectors of a decorations x decorations matrix for each member.
most_denoised_decorations <- 128

# What all the members fitted to one problem share. `is_trial` says whether they are only judged.
member_kit <- function(problem, plan, is_trial) {
  design <- degree_design(problem)
  list(
    problem = problem, control = plan$control, is_trial = is_trial, design = design,
    degrees = factor_degrees(problem, design), most_blocks = most_blocks(problem, 2 * plan$kept)
  )
}

# Spectral orders that the members share. More add little variety, as their cuts are shifted too.
most_orders <- 12

# The kit, with the `points` and `orders` of the nodes if one of the recipes needs them.
kit_for <- function(kit, recipes, plan) {
  if (is.null(kit$orders) && any(candidates_are(recipes, "spectral"))) {
    finest <- recipe_blocks(lapply(rbind(plan$flat, plan$ladder), max))
    k <- as.integer(pmin(ceiling(sqrt(side_sizes(pair_space(kit$problem)))), finest))
    count <- if (kit$is_trial) full_budget$most_trials else min(plan$members, most_orders)
    kit$points <- embed_nodes(kit$problem, k)
    kit$orders <- spectral_orders(kit$problem, kit$points, k, count)
  }
  kit
}

# One job for each recipe, which gets its row and its element of each of the `fields`.
map_recipes <- function(recipes, fields, f, ..., tick) {
  map_seeded(do.call(Map, c(list(list), recipes, fields)), f, ..., tick = tick)
}

make_members <- function(recipe, count, kit) {
  kit$problem <- localise(kit$problem)
  if (count > 0) ensemble_candidates()[[recipe$candidate]]$make(recipe, count, kit)
}

# The labels as they are.
member_from <- function(labels, problem, k = label_blocks(labels, pair_space(problem))) {
  members_from(cbind(labels), k, problem, graphon_control(max_sweeps = 0))[[1]]
}

# For each start, list(member, counts, k), without degree effects. Each is refined lightly: further
# sweeps would fit the same noise in every member, which averaging cannot remove.
members_from <- function(starts, k, problem, control, denoise = problem$high_density) {
  if (ncol(starts) == 0) {
    return(list())
  }
  found <- search_labels(
    problem$store, starts, k, control, problem$options,
    min_gain = (control$threshold %||% 0) * swap_noise(problem, k, control), keep_all = TRUE
  )
  denoise <- denoise && max(k) > 2 && length(problem$counts) <= most_denoised_decorations
  lapply(seq_len(ncol(starts)), function(m) {
    labels <- found$labels[, m]
    prob <- shrunk_table(found$counts[[m]], problem, k)
    if (denoise) {
      prob <- denoised_table(prob, tabulate(labels, sum(k)), k, problem_mirror(problem))
    }
    list(member = list(labels = labels, prob = prob), counts = found$counts[[m]], k = k)
  })
}

with_degrees <- function(member, kit) {
  member$effects <- degree_effects(member, kit$problem, kit$design, kit$degrees)
  member
}

# The member that a fit keeps. One without `counts` is no histogram, and is finished already.
finish_member <- function(found, degrees, kit) {
  if (is.null(found$counts)) {
    return(found$member)
  }
  member <- with_scarce_drawn(found$member, kit$problem)
  member <- if (degrees) with_degrees(member, kit) else member
  with_totals(member, found$counts, found$k, kit$problem, kit$design)
}

# A search cannot place the nodes that have few observed pairs (R/member-unobserved.R). Each member
# draws their blocks from the posterior, so that the ensemble averages over it.
with_scarce_drawn <- function(member, problem) {
  scarce <- scarce_nodes(problem)
  if (length(scarce) == 0 || any(tabulate(member$labels[-scarce], nrow(member$prob)) == 0)) {
    return(member)
  }
  placed <- place_softly(member, problem, scarce)
  member$labels[scarce] <- draw_codes(placed$posterior[placed$group, , drop = FALSE]) + 1L
  member
}
