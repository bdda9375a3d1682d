# One fit against nethist and blockmodels, from the same R array and at the same k. The time is that
# of the default call, shapes included. Loss and MSE are those of each package's labels.
# BENCH_SLOW_PEERS=0 leaves out nethist at n = 2000 and blockmodels, which take a quarter of an
# hour.
source("bench/lib/common.R")
draws <- setting("BENCH_SPEED_DRAWS", 3)
slow_peers <- setting("BENCH_SLOW_PEERS", 1) == 1

race <- function(name, g, k, layers) {
  peer_time <- seconds(labels <- nethist_labels(layers, k))
  peer <- histogram_of(g, labels)
  times <- median_seconds(
    two = function() fit_graphon(layers, k = k),
    one = function() fit_graphon(layers, k = k, control = graphon_control(threads = 1)),
    sum = function() sum(layers)
  )
  fit <- fit_graphon(layers, k = k)
  error <- function(fit) if (is.null(g$truth)) NA else graphon_error(fit, g)
  data.frame(
    graph = name, n = g$n, k = k, nethist_s = peer_time, ms = 1000 * times[["two"]],
    speed = peer_time / times[["two"]], one_thread = peer_time / times[["one"]],
    sums = times[["two"]] / times[["sum"]], loss = fit$loss, nethist_loss = peer$loss,
    excess_loss = fit$loss - peer$loss, mse = error(histogram_of(g, fit$labels)),
    nethist_mse = error(peer), mse_with_shapes = error(fit)
  )
}

medians <- function(races) {
  do.call(rbind, lapply(split(races, races[c("graph", "n")], drop = TRUE), function(rows) {
    data.frame(graph = rows$graph[1], lapply(rows[-1], stats::median))
  }))
}

cases <- expand.grid(
  draw = seq_len(draws), name = names(paper_graphons), n = c(1000, if (slow_peers) 2000),
  stringsAsFactors = FALSE
)
races <- do.call(rbind, Map(function(draw, name, n) {
  g <- draw_graph(paper_graphons[[name]], n, draw)
  row <- race(name, g, ceiling(sqrt(n)), as.array(g))
  cbind(row, smooth_s = median_seconds(function() fit_graphon_smooth(g), times = 3))
}, cases$draw, cases$name, cases$n))
smooth <- medians(races)
show("Beside nethist, medians over the draws", smooth)

variational <- lapply(paper_graphons[slow_peers], function(w) {
  g <- draw_graph(w, 500, 1)
  layers <- as.array(g)
  model <- blockmodels::BM_bernoulli_multiplex(
    "SBM_sym", list(layers[, , 1], layers[, , 2]),
    verbosity = 0, plotting = "", ncores = 2
  )
  peer_time <- seconds(utils::capture.output(model$estimate()))
  peer <- histogram_of(g, max.col(model$memberships[[which.max(model$ICL)]]$Z))
  time <- median_seconds(function() fit_graphon(layers))
  fit <- fit_graphon(layers, shapes = "none")
  data.frame(
    graph = w$name, n = g$n, blockmodels_s = peer_time, ms = 1000 * time, speed = peer_time / time,
    k = fit$k, blockmodels_k = peer$k, mse = graphon_error(fit, g),
    blockmodels_mse = graphon_error(peer, g),
    ensemble_mse = graphon_error(fit_graphon_ensemble(g), g)
  )
})
if (slow_peers) {
  show("Beside blockmodels, each choosing its own k", do.call(rbind, variational))
}

networks <- real_networks()
if (length(networks) > 0) {
  set.seed(1)
  real <- do.call(rbind, Map(function(name, k) {
    g <- networks[[name]]
    layers <- if (g$type == "binary") array(as.matrix(g), c(g$n, g$n, 1)) else as.array(g)
    race(name, g, k, layers)
  }, rep(c("diseasome", "polblogs"), each = 5), rep(c(9, 17), each = 5)))
  real <- medians(real)[1:11]
  show("Real networks beside nethist, medians of five runs", real)
  cat("\n")
  target("real networks, speed over nethist", real$speed, at_least = 30)
  target("real networks, our loss minus nethist's", real$excess_loss, at_most = 0)
  target("diseasome loss", real$loss[1], at_most = 0.02122)
  target("polblogs loss", real$loss[2], at_most = 0.03390)
}
large <- races$n == 2000
target("n = 1000, speed over nethist", smooth$speed[smooth$n == 1000], at_least = 60)
target("smooth fit, speed over nethist", smooth$nethist_s / smooth$smooth_s, at_least = 10)
target("our loss minus nethist's, on every draw", races$excess_loss, at_most = 0)
if (slow_peers) {
  target("n = 2000, speed over nethist", smooth$speed[smooth$n == 2000], at_least = 100)
  target(
    "n = 2000, MSE over nethist's", geometric_mean((races$mse / races$nethist_mse)[large]),
    at_most = 1
  )
}
finish()
