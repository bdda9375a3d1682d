# Offsets for nodes that are added to a fit, whose terms are all factor_term()s.

# The offset on the `graph`, in which its node v is node `old[v]`. `arcs` are the layer's
# offset_arcs() there.
extend_offset <- function(offset, arcs, graph, old) {
  space <- pair_space(graph)
  if (arcs$log != offset$log) {
    arcs$y <- if (arcs$log) exp(arcs$y) else log(replace(arcs$y, arcs$y <= 0, NA))
  }
  arcs <- take_pairs(arcs[c("i", "j", "y")], !is.na(arcs$y))
  arcs <- if (is_symmetric(space)) with_reversed(arcs) else arcs
  place <- match(seq_len(space$n), old)
  factors <- lapply(c("left", "right"), function(side) {
    do.call(cbind, lapply(offset$terms, `[[`, side))[place, , drop = FALSE]
  })
  placed <- lapply(1:2, function(end) {
    known <- take_pairs(arcs, is.na(place[arcs[[end]]]) & !is.na(place[arcs[[3 - end]]]))
    others <- factors[[3 - end]][known[[3 - end]], , drop = FALSE]
    regress_factors(factors[[end]], node_sides(space), known[[end]], others, known$y, offset$noise)
  })
  offset$terms <- list(factor_term(placed[[1]], placed[[2]]))
  new <- is.na(place)
  degrees <- cbind(tabulate(arcs$i, space$n), tabulate(arcs$j, space$n))
  offset$errors <- offset$errors[place, , drop = FALSE]
  offset$errors[new, ] <- offset_errors(offset, degrees)[new, ]
  if (!is.null(offset[["pull"]])) {
    offset$pull <- replace(offset$pull[place, , drop = FALSE], new, stats::median(offset$pull))
  }
  offset
}

# Fills the missing rows of `factors` with their posterior means, given that each `y` is the product
# of its `node`'s row and a row of `others`. The prior is normal, and like the rows of that side.
regress_factors <- function(factors, sides, node, others, y, noise) {
  missing <- is.na(factors[, 1])
  arcs <- split(seq_along(node), factor(node, which(missing)))
  for (side in unique(sides[missing])) {
    known <- factors[!missing & sides == side, , drop = FALSE]
    mean <- colMeans(known)
    spread <- crossprod(sweep(known, 2, mean)) / nrow(known)
    for (new in which(sides[missing] == side)) {
      x <- others[arcs[[new]], , drop = FALSE]
      system <- spread %*% crossprod(x) + diag(max(noise, 1e-12), length(mean))
      step <- solve(system, spread %*% crossprod(x, y[arcs[[new]]] - x %*% mean), tol = 0)
      factors[which(missing)[new], ] <- mean + step
    }
  }
  factors
}

# A node whose d arcs estimate p numbers adds a variance of about p / (d + p) times the noise.
offset_errors <- function(offset, degrees) {
  offset$noise * (1 + offset$axes) / (degrees + 1 + offset$axes)
}
