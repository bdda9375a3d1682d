# The classes of the edges, by which groups may differ.
#
# Even without groups, an edge between two hubs is more often mutual, heavy or in several layers. So
# that hubs do not become groups for that reason, the edges are sorted into strata by the product of
# their ends' activities, and classes are compared only within a stratum.

strata_plan <- list(
  # Strata are made of steps, which are this many to each doubling of the product.
  steps = 4,
  # The most strata, and the classes that more than two of them may have in all.
  most = 8,
  classes = 64
)

# list(edges, share, stratum_size). Each stratum has its own copy of the `stratum_size` classes that
# occur, and `share` is that of each class among the edges of its stratum.
classed_edges <- function(problem, ends, code, activity, space) {
  seen <- replace(problem$counts > 0, 1, TRUE)
  classes <- decoration_classes(problem)
  classes <- match(classes, unique(classes[seen])) - 1L
  size <- max(classes, na.rm = TRUE)
  mirror <- classes[problem_mirror(problem)[match(seq_len(size), classes)]]
  class <- classes[code + 1L]
  stratum <- edge_strata(activity[ends$i] * activity[ends$j], class, mirror)
  counts <- class_counts(stratum, class, mirror)
  # One edge's worth of the overall shares keeps every class possible.
  counts <- counts + rowSums(counts) / sum(counts)
  before <- (col(counts) - 1L) * size
  edges <- store_from_pairs(
    space$n, ends$i, ends$j, class + (stratum - 1L) * size, length(counts) + 1, "sparse",
    space$rows,
    mirror = if (pair_space(problem)$directed) c(0L, mirror + before) + 1L
  )
  list(edges = edges, share = as.vector(proportions(counts, 2)), stratum_size = size)
}

# classes x runs. An edge counts half for its class, and half for the mirror image.
class_counts <- function(run, class, mirror) {
  counts <- cross_count(class, run, length(mirror), max(run))
  (counts + counts[mirror, , drop = FALSE]) / 2
}

# Each edge's stratum. The steps of the `product` are cut where that explains the classes best, for
# as long as the BIC allows.
edge_strata <- function(product, class, mirror) {
  if (length(mirror) == 1) {
    return(rep(1L, length(class)))
  }
  step <- as.integer(floor(strata_plan$steps * log2(product / min(product)))) + 1L
  counts <- class_counts(step, class, mirror)
  fit_with <- function(cuts) {
    pooled <- rowsum(t(counts), findInterval(seq_len(ncol(counts)), sort(cuts)))
    log_likelihood(pooled, proportions(pooled, 1))
  }
  price <- (sum(mirror >= seq_along(mirror)) - 1) / 2 * log(length(class)) + log(ncol(counts))
  cuts <- integer()
  places <- which(colSums(counts) > 0)[-1]
  most <- max(min(strata_plan$most, strata_plan$classes %/% length(mirror)), 2)
  for (cut in seq_len(min(most - 1, length(places)))) {
    gains <- vapply(places, function(place) fit_with(c(cuts, place)), 0) - fit_with(cuts)
    if (max(gains) <= price) {
      break
    }
    cuts <- c(cuts, places[which.max(gains)])
  }
  findInterval(step, sort(cuts)) + 1L
}
