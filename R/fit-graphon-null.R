# Random graphs that are like a problem's but have no blocks. Unobserved pairs stay in place.

# Rounds of mending the loops and repeats of rewired edges. The few that are left are dropped.
mending_rounds <- 12

# For each decoration, the directions in which it has an edge: 1 for neither, then 2 for forth only,
# 3 for back only and 4 for both. Without direction an edge has both.
edge_directions <- function(alphabet) {
  linked <- alphabet_linked(alphabet)
  1L + linked + 2L * linked[alphabet_mirror(alphabet)]
}

# The problem with each node's numbers of sent, received and mutual edges, and with the ends of the
# edges matched at random. The decorations are dealt out anew among the edges of like direction.
rewire_edges <- function(problem) {
  space <- pair_space(problem)
  listed <- store_pairs(problem$store)
  hidden <- unobserved_among(listed)
  edges <- take_pairs(listed, !is.na(listed$value))
  directions <- edge_directions(problem$alphabet)
  way <- directions[edges$value + 1L]
  turned <- !is_two_mode(space) & (way == 3 | way == 4 & stats::runif(length(way)) < 0.5)
  i <- ifelse(turned, edges$j, edges$i)
  j <- ifelse(turned, edges$i, edges$j)
  code <- ifelse(turned, mirror_codes(problem$store, edges$value), edges$value)
  alike <- split(seq_along(code), directions[code + 1L])
  shuffled <- function() {
    others <- lapply(alike, function(edges) edges[sample.int(length(edges))])
    replace(seq_along(code), unlist(alike, use.names = FALSE), unlist(others, use.names = FALSE))
  }
  j <- j[shuffled()]
  barred <- c(pair_key(space$n, hidden$i, hidden$j), pair_key(space$n, 1:space$n, 1:space$n))
  for (round in 0:mending_rounds) {
    taken <- c(barred, pair_key(space$n, i, j))
    faulty <- duplicated(taken)[-seq_along(barred)]
    if (!any(faulty) || round == mending_rounds) {
      break
    }
    # A faulty edge trades ends with a sound one, if both then fall on free pairs.
    one <- which(faulty)
    other <- shuffled()[one]
    wanted <- pair_key(space$n, i[c(one, other)], j[c(other, one)])
    trades <- !faulty[other] & rowSums(matrix(wanted %in% taken, ncol = 2)) == 0
    j[c(one[trades], other[trades])] <- j[c(other[trades], one[trades])]
  }
  with_other_edges(problem, i[!faulty], j[!faulty], code[shuffled()][!faulty])
}

# The problem with its edges at random pairs, facing either way. Unobserved pairs stay in place.
scatter_edges <- function(problem) {
  space <- pair_space(problem)
  listed <- store_pairs(problem$store)
  hidden <- is.na(listed$value)
  codes <- listed$value[!hidden]
  turned <- stats::runif(length(codes)) < 0.5 & !is_two_mode(space)
  codes[turned] <- alphabet_mirror(problem$alphabet)[codes[turned] + 1L] - 1L
  drawn <- distinct_pairs(space, length(hidden))
  taken <- pair_key(space$n, listed$i[hidden], listed$j[hidden])
  free <- which(!pair_key(space$n, drawn$i, drawn$j) %in% taken)[seq_along(codes)]
  with_other_edges(problem, drawn$i[free], drawn$j[free], codes)
}
