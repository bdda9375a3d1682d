#' Print and summarise a fit
#'
#' `print()` fits one screen, and says what was chosen automatically. `summary()` adds a table of
#' the decorations and one of the blocks, or of an ensemble's members.
#'
#' A histogram prints two losses, each a sum over the ordered pairs of nodes divided by the square
#' of their number (for two modes, a mean over rows and columns).
#' That of the block model is what the search minimised, and is the field `loss`.
#' That with the shapes is the loss of the fitted probabilities, so it agrees with [residuals()].
#'
#' The search finds blocks in any graph. When they fit no better than those that it finds after
#' the edges are scattered at random, a note says that no structure stands above the noise.
#'
#' @param object,x A fit from any of the package's estimators, or its summary.
#' @param n The most rows of each table to print.
#' @param ... Not used.
#' @return `summary()` returns a list with the data frames `decorations` (observed pairs and their
#'   share) and either `blocks` (nodes, mean degree, and the fitted probability of an edge
#'   within the block
#'   and to the other blocks) or `members` (the weight of each kind of member).
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), n = 100), k = 4)
#' summary(fit)
#' @export
summary.decorated_graphon <- function(object, ...) {
  fit <- check_fit(object)
  new_fit_summary(fit, blocks = block_table(fit))
}

#' @rdname summary.decorated_graphon
#' @export
summary.graphon_groups <- summary.decorated_graphon

#' @rdname summary.decorated_graphon
#' @export
summary.decorated_graphon_ensemble <- function(object, ...) {
  fit <- check_fit(object)
  members <- stats::aggregate(
    data.frame(members = 1L, weight = fit$weights), fit$recipes, sum
  )
  new_fit_summary(fit, members = members[order(-members$weight), ])
}

#' @rdname summary.decorated_graphon
#' @export
summary.graphon_fit <- function(object, ...) {
  new_fit_summary(check_fit(object))
}

new_fit_summary <- function(fit, ...) {
  counts <- unname(overall_counts(fit))
  decorations <- data.frame(
    decoration = fit$alphabet$decorations, pairs = counts, share = counts / sum(counts)
  )
  structure(
    list(header = describe_fit(fit), decorations = decorations, ...),
    class = "graphon_fit_summary"
  )
}

#' @rdname summary.decorated_graphon
#' @export
print.graphon_fit <- function(x, ...) {
  writeLines(describe_fit(check_fit(x)))
  invisible(x)
}

#' @rdname summary.decorated_graphon
#' @export
print.graphon_fit_summary <- function(x, n = 20, ...) {
  n <- if (identical(n, Inf)) n else check_whole(n)
  writeLines(x$header)
  for (name in setdiff(names(x), "header")) {
    table <- x[[name]]
    cat("\n")
    shown <- format(utils::head(table, n), digits = 3, big.mark = ",", scientific = 6)
    print(shown, row.names = FALSE)
    if (nrow(table) > n) {
      cat(sprintf("... and %s more, in `$%s`\n", format_count(nrow(table) - n), name))
    }
  }
  invisible(x)
}

describe_fit <- function(fit) {
  layers <- alphabet_layers(fit$alphabet)
  decorations <- list_names(fit$alphabet$decorations[-1])
  facts <- c(
    Data = describe_data(fit), Layers = if (!is.null(layers)) list_names(layers),
    Labels = if (fit$graph$type == "categorical") decorations,
    coding_traits(fit$alphabet)$lines,
    estimator(fit)$describe(fit)
  )
  c(
    estimator(fit)$title,
    paste0("  ", format(paste0(names(facts), ":")), " ", facts),
    describe_covariates(fit),
    if (length(fit$notes) > 0) {
      c("Notes", strwrap(paste("-", fit$notes), getOption("width"), indent = 2, exdent = 4))
    },
    estimator(fit)$warning(fit)
  )
}

describe_data <- function(fit) {
  space <- pair_space(fit$graph)
  counts <- overall_counts(fit)
  unobserved <- space_size(space) - sum(counts)
  toString(c(
    paste(c(if (space$directed) "directed", if (is_two_mode(space)) "two-mode", fit$graph$type),
      collapse = " "
    ),
    paste(paste(format_count(side_sizes(space)), collapse = " x "), "nodes"),
    count_of(sum(counts[-1]), if (space$directed) "linked pair" else "edge"),
    if (unobserved > 0) count_of(unobserved, "unobserved pair")
  ))
}
