# The bandwidth rule of Olhede and Wolfe (2014).

blocks_by_bandwidth <- function(problem) {
  nodes <- side_sizes(pair_space(problem))
  size <- apply(matrix(bandwidths(problem), ncol = length(nodes)), 2, min)
  flat <- is.infinite(size)
  reason <- if (all(flat)) {
    "is the square root of n, as the middle degrees are too flat for the bandwidth rule"
  } else if (any(flat)) {
    sprintf(
      "by the bandwidth rule, or the square root of n for the %s, whose middle degrees are flat",
      c("rows", "columns")[flat]
    )
  } else {
    "by the bandwidth rule"
  }
  list(k = ceiling(ifelse(flat, sqrt(nodes), nodes / pmax(size, 2))), reason = reason)
}

# The block size for each decoration, as decorations x sides in a two-mode graph: Inf where the
# middle of its sorted degrees is flat.
#
# The rule takes the decoration's indicator matrix A to be about mu d e', where d holds a node's
# degree and e that of the far end of its pair: the degrees of the mirror decoration, or of the
# other side. So the graphon's slope is mu times the slope of the sorted d times the height of e.
bandwidths <- function(problem) {
  space <- pair_space(problem)
  nodes <- side_sizes(space)
  middles <- lapply(nodes, middle_ranks)
  # A decoration too rare to reach the middle degrees has a slope of zero.
  codes <- c(0L, which(2 * problem$counts[-1] > min(nodes - vapply(middles, max, 0))))
  pairs <- node_pairs(space)
  degrees <- cbind(pairs - problem$edges - problem$unobserved, code_degrees(problem, codes[-1]))
  products <- .Call(ffi_degree_products, problem$store, codes, degrees, problem$options)
  share <- sum(problem$counts) / space_size(space)
  lines <- Map(function(side, middle) {
    own <- which(node_sides(space) == side)
    observed <- 1 - problem$unobserved[own] / pairs[own]
    vapply(seq_along(codes), function(place) {
      degree_line(degrees[own, place], observed, middle)
    }, c(slope = 0, height = 0, squares = 0, total = 0))
  }, seq_along(nodes), middles)
  turned <- match(problem_mirror(problem)[codes + 1], codes + 1)
  sizes <- matrix(Inf, length(problem$counts), length(nodes))
  for (side in seq_along(nodes)) {
    near <- lines[[side]]
    far <- rev(lines)[[side]][, turned, drop = FALSE]
    mu <- products[, side] / (near["squares", ] * far["squares", ]) * share
    density <- near["total", ] / sum(problem$counts) / (3 - length(nodes))
    size <- (4 * (mu * far["height", ] * near["slope", ])^2 / density)^(-1 / 4)
    sizes[codes + 1, side] <- ifelse(near["slope", ] > 0 & !is.na(size), size, Inf)
  }
  if (is_two_mode(space)) sizes else c(sizes)
}

middle_ranks <- function(n) {
  reach <- min(4, sqrt(n) / 8) * sqrt(n)
  max(1, round(n / 2 - reach)):round(n / 2 + reach)
}

# The least-squares line through the `middle` of the sorted degrees, which are scaled up to what
# they would be were every pair observed. `observed` is the share of each node's pairs that are.
degree_line <- function(degree, observed, middle) {
  scaled <- degree / observed
  degree <- as.numeric(degree)
  scaled[observed == 0] <- sum(degree) / sum(observed)
  y <- sort(sort(scaled, partial = unique(range(middle)))[middle])
  x <- seq_along(y) - (length(y) + 1) / 2
  slope <- if (y[1] == y[length(y)]) 0 else sum(x * y) / sum(x^2)
  c(slope = slope, height = mean(y) - slope / 2, squares = sum(degree^2), total = sum(degree))
}

# nodes x codes
code_degrees <- function(problem, codes) {
  if (length(codes) == 0) {
    return(matrix(0L, problem$n, 0))
  }
  t(.Call(ffi_degrees, problem$store, codes, problem$options))
}
