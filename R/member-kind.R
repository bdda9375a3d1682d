# A member is anything that gives pairs their probabilities: positions for the nodes, a kernel over
# the positions, and perhaps a tilt. A fit is a weighted mixture of members. A kind of member is a
# list of these functions, where `design` is the fit's table of degree factors:
#
#   mix(members, weights, design, pairs, options)  the weighted sum of the members' probabilities,
#                           as pairs x decorations, or of only those of the pairs' `codes`
#   bound(member, design)   list(labels, link): groups of nodes, and for each two groups a bound on
#                           the probability that a pair is not "none"
#   order(member)           the nodes, with like ones together
#   place(member, problem, design, old)  the member on a problem with more nodes, where `old` says
#                                        which of them are the member's own
#   is_valid(member, fit)   whether a saved member can be used
member_kind <- function(member) {
  UseMethod("member_kind")
}

# `weights = NULL` gives the members equal ones. With a `column` for each pair, only that is given.
mix_members <- function(members, weights, design, i, j, column = NULL, threads = NULL) {
  pairs <- list(i = as.integer(i), j = as.integer(j), codes = column)
  weights <- as.numeric(weights %||% rep(1 / length(members), length(members)))
  kinds <- split(seq_along(members), vapply(members, function(member) class(member)[1], ""))
  Reduce(`+`, lapply(kinds, function(kind) {
    mix <- member_kind(members[[kind[1]]])$mix
    mix(members[kind], weights[kind], design, pairs, core_options(threads))
  }))
}
