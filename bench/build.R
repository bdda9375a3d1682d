# Building a graph from a data frame of edges, against Matrix::sparseMatrix() on the same edges, and
# looking up one pair in it. BENCH_NODES sets the size; there are ten edges a node, in two layers.
source("bench/lib/common.R")
source("bench/lib/large.R")

nodes <- setting("BENCH_NODES", 1e6)
times <- setting("BENCH_TIMES", 3)

with_text_ids <- function(edges, n) {
  names <- paste0("user", seq_len(n))
  transform(edges, from = names[edges$from], to = names[edges$to])
}

time_builds <- function(heavy) {
  edges <- planted_edges(nodes, heavy)
  text <- with_text_ids(edges, nodes)
  timings <- median_seconds(
    matrix = function() Matrix::sparseMatrix(edges$from, edges$to, x = 1, dims = c(nodes, nodes)),
    integer = function() decorated_graph(edges), text = function() decorated_graph(text),
    directed = function() decorated_graph(edges, directed = "keep"),
    times = times
  )
  data.frame(degrees = if (heavy) "heavy" else "plain", as.list(timings))
}

# Milliseconds for predict() on one pair, by id, by name and by position.
time_look_ups <- function(edges) {
  text <- decorated_graph(with_text_ids(edges, nodes))
  cases <- list(
    id = list(decorated_graph(edges), c(edges$from[1], edges$to[1])),
    name = list(text, text$nodes$name[c(7, text$n)]), position = list(text, c(7, text$n))
  )
  vapply(cases, function(case) {
    fit <- histogram_of(case[[1]], rep_len(1:2, case[[1]]$n))
    look_up <- function() for (time in 1:20) predict(fit, case[[2]])
    1000 * median_seconds(look_up, times = times) / 20
  }, 0)
}

edges <- planted_edges(nodes)
tenth <- planted_edges(nodes / 10)
memory <- extra_memory(decorated_graph(edges))
growth <- median_seconds(
  function() decorated_graph(edges), function() decorated_graph(tenth),
  times = times
)
look_ups <- time_look_ups(edges)
rm(edges, tenth)
builds <- do.call(rbind, lapply(c(FALSE, TRUE), time_builds))

show(sprintf("Seconds to build a graph of %g million edges", nodes / 1e5), builds)
show("Milliseconds to predict one pair", data.frame(as.list(look_ups)))
cat("\n")
target("integer ids, over sparseMatrix()", builds$integer / builds$matrix, at_most = 4)
target("text ids, over sparseMatrix()", builds$text / builds$matrix, at_most = 8)
target("time for ten times the nodes", growth[1] / growth[2], at_most = 15)
target("milliseconds to predict one pair", look_ups, at_most = 10)
if (!is.na(memory)) {
  target("bytes an edge at the peak, beyond the input", memory / (10 * nodes), at_most = 100)
}
finish()
