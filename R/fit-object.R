# What every method needs of a fit. All fits have the fields `format`, `call`, `graph`, `alphabet`,
# `notes` and `control`, and some have `covariates`.
# The rest is known only to the fit's estimator, which is a list:
#
#   name         of the function that makes such fits
#   title        the first line of print()
#   field_tests  a test(x, fit) for each further field
#   members      function(fit): its members, as R/member-kind.R describes them
#   weights      function(fit): theirs, which sum to 1
#   prob         function(fit, i, j): pairs x decorations
#   order        function(fit): the nodes, with like ones together and row nodes first
#   totals       function(fit): the observed pairs of each decoration
#   describe     function(fit): the named lines of print()
#   notes        function(fit): the notes that follow from its fields; see R/fit-notes.R
#   warning      function(fit): lines that end print(), or NULL
#   tidy         function(fit, level): the table of tidy(), without intervals if `level` is NULL
#   glance       function(fit): a list of further columns for glance()
#   augment      function(fit): a list of further columns for augment(), or in place of .position
#   interval     function(fit, i, j, decode, level): list(lower, upper) for decode(prob), or NULL
#                if the estimator has no honest interval
#   grow         function(fit, problem, old): for add_nodes(), if members are not all that it has
#   refusals     by the name of a method, why that method makes no sense for such fits
estimator <- function(fit) {
  UseMethod("estimator")
}

#' @export
estimator.default <- function(fit) {
  abort_damaged("fit", "class")
}

new_estimator <- function(name, title, field_tests, describe, ...) {
  given <- list(name = name, title = title, field_tests = field_tests, describe = describe, ...)
  usual <- list(
    members = function(fit) fit$members, weights = function(fit) fit$weights,
    prob = function(fit, i, j) {
      mixed_probabilities(fit, members_of(fit), member_weights(fit), i, j)
    },
    order = function(fit) fit$order, totals = function(fit) fit$totals,
    glance = function(fit) list(), augment = function(fit) list(), warning = function(fit) NULL,
    notes = function(fit) NULL, refusals = list()
  )
  c(given, usual[setdiff(names(usual), names(given))])
}

# Stops if the fit's estimator refuses `method`.
check_supported <- function(fit, method) {
  reason <- estimator(fit)$refusals[[method]]
  if (!is.null(reason)) {
    abort_decographon(c("{.fn {method}} does not apply to this fit.", i = reason))
  }
  fit
}

# Whether the fit has one set of blocks, in `k` and `labels`.
has_blocks <- function(fit) {
  inherits(fit, "decorated_graphon")
}

# Whether a pair's distribution depends on its two blocks alone.
is_blockwise <- function(fit) {
  has_blocks(fit) && is.null(fit[["covariates"]])
}

fit_blocks <- function(fit) {
  block_space(pair_space(fit$graph), fit$k)
}

members_of <- function(fit) {
  estimator(fit)$members(fit)
}

member_weights <- function(fit) {
  estimator(fit)$weights(fit)
}

node_order <- function(fit) {
  estimator(fit)$order(fit)
}

overall_counts <- function(fit) {
  estimator(fit)$totals(fit)
}

overall_probabilities <- function(fit) {
  counts <- overall_counts(fit)
  counts / sum(counts)
}

# pairs x decorations, of the fit or of one `member`.
pair_probabilities <- function(fit, i, j, member = NULL) {
  if (is.null(member)) {
    estimator(fit)$prob(fit, i, j)
  } else {
    mixed_probabilities(fit, members_of(fit)[member], 1, i, j)
  }
}

mixed_probabilities <- function(fit, members, weights, i, j) {
  prob <- mix_members(members, weights, fit$design, i, j, threads = fit$control[["threads"]])
  tilt_probabilities(prob, fit[["covariates"]], fit$alphabet, i, j)
}

# See `bound` in R/member-kind.R.
member_bound <- function(fit, member) {
  member <- members_of(fit)[[member]]
  member_kind(member)$bound(member, fit$design)
}

# Counts as shares along their last dimension. Where no pair was observed, the `overall` counts
# stand in.
count_shares <- function(counts, overall) {
  pairs <- as.vector(rowSums(counts, dims = length(dim(counts)) - 1))
  shares <- counts / pairs
  if (any(pairs == 0)) {
    shares[pairs == 0] <- rep(overall / sum(overall), each = sum(pairs == 0))
  }
  shares
}
