# The bins of `bins = "auto"`: how many the data can fill, and where they go.

# Below the first a mean is too coarse. Beyond the second, tables grow and nothing improves.
auto_bin_range <- c(6, 48)

# The pilot's quantile bins, which must resolve the spread within a block pair.
pilot_bin_count <- 24

# As in Scott's rule, the cube root of a block pair's edges. Bins must be finer where a block pair's
# weights are much less spread than the network's, so that count is divided by the share of the
# variance that blocks leave unexplained. This matters only as far as pairs have edges: otherwise
# most of the error is in the probability of an edge, which fewer bins estimate better.
auto_bin_count <- function(store, weights, k, pilot) {
  if (length(weights$sorted) == 0 || weights$sorted[1] == max(weights$sorted)) {
    return(1)
  }
  edges <- length(weights$all)
  count <- (edges / if (length(k) == 2) prod(k) else count_pairs(k + 1))^(1 / 3)
  density <- edges / (space_size(pair_space(store)) - weight_summary(store)$unobserved)
  # A pilot fit is made only where it could change the count by more than a tenth, and block pairs
  # have the edges to show their spread.
  if (count > 2 && count < auto_bin_range[2] && density >= sparse_share) {
    breaks <- quantile_breaks(weights$sorted, pilot_bin_count)
    cells <- pilot(bin_store(store, breaks), binning(breaks, NULL)$alphabet, k)
    count <- count / max(1 - density * explained_shares(cells)[["weight"]], 1e-3)
  }
  # A long tail gets bins of its own, and does not take them from the body.
  count <- max(count, auto_bin_range[1]) * (1 + 2 * tail_excess(weights$sorted))
  min(round(count), auto_bin_range[2])
}

# The shares of the variance that blocks explain, from block pairs x decorations: of whether a pair
# has an edge, of the normal score of an edge's weight, and of that score's size.
explained_shares <- function(cells) {
  edges <- cells[, -1, drop = FALSE]
  scores <- normal_scores(colSums(edges))
  c(
    link = explained_share(cbind(cells[, 1], rowSums(edges)), 0:1),
    weight = explained_share(edges, scores), spread = explained_share(edges, abs(scores))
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
  measures <- break_measures(sorted)
  step <- (measures$root + measures$share) / 2
  last <- findInterval(seq_len(count - 1) / count, cummax(cumsum(step) - step / 2))
  breaks_after(measures$values[last], sorted, whole)
}

# The distinct `values`, and what each holds of the integrals of f, `share`, and sqrt(f), `root`.
break_measures <- function(sorted) {
  ends <- run_ends(sorted)
  values <- sorted[ends]
  share <- diff(c(0, ends)) / length(sorted)
  gaps <- diff(values / max(abs(values)))
  root <- sqrt(share * (c(gaps[1], gaps) + c(gaps, gaps[length(gaps)])))
  list(values = values, share = share, root = root / sum(root))
}

# The share of sqrt(f) that lies in the outer 5% of the weights at either end, beyond what a bell
# curve has there, which is a quarter.
tail_excess <- function(sorted) {
  measures <- break_measures(sorted)
  middle <- cumsum(measures$share) - measures$share / 2
  max(sum(measures$root[abs(middle - 0.5) > 0.45]) - 0.25, 0)
}
