# What a histogram's blocks show. The search finds blocks in any graph, and where there are hubs it
# finds better ones. So their fit is compared with that of the blocks that it finds in random graphs
# (R/fit-graphon-null.R).

# The most edges and unobserved pairs of a random graph. Larger graphs are judged by a bound.
max_random_pairs <- 1e6

# In units of sqrt(deviance), two chi-squared variables differ by a standard deviation of 2. A
# `clear` lead over the mean of the `first` few random graphs settles the matter. So does a `narrow`
# lead over each of `draws`, as the best of many labellings varies less than that in a small graph.
noise_leads <- list(clear = 5, first = 3, narrow = 2, draws = 12)

# Further random graphs are drawn while all of them together have this many nodes and edges.
noise_budget <- 2e4

# "blocks", "degrees" if they show no more than the nodes' degrees do, or "none".
block_signal <- function(found, problem, k, control) {
  if (all(k == 1) || sum(problem$counts > 0) == 1) {
    return("blocks")
  }
  space <- pair_space(problem)
  blocks <- block_space(space, k)
  classes <- decoration_classes(problem)
  gains <- function(counts) block_deviances(counts, blocks, classes, problem$alphabet)
  own <- gains(found$counts)
  # Under any one labelling, noise has a deviance near its degrees of freedom (above them by less
  # than a half where counts are small). The best of k^n labellings adds at most 2 n log k.
  chance <- function(freedom) 1.5 * freedom + 4 * sqrt(2 * freedom)
  cells <- length(block_cells(blocks))
  bound <- chance(cells * (max(classes) - 1)) + 2 * sum(side_sizes(space) * log(k))
  stands_out <- function(part, random_graph) {
    draws <- max(min(noise_budget %/% problem_size(problem), noise_leads$draws), 1)
    keeping_seed(leads_noise(own[[part]], draws, function() {
      gains(search_from_starts(random_graph(problem), k, control)$counts[[1]])[[part]]
    }))
  }
  is_small <- space_size(space) - problem$counts[1] <= max_random_pairs
  if (own[["beyond"]] > bound) {
    "blocks"
  } else if (is_small && has_few_edges(space$n, problem$counts)) {
    if (stands_out("beyond", rewire_edges)) "blocks" else degree_signal(problem)
  } else if (own[["all"]] > bound) {
    # No random graph backs this verdict, so a rare class is free only in as many cells as it fills.
    freedom <- sum(pmin(rowsum(problem$counts, classes)[-1], cells))
    if (own[["beyond"]] > chance(freedom)) "blocks" else "degrees"
  } else if (is_small && stands_out("all", scatter_edges)) {
    "blocks"
  } else {
    degree_signal(problem)
  }
}

# Whether `deviance` is above those that `draw()` gives. Noise is mostly settled by one draw.
leads_noise <- function(deviance, draws, draw) {
  noise <- numeric()
  for (count in seq_len(draws)) {
    noise[count] <- draw()
    is_clear <- deviance > mean(noise) + noise_leads$clear * sqrt(mean(noise))
    if (is_clear && count >= min(noise_leads$first, draws)) {
      return(TRUE)
    }
    if (deviance <= noise[count] + noise_leads$narrow * sqrt(noise[count])) {
      return(FALSE)
    }
  }
  draws == noise_leads$draws
}

# "degrees" if they vary more than binomial counts would, by four standard deviations of Pearson's
# statistic, and otherwise "none".
degree_signal <- function(problem) {
  density <- 1 - problem$counts[1] / sum(problem$counts)
  observed <- observed_pairs(problem)
  variance <- observed * density * (1 - density)
  used <- variance > 0
  pearson <- sum(((problem$edges - observed * density)^2 / variance)[used])
  if (pearson > sum(used) + 4 * sqrt(sum(2 + 1 / variance[used]))) "degrees" else "none"
}

signal_note <- function(fit) {
  advice <- "Use k = \"cv\" to let held-out pairs choose the number of blocks"
  switch(fit$signal,
    none = paste0(
      "No structure stands above the noise: the search finds blocks as good as these in a random ",
      "graph. ", advice, "."
    ),
    degrees = paste0(
      "The blocks show no more than the nodes' degrees: a random graph with these degrees has ",
      "blocks as good. ", advice, ", or fit_groups() to look for groups."
    )
  )
}

# Twice the log-likelihood that a table gains: in `all`, over one distribution for all pairs, and
# `beyond` what the blocks' degrees give.
block_deviances <- function(counts, blocks, classes, alphabet) {
  gain <- function(cells, shares) {
    totals <- colSums(cells)
    2 * (log_likelihood(cells, shares) - log_likelihood(totals, totals / sum(totals)))
  }
  cells <- table_cells(counts, blocks)
  by_class <- t(rowsum(t(cells), classes))
  all <- max(gain(by_class, by_class / rowSums(by_class)), 0)
  directions <- edge_directions(alphabet)
  by_degrees <- gain(t(rowsum(t(cells), directions)), degree_shares(counts, blocks, alphabet))
  c(all = all, beyond = max(all - by_degrees, 0))
}

# Rounds of degree_shares(). A sparse graph needs one or two, and a dense one about ten.
most_scaling_rounds <- 30

# Block pairs x the directions of edge_directions() that occur: their shares if the blocks differ in
# nothing but degree. Direction d has odds u[a, d] u[b, mirror of d] from block a to block b, and
# iterative scaling finds the u that give each block its numbers of edges.
degree_shares <- function(counts, blocks, alphabet) {
  k <- blocks$n
  directions <- edge_directions(alphabet)
  known <- sort(unique(directions))
  mirror <- match(c(1, 3, 2, 4)[known], known)
  # A pair within a block has both its ends there.
  ends <- t(rowsum(t(matrix(counts, k^2)), directions)) * as.vector(1 + diag(k))
  pairs <- rowSums(ends)
  reaching <- function(x) matrix(colSums(matrix(x, k)), k)
  target <- reaching(ends) + 1e-9
  u <- target / rowSums(target) / rep(sqrt(colSums(target) / sum(target)), each = k)
  for (round in seq_len(most_scaling_rounds)) {
    odds <- vapply(seq_along(known), function(d) outer(u[, mirror[d]], u[, d]), numeric(k^2))
    shares <- odds / rowSums(odds)
    expected <- reaching(shares * pairs) + 1e-9
    if (sum((target - expected)^2 / expected) < k / 10) {
      break
    }
    u <- u * sqrt(target / expected)
  }
  shares[block_cells(blocks), , drop = FALSE]
}

# Whether a node has too few edges to settle its block, so that the search fits much noise: in a
# sparse graph, or in a small one that leaves room to rewire its edges. `counts` are by decoration.
has_few_edges <- function(n, counts) {
  counts[1] >= sum(counts) * if (n <= exhaustive_nodes) 0.6 else 0.9
}
