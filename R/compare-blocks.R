# The blocks within which a comparison looks for changes. They are found in all the graphs added
# together, which no exchange alters, so searching for them costs the test none of its exactness.

# Beside the number of groups that the data choose, these are tried: a change may be coarser or
# finer.
compared_levels <- c(2, 4, 8, 16)

# A list of labels, from 1, with the ones to report first.
pooled_partitions <- function(measured, aligned) {
  found <- find_groups(pooled_problem(measured, aligned), effort = 0.25, levels = TRUE)
  levels <- setdiff(intersect(compared_levels, tree_levels(found$tree)), sum(found$k))
  c(list(found$labels), lapply(levels, tree_labels, tree = found$tree))
}

# An undirected graph whose labels say in which third a pair's sum of scores lies, so that it has
# structure even where every pair is linked.
pooled_problem <- function(measured, aligned) {
  space <- aligned$space
  entries <- measured$entries
  pair <- group_rows(list(pair_key(space$n, entries$i, entries$j)))
  strength <- as.vector(rowsum(Matrix::rowSums(measured$scores), pair))
  linked <- which(!duplicated(pair))[strength > 0]
  strength <- strength[strength > 0]
  thirds <- stats::quantile(strength, 1:2 / 3, names = FALSE, type = 1)
  thirds <- unique(thirds[which(thirds < max(strength, 0))])
  hidden <- aligned$unobserved
  code <- c(findInterval(strength, thirds, left.open = TRUE) + 1L, rep(NA, length(hidden$i)))
  store <- store_from_pairs(
    space$n, c(entries$i[linked], hidden$i), c(entries$j[linked], hidden$j), code,
    length(thirds) + 2,
    rows = space$rows
  )
  new_problem(store, new_alphabet(c("none", seq_len(length(thirds) + 1))), NULL)
}

# The user's `blocks` on the `kept` nodes of `g`, as a factor.
given_blocks <- function(blocks, g, kept) {
  value <- node_attribute(g, blocks)$value[kept]
  if (anyNA(value)) {
    abort_decographon(c(
      "{.arg blocks} is missing for the node {.val {g$nodes$name[kept][is.na(value)][1]}}.",
      i = "Give such nodes a block of their own."
    ))
  }
  value <- factor(value)
  check_limit(nlevels(value), "blocks", "Give fewer {.arg blocks}.")
  value
}
