# eigen() of a symmetric matrix, with vectors that are the same under every LAPACK. Their signs are
# LAPACK's choice, and so are their directions where eigenvalues are equal. Either would reach a
# seeded result through the random numbers that the vectors meet.
fixed_eigen <- function(x) {
  fix_vectors(eigen(x, symmetric = TRUE))
}

# Eigenvalues that differ by less than this share of the largest differ by rounding alone.
tied_eigenvalues <- 1e-10

# The basis of each eigenspace becomes the Gram-Schmidt basis of some fixed vectors' projections on
# it. Those are irregular, so that no symmetry of the matrix makes a projection vanish. A rule such
# as "the largest entry is positive" would leave (1, -1) to rounding.
fix_vectors <- function(axes) {
  size <- length(axes$values)
  apart <- -diff(axes$values) > tied_eigenvalues * max(abs(axes$values))
  for (tied in split(seq_len(size), cumsum(c(TRUE, apart)))) {
    basis <- axes$vectors[, tied, drop = FALSE]
    turn <- qr(crossprod(basis, sin(outer(seq_len(size), seq_along(tied)))), tol = 0)
    signs <- ifelse(diag(qr.R(turn)) < 0, -1, 1)
    axes$vectors[, tied] <- basis %*% qr.Q(turn) * rep(signs, each = size)
  }
  axes
}
