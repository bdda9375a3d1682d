# Dense graphs: how time and memory grow, and what a second thread, shapes and directions cost.
source("bench/lib/common.R")
source("bench/lib/graphons-kinds.R")
source("bench/lib/large.R")

dense_case <- function(n) {
  layers <- as.array(draw_graph(paper_graphons$W3, n, 1))
  extra <- extra_memory(fit <- fit_graphon(layers)) / 1e6
  times <- median_seconds(
    fit = function() fit_graphon(layers), sum = function() sum(layers),
    times = if (n > 5000) 3 else 7
  )
  data.frame(
    n = n, k = fit$k, seconds = times[["fit"]], sums = times[["fit"]] / times[["sum"]],
    extra_mb = extra, allowed_mb = 2 * n^2 / 1e6 + 300
  )
}

serve_fresh_process()

dense <- do.call(rbind, lapply(c(2000, 5000, 10000, 20000), in_fresh_process, name = "dense_case"))
show("W3 from the R array, default settings", dense)

threads <- do.call(rbind, lapply(paper_graphons, function(graphon) {
  layers <- as.array(draw_graph(graphon, 5000, 1))
  on <- function(threads) {
    function() {
      set.seed(1)
      withr::with_options(list(decographon.threads = threads), fit_graphon(layers))
    }
  }
  times <- median_seconds(one = on(1), two = on(2))
  data.frame(graphon = graphon$name, t(times), gain = times[["one"]] / times[["two"]])
}))
show("Threads at n = 5000 (seconds)", threads)

wide <- draw_graph(paper_graphons$W3, 5000, 1)
shapes <- median_seconds(
  bic = function() fit_graphon(wide, k = 300),
  none = function() fit_graphon(wide, k = 300, shapes = "none"), times = 5
)
show("Shapes at n = 5000, k = 300 (seconds)", data.frame(t(shapes)))

# The undirected graph links the same pairs.
direction_cost <- function(name, g, k) {
  undirected <- decorated_graph(as.data.frame(g)[1:2], nodes = g$nodes$name, directed = "either")
  times <- median_seconds(
    directed = function() fit_graphon(g, k = k),
    undirected = function() fit_graphon(undirected, k = k), times = 5
  )
  data.frame(graph = name, n = g$n, k = k, t(times), ratio = times[[1]] / times[[2]])
}
directions <- do.call(rbind, lapply(directed_graphons, function(graphon) {
  direction_cost(graphon$name, draw_graph(graphon, 2000, 1), 45)
}))
planted <- suppressMessages(decorated_graph(planted_edges(1e5)[1:2], directed = "keep"))
directions <- rbind(directions, direction_cost("planted", planted, 50))
show("Directed beside undirected (seconds)", directions)

cat("\n")
growth <- stats::coef(stats::lm(log(seconds) ~ log(n), dense))[[2]]
target("dense time, power of n", growth, at_most = 2.2)
target("dense memory over its allowance", dense$extra_mb / dense$allowed_mb, at_most = 1)
target("two threads over one", threads$gain, at_least = 1.6)
target("shapes' share of time, k = 300", 1 - shapes[["none"]] / shapes[["bic"]], at_most = 0.2)
target("directed over undirected", directions$ratio, at_most = 2.5)
finish()
