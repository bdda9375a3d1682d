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
  list(smooth_member(problem, order, smooth_sweeps[["member"]]))
}

# A chain never undoes a fold in its first order. A path through a histogram's blocks sees far less
# noise than one through the nodes, and so folds less often.
unfolded_order <- function(kit, problem) {
  space <- pair_space(problem)
  k <- limit_blocks(ceiling(sqrt(side_sizes(space))), most_blocks(problem))
  start <- cbind(cut_order(kit$orders[, 1], k, space = space))
  ensemble_order(members_from(start, k, problem, kit$control)[[1]]$member, k, kit)
}
