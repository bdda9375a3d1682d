# What the benchmarks of large graphs share. Memory is read from Linux's /proc.

# Ten edges a node in two layers, of which the share `within` stay inside one of 50 groups. With
# `heavy`, a node's expected degree is Pareto with tail index 1.5. The attribute `group` has each
# node's group. An edge may repeat, or be a loop.
planted_edges <- function(n, heavy = FALSE, within = 0.7, groups = 50) {
  set.seed(1)
  count <- 10 * n
  size <- n %/% groups
  member <- function() as.integer(ceiling(size * stats::runif(count)^(if (heavy) 3 else 1)))
  group <- sample.int(groups, count, TRUE)
  other <- ifelse(stats::runif(count) < within, group, sample.int(groups, count, TRUE))
  id <- sample.int(n)
  edges <- data.frame(
    from = id[(group - 1L) * size + member()], to = id[(other - 1L) * size + member()],
    layer = c("a", "b")[sample.int(2, count, TRUE)]
  )
  structure(edges, group = (order(id) - 1L) %/% as.integer(size) + 1L)
}

# The share of nodes that are in their block's commonest group.
recovered <- function(labels, group) {
  sum(apply(table(labels, group), 1, max)) / length(group)
}

# "VmRSS" is what the process holds, and "VmHWM" the most that it has held.
resident_bytes <- function(field) {
  1024 * as.numeric(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
}

# The most bytes that the process takes beyond what it holds before `code`. NA where the system does
# not report it.
extra_memory <- function(code) {
  if (file.access("/proc/self/clear_refs", 2) != 0) {
    return(NA)
  }
  invisible(gc())
  cat("5", file = "/proc/self/clear_refs") # resets the peak
  before <- resident_bytes("VmRSS")
  force(code)
  resident_bytes("VmHWM") - before
}

# Calls a function of the running script in a new R process, so that its peak memory is its own. The
# script calls serve_fresh_process() once it has defined its functions.
in_fresh_process <- function(name, ...) {
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  file <- tempfile()
  saveRDS(list(name, list(...)), file)
  stopifnot(system2(file.path(R.home("bin"), "Rscript"), shQuote(c(script, file))) == 0)
  readRDS(file)
}

serve_fresh_process <- function() {
  file <- commandArgs(trailingOnly = TRUE)
  if (length(file) == 1) {
    job <- readRDS(file)
    saveRDS(do.call(job[[1]], job[[2]], envir = globalenv()), file)
    quit()
  }
}
