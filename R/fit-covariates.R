#' Covariates
#'
#' [fit_graphon()], [fit_graphon_ensemble()] and [fit_links()] take what is known of the nodes and
#' pairs as a one-sided formula, `covariates`. Each term adds its value times a coefficient to the
#' log odds of an edge and, with another coefficient, to the edge's log weight. Each node has
#' effects of its own too, and the graphon shows what is left.
#'
#' The terms have the names and meanings that they have in the ergm package. `attr` names a column
#' of the graph's `nodes`.
#'
#' | term | its value for an edge from `i` to `j` |
#' |---|---|
#' | `nodematch(attr, diff, levels)` | 1 if the two have the same value |
#' | `absdiff(attr, pow = 1)` | the absolute difference of their numbers, to the power `pow` |
#' | `nodecov(attr)` | the sum of their numbers |
#' | `nodefactor(attr, levels = -1)` | for each value, how many of the two have it |
#' | `nodeocov(attr)`, `nodeofactor(attr)` | the same for the sender alone, in a directed graph |
#' | `nodeicov(attr)`, `nodeifactor(attr)` | the same for the receiver alone |
#' | `b1cov(attr)`, `b1factor(attr)` | the same for the row node alone, in a two-mode graph |
#' | `b2cov(attr)`, `b2factor(attr)` | the same for the column node alone |
#' | `edgecov(x, attrname, default)` | a number for each pair |
#'
#' `diff = TRUE` gives each value a term of its own. `levels` picks the values that count, in
#' `nodematch()` and in every factor term. Numbers are places among the sorted values, so the
#' default `-1` leaves the first out as the baseline. Text, or anything in [I()], is the values
#' themselves, and `NULL` is all of them.
#'
#' For `edgecov()`, `x` is one of these:
#' * A matrix.
#' * A data frame with two columns of nodes. Each other column is a term, unless `attrname` picks
#'   some. It must list every pair, unless `default` gives the value of the rest.
#' * A `network` or `igraph` object. An edge gives 1, or its attribute `attrname`, and other pairs
#'   0. A [decorated_graph()] of one layer gives its weights.
#'
#' @section Differences from ergm:
#' * Text is sorted by its bytes, so that `"Zoo"` comes before `"ant"` on every machine. ergm sorts
#'   by the locale, and so may choose another baseline. A factor keeps the order of its levels.
#' * A matrix or network whose nodes have names is matched to the graph by name, and not by
#'   position.
#' * `attr` and `levels` cannot be functions or formulas.
#'
#' @section Links:
#' The log odds of an edge from `i` to `j` are the sum of the terms, an intercept for the groups of
#' `i` and `j`, a sending effect of `i` and a receiving effect of `j`. A node's two effects are
#' normal, with variances and a correlation that are estimated. Without direction they are one
#' effect, and each side of a two-mode graph has its own variance. So the evidence for a term such
#' as `nodecov()` counts nodes, and not pairs.
#'
#' Each layer has its own model. A coefficient is a log odds ratio given the groups, the two nodes,
#' the pair's other layers and its reverse direction (unless the layer is symmetric). It is `NA` for
#' a layer in which all pairs or none have an edge. Covariates do not act on labels.
#'
#' @section Weights:
#' The weights of the edges that exist get the same sum, with its own coefficients and node effects,
#' and with errors that are correlated between a pair's two directions. A layer of positive weights
#' is modelled on the log scale, so a coefficient of `log(5)` multiplies them by 5; one with
#' negative weights keeps its scale. The graphon then describes what is left, and assumes no
#' distribution for it.
#'
#' Predictions of weights leave these effects out if `bins` gives break points, or if the graph's
#' `type` is `"categorical"`, as it is by default for a few distinct counts.
#'
#' @section Groups:
#' The groups are degree-corrected, as those of [fit_groups()], and there are at most `k`. Groups
#' that only repeat a term are merged. But if an attribute's values differ in more than its terms
#' can say, they become the groups, and those terms get very wide intervals. `k = 1` then gives the
#' effects without groups. The estimates are
#' averaged over groupings drawn from their posterior; `graphon_control(starts = )` sets the number
#' of chains that draw them. Labels in `init` with `max_sweeps = 0` are used as they are. `k = 1`
#' with `graphon_control(node_effects = FALSE)` gives the plain regression to compare with.
#'
#' Groups that go with a covariate, but are too faint to be found, confound it as any unmeasured
#' cause would. Its interval does not allow for that, and no warning can tell. Beyond about 500
#' nodes the chains are cut short, and then left out. A term whose estimate depends on the groups
#' then gets a warning of class `decographon_warning_unsettled_groups`.
#'
#' @section Standard errors:
#' Each is the mixed model's own or, if larger, a sandwich that lets pairs with a node in common
#' depend on each other. The spread among the groupings is added. A warning names any term that the
#' data hardly determine.
#'
#' @section Predictions:
#' A histogram's predictions include the terms and the node effects, and `coef(fit)` holds the block
#' probabilities of an average pair of average nodes. An ensemble's members fit their nodes' effects
#' on links anew. [fit_links()] reports the effects on weights as above, but its effects on links
#' are only what they add to its local terms.
#'
#' @param object A fit with covariates.
#' @param type `"covariates"` for the effects on links, or `"weights"`.
#' @param parm The coefficients, by name or position. By default, all. It may also be the `type`.
#' @param level The confidence level.
#' @param ... Not used.
#' @return `coef(fit, "covariates")` is a named vector in the formula's order, with an entry for
#'   each term and layer. `vcov()` is its covariance matrix, `confint()` a matrix of Wald intervals,
#'   `tidy(fit, "covariates")` a data frame of them all, and `plot(fit, "covariates")` their
#'   picture. `"weights"` in each of the first four gives the effects on the weights.
#'
#' [augment()][augment.graphon_fit()] has the node effects: `.effect`, or `.sender` and `.receiver`,
#' on links, and `.weight_effect`, or `.weight_sender` and `.weight_receiver`, on weights. With
#' several layers, each name ends in that of its layer. They average 0, and include what a node has
#' in common with its group. The standard deviations that `print()` shows are those within groups.
#' @examples
#' set.seed(1)
#' staff <- data.frame(name = 1:80, office = rep(1:4, 20), team = rep(1:2, each = 40))
#' odds <- -2 + outer(staff$office, staff$office, "==") + 2 * outer(staff$team, staff$team, "==")
#' met <- matrix(rbinom(80^2, 1, plogis(odds)), 80) * upper.tri(odds)
#' g <- decorated_graph(met + t(met), nodes = staff)
#'
#' fit <- fit_graphon(g, k = 2, covariates = ~ nodematch("office"))
#' tidy(fit, "covariates")
#' table(block_labels(fit), staff$team)
#'
#' # Meetings last twice as long within an office
#' minutes <- met * rlnorm(80^2, 3) * 2^outer(staff$office, staff$office, "==")
#' g <- decorated_graph(minutes + t(minutes), nodes = staff)
#' fit <- fit_graphon(g, k = 2, covariates = ~ nodematch("office"))
#' tidy(fit, "weights", exponentiate = TRUE)
#' plot(fit, "covariates")
#' @name covariates
#' @importFrom stats vcov
#' @export
vcov.graphon_fit <- function(object, type = "covariates", ...) {
  check_no_dots(...)
  covariates_of(object, type)$vcov
}

