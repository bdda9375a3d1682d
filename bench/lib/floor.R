# The floor of a sampled graph: the MSE of an oracle that knows the true graphon and, when it places
# a node, the true positions of all the others. On average no estimator has a smaller error.
#
# The oracle gives each node its posterior q on a grid of positions, and predicts q W q' for a pair.
# The result is on the scale of graphon_error(metric = "mse"). It serves binary, categorical and
# multiplex graphs, with directions or two modes, and costs a few matrix products.
floor_of <- function(g, points = 300) {
  stopifnot(g$type != "weighted")
  graphon <- as.function(g$truth$model)
  # A list of length(x) x length(y) matrices, one for each decoration.
  surfaces <- function(x, y) {
    prob <- graphon(rep(x, length(y)), rep(y, each = length(x)))
    lapply(asplit(prob, 2), matrix, length(x))
  }
  grid <- (seq_len(points) - 0.5) / points
  kernel <- surfaces(grid, grid)
  ends <- decographon:::pair_ends(decographon:::pair_space(g))
  x <- g$truth$latent[ends$i]
  y <- g$truth$latent[ends$j]
  apart <- outer(ends$i, ends$j, "!=")
  codes <- decographon:::store_values(g$store, ends$i[row(apart)], ends$j[col(apart)])
  seen <- array(match(g$alphabet$decorations, names(kernel))[codes + 1], dim(apart))
  seen[!apart | is.na(seen)] <- 0
  first <- grid_posterior(seen, surfaces(grid, y))
  second <- if (all(apart)) grid_posterior(t(seen), lapply(surfaces(x, grid), t)) else first
  errors <- Map(function(surface, truth) {
    sum((tcrossprod(first %*% surface, second) - truth)[apart]^2)
  }, kernel, surfaces(x, y))
  sum(unlist(errors)) / length(apart)
}

# nodes x grid. `seen` is nodes x others, the decorations' numbers or 0, and `surfaces` has a
# grid x others matrix of probabilities for each decoration.
grid_posterior <- function(seen, surfaces) {
  score <- 0
  for (decoration in seq_along(surfaces)) {
    # An impossible decoration rules a position out, and the finite logarithm avoids 0 * -Inf.
    score <- score + tcrossprod(seen == decoration, log(pmax(surfaces[[decoration]], 1e-300)))
  }
  weight <- exp(score - apply(score, 1, max))
  weight / rowSums(weight)
}
