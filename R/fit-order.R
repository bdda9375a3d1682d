# The order in which blocks are numbered and drawn.

# Renumbers the blocks so that similar ones are neighbours.
order_blocks <- function(found, problem, k = found[["k"]] %||% nrow(found$counts)) {
  order <- block_path(found$counts, problem, k)
  found$labels <- match(found$labels, order)
  found$counts <- with_decoration_names(found$counts[order, order, , drop = FALSE], problem)
  found
}

# A short path through the blocks' rows of the table, in Hellinger distance, from its denser end. In
# a two-mode graph it takes the row blocks and then the column blocks.
block_path <- function(counts, problem, k = nrow(counts)) {
  if (length(k) == 1) {
    return(side_path(counts, problem))
  }
  rows <- seq_len(k[1])
  c(
    side_path(counts[rows, -rows, , drop = FALSE], problem),
    length(rows) + side_path(counts[-rows, rows, , drop = FALSE], problem)
  )
}

# Long rows are first folded into a few columns with random signs, which keeps their distances.
side_path <- function(counts, problem, columns = 512) {
  k <- nrow(counts)
  rows <- sqrt(count_shares(counts, problem$counts))
  dim(rows) <- c(k, length(rows) / k)
  link <- rowSums(1 - rows[, seq_len(ncol(counts)), drop = FALSE]^2)
  if (ncol(rows) > columns) {
    signs <- sample(c(-1, 1), ncol(rows), replace = TRUE)
    rows <- t(rowsum(t(rows) * signs, seq_along(signs) %% columns))
  }
  path <- .Call(ffi_short_path, rows, problem$options)
  if (sum(link[path] * (seq_len(k) - (k + 1) / 2)) > 0) rev(path) else path
}
