# A binary graph's matrix, with these probabilities.
draw_links <- function(prob) {
  linked <- upper.tri(prob) & stats::runif(length(prob)) < prob
  1 * (linked | t(linked))
}
