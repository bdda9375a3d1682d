# The functions of two positions that a smooth graphon is built from, and their prior. See
# src/core/smooth/surface.h and prior.h.

# A sweep's cost grows with the square of this.
most_cells <- 192

# A node's position is known to about 1 / sqrt(its pairs' information), and a grid much finer than
# that gains nothing. The core needs a multiple of 16.
grid_cells <- function(problem) {
  nodes <- max(side_sizes(pair_space(problem)))
  degree <- 2 * (sum(problem$counts) - max(problem$counts)) / problem$n
  wanted <- min(4 * sqrt(nodes), max(96, 24 * sqrt(degree)), most_cells)
  as.integer(16 * max(ceiling(wanted / 16), 2))
}

# The prior, and not this number, sets the smoothness: it only has to be enough.
basis_size <- function(cells) {
  as.integer(min(ceiling(cells / 3), 48))
}

# cells x size, orthonormal in the mean. Cosines alone are flat at both ends, and would need many
# terms for a slope there, so they follow the first two powers.
position_basis <- function(cells, size) {
  x <- (seq_len(cells) - 0.5) / cells
  orthonormal(cbind(1, x, x^2, cos(pi * outer(x, seq_len(size - 3)))))
}

# By Gram and Schmidt, which keeps the columns' order, and unlike qr() does not depend on the BLAS.
orthonormal <- function(x) {
  for (k in seq_len(ncol(x))) {
    x[, k] <- x[, k] / sqrt(mean(x[, k]^2))
    later <- seq_len(ncol(x)) > k
    x[, later] <- x[, later] - outer(x[, k], colMeans(x[, k] * x[, later, drop = FALSE]))
  }
  unname(x)
}

# As dg_terms.
surface_terms <- function(size, sign) {
  first <- rep(seq_len(size), size)
  second <- rep(seq_len(size), each = size)
  kept <- sign == 0 | first < second + (sign > 0)
  list(first = first[kept], second = second[kept], sign = sign)
}

# As dg_prior. A term's variance is a power of each of its two frequencies. Terms in one position
# alone (the degrees), and those with equal frequencies (like meets like), have levels of their own.
surface_prior <- function(basis, terms) {
  high <- pmax(terms$first, terms$second)
  low <- pmin(terms$first, terms$second)
  list(
    traits = cbind(1, log(high), log(low), low == 1, low == high), usual = c(-1, -3, -1, 0, 0),
    ridges = surface_ridges(basis, terms)
  )
}

# From as broad as the square to as narrow as the basis can draw.
ridge_rates <- c(1, 4, 16, 64)

# terms x ridges. Graphons are often built from |x - y|, min(x, y) or max(x, y), and then have a
# kink on the diagonal. A ridge falls away from it at one of a few rates, and its height is
# constant, linear or quadratic along it. An antisymmetric ridge is a step, as in a pecking order.
# Two sides may be ordered in opposite senses, so they have ridges on both diagonals.
surface_ridges <- function(basis, terms) {
  cells <- nrow(basis)
  x <- (seq_len(cells) - 0.5) / cells
  across <- outer(x, x, "-")
  along <- outer(x, x, "+") - 1
  heights <- list(if (terms$sign < 0) sign(across) else 1)
  heights <- list(heights[[1]], heights[[1]] * along, heights[[1]] * (3 * along^2 - 1) / 2)
  ridges <- list()
  for (rate in ridge_rates) {
    ridges <- c(ridges, lapply(heights, `*`, exp(-rate * abs(across))))
  }
  if (terms$sign == 0) {
    ridges <- c(ridges, lapply(ridges, function(ridge) ridge[cells:1, ]))
  }
  paired <- terms$sign != 0 & terms$first != terms$second
  vapply(ridges, function(ridge) {
    square <- crossprod(basis, ridge %*% basis) / cells^2
    square[cbind(terms$first, terms$second)] * ifelse(paired, sqrt(2), 1)
  }, numeric(length(paired)))
}

# The grid, the basis and the priors for channels of these `signs`, with `classes` from
# smooth_classes().
smooth_model <- function(classes, cells) {
  basis <- position_basis(cells, basis_size(cells))
  signs <- unique(classes$signs)
  terms <- lapply(signs, surface_terms, size = ncol(basis))
  priors <- lapply(terms, surface_prior, basis = basis)
  own <- match(classes$signs, signs)
  surface <- c(classes[c("class", "mirror", "base", "knee", "features")], list(basis = basis))
  list(surface = c(surface, list(terms = terms[own])), priors = priors[own])
}
