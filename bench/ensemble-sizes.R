# The ensemble's budget follows the graph's size, and its accuracy must not jump where the budget
# changes. BENCH_PARTS picks among sizes and layers, and BENCH_DRAWS sets the graphs of each size.
source("bench/lib/common.R")
parts <- bench_parts("sizes", "layers")

# 40 groups whose sizes differ tenfold, with ten edges a node, of which 70% are within a group.
# Returns the squared error of the fitted probabilities over the sum of the true ones' squares.
relative_error <- function(n, draw) {
  set.seed(draw)
  group <- sort(sample(40, n, TRUE, 10^seq(0, 1, length.out = 40)))
  size <- tabulate(group)
  before <- cumsum(c(0, size))[group]
  mate <- function(i) before[i] + ceiling(size[group[i]] * stats::runif(length(i)))
  from <- sample(n, 10 * n, TRUE)
  to <- ifelse(stats::runif(10 * n) < 0.7, mate(from), sample(n, 10 * n, TRUE))
  id <- sample(n)
  g <- suppressMessages(decorated_graph(data.frame(from = id[from], to = id[to]), nodes = 1:n))
  time <- seconds(fit <- fit_graphon_ensemble(g))
  # Half of the pairs are drawn within groups, and each is weighted by how seldom it is drawn.
  i <- sample(n, 2e5, TRUE)
  j <- c(mate(i[1:1e5]), sample(n, 1e5, TRUE))
  within <- (group[i] == group[j]) / size[group[i]]
  truth <- 1 - exp(-20 * (0.7 * within + 0.3 / n))
  weight <- (i != j) / (within + 1 / n)
  error <- c(predict(fit, cbind(id[i], id[j]), "link")) - truth
  c(error = sum(weight * error^2, na.rm = TRUE) / sum(weight * truth^2), seconds = time)
}

if ("sizes" %in% parts) {
  # In twos, around 30,000 and 100,000 nodes and edges, and the 500,000 at which embeddings end.
  nodes <- c(2700, 3100, 8800, 9900, 44000, 48000)
  found <- data.frame(nodes, t(vapply(nodes, function(n) {
    rowMeans(vapply(seq_len(setting("BENCH_DRAWS", 3)), relative_error, numeric(2), n = n))
  }, numeric(2))))
  show("Relative squared error on 40 groups of unequal sizes", found)
  steps <- found$error[c(2, 4, 6)] / found$error[c(1, 3, 5)]
  target("the largest step in error, as a ratio", pmax(steps, 1 / steps), at_most = 1.5)
}

if ("layers" %in% parts && length(networks <- real_networks()) > 0) {
  village <- decorated_graph(get(utils::data("IndianVil", package = "nethist")))
  set.seed(1)
  times <- t(vapply(c(ensemble = fit_graphon_ensemble, links = fit_links), function(estimator) {
    median_seconds(
      diseasome = function() estimator(networks$diseasome), village = function() estimator(village),
      times = 3
    )
  }, numeric(2)))
  show("Seconds on two layers and on twelve", data.frame(estimator = rownames(times), times))
  target("the village over the diseasome", times[, "village"] / times[, "diseasome"], at_most = 2)
}
finish()
