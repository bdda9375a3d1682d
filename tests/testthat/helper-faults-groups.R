use_routines_groups <- function() {
  suppressWarnings(fit_groups(small_graphs(12)[["multiplex sparse"]], chains = 2, sweeps = 5))
}
