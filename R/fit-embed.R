embedding <- list(
  # The most axes: the C core's limit for one score, and more would slow the clustering.
  axes = 64L,
  # A large graph gets fewer, so that its points hold about this many numbers. Any 16 of the leading
  # axes keep clumps apart well enough for the search to finish the job.
  numbers = 4e6,
  # The axes that are tried first. More are computed only if over `crowded` of these are signal.
  first_axes = 16L,
  crowded = 0.6,
  # Each score costs a whole embedding, and three tell four decorations apart exactly.
  scores = 3,
  # A score with less than this share of the first one's variance hardly moves the loss.
  least_variance = 0.01,
  # The noise keeps this share of the variance at least, however much the axes seem to explain.
  least_noise = 0.1,
  # An axis at the edge of the noise is shrunk to this share of its squared length, and not to 0.
  least_signal = 0.01
)

# The nodes as points in a few dimensions, close together when their rows of the graph are alike.
# Each of a few scores of the decorations makes the graph a matrix, whose eigenvectors above the
# noise are kept. The attribute `clear` says whether one is twice the size of the noise. In a
# two-mode graph only the points of one side can be compared.
embed_nodes <- function(problem, k) {
  scores <- decoration_scores(problem)
  axes <- lapply(seq_len(ncol(scores)), function(f) embed_score(problem, scores[, f], max(k)))
  points <- do.call(cbind, c(list(matrix(0, problem$n, 0)), axes))
  if (ncol(points) == 0) {
    return(matrix(0, problem$n, 1))
  }
  allow_interrupt()
  strongest <- order(colSums(points^2), decreasing = TRUE)
  clear <- any(vapply(axes, attr, NA, "clear"))
  structure(points[, utils::head(strongest, most_axes(problem)), drop = FALSE], clear = clear)
}

most_axes <- function(problem) {
  step <- embedding$first_axes
  as.integer(min(step * max(embedding$numbers %/% (step * problem$n), 1), embedding$axes))
}

# decorations x scores: the leading principal components of the decorations' features, 0 for "none".
#
# In a directed graph each score either keeps its value when a pair is turned round or changes its
# sign. The two kinds are uncorrelated, and between them hold a node's out- and in-profiles, as
# their half sum and half difference.
decoration_scores <- function(problem) {
  prob <- problem$counts / sum(problem$counts)
  features <- decoration_features(problem$alphabet, prob)
  mirror <- problem$store[["mirror"]]
  turned <- features[mirror, , drop = FALSE]
  kinds <- if (is.null(mirror)) list(features) else list(features + turned, features - turned)
  components <- lapply(kinds, function(features) {
    centred <- sweep(features, 2, colSums(features * prob))
    found <- fixed_eigen(crossprod(centred * sqrt(prob)))
    list(variance = found$values, scores = features %*% found$vectors)
  })
  variance <- unlist(lapply(components, `[[`, "variance"))
  kept <- utils::head(order(-variance), embedding$scores)
  kept <- kept[variance[kept] > embedding$least_variance * max(variance) + 1e-15]
  scores <- do.call(cbind, lapply(components, `[[`, "scores"))[, kept, drop = FALSE]
  sweep(scores, 2, scores[1, ])
}

embed_score <- function(problem, score, k) {
  space <- pair_space(problem)
  prob <- problem$counts / sum(problem$counts)
  skew <- space$directed && sum(score * score[problem$store$mirror]) < 0
  centre <- if (skew) 0 else sum(score * prob)
  variance <- sum((score - centre)^2 * prob) * sum(problem$counts) / space_size(space)
  noise <- embedding_noise(problem, variance)
  settings <- list(
    score = c(score, centre), centre = centre, skew = skew,
    scale = 1 / sqrt(noise$weight * noise$largest),
    rounds = if (problem$high_density) 2L else 3L, seed = draw_seeds(1)
  )
  wider <- min(embedding$axes %/% (1L + (2 * k < embedding$axes)), most_axes(problem))
  for (width in unique(c(embedding$first_axes, wider))) {
    vectors <- .Call(ffi_embed, problem$store, c(settings, width = width), problem$options)
    squares <- colSums(vectors^2) / length(side_sizes(space))
    # The variance includes the signal's, which is taken out once it is known.
    edge <- max(1 - sum(squares[squares > 1]) / noise$squares, embedding$least_noise)
    above <- squares > edge
    if (sum(above) < embedding$crowded * width || width > k) {
      break
    }
  }
  allow_interrupt()
  kept <- above | seq_along(squares) == 1
  shrink <- sqrt(pmax(1 - edge / squares[kept], embedding$least_signal))
  axes <- vectors[, kept, drop = FALSE] * outer(sqrt(noise$weight * variance), shrink)
  structure(axes, clear = squares[1] > 2^2 * edge)
}

# Dividing by the regularised degrees, `weight`, keeps the hubs of a sparse graph from taking
# eigenvectors of their own. Noise of this variance in an r x c matrix then has singular values up
# to `largest`, and their squares sum to `squares` times the square of that.
embedding_noise <- function(problem, variance) {
  space <- pair_space(problem)
  side <- node_sides(space)
  side_mean <- function(x) vapply(seq_len(max(side)), function(own) mean(x[side == own]), 0)
  weight <- problem$edges / side_mean(problem$edges)[side] + 1
  spread <- exp(mean(log(side_mean((1 - 1 / weight)^2))) / 2)
  shape <- as.numeric(rep_len(side_sizes(space), 2))
  list(
    weight = weight, largest = sqrt(variance) * spread * sum(sqrt(shape)),
    squares = prod(shape) / sum(sqrt(shape))^2
  )
}
