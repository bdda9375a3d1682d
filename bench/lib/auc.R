# The probability that a link scores above another pair, with ties counting a half.
auc <- function(links, others) {
  ranks <- rank(c(links, others))[seq_along(links)]
  (mean(ranks) - (length(links) + 1) / 2) / length(others)
}
