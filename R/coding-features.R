# Numbers that describe a coding's decorations, as decorations x features, so that an estimator can
# treat like decorations alike.

feature_plan <- list(
  # More variables than this would make the features' covariance matrix large.
  most = 50,
  # Up to this many decorations, an embedding can hold all their indicators.
  few = 4,
  # The bend of a weight's distribution counts for less than its trend, being noisier.
  bend = 0.7
)

# Where each decoration's `rank` lies among the edges. `level` numbers the ranks above 0, and is 0
# for no edge. Of the `total` count of edges, `through` have at most that level, and `middle` takes
# half of the level's own.
rank_places <- function(rank, counts) {
  level <- match(rank, sort(unique(rank[rank > 0])), nomatch = 0L)
  mass <- c(0, rowsum(counts[level > 0], level[level > 0]))
  through <- cumsum(mass)[level + 1]
  list(level = level, total = sum(mass), through = through, middle = through - mass[level + 1] / 2)
}

# For an embedding. With few decorations these are the indicators. Those forget that bins have an
# order and that combinations share layers, which matters once there are many.
decoration_features <- function(alphabet, prob) {
  size <- length(prob)
  edge <- seq_len(size) > 1
  ranks <- alphabet_ranks(alphabet)
  if (size <= feature_plan$few || is.null(ranks %||% alphabet[["layers"]])) {
    commonest <- utils::head(order(prob, decreasing = TRUE), feature_plan$most)
    return(1 * outer(seq_len(size), commonest, `==`))
  }
  variables <- ranks %||% alphabet_flags(alphabet, reverse = TRUE)
  busiest <- order(colSums((variables > 0) * prob), decreasing = TRUE)
  variables <- variables[, utils::head(busiest, feature_plan$most), drop = FALSE]
  if (is.null(ranks)) {
    return(cbind(edge, variables))
  }
  do.call(cbind, lapply(seq_len(ncol(variables)), function(variable) {
    place <- rank_places(variables[, variable], prob)
    quantile <- place$middle / max(place$total, 1e-300)
    (place$level > 0) * cbind(1, cos(pi * quantile), feature_plan$bend * cos(2 * pi * quantile))
  }))
}

# For a smooth fit: the layers' flags, and slow waves in each weight's rank. Its channels are sums
# of these, which is what smooths a fit across bins.
decoration_traits <- function(alphabet, counts) {
  flags <- alphabet_flags(alphabet, reverse = TRUE)
  ranks <- alphabet_ranks(alphabet)
  if (is.null(ranks)) {
    return(flags)
  }
  waves <- seq_len(max(ceiling(14 / ncol(ranks)), 3))
  traits <- lapply(seq_len(ncol(ranks)), function(variable) {
    place <- rank_places(ranks[, variable], counts)
    last <- max(place$level, 1)
    # Halfway between the quantile, which squeezes the tails, and the bin's number.
    along <- (place$middle / max(place$total, 1e-300) + (place$level - 0.5) / last) / 2
    trait <- cos(pi * outer(along, c(0, waves))) / rep(c(1, waves), each = length(along))
    # The outer bins hold whole tails, and are less like their neighbours than the others.
    (place$level > 0) * cbind(trait, outer(place$level, c(1, last), "=="))
  })
  # Products let the dependence between two weights vary too.
  slowest <- do.call(cbind, lapply(utils::head(traits, 6), function(trait) trait[, 2]))
  two <- which(upper.tri(diag(ncol(slowest))), arr.ind = TRUE)
  products <- slowest[, two[, 1], drop = FALSE] * slowest[, two[, 2], drop = FALSE]
  cbind(flags, do.call(cbind, traits), products)
}

# For a link model: in each layer with numbers, a flag for those above the median; or else one for
# each of up to `most` labels, without the commonest.
value_flags <- function(alphabet, counts, most) {
  ranks <- alphabet_ranks(alphabet)
  layers <- alphabet_layers(alphabet)
  if (!is.null(ranks)) {
    names <- paste("heavy", layers %||% "link")
    flags <- vapply(seq_along(names), function(v) upper_half(ranks[, v], counts), counts + 0)
    flags <- matrix(flags, length(counts), dimnames = list(NULL, names))
    return(flags[, colSums(flags) > 0, drop = FALSE])
  }
  labels <- as.integer(alphabet_labels(alphabet))
  common <- if (is.null(layers)) order(-rowsum(counts, labels)[-1])[-1] + 1L
  common <- utils::head(as.integer(common), most)
  flags <- outer(labels, common, `==`) + 0
  colnames(flags) <- levels(alphabet_labels(alphabet))[common]
  flags
}

# Whether a rank is above the cut that comes nearest to halving the edges.
upper_half <- function(rank, counts) {
  place <- rank_places(rank, counts)
  cut <- order(rank == 0, abs(place$through - place$total / 2), rank)[1]
  as.numeric(rank > rank[cut])
}
