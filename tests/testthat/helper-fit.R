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

plain_counts <- function(codes, labels) {
  diag(codes) <- NA
  member <- outer(labels, seq_len(max(labels)), `==`)
  vapply(0:max(codes, na.rm = TRUE), function(code) {
    counts <- t(member) %*% (!is.na(codes) & codes == code) %*% member
    counts / (1 + diag(max(labels)))
  }, matrix(0, max(labels), max(labels)))
}

plain_loss <- function(codes, labels, loss = "least_squares") {
  counts <- array(plain_counts(codes, labels), c(rep(max(labels), 2), max(codes, na.rm = TRUE) + 1))
  prob <- counts / as.vector(rowSums(counts, dims = 2))
  pairs <- which(!is.na(codes) & row(codes) != col(codes), arr.ind = TRUE)
  blocks <- cbind(labels[pairs[, 1]], labels[pairs[, 2]])
  if (loss == "likelihood") {
    return(-sum(log(prob[cbind(blocks, codes[pairs] + 1)])) / nrow(codes)^2)
  }
  errors <- vapply(seq_len(dim(prob)[3]), function(l) {
    sum(((codes[pairs] == l - 1) - prob[cbind(blocks, l)])^2)
  }, 0)
  sum(errors) / nrow(codes)^2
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
