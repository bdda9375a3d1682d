# The result of fit_graphon_ensemble(), as R/fit-object.R asks.

#' @export
estimator.decorated_graphon_ensemble <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_graphon_ensemble", "Decorated graphon ensemble", check_ensemble, describe_members,
    has = "rivals", tidy = tidy_members, grow = grow_ensemble,
    glance = function(fit) {
      weights <- fit$weights * !is_smooth(fit$recipes)
      list(members = length(fit$weights), k = stats::weighted.mean(fit$recipes$k, weights))
    }
  )
}

check_ensemble <- function(fit) {
  check_mixture_fields(fit)
  check_fields("fit", recipes = all(
    has_columns(fit$recipes, k = are_counts, start = is_text, degrees = are_flags),
    !is_two_mode(pair_space(fit$graph)) || has_columns(fit$recipes, k_columns = are_counts),
    nrow(fit$recipes) == length(fit$members)
  ))
}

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
