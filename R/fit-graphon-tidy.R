# A histogram as the tables of summary(), tidy(), glance() and augment().

tidy_blocks <- function(fit, level) {
  decorations <- fit$alphabet$decorations
  check_memory(50 * length(fit$prob), "The table", "Use {.fn coef} for the probabilities.")
  blocks <- fit_blocks(fit)
  cells <- block_cells(blocks)
  ends <- arrayInd(cells, rep(blocks$n, 2))
  counts <- table_cells(fit$counts, blocks)
  prob <- table_cells(fit$prob, blocks)
  by_cell <- function(x) rep(x, each = length(decorations))
  places <- list(block1 = ends[, 1], block2 = ends[, 2] - blocks$rows)
  places$shape <- fit[["shapes"]][cells]
  result <- data.frame(
    lapply(places, by_cell), decoration = factor(decorations, decorations),
    count = as.vector(t(counts)), pairs = by_cell(rowSums(counts)), estimate = as.vector(t(prob))
  )
  if (!is.null(level)) {
    bounds <- block_intervals(fit, level)
    result$conf.low <- as.vector(t(pmin(bounds$low, prob)))
    result$conf.high <- as.vector(t(pmax(bounds$high, prob)))
  }
  result
}

# The first columns of glance(), for a fit that has blocks, with `...` after its `k`.
glance_with <- function(fit, ...) {
  likelihood <- logLik(fit)
  c(
    list(k = sum(fit$k)), if (length(fit$k) == 2) list(k_rows = fit$k[1], k_columns = fit$k[2]),
    list(..., df = attr(likelihood, "df"), logLik = as.numeric(likelihood)),
    list(AIC = stats::AIC(likelihood), BIC = stats::BIC(likelihood))
  )
}

glance_blocks <- function(fit) {
  c(glance_with(fit, shapes = max(fit$shapes), loss = fit$loss), shape_loss = shape_loss(fit))
}

augment_blocks <- function(fit) {
  whole <- if (is_blockwise(fit)) {
    link <- matrix(1 - fit$prob[, , 1], sum(fit$k))
    (drop(link %*% tabulate(fit$labels, sum(fit$k))) - diag(link))[fit$labels]
  }
  c(list(.block = unlist(block_labels(fit), use.names = FALSE)), degree_columns(fit, whole))
}

# The table of probabilities over the pairs that the blocks have. With covariates, `prob` is that of
# an average pair, and the data's own shares stand in.
block_averages <- function(fit) {
  if (is.null(fit[["covariates"]])) fit$prob else count_shares(fit$counts, overall_counts(fit))
}

block_table <- function(fit) {
  blocks <- fit_blocks(fit)
  nodes <- tabulate(fit$labels, blocks$n)
  link <- matrix(block_averages(fit), blocks$n^2) %*% alphabet_linked(fit$alphabet)
  dim(link) <- c(blocks$n, blocks$n)
  edges <- rowSums(fit$counts, dims = 2) - fit$counts[, , 1]
  table <- data.frame(
    block = sequence(fit$k), nodes = nodes, degree = (rowSums(edges) + diag(edges)) / nodes
  )
  if (is_two_mode(blocks)) {
    others <- rep(rev(side_sizes(pair_space(fit$graph))), fit$k)
    return(data.frame(
      side = rep(c("row", "column"), fit$k), table, between = drop(link %*% nodes) / others
    ))
  }
  outside <- (drop(link %*% nodes) - diag(link) * nodes) / (sum(nodes) - nodes)
  within <- replace(diag(link), nodes == 1, NA)
  data.frame(table, within, between = if (fit$k > 1) outside else NA_real_)
}
