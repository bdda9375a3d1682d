# One chain of the sampler in src/core/smooth/, and where it starts.
#
# A start is list(order, widths). The nodes of each side are spread over the grid in that order.
# `widths` is NULL for an even spread, or stretches x sides: the part of the grid that each of some
# equal stretches of the order takes.

# A smooth member from one short chain that starts at a node `order`. `model` may be shared by
# members of the same problem.
smooth_member <- function(problem, order, sweeps = 30, model = NULL) {
  model <- model %||% smooth_model(smooth_classes(problem, cbind(order)), grid_cells(problem))
  run_chain(problem, model, list(order = order), sweeps)$member
}

# Returns list(member, start, cells, evidence), where `start` would resume from the last sweep's
# `cells`. The first `warmup` of the `sweeps` are left out of the member.
run_chain <- function(problem, model, start, sweeps, warmup = sweeps %/% 3, draws = 0) {
  space <- pair_space(problem)
  surface <- model$surface
  laid <- lay_out(start, space, nrow(surface$basis))
  surface$crowd <- laid$crowd
  counts <- problem$counts + unseen_count
  totals <- as.vector(rowsum(counts, surface$class))
  settings <- list(
    cells = laid$cells, totals = totals, warmup = warmup, kept = sweeps - warmup, draws = draws,
    seed = draw_seeds(1)
  )
  chain <- .Call(ffi_smooth_chain, problem$store, surface, model$priors, settings, problem$options)
  surface$base <- chain$base
  member <- c(
    chain[c("beliefs", "coefficients", "drawn_cells")],
    as_steps(chain$drawn_coefficients - chain$coefficients),
    list(surface = surface, rows = space$rows, share = counts / totals[surface$class])
  )
  start$order <- order(node_sides(space), chain$cells, order(start$order))
  list(
    member = structure(member, class = "smooth_member"), start = start, cells = chain$cells,
    evidence = chain$evidence
  )
}

# A byte a coefficient is precise to a hundredth of its spread, and keeps a fit small.
as_steps <- function(deviations) {
  step <- row_max(cbind(1e-300, abs(deviations))) / 127
  list(drawn_steps = array(as.raw(round(deviations / step) + 128), dim(deviations)), step = step)
}

# Each node's first cell, and `crowd`, cells x 2: the log prior of each cell on each side, which is
# the part of the order that falls in it.
lay_out <- function(start, space, cells) {
  widths <- start$widths %||% matrix(1, 1, 2)
  rank <- side_ranks(start$order, space)
  side <- node_sides(space)
  crowd <- matrix(0, cells, 2)
  for (s in seq_along(side_sizes(space))) {
    stretches <- seq(0, 1, length.out = nrow(widths) + 1)
    ends <- cumsum(c(0, widths[, s])) / sum(widths[, s]) * cells
    rank[side == s] <- stats::approx(stretches, ends, rank[side == s])$y
    crowd[, s] <- log(diff(stats::approx(ends, stretches, 0:cells, rule = 2)$y))
  }
  list(cells = as.integer(ceiling(rank)), crowd = crowd)
}
