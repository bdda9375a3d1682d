# The search for the most probable groups, and the tree of their merges.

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
#
# Returns list(labels, k, log_probability, tree). The groups of row nodes come first, and `k` may be
# below what was asked if few nodes have edges. With `levels`, `tree` is for tree_labels().
find_groups <- function(problem, k = NULL, most = Inf, effort = 1, chains = 1, start = NULL,
                        degrees = TRUE, levels = FALSE) {
  space <- pair_space(problem)
  network <- groups_network(problem, degrees)
  if (is.null(network)) {
    labels <- node_sides(space)
    return(list(
      labels = labels, k = count_groups(labels, space), log_probability = 0,
      tree = if (levels) new_group_tree(labels, matrix(0L, 0, 2), 0)
    ))
  }
  inner <- pair_space(network$edges)
  start <- if (is.null(start)) node_sides(inner) else compact_labels(start[network$nodes], inner)
  found <- search_groups(network, matrix(start, inner$n, chains), effort = effort)
  chosen <- count_groups(best_labels(found), inner)
  k <- as.integer(pmin(k %||% pmin(chosen, most), side_sizes(inner)))
  if (any(k != chosen)) {
    found <- resize_groups(network, found$labels, k, effort)
  }
  labels <- best_labels(found)
  list(
    labels = widen_labels(labels, network, problem), k = k,
    log_probability = max(found$log_probability),
    tree = if (levels) group_tree(network, labels, problem)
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

# list(labels, log_probability), with a column and a number for each chain.
search_groups <- function(network, labels, k = NULL, effort = 1, cycles = NULL, tick = NULL) {
  plan <- group_search_plan
  n <- network$edges$n
  effort <- effort * min(sqrt(plan$full_size / (n + length(network$edges$node) / 2)), 1)
  settings <- list(
    k = k, cycles = cycles %||% ceiling(plan$cycles * effort),
    patience = ceiling(plan$patience * effort), sweeps = ceiling(plan$sweeps * sqrt(effort))
  )
  affordable <- sqrt(memory_limit() / 2 / ncol(labels) / bytes_per_group_pair(network))
  room <- if (is.null(k)) min(plan$room * sqrt(n), plan$most, affordable) else 2 * sum(k)
  starts <- chain_starts(network, labels, ceiling(room))
  .Call(ffi_search_groups, network, starts, settings, core_options(network$threads, tick))
}

# The chains with `k` groups. Where they need more than they have, they only split: a search for the
# best partition would add groups of one node, which cost least, and miss the faint ones.
resize_groups <- function(network, labels, k, effort = 1, tick = NULL) {
  has <- apply(labels, 2, count_groups, pair_space(network$edges))
  search_groups(network, labels, k, effort, cycles = if (any(has < k)) 0, tick = tick)
}

# Nested partitions of the problem's nodes, from up to twice as many groups as the network's
# `labels` have, through those, to one a side.
group_tree <- function(network, labels, problem) {
  starts <- chain_starts(network, labels, 2 * max(labels))
  found <- .Call(ffi_group_tree, network, starts, core_options(network$threads))
  # Nodes that the network lacks stay with the group that widen_labels() gives them.
  wide <- widen_labels(labels, network, problem)
  half <- tapply(found$finest, labels, function(own) which.max(tabulate(own)))
  finest <- replace(as.vector(half)[wide], network$nodes, found$finest)
  merges <- matrix(found$finest[found$merges], ncol = 2, byrow = TRUE)
  new_group_tree(finest, merges, found$log_probability)
}

# finest           the labels before any merge
# merges           a row for each, with one of the finest groups from either part
# log_probability  of the partition after 0, 1, ... merges, less that after all
new_group_tree <- function(finest, merges, log_probability) {
  list(
    finest = finest, merges = merges,
    log_probability = log_probability - log_probability[length(log_probability)]
  )
}

# The numbers of groups that a tree has, of both sides together, from the finest.
tree_levels <- function(tree) {
  max(tree$finest) - 0:nrow(tree$merges)
}

# The labels at one of tree_levels().
tree_labels <- function(tree, k) {
  into <- seq_len(max(tree$finest))
  for (merge in seq_len(length(into) - k)) {
    parts <- into[tree$merges[merge, ]]
    into[into == max(parts)] <- min(parts)
  }
  match(into, unique(into))[tree$finest]
}
