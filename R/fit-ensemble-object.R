# The result of fit_graphon_ensemble(), as R/fit-object.R asks.

#' @export
estimator.decorated_graphon_ensemble <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_graphon_ensemble", "Decorated graphon ensemble", ensemble_field_tests, describe_members,
    has = "rivals", tidy = tidy_members, grow = grow_ensemble,
    glance = function(fit) {
      weights <- fit$weights * !is_smooth(fit$recipes)
      list(members = length(fit$weights), k = stats::weighted.mean(fit$recipes$k, weights))
    }
  )
}

is_member <- function(x, fit) {
  member_kind(x)$is_valid(x, fit)
}

ensemble_field_tests <- list(
  totals = function(x, fit) {
    is.double(x) && is_table(array(x, c(1, 1, length(x))), 1L, fit) && max(x) > 0
  },
  design = function(x, fit) is_design(x, fit),
  members = function(x, fit) is.list(x) && length(x) > 0 && all(vapply(x, is_member, NA, fit)),
  weights = function(x, fit) {
    is.double(x) && length(x) == length(fit$members) &&
      isTRUE(min(x) >= 0 && abs(sum(x) - 1) < 1e-6)
  },
  order = function(x, fit) is_labels(x, fit$graph$n, fit$graph$n) && !anyDuplicated(x),
  recipes = function(x, fit) {
    has_columns(x, k = are_counts, start = is_text, degrees = are_flags) &&
      nrow(x) == length(fit$members) &&
      (!is_two_mode(pair_space(fit$graph)) || has_columns(x, k_columns = are_counts))
  }
)

describe_members <- function(fit) {
  recipes <- fit$recipes[!is_smooth(fit$recipes), ]
  histograms <- count_of(nrow(recipes), "histogram")
  smooth <- if (any(is_smooth(fit$recipes))) ", and a smooth graphon"
  adjusted <- sum(fit$weights[fit$recipes$degrees])
  blocks <- describe_range(recipes$k)
  if (is_two_mode(pair_space(fit$graph))) {
    blocks <- paste(blocks, "row and", describe_range(recipes$k_columns), "column")
  }
  c(
    Members = paste0(histograms, " of ", blocks, " blocks", smooth),
    Starts = describe_shares(tapply(fit$weights, fit$recipes$start, sum)),
    Degrees = sprintf("%.0f%% of the weight is on members with degree factors", 100 * adjusted)
  )
}

describe_shares <- function(shares) {
  shares <- sort(shares, decreasing = TRUE)
  list_names(sprintf("%s %.0f%%", names(shares), 100 * shares))
}

tidy_members <- function(fit, level) {
  recipes <- fit$recipes[intersect(c("k", "k_columns", "start", "degrees"), names(fit$recipes))]
  data.frame(member = seq_along(fit$weights), recipes, weight = fit$weights, row.names = NULL)
}

# A new node is drawn amid the nodes that share its block in one fine member.
grow_ensemble <- function(fit, problem, old) {
  fit$design <- grown_design(fit$design, problem)
  fit$members <- lapply(fit$members, function(member) {
    member_kind(member)$place(member, problem, fit$design, old)
  })
  labels <- fit$members[[finest_member(fit$recipes, fit$weights)]]$labels
  rank <- replace(numeric(problem$n), old[fit$order], seq_along(old))
  middle <- tapply(rank[old], factor(labels[old], seq_len(max(labels))), stats::median)
  rank[-old] <- middle[labels[-old]]
  fit$order <- order(rank)
  fit$totals <- problem$counts
  fit
}

finest_member <- function(recipes, weights) {
  which.max(weights * (recipes$k + (recipes[["k_columns"]] %||% 0)) * !is_smooth(recipes))
}
