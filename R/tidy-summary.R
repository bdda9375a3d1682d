#' Print and summarise a fit
#'
#' `print()` fits one screen, and says what was chosen automatically. `summary()` adds a row for
#' each layer, and one for each block with its most typical members. An ensemble has a row for each
#' kind of member in place of the blocks.
#'
#' A histogram prints two losses, each a sum over the ordered pairs of nodes divided by the square
#' of their number (for two modes, a mean over rows and columns).
#' That of the block model is what the search minimised, and is the field `loss`.
#' That with the shapes is the loss of the fitted probabilities, so it agrees with [residuals()].
#'
#' The search finds blocks in any graph, and better ones where there are hubs. So a histogram's
#' blocks are compared with those found in random graphs, which have the same degrees if the graph
#' is sparse or small. The field `signal` holds the verdict: `"blocks"`, `"degrees"` if they show no
#' more than the nodes' degrees, or `"none"`. A note reports the last two.
#'
#' @param object,x A fit from any of the package's estimators, or its summary.
#' @param n The most rows of each table to print. By default the tables share 24.
#' @param digits The significant digits of the tables.
#' @param ... Not used; any argument gives a warning.
#' @return `summary()` returns a list of data frames. It prints these:
#' * `layers`: each layer's `edges` and `density`, and the `edge_mean` of their weights. With
#'   blocks, `within` and `between` are the densities within blocks and between them.
#' * `labels`, for a categorical graph: each label's `edges`, and its `share` of them.
#' * `groups`, for a fit with blocks: as from [`tidy(fit, "groups")`][tidy.graphon_fit()].
#' * `members`, for an ensemble: the weight of each kind of member.
#'
#' It also holds `decorations`, with the observed `pairs` of each and their `share`, and `blocks`,
#' which is `groups` without the names. A directed pair counts half for each way of reading it.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W1"), n = 100), k = 4)
#' summary(fit)
#' @export
summary.decorated_graphon <- function(object, ...) {
  summary.graphon_fit(object, ...)
}

#' @rdname summary.decorated_graphon
#' @export
summary.decorated_graphon_ensemble <- function(object, ...) {
  warn_unused_dots(...)
  fit <- check_fit(object)
  members <- stats::aggregate(
    data.frame(members = 1L, weight = fit$weights), fit$recipes, sum
  )
  new_fit_summary(fit, members = members[order(-members$weight), ])
}

#' @rdname summary.decorated_graphon
#' @export
summary.graphon_fit <- function(object, ...) {
  warn_unused_dots(...)
  new_fit_summary(check_fit(object))
}

# `...` are the estimator's own tables.
new_fit_summary <- function(fit, ...) {
  counts <- unname(overall_counts(fit))
  tables <- list(
    header = describe_fit(fit),
    decorations = data.frame(
      decoration = fit$alphabet$decorations, pairs = counts, share = counts / sum(counts)
    ),
    blocks = if (has_blocks(fit)) block_table(fit), layers = layer_totals(fit),
    labels = label_totals(fit), groups = if (has_blocks(fit)) tidy_groups(fit), ...
  )
  structure(tables[lengths(tables) > 0], class = "graphon_fit_summary")
}

layer_totals <- function(fit) {
  flags <- alphabet_flags(fit$alphabet)
  density <- function(counts) {
    if (sum(counts) > 0) drop(counts %*% flags) / sum(counts) else NA_real_
  }
  counts <- overall_counts(fit)
  table <- data.frame(
    layer = colnames(flags), edges = drop(counts %*% flags) * (1 + pair_space(fit$graph)$directed),
    density = density(counts), row.names = NULL
  )
  if (has_blocks(fit) && !is_two_mode(fit_blocks(fit))) {
    within <- colSums(matrix(fit$counts, fit$k^2)[diag(fit$k) == 1, , drop = FALSE])
    table[c("within", "between")] <- lapply(list(within, counts - within), density)
  }
  if (carries_numbers(fit$graph)) {
    observed <- layer_sums(fit$graph, rep(1L, fit$graph$n))
    table$edges <- drop(observed$edges)
    table$edge_mean <- drop(observed$edge_mean)
  }
  table
}

