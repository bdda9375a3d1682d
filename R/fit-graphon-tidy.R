# A histogram as the columns of tidy(), glance() and augment().

tidy_blocks <- function(fit, level) {
  decorations <- fit$alphabet$decorations
  check_memory(50 * length(fit$prob), "The table", "Use {.fn coef} for the probabilities.")
  counts <- table_cells(fit$counts, fit_blocks(fit))
  shape <- as.vector(table_cells(fit$shapes, fit_blocks(fit)))
  by_cell <- function(x) rep(x, each = length(decorations))
  blocks <- seq_len(fit$k)
  result <- data.frame(
    block1 = by_cell(sequence(blocks)), block2 = by_cell(rep(blocks, blocks)),
    shape = by_cell(shape), decoration = factor(decorations, decorations),
    count = as.vector(t(counts)), pairs = by_cell(rowSums(counts)),
    estimate = as.vector(t(table_cells(fit$prob, fit_blocks(fit))))
  )
  if (!is.null(level)) {
    pooled <- rowsum(counts, shape)
    rows <- match(shape, sort(unique(shape)))
    result[c("conf.low", "conf.high")] <- lapply(
      wilson_interval(pooled, rowSums(pooled), level),
      function(bound) as.vector(t(bound[rows, , drop = FALSE]))
    )
  }
  result
}

wilson_interval <- function(count, size, level) {
  size[size == 0] <- NA
  z <- stats::qnorm((1 + level) / 2)
  lower <- function(x) (x + z^2 / 2 - z * sqrt(x * (size - x) / size + z^2 / 4)) / (size + z^2)
  list(lower(count) * (count > 0), 1 - lower(size - count) * (count < size))
}

glance_blocks <- function(fit) {
  likelihood <- logLik(fit)
  list(
    k = fit$k, shapes = max(fit$shapes), loss = fit$loss, df = attr(likelihood, "df"),
    logLik = as.numeric(likelihood), AIC = stats::AIC(likelihood), BIC = stats::BIC(likelihood)
  )
}

augment_blocks <- function(fit) {
  fitted <- expected_degrees(fit)
  list(.block = fit$labels, .fitted = fitted, .resid = node_degrees(fit$graph$store) - fitted)
}

expected_degrees <- function(fit) {
  labels <- fit$labels
  link <- matrix(1 - fit$prob[, , 1], fit$k)
  degrees <- (drop(link %*% tabulate(labels, fit$k)) - diag(link))[labels]
  if (sum(overall_counts(fit)) == count_pairs(length(labels))) {
    return(degrees)
  }
  pairs <- store_pairs(fit$graph$store)
  i <- pairs$i[is.na(pairs$value)]
  j <- pairs$j[is.na(pairs$value)]
  lost <- rep(link[cbind(labels[i], labels[j])], 2)
  degrees - as.vector(rowsum(c(lost, 0 * degrees), c(i, j, seq_along(degrees))))
}
