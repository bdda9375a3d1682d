#' @rdname summary.decorated_graphon
#' @export
print.graphon_fit <- function(x, ...) {
  warn_unused_print_dots(...)
  writeLines(describe_fit(check_fit(x)))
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

describe_sizes <- function(fit) {
  sizes <- split(tabulate(fit$labels), node_sides(fit_blocks(fit)))
  nodes <- if (length(sizes) == 2) paste(side_names, "nodes") else "nodes"
  paste(fit$k, "of", vapply(sizes, describe_range, ""), nodes, collapse = ", and ")
}
