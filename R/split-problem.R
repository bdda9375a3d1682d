# Pairs kept back from a fit, to judge it by. Returns a list of
#
# problem  the problem without them
# i, j     the pairs
# column   the decoration of (i, j), from 1 for "none"
# weight   the pairs that each stands for
# thinned  the share of edges that were turned into "none", or 0 when the pairs were masked
# threads  as in the problem
#
# Masking a tenth of a sparse graph's pairs would make it dense. It loses a tenth of its edges
# instead, and they are judged beside a sample of its other pairs. Both look like "none" to the fit.
# A directed pair is held out in both directions.
hold_out <- function(problem, share = 0.1, most = 1e5) {
  store <- problem$store
  space <- pair_space(problem)
  drawn <- sample_pairs(space, min(ceiling(share * space_size(space)), most))
  code <- store_values(store, drawn$i, drawn$j)
  is_new <- !duplicated(pair_key(problem$n, drawn$i, drawn$j))
  kept <- which(!is.na(code) & is_new & (problem$high_density | code == 0))
  held <- list(
    i = drawn$i[kept], j = drawn$j[kept], column = code[kept] + 1L, weight = rep(1, length(kept))
  )
  if (problem$high_density) {
    rest <- store_mask(store, held$i, held$j)
    thinned <- 0
  } else {
    edges <- round(sum(problem$counts[-1]))
    store <- set_storage(store, "sparse")
    taken <- sample_edges(store, min(ceiling(share * edges), most), edges)
    rest <- store_drop(store, taken$i, taken$j)
    thinned <- length(taken$i) / max(edges, 1)
    held$weight[] <- max(thinned, 1e-9) * problem$counts[1] / length(kept)
    held <- Map(c, held, list(taken$i, taken$j, taken$value + 1L, rep(1, length(taken$i))))
  }
  rest <- new_problem(rest, problem$alphabet, problem$threads)
  rest$high_density <- problem$high_density
  c(held, list(problem = rest, thinned = thinned, threads = problem$threads))
}

# With fewer pairs or edges than these, a tenth of them says nothing.
least_to_hold_out <- c(pairs = 20, edges = 2)

can_hold_out <- function(problem) {
  all(c(sum(problem$counts), sum(problem$counts[-1])) >= least_to_hold_out)
}

# Undoing the thinning takes probability from "none", but leaves it at least this share.
least_none_left <- 0.1

# A tenth of this many edges is a steady enough judge. Smaller graphs repeat the holding out.
edges_for_one_fold <- 3000

count_folds <- function(problem, most) {
  min(max(round(edges_for_one_fold / sum(problem$counts[-1])), 1), most)
}
