#' The blocks, probabilities and likelihood of a fit
#'
#' @details
#' The log-likelihood is that of the observed pairs' decorations (for weights, of their bins) given
#' the blocks. Its degrees of freedom count the shapes' probabilities, as [shape_map()] describes,
#' and not the labels. So [AIC()] and [BIC()] compare shapes on the same blocks fairly, but flatter
#' a larger `k`; choose that with `k = "cv"`.
#'
#' `update()` refits with changed arguments. It uses the graph stored in the fit, unless they
#' include `x` or an argument of [decorated_graph()]. A change of `shapes` alone keeps the blocks.
#'
#' @param fit,object A fit from [fit_graphon()]. `nobs()` and `update()` also take an ensemble.
#' @param k For a fit from `fit_groups()`, the number of groups, at any level of its merges.
#' @param ... For `update()`, the arguments to change. The others warn of any argument.
#' @param type `"blocks"`, or `"covariates"` for the effects of any fit's [covariates] on links, or
#'   `"weights"` for those on weights.
#' @param evaluate `FALSE` returns the changed call.
#' @return
#' * `block_labels()`: an integer in `1:k` for each node, named by node. No block is empty.
#'   For a two-mode graph, a list of two such vectors, `rows` and `columns`.
#' * `coef()`: the `k` x `k` x decorations array of probabilities, from the first block to the
#'   second; for a two-mode graph, row blocks x column blocks x decorations. A block pair that has
#'   no observed pair takes the whole network's.
#' * `logLik()`: a [logLik] object.
#' * `nobs()`: the number of observed pairs.
#' * `update()`: a new fit.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 100)
#' fit <- fit_graphon(g, k = 3)
#' table(block_labels(fit))
#' round(coef(fit)[, , "none"], 2)
#' BIC(fit, update(fit, shapes = 2))
#' @export
block_labels <- function(fit, k = NULL) {
  fit <- check_has(check_fit(fit), "blocks")
  if (!is.null(k)) {
    fit[c("k", "labels")] <- merged_blocks(fit, k)[c("k", "labels")]
  }
  labels <- stats::setNames(fit$labels, fit$graph$nodes$name)
  space <- pair_space(fit$graph)
  if (!is_two_mode(space)) {
    return(labels)
  }
  ends <- pair_ends(space)
  list(rows = labels[ends$i], columns = labels[ends$j] - fit$k[1])
}

merged_blocks <- function(fit, k) {
  merged <- estimator(fit)[["merged"]]
  if (is.null(merged)) {
    abort_decographon(c(
      "A fit from {.fn {estimator(fit)$name}} has blocks for one {.arg k} only.",
      i = "Use {.code update(fit, k = )}, or {.fn fit_groups}, which keeps how its groups merge."
    ))
  }
  merged(fit, k)
}

#' @rdname block_labels
#' @importFrom stats coef
#' @export
coef.graphon_fit <- function(object, type = "blocks", ...) {
  warn_unused_dots(..., harmless = "complete")
  if (check_choice(type, c("blocks", effect_types)) != "blocks") {
    return(covariates_of(object, type)$estimate)
  }
  fit <- check_has(check_fit(object), "blocks")
  ends <- pair_ends(fit_blocks(fit))
  fit$prob[ends$i, ends$j, , drop = FALSE]
}

#' @rdname block_labels
#' @importFrom stats logLik
#' @export
logLik.graphon_fit <- function(object, ...) {
  warn_unused_dots(...)
  fit <- check_has(check_fit(object), "blocks")
  counts <- table_cells(fit$counts, fit_blocks(fit))
  structure(
    -total_loss(fit, "likelihood"),
    df = fit$df + sum(!is.na(fit[["covariates"]]$estimate), fit[["covariates"]][["df"]]),
    nobs = sum(counts), class = "logLik"
  )
}

#' @rdname block_labels
#' @importFrom stats nobs
#' @export
nobs.graphon_fit <- function(object, ...) {
  warn_unused_dots(..., harmless = "use.fallback")
  sum(overall_counts(check_fit(object)))
}

#' @rdname block_labels
#' @importFrom stats update
#' @export
update.graphon_fit <- function(object, ..., evaluate = TRUE) {
  fit <- check_supported(check_fit(object), "update")
  changes <- match.call(expand.dots = FALSE)$...
  if (!all(nzchar(rlang::names2(changes)))) {
    abort_decographon("Name each argument to change, as in {.code update(fit, k = 5)}.")
  }
  if (!is.call(fit$call)) {
    abort_damaged("fit", "call")
  }
  call <- fit$call
  for (name in names(changes)) {
    call <- replace(call[names(call) != name], name, changes[name])
  }
  if (!check_flag(evaluate)) {
    return(call)
  }
  reshape <- estimator(fit)[["reshape"]]
  if (identical(names(changes), "shapes") && !is.null(reshape)) {
    shapes <- eval(changes$shapes, parent.frame()) %||% "bic"
    return(reshape(replace(fit, "call", list(call)), shapes))
  }
  run <- call
  if (!any(names(changes) %in% graph_arguments())) {
    run <- replace(run[!names(run) %in% graph_arguments()], "x", list(quote(.graph)))
  }
  run[[1]] <- quote(.fitter)
  fitter <- get(estimator(fit)$name, topenv())
  updated <- eval(run, list(.graph = fit$graph, .fitter = fitter), parent.frame())
  updated$call <- call
  updated
}
