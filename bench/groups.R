# fit_groups() at its defaults, beside igraph's Leiden and Debian's python3-graph-tool.
# BENCH_PARTS picks among known, clear, noise, faint and speed. BENCH_SEEDS sets the fits of each
# real network and the graphs of each planted kind, BENCH_DRAWS the graphs of noise, and BENCH_NODES
# the largest size.
source("bench/lib/common.R")
source("bench/lib/large.R")
source("bench/lib/groups.R")

seeds <- seq_len(setting("BENCH_SEEDS", 3))
has_graph_tool <- setting("BENCH_PEERS", 1) == 1 &&
  system2("/usr/bin/python3", c("-c", shQuote("import graph_tool")), stderr = FALSE) == 0

agreement <- function(one, other, method = "nmi") {
  igraph::compare(match(one, unique(one)), match(other, unique(other)), method)
}

ours <- function(graph, ...) {
  suppressWarnings(fit_groups(graph, ...), classes = "decographon_warning_chains_disagree")
}

# The linked pairs, as positions.
links_of <- function(graph) {
  edges <- as.data.frame(graph)
  ends <- rbind(edges$from, edges$to)
  ends <- match(ends, methods::as(graph$nodes$name, typeof(ends)))
  igraph::simplify(igraph::make_graph(ends, graph$n, directed = FALSE))
}

leiden <- function(links) {
  igraph::cluster_leiden(links, objective_function = "modularity")$membership
}

# list(seconds, labels). It has one seed of its own.
graph_tool <- function(links) {
  if (!has_graph_tool) {
    return(list(seconds = NA, labels = NULL))
  }
  file <- tempfile()
  utils::write.csv(igraph::as_edgelist(links), file, row.names = FALSE)
  arguments <- c("-Wignore", "bench/lib/graph-tool.py", shQuote(file), igraph::vcount(links))
  time <- system.time(lines <- system2("/usr/bin/python3", arguments, stdout = TRUE))
  list(seconds = sum(time[4:5]), labels = as.numeric(lines[-1]))
}

# A row for each case, with the means of `measure(case)` over the draws.
over_cases <- function(cases, draws, measure) {
  means <- lapply(cases, function(make) {
    colMeans(do.call(rbind, lapply(draws, function(draw) {
      set.seed(draw)
      measure(make())
    })))
  })
  data.frame(case = names(cases), do.call(rbind, means))
}

known_groups <- function() {
  folder <- file.path(Sys.getenv("DECOGRAPHON_DATA"), "groups")
  if (!dir.exists(folder)) {
    return(cat("\nThe real networks are left out, as DECOGRAPHON_DATA is not set.\n"))
  }
  names <- sub("-edges.csv", "", list.files(folder, "-edges.csv"))
  table <- do.call(rbind, lapply(names, function(name) {
    read <- function(part) utils::read.csv(file.path(folder, paste0(name, "-", part, ".csv")))
    graph <- decorated_graph(read("edges"), nodes = read("nodes"))
    known <- graph$nodes$label
    by_seed <- function(find) lapply(seeds, function(seed) withr::with_seed(seed, find()))
    score <- function(found) mean(vapply(found, agreement, 0, known))
    fits <- by_seed(function() ours(graph))
    labels <- lapply(fits, block_labels)
    peer <- graph_tool(links_of(graph))$labels
    data.frame(
      network = name, k = paste(unique(range(vapply(labels, max, 0))), collapse = "-"),
      untold = score(labels),
      told = score(by_seed(function() block_labels(ours(graph, length(unique(known)))))),
      leiden = score(by_seed(function() leiden(links_of(graph)))),
      graph_tool = if (has_graph_tool) agreement(peer, known) else NA,
      between_seeds = min(utils::combn(labels, 2, function(two) agreement(two[[1]], two[[2]]))),
      warned = mean(vapply(fits, function(fit) any(grepl("disagree", capture.output(fit))), NA))
    )
  }))
  show("NMI with the known groups, and the lowest between two seeds", table)
  means <- colMeans(table[c("untold", "told", "leiden", "graph_tool")])
  show("Means", as.data.frame(t(means)))
  target("mean NMI, untold", means[["untold"]], at_least = max(means[3:4], na.rm = TRUE))
  target("mean NMI, told k", means[["told"]], at_least = 0.76)
  unsteady <- table$between_seeds < 0.85
  target("share of fits that warn where seeds disagree", c(1, table$warned[unsteady]), at_least = 1)
}

