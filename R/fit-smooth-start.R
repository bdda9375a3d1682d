# The search for a start. A chain moves nodes one at a time, so it never undoes a fold in the order
# that it starts from. Short pilot chains on a coarse grid try many orders, and their evidence
# judges.

pilot_plan <- list(
  # Enough for the evidence to rank the starts, in which a fold costs tens to hundreds.
  sweeps = 6,
  # Enough to predict held-out pairs nearly as well as a full chain.
  settling = 18,
  # The clusters that a spectral order passes through, in units of sqrt(n). Few suit a noisy curve,
  # and many one that winds close to itself.
  clusters = c(0.4, 1, 1.5, 2, 3),
  # The most rounds of improve_pilots(), and the pilots that it keeps.
  rounds = 3,
  kept = 8,
  # On a sparse graph, the parts of cuts that are put in order. Eigenvectors miss small communities.
  parts = c(12, 36),
  # The parts of the grid that may go by distance, in stretched_start().
  stretches = c(0.4, 0.75)
)

# nodes x orders.
first_orders <- function(problem) {
  points <- embed_nodes(problem, ceiling(sqrt(side_sizes(pair_space(problem)))))
  cbind(path_orders(problem, points, pilot_plan$clusters), order(points[, 1]), cut_orders(problem))
}

cut_orders <- function(problem) {
  sizes <- side_sizes(pair_space(problem))
  if (problem$high_density || min(sizes) < 4 * min(pilot_plan$parts)) {
    return(NULL)
  }
  vapply(pilot_plan$parts, function(parts) {
    k <- as.integer(pmin(parts, sizes %/% 4, most_blocks(problem) %/% 2 + 1))
    labels <- cut_starts(problem$store, k, 1, problem$options)[, 1]
    order(match(labels, block_path(block_counts(problem$store, labels, k), problem, k)))
  }, integer(problem$n))
}

path_orders <- function(problem, points, clusters) {
  root <- sqrt(side_sizes(pair_space(problem)))
  vapply(clusters, function(scale) {
    spectral_orders(problem, points, ceiling(scale * root), 1)[, 1]
  }, integer(problem$n))
}

pilot_cells <- function(cells) {
  as.integer(16 * ceiling(0.6 * cells / 16))
}

evidence_of <- function(chains) {
  vapply(chains, `[[`, 0, "evidence")
}

best_first <- function(chains) {
  chains[order(-evidence_of(chains))]
}

run_pilots <- function(problem, model, starts) {
  lapply(starts, function(start) {
    run_chain(problem, model, start, pilot_plan$sweeps, pilot_plan$sweeps / 2)
  })
}

order_pilots <- function(problem, model, orders) {
  run_pilots(problem, model, lapply(seq_len(ncol(orders)), function(o) list(order = orders[, o])))
}

# Adds pilots from paths through the best one's fitted profiles, while those gain on it. A path may
# cut across a curve's bend along its longest axes, so some see the axes at more equal lengths.
improve_pilots <- function(pilots, problem, model) {
  pilots <- best_first(pilots)
  for (round in seq_len(pilot_plan$rounds)) {
    points <- profile_points(pilots[[1]], pair_space(problem))
    spread <- rep(sqrt(colMeans(points^2)) + 1e-9, each = nrow(points))
    orders <- cbind(
      path_orders(problem, points, 2), path_orders(problem, points / sqrt(spread), 3),
      path_orders(problem, (points / spread)[, 1:4], 1.5)
    )
    before <- pilots[[1]]$evidence
    pilots <- best_first(c(pilots, order_pilots(problem, model, orders)))
    pilots <- utils::head(pilots, pilot_plan$kept)
    if (pilots[[1]]$evidence - before < evidence_noise(problem)) {
      break
    }
  }
  pilots
}

# About the spread of the evidence among pilots from one order.
evidence_noise <- function(problem) {
  sqrt(problem$n) / 2
}

# A longer chain from the pilot's order, on whichever spread of the grid suits it best. Its start
# has the better linked end first.
settle_pilot <- function(pilot, problem, model) {
  space <- pair_space(problem)
  starts <- lapply(pilot_plan$stretches, stretched_start, chain = pilot, space = space)
  best <- best_first(run_pilots(problem, model, c(list(pilot$start), starts)))[[1]]
  run_chain(problem, model, linked_end_first(best$start, problem), pilot_plan$settling)
}

linked_end_first <- function(start, problem) {
  space <- pair_space(problem)
  side <- node_sides(space)
  rank <- side_ranks(start$order, space)
  turned <- as.vector(rowsum((rank - 0.5) * problem$edges, side)) > 0
  if (!is.null(start$widths)) {
    start$widths[, turned] <- start$widths[rev(seq_len(nrow(start$widths))), turned]
  }
  start$order <- order(side, ifelse(turned[side], -rank, rank))
  start
}

# For each side, cells x numbers: each cell's row of the surface, such that distances are
# Hellinger's over the other side's nodes.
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

# Weights can pin a node down more closely than grid_cells() supposes. A position's standard error
# is where its profile has moved by a half, and cells of up to 1.5 standard errors lose nothing.
needed_cells <- function(chain, space) {
  lengths <- vapply(cell_profiles(chain, space), function(profile) {
    sum(sqrt(rowSums(diff(profile)^2)))
  }, 0)
  as.integer(16 * ceiling(min(max(lengths) / 0.75, most_cells) / 16))
}

# nodes x axes: the nodes' fitted profiles, which are far less noisy than their rows of the graph.
profile_points <- function(chain, space, axes = 16) {
  profiles <- cell_profiles(chain, space)
  do.call(rbind, Map(function(profile, nodes) {
    found <- fixed_eigen(tcrossprod(sweep(profile, 2, colMeans(profile))))
    points <- sweep(found$vectors, 2, sqrt(abs(found$values)), "*")[, seq_len(axes)]
    over_posteriors(chain$member, function(mass) crossprod(mass, points), nodes)
  }, profiles, split(seq_len(space$n), node_sides(space))))
}
