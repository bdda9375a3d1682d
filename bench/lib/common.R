# What the benchmarks share. Each runs from the top of the checkout: see bench/run.
library(decographon)

# A whole number from the environment, such as BENCH_DRAWS.
setting <- function(name, default) {
  as.integer(Sys.getenv(name, default))
}

options(width = 160, decographon.threads = setting("BENCH_THREADS", 2))

# The parts of a script that BENCH_PARTS names, with commas between them, or else all of them.
bench_parts <- function(...) {
  wanted <- strsplit(Sys.getenv("BENCH_PARTS"), ",")[[1]]
  if (length(wanted) == 0) c(...) else intersect(c(...), wanted)
}

# Processor time, which a busy machine changes far less than it does the clock's.
cpu_seconds <- function(code) {
  sum(system.time(code)[-3], na.rm = TRUE)
}

seconds <- function(code) {
  invisible(gc())
  began <- Sys.time()
  force(code)
  as.numeric(Sys.time() - began, units = "secs")
}

# The median time of each function. They take turns, so that a slow spell falls on all alike.
median_seconds <- function(..., times = 7) {
  jobs <- list(...)
  timings <- replicate(times, vapply(jobs, function(job) seconds(job()), 0))
  apply(matrix(timings, length(jobs), dimnames = list(names(jobs))), 1, stats::median)
}

geometric_mean <- function(x) {
  exp(mean(log(x)))
}

show <- function(title, table) {
  cat("\n", title, "\n", sep = "")
  print(table, digits = 4, row.names = FALSE)
}

# Prints the worst of `values` beside its bound, and makes the script fail if it misses.
target <- function(what, values, at_most = NULL, at_least = NULL) {
  worst <- if (is.null(at_most)) min(values) else max(values)
  met <- if (is.null(at_most)) worst >= at_least else worst <= at_most
  bound <- if (is.null(at_most)) paste("at least", at_least) else paste("at most", at_most)
  cat(sprintf("%-6s %s: %.5g (%s)\n", if (met) "met" else "MISSED", what, worst, bound))
  options(bench.missed = !met || getOption("bench.missed", FALSE))
}

finish <- function() {
  quit(status = as.integer(getOption("bench.missed", FALSE)))
}

# The same graph in every benchmark and every run.
draw_graph <- function(graphon, n, draw) {
  set.seed(1000 * draw + 7)
  sample_decorated_graph(graphon, n)
}

paper_graphons <- lapply(c(W1 = "W1", W2 = "W2", W3 = "W3"), example_graphon)

# The block means of any labels, which is how every histogram here is scored.
histogram_of <- function(g, labels) {
  control <- graphon_control(init = unname(labels), max_sweeps = 0)
  fit_graphon(g, shapes = "none", control = control)
}

oracle_of <- function(g, k) {
  histogram_of(g, ceiling(rank(g$truth$latent) / g$n * k))
}

# `layers` is an n x n x layers array.
nethist_labels <- function(layers, k) {
  nethist::multinethist(layers, h = nrow(layers) %/% k)$cluster
}

real_networks <- function() {
  folder <- Sys.getenv("DECOGRAPHON_DATA")
  if (folder == "") {
    cat("\nThe real networks are left out, as DECOGRAPHON_DATA is not set.\n")
    return(list())
  }
  list(
    diseasome = diseasome(file.path(folder, "diseasome", "DSG_network_from_OMIM.csv")),
    polblogs = read_decorated_graph(
      file.path(folder, "polblogs", "polblogs.txt"),
      directed = "either"
    ),
    aucs = read_decorated_graph(file.path(folder, "aucs", "aucs.mpx"))
  )
}
