# The paper's simulations: what shapes do to the MSE, the Wasserstein error beside the oracle's, and
# on request the full convergence study, which needs future and future.apply.
source("bench/lib/common.R")
draws <- seq_len(setting("BENCH_DRAWS", 5))

# The mean over the draws of `measure(g)`, a named vector.
mean_over_draws <- function(graphon, n, measure) {
  means <- rowMeans(sapply(draws, function(draw) {
    measure(draw_graph(example_graphon(graphon), n, draw))
  }))
  data.frame(graphon, n, as.list(means))
}

# Both errors are of the same blocks, so that only the pooling differs.
shape_effect <- function(g) {
  fit <- fit_graphon(g)
  c(
    block_pairs = choose(fit$k + 1, 2), shapes = max(shape_map(fit)),
    mse_blocks = graphon_error(histogram_of(g, block_labels(fit))), mse_shapes = graphon_error(fit)
  )
}

design <- expand.grid(graphon = names(paper_graphons), n = c(1000, 2000), stringsAsFactors = FALSE)
shapes <- do.call(rbind, Map(mean_over_draws, design$graphon, design$n, list(shape_effect)))
shapes$ratio <- shapes$mse_shapes / shapes$mse_blocks
show("The effect of BIC shapes on the MSE, with k estimated", shapes)

# The oracle sorts the nodes by their true positions, and has the fit's k and bins.
beside_oracle <- function(g, k, bins) {
  fit <- fit_graphon(g, k = k, bins = bins)
  error <- function(labels, shapes) {
    control <- graphon_control(init = unname(labels), max_sweeps = 0)
    histogram <- fit_graphon(g, shapes = shapes, bins = fit$alphabet$breaks, control = control)
    graphon_error(histogram, metric = "wasserstein", max_pairs = 2e4)
  }
  sorted <- ceiling(rank(g$truth$latent) / g$n * fit$k)
  c(
    k = fit$k, bins = length(fit$alphabet$breaks) - 1,
    blocks = error(block_labels(fit), "none"), oracle = error(sorted, "none"),
    shapes = error(block_labels(fit), "bic"), oracle_shapes = error(sorted, "bic")
  )
}

rules <- list(blocksize = list("bandwidth", "blocksize"), theory = list("theory", "theory"))
design <- expand.grid(
  rule = names(rules), graphon = c("kumaraswamy", "kumaraswamy_percolated"),
  stringsAsFactors = FALSE
)
weights <- do.call(rbind, Map(function(rule, graphon) {
  measure <- function(g) beside_oracle(g, rules[[rule]][[1]], rules[[rule]][[2]])
  cbind(rule, mean_over_draws(graphon, 1000, measure))
}, design$rule, design$graphon))
weights$ratio <- weights$blocks / weights$oracle
weights$ratio_shapes <- weights$shapes / weights$oracle_shapes
weights$shapes_over_oracle <- weights$shapes / weights$oracle
show("Wasserstein error beside the oracle's, without and with BIC shapes", weights)
for (graphon in unique(weights$graphon)) {
  rows <- weights[weights$graphon == graphon, ]
  target(paste(graphon, "over the oracle, neither with shapes"), rows$ratio, at_most = 1.3)
  target(paste(graphon, "over the oracle, both with shapes"), rows$ratio_shapes, at_most = 1.3)
}

# The rates are asymptotic, so the targets for the slopes are set on the paper's own sizes.
if (setting("BENCH_FULL_STUDY", 0) == 0) {
  cat("\nThe full convergence study is left out. BENCH_FULL_STUDY=1 runs it, in about 9 minutes.\n")
  finish()
}
future::plan("multisession", workers = 2)
set.seed(1)
time <- system.time(study <- convergence_study(control = graphon_control(threads = 1)))
future::plan("sequential")
slopes <- study$slopes
slopes$shallower_by <- slopes$slope - slopes$theory
show("Log-log slopes of the error, n = 500 to 5000, 10 repetitions", slopes)
for (metric in unique(slopes$metric)) {
  gaps <- slopes$shallower_by[slopes$metric == metric]
  target(paste(metric, "slope less the theory's"), gaps, at_most = 0.15)
}
target("minutes for the whole study on 2 cores", time[["elapsed"]] / 60, at_most = 20)
finish()
