# Whether the intervals for covariates cover, on the networks of bench/lib/staff.R.
# BENCH_DRAWS sets the graphs of each design, and BENCH_DESIGNS, a regular expression, picks designs
# by names such as "links directed 1 2 none". BENCH_SAVE names a file for the fits' estimates, and
# BENCH_BASELINE one that another version of the package saved, to compare the widths with.
# BENCH_CHAINS fixes the chains of groupings, of which the default runs 4 to 32.
source("bench/lib/common.R")
source("bench/lib/staff.R")

designs <- staff_designs()
names <- do.call(paste, designs[c("outcome", "kind", "nodes", "groups", "flaw")])
draws <- seq_len(setting("BENCH_DRAWS", 200))
chains <- setting("BENCH_CHAINS", 0)
runs <- do.call(rbind, lapply(grep(Sys.getenv("BENCH_DESIGNS"), names), function(row) {
  design <- designs[row, ]
  do.call(rbind, lapply(draws, function(draw) {
    set.seed(10000 * row + draw)
    g <- do.call(draw_staff, design)
    fit <- suppressWarnings(classes = "decographon_warning", fit_graphon(
      g, k = 9, shapes = "none", covariates = staff_terms(design$kind),
      control = graphon_control(starts = if (chains > 0) chains, threads = 1)
    ))
    effects <- tidy(fit, if (design$outcome == "links") "covariates" else "weights")
    data.frame(
      design, draw, term = names(staff_effects), error = effects$estimate - staff_effects,
      se = effects$std.error, row.names = NULL,
      covered = effects$conf.low <= staff_effects & staff_effects <= effects$conf.high
    )
  }))
}))
if (nzchar(Sys.getenv("BENCH_SAVE"))) saveRDS(runs, Sys.getenv("BENCH_SAVE"))

# `bias` is in standard errors. A null term is rejected when its interval does not cover.
summarise <- function(runs, ...) {
  keys <- runs[c(...)]
  table <- stats::aggregate(list(coverage = runs$covered, bias = runs$error / runs$se), keys, mean)
  table$graphs <- stats::aggregate(runs$draw, keys, length)$x
  table
}
by_term <- function(runs, ...) {
  long <- summarise(runs, "term", ...)
  stats::reshape(long, direction = "wide", idvar = c(..., "graphs"), timevar = "term")
}
sound <- runs[runs$flaw == "none", ]
if (nrow(sound) > 0) {
  show("By design", by_term(sound, "kind", "nodes", "groups", "outcome"))
  # A single design's rate has a standard error of 1.5 points even with 200 graphs.
  show("Over the kinds of graph", by_term(sound, "groups", "outcome"))
  pooled <- summarise(sound, "term", "groups", "outcome")
  target("least coverage of 95% intervals", pooled$coverage, at_least = 0.92)
  target("greatest coverage", pooled$coverage, at_most = 0.98)
  is_null <- staff_effects[pooled$term] == 0
  target("null terms rejected", 1 - pooled$coverage[is_null], at_most = 0.08)
  target("bias in standard errors", abs(pooled$bias), at_most = 1 / 3)
}
if (nrow(sound) < nrow(runs)) {
  show("With an assumption broken", by_term(runs[runs$flaw != "none", ], "flaw", "outcome"))
}
if (nzchar(Sys.getenv("BENCH_BASELINE"))) {
  keys <- c(names(designs), "draw", "term")
  both <- merge(sound[sound$nodes == 0, ], readRDS(Sys.getenv("BENCH_BASELINE")), by = keys)
  widths <- stats::aggregate(cbind(se.x, se.y) ~ term + kind, both, mean)
  widths$ratio <- widths$se.x / widths$se.y
  show("Standard errors without node effects: this version (x) and the baseline (y)", widths)
  target("width against the baseline", widths$ratio, at_most = 1.2)
}
finish()
