# The time to read a long edge list into a graph, as a multiple of the time that data.table::fread()
# takes to read it into a table. `build` is the time of decorated_graph() on that table, and
# `reading` is the multiple that is left without it. BENCH_ROWS sets the rows, and there is a node
# for every ten.
source("bench/lib/common.R")
if (!requireNamespace("data.table", quietly = TRUE)) {
  cat("Left out, as data.table is not installed.\n")
  finish()
}
rows <- setting("BENCH_ROWS", 1e7)
times <- setting("BENCH_TIMES", 3)
n <- rows %/% 10L
data.table::setDTthreads(2)

set.seed(1)
# Distinct pairs, so that no two rows give one pair different weights.
from <- sample.int(n, rows, TRUE)
to <- sample.int(n, rows, TRUE)
once <- from != to & !duplicated(pmin(from, to) * as.numeric(n) + pmax(from, to))
edges <- list(from = from[once], to = to[once])
rm(from, to, once)

tables <- list(
  "whole numbers" = function() edges,
  "with weights" = function() c(edges, list(weight = round(stats::rlnorm(edges$from) + 1, 4))),
  "ids such as 007" = function() lapply(edges, function(id) sprintf("%07d", seq_len(n))[id])
)

results <- do.call(rbind, Map(function(name, table) {
  file <- tempfile(fileext = ".csv")
  on.exit(unlink(file))
  data.table::fwrite(table(), file)
  stopifnot(summary(read_decorated_graph(file))$edges == length(edges$from))
  read <- data.table::fread(file, keepLeadingZeros = TRUE, showProgress = FALSE)
  timing <- median_seconds(
    fread = function() data.table::fread(file, keepLeadingZeros = TRUE, showProgress = FALSE),
    graph = function() read_decorated_graph(file),
    build = function() decorated_graph(read),
    times = times
  )
  ratio <- timing / timing[["fread"]]
  whole <- ratio[["graph"]]
  data.frame(table = name, t(timing), whole, reading = whole - ratio[["build"]])
}, names(tables), tables))

show(paste("Seconds for", format(rows, big.mark = ","), "rows"), results)
target("reading alone, over fread()", results$reading, at_most = 3)
for (row in seq_len(nrow(results))) {
  target(paste("file to graph, over fread(),", results$table[row]), results$whole[row], at_most = 3)
}
finish()
