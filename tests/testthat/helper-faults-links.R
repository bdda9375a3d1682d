use_routines_links <- function() {
  links <- target_links(small_graphs(12)[["binary sparse"]], NULL)
  space <- new_space(12)
  pairs <- list(i = 1:4, j = 5:8)
  seen <- observed_ends(links$unobserved, space, pairs, core_options())
  layer_terms(links$ways, pairs, seen, space, core_options())
  walk_candidates(links$union, space, 10, core_options())
}
