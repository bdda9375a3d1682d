# From the groups to the probabilities of pairs.

# The fields that give pairs their probabilities, at these labels. `prob` is the table without the
# nodes' own effects.
group_tables <- function(problem, labels, k, degrees) {
  check_table(k, problem)
  counts <- block_counts(problem$store, labels, k, problem$threads)
  design <- degree_design(problem)
  member <- list(labels = labels, prob = shrunk_table(counts, problem, k))
  plain <- with_totals(member, counts, k, problem, design)
  if (degrees) {
    member$effects <- matched_effects(member, problem, design)
  }
  member <- if (degrees) with_totals(member, counts, k, problem, design) else plain
  list(
    counts = with_decoration_names(counts, problem), design = design, members = list(member),
    prob = with_decoration_names(plain$prob, problem), totals = problem$counts,
    df = group_parameters(block_space(pair_space(problem), k), problem_mirror(problem)) +
      degrees * (problem$n - sum(k)) * ncol(design)
  )
}

# The free probabilities of the table. Within a group a decoration and its mirror image share one.
group_parameters <- function(blocks, mirror) {
  within <- if (is_two_mode(blocks)) 0 else blocks$n
  (length(block_cells(blocks)) - within) * (length(mirror) - 1) +
    within * (sum(mirror >= seq_along(mirror)) - 1)
}

matching_plan <- list(
  # The shape of a gamma prior on the factor by which a node's odds differ from its group's.
  prior = 1,
  # Both ends of a pair move at once, so each step goes half the way.
  steps = 12,
  # The nodes x partners x decorations of a step. With fewer partners than `least`, the graph is so
  # large that few pairs are near certain, and degree_effects() is close enough.
  work = 1e6, least = 50
)

# degree_effects() is exact only while edges are rare, and leaves a hub short of its degree. So it
# is the start of an iterative scaling, in which each node's expected degrees come from its pairs
# with an even spread of partners.
matched_effects <- function(member, problem, design) {
  plan <- matching_plan
  space <- pair_space(problem)
  degrees <- factor_degrees(problem, design)
  member$effects <- degree_effects(member, problem, design, degrees)
  count <- min(floor(plan$work / space$n / nrow(design)), space$n)
  if (count < min(plan$least, space$n) || nrow(member$prob) == length(side_sizes(space))) {
    return(member$effects)
  }
  partners <- spread_over(order(member$labels, rowSums(member$effects)), count)
  pairs <- list(i = rep(seq_len(space$n), count), j = rep(partners, each = space$n))
  exists <- in_space(space, pairs$i, pairs$j)
  by_node <- function(x) rowSums(matrix(x * exists, space$n))
  scale <- observed_pairs(problem) / pmax(by_node(1), 1)
  for (step in seq_len(plan$steps)) {
    prob <- mix_members(list(member), 1, design, pairs$i, pairs$j, threads = problem$threads)
    expected <- scale * apply(prob %*% design, 2, by_node)
    member$effects <- member$effects +
      log((degrees + plan$prior) / (expected + plan$prior * exp(member$effects))) / 2
  }
  member$effects
}
