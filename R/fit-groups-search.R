# The search for the most probable groups.

group_search_plan <- list(
  # At full effort: the most cycles of splits and merges, those in a row that may fail, and the
  # sweeps after each change.
  cycles = 12,
  patience = 3,
  sweeps = 8,
  # Effort falls once a graph has this many nodes and edges. Large groups are also easier to find.
  full_size = 5e4,
  # A network shows up to about 2 sqrt(n) groups, and a split needs room for twice as many. Beyond
  # `most`, the sweeps are too slow.
  room = 4,
  most = 1024
)

# The most probable groups of a problem, without the posterior.
#
# k       the groups on each side, or NULL to choose them
# most    a cap on that choice, for each side
# effort  scales the cycles and sweeps: about 0.25 is quick, and 1 is what fit_groups() takes
# start   labels to start from, or NULL
# blind   whether to go on splitting while no split has helped, in search of many faint groups
#
# Returns list(labels, k, log_probability, tree). The groups of row nodes come first, and `k` may be
# below what was asked if few nodes have edges. With `levels`, `tree` is for tree_labels().
find_groups <- function(problem, k = NULL, most = Inf, effort = 1, chains = 1, start = NULL,
                        degrees = TRUE, levels = FALSE, blind = TRUE) {
  space <- pair_space(problem)
  network <- groups_network(problem, degrees)
  if (is.null(network)) {
    labels <- node_sides(space)
    return(list(
      labels = labels, k = label_blocks(labels, space), log_probability = 0,
      tree = if (levels) group_tree(network, labels)
    ))
  }
  inner <- pair_space(network$edges)
  start <- if (is.null(start)) node_sides(inner) else compact_labels(start[network$nodes], inner)
  found <- search_groups(network, matrix(start, inner$n, chains), NULL, effort, list(blind = blind))
  chosen <- label_blocks(best_labels(found), inner)
  k <- as.integer(pmin(k %||% pmin(chosen, most), side_sizes(inner)))
  if (any(k != chosen)) {
    found <- resize_groups(network, found$labels, k, effort)
  }
  labels <- widen_labels(best_labels(found), node_sides(space), network$nodes)
  list(
    labels = labels, k = k, log_probability = max(found$log_probability),
    tree = if (levels) group_tree(network, labels)
  )
}

best_labels <- function(found) {
  found$labels[, which.max(found$log_probability)]
}

# What C needs to start a chain from each column of `labels`, with room for `capacity` groups.
chain_starts <- function(network, labels, capacity = 0) {
  capacity <- min(max(capacity, labels), network$edges$n)
  check_memory(
    NCOL(labels) * capacity^2 * bytes_per_group_pair(network), "The tables of the groups",
    "Ask for fewer groups or fewer chains."
  )
  list(labels = labels, seeds = draw_seeds(NCOL(labels)), capacity = capacity)
}

bytes_per_group_pair <- function(network) {
  20 + 12 * length(network$share)
}

# The room that a search has when it chooses the number of groups.
most_groups <- function(network, chains = 1) {
  plan <- group_search_plan
  affordable <- sqrt(memory_limit() / 2 / chains / bytes_per_group_pair(network))
  ceiling(min(plan$room * sqrt(network$edges$n), plan$most, affordable, network$most))
}

# list(labels, log_probability), with a column and a number for each chain. `changes` replace the
# settings that follow from the effort.
search_groups <- function(network, labels, k = NULL, effort = 1, changes = list(), tick = NULL) {
  plan <- group_search_plan
  size <- network$edges$n + length(network$edges$node) / 2
  effort <- effort * min(sqrt(plan$full_size / size), 1)
  settings <- list(
    k = k, cycles = ceiling(plan$cycles * effort), patience = ceiling(plan$patience * effort),
    sweeps = ceiling(plan$sweeps * sqrt(effort)), blind = TRUE
  )
  settings[names(changes)] <- changes
  room <- if (is.null(k)) most_groups(network, ncol(labels)) else 2 * sum(k)
  starts <- chain_starts(network, labels, room)
  .Call(ffi_search_groups, network, starts, settings, core_options(network$threads, tick))
}

# The chains with `k` groups. Where they need more than they have, they only split, with `sweeps`
# after each split: the best partition would add groups of one node, and miss the faint ones.
resize_groups <- function(network, labels, k, effort = 1, sweeps = NULL, tick = NULL) {
  has <- apply(labels, 2, label_blocks, pair_space(network$edges))
  changes <- if (any(has < k)) c(list(cycles = 0), sweeps = sweeps)
  search_groups(network, labels, k, effort, changes, tick)
}
