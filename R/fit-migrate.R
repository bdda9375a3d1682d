# Format 2 added directed, two-mode and several-weight graphs, covariates, and laws for the weights
# within a bin. Each lives in a field whose absence means what format 1 meant, so a graph of format
# 1 is one of format 2 as it stands. A fit needs more.

migrate_fit <- function(fit) {
  if (fit$format == format_version) {
    return(fit)
  }
  if (has_blocks(fit)) {
    # The shapes of format 1 have shares of their own for every decoration.
    cells <- table_cells(fit$counts, fit_blocks(fit))
    observed <- rowSums(cells) > 0
    shape <- fit$shapes[block_cells(fit_blocks(fit))][observed]
    own <- seq_len(ncol(cells))
    fit$df <- pool_cells(cells[observed, , drop = FALSE], shape, FALSE, own, own)$df
  }
  fit$format <- fit$graph$format <- format_version
  fit
}
