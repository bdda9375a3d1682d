test_that("eigenvectors do not depend on LAPACK's choice of signs, or of a basis among ties", {
  withr::local_seed(1)
  rotation <- function(size) qr.Q(qr(matrix(rnorm(size^2), size)))
  equicorrelated <- 0.4 + 0.6 * diag(4)
  for (x in list(equicorrelated, diag(3), matrix(c(2, 1, 1, 2), 2), crossprod(rotation(5) * 1:5))) {
    axes <- eigen(x, symmetric = TRUE)
    other <- axes
    for (tied in split(seq_len(nrow(x)), round(axes$values, 8))) {
      other$vectors[, tied] <- -axes$vectors[, tied, drop = FALSE] %*% rotation(length(tied))
    }
    found <- fixed_eigen(x)
    expect_equal(fix_vectors(other)$vectors, found$vectors)
    expect_equal(crossprod(found$vectors), diag(nrow(x)))
    expect_equal(found$vectors %*% (found$values * t(found$vectors)), x)
  }
})
