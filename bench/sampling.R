# Sampling large sparse graphs: the time beside one fit of the result, and its growth with the nodes
# at a mean degree of about 20. None of these graphons declares a bound.
source("bench/lib/common.R")
n <- setting("BENCH_NODES", 100000)

sparse_graphons <- function(n) {
  density <- 20 / n
  groups <- density * (0.2 + 40 * diag(50))
  group <- function(at) ceiling(50 * at)
  list(
    product = graphon_model(function(x, y) 4 * density * x * y),
    blocks = graphon_model(function(x, y) groups[cbind(group(x), group(y))]),
    hubs = graphon_model(function(x, y) pmin(1, 0.16 * density / (x * y)^0.6)),
    # Nearly all the edges lie in a band that is far narrower than any grid.
    band = graphon_model(function(x, y) ifelse(abs(x - y) < density / 2, 0.9, density / 10)),
    layers = graphon_model(function(x, y) {
      first <- 5 * density * exp(-20 * abs(x - y))
      second <- density * (x + y) / 2
      cbind((1 - first) * (1 - second), first * (1 - second), (1 - first) * second, first * second)
    }, layers = c("a", "b")),
    directed = graphon_model(function(x, y) density * plogis(4 * (y - x)), directed = "keep"),
    two_mode = graphon_model(function(x, y) 3 * density * x * y^2, bipartite = TRUE),
    weighted = graphon_model(
      function(x, y) list(link = density * (x + y), meanlog = x * y),
      weights = "lnorm"
    )
  )
}

times <- do.call(rbind, Map(function(name, large, small) {
  g <- draw_graph(large, n, 1)
  sampling <- median_seconds(
    small = function() draw_graph(small, n / 10, 1), large = function() draw_graph(large, n, 1),
    times = 3
  )
  data.frame(
    graphon = name, edges = length(g$store$node) / 2, sample_tenth = sampling[["small"]],
    sample = sampling[["large"]], fit = seconds(fit_graphon(g))
  )
}, names(sparse_graphons(n)), sparse_graphons(n), sparse_graphons(n / 10)))
times$over_fit <- times$sample / times$fit
times$growth <- times$sample / times$sample_tenth
show(sprintf("Seconds to sample %d nodes or a tenth as many, and to fit them", n), times)
target("time to sample, in default fits of the result", times$over_fit, at_most = 1)
target("time for ten times the nodes", times$growth, at_most = 15)
finish()
