# Covariates tilt a member: they multiply the probability of a decoration by exp(score) for each of
# its layers and directions, where the score is linear in the covariates of that direction,
# and in the effects of its sender and its receiver.

# The centred covariates of both directions: list(forth, back), each pairs x terms. `back` is NULL
# without direction.
centred_values <- function(covariates, alphabet, i, j) {
  centred <- function(i, j) {
    covariate_values(covariates, i, j) - rep(covariates$centre, each = length(i))
  }
  list(forth = centred(i, j), back = if (!is.null(alphabet[["mirror"]])) centred(j, i))
}

# pairs x the columns of tilt_flags(). `nodes` is NULL, or has those columns too: each node's
# effects on sending in every layer, and then on receiving. An estimate that is NA does nothing.
tilt_scores <- function(values, estimate, nodes, i, j) {
  beta <- matrix(replace(estimate, is.na(estimate), 0), ncol(values$forth), byrow = TRUE)
  score <- cbind(values$forth %*% beta, if (!is.null(values$back)) values$back %*% beta)
  if (is.null(nodes)) {
    return(score)
  }
  other_way <- c(if (!is.null(values$back)) ncol(beta) + seq_len(ncol(beta)), seq_len(ncol(beta)))
  score + nodes[i, , drop = FALSE] + nodes[j, other_way, drop = FALSE]
}

# pairs x the rows of `flags`. A pair's factors matter only as ratios, so its largest is 1.
tilt_factors <- function(score, flags) {
  score <- tcrossprod(score, flags)
  exp(pmax(score - row_max(score), least_log_tilt))
}

# Keeps a pair's total above zero however extreme its covariates are.
least_log_tilt <- -200

# `prob` is pairs x decorations.
with_tilt <- function(prob, score, flags) {
  prob <- prob * tilt_factors(score, flags)
  prob / rowSums(prob)
}

# Covariates without a `centre` are not a tilt of the members. Their node effects are part of it
# only where the members have none of their own.
apply_covariates <- function(prob, covariates, alphabet, i, j) {
  if (is.null(covariates[["centre"]]) || length(i) == 0) {
    return(prob)
  }
  nodes <- if (isTRUE(covariates[["tilts_nodes"]])) covariates$nodes
  score <- tilt_scores(centred_values(covariates, alphabet, i, j), covariates$estimate, nodes, i, j)
  with_tilt(prob, score, tilt_flags(alphabet))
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
