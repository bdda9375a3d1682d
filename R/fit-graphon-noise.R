# Whether the blocks show more than noise. The search finds blocks in any graph, so their fit is
# compared with that of the blocks that it finds once the edges are scattered at random.

# The most edges and unobserved pairs that are scattered. Larger graphs are judged by the bound.
max_scattered_pairs <- 1e6

# Two deviances from noise differ by a standard deviation of about 2 sqrt(deviance), as two
# chi-squared variables would. Structure must stand this many of them above noise.
noise_margin <- 2.5

# What the blocks show: "blocks", or "none" if they are no better than noise.
block_signal <- function(found, problem, k, control) {
  is_searched <- any(k > 1) && sum(problem$counts > 0) > 1
  if (is_searched && !stands_out(found, problem, k, control)) "none" else "blocks"
}

signal_note <- function(fit) {
  switch(fit$signal,
    none = paste(
      "No structure stands above the noise: the search finds blocks as good as these in a random",
      "graph. Use k = \"cv\" to let held-out pairs choose the number of blocks."
    )
  )
}

stands_out <- function(found, problem, k, control) {
  space <- pair_space(problem)
  blocks <- block_space(space, k)
  classes <- decoration_classes(problem)
  deviance <- block_deviance(found$counts, blocks, classes)
  # Under any one labelling, noise has a deviance near its degrees of freedom (above them by less
  # than a half where counts are small). The best of k^n labellings adds at most 2 n log k.
  freedom <- length(block_cells(blocks)) * (max(classes) - 1)
  if (deviance > 1.5 * freedom + 2 * sum(side_sizes(space) * log(k)) + 4 * sqrt(2 * freedom)) {
    return(TRUE)
  }
  if (space_size(space) - problem$counts[1] > max_scattered_pairs) {
    return(FALSE)
  }
  scattered <- keeping_seed(search_from_starts(scatter_edges(problem), k, control))
  noise <- block_deviance(scattered$counts[[1]], blocks, classes)
  deviance > noise + noise_margin * 2 * sqrt(noise)
}

# Twice the log-likelihood that a table gains over one distribution for all pairs.
block_deviance <- function(counts, blocks, classes) {
  cells <- rowsum(t(table_cells(counts, blocks)), classes)
  totals <- rowSums(cells)
  shares <- cells / rep(colSums(cells), each = nrow(cells))
  max(2 * (log_likelihood(cells, shares) - log_likelihood(totals, totals / sum(totals))), 0)
}

# The problem with its edges at random pairs, facing either way. Unobserved pairs stay in place.
scatter_edges <- function(problem) {
  space <- pair_space(problem)
  listed <- store_pairs(problem$store)
  hidden <- is.na(listed$value)
  codes <- listed$value[!hidden]
  turned <- stats::runif(length(codes)) < 0.5 & !is_two_mode(space)
  codes[turned] <- alphabet_mirror(problem$alphabet)[codes[turned] + 1L] - 1L
  drawn <- distinct_pairs(space, length(hidden))
  taken <- pair_key(space$n, listed$i[hidden], listed$j[hidden])
  free <- which(!pair_key(space$n, drawn$i, drawn$j) %in% taken)[seq_along(codes)]
  with_pairs(
    problem, c(listed$i[hidden], drawn$i[free]), c(listed$j[hidden], drawn$j[free]),
    c(listed$value[hidden], codes)
  )
}
