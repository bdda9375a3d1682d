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
# ICL prefers. `layers` is a rows x columns x layers array of 0 and 1, and so is `prob`. `kind` is
# "SBM" for a directed graph or "LBM" for two modes.
blockmodels_fit <- function(layers, kind) {
  key <- list(layers, kind, format(utils::packageVersion("blockmodels")), Sys.info()[["nodename"]])
  remembered("blockmodels", key, {
    matrices <- lapply(asplit(layers, 3), function(layer) matrix(as.numeric(layer), nrow(layer)))
    single <- length(matrices) == 1
    family <- if (single) blockmodels::BM_bernoulli else blockmodels::BM_bernoulli_multiplex
    data <- if (single) matrices[[1]] else unname(matrices)
    time <- cpu_seconds({
      model <- family(kind, data, verbosity = 0, plotting = "", ncores = 1)
      model$estimate()
    })
    best <- which.max(model$ICL)
    prob <- if (single) model$prediction(best) else multiplex_prediction(model, best)
    list(prob = array(prob, dim(layers)), seconds = time)
  })
}

# The multiplex model's own prediction() returns zeros, so its table is summed here. The table has a
# matrix for each combination of layers, under a name such as "101".
multiplex_prediction <- function(model, blocks) {
  table <- model$model_parameters[[blocks]]$pi
  membership <- model$memberships[[blocks]]$Z
  vapply(seq_len(nchar(names(table)[1])), function(layer) {
    rates <- Reduce(`+`, table[substr(names(table), layer, layer) == "1"])
    membership %*% rates %*% t(membership)
  }, tcrossprod(membership))
}

# Processor time, which a busy machine changes far less than it does the clock's.
cpu_seconds <- function(code) {
  sum(system.time(code)[-3], na.rm = TRUE)
}