#' @rdname covariates
#' @importFrom stats confint
#' @export
confint.graphon_fit <- function(object, parm, level = 0.95, type = "covariates", ...) {
  check_no_dots(...)
  if (!missing(parm) && is_one_of(parm, effect_types)) {
    return(confint(object, level = level, type = parm))
  }
  effects <- covariates_of(object, type)
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  bounds <- effects$estimate + outer(sqrt(diag(effects$vcov)), stats::qnorm(tails))
  known <- names(effects$estimate)
  dimnames(bounds) <- list(known, paste(format(100 * tails, trim = TRUE, digits = 3), "%"))
  if (missing(parm)) {
    return(bounds)
  }
  place <- match_names(parm, known)
  if (anyNA(place)) {
    abort_decographon("{.arg parm} must pick from the {list_of(known, 'coefficient')}.")
  }
  bounds[place, , drop = FALSE]
}

effect_types <- c("covariates", "weights")

# By type, those of a fit's effects of which any is estimated.
fitted_effects <- function(fit) {
  both <- list(covariates = fit[["covariates"]], weights = fit[["covariates"]][["weights"]])
  Filter(function(effects) !all(is.na(effects$estimate)), both)
}

# Every method that returns effects takes them from here, once.
covariates_of <- function(fit, type = "covariates") {
  fit <- check_fit(fit)
  effects <- fitted_effects(fit)[[check_choice(type, effect_types)]]
  if (is.null(effects)) {
    abort_decographon(if (is.null(fit[["covariates"]])) {
      c(
        "This fit has no covariates.",
        i = "Give them as in {.code covariates = ~ nodematch(\"office\")}: see {.code ?covariates}."
      )
    } else if (type == "weights") {
      c(
        "This fit has no effects on weights.",
        i = "They need edges whose weights differ. If it has those, fit it again."
      )
    } else {
      c(
        "This fit has no effects on links, as every pair has an edge.",
        i = "Ask for those on the weights, as in {.code tidy(fit, \"weights\")}."
      )
    })
  }
  caveat <- estimator(fit)[["effects_caveat"]]
  if (!is.null(caveat) && type == "covariates") {
    warn_decographon("{caveat}", "conditional_effect")
  }
  effects
}

