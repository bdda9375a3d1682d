# The ensemble's error against the floor, the oracle histogram, the smooth fit and other packages,
# and its time against one fit's. BENCH_DRAWS graphs of each kind; the other packages run on the
# first BENCH_PEER_DRAWS, and the floor and the smooth fit on the first BENCH_FLOOR_DRAWS.
source("bench/lib/common.R")
source("bench/lib/floor.R")
source("bench/lib/graphons.R")
source("bench/lib/peers.R")
draws <- setting("BENCH_DRAWS", 3)
peer_draws <- setting("BENCH_PEER_DRAWS", 1)
floor_draws <- setting("BENCH_FLOOR_DRAWS", 2)

measure <- function(graphon, n, draw, with_peers) {
  g <- draw_graph(graphon, n, draw)
  k <- ceiling(sqrt(n))
  fit_time <- seconds(fit <- fit_graphon(g))
  ensemble_time <- seconds(ensemble <- fit_graphon_ensemble(g))
  errors <- c(
    oracle = graphon_error(oracle_of(g, k), g), fit = graphon_error(fit, g),
    ensemble = graphon_error(ensemble, g), nethist = NA, usvt = NA, smoothing = NA
  )
  if (with_peers && draw <= peer_draws) {
    errors[4:6] <- peer_errors(g, k)
  }
  data.frame(
    t(errors),
    over_best_peer = errors[["ensemble"]] / min(errors[4:6]),
    over_oracle = errors[["ensemble"]] / errors[["oracle"]],
    ensemble_s = ensemble_time, over_fit_time = ensemble_time / fit_time
  )
}

# Geometric means of the columns of `measure(draw)`, where they were measured.
over_draws <- function(draws, measure) {
  rows <- do.call(rbind, lapply(seq_len(draws), measure))
  Filter(Negate(is.na), lapply(rows, function(x) geometric_mean(stats::na.omit(x))))
}

measure_all <- function(graphons, with_peers) {
  cases <- expand.grid(name = names(graphons), n = c(1000, 2000), stringsAsFactors = FALSE)
  do.call(rbind, Map(function(name, n) {
    means <- over_draws(draws, function(draw) measure(graphons[[name]], n, draw, with_peers))
    data.frame(graphon = name, n = n, means)
  }, cases$name, cases$n))
}

against_floor <- function(graphon, draw) {
  g <- draw_graph(graphon, 1000, draw)
  floor <- remembered("floor", list(g$store, g$truth$latent, body(floor_of)), floor_of(g))
  set.seed(draw)
  plain_time <- cpu_seconds(plain <- fit_graphon_ensemble(g, smooth = FALSE))
  time <- cpu_seconds(ensemble <- fit_graphon_ensemble(g))
  fits <- list(
    fit = fit_graphon(g), oracle = oracle_of(g, 32), histograms_only = plain, ensemble = ensemble,
    smooth = fit_graphon_smooth(g)
  )
  errors <- vapply(fits, graphon_error, 0, g)
  data.frame(floor, t(errors / floor), smooth_member_time = time / plain_time)
}

# The standard deviation of the fitted probability of a link, over the pairs of a graph that has no
# structure.
noise_spread <- function(n, probability, ...) {
  graphon <- graphon_model(function(x, y) probability + 0 * x, ...)
  vapply(seq_len(setting("BENCH_NOISE_DRAWS", 10)), function(draw) {
    link <- fitted(fit_graphon_ensemble(draw_graph(graphon, n, draw)), type = "link")[, , 1]
    stats::sd(link[length(n) == 2 | row(link) != col(link)])
  }, 0)
}

invisible(fit_graphon_ensemble(draw_graph(paper_graphons$W1, 300, 0))) # loads the code
paper <- measure_all(paper_graphons, with_peers = TRUE)
show("MSE on the paper's graphons", paper)
own <- measure_all(own_graphons, with_peers = FALSE)
show("MSE on other graphons", own)

floors <- do.call(rbind, lapply(c(paper_graphons, own_graphons), function(graphon) {
  means <- over_draws(floor_draws, function(draw) against_floor(graphon, draw))
  data.frame(graphon = graphon$name, means)
}))
show("The floor's MSE at n = 1000, and the others' over it", floors)

spreads <- list(
  "G(400, 0.08)" = noise_spread(400, 0.08), "G(300, 0.5)" = noise_spread(300, 0.5),
  "G(1000, 0.005)" = noise_spread(1000, 0.005),
  "directed, 300, 0.1" = noise_spread(300, 0.1, directed = "keep"),
  "two-mode, 200 x 400, 0.08" = noise_spread(c(200, 400), 0.08, bipartite = TRUE)
)
show("Standard deviation of the ensemble's fitted values on pure noise", data.frame(
  graph = names(spreads), median = vapply(spreads, stats::median, 0), most = vapply(spreads, max, 0)
))

# An estimator must learn each node's position, which the oracle is told. Without bias, that costs
# 2 / n times the mean over x of (integral of W_x^2) / (integral of W_x^2 / (W (1 - W))), for each
# of the two decorations.
side <- (seq_len(400) - 0.5) / 400
information <- vapply(side, function(x) mean(side^2 / (x * side * (1 - x * side))), 0)
product <- own[own$graphon == "product", ]
show("The Cramer-Rao cost of unknown positions in W = xy, over the oracle's MSE", data.frame(
  n = product$n, over_oracle = 2 * 2 * mean(mean(side^2) / information) / product$n / product$oracle
))

cat("\n")
target("W1 to W3, ensemble over oracle", geometric_mean(paper$over_oracle), at_most = 0.9)
if (peer_draws > 0) {
  target("W1 to W3, ensemble over the best peer", paper$over_best_peer, at_most = 1)
}
target("other graphons together, over oracle", geometric_mean(own$over_oracle), at_most = 1.25)
for (name in names(own_graphons)) {
  target(paste(name, "over oracle"), own$over_oracle[own$graphon == name], at_most = 1.25)
}
target("ensemble time over one fit's", c(paper$over_fit_time, own$over_fit_time), at_most = 15)
target("time with the smooth member over without", floors$smooth_member_time, at_most = 2)
target("standard deviation on pure noise", unlist(spreads), at_most = 0.005)
finish()
