# The pair space: which pairs of nodes exist. A pair is unordered, and in a directed graph its
# decoration holds both directions.
#
#   n         the number of nodes
#   rows      in a two-mode graph, the number of row nodes, which come first; otherwise 0
#   directed  whether (j, i) has the mirror image of the decoration of (i, j), and not the same one
new_space <- function(n, rows = 0L, directed = FALSE) {
  list(n = as.integer(n), rows = as.integer(rows), directed = directed)
}

# Of a store, or of anything that holds a store or a `space`.
pair_space <- function(x) {
  store <- x[["store"]] %||% x
  x[["space"]] %||% new_space(store$n, store[["rows"]] %||% 0L, !is.null(store[["mirror"]]))
}

is_two_mode <- function(space) {
  space$rows > 0
}

# Whether the two ends of a pair play the same part.
is_symmetric <- function(space) {
  !space$directed && !is_two_mode(space)
}

# The number of nodes on each side: one number, or two.
side_sizes <- function(space) {
  if (is_two_mode(space)) c(space$rows, space$n - space$rows) else space$n
}

# For each node, its side: 1, or 2 for a column node.
node_sides <- function(space) {
  sizes <- side_sizes(space)
  rep.int(seq_along(sizes), sizes)
}

# Each node's place in `order` among the nodes of its side, between 0 and 1.
side_ranks <- function(order, space) {
  side <- node_sides(space)
  rank <- integer(space$n)
  rank[order[order(side[order])]] <- sequence(side_sizes(space))
  (rank - 0.5) / side_sizes(space)[side]
}

# The nodes that can be the first end of a pair, and those that can be the second.
pair_ends <- function(space) {
  first <- seq_len(side_sizes(space)[1])
  list(i = first, j = if (is_two_mode(space)) seq.int(space$rows + 1L, space$n) else first)
}

# For each node, the number of pairs that it is in.
node_pairs <- function(space) {
  sizes <- side_sizes(space)
  rep.int(if (is_two_mode(space)) rev(sizes) else sizes - 1L, sizes)
}

space_size <- function(space) {
  if (is_two_mode(space)) prod(side_sizes(space)) else count_pairs(space$n)
}

in_space <- function(space, i, j) {
  if (is_two_mode(space)) (i <= space$rows) != (j <= space$rows) else i != j
}

count_pairs <- function(n) {
  as.numeric(n) * (n - 1) / 2
}

# The place of [i, j] in a matrix of n rows. It is a double, exact for any n within the limits.
cell_index <- function(n, i, j) {
  (j - 1) * as.numeric(n) + i
}

# One number for a pair, whichever end comes first.
pair_key <- function(n, i, j) {
  cell_index(n, pmin(i, j), pmax(i, j))
}

# `count` pairs, uniformly and with replacement. A row node comes first, and otherwise either end.
sample_pairs <- function(space, count) {
  sizes <- side_sizes(space)
  i <- sample.int(sizes[1], count, replace = TRUE)
  j <- if (is_two_mode(space)) {
    space$rows + sample.int(sizes[2], count, replace = TRUE)
  } else {
    (i + sample.int(space$n - 1L, count, replace = TRUE) - 1L) %% space$n + 1L
  }
  list(i = i, j = j)
}

# The same without replacement, and with i < j. Pairs are numbered in the order of run_pairs().
distinct_pairs <- function(space, count) {
  number <- distinct_numbers(space_size(space), count)
  if (is_two_mode(space)) {
    j <- ceiling(number / space$rows)
    return(list(i = as.integer(number - (j - 1) * space$rows), j = as.integer(space$rows + j)))
  }
  j <- ceiling((1 + sqrt(1 + 8 * number)) / 2)
  list(i = as.integer(number - count_pairs(j - 1)), j = as.integer(j))
}

# Hashing saves a vector of all the numbers when few are drawn.
distinct_numbers <- function(most, count) {
  sample.int(most, count, useHash = count > 0 && count < most / 10)
}

# All pairs are listed a run at a time, by run_pairs(). A run is some of the later ends, few enough
# for vectors of `width` numbers a pair to stay in cache.
space_runs <- function(space, width) {
  ends <- seq.int(max(space$rows, 1L) + 1L, space$n)
  listed <- if (is_two_mode(space)) seq_along(ends) * as.numeric(space$rows) else count_pairs(ends)
  run <- ceiling(listed / min(2^14, 2^20 / width))
  Map(`:`, ends[!duplicated(run)], ends[!duplicated(run, fromLast = TRUE)])
}

# list(i, j), with i < j.
run_pairs <- function(space, run) {
  earlier <- if (is_two_mode(space)) rep.int(space$rows, length(run)) else run - 1L
  list(i = sequence(earlier), j = rep.int(run, earlier))
}

# All pairs, or those of each run that `keep(pairs)` returns.
all_pairs <- function(space, keep = identity) {
  bind_fields(lapply(space_runs(space, 1), function(run) keep(run_pairs(space, run))))
}

# The points `index` of a lattice of `count` points that cover the unit square evenly. The golden
# ratio's multiples, modulo 1, are as evenly spread as any.
lattice_points <- function(index, count) {
  list(x = (index - 0.5) / count, y = ((index - 0.5) * (sqrt(5) - 1) / 2) %% 1)
}

# The same, as pairs.
spread_pairs <- function(space, count, index = seq_len(count)) {
  points <- lattice_points(index, count)
  sizes <- side_sizes(space)
  i <- floor(points$x * sizes[1]) + 1
  j <- floor(points$y * node_pairs(space)[1]) + 1
  list(i = as.integer(i), j = as.integer(j + if (is_two_mode(space)) space$rows else j >= i))
}

# All pairs, or an even spread of `most` of them.
even_pairs <- function(space, most) {
  if (space_size(space) <= most) all_pairs(space) else spread_pairs(space, most)
}

# Blocks form a space of their own. `k` has a number for each side, and the column blocks are
# numbered after the row blocks, so a table of blocks always has sum(k) rows and columns.
block_space <- function(space, k) {
  new_space(sum(k), if (is_two_mode(space)) k[1] else 0L, space$directed)
}

# The places in such a table of the block pairs that can hold pairs, each once: [a, b] with a <= b.
block_cells <- function(blocks) {
  a <- rep(seq_len(blocks$n), blocks$n)
  b <- rep(seq_len(blocks$n), each = blocks$n)
  which(if (is_two_mode(blocks)) a <= blocks$rows & b > blocks$rows else a <= b)
}

# Those block pairs x the table's third dimension.
table_cells <- function(table, blocks) {
  matrix(table, blocks$n^2)[block_cells(blocks), , drop = FALSE]
}

# The reverse of table_cells(). Cell [b, a] is the mirror image of [a, b], and block pairs that can
# hold no pair take the row `empty`.
cells_table <- function(cells, blocks, mirror, empty = as.numeric(seq_along(mirror) == 1)) {
  place <- block_cells(blocks)
  table <- matrix(empty, blocks$n^2, length(mirror), byrow = TRUE)
  table[cell_index(blocks$n, (place - 1) %/% blocks$n + 1, (place - 1) %% blocks$n + 1), ] <-
    cells[, mirror]
  table[place, ] <- cells
  array(table, c(blocks$n, blocks$n, length(mirror)))
}
