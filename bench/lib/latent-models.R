# Graphs whose nodes have positions in any number of dimensions, as matrices of probabilities.

distances <- function(n, dimensions) {
  as.matrix(stats::dist(matrix(stats::runif(dimensions * n), n)))
}

# Groups that link `within` times as often inside, times a weight for each node.
corrected_blocks <- function(weights, groups, within) {
  group <- sample(groups, length(weights), replace = TRUE)
  tcrossprod(weights) * ifelse(outer(group, group, "=="), within, 1)
}

# The multiple of `shape`, capped at 0.95, that has this mean degree.
with_degree <- function(shape, degree) {
  diag(shape) <- 0
  for (round in 1:30) {
    shape <- pmin(shape * degree * nrow(shape) / sum(shape), 0.95)
  }
  shape
}

draw_links <- function(prob, directed = FALSE) {
  linked <- stats::runif(length(prob)) < prob & (upper.tri(prob) | directed & lower.tri(prob))
  1 * (linked | !directed & t(linked))
}

# A row for each case and draw: the case, and `measure()` of its columns.
over_cases <- function(cases, draws, measure) {
  cases <- cases[rep(seq_len(nrow(cases)), each = draws), , drop = FALSE]
  found <- lapply(seq_len(nrow(cases)), function(row) {
    set.seed(1000 * row + 11)
    do.call(measure, cases[row, , drop = FALSE])
  })
  cbind(cases, do.call(rbind, found), row.names = NULL)
}

# The `value` of the code, and whether it `warned`.
noting_doubt <- function(code) {
  warned <- FALSE
  value <- withCallingHandlers(code, decographon_warning = function(warning) {
    warned <<- TRUE
    invokeRestart("muffleWarning")
  })
  list(value = value, warned = warned)
}
