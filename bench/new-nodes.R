# How well add_nodes() places new nodes: the MSE of their pairs with the old nodes, over that of the
# pairs among the old nodes. BENCH_DRAWS graphs of each graphon, each with 1,000 old nodes (500 a
# side in two modes) and a fifth as many new ones.
source("bench/lib/common.R")
source("bench/lib/graphons.R")
source("bench/lib/graphons-kinds.R")
draws <- setting("BENCH_DRAWS", 4) # one draw with hubs turns on which nodes its largest hubs are

estimators <- list(fit = fit_graphon, ensemble = fit_graphon_ensemble, smooth = fit_graphon_smooth)

new_over_old <- function(graphon, n, draw) {
  g <- draw_graph(graphon, n, draw)
  is_old <- seq_len(g$n) %% 6 != 0
  rows <- seq_len(n[1])
  columns <- if (length(n) == 2) n[1] + seq_len(n[2]) else rows
  i <- rep(rows, length(columns))
  j <- rep(columns, each = length(rows))
  truth <- as.function(graphon)(g$truth$latent[i], g$truth$latent[j])
  old_ends <- ifelse(i == j, NA, is_old[i] + is_old[j])
  vapply(estimators, function(estimator) {
    prob <- fitted(add_nodes(estimator(subset(g, nodes = is_old)), g))
    error <- rowSums((matrix(prob, length(i)) - truth[, dimnames(prob)[[3]]])^2)
    mean(error[which(old_ends == 1)]) / mean(error[which(old_ends == 2)])
  }, 0)
}

graphons <- c(
  paper_graphons, own_graphons[c("hubs", "band")], directed_graphons["hierarchy"],
  two_mode_graphons["niche"]
)
ratios <- do.call(rbind, lapply(names(graphons), function(name) {
  n <- if (name %in% names(two_mode_graphons)) c(600, 600) else 1200
  found <- vapply(seq_len(draws), new_over_old, numeric(3), graphon = graphons[[name]], n = n)
  data.frame(graphon = name, t(apply(found, 1, geometric_mean)))
}))
show("MSE of new nodes' pairs over that of old nodes' pairs", ratios)

cat("\n")
for (name in names(estimators)) {
  target(paste("new over old nodes,", name), ratios[[name]], at_most = 1.3)
}
finish()
