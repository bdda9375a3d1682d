# The ensemble's error against the oracle histogram and other packages, and its time against one
# fit's. BENCH_DRAWS graphs of each kind; the other packages run on the first BENCH_PEER_DRAWS.
source("bench/lib/common.R")
source("bench/lib/graphons.R")
source("bench/lib/peers.R")
draws <- setting("BENCH_DRAWS", 5)
peer_draws <- setting("BENCH_PEER_DRAWS", 1)

measure <- function(graphon, n, draw, with_peers) {
  g <- draw_graph(graphon, n, draw)
  k <- ceiling(sqrt(n))
  fit_time <- seconds(fit <- fit_graphon(g))
  ensemble_time <- seconds(ensemble <- fit_graphon_ensemble(g))
  peers <- c(nethist = NA, usvt = NA, smoothing = NA)
  if (with_peers && draw <= peer_draws) {
    peers <- peer_errors(g, k)
  }
  error <- graphon_error(ensemble, g)
  data.frame(
    graphon = graphon$name, n = n, oracle = graphon_error(oracle_of(g, k), g),
    fit = graphon_error(fit, g), ensemble = error, t(peers), over_best_peer = error / min(peers),
    fit_s = fit_time, ensemble_s = ensemble_time
  )
}

# Geometric means over the draws; median times.
measure_all <- function(graphons, with_peers) {
  cases <- expand.grid(name = names(graphons), n = c(1000, 2000), stringsAsFactors = FALSE)
  do.call(rbind, Map(function(name, n) {
    rows <- do.call(rbind, lapply(seq_len(draws), function(draw) {
      measure(graphons[[name]], n, draw, with_peers)
    }))
    means <- lapply(rows[3:9], function(x) geometric_mean(stats::na.omit(x)))
    data.frame(
      rows[1, 1:2], means[!is.na(means)], over_oracle = means$ensemble / means$oracle,
      ensemble_s = stats::median(rows$ensemble_s),
      over_fit_time = stats::median(rows$ensemble_s) / stats::median(rows$fit_s)
    )
  }, cases$name, cases$n))
}

invisible(fit_graphon_ensemble(draw_graph(paper_graphons$W1, 300, 0))) # loads the code
paper <- measure_all(paper_graphons, with_peers = TRUE)
show("MSE on the paper's graphons", paper)
own <- measure_all(own_graphons, with_peers = FALSE)
show("MSE on other graphons", own)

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
target("W1 to W3, ensemble over the best peer", paper$over_best_peer, at_most = 1)
target("other graphons together, over oracle", geometric_mean(own$over_oracle), at_most = 1.25)
for (name in names(own_graphons)) {
  target(paste(name, "over oracle"), own$over_oracle[own$graphon == name], at_most = 1.25)
}
target("ensemble time over one fit's", c(paper$over_fit_time, own$over_fit_time), at_most = 15)
finish()
