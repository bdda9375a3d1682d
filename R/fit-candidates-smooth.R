# An ensemble's smooth member. Its recipe has the start "smooth", and its `k` is the number of cells
# in the grid of positions.

# The sweeps of the trial's chain and of the member's, which goes on from the trial's order. They
# give most of what a long chain would, in less time than the histograms take.
smooth_sweeps <- c(trial = 6, member = 9)

# One order of the nodes seldom describes a large sparse graph. There a chain is tried only if
# spectral starts, which follow one order, have done best.
propose_smooth <- function(stack) {
  plan <- stack$plan
  is_wanted <- function() plan$affords[["smooth"]] || takes_most(stack, "spectral")
  if (!has_tried(stack, "smooth") && plan$smooth %||% is_wanted()) {
    cells <- grid_cells(stack$kit$problem)
    columns <- cells * is_two_mode(pair_space(stack$kit$problem))
    new_recipes(data.frame(k = cells, k_columns = columns), "smooth")
  }
}

make_smooth <- function(recipe, count, kit) {
  problem <- kit$problem
  trial <- recipe$trials[[1]]$member
  order <- if (is.null(trial)) unfolded_order(kit) else order_smooth(trial)
  member <- if (kit$is_trial) {
    model <- smooth_model(smooth_classes(problem, cbind(order)), pilot_cells(grid_cells(problem)))
    smooth_member(problem, order, smooth_sweeps[["trial"]], model)
  } else {
    with_exact_totals(smooth_member(problem, order, smooth_sweeps[["member"]]), problem)
  }
  list(list(member = member, k = recipe_blocks(recipe)))
}

is_smooth <- function(recipes) {
  recipes$start == "smooth"
}

rare_bin_edges <- 200

# A chain keeps the totals on average over its sweeps. Where a bin has few edges, those of
# its mean surface can be a few percent off, and so can the mean weight. Such graphs are small
# enough to sum over all pairs.
with_exact_totals <- function(member, problem) {
  space <- pair_space(problem)
  size <- length(problem$counts)
  has_rare_bin <- !is.null(alphabet_ranks(problem$alphabet)) && min(problem$counts) < rare_bin_edges
  if (!has_rare_bin || space_size(space) * size > totals_work) {
    return(member)
  }
  pairs <- observed_among(problem$store, all_pairs(space))
  counts <- problem$counts
  for (round in 1:2) {
    totals <- colSums(mix_members(list(member), 1, NULL, pairs$i, pairs$j, NULL, problem$threads))
    ratio <- 2 * counts / (totals + totals[problem_mirror(problem)])
    share <- member$share * ifelse(counts > 0 & totals > 0, ratio, 1)
    member$share <- share / max(share)
  }
  member
}

# A chain never undoes a fold in its first order. A path through a histogram's blocks sees far less
# noise than one through the nodes, and so folds less often.
unfolded_order <- function(kit) {
  problem <- kit$problem
  space <- pair_space(problem)
  k <- limit_blocks(ceiling(sqrt(side_sizes(space))), most_blocks(problem))
  start <- cbind(cut_order(kit$orders[, 1], k, space = space))
  ensemble_order(members_from(start, k, problem, kit$control)[[1]], kit)
}
