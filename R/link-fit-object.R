# The result of fit_links(), as R/fit-object.R asks.

#' @export
estimator.decorated_link_model <- function(fit) { # nolint: object_name_linter.
  new_estimator(
    "fit_links", "Link model", check_link_model, describe_link_model,
    prob = link_probabilities, tidy = function(fit, level) fit$terms,
    members = function(fit) do.call(c, lapply(fit$folds$ensembles, `[[`, "members")),
    weights = function(fit) unlist(lapply(fit$folds$ensembles, `[[`, "weights")) / link_folds,
    glance = function(fit) list(trained = fit$trained[["pairs"]], df = sum(fit$terms$df)),
    effects_caveat = link_effects_caveat, refusals = link_refusals
  )
}

link_effects_caveat <- paste(
  "These coefficients are conditional on the local terms, such as degrees and common neighbours,",
  "which absorb part of a covariate's effect. To estimate the effect, use",
  "fit_graphon(covariates = ) or fit_graphon_ensemble(covariates = )."
)

link_refusals <- list(
  simulate = "A link model gives each pair's distribution given all the others, and not a way to
              draw a whole graph. Simulate from {.fn fit_graphon_ensemble}.",
  as.function = "A link model's predictions depend on the links around a pair, so they are no
                 function of two positions. Use {.fn predict}, or {.fn fit_graphon_ensemble} for a
                 graphon.",
  add_nodes = "New nodes change the paths between the old ones, so the old predictions cannot stay.
               Call {.fn fit_links} on the larger graph."
)

# The core checks the rows of links as it reads them.
check_link_model <- function(fit) {
  check_mixture_fields(fit)
  check_fields(
    "fit",
    outcomes = has_fields(fit$outcomes, "flags", "forward", "backward", "pattern"),
    local = has_fields(fit$local, "space", "unobserved", "links"),
    beta = are_finite(unlist(fit$beta)) &&
      length(fit$beta[[1]]) == length(column_terms(fit$bases[[1]])),
    terms = has_columns(fit$terms, term = is_text, df = are_finite),
    trained = has_fields(as.list(fit$trained), "pairs", "edges")
  )
}

# A row for each layer and kind of term. Terms of one kind are nearly collinear, so they are judged
# together, by Wald's statistic: about twice the log-likelihood that is lost without them. The
# graphon enters as an offset too, which is a coefficient of one standard deviation in each
# layer, but not again in their union.
term_table <- function(parts, bases, outcomes) {
  has_offset <- seq_along(bases) > 1 | 1 %in% outcomes$effects
  tables <- Map(function(part, basis, layer, has_offset) {
    term <- column_terms(basis)
    variance <- chol2inv(penalised_root(part))
    beta <- part$beta
    if (has_offset && identical(term[2], "graphon")) {
      beta[2] <- beta[2] + basis$scale[1]
    }
    kinds <- unique(c("graphon", term[-1]))
    facts <- vapply(kinds, function(kind) {
      at <- which(term == kind)
      if (length(at) == 0) {
        return(c(0, 0, 0))
      }
      penalty <- part$penalty[at]
      x <- part$x[[1]][, at, drop = FALSE]
      effect <- drop(x %*% beta[at])
      effect <- effect - mean(effect)
      c(
        sqrt(mean(effect^2)) * (if (sum(effect * x[, 1]) < 0) -1 else 1),
        sum(1 - penalty * diag(variance)[at]),
        max(sum(beta[at] * (solve(variance[at, at], beta[at], tol = 0) - penalty * beta[at])), 0)
      )
    }, numeric(3), USE.NAMES = FALSE)
    table <- data.frame(
      layer = layer, term = kinds, estimate = facts[1, ], df = facts[2, ], statistic = facts[3, ]
    )
    table[order(-table$statistic), ]
  }, parts[seq_along(bases)], bases, colnames(outcomes$flags), has_offset)
  do.call(rbind, c(tables, make.row.names = FALSE))
}

describe_link_model <- function(fit) {
  totals <- rowsum(fit$terms[c("statistic", "df")], fit$terms$term)
  # A term that holds no news has a statistic near its degrees of freedom.
  news <- totals$statistic - totals$df
  matters <- totals$statistic > overcounting * stats::qchisq(0.95, pmax(totals$df, 1))
  c(
    Graphon = sprintf(
      "%d folds of %s, each fitted without the pairs that it scores", link_folds,
      count_of(length(fit$folds$ensembles[[1]]$members), "member")
    ),
    Trained = sprintf(
      "on %s, %s of them edges", count_of(fit$trained[["pairs"]], "pair"),
      format_count(fit$trained[["edges"]])
    ),
    Terms = if (any(matters)) {
      describe_shares(stats::setNames(news / sum(news[matters]), rownames(totals))[matters])
    } else {
      "none says more than chance would"
    }
  )
}

#' @export
as.function.decorated_link_model <- function(x, ...) {
  check_supported(check_fit(x), "as.function")
}

#' @rdname fit_links
#' @param object A fit from `fit_links()`.
#' @export
summary.decorated_link_model <- function(object, ...) {
  warn_unused_dots(...)
  fit <- check_fit(object)
  new_fit_summary(fit, terms = fit$terms)
}
