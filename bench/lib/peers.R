# Other packages' estimators. They take minutes and do not change with decographon, so each result
# is kept in .build/bench, under a hash of what it depends on.
remembered <- function(name, key, result) {
  file <- file.path(".build", "bench", paste0(name, "-", rlang::hash(key), ".rds"))
  if (!file.exists(file)) {
    dir.create(dirname(file), recursive = TRUE, showWarnings = FALSE)
    set.seed(1)
    saveRDS(result, file)
  }
  readRDS(file)
}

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

# Their MSE on a sampled multiplex.
peer_errors <- function(g, k) {
  versions <- lapply(c("nethist", "graphon"), function(name) format(utils::packageVersion(name)))
  key <- list(as.integer(as.array(g)), as.integer(k), versions)
  vapply(names(peer_estimators), function(name) {
    remembered(name, key, peer_estimators[[name]](g, k))
  }, 0)
}

# list(prob, seconds) of blockmodels with its defaults on one core, at the number of blocks that its
# ICL prefers. `x` is a matrix of 0 and 1, and `kind` is "SBM" for a directed graph or "LBM" for two
# modes. A multiplex is best given to it a layer at a time: on the lawyers, its joint model finds
# fewer blocks and predicts far worse.
blockmodels_fit <- function(x, kind) {
  x <- matrix(as.numeric(x), nrow(x))
  key <- list(x, kind, format(utils::packageVersion("blockmodels")), Sys.info()[["nodename"]])
  remembered("blockmodels", key, {
    time <- cpu_seconds({
      model <- blockmodels::BM_bernoulli(kind, x, verbosity = 0, plotting = "", ncores = 1)
      utils::capture.output(model$estimate())
    })
    list(prob = model$prediction(which.max(model$ICL)), seconds = time)
  })
}
