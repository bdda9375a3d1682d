# What every method needs of a fit. All fits have the fields `format`, `call`, `graph`, `alphabet`,
# `notes` and `control`, and some have `covariates`.
# The rest is known only to the fit's estimator, which is a list:
#
#   name         of the function that makes such fits
#   title        the first line of print()
#   check        function(fit): stops if a further field is damaged, by check_fields()
#   members      function(fit): its members, as R/member-kind.R describes them
#   weights      function(fit): theirs, which sum to 1
#   has          what the shared methods may ask of it: names of `fit_parts`
#   order        function(fit): the nodes, with like ones together and row nodes first
#   totals       function(fit): the observed pairs of each decoration
#   describe     function(fit): the named lines of print()
#   notes        function(fit): the notes that follow from its fields; see R/fit-notes.R
#   warning      function(fit): lines that end print(), or NULL
#   doubt        function(fit): signals a warning if its `interval` cannot be trusted
#   tidy         function(fit, level): the table of tidy(), without intervals if `level` is NULL
#   glance       function(fit): a list of further columns for glance()
#   augment      function(fit): a list of further columns for augment(), or in place of .position
#   effects_caveat  what its covariates' coefficients do not estimate, if they mislead
#   refusals     by the name of a method, why that method makes no sense for such fits
#
# It has these only if it can do what they stand for:
#
#   prob         function(fit, i, j): pairs x decorations, if they are not its members' mixture
#   interval     function(fit, i, j, decode, level): list(lower, upper) for decode(prob)
#   grow         function(fit, problem, old): the fit with more nodes, for add_nodes()
#   pooled       function(fit, i, j): how many pairs each estimate pools, if its members do not say
#   reshape      function(fit, shapes): the same blocks pooled anew, for update()
#   merged       function(fit, k): list(k, labels) of its blocks at another level of detail
#   pair_types   further types of predict() by name, each a function(fit, i, j): a number a pair
estimator <- function(fit) {
  UseMethod("estimator")
}

#' @export
estimator.default <- function(fit) {
  abort_damaged("fit", "class")
}

new_estimator <- function(name, title, check, describe, ...) {
  nothing <- function(fit) NULL
  usual <- list(
    members = function(fit) fit$members, weights = function(fit) fit$weights,
    order = function(fit) fit$order, totals = function(fit) fit$totals,
    glance = nothing, augment = nothing, warning = nothing, notes = nothing, doubt = nothing,
    has = character(), refusals = list()
  )
  given <- list(name = name, title = title, check = check, describe = describe, ...)
  replace(usual, names(given), given)
}

# Stops if the fit's estimator refuses `method`.
check_supported <- function(fit, method) {
  reason <- estimator(fit)$refusals[[method]]
  if (!is.null(reason)) {
    abort_decographon(c("{.fn {method}} does not apply to this fit.", i = reason))
  }
  fit
}

# What a fit may have: the words for it, and an estimator that has it.
#
#   blocks     the fields `k`, `labels`, and tables `counts` and `prob` with `df` parameters
#   table      pairs' distributions that, covariates aside, depend on those blocks alone
#   shapes     block pairs that are pooled
#   search     the fields `trace` and `cv`, which say how its blocks were found
#   rivals     members that are different fits, and not repeats of one
#   draws      the field `draws`, of its blocks from their posterior
#   positions  a posterior position for each node
fit_parts <- list(
  blocks = c("single set of blocks", "fit_graphon"),
  table = c("table of block probabilities", "fit_graphon"),
  shapes = c("single set of shapes", "fit_graphon"),
  search = c("single search for blocks", "fit_graphon"),
  rivals = c("members to compare", "fit_graphon_ensemble"),
  draws = c("posterior of its blocks", "fit_groups"),
  positions = c("latent positions", "fit_graphon_smooth")
)

fit_has <- function(fit, part) {
  part %in% estimator(fit)$has
}

# The fit, if it has the `part`.
check_has <- function(fit, part) {
  if (!fit_has(fit, part)) {
    abort_decographon(c(
      "A fit from {.fn {estimator(fit)$name}} has no {fit_parts[[part]][1]}.",
      i = "Use {.fn {fit_parts[[part]][2]}} for that."
    ))
  }
  fit
}

has_blocks <- function(fit) {
  fit_has(fit, "blocks")
}

is_blockwise <- function(fit) {
  fit_has(fit, "table") && is.null(fit[["covariates"]])
}

is_mixture <- function(fit) {
  is.null(estimator(fit)[["prob"]])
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
