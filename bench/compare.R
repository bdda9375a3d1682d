# compare_graphs(): its level, its power beside two other tests, and its speed.
#   BENCH_PARTS=level,power,speed  BENCH_DRAWS=334  BENCH_NODES=200  BENCH_PERMUTATIONS=199
source("bench/lib/common.R")
source("bench/lib/changes.R")
parts <- bench_parts("level", "power", "speed")
draws <- setting("BENCH_DRAWS", 334)
permutations <- setting("BENCH_PERMUTATIONS", 199)
set.seed(1)

ours <- function(waves, ...) compare_graphs(waves$x, waves$y, ..., permutations = permutations)

if ("level" %in% parts) {
  cases <- expand.grid(
    graphon = names(change_graphons), persisting = c(0, 0.5, 0.9), density = c("test", "ignore"),
    stringsAsFactors = FALSE
  )
  rates <- t(mapply(function(graphon, persisting, density) {
    rowMeans(replicate(draws, {
      prob <- change_graphons[[graphon]](setting("BENCH_NODES", 200))
      waves <- draw_waves(prob, prob * if (density == "test") 1 else 0.7, persisting)
      test <- ours(waves, density = density)
      least <- vapply(test[c("nodes", "blocks")], function(table) min(table$p.adjusted), 0)
      c(rejects = test$p.value, least) <= 0.05
    }))
  }, cases$graphon, cases$persisting, cases$density))
  show("With no change: tests that reject, or name a node or a block pair", cbind(cases, rates))
  by <- function(factor) stats::aggregate(rates, list(case = cases[[factor]], cases$density), mean)
  pooled <- rbind(by("graphon"), by("persisting"))
  show(paste("The same, by", 3 * draws, "tests"), pooled)
  target("the highest share that rejects", pooled$rejects, at_most = 0.065)
  target("the highest with a false discovery", c(pooled$nodes, pooled$blocks), at_most = 0.065)
}

if ("power" %in% parts) {
  cases <- expand.grid(change = names(changes), persisting = c(0, 0.5), stringsAsFactors = FALSE)
  power <- t(mapply(function(change, persisting) {
    rowMeans(replicate(ceiling(draws / 2), {
      waves <- changes[[change]](persisting)
      peers <- c(density = density_test(waves), tracy_widom = tracy_widom_test(waves))
      c(ours = ours(waves)$p.value, peers) <= 0.05
    }))
  }, cases$change, cases$persisting))
  show("Power at the 5% level", cbind(cases, power))
  power <- power[cases$change %in% names(changes)[1:4], ]
  target("the most that we are behind", pmax(power[, 2], power[, 3]) - power[, 1], at_most = 0.1)
  target("our lead on average", colMeans(power[, 1] - power[, -1]), at_least = 0)
}

if ("speed" %in% parts) {
  g <- real_networks()$diseasome
  g <- if (is.null(g)) sample_decorated_graph(example_graphon("W3"), 779) else g
  fit <- fit_graphon_ensemble(g)
  other <- simulate(fit)[[1]]
  times <- median_seconds(
    compare = function() compare_graphs(g, other), ensemble = function() fit_graphon_ensemble(g),
    times = 3
  )
  show("Seconds on the diseasome and a graph simulated from its fit", as.data.frame(t(times)))
  target("999 flips over the ensemble's fit", times[[1]] / times[[2]], at_most = 1)
  waves <- replicate(2, large_wave(1e5, 1e6), simplify = FALSE)
  time <- seconds(compare_graphs(waves[[1]], waves[[2]]))
  target("seconds for 100,000 nodes and 2,000,000 pairs that differ", time, at_most = 60)
}
finish()
