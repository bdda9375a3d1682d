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
  settings <- list(
    cells = laid$cells, warmup = warmup, kept = sweeps - warmup, draws = draws, seed = draw_seeds(1)
  )
  chain <- .Call(ffi_smooth_chain, problem$store, surface, model$priors, settings, problem$options)
  expected <- (chain$expected + chain$expected[surface$mirror]) / 2
  member <- c(
    chain[c("beliefs", "coefficients", "drawn_cells", "drawn_coefficients")],
    list(
      surface = surface, rows = space$rows,
      share = (problem$counts + unseen_count) / expected[surface$class]
    )
  )
  start$order <- order(node_sides(space), chain$cells, order(start$order))
  list(
    member = structure(member, class = "smooth_member"), start = start, cells = chain$cells,
    evidence = chain$evidence
  )
}

# Each node's place in `order` among the nodes of its side, between 0 and 1.
side_ranks <- function(order, space) {
  side <- node_sides(space)
  rank <- integer(space$n)
  rank[order[order(side[order])]] <- sequence(side_sizes(space))
  (rank - 0.5) / side_sizes(space)[side]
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

# For each side, cells x numbers: each cell's row of the surface, such that distances are Hellinger's
# over the other side's nodes.
cell_profiles <- function(chain, space) {
  roots <- sqrt(class_table(chain$member))
  cells <- nrow(roots)
  nodes <- lapply(split(chain$cells, node_sides(space)), tabulate, cells)
  profiles <- list(matrix(roots, cells) * rep(sqrt(nodes[[length(nodes)]]), each = cells))
  if (is_two_mode(space)) {
    profiles[[2]] <- matrix(aperm(roots, c(2, 1, 3)), cells) * rep(sqrt(nodes[[1]]), each = cells)
  }
  profiles
}

# The chain's start, with more of the grid where its surface changes fast: `share` of the grid goes
# by distance along the profiles, and the rest by nodes. Hubs then spread out, and jumps open gaps.
stretched_start <- function(chain, space, share) {
  profiles <- cell_profiles(chain, space)
  cells <- split(chain$cells, node_sides(space))
  widths <- vapply(seq_along(profiles), function(s) {
    along <- c(0, cumsum(sqrt(rowSums(diff(profiles[[s]])^2))))
    along <- along[sort(cells[[s]])]
    stretches <- seq(1, length(along), length.out = nrow(profiles[[s]]) + 1)
    steps <- diff(stats::approx(seq_len(length(along) + 1), c(along, 0), stretches)$y)
    share * steps / max(sum(steps), 1e-300) + (1 - share) / length(steps)
  }, numeric(nrow(profiles[[1]])))
  list(order = chain$start$order, widths = widths)
}

# nodes x axes: the nodes' fitted profiles, which are far less noisy than their rows of the graph.
profile_points <- function(chain, space, axes = 16) {
  profiles <- cell_profiles(chain, space)
  do.call(rbind, Map(function(profile, nodes) {
    found <- eigen(tcrossprod(sweep(profile, 2, colMeans(profile))), symmetric = TRUE)
    points <- found$vectors[, seq_len(axes)] * rep(sqrt(abs(found$values[seq_len(axes)])), each = nrow(profile))
    over_posteriors(chain$member, function(mass) crossprod(mass, points), nodes)
  }, profiles, split(seq_len(space$n), node_sides(space))))
}
