#' Print and summarise a fit
#'
#' `print()` fits one screen, and says what was chosen automatically. `summary()` adds a table of
#' the decorations and one of the blocks, or of an ensemble's members.
#'
#' @param object,x A fit from [fit_graphon()] or [fit_graphon_ensemble()], or its summary.
#' @param n The most rows of each table to print.
#' @param ... Not used.
#' @return `summary()` returns a list with the data frames `decorations` (observed pairs and their
#'   share) and either `blocks` (nodes, mean degree, and the probability of an edge within the block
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
summary.decorated_graphon_ensemble <- function(object, ...) {
  fit <- check_fit(object)
  members <- stats::aggregate(
    data.frame(members = 1L, weight = fit$weights), fit$recipes, sum
  )
  new_fit_summary(fit, members = members[order(-members$weight), ])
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

block_table <- function(fit) {
  nodes <- tabulate(fit$labels, fit$k)
  link <- matrix(1 - fit$prob[, , 1], fit$k)
  edges <- rowSums(fit$counts, dims = 2) - fit$counts[, , 1]
  outside <- (drop(link %*% nodes) - diag(link) * nodes) / (sum(nodes) - nodes)
  data.frame(
    block = seq_len(fit$k), nodes = nodes, degree = (rowSums(edges) + diag(edges)) / nodes,
    within = diag(link), between = if (fit$k > 1) outside else NA_real_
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
  counts <- overall_counts(fit)
  unobserved <- space_size(pair_space(fit$graph)) - sum(counts)
  names <- colnames(fit$alphabet$layers) %||% fit$alphabet$decorations[-1]
  facts <- c(
    Data = paste0(
      fit$graph$type, ", ", count_of(fit$graph$n, "node"), ", ", count_of(sum(counts[-1]), "edge"),
      if (unobserved > 0) paste0(", ", count_of(unobserved, "unobserved pair"))
    ),
    switch(fit$graph$type,
      multiplex = c(Layers = list_names(names)),
      categorical = c(Labels = list_names(names)),
      weighted = c(Bins = list_names(names))
    ),
    estimator(fit)$describe(fit)
  )
  c(
    estimator(fit)$title,
    paste0("  ", format(paste0(names(facts), ":")), " ", facts),
    if (length(fit$notes) > 0) {
      c("Notes", strwrap(paste("-", fit$notes), getOption("width"), indent = 2, exdent = 4))
    }
  )
}
