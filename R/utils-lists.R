# Vectors and lists in bulk.

# Cuts 1..count into runs that each make about a million numbers, at `width` numbers an item.
chunk_ranges <- function(count, width) {
  size <- max(1, floor(2^20 / width))
  before <- (seq_len(ceiling(count / size)) - 1) * size
  Map(`:`, before + 1, pmin(before + size, count))
}

# The rows of `f(run)` for each of those runs, joined.
over_chunks <- function(count, width, f) {
  join_rows(lapply(chunk_ranges(count, width), f))
}

# Joins vectors, or matrices by their rows. An empty vector may stand for an empty matrix.
join_rows <- function(parts) {
  matrices <- Filter(is.matrix, parts)
  if (length(matrices) > 0) do.call(rbind, matrices) else unlist(parts, use.names = FALSE)
}

# Joins lists that have the same fields, field by field.
bind_fields <- function(parts) {
  lapply(rlang::set_names(names(parts[[1]])), function(field) join_rows(lapply(parts, `[[`, field)))
}

take_rows <- function(column, rows) {
  if (length(dim(column)) == 2) column[rows, , drop = FALSE] else unname(column[rows])
}

# At most `most` evenly spaced places among `count`, ending with the last.
strided <- function(count, most) {
  if (count <= most) seq_len(count) else ceiling(seq_len(most) * as.numeric(count) / most)
}

# The middle elements of `count` equal runs of `x`, or all of it.
spread_over <- function(x, count) {
  if (length(x) <= count) x else x[ceiling((seq_len(count) - 0.5) * length(x) / count)]
}

# Positive whole numbers, renumbered from 1 in the same order and without gaps.
close_gaps <- function(x) {
  cumsum(tabulate(x) > 0)[x]
}

# A table of two sets of numbers that start at 1.
cross_count <- function(row, column, rows, columns) {
  matrix(tabulate(row + rows * (column - 1L), rows * columns), rows, columns)
}

row_max <- function(x) {
  x[cbind(seq_len(nrow(x)), max.col(x, "first"))]
}

# Rows of probabilities, from their logs less any constant.
softmax <- function(logs) {
  odds <- exp(logs - row_max(logs))
  odds / rowSums(odds)
}

# For each row of `prob`, a column drawn with those probabilities, counted from 0.
draw_codes <- function(prob) {
  .Call(ffi_draw_codes, prob, stats::runif(nrow(prob)))
}

# Numbers the distinct rows of a list of non-negative integer vectors, in order of appearance.
group_rows <- function(columns) {
  group <- 0
  for (column in columns) {
    key <- group * (max(column, 0) + 1) + column
    group <- match(key, unique(key))
  }
  group
}

# A row for each group of `rows`, in order of appearance: its keys, and the list `summary(group)`.
summarise_groups <- function(rows, keys, summary) {
  codes <- lapply(rows[keys], function(key) match(key, unique(key)))
  groups <- split(rows, rev(codes), drop = TRUE)
  summaries <- lapply(groups, function(group) data.frame(as.list(group[1, keys]), summary(group)))
  do.call(rbind, c(summaries, make.row.names = FALSE))
}
