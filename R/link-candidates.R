# The search of missing_links() in a graph with too many pairs to score.

# Each source of candidates offers this share of the pairs that one could afford to score.
candidate_share <- 0.03

# Of an ensemble, the heaviest `members` each offer the pairs of their likeliest block pairs, among
# the `nodes` of highest degree in each block. Each node offers the `nearest` others by its walks.
candidate_sizes <- list(members = 6, nodes = 16, nearest = 4L)

# `size` is the number of pairs that each source offers.
search_links <- function(fit, target, n, size, tick) {
  g <- fit$graph
  links <- target_links(g, target$layer)
  degree <- diff(links$union$start)
  if (is_blockwise(fit)) {
    candidates <- list(block_candidates(fit, 1, target$layer, degree, n, Inf))
    if (length(target$given) == 0) {
      return(likeliest(list(score_absent(fit, target, candidates[[1]])), n))
    }
  } else {
    members <- utils::head(order(-member_weights(fit)), candidate_sizes$members)
    candidates <- lapply(members, function(member) {
      each <- size / length(members)
      block_candidates(fit, member, target$layer, degree, each, candidate_sizes$nodes)
    })
  }
  tick(0.2)
  candidates <- c(
    candidates,
    walk_candidates(links$union, pair_space(g), size, core_options(fit$control$threads)),
    list(listed_candidates(fit, target$layer, links$union, size)),
    list(pairs_among(order(-degree), pair_space(g), size))
  )
  tick(0.4)
  scored <- score_absent(fit, target, distinct_arcs(bind_fields(candidates), g$store))
  tick(0.8)
  # Nodes that are in one likely link are often in more.
  leaders <- likeliest(list(scored), size)
  leaders <- unique(as.vector(rbind(leaders$i, leaders$j)))
  more <- distinct_arcs(pairs_among(leaders, pair_space(g), size), g$store)
  is_new <- !cell_index(g$n, more$i, more$j) %in% cell_index(g$n, scored$i, scored$j)
  likeliest(list(scored, score_absent(fit, target, take_pairs(more, is_new))), n)
}

# Each pair that exists once, and in a directed graph once in each direction.
distinct_arcs <- function(pairs, store) {
  pairs <- list(i = pmin(pairs$i, pairs$j), j = pmax(pairs$i, pairs$j))
  is_new <- !duplicated(cell_index(store$n, pairs$i, pairs$j))
  as_arcs(take_pairs(pairs, is_new & in_space(pair_space(store), pairs$i, pairs$j)), store)
}

# About `size` pairs among the first of these nodes.
pairs_among <- function(nodes, space, size) {
  each <- ceiling(sqrt(size * if (is_two_mode(space)) 1 else 2))
  ends <- lapply(pair_ends(space), function(side) utils::head(nodes[nodes %in% side], each))
  list(i = rep(ends$i, length(ends$j)), j = rep(ends$j, each = length(ends$i)))
}

# The first `count` pairs without the target, from a member's likeliest block pairs down. Each block
# stands for its `most` nodes of highest degree, and is judged by the first of them.
block_candidates <- function(fit, member, layer, degree, count, most) {
  g <- fit$graph
  space <- pair_space(g)
  nodes <- order(-degree)
  block <- group_rows(list(member_bound(fit, member)$labels[nodes], node_sides(space)[nodes]))
  sizes <- pmin(tabulate(block), most)
  before <- c(0, cumsum(tabulate(block)))
  nodes <- nodes[order(block)]
  cells <- likely_cells(fit, member, layer, nodes[before[seq_along(sizes)] + 1])
  ends <- c(0, cumsum(as.numeric(sizes[cells$a]) * sizes[cells$b]))
  found <- list(list(i = integer(), j = integer()))
  done <- 0
  while (count > 0 && done < max(ends)) {
    place <- seq(done, min(done + max(2 * count, 2^16), max(ends)) - 1)
    done <- done + length(place)
    cell <- findInterval(place, ends)
    a <- cells$a[cell]
    b <- cells$b[cell]
    place <- place - ends[cell]
    i <- nodes[before[a] + place %% sizes[a] + 1]
    j <- nodes[before[b] + place %/% sizes[a] + 1]
    pairs <- if (space$directed) list(i = i, j = j) else list(i = pmin(i, j), j = pmax(i, j))
    pairs <- take_pairs(pairs, i != j & (space$directed | a != b | i < j))
    absent <- which(!is_target(g, layer, store_values(g$store, pairs$i, pairs$j)) %in% TRUE)
    found <- c(found, list(take_pairs(pairs, utils::head(absent, ceiling(count)))))
    count <- count - length(absent)
  }
  bind_fields(found)
}

# list(a, b): the pairs of blocks, likeliest first, where block a is judged by node `judges[a]`.
likely_cells <- function(fit, member, layer, judges) {
  space <- pair_space(fit$graph)
  a <- rep(seq_along(judges), length(judges))
  b <- rep(seq_along(judges), each = length(judges))
  exists <- !is_two_mode(space) | in_space(space, judges[a], judges[b])
  cells <- take_pairs(list(a = a, b = b), exists & (space$directed | a <= b))
  request <- target_request(fit, layer)
  i <- judges[cells$a]
  j <- judges[cells$b]
  probability <- decode_pairs(fit, i, j, member = member, function(prob, rows) {
    c(decode_request(prob, fit, request, rows, i[rows], j[rows]))
  })
  take_pairs(cells, order(-probability))
}

# The pairs that walks of two and of three steps join best: by the walk's probability, which favours
# quiet nodes, and by that times the node's degree, which favours busy ones.
walk_candidates <- function(rows, space, size, options) {
  lapply(if (is_two_mode(space)) 3 else 2:3, function(steps) {
    nearest <- .Call(
      ffi_nearest_by_walk, rows, rows, walk_budget[seq_len(steps)], candidate_sizes$nearest, options
    )
    node <- rep(seq_len(space$n), each = candidate_sizes$nearest)
    scores <- list(nearest$mass, nearest$mass * diff(rows$start)[node])
    kept <- unlist(lapply(scores, function(score) utils::head(order(-score), size / 2)))
    list(i = node[kept], j = nearest$partner[kept])
  })
}

# The pairs that are unobserved, or linked but not by the target. If they are too many, those that a
# member and their common neighbours favour.
listed_candidates <- function(fit, layer, rows, size) {
  g <- fit$graph
  pairs <- as_arcs(store_pairs(g$store), g$store)
  pairs <- take_pairs(pairs[c("i", "j")], !is_target(g, layer, pairs$value) %in% TRUE)
  if (length(pairs$i) <= size) {
    return(pairs)
  }
  link <- edge_probabilities(fit, pairs, which.max(member_weights(fit)))
  shared <- count_shared(rows, rows, pairs, core_options(fit$control$threads))
  take_pairs(pairs, utils::head(order(-link - shared$allocation), size))
}
