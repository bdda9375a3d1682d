# The nodes as points in a few dimensions, close together when their rows of the graph are alike.
# Each of a few scores of the decorations makes the graph a matrix, whose eigenvectors above the
# noise are kept. The attribute `clear` says whether one is twice the size of the noise.
embed_nodes <- function(problem, k) {
  scores <- decoration_scores(problem)
  axes <- lapply(seq_len(ncol(scores)), function(f) embed_score(problem, scores[, f], k))
  points <- do.call(cbind, c(list(matrix(0, problem$n, 0)), axes))
  if (ncol(points) == 0) {
    return(matrix(0, problem$n, 1))
  }
  strongest <- order(colSums(points^2), decreasing = TRUE)
  clear <- any(vapply(axes, attr, NA, "clear"))
  structure(points[, utils::head(strongest, 64), drop = FALSE], clear = clear)
}

# decorations x scores: the leading principal components of the decorations' features, 0 for "none".
decoration_scores <- function(problem, most = 3) {
  prob <- problem$counts / sum(problem$counts)
  features <- decoration_features(problem$alphabet, prob)
  centred <- sweep(features, 2, colSums(features * prob))
  components <- eigen(crossprod(centred * sqrt(prob)), symmetric = TRUE)
  kept <- utils::head(which(components$values > 0.01 * components$values[1] + 1e-15), most)
  scores <- features %*% components$vectors[, kept, drop = FALSE]
  sweep(scores, 2, scores[1, ])
}

# With few decorations these are the indicators, as in the loss. Indicators forget that bins have
# an order and that combinations share layers, which matters once there are many.
decoration_features <- function(alphabet, prob, most = 50) {
  size <- length(prob)
  edge <- seq_len(size) > 1
  if (size > 4 && !is.null(alphabet$breaks %||% alphabet$values)) {
    rank <- (cumsum(prob[edge]) - prob[edge] / 2) / max(sum(prob[edge]), 1e-300)
    return(cbind(edge, rbind(0, cbind(cos(pi * rank), 0.7 * cos(2 * pi * rank)))))
  }
  if (size > 4 && !is.null(alphabet$layers)) {
    busiest <- order(colSums(alphabet$layers * prob), decreasing = TRUE)
    return(cbind(edge, alphabet$layers[, utils::head(busiest, most), drop = FALSE]))
  }
  1 * outer(seq_len(size), utils::head(order(prob, decreasing = TRUE), most), `==`)
}

# Dividing by the regularised degrees keeps the hubs of a sparse graph from taking eigenvectors of
# their own. Noise of variance v then has eigenvalues up to about 2 sqrt(v n) times `spread`.
embed_score <- function(problem, score, k) {
  n <- problem$n
  prob <- problem$counts / sum(problem$counts)
  centre <- sum(score * prob)
  variance <- sum((score - centre)^2 * prob) * sum(problem$counts) / count_pairs(n)
  weight <- problem$edges / mean(problem$edges) + 1
  spread <- sqrt(mean((1 - 1 / weight)^2))
  settings <- list(
    score = c(score, centre), centre = centre,
    scale = 1 / sqrt(weight * 2 * sqrt(variance * n) * spread),
    rounds = if (problem$high_density) 2L else 3L, seed = draw_seeds(1)
  )
  for (width in c(16L, if (k < 32) 32L else 64L)) {
    vectors <- .Call(ffi_embed, problem$store, c(settings, width = width), problem$options)
    squares <- colSums(vectors^2)
    # The variance includes the signal's, which is taken out once it is known.
    edge <- max(1 - 4 * sum(squares[squares > 1]) / n, 0.1)
    above <- squares > edge
    if (sum(above) < 0.6 * width || width > k) {
      break
    }
  }
  kept <- above | seq_along(squares) == which.max(squares)
  shrink <- sqrt(pmax(1 - edge / squares[kept], 0.01))
  axes <- vectors[, kept, drop = FALSE] * outer(sqrt(weight * variance), shrink)
  structure(axes, clear = max(squares) > 4 * edge)
}
