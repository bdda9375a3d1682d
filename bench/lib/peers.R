# The MSE of other packages' estimators on a sampled multiplex. They take minutes and do not change
# with decographon, so each result is kept in .build/bench, under a hash of the graph.

# These estimate one binary graph, so each decoration's indicator matrix is estimated in turn.
indicator_mse <- function(g, estimate) {
  layers <- as.array(g)
  code <- layers[, , 1] + 2 * layers[, , 2]
  apart <- row(code) != col(code)
  latent <- g$truth$latent
  truth <- as.function(g$truth$model)(latent[row(code)[apart]], latent[col(code)[apart]])
  errors <- vapply(0:3, function(decoration) {
    sum((estimate(1 * (code == decoration & apart))$P[apart] - truth[, decoration + 1])^2)
  }, 0)
  sum(errors) / g$n^2
}

peer_estimators <- list(
  nethist = function(g, k) graphon_error(histogram_of(g, nethist_labels(as.array(g), k)), g),
  usvt = function(g, k) indicator_mse(g, graphon::est.USVT),
  smoothing = function(g, k) indicator_mse(g, graphon::est.nbdsmooth)
)

peer_errors <- function(g, k) {
  folder <- file.path(".build", "bench")
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  versions <- lapply(c("nethist", "graphon"), function(name) format(utils::packageVersion(name)))
  key <- rlang::hash(list(as.integer(as.array(g)), as.integer(k), versions))
  vapply(names(peer_estimators), function(name) {
    file <- file.path(folder, paste0(name, "-", key, ".rds"))
    if (!file.exists(file)) {
      set.seed(1)
      saveRDS(peer_estimators[[name]](g, k), file)
    }
    readRDS(file)
  }, 0)
}
