# Vectors and lists in bulk.

# Cuts 1..count into runs that each make about a million numbers, at `width` numbers an item.
chunk_ranges <- function(count, width) {
  size <- max(1, floor(2^20 / width))
  before <- (seq_len(ceiling(count / size)) - 1) * size
  Map(`:`, before + 1, pmin(before + size, count))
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

# Joins lists that have the same fields, field by field.
bind_fields <- function(parts) {
  lapply(rlang::set_names(names(parts[[1]])), function(field) {
    unlist(lapply(parts, `[[`, field), use.names = FALSE)
  })
}

# A row for each group of `rows`, in order of appearance: its keys, and the list `summary(group)`.
summarise_groups <- function(rows, keys, summary) {
  codes <- lapply(rows[keys], function(key) match(key, unique(key)))
  groups <- split(rows, rev(codes), drop = TRUE)
  summaries <- lapply(groups, function(group) data.frame(as.list(group[1, keys]), summary(group)))
  do.call(rbind, c(summaries, make.row.names = FALSE))
}

# For each of n nodes, the sum of `value` over its pairs among (i, j).
node_sums <- function(value, i, j, n) {
  as.vector(rowsum(c(value, value, numeric(n)), c(i, j, seq_len(n))))
}
