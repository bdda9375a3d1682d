# Covariates tilt a member: they multiply the probability of a decoration by exp(score) for each of
# its layers and directions, where the score is linear in the covariates of that direction.

# The centred covariates of both directions: list(forth, back), each pairs x terms. `back` is NULL
# without direction.
centred_values <- function(covariates, alphabet, i, j) {
  centred <- function(i, j) {
    covariate_values(covariates, i, j) - rep(covariates$centre, each = length(i))
  }
  list(forth = centred(i, j), back = if (!is.null(alphabet[["mirror"]])) centred(j, i))
}

# pairs x the rows of `flags`, which has the columns of tilt_flags(). A pair's
# factors matter only as ratios, so its largest is 1.
tilt_factors <- function(values, estimate, flags) {
  beta <- matrix(estimate, ncol(values$forth), byrow = TRUE)
  by_flag <- cbind(values$forth %*% beta, if (!is.null(values$back)) values$back %*% beta)
  score <- tcrossprod(by_flag, flags)
  top <- score[cbind(seq_len(nrow(score)), max.col(score, "first"))]
  exp(pmax(score - top, least_log_tilt))
}

# Keeps a pair's total above zero however extreme its covariates are.
least_log_tilt <- -200

# `prob` is pairs x decorations. Covariates without a `centre` are not a tilt of the members.
apply_covariates <- function(prob, covariates, alphabet, i, j) {
  if (is.null(covariates[["centre"]]) || length(i) == 0) {
    return(prob)
  }
  values <- centred_values(covariates, alphabet, i, j)
  prob <- prob * tilt_factors(values, covariates$estimate, tilt_flags(alphabet))
  prob / rowSums(prob)
}

# The alphabet's flags in both directions. Flags that always agree, as the two directions of a
# symmetric layer do, are one edge and share its tilt.
tilt_flags <- function(alphabet) {
  flags <- alphabet_flags(alphabet, TRUE)
  flags / rep(rowSums(twin_flags(flags)), each = nrow(flags))
}

# flags x flags: whether the two agree on every decoration.
twin_flags <- function(flags) {
  crossprod(flags, 1 - flags) + crossprod(1 - flags, flags) == 0
}
