quick_smooth <- function(x, sweeps = 20, ...) {
  fit_graphon_smooth(x, sweeps = sweeps, ...)
}

# A member's probabilities at one pair, straight from the formulas of src/core/smooth/surface.h.
plain_smooth <- function(member, i, j) {
  surface <- member$surface
  sizes <- lengths(lapply(surface$terms, `[[`, "first"))
  coefficients <- split(member$coefficients, rep(seq_along(sizes), sizes))
  values <- mapply(function(terms, theta) {
    square <- matrix(0, ncol(surface$basis), ncol(surface$basis))
    paired <- terms$sign != 0 & terms$first != terms$second
    square[cbind(terms$first, terms$second)] <- theta / ifelse(paired, sqrt(2), 1)
    square <- square + terms$sign * t(square) * (1 - diag(nrow(square)))
    surface$basis %*% square %*% t(surface$basis)
  }, surface$terms, coefficients)
  v <- 1 + tcrossprod(values, surface$features) / 2
  knee <- rep(surface$knee, each = nrow(v))
  table <- ifelse(v > knee, v, knee^2 / (2 * knee - v))^2 * rep(surface$base, each = nrow(v))
  mass <- outer(as.integer(member$beliefs[, i])^2, as.integer(member$beliefs[, j])^2)
  prob <- colSums(table / rowSums(table) * as.vector(mass))[surface$class] * member$share
  prob / sum(prob)
}

# The share of a sampled graph's pairs whose intervals cover `truth(the graphon's values)`.
coverage_of <- function(fit, g, type = "prob", level = 0.95, truth = identity) {
  rows <- sum(g$nodes[["side"]] == "row")
  pairs <- vapply(c(if (rows > 0) rows else g$n, g$n - rows), sample.int, 1:1000, 1000, TRUE)
  pairs <- pairs[rows > 0 | pairs[, 1] != pairs[, 2], ]
  latent <- g$truth$latent
  truth <- truth(as.function(g$truth$model)(latent[pairs[, 1]], latent[rows + pairs[, 2]]))
  interval <- predict(fit, pairs, type = type, interval = TRUE, level = level)
  mean(interval$lower <= truth & truth <= interval$upper)
}

# Nodes in a square, linked when they are near.
plane_graph <- function(n) {
  distance <- as.matrix(stats::dist(matrix(stats::runif(2 * n), n)))
  linked <- upper.tri(distance) & stats::runif(n * n) < stats::plogis(3 - 10 * distance)
  decorated_graph(1 * (linked | t(linked)))
}

ranking_graphon <- function(...) {
  graphon_model(function(x, y) stats::plogis(3 * (y - x) + x * y - 1), ...)
}
