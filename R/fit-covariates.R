#' Covariates
#'
#' [fit_graphon()], [fit_graphon_ensemble()] and [fit_links()] take what is known of the nodes and
#' pairs as a one-sided formula, `covariates`. Each term adds its value times a coefficient to the
#' log odds of an edge, and the blocks show what the covariates leave unexplained.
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
#' * A `network` or `igraph` object. An edge gives 1, or its attribute `attrname`, and other pairs 0.
#'   A [decorated_graph()] of one layer gives its weights.
#'
#' @section Differences from ergm:
#' * Text is sorted by its bytes, so that `"Zoo"` comes before `"ant"` on every machine. ergm sorts
#'   by the locale, and so may choose another baseline. A factor keeps the order of its levels.
#' * A matrix or network whose nodes have names is matched to the graph by name, and not by position.
#' * `attr` and `levels` cannot be functions or formulas.
#'
#' @section The model:
#' Each term has a coefficient for each layer. It is a log odds ratio for an edge in that layer,
#' given the blocks, the pair's other layers and its reverse direction (unless the layer is
#' symmetric). Covariates act on whether
#' there is an edge, and not on its weight or label. The block probabilities of `coef(fit)` are
#' those of a pair whose covariates are average.
#'
#' Where a covariate nearly determines the blocks, as an office may, the two compete. Its
#' coefficient is then only what it adds within the blocks, and may vary with the seed. `k = 1`
#' gives the plain logistic regression to compare with.
#'
#' A histogram or ensemble estimates the coefficients together with as many blocks, of any sizes, as
#' the data support, and at most `k`. More blocks than that would fit noise, and inflate the
#' coefficients. Labels that are given in `init` with `max_sweeps = 0` are used as they are.
#'
#' Standard errors allow for doubt about the blocks, and for dependence between pairs that
#' share a node. They are never below those of a logistic regression on the blocks.
#' A node's own number, as in `nodecov()`, is hard to tell from its position on a smooth graphon;
#' its interval is too narrow if the two go together.
#'
#' @param object A fit with covariates.
#' @param parm The coefficients, by name or position. By default, all.
#' @param level The confidence level.
#' @param ... Not used.
#' @return `coef(fit, "covariates")` is a named vector in the formula's order, with an entry for
#'   each term and layer. `vcov()` is its covariance matrix, `confint()` a matrix of Wald intervals,
#'   and `tidy(fit, "covariates")` a data frame of them all.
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
#' @name covariates
#' @importFrom stats vcov
#' @export
vcov.graphon_fit <- function(object, ...) {
  check_no_dots(...)
  covariates_of(object)$vcov
}

#' @rdname covariates
#' @importFrom stats confint
#' @export
confint.graphon_fit <- function(object, parm, level = 0.95, ...) {
  check_no_dots(...)
  effects <- covariates_of(object)
  tails <- (1 + c(-1, 1) * check_number(level, 0, 1 - 1e-9)) / 2
  bounds <- effects$estimate + outer(sqrt(diag(effects$vcov)), stats::qnorm(tails))
  known <- names(effects$estimate)
  dimnames(bounds) <- list(known, paste(format(100 * tails, trim = TRUE, digits = 3), "%"))
  if (missing(parm)) {
    return(bounds)
  }
  place <- match(parm, if (is.numeric(parm)) seq_along(known) else known)
  if (anyNA(place)) {
    abort_decographon("{.arg parm} must pick from the {list_of(known, 'coefficient')}.")
  }
  bounds[place, , drop = FALSE]
}

# Every method that returns effects takes them from here, once.
covariates_of <- function(fit) {
  fit <- check_fit(fit)
  effects <- fit[["covariates"]] %||% abort_decographon(c(
    "This fit has no covariates.",
    i = "Give them as in {.code covariates = ~ nodematch(\"office\")}: see {.code ?covariates}."
  ))
  caveat <- estimator(fit)[["effects_caveat"]]
  if (!is.null(caveat)) {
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

tidy_covariates <- function(fit, level) {
  effects <- covariates_of(fit)
  layers <- alphabet_layers(fit$alphabet)
  table <- data.frame(term = rep(names(effects$terms), each = max(length(layers), 1)))
  table$layer <- rep(layers, length(effects$terms))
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

# The lines of print(), if there are covariates.
describe_covariates <- function(fit, most = 12) {
  effects <- fit[["covariates"]]
  if (is.null(effects)) {
    return(NULL)
  }
  number <- function(x) format(vapply(x, format, "", digits = 3), justify = "right")
  shown <- utils::head(seq_along(effects$estimate), most)
  c(
    "Covariates: log odds ratio (standard error)",
    paste0(
      "  ", format(encodeString(names(effects$estimate)[shown])), " ",
      number(effects$estimate[shown]), " (", trimws(number(sqrt(diag(effects$vcov))[shown])), ")"
    ),
    if (length(effects$estimate) > most) "  ... and more, in tidy(fit, \"covariates\")",
    strwrap(estimator(fit)[["effects_caveat"]], getOption("width"), indent = 2, exdent = 2)
  )
}

is_fit_covariates <- function(x, fit) {
  if (is.null(x)) {
    return(TRUE)
  }
  if (!is.list(x) || !is_covariates(x, pair_space(fit$graph))) {
    return(FALSE)
  }
  names <- effect_names(x, fit$alphabet)
  are_finite(x[["estimate"]]) && identical(names(x$estimate), names) &&
    is_finite_matrix(x[["vcov"]], length(names), length(names)) && all(diag(x$vcov) >= 0) &&
    (is.null(x[["centre"]]) || are_finite(x$centre) && length(x$centre) == length(x$terms))
}
