# What any fit says of given pairs, and sums of that over the graph.

# pairs x decorations, of the fit or of one `member`.
pair_probabilities <- function(fit, i, j, member = NULL) {
  if (is.null(member) && !is_mixture(fit)) {
    return(estimator(fit)$prob(fit, i, j))
  }
  members <- members_of(fit)[member %||% TRUE]
  weights <- if (is.null(member)) member_weights(fit) else 1
  prob <- mix_members(members, weights, fit$design, i, j, threads = fit$control[["threads"]])
  apply_covariates(prob, fit[["covariates"]], fit$alphabet, i, j)
}

# The rows of `decode(prob, rows)`, where `prob` is that for some `rows` of the pairs at a time.
decode_pairs <- function(fit, i, j, decode, member = NULL) {
  over_chunks(length(i), length(fit$alphabet$decorations), function(rows) {
    decode(pair_probabilities(fit, i[rows], j[rows], member), rows)
  })
}

# Each pair's probability of not being "none".
edge_probabilities <- function(fit, pairs, member = NULL) {
  as.numeric(decode_pairs(fit, pairs$i, pairs$j, function(prob, rows) 1 - prob[, 1], member))
}

# The columns of augment() for each node's expected degree over its observed pairs. `whole` has
# those over all its pairs, where the estimator has a quicker way to them than a sum.
degree_columns <- function(fit, whole = NULL) {
  sums <- function(pairs, weight) {
    node_sums(weight * edge_probabilities(fit, pairs), pairs$i, pairs$j, fit$graph$n)
  }
  fitted <- whole
  if (is.null(whole)) {
    pairs <- weighted_pairs(coded_store(fit))
    fitted <- sums(pairs, pairs$weight)
  } else if (sum(overall_counts(fit)) < space_size(pair_space(fit$graph))) {
    fitted <- whole - sums(unobserved_among(store_pairs(fit$graph$store)), 1)
  }
  list(.fitted = fitted, .resid = node_degrees(fit$graph$store) - fitted)
}

# Over the observed pairs: minus the log-likelihood, or the squared error.
total_loss <- function(fit, loss) {
  losses <- function(prob) if (loss == "likelihood") -log(prob) else 1 - 2 * prob + rowSums(prob^2)
  if (is_blockwise(fit)) {
    counts <- table_cells(fit$counts, fit_blocks(fit))
    return(sum((counts * losses(table_cells(fit$prob, fit_blocks(fit))))[counts > 0]))
  }
  pairs <- weighted_pairs(coded_store(fit))
  sum(pairs$weight * decode_pairs(fit, pairs$i, pairs$j, function(prob, rows) {
    losses(prob)[cbind(seq_along(rows), pairs$code[rows])]
  }))
}

# What a coding may ask of its fit: the `overall` probabilities of the decorations, and the
# `histograms` among its members, with their weights.
fitted_parts <- function(fit) {
  list(
    overall = function() overall_probabilities(fit),
    histograms = function() {
      members <- if (is_mixture(fit)) members_of(fit)
      kept <- vapply(members, function(member) !is.null(member[["labels"]]), NA)
      list(members = members[kept], weights = member_weights(fit)[kept])
    }
  )
}
