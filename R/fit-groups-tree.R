# How groups merge. A tree is a list:
#
#   finest           the nodes' labels before any merge. Any merged group is a run of these numbers
#   merges           a row for each, with one of the finest groups from either part
#   log_probability  of the graph and the partition after 0, 1, ... merges, less that after all

# Nested partitions, from up to twice as many groups as `labels` has, through those, to one a side.
# The labels are of all the problem's nodes, and each group must hold one of the network's.
group_tree <- function(network, labels) {
  if (is.null(network)) {
    return(list(finest = labels, merges = matrix(0L, 0, 2), log_probability = 0))
  }
  inner <- labels[network$nodes]
  starts <- chain_starts(network, inner, 2 * max(inner))
  found <- .Call(ffi_group_tree, network, starts, core_options(network$threads))
  finest <- widen_labels(found$finest, labels, network$nodes)
  merges <- matrix(found$finest[found$merges], ncol = 2, byrow = TRUE)
  number <- order(leaf_order(merges, tabulate(finest)))
  list(
    finest = number[finest], merges = matrix(number[merges], ncol = 2),
    log_probability = found$log_probability - found$log_probability[nrow(merges) + 1]
  )
}

# The finest groups in an order that keeps each merged group together, its larger part first.
leaf_order <- function(merges, sizes) {
  into <- seq_along(sizes)
  leaves <- as.list(into)
  for (merge in seq_len(nrow(merges))) {
    parts <- into[merges[merge, ]]
    parts <- parts[order(-sizes[parts])]
    into[into == parts[2]] <- parts[1]
    sizes[parts[1]] <- sum(sizes[parts])
    leaves[parts] <- list(unlist(leaves[parts]), NULL)
  }
  unlist(leaves)
}

# The numbers of groups that a tree has, of both sides together, from the finest.
tree_levels <- function(tree) {
  max(tree$finest) - 0:nrow(tree$merges)
}

# The labels at one of tree_levels(), or after the `merges` with these numbers.
tree_labels <- function(tree, k, merges = seq_len(max(tree$finest) - k)) {
  into <- seq_len(max(tree$finest))
  for (merge in merges) {
    parts <- into[tree$merges[merge, ]]
    into[into == max(parts)] <- min(parts)
  }
  match(into, unique(into))[tree$finest]
}

# `merged` of R/fit-object.R. Each side of a two-mode graph takes its own merges.
merged_groups <- function(fit, k) {
  space <- pair_space(fit$graph)
  k <- check_side_blocks(k, space, NULL)
  finest <- label_blocks(fit$tree$finest, space)
  if (any(k > finest)) {
    abort_decographon(c(
      "The finest level of this fit has {.arg k} = {paste(finest, collapse = ' x ')}, not
       {paste(k, collapse = ' x ')}.",
      i = "Use {.code update(fit, k = )} for more."
    ))
  }
  side <- node_sides(block_space(space, finest))[fit$tree$merges[, 1]]
  merges <- lapply(seq_along(k), function(own) which(side == own)[seq_len(finest[own] - k[own])])
  list(k = k, labels = tree_labels(fit$tree, merges = unlist(merges)))
}
