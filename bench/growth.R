# What ten times the nodes cost in each step, at the same degree and with 50 planted groups. Each
# figure is from a fresh process. Memory is its peak, input included, less what it held at the
# start. BENCH_NODES sets the larger size; the link model and the smooth fit get a tenth of it.
source("bench/lib/common.R")
source("bench/lib/large.R")
nodes <- setting("BENCH_NODES", 1e6)

# `on` names the input, which is made beforehand.
steps <- list(
  "build" = list(on = "edges", run = function(x) decorated_graph(x)),
  "build, text ids" = list(on = "text", run = function(x) decorated_graph(x)),
  "fit_graphon(k = 50)" = list(on = "graph", run = function(x) fit_graphon(x, k = 50)),
  "ensemble, k = 50" = list(on = "graph", run = function(x) fit_graphon_ensemble(x, k = 50)),
  "predict(), a pair a node" = list(on = "fit", run = function(x) {
    predict(x, cbind(2:x$graph$n, 2:x$graph$n - 1L))
  }),
  "simulate()" = list(on = "fit", run = function(x) simulate(x)),
  "fit_links()" = list(on = "graph", tenth = TRUE, run = function(x) fit_links(x)),
  "missing_links()" = list(on = "links", tenth = TRUE, run = function(x) missing_links(x)),
  "fit_graphon_smooth()" = list(on = "graph", tenth = TRUE, run = function(x) fit_graphon_smooth(x))
)

# The time is the least of some runs, as the machine can only add to it.
measure <- function(step, file, times) {
  invisible(gc())
  idle <- resident_bytes("VmRSS")
  input <- readRDS(file)
  run <- function(time) {
    seconds(withr::with_seed(1, suppressWarnings(suppressMessages(steps[[step]]$run(input)))))
  }
  first <- run()
  bytes <- resident_bytes("VmHWM") - idle
  c(s = min(first, vapply(seq_len(if (first < 15) times - 1 else 0), run, 0)), mb = bytes / 1e6)
}

serve_fresh_process()

make_input <- function(on, n, heavy) {
  edges <- planted_edges(n, heavy)
  graph <- function() suppressMessages(decorated_graph(edges, nodes = seq_len(n)))
  switch(on,
    edges = edges,
    text = replace(edges, 1:2, lapply(edges[1:2], function(id) sprintf("n%d", seq_len(n))[id])),
    graph = graph(),
    fit = fit_graphon(graph(), k = 50),
    links = fit_links(graph())
  )
}

grow <- function(step, heavy) {
  sizes <- nodes / c(10, 1) / if (isTRUE(steps[[step]]$tenth)) 10 else 1
  found <- vapply(sizes, function(n) {
    file <- withr::local_tempfile()
    saveRDS(make_input(steps[[step]]$on, n, heavy), file, compress = FALSE)
    in_fresh_process("measure", step, file, times = 3)
  }, c(s = 0, mb = 0))
  data.frame(
    step = step, degrees = if (heavy) "heavy-tailed" else "even", nodes = sizes[2],
    seconds = found["s", 2], time_ratio = found["s", 2] / found["s", 1],
    mb = found["mb", 2], memory_ratio = found["mb", 2] / found["mb", 1]
  )
}

found <- do.call(rbind, Map(grow, rep(names(steps), each = 2), c(FALSE, TRUE)))
show("Beside a tenth of the nodes", found)

cat("\n")
target("time for ten times the nodes", found$time_ratio, at_most = 15)
target("memory for ten times the nodes", found$memory_ratio, at_most = 11)
finish()
