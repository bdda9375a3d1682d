# Starts: a nodes x starts matrix of labels in 1..sum(k). The sizes of one side's blocks differ by
# at most one, except in with_unequal_start().

# Sizes are those of problem_size().
start_plan <- list(
  # Dense graphs: the starts below and above a size. Both are multiples of 2 and 4 threads.
  dense = c(8, 4),
  dense_size = 1e6,
  # Sparse graphs get pairs of starts: as many as have this size in all, within `pairs`.
  budget = 1e5,
  pairs = c(2, 16),
  # From this size on they get one pair, and the multilevel start takes the place of METIS, which
  # is ten times slower.
  large_size = 5e5,
  # METIS's sums overflow beyond this many edge ends, so it gives way even when it is asked for.
  metis_entries = 2^30 - 1,
  # Beyond this many, cuts and spectral starts mostly repeat each other.
  informed = 4,
  # The clusters of successive spectral starts, per block. As many clusters as blocks suit clumps of
  # nodes, and fewer follow a noisy curve more smoothly.
  clusters = c(1, 0.4, 1, 0.6),
  # The C core's limit.
  most_clusters = 256,
  # The neighbours of a point in the graph that is cut: enough to keep a clump connected.
  neighbours = 15L,
  # Of find_groups(), for a start of unequal sizes. The search that follows does the rest.
  groups_effort = 0.25
)

# On a small sparse graph the lowest loss often gathers hubs, which neither a cut nor the
# eigenvectors foresee, and starts are cheap. So most of the starts there are random.
start_kinds <- function(problem, control) {
  if (is.numeric(control$init)) {
    return("given")
  }
  starts <- control$starts %||% count_starts(problem)
  if (control$init != "auto" || problem$high_density) {
    return(rep(sub("auto", "spectral", control$init), starts))
  }
  cut <- cut_kind(problem_size(problem))
  informed <- rep_len(c(cut, "spectral"), min(starts, start_plan$informed))
  c(informed, rep("random", starts - length(informed)))
}

count_starts <- function(problem) {
  size <- problem_size(problem)
  if (problem$high_density) {
    return(start_plan$dense[1 + (size >= start_plan$dense_size)])
  }
  if (size >= start_plan$large_size) {
    return(2)
  }
  2 * min(max(round(start_plan$budget / size), start_plan$pairs[1]), start_plan$pairs[2])
}

# The starts that `control` asks for, as list(labels, kinds). A large graph's default spectral start
# costs several times its cut, and is left out where the cut is decisive. Elsewhere the blocks may
# be finer than the communities, and a search would take tens of sweeps to gather their hubs.
planned_starts <- function(problem, k, control, points) {
  kinds <- start_kinds(problem, control)
  if (!is.null(control$starts) || !identical(kinds, c("multilevel", "spectral"))) {
    return(list(labels = make_starts(problem, k, kinds, points, control$init), kinds = kinds))
  }
  cut <- multilevel_cut(problem$store, k, problem$options)
  labels <- cbind(cut$labels)
  if (is_decisive_cut(problem, labels, k)) {
    return(list(labels = labels, kinds = kinds[1]))
  }
  if (has_hubs(problem)) {
    labels <- cbind(labels, hubs_first(cut$communities, problem, k))
    control$max_sweeps <- 0L
    labels <- labels[, search_labels(problem$store, labels, k, control, problem$options)$best]
  }
  list(labels = unname(cbind(labels, make_starts(problem, k, kinds[2], points))), kinds = kinds)
}

# Blocks that may differ in size also start from groups that do, as moves of single nodes seldom get
# there from equal ones. It is one more start, or the last of several that were asked for.
with_unequal_start <- function(starts, problem, k, control) {
  is_wanted <- !control$equal_sizes && identical(control$init, "auto") &&
    !identical(control$starts, 1L) && any(k > 1)
  if (!is_wanted || !any(problem$edges > 0) || 2 * sum(k) > group_search_plan$most) {
    return(starts)
  }
  groups <- find_groups(problem, k, effort = start_plan$groups_effort, degrees = FALSE)
  kept <- seq_len(length(starts$kinds) - !is.null(control$starts))
  list(
    labels = cbind(starts$labels[, kept, drop = FALSE], groups$labels),
    kinds = c(starts$kinds[kept], "groups")
  )
}

make_starts <- function(problem, k, kinds, points, given = NULL) {
  space <- pair_space(problem)
  cut <- function(order) cut_order(order, k, space = space)
  starts <- matrix(0L, problem$n, length(kinds))
  for (kind in unique(kinds)) {
    count <- sum(kinds == kind)
    starts[, kinds == kind] <- switch(kind,
      given = given,
      random = replicate(count, cut(sample.int(problem$n))),
      spectral = apply(spectral_orders(problem, points, k, count), 2, cut),
      metis = ,
      multilevel = if (problem$high_density) {
        neighbour_starts(problem, points, k, count, kind)
      } else {
        cut_starts(problem$store, k, count, problem$options, kind = kind)
      }
    )
  }
  starts
}

# Equal runs of `order`, or in a two-mode `space` of each side's nodes in it. With a `shift` in
# 0..1, the cuts move by that share of a block, and the two end blocks make up for it.
cut_order <- function(order, k, shift = 0, space = new_space(length(order))) {
  labels <- integer(length(order))
  for (side in seq_along(k)) {
    nodes <- if (is_two_mode(space)) order[(order > space$rows) == (side == 2)] else order
    position <- (seq_along(nodes) - 0.5) / length(nodes) * k[side] + shift
    labels[nodes] <- as.integer(pmin(pmax(ceiling(position), 1), k[side]) + (side - 1) * k[1])
  }
  labels
}

# Stacks the matrices of `work(points, side)` over the sides, given each side's own points.
stack_sides <- function(problem, points, work) {
  space <- pair_space(problem)
  if (!is_two_mode(space)) {
    return(work(points, 1L))
  }
  side <- node_sides(space)
  rbind(work(points[side == 1, , drop = FALSE], 1L), work(points[side == 2, , drop = FALSE], 2L))
}

# nodes x count, with row nodes first.
spectral_orders <- function(problem, points, k, count) {
  force(points)
  k <- rep_len(k, 2)
  stack_sides(problem, points, function(points, side) {
    centres <- ceiling(k[side] * rep_len(start_plan$clusters, count))
    centres <- as.integer(pmin(centres, start_plan$most_clusters, nrow(points)))
    orders <- .Call(ffi_spectral_orders, points, centres, draw_seeds(count), problem$options)
    orders + (side - 1L) * pair_space(problem)$rows
  })
}
