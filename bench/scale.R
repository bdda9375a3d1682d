# How time and memory grow, and what a second thread gives. Memory is read from Linux's /proc, in a
# fresh R process for each size.
source("bench/lib/common.R")

megabytes <- function(field) {
  line <- grep(field, readLines("/proc/self/status"), value = TRUE)
  as.numeric(gsub("[^0-9]", "", line)) * 1024 / 1e6
}

# The peak memory that `code` takes beyond what the process holds before it.
extra_megabytes <- function(code) {
  invisible(gc())
  cat("5", file = "/proc/self/clear_refs") # resets the peak
  before <- megabytes("VmRSS")
  force(code)
  megabytes("VmHWM") - before
}

dense_case <- function(n) {
  layers <- as.array(draw_graph(paper_graphons$W3, n, 1))
  extra <- extra_megabytes(fit <- fit_graphon(layers))
  times <- median_seconds(
    fit = function() fit_graphon(layers), sum = function() sum(layers),
    times = if (n > 5000) 3 else 7
  )
  data.frame(
    n = n, k = fit$k, seconds = times[["fit"]], sums = times[["fit"]] / times[["sum"]],
    extra_mb = extra, allowed_mb = 2 * n^2 / 1e6 + 300
  )
}

# Ten edges a node in two layers, of which 70% stay within one of 50 groups.
planted_edges <- function(n) {
  set.seed(1)
  group <- sample(rep_len(1:50, n))
  members <- matrix(order(group), ncol = 50)
  from <- sample.int(n, 11 * n, replace = TRUE)
  inside <- members[cbind(sample.int(n / 50, 11 * n, replace = TRUE), group[from])]
  to <- ifelse(stats::runif(11 * n) < 0.7, inside, sample.int(n, 11 * n, replace = TRUE))
  kept <- utils::head(which(from != to & !duplicated(pmin(from, to) * n + pmax(from, to))), 10 * n)
  layer <- sample(c("a", "b"), 10 * n, replace = TRUE)
  list(group = group, edges = data.frame(from = from[kept], to = to[kept], layer = layer))
}

fit_edges <- function(data, ...) {
  fit_graphon(data$edges, ..., layer = "layer", nodes = seq_along(data$group))
}

sparse_default <- function(n) {
  data <- planted_edges(n)
  times <- c(fit = seconds(fit <- fit_edges(data)))
  peak <- megabytes("VmHWM")
  pairs <- matrix(sample.int(n, 2e6, replace = TRUE), ncol = 2)
  grDevices::png(tempfile())
  times <- c(
    times,
    print = seconds(utils::capture.output(print(fit), summary(fit))), plot = seconds(plot(fit)),
    predict = seconds(predict(fit, pairs)),
    ensemble = seconds(ensemble <- fit_graphon_ensemble(fit$graph)),
    ensemble_plot = seconds(plot(ensemble)), ensemble_predict = seconds(predict(ensemble, pairs))
  )
  data.frame(k = fit$k, fit_peak_mb = peak, t(times), peak_mb = megabytes("VmHWM"))
}

# Both sizes get the number of starts that is the default at the larger.
sparse_fixed <- function(n) {
  data <- planted_edges(n)
  run <- function() fit_edges(data, k = 50, control = graphon_control(starts = 2))
  found <- table(block_labels(run()), data$group)
  recovered <- sum(apply(found, 1, max)) / n
  data.frame(n = n, seconds = median_seconds(run, times = 3), recovered = recovered)
}

in_fresh_process <- function(case, n) {
  file <- tempfile()
  stopifnot(system2(file.path(R.home("bin"), "Rscript"), c("bench/scale.R", case, n, file)) == 0)
  readRDS(file)
}

job <- commandArgs(trailingOnly = TRUE)
if (length(job) == 3) {
  saveRDS(match.fun(job[1])(as.numeric(job[2])), job[3])
  quit()
}

dense <- do.call(rbind, lapply(c(2000, 5000, 10000, 20000), in_fresh_process, case = "dense_case"))
show("W3 from the R array, default settings", dense)
sparse <- in_fresh_process("sparse_default", 1e5)
show("100,000 nodes and 1,000,000 edges from a data frame, default settings (seconds)", sparse)
fixed <- do.call(rbind, lapply(c(1e4, 1e5), in_fresh_process, case = "sparse_fixed"))
show("Planted groups, k = 50", fixed)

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

cat("\n")
growth <- stats::coef(stats::lm(log(seconds) ~ log(n), dense))[[2]]
target("dense time, power of n", growth, at_most = 2.2)
target("dense memory over its allowance", dense$extra_mb / dense$allowed_mb, at_most = 1)
target("sparse default fit, seconds", sparse$fit, at_most = 30)
target("sparse default fit, MB of the whole process", sparse$fit_peak_mb, at_most = 1500)
target("share of nodes in their planted group", fixed$recovered[2], at_least = 0.99)
target("sparse time at ten times the size", fixed$seconds[2] / fixed$seconds[1], at_most = 15)
target("two threads over one", threads$gain, at_least = 1.6)
target("shapes' share of time, k = 300", 1 - shapes[["none"]] / shapes[["bic"]], at_most = 0.2)
finish()
