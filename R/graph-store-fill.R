# Filling a store with new values. `like` is a store of the same pairs and codes.

# `link` is roughly the share of the pairs that will have an edge.
draws_sparse <- function(like, link) {
  wants_sparse(like$n, link * space_size(pair_space(like)), like[["decorations"]], "auto")
}

fills_cells <- function(like, link) {
  !draws_sparse(like, link) && !holds_several(like)
}

# A dense store is filled in place, as a list of its edges would take many times its memory.
# `draw_run(run)` gives list(i, j, value).
fill_cells <- function(like, runs, draw_run) {
  n <- like$n
  weighted <- holds_weights(like)
  check_memory(n^2 * if (weighted) 8 else 1, "The graph", "Draw fewer nodes.")
  cells <- vector(if (weighted) "double" else "raw", n^2)
  for (run in runs) {
    pairs <- draw_run(run)
    back <- mirror_codes(like, pairs$value)
    cells[cell_index(n, pairs$j, pairs$i)] <- as.vector(pairs$value, typeof(cells))
    cells[cell_index(n, pairs$i, pairs$j)] <- as.vector(back, typeof(cells))
  }
  if (weighted) {
    dim(cells) <- c(n, n)
  }
  c(head_of(like), stats::setNames(list(cells), if (weighted) "weights" else "codes"))
}

# The graph `g` with this store, and without the decorations that it lacks.
with_store <- function(g, store) {
  if (holds_weights(store)) {
    return(replace(g, "store", list(store)))
  }
  used <- drop_unused_codes(store)
  replace(g, c("store", "alphabet"), list(used$store, subset_alphabet(g$alphabet, used$kept)))
}