# One name for each term and layer, the layers changing fastest.
effect_names <- function(covariates, alphabet) {
  layers <- alphabet_layers(alphabet)
  terms <- names(covariates$terms)
  if (is.null(layers)) terms else paste(rep(terms, each = length(layers)), layers, sep = ":")
}

tidy_covariates <- function(fit, level, type = "covariates") {
  effects <- covariates_of(fit, type)
  layers <- alphabet_layers(fit$alphabet)
  terms <- names(fit$covariates$terms)
  table <- data.frame(term = rep(terms, each = max(length(layers), 1)))
  table$layer <- rep(layers, length(terms))
  table$estimate <- unname(effects$estimate)
  table$std.error <- unname(sqrt(diag(effects$vcov)))
  table$statistic <- table$estimate / table$std.error
  table$p.value <- 2 * stats::pnorm(-abs(table$statistic))
  if (!is.null(level)) {
    table[c("conf.low", "conf.high")] <- table$estimate +
      outer(table$std.error, stats::qnorm((1 + c(-1, 1) * level) / 2))
  }
  table
}

# The columns of augment(), centred on each side.
node_effect_columns <- function(fit) {
  sides <- node_sides(pair_space(fit$graph))
  ways <- if (pair_space(fit$graph)$directed) c("sender", "receiver") else "effect"
  layers <- alphabet_layers(fit$alphabet)
  names <- ways
  if (length(layers) > 1) {
    names <- paste(rep(ways, each = length(layers)), layers, sep = ".")
  }
  effects <- Filter(function(effects) !is.null(effects[["nodes"]]), fitted_effects(fit))
  unlist(recursive = FALSE, lapply(names(effects), function(type) {
    columns <- lapply(asplit(effects[[type]]$nodes, 2), function(x) c(x) - stats::ave(c(x), sides))
    stats::setNames(columns, paste0(if (type == "weights") ".weight_" else ".", names))
  }))
}

# What the effects of a type are measured in.
effect_scale <- function(fit, type) {
  logged <- fit$covariates[["weights"]]$logged
  if (type == "covariates") {
    "log odds ratio"
  } else if (all(logged)) {
    "log ratio"
  } else {
    paste0("difference", if (any(logged)) ", or log ratio if all are positive")
  }
}

# The lines of print(), if there are covariates.
describe_covariates <- function(fit, most = 12) {
  number <- function(x) format(vapply(x, format, "", digits = 3), justify = "right")
  unlist(use.names = FALSE, Map(function(effects, type) {
    shown <- utils::head(seq_along(effects$estimate), most)
    caveat <- if (type == "covariates") estimator(fit)[["effects_caveat"]]
    c(
      sprintf(
        "Covariates%s: %s (standard error)", if (type == "weights") " on weights" else "",
        effect_scale(fit, type)
      ),
      paste0(
        "  ", format(encodeString(names(effects$estimate)[shown])), " ",
        number(effects$estimate[shown]), " (", trimws(number(sqrt(diag(effects$vcov))[shown])), ")"
      ),
      if (length(effects$estimate) > most) sprintf("  ... and more, in tidy(fit, \"%s\")", type),
      strwrap(c(describe_node_effects(effects, fit), caveat), getOption("width"), 2, 4)
    )
  }, fitted_effects(fit), names(fitted_effects(fit))))
}

# With several layers or sides, these are ranges.
describe_node_effects <- function(effects, fit) {
  if (is.null(effects[["nodes"]])) {
    return(NULL)
  }
  covariance <- effects$covariance[effects$covariance[, 1] > 0, , drop = FALSE]
  deviation <- sqrt(covariance[, 1:2, drop = FALSE])
  span <- function(x) paste(unique(sprintf("%.2f", range(x))), collapse = " to ")
  paste("Node effects: sd", if (pair_space(fit$graph)$directed) {
    sprintf(
      "%s sending and %s receiving, correlation %s", span(deviation[, 1]), span(deviation[, 2]),
      span(covariance[, 3] / deviation[, 1] / deviation[, 2])
    )
  } else {
    span(deviation[, 1])
  })
}

# Terms are tried on one pair, from the first node to the last.
is_fit_covariates <- function(x, fit) {
  names <- effect_names(x, fit$alphabet)
  are_effects <- function(x) {
    identical(names(x$estimate), names) && identical(dim(x$vcov), rep(length(names), 2)) &&
      all(is.finite(x$estimate) == (diag(x$vcov) >= 0) %in% TRUE) &&
      (is.null(x$nodes) || is_finite_matrix(x$nodes, fit$graph$n) && ncol(x$covariance) == 3)
  }
  are_finite(c(covariate_values(x, 1L, fit$graph$n), x$centre)) && are_effects(x) &&
    length(x$centre) %in% c(0, length(x$terms)) && (is.null(x$weights) || are_effects(x$weights))
}
