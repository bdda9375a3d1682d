# The split that suits a problem, for a fit that is to be judged. It has three more fields:
#
#   problem  the problem without the pairs
#   column   the decoration of (i, j), from 1 for "none"
#   threads  as in the problem
hold_out <- function(problem, share = 0.1, most = 1e5) {
  held <- if (problem$high_density) {
    split_pairs(problem$store, share, most)
  } else {
    split_edges(problem$store, share, most, min(ceiling(share * problem$counts[1]), most))
  }
  rest <- problem_without(problem, held)
  c(held, list(problem = rest, column = held$value + 1L, threads = problem$threads))
}

# With fewer pairs or edges than these, a tenth of them says nothing.
least_to_hold_out <- c(pairs = 20, edges = 2)

can_hold_out <- function(problem) {
  all(c(sum(problem$counts), sum(problem$counts[-1])) >= least_to_hold_out)
}

# A tenth of this many edges is a steady enough judge. Smaller graphs repeat the holding out.
edges_for_one_fold <- 3000

count_folds <- function(problem, most) {
  min(max(round(edges_for_one_fold / sum(problem$counts[-1])), 1), most)
}
