# The starts and the search, on a graph that is both directed and two-mode.
use_routines_search <- function() {
  for (storage in c("dense", "sparse")) {
    problem <- random_problem(30, 12, c(1L, 3L, 2L, 4L), 0.09, 0.02, storage)
    bandwidths(problem)
    best_partition(problem, c(2L, 3L), graphon_control(starts = 2), NULL)
    cut_starts(problem$store, c(2, 3), 1, problem$options, kind = "multilevel")
  }
  cut_starts(random_problem(30, density = 0.09)$store, 3, 1, core_options(), kind = "multilevel")
}
