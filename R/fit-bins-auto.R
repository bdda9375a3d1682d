# The bins of `bins = "auto"`: how many the data can fill, and where they go.

# Below the first a mean is too coarse. Beyond the second, tables grow and nothing improves.
auto_bin_range <- c(6, 48)

# Scott's rule gives bins of 3.5 s / m^(1/3) for m weights of spread s. The weights of the whole
# network span about this many times 3.5 of their own standard deviations.
scott_factor <- 1.2

# The pilot's quantile bins, which must resolve the spread within a block pair.
pilot_bin_count <- 24

# Scott's rule for one block pair. Its weights are less spread than the network's by the share of
# the variance that blocks explain, so strong structure gets finer bins.
auto_bin_count <- function(store, weights, k, threads) {
  if (length(weights$sorted) == 0 || weights$sorted[1] == max(weights$sorted)) {
    return(1)
  }
  cells <- if (length(k) == 2) prod(k) else count_pairs(k + 1)
  filled <- length(weights$all) / cells
  count <- scott_factor * filled^(1 / 3)
  # With only a few edges in a block pair, a pilot could not measure their spread.
  if (filled >= 10 && count < auto_bin_range[2]) {
    breaks <- quantile_breaks(weights$sorted, pilot_bin_count)
    pilot <- new_problem(bin_store(store, breaks), binning(breaks, NULL)$alphabet, threads)
    count <- count / sqrt(max(1 - explained_shares(pilot, k)[["weight"]], 1e-3))
  }
  min(max(round(count), auto_bin_range[1]), auto_bin_range[2])
}

# The shares of the variance that `k` spectral blocks explain: of whether a pair has an edge, and of
# the normal score of an edge's weight. The seed is fixed, so that bins depend on the data alone.
explained_shares <- function(problem, k) {
  space <- pair_space(problem)
  k <- pmin(k, most_blocks(problem))
  if (is_two_mode(space)) {
    k <- pmin(if (length(k) == 1) side_blocks(k, space) else k, side_sizes(space))
  }
  counts <- keeping_seed({
    set.seed(1)
    control <- graphon_control(init = "spectral", starts = 1, max_sweeps = 0)
    search_from_starts(problem, k, control)$counts[[1]]
  })
  cells <- table_cells(counts, block_space(space, k))
  edges <- cells[, -1, drop = FALSE]
  c(
    link = explained_share(cbind(cells[, 1], rowSums(edges)), 0:1),
    weight = explained_share(edges, normal_scores(colSums(edges)))
  )
}

# The adjusted R^2 of a one-way analysis of variance, from a table of groups x scores.
explained_share <- function(table, score) {
  table <- table[rowSums(table) > 0, , drop = FALSE]
  size <- sum(table)
  score <- score - sum(colSums(table) * score) / size
  total <- sum(colSums(table) * score^2)
  if (size <= nrow(table) || total < 1e-9) {
    return(0)
  }
  within <- total - sum((table %*% score)^2 / rowSums(table))
  max(1 - within / total * (size - 1) / (size - nrow(table)), 0)
}

# The normal quantile of each bin's middle rank.
normal_scores <- function(counts) {
  stats::qnorm((cumsum(counts) - counts / 2 + 0.5) / (sum(counts) + 1))
}

# For weights of density f, breaks as dense as sqrt(f) move the weights least, and so serve means
# and tails. Breaks as dense as f give bins equal counts, which serves the search. These are as
# dense as the average of the two.
balanced_breaks <- function(sorted, count, whole) {
  ends <- run_ends(sorted)
  values <- sorted[ends]
  share <- diff(c(0, ends)) / length(sorted)
  gaps <- diff(values / max(abs(values)))
  root <- sqrt(share * (c(gaps[1], gaps) + c(gaps, gaps[length(gaps)])))
  step <- (root / sum(root) + share) / 2
  last <- findInterval(seq_len(count - 1) / count, cummax(cumsum(step) - step / 2))
  breaks_after(values[last], sorted, whole)
}
