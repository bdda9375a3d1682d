# A histogram as a member: a plain list(labels, prob, effects). Its probability of decoration l at
# the pair (i, j) is prob[labels[i], labels[j], l]. With `effects` (nodes x factors), that is tilted
# by exp(design[l, ] . effects[i, ] + design[mirror[l], ] . effects[j, ]) and scaled to sum to one.

#' @export
member_kind.default <- function(member) { # nolint: object_name_linter.
  list(
    mix = mix_blocks, bound = bound_blocks, order = function(member) order(member$labels),
    place = place_in_blocks, is_valid = is_block_member
  )
}

mix_blocks <- function(members, weights, design, pairs, options) {
  .Call(ffi_mix_members, members, weights, design, pairs, options)
}

bound_blocks <- function(member, design) {
  labels <- member$labels
  k <- nrow(member$prob)
  prob <- matrix(member$prob, k * k)
  if (!is.null(member$effects)) {
    tilt <- member$effects %*% t(design)
    labels <- group_rows(list(labels, tilt_classes(tilt, k)))
    block <- member$labels[!duplicated(labels)]
    k <- length(block)
    boost <- matrix(exp(apply(tilt, 2, tapply, labels, max)), k)
    prob <- matrix(member$prob[block, block, ], k * k) * boost[rep(seq_len(k), k), ] *
      boost[rep(seq_len(k), each = k), design_mirror(design)]
  }
  edge <- rowSums(prob[, -1, drop = FALSE])
  list(labels = labels, link = matrix(edge / (edge + prob[, 1]), k))
}

# A bound's table may hold this many numbers a node, which keeps its cost below the edges'.
bound_numbers <- 20

# Classes from 0 of the nodes' highest `tilt`, so that hubs do not raise the bound of their blocks.
tilt_classes <- function(tilt, k) {
  classes <- floor(sqrt(bound_numbers * nrow(tilt) / ncol(tilt)) / k)
  level <- do.call(pmax, asplit(tilt, 2))
  level <- pmax(as.vector(level) - stats::median(level), 0)
  floor(classes * level / (max(level) + 0.01))
}

is_block_member <- function(x, fit) {
  is_table(x$prob, nrow(x$prob), fit) && is_labels(x$labels, fit$graph$n, nrow(x$prob)) &&
    (is.null(x$effects) || is_finite_matrix(x$effects, fit$graph$n, ncol(fit$design)))
}

is_table <- function(x, k, fit) {
  is.double(x) && identical(dim(x), c(k, k, length(fit$alphabet$decorations))) &&
    min(x) >= 0 && max(x) < Inf
}

# For each of the `nodes`, the sum of terms[, labels[j], code] over its pairs with nodes j that are
# not "none", as nodes x nrow(terms). The codes run from 1, and the last stands for "unobserved".
sum_rows <- function(problem, nodes, labels, terms) {
  t(.Call(ffi_sum_rows, problem$store, nodes, labels, terms, core_options(problem$threads)))
}

# For each decoration of (i, j), that of (j, i).
problem_mirror <- function(problem) {
  problem$store[["mirror"]] %||% seq_along(problem$counts)
}
