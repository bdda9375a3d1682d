use_routines_links <- function() {
  missing_links(fit_links(small_graphs(12)[["binary sparse"]], members = 1), 2, exact = FALSE)
}
