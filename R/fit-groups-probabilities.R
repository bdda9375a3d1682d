#' How sure a fit is of its groups
#'
#' The posterior probability that each node is in each group, or that some nodes are all in one.
#'
#' They are shares of up to 400 draws from the posterior, given the number of groups. So a
#' probability of 0 or 1 means that no draw was an exception. The groups of each draw are matched to
#' the fit's by their overlap. Whether nodes share a group does not depend on that matching.
#'
#' A node without edges is in each group in proportion to the group's size, unless the fit has
#' `degrees = FALSE`.
#'
#' @param fit A fit from [fit_groups()].
#' @param together A vector of nodes, or a list of such vectors. They are given as in
#'   [predict.graphon_fit()], which does the same for pairs with `type = "same_group"`. In a
#'   two-mode graph, give `list(rows = , columns = )` of these, or either part.
#' @return A matrix of nodes x groups whose rows sum to 1, with the groups of [block_labels()]. With
#'   `together`, a probability for each vector of nodes. For a two-mode graph, a list of `rows` and
#'   `columns`.
#' @examples
#' set.seed(1)
#' group <- rep(1:2, c(40, 20))
#' linked <- matrix(runif(60^2), 60) < ifelse(outer(group, group, "=="), 0.3, 0.04)
#' linked <- linked & upper.tri(linked)
#' fit <- fit_groups(linked | t(linked))
#' tail(block_probabilities(fit))
#' block_probabilities(fit, together = list(1:3, c(1, 59, 60)))
#' predict(fit, cbind(1, c(2, 60)), type = "same_group")
#' @export
block_probabilities <- function(fit, together = NULL) {
  fit <- check_has(check_fit(fit), "draws")
  space <- pair_space(fit$graph)
  if (!is.null(together)) {
    return(probability_together(fit, together))
  }
  check_memory(
    16 * space$n * sum(fit$k), "The matrix of probabilities",
    "{.fn augment} gives the probability of each node's own group."
  )
  prob <- cross_count(seq_len(space$n), fit$draws, space$n, sum(fit$k)) / ncol(fit$draws)
  dimnames(prob) <- list(fit$graph$nodes$name, sequence(fit$k))
  if (!is_two_mode(space)) {
    return(prob)
  }
  side <- function(nodes, groups) prob[nodes, groups, drop = FALSE]
  stats::setNames(Map(side, pair_ends(space), pair_ends(fit_blocks(fit))), c("rows", "columns"))
}

probability_together <- function(fit, together) {
  on_side <- function(sets, side) {
    vapply(if (is.list(sets)) sets else list(sets), function(nodes) {
      if (!is.atomic(nodes) || length(nodes) == 0) {
        abort_decographon(
          "{.arg together} must hold vectors of nodes, not {describe_value(nodes)}."
        )
      }
      draws <- fit$draws[resolve_nodes(fit$graph, nodes, side, "together"), , drop = FALSE]
      mean(colSums(draws != rep(draws[1, ], each = nrow(draws))) == 0)
    }, 0)
  }
  if (!is_two_mode(pair_space(fit$graph))) {
    return(on_side(together, 1))
  }
  sides <- match(rlang::names2(together), c("rows", "columns"))
  if (!is.list(together) || anyNA(sides)) {
    abort_decographon(c(
      "In a two-mode graph, {.arg together} must say which side its nodes are on.",
      i = "Use {.code together = list(rows = )} or {.code list(columns = )}."
    ))
  }
  Map(on_side, together, sides)
}

same_group <- function(fit, i, j) {
  if (is_two_mode(pair_space(fit$graph))) {
    abort_decographon(c(
      "A pair of a two-mode graph is a row and a column, which never share a group.",
      i = "For nodes of one side, use {.code block_probabilities(fit, together = list(rows = ))}."
    ))
  }
  as.numeric(over_chunks(length(i), ncol(fit$draws), function(part) {
    rowMeans(fit$draws[i[part], , drop = FALSE] == fit$draws[j[part], , drop = FALSE])
  }))
}
