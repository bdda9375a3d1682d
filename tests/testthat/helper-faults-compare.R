use_routines_compare <- function() {
  graphs <- replicate(8, small_graphs(8)[["multiplex sparse"]], simplify = FALSE)
  suppressMessages(compare_graphs(graphs[1:4], graphs[5:8], permutations = 19))
}