clear_groups <- function() {
  table <- over_cases(clear_cases, seeds, function(case) {
    fit <- ours(case$graph)
    score <- function(labels) agreement(labels, case$group, "adjusted.rand")
    c(
      planted = max(case$group), k = fit$k, fit_groups = score(fit$labels),
      leiden = score(leiden(links_of(case$graph)))
    )
  })
  show("Adjusted Rand index with planted groups", table)
  target("communities with hubs", table$fit_groups[1], at_least = 0.95)
  target("the other kinds", table$fit_groups[-1], at_least = 0.85)
}

noise <- function() {
  table <- over_cases(noise_cases, seq_len(setting("BENCH_DRAWS", 20)), function(case) {
    c(one_group = ours(case$graph)$k == 1, leiden_groups = max(leiden(links_of(case$graph))))
  })
  show("Noise", table)
  target("share of graphs with one group", table$one_group, at_least = 0.95)
}

calibration <- function() {
  table <- over_cases(faint_cases, seeds, function(case) {
    fit <- ours(case$graph)
    sure <- mean(apply(block_probabilities(fit), 1, max))
    right <- share_right(fit$labels, case$group)
    c(k = fit$k, largest_probability = sure, right = right, mean_gap = abs(sure - right))
  })
  show("Near the limit of detection", table)
  target("calibration", abs(table$largest_probability - table$right), at_most = 0.03)
}

# Times are those of the processor, summed over the threads.
large_fit <- function(n, with_graph_tool) {
  edges <- planted_edges(n)
  graph <- suppressMessages(decorated_graph(edges[1:2], nodes = seq_len(n)))
  score <- function(labels) agreement(labels, attr(edges, "group"), "adjusted.rand")
  time <- sum(system.time(fit <- ours(graph))[1:2])
  peak <- resident_bytes("VmHWM") / 2^30
  links <- links_of(graph)
  peer <- if (with_graph_tool) graph_tool(links)
  data.frame(
    nodes = n, k = fit$k, rand = score(fit$labels), seconds = time, peak_gib = peak,
    leiden_s = sum(system.time(found <- leiden(links))[1:2]), leiden_rand = score(found),
    graph_tool_s = if (with_graph_tool) peer$seconds else NA,
    graph_tool_rand = if (is.null(peer$labels)) NA else score(peer$labels)
  )
}

speed <- function() {
  n <- setting("BENCH_NODES", 1e5)
  table <- rbind(
    in_fresh_process("large_fit", n / 10, TRUE), in_fresh_process("large_fit", n, FALSE)
  )
  show("50 planted groups, with ten edges a node", table)
  if (has_graph_tool) {
    target("speed over graph-tool", table$graph_tool_s[1] / table$seconds[1], at_least = 10)
  }
  target("groups missed or added", abs(table$k - 50), at_most = 0)
  target("time over Leiden's", table$seconds[2] / table$leiden_s[2], at_most = 10)
  target("GiB at the peak", table$peak_gib, at_most = 1)
  target("time for ten times the edges", table$seconds[2] / table$seconds[1], at_most = 15)
}

serve_fresh_process()

parts <- c(
  known = known_groups, clear = clear_groups, noise = noise, faint = calibration, speed = speed
)
for (part in parts[bench_parts(names(parts))]) {
  part()
}
finish()
