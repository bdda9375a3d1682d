# Whether a fit has left structure in the graph.
#
# Give each decoration a number, its score, and let R be the matrix of the pairs' scores less their
# fitted means. If the fit is right, different pairs have independent residuals of mean zero, and so
# has their product around any cycle of nodes. If it misses a matrix D, the products around the
# triangles add up to about the sum of the cubes of D's eigenvalues, and those around the squares to
# the sum of their fourth powers. No pair is held out, so the result is not random. A fit also takes
# up some noise, which makes the check a little conservative.

# For each column of `scores`, decorations x columns, the highest z of the triangles and the
# squares. `prob(i, j)` gives the fitted pairs x decorations of the `store`. The time grows with the
# cube of the nodes, so a larger graph is seen through at most `windows` runs of `size` nodes. They
# follow the fit's `order`, which keeps most short cycles of a sparse graph within a run.
leftover_z <- function(store, prob, scores, order, size, windows, tick = function(done) NULL) {
  parts <- mirror_parts(scores, store[["mirror"]])
  runs <- node_windows(order, pair_space(store), size, windows)
  sums <- Reduce(`+`, lapply(seq_along(runs), function(run) {
    window_cycles(store, prob, parts, runs[[run]], tick_step(tick, run, length(runs)))
  }))
  z <- sums[1:2, , drop = FALSE] / sqrt(pmax(sums[3:4, , drop = FALSE], 1e-12))
  as.vector(tapply(pmax(z[1, ], z[2, ]), parts$column, max))
}

# A directed score is the sum of a part that (j, i) shares with (i, j), and one that changes sign.
# Each cycle of one part then holds each of its pairs once, however their directions depend.
mirror_parts <- function(scores, mirror) {
  column <- seq_len(ncol(scores))
  if (is.null(mirror)) {
    return(list(scores = scores, sign = rep(1, ncol(scores)), column = column))
  }
  back <- scores[mirror, , drop = FALSE]
  list(
    scores = cbind(scores + back, scores - back), sign = rep(c(1, -1), each = ncol(scores)),
    column = c(column, column)
  )
}

# Sorted nodes of each window. A window takes the same stretch of both sides.
node_windows <- function(order, space, size, windows) {
  count <- ceiling(space$n / size)
  window <- ceiling(side_ranks(order, space) * count)
  taken <- unique(ceiling((seq_len(windows) - 0.5) / windows * count))
  Filter(function(nodes) length(nodes) > 1, lapply(taken, function(one) which(window == one)))
}

# 4 x parts: the sums over triangles and squares, and then their variances. A pair's variance is the
# mean of its squared residual and of what the fit expects, as in a sparse graph either alone can be
# far too small.
window_cycles <- function(store, prob, parts, nodes, tick) {
  size <- length(nodes)
  ends <- run_pairs(new_space(size), 2:size)
  ends <- take_pairs(ends, in_space(pair_space(store), nodes[ends$i], nodes[ends$j]))
  code <- store_values(store, nodes[ends$i], nodes[ends$j])
  ends <- take_pairs(ends, !is.na(code))
  scores <- parts$scores
  residual <- variance <- scores[code[!is.na(code)] + 1L, , drop = FALSE]
  for (run in chunk_ranges(nrow(residual), nrow(scores))) {
    fitted <- prob(nodes[ends$i[run]], nodes[ends$j[run]])
    expected <- fitted %*% scores
    residual[run, ] <- residual[run, ] - expected
    variance[run, ] <- (residual[run, ]^2 + fitted %*% scores^2 - expected^2) / 2
  }
  square <- function(values, sign) {
    x <- matrix(0, size, size)
    x[cbind(ends$i, ends$j)] <- values
    x + sign * t(x)
  }
  vapply(seq_len(ncol(scores)), function(part) {
    tick((part - 1) / ncol(scores))
    sums <- cycle_sums(square(residual[, part], parts$sign[part]))
    c(sums, cycle_sums(square(variance[, part], 1)))
  }, numeric(4))
}

# The products of `x` summed over all triangles, and over all squares of four different nodes. `x`
# is symmetric or antisymmetric, with zeros on its diagonal.
cycle_sums <- function(x) {
  paths <- tcrossprod(x)
  c(sum(paths * x) / 6, (sum(paths^2) - 2 * sum(diag(paths)^2) + sum((x * x)^2)) / 8)
}
