# The result of fit_groups(), as R/fit-object.R asks.

#' @export
estimator.graphon_groups <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_groups", "Groups of a decorated graph", check_groups, describe_groups,
    weights = function(fit) 1, order = function(fit) order(fit$tree$finest),
    has = c("blocks", "draws"), grow = grow_groups, merged = merged_groups,
    pair_types = list(same_group = same_group),
    warning = function(fit) {
      if (groups_disagree(fit)) strwrap(describe_disagreement(fit), getOption("width"))
    },
    tidy = function(fit, level) tidy_blocks(fit, NULL), glance = glance_groups,
    augment = function(fit) {
      c(augment_blocks(fit), list(.probability = rowMeans(fit$draws == fit$labels)))
    }
  )
}

check_groups <- function(fit) {
  check_block_fields(fit)
  n <- fit$graph$n
  check_fields(
    "fit",
    draws = nrow(fit$draws) == n && is_labels(fit$draws, length(fit$draws), sum(fit$k)),
    tree = is_labels(fit$tree$finest, n, n) && all(fit$tree$merges %in% fit$tree$finest) &&
      min(tree_levels(fit$tree)) == length(fit$k),
    agreement = is_number(fit$agreement), degrees = rlang::is_bool(fit$degrees),
    levels = is.null(fit$levels) || has_columns(fit$levels, k = are_counts, plausible = are_flags)
  )
  check_mixture_fields(fit)
}

# A node is in doubt if no group has this probability.
sure_probability <- 0.9

# Chains disagree if their groups have a lower normalised mutual information than this.
least_agreement <- 0.85

nodes_in_doubt <- function(fit) {
  rowMeans(fit$draws == fit$labels) < sure_probability
}

groups_disagree <- function(fit) {
  fit$agreement < least_agreement
}

describe_disagreement <- function(fit) {
  paste(
    sprintf("The chains disagree: their groups have an NMI of only %.2f,", agreement_shown(fit)),
    "so another seed may give other groups. block_probabilities() shows which nodes are sure,",
    "and a smaller k may be steadier."
  )
}

# Rounded down, so that it never reads as enough when it is not.
agreement_shown <- function(fit) {
  floor(100 * fit$agreement + 1e-9) / 100
}

describe_groups <- function(fit) {
  c(
    Groups = describe_sizes(fit),
    Plausible = if (!is.null(fit[["levels"]])) describe_plausible(fit),
    `In doubt` = sprintf(
      "%s%% of the nodes have no group with probability %g",
      format(signif(100 * mean(nodes_in_doubt(fit)), 2), scientific = FALSE), sure_probability
    ),
    Degrees = if (fit$degrees) "each node has its own" else "alike within a group",
    Chains = sprintf("%d, whose groups agree at an NMI of %.2f", fit$chains, agreement_shown(fit))
  )
}

# The fewest and the most groups that are plausible, as rows of `levels`.
plausible_ends <- function(fit) {
  k <- as.matrix(fit$levels[intersect(c("k", "k_columns"), names(fit$levels))])
  k[range(which(fit$levels$plausible | rowSums(k) == sum(fit$k))), , drop = FALSE]
}

describe_plausible <- function(fit) {
  ends <- unique(apply(plausible_ends(fit), 1, paste, collapse = " x "))
  paste0(
    if (any(diff(fit$levels$k) > 1)) "about ", paste(ends, collapse = " to "),
    if (identical(ends, "1")) " group" else " groups",
    if (fit$levels$plausible[nrow(fit$levels)]) " or more"
  )
}

glance_groups <- function(fit) {
  ends <- if (is.null(fit[["levels"]])) rep(sum(fit$k), 2) else rowSums(plausible_ends(fit))
  glance_with(
    fit,
    k_low = as.integer(ends[1]), k_high = as.integer(ends[2]),
    in_doubt = mean(nodes_in_doubt(fit)), agreement = fit$agreement
  )
}

# New nodes get their probabilities from the fitted table, given the other nodes' labels.
grow_groups <- function(fit, problem, old) {
  fit$design <- grown_design(fit$design, problem)
  member <- place_in_blocks(fit$members[[1]], problem, fit$design, old)
  score_of <- placing_scorer(replace(member, "labels", list(fit$labels)), problem, fit$design, old)
  draws <- matrix(0L, problem$n, ncol(fit$draws))
  draws[old, ] <- fit$draws
  new <- seq_len(problem$n)[-old]
  for (chunk in chunk_ranges(length(new), sum(fit$k))) {
    score <- score_of(new[chunk], member$labels)
    draws[new[chunk], ] <- draws_from(softmax(score), ncol(draws))
  }
  fit$tree$finest <- widen_labels(fit$tree$finest, member$labels, old)
  counts <- block_counts(problem$store, member$labels, fit$k, problem$threads)
  counts <- with_decoration_names(counts, problem)
  prob <- replace(0 * counts, seq_along(fit$prob), fit$prob)
  fit[c("labels", "draws", "members", "counts", "prob", "totals")] <-
    list(member$labels, draws, list(member), counts, prob, problem$counts)
  fit
}
