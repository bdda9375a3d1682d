# Slow and obvious versions of what the search computes. `codes` is a symmetric matrix of 0 for
# "none", 1, 2, ... and NA for unobserved pairs.

random_codes <- function(n, decorations = 3, density = 0.5, missing = 0) {
  pairs <- n * (n - 1) / 2
  values <- sample(seq_len(decorations - 1), pairs, TRUE) * (stats::runif(pairs) < density)
  values[stats::runif(pairs) < missing] <- NA
  values[seq_len(decorations) + 1] <- seq_len(decorations) - 1
  codes <- matrix(0, n, n)
  codes[upper.tri(codes)] <- values
  codes + t(codes)
}

# A problem of any kind, with its `codes`, whose [i, j] is as seen from i. Pairs that do not exist
# are NA there.
random_problem <- function(n, rows = 0, mirror = NULL, density = 0.5, missing = 0, storage = "auto",
                           decorations = max(length(mirror), 3)) {
  codes_problem(random_codes(n, decorations, density, missing), rows, mirror, storage, decorations)
}

# The same, from the upper triangle of `codes`.
codes_problem <- function(codes, rows = 0, mirror = NULL, storage = "auto",
                          decorations = max(length(mirror), 2)) {
  exists <- in_space(new_space(nrow(codes), rows), row(codes), col(codes))
  pairs <- which(exists & upper.tri(codes), arr.ind = TRUE)
  store <- store_from_pairs(
    nrow(codes), pairs[, 1], pairs[, 2], codes[pairs], decorations, storage, rows, mirror
  )
  codes[pairs[, 2:1]] <- (mirror %||% seq_len(decorations))[codes[pairs] + 1] - 1
  alphabet <- list(decorations = as.character(seq_len(decorations)), mirror = mirror)
  c(new_problem(store, alphabet, NULL), list(codes = replace(codes, !exists, NA)))
}

# "none", "out", "in" and "mutual", from a matrix of arcs.
arc_problem <- function(arcs, rows = 0, storage = "auto") {
  codes_problem(arcs + 2 * t(arcs), rows, c(1L, 3L, 2L, 4L), storage)
}

plain_counts <- function(codes, labels, decorations = max(codes, na.rm = TRUE) + 1) {
  diag(codes) <- NA
  member <- outer(labels, seq_len(max(labels)), `==`)
  vapply(seq_len(decorations) - 1, function(code) {
    counts <- t(member) %*% (!is.na(codes) & codes == code) %*% member
    counts / (1 + diag(max(labels)))
  }, matrix(0, max(labels), max(labels)))
}

plain_loss <- function(codes, labels, loss = "least_squares", rows = 0) {
  counts <- array(plain_counts(codes, labels), c(rep(max(labels), 2), max(codes, na.rm = TRUE) + 1))
  prob <- counts / as.vector(rowSums(counts, dims = 2))
  pairs <- which(!is.na(codes) & row(codes) != col(codes), arr.ind = TRUE)
  blocks <- cbind(labels[pairs[, 1]], labels[pairs[, 2]])
  ordered_pairs <- if (rows > 0) 2 * rows * (nrow(codes) - rows) else nrow(codes)^2
  if (loss == "likelihood") {
    return(-sum(log(prob[cbind(blocks, codes[pairs] + 1)])) / ordered_pairs)
  }
  errors <- vapply(seq_len(dim(prob)[3]), function(l) {
    sum(((codes[pairs] == l - 1) - prob[cbind(blocks, l)])^2)
  }, 0)
  sum(errors) / ordered_pairs
}

# A binary graph of equal groups in random order. `prob` is groups x groups.
planted_graph <- function(n, prob) {
  group <- sample(rep_len(seq_len(nrow(prob)), n))
  adjacency <- matrix(stats::runif(n * n) < prob[group, group], n) * upper.tri(diag(n))
  list(graph = decorated_graph(adjacency + t(adjacency)), group = group)
}

two_level <- function(groups, within, between) {
  between + (within - between) * diag(groups)
}

# The share of nodes that are in their block's commonest group.
purity <- function(labels, group) {
  sum(apply(table(labels, group), 1, max)) / length(group)
}

histogram_oracle <- function(g, k) {
  labels <- ceiling(rank(g$truth$latent) / g$n * k)
  fit_graphon(g, shapes = "none", control = graphon_control(init = labels, max_sweeps = 0))
}

polblogs <- function() {
  read_decorated_graph(data_file("polblogs", "polblogs.txt"), directed = "either")
}

real_diseasome <- function() {
  diseasome(data_file("diseasome", "DSG_network_from_OMIM.csv"))
}

# `degree` / 2 edges a node, of which the share `within` stay in one of `groups` equal groups.
# With a `skew` above 1, the first nodes of each side are hubs.
planted_problem <- function(n, groups, degree = 16, within = 0.7, shift = 0, rows = 0, skew = 1) {
  group <- rep_len(seq_len(groups), n)
  draw <- function(size, count) {
    if (skew == 1) sample.int(size, count, TRUE) else ceiling(size * stats::runif(count)^skew)
  }
  i <- draw(if (rows > 0) rows else n, n * degree / 2)
  anywhere <- sample.int(groups, length(i), TRUE)
  far <- ifelse(stats::runif(length(i)) < within, (group[i] + shift - 1) %% groups + 1, anywhere)
  j <- rows + far + groups * (draw((n - rows) / groups, length(i)) - 1)
  once <- i != j & !duplicated(pair_key(n, i, j))
  store <- store_from_pairs(n, i[once], j[once], rep(1L, sum(once)), 2L, rows = rows)
  c(new_problem(store, list(decorations = c("none", "edge")), NULL), list(group = group))
}

# For conditionals and correlations on graphs that are too small to support them.
on_few_edges <- function(code) {
  suppressWarnings(code, classes = "decographon_warning_few_edges")
}

# The nodes in the fit's own order, with the row nodes first.
sorted_nodes <- function(fit) {
  nodes <- augment(fit)
  order(seq_len(nrow(nodes)) %in% which(nodes[["side"]] == "column"), nodes$.position)
}

# For each decoration of a graph or fit, that of the pair read from its other end.
mirror_of <- function(x) {
  x$alphabet[["mirror"]] %||% seq_along(x$alphabet$decorations)
}
