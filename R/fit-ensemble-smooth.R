# An ensemble's smooth member. Its recipe has the start "smooth", and its `k` is the number of cells
# in the grid of positions.

# The sweeps of the trial's chain and of the member's, which goes on from the trial's order. They
# give most of what a long chain would, in less time than the histograms take.
smooth_sweeps <- c(trial = 6, member = 9)

# On a larger sparse graph a chain costs more than the histograms, and one order of the nodes seldom
# describes it.
most_smooth_nodes <- 5000

# `smooth = NULL` leaves the choice to the package, unless the user has chosen the members.
tries_smooth <- function(smooth, problem, k, control) {
  usual <- is.null(k) && all(attr(control, "explicit") %in% c("threads", "progress")) &&
    (problem$high_density || problem$n <= most_smooth_nodes)
  can_hold_out(problem) && smooth %||% usual
}

smooth_recipe <- function(problem) {
  cells <- grid_cells(problem)
  data.frame(
    k = cells, k_columns = cells * is_two_mode(pair_space(problem)), start = "smooth", layer = 0L
  )
}

is_smooth <- function(recipes) {
  recipes$start == "smooth"
}

judge_smooth <- function(kit, held) {
  problem <- localise(kit$problem)
  order <- unfolded_order(kit, problem)
  model <- smooth_model(smooth_classes(problem, cbind(order)), pilot_cells(grid_cells(problem)))
  member <- smooth_member(problem, order, smooth_sweeps[["trial"]], model)
  prob <- held_probabilities(held, list(member))
  list(prob = cbind(prob, prob), from = order_smooth(member))
}

fill_smooth <- function(recipe, kit) {
  problem <- localise(kit$problem)
  order <- recipe$from %||% unfolded_order(kit, problem)
  list(with_exact_totals(smooth_member(problem, order, smooth_sweeps[["member"]]), problem))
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
  pairs <- bind_fields(lapply(space_runs(space, size), run_pairs, space = space))
  pairs <- lapply(pairs, `[`, !is.na(store_values(problem$store, pairs$i, pairs$j)))
  counts <- problem$counts
  for (round in 1:2) {
    totals <- colSums(mix_smooth(list(member), 1, NULL, pairs$i, pairs$j, NULL, problem$threads))
    ratio <- 2 * counts / (totals + totals[problem_mirror(problem)])
    share <- member$share * ifelse(counts > 0 & totals > 0, ratio, 1)
    member$share <- share / max(share)
  }
  member
}

# A chain never undoes a fold in its first order. A path through a histogram's blocks sees far less
# noise than one through the nodes, and so folds less often.
unfolded_order <- function(kit, problem) {
  space <- pair_space(problem)
  k <- limit_blocks(ceiling(sqrt(side_sizes(space))), most_blocks(problem))
  start <- cbind(cut_order(kit$orders[, 1], k, space = space))
  ensemble_order(members_from(start, k, problem, kit$control)[[1]]$member, k, kit)
}
