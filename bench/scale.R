# Large sparse graphs, from a data frame of edges to their groups, each in a fresh process.
# BENCH_NODES sets the size, and BENCH_PEERS=0 leaves out igraph and graph-tool, which take most of
# the time. graph-tool is Debian's python3-graph-tool.
source("bench/lib/common.R")
source("bench/lib/large.R")

nodes <- setting("BENCH_NODES", 1e6)
with_peers <- setting("BENCH_PEERS", 1) == 1

saved_edges <- function(n, heavy = FALSE) {
  file <- tempfile()
  saveRDS(planted_edges(n, heavy), file, compress = FALSE)
  file
}

# After the first fit, fits on two threads and on one take turns, `times` times each.
our_fit <- function(file, k, times = 0) {
  edges <- readRDS(file)
  group <- attr(edges, "group")
  build <- seconds(g <- suppressMessages(decorated_graph(edges, nodes = seq_along(group))))
  run <- function(threads = 2) {
    withr::with_seed(1, fit_graphon(g, k = k, control = graphon_control(threads = threads)))
  }
  first <- seconds(fit <- run())
  peak <- resident_bytes("VmHWM")
  again <- if (times > 0) median_seconds(two = run, one = function() run(1), times = times)
  data.frame(
    nodes = g$n, k = fit$k, build_s = build, fit_s = first,
    two_threads_gain = if (times > 0) again[["one"]] / again[["two"]] else NA,
    peak_gib = peak / 2^30, recovered = recovered(fit$labels, group)
  )
}

igraph_fit <- function(file) {
  edges <- readRDS(file)
  build <- seconds(g <- igraph::graph_from_data_frame(edges, directed = FALSE))
  set.seed(1)
  fit <- seconds(found <- igraph::cluster_leiden(g, objective_function = "modularity"))
  group <- attr(edges, "group")[as.integer(igraph::V(g)$name)]
  data.frame(
    groups = length(found), build_s = build, fit_s = fit, peak_gib = resident_bytes("VmHWM") / 2^30,
    recovered = recovered(found$membership, group)
  )
}

# 100,000 x 50,000 at the default size, with a link for each node of the large graph.
two_mode_fit <- function(links) {
  set.seed(1)
  sides <- c(links / 10, links / 20)
  row <- sample.int(sides[1], links, TRUE)
  group <- ifelse(stats::runif(links) < 0.7, row %% 50, sample.int(50, links, TRUE) - 1)
  column <- 50 * sample.int(sides[2] / 50, links, TRUE) - (50 - group) %% 50
  g <- suppressMessages(decorated_graph(data.frame(row, column), bipartite = TRUE))
  do.call(rbind, lapply(list(50, "bandwidth"), function(k) {
    time <- seconds(fit <- fit_graphon(g, k = k))
    data.frame(
      k = paste(fit$k, collapse = " x "), fit_s = time, peak_gb = resident_bytes("VmHWM") / 1e9,
      recovered = recovered(fit$labels, as.integer(g$nodes$name) %% 50)
    )
  }))
}

beside_graph_tool <- function(n) {
  edges <- planted_edges(n)
  file <- tempfile()
  utils::write.csv(edges[1:2], file, row.names = FALSE)
  arguments <- c("-Wignore", "bench/lib/graph-tool.py", shQuote(file), n)
  peer <- as.numeric(system2("/usr/bin/python3", arguments, stdout = TRUE))
  score <- function(method, time, labels) {
    data.frame(
      method = method, seconds = time, blocks = length(unique(labels)),
      recovered = recovered(labels, attr(edges, "group"))
    )
  }
  ours <- lapply(list(50, "bandwidth", "cv"), function(k) {
    time <- seconds(fit <- suppressMessages(fit_graphon(edges, k = k, nodes = seq_len(n))))
    score(paste("fit_graphon(), k =", k), time, fit$labels)
  })
  do.call(rbind, c(ours, list(score("graph-tool, minimize_blockmodel_dl()", peer[1], peer[-1]))))
}

serve_fresh_process()

files <- c(plain = saved_edges(nodes), heavy = saved_edges(nodes, heavy = TRUE))
on_both <- function(name, ...) {
  cbind(degrees = names(files), do.call(rbind, lapply(files, in_fresh_process, name = name, ...)))
}
fixed <- on_both("our_fit", k = 50, times = 5)
default <- on_both("our_fit", k = "bandwidth")
show("50 planted groups", rbind(fixed, default))
two_mode <- in_fresh_process("two_mode_fit", nodes)
show(sprintf("A two-mode graph with %g million links", nodes / 1e6), two_mode)

if (with_peers) {
  peer <- on_both("igraph_fit")
  show(paste("igraph", utils::packageVersion("igraph"), "with Leiden"), peer)
  if (system2("/usr/bin/python3", c("-c", shQuote("import graph_tool")), stderr = FALSE) == 0) {
    show("Beside graph-tool at 10,000 nodes", beside_graph_tool(10000L))
  } else {
    cat("\ngraph-tool is left out: install python3-graph-tool.\n")
  }
}

cat("\n")
total <- function(case) case$build_s + case$fit_s
if (with_peers) {
  target("k = 50, speed over igraph", total(peer) / total(fixed), at_least = 3)
  target("default fit, speed over igraph", total(peer) / total(default), at_least = 1)
}
target("share of nodes in their planted group", fixed$recovered[1], at_least = 0.99)
target("k = 50, GiB at the peak, input included", fixed$peak_gib, at_most = 2)
target("two threads over one", fixed$two_threads_gain, at_least = 1.6)
target("two-mode graph, GB at the peak", two_mode$peak_gb, at_most = 1.5)
finish()