label_totals <- function(fit) {
  labels <- alphabet_labels(fit$alphabet)
  if (fit$graph$type == "categorical" && nlevels(labels) > 1) {
    counts <- overall_counts(fit) * (1 + pair_space(fit$graph)$directed)
    edges <- as.vector(tapply(counts, labels, sum, default = 0))[-1]
    data.frame(label = levels(labels)[-1], edges = edges, share = edges / sum(edges))
  }
}

# With the header and the titles, these make about 45 lines.
summary_rows <- 24

# The titles of the tables that are printed with one. `decorations` and `blocks` are not printed.
summary_titles <- c(
  layers = "Edges", labels = "Labels", groups = "Blocks, with their most typical members",
  members = "Members", terms = "Terms"
)

#' @rdname summary.decorated_graphon
#' @export
print.graphon_fit_summary <- function(x, n = NULL, ..., digits = 3) {
  warn_unused_print_dots(...)
  n <- if (is.null(n) || identical(n, Inf)) n else check_whole(n)
  digits <- check_whole(digits, max = 22)
  writeLines(x$header)
  tables <- unclass(x)[setdiff(names(x), c("header", "decorations", "blocks"))]
  usual <- pmin(vapply(tables, nrow, 0), summary_rows %/% length(tables))
  for (name in names(tables)) {
    shown <- leading_rows(tables[[name]], n %||% (summary_rows - sum(usual) + usual[[name]]))
    left <- nrow(tables[[name]]) - nrow(shown)
    writeLines(c(
      "", as.list(summary_titles)[[name]], format_table(shown, digits),
      if (left > 0) sprintf("  ... and %s more, in `$%s`", format_count(left), name)
    ))
  }
  invisible(x)
}

# The first `n` rows, shared between the sides if the table has two.
leading_rows <- function(table, n) {
  side <- table[["side"]] %||% integer(nrow(table))
  place <- stats::ave(seq_along(side), side, FUN = seq_along)
  table[sort(utils::head(order(place), n)), , drop = FALSE]
}

# A line for each row, with text to the left and numbers to the right. Text is cut to fit the
# screen, from the widest column.
format_table <- function(table, digits) {
  is_number <- vapply(table, is.numeric, NA)
  cells <- Map(function(x, name) {
    c(name, if (is.numeric(x)) format_column(x, digits) else encodeString(as.character(x)))
  }, table, names(table))
  widths <- vapply(cells, function(x) max(nchar(x, "width")), 0)
  widest <- which.max(widths * !is_number)
  excess <- sum(widths + 2) - getOption("width")
  if (excess > 0 && !is_number[widest]) {
    cells[[widest]] <- cut_text(cells[[widest]], max(widths[widest] - excess, 12))
  }
  cells <- Map(format, cells, justify = ifelse(is_number, "right", "left"))
  sub(" +$", "", do.call(paste, c("", unname(cells), sep = "  ")))
}

# Numbers of like size share their decimals, and others have their own.
format_column <- function(x, digits) {
  size <- abs(x[is.finite(x) & x != 0])
  if (length(size) > 0 && max(size) > 100 * min(size) && any(size != round(size))) {
    return(vapply(x, format, "", digits = digits, big.mark = ",", scientific = 6))
  }
  decimals <- if (all(size == round(size))) 0 else digits - 1 - floor(log10(max(size)))
  formatC(x, format = "f", digits = max(decimals, 0), big.mark = ",")
}

# A list of names loses whole names while it has more than one.
cut_text <- function(text, width) {
  vapply(text, function(text) {
    while (nchar(text, "width") > width && grepl(", ", text, fixed = TRUE)) {
      text <- sub("(.*), .*", "\\1", text)
    }
    if (nchar(text, "width") > width) paste0(strtrim(text, width - 3), "...") else text
  }, "", USE.NAMES = FALSE)
}
