# fit_links(), missing_links() and link_prediction() on a large sparse graph with hubs: their times,
# and the whole process's peak memory during each. BENCH_NODES sets the nodes, with ten edges each.
source("bench/lib/common.R")
n <- setting("BENCH_NODES", 100000)

# Heavy-tailed degrees in 50 groups, and a fifth of the edges close a triangle.
hubs_and_triangles <- function(n, edges = 10 * n, groups = 50) {
  weight <- stats::runif(n)^-0.5
  draw <- function(count) sample.int(n, count, replace = TRUE, prob = weight)
  from <- draw(0.8 * edges)
  to <- draw(0.8 * edges)
  inside <- stats::runif(length(to)) < 0.8
  to[inside] <- pmin(((to - 1) %/% groups * groups + (from - 1) %% groups + 1)[inside], n)
  ends <- to[order(from)]
  wedge <- sample(which(diff(sort(from)) == 0), 0.2 * edges)
  suppressMessages(decorated_graph(
    data.frame(from = c(from, ends[wedge]), to = c(to, ends[wedge + 1]))
  ))
}

measure <- function(step, code) {
  invisible(gc())
  cat("5", file = "/proc/self/clear_refs") # resets the peak
  time <- system.time(code)
  peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  data.frame(
    step = step, seconds = time[["elapsed"]],
    cpu_seconds = time[["user.self"]] + time[["sys.self"]],
    peak_mib = as.numeric(gsub("\\D", "", peak)) / 1024
  )
}

set.seed(1)
g <- hubs_and_triangles(n)
print(g)
steps <- measure("fit_links()", fit <- fit_links(g))
steps <- rbind(steps, measure("missing_links()", likeliest <- missing_links(fit)))
pair <- likeliest[1, 1:2]
one_pair <- measure("100 predict() of one pair", replicate(100, predict(fit, pair)))
rm(fit)
steps <- rbind(steps, one_pair, measure("link_prediction(), one split", {
  result <- link_prediction(
    g,
    fit = fit_links, baselines = "common neighbours", repetitions = 1, remove = 0.1
  )
}))
print(result)
show("Time and memory", steps)
target("peak memory, MiB", steps$peak_mib, at_most = 2048)
target("predict() of one pair, milliseconds", 10 * one_pair$seconds, at_most = 10)
finish()
