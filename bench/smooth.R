# The smooth graphon: its error beside the floor, its intervals, its test of the order, and its
# speed. bench/speed.R times it beside nethist. BENCH_LARGE=0 leaves out the graph of 100,000
# nodes.
source("bench/lib/common.R")
source("bench/lib/floor.R")
source("bench/lib/graphons.R")
source("bench/lib/graphons-kinds.R")
source("bench/lib/peers.R")

draws <- seq_len(setting("BENCH_DRAWS", 3))
smooth_graphons <- own_graphons[names(own_graphons) != "communities"]
curved_graphons <- awkward_graphons[names(awkward_graphons) != "blocks"]
stepped_graphons <- c(own_graphons["communities"], awkward_graphons["blocks"])

# The share of the true values that 95% intervals cover, and their mean width, over random pairs.
interval_figures <- function(fit, g, type = "prob", true_values = identity) {
  space <- decographon:::pair_space(g)
  pairs <- decographon:::sample_pairs(space, 3000)
  found <- predict(fit, cbind(pairs$i, pairs$j - space$rows), type = type, interval = TRUE)
  latent <- g$truth$latent
  truth <- true_values(as.function(g$truth$model)(latent[pairs$i], latent[pairs$j]))
  c(
    cover = mean(found$lower <= truth & truth <= found$upper),
    width = mean(found$upper - found$lower)
  )
}

# A row for each graphon and n: the means over the draws of `figures(fit, g)` and of the warning.
measure <- function(graphons, sizes, figures) {
  cases <- expand.grid(graphon = names(graphons), n = sizes, stringsAsFactors = FALSE)
  cbind(cases, do.call(rbind, Map(function(name, n) {
    colMeans(do.call(rbind, lapply(draws, function(draw) {
      g <- draw_graph(graphons[[name]], n, draw)
      fit <- fit_graphon_smooth(g)
      c(figures(fit, g), warned = !glance(fit)$has_order)
    })))
  }, cases$graphon, cases$n)), row.names = NULL)
}

measure_finite <- function(graphons, sizes) {
  table <- measure(graphons, sizes, function(fit, g) {
    key <- list(g$truth$latent, g$store)
    c(
      mse = graphon_error(fit, g, max_pairs = 1e5),
      floor = remembered("floor", key, floor_of(g)), interval_figures(fit, g)
    )
  })
  cbind(table, over_floor = table$mse / table$floor)
}

smooth <- measure_finite(c(paper_graphons, smooth_graphons, curved_graphons), c(300, 1000))
show("Smooth graphons", smooth)
show("Graphons with steps, where the floor is tiny", measure_finite(stepped_graphons, 1000))
kinds <- rbind(
  measure_finite(directed_graphons, 600),
  measure_finite(two_mode_graphons, list(c(600, 400)))
)
kinds$n <- vapply(kinds$n, paste, "", collapse = " x ")
show("Directed and two-mode graphons", kinds)

weighted_graphons <- sapply(c("kumaraswamy", "kumaraswamy_percolated"), example_graphon,
  simplify = FALSE
)
kumaraswamy_mean <- function(law) {
  law <- as.data.frame(law)
  (if (is.null(law$link)) 1 else law$link) * law$b * beta(1 + 1 / law$a, law$b)
}
weights <- measure(weighted_graphons, 1000, function(fit, g) {
  error <- function(fit) graphon_error(fit, g, metric = "wasserstein", max_pairs = 5000)
  apart <- upper.tri(diag(g$n))
  c(
    wasserstein = error(fit), oracle = error(oracle_of(g, ceiling(g$n^(3 / 7)))),
    mean_over_data = mean(fitted(fit, "mean")[, , 1][apart]) / mean(as.matrix(g)[apart]),
    interval_figures(fit, g, "mean", kumaraswamy_mean)
  )
})
show("Weights, with intervals for the mean", weights)

plane_graph <- function(n) {
  distance <- as.matrix(stats::dist(matrix(stats::runif(2 * n), n)))
  linked <- upper.tri(distance) & stats::runif(n * n) < stats::plogis(2 - 7 * distance)
  decorated_graph(1 * (linked | t(linked)))
}
set.seed(1)
unordered <- c(lapply(c("plane, 300" = 300, "plane, 600" = 600), plane_graph), real_networks())
tests <- do.call(rbind, lapply(unordered, function(g) glance(fit_graphon_smooth(g))))
tests <- cbind(graph = names(unordered), tests[c("gain", "gain_z", "disagreement", "has_order")])
show("Networks of more than one dimension", tests)

# Each node has about 20 edges.
sparse_graph <- function(n) {
  rate <- 100 / n
  draw_graph(graphon_model(function(x, y) rate * exp(-9 * abs(x - y))), n, 1)
}
sizes <- if (setting("BENCH_LARGE", 1) == 1) c(1e4, 1e5) else c(2500, 25000)
growing <- c(
  lapply(c(1000, 3000), draw_graph, graphon = paper_graphons$W1, draw = 1),
  lapply(sizes, sparse_graph)
)
growth <- do.call(rbind, lapply(growing, function(g) {
  time <- seconds(fit <- fit_graphon_smooth(g))
  data.frame(
    n = g$n, edges = glance(fit)$edges, seconds = time,
    megabytes = as.numeric(object.size(fit) - object.size(g)) / 1e6,
    one_pair_ms = 1000 * median_seconds(function() predict(fit, cbind(1, 2)))
  )
}))
show("Time, and the fit's size beside its graph's", growth)

over_floor <- function(graphons) {
  geometric_mean(smooth$over_floor[smooth$n == 1000 & smooth$graphon %in% names(graphons)])
}
cover <- c(smooth$cover, kinds$cover, weights$cover)
target("W1 to W3, over the floor", over_floor(paper_graphons), at_most = 1.6)
target("other smooth graphons, over the floor", over_floor(smooth_graphons), at_most = 1.45)
target("kink, cycle and halves, over the floor", over_floor(curved_graphons), at_most = 1.45)
target("lowest coverage", cover, at_least = 0.92)
target("highest coverage", cover, at_most = 0.98)
target("Wasserstein error over the oracle's", weights$wasserstein / weights$oracle, at_most = 0.7)
target("mean weight, off the data's by", abs(weights$mean_over_data - 1), at_most = 0.02)
target("warnings on smooth graphons", mean(c(smooth$warned, kinds$warned, weights$warned)), 0.05)
target("warnings on the plane", !tests$has_order[1:2], at_least = 1)
steps <- growth[c(2, 4), ] / growth[c(1, 3), ]
target("growth of the time over that of the pairs", steps$seconds[1] / steps$n[1]^2, at_most = 1)
# Ten times the nodes may take 15 times as long, as they no longer fit the processor's cache.
target("growth of the time over that of the edges", steps$seconds[2] / steps$edges[2], 1.5)
target("milliseconds for one pair", growth$one_pair_ms, at_most = 10)
finish()
