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
