# The result of fit_groups(), as R/fit-object.R asks.

#' @export
estimator.graphon_groups <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_groups", "Groups of a decorated graph", groups_field_tests(), describe_groups,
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

groups_field_tests <- function() {
  c(
    single_field_tests[c("k", "labels", "counts", "prob", "df")],
    ensemble_field_tests[c("totals", "design", "members")],
    list(
      draws = function(x, fit) {
        is.matrix(x) && nrow(x) == fit$graph$n && ncol(x) > 0 && is_labels(x, length(x), sum(fit$k))
      },
      tree = is_group_tree,
      levels = function(x, fit) {
        is.null(x) || has_columns(x, k = are_counts, evidence = are_finite, plausible = are_flags)
      },
      degrees = function(x, fit) rlang::is_bool(x),
      chains = function(x, fit) is_number(x),
      agreement = function(x, fit) is_number(x)
    )
  )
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
  sizes <- split(tabulate(fit$labels), node_sides(fit_blocks(fit)))
  nodes <- if (length(sizes) == 2) c("row nodes", "column nodes") else "nodes"
  c(
    Groups = paste(fit$k, "of", vapply(sizes, describe_range, ""), nodes, collapse = ", and "),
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
  likelihood <- logLik(fit)
  ends <- if (is.null(fit[["levels"]])) rep(sum(fit$k), 2) else rowSums(plausible_ends(fit))
  c(
    list(k = sum(fit$k)), if (length(fit$k) == 2) list(k_rows = fit$k[1], k_columns = fit$k[2]),
    list(
      k_low = as.integer(ends[1]), k_high = as.integer(ends[2]),
      in_doubt = mean(nodes_in_doubt(fit)), agreement = fit$agreement,
      df = attr(likelihood, "df"), logLik = as.numeric(likelihood),
      AIC = stats::AIC(likelihood), BIC = stats::BIC(likelihood)
    )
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
    draws[new[chunk], ] <- draws_from(exp(score - apply(score, 1, max)), ncol(draws))
  }
  fit$tree$finest <- widen_finest(fit$tree$finest, member$labels, old)
  counts <- block_counts(problem$store, member$labels, fit$k, problem$threads)
  dimnames(counts) <- list(NULL, NULL, problem$alphabet$decorations)
  prob <- replace(0 * counts, seq_along(fit$prob), fit$prob)
  fit[c("labels", "draws", "members", "counts", "prob", "totals")] <-
    list(member$labels, draws, list(member), counts, prob, problem$counts)
  fit
}
