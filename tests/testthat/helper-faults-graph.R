use_routines_graph <- function() {
  edges <- data.frame(
    from = c(1, 2, 3, 4, 4), to = c(2, 1, 5, 1, 5), layer = c("a", "b", "a", "a", "b"),
    weight = c(0.5, 2, NA, 1, 3)
  )
  decorated_graph(edges, "weighted", bipartite = TRUE)
  weighted <- decorated_graph(edges, "weighted", layer = FALSE, combine = "sum", storage = "sparse")
  store_values(weighted$store, 1:2, 2:3)
  for (storage in c("dense", "sparse")) {
    for (bipartite in c(FALSE, TRUE)) {
      g <- decorated_graph(edges, directed = "keep", storage = storage, bipartite = bipartite)
      as.data.frame(mask_pairs(g, cbind(1, 2)))
    }
  }
  decorated_graph(upper.tri(diag(4)), directed = "keep")
  decorated_graph(matrix(1:6, 2), bipartite = TRUE)
  for (exact in c(FALSE, TRUE)) {
    from_integer64(structure(c(1, 2), class = "integer64"), exact)
  }
}
