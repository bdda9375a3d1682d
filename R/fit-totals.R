# Shrinking, denoising and degree effects each move probability between decorations. With
# heavy-tailed weights, a few pairs' worth in the top bin is much of the mean. So a member's last
# step rescales each decoration until the member expects as many pairs of it as were observed.

# The pairs expected of a decoration that was never seen. Empty bins of weights share far fewer, as
# they may lie far out in a tail.
unseen_pairs <- c(each = 0.5, all_bins = 0.01)

# Pairs of groups of nodes x decorations: the work of one round. It keeps this step well below the
# cost of a search, and sums over single nodes on graphs of up to a few hundred.
totals_work <- 1e6

# With this many groups a block, the effects within a group are too close to matter.
most_effect_groups <- 12

# `counts` are the member's own, and `k` has a number of blocks for each side.
with_totals <- function(member, counts, k, problem, design) {
  mirror <- problem_mirror(problem)
  target <- if (length(k) == 1) problem$counts else colSums(side_table(counts, k), dims = 2)
  unseen <- target == 0
  has_ranks <- !is.null(alphabet_ranks(problem$alphabet))
  least <- if (has_ranks) unseen_pairs[["all_bins"]] / sum(unseen) else unseen_pairs[["each"]]
  raised <- replace(target, unseen, least)
  group <- effect_groups(member, floor(sqrt(totals_work / length(target))))
  totals <- list(
    design = design, groups = max(group), group = group, pairs = rowSums(counts, dims = 2),
    target = raised * sum(target) / sum(raised), oriented = length(k) == 2
  )
  scale <- .Call(ffi_match_totals, member, totals, core_options(problem$threads))
  part <- side_table(member$prob, k)
  part <- part * rep(scale, each = length(part) / length(scale))
  member$prob <- whole_table(part / as.vector(rowSums(part, dims = 2)), k, mirror)
  member
}

# About `most` groups of nodes that share a block and have like effects, numbered by block.
effect_groups <- function(member, most) {
  labels <- member$labels
  steps <- min(most %/% nrow(member$prob), most_effect_groups)
  key <- if (is.null(member$effects)) {
    labels
  } else if (length(labels) <= min(most, 2 * most_effect_groups * nrow(member$prob))) {
    order(order(labels))
  } else {
    effect <- rowSums(member$effects)
    effect <- (effect - min(effect)) / (max(effect) - min(effect) + 1e-9)
    (labels - 1) * max(steps, 1) + floor(effect * steps) + 1
  }
  close_gaps(key)
}
