# A histogram as a member: a plain list(labels, prob, effects). Its probability of decoration l at
# the pair (i, j) is prob[labels[i], labels[j], l]. With `effects` (nodes x factors), that is tilted
# by exp(design[l, ] . (effects[i, ] + effects[j, ])) and scaled to sum to one.

#' @export
member_kind.default <- function(member) { # nolint: object_name_linter.
  list(
    mix = mix_blocks, bound = bound_blocks, order = function(member) order(member$labels),
    is_valid = is_block_member
  )
}

mix_blocks <- function(members, weights, design, i, j, column) {
  pairs <- list(i = as.integer(i), j = as.integer(j), codes = column)
  .Call(ffi_mix_members, members, as.numeric(weights), design, pairs, core_options())
}

bound_blocks <- function(member, design) {
  k <- nrow(member$prob)
  prob <- matrix(member$prob, k * k)
  if (!is.null(member$effects)) {
    highest <- apply(member$effects %*% t(design), 2, function(x) tapply(x, member$labels, max))
    boost <- matrix(exp(highest), k)
    prob <- prob * boost[rep(seq_len(k), k), ] * boost[rep(seq_len(k), each = k), ]
  }
  edge <- rowSums(prob[, -1, drop = FALSE])
  list(labels = member$labels, link = matrix(edge / (edge + prob[, 1]), k))
}

is_block_member <- function(x, fit) {
  is.list(x) && is.array(x[["prob"]]) && is_table(x$prob, nrow(x$prob), fit) &&
    is_labels(x[["labels"]], fit$graph$n, nrow(x$prob)) &&
    (is.null(x[["effects"]]) || is_finite_matrix(x$effects, fit$graph$n, ncol(fit$design)))
}

is_table <- function(x, k, fit) {
  is.double(x) && identical(dim(x), c(k, k, length(fit$alphabet$decorations))) && !anyNA(x) &&
    min(x) >= 0 && max(x) < Inf
}
