# Graphs that partitioners find awkward: each gives its edges on n nodes.
awkward_graphs <- list(
  empty = function(n) matrix(0L, 0, 2),
  one_edge = function(n) matrix(c(1L, n)[n > 1], ncol = 2),
  star = function(n) cbind(rep(1L, n - 1), seq_len(n)[-1]),
  path = function(n) cbind(seq_len(n - 1), seq_len(n)[-1]),
  complete = function(n) unname(which(upper.tri(diag(n)), arr.ind = TRUE)),
  matching = function(n) matrix(seq_len(n - n %% 2), ncol = 2),
  clique_and_loners = function(n) awkward_graphs$complete(min(ceiling(n / 2), 200)),
  two_stars = function(n) cbind(seq_len(n) %% 2 + 1, seq_len(n))[-(1:2), , drop = FALSE]
)

metis_labels <- function(edges, n, k) {
  store <- store_from_pairs(n, edges[, 1], edges[, 2], rep(1L, nrow(edges)), 2L)
  cut_starts(store, k, 1, core_options(), kind = "metis")
}

# The cases in which `labels()` does not give k blocks of equal size, give or take one node.
sweep_metis <- function(sizes, blocks, graphs = names(awkward_graphs), labels = metis_labels) {
  unequal <- character()
  for (graph in graphs) {
    for (n in sizes) {
      edges <- awkward_graphs[[graph]](n)
      for (k in blocks(n)) {
        found <- tabulate(labels(edges, n, k), k)
        if (sum(found) != n || max(found) - min(found) > 1) {
          unequal <- c(unequal, sprintf("%s, n = %d, k = %d", graph, n, k))
        }
      }
    }
  }
  unequal
}
