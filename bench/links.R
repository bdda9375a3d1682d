# Link prediction on real networks, with the paper's masking and the same masks for every estimator.
source("bench/lib/common.R")
networks <- real_networks()
if (length(networks) == 0) {
  finish()
}

times <- do.call(rbind, Map(function(name, g) {
  times <- median_seconds(
    fit = function() fit_graphon(g), ensemble = function() fit_graphon_ensemble(g),
    times = 5
  )
  data.frame(network = name, t(times), ratio = times[["ensemble"]] / times[["fit"]])
}, names(networks), networks))
show("Seconds", times)

Sys.setenv(OMP_THREAD_LIMIT = 1) # for the workers
future::plan("multisession", workers = 2)
layers <- list(diseasome = "genotype", polblogs = NULL, aucs = "work")
results <- Map(function(name, layer, repetitions) {
  set.seed(1)
  result <- summary(link_prediction(networks[[name]], layer, repetitions = repetitions))
  show(paste(name, layer), result)
  result
}, names(layers), layers, c(100, 30, 100))

cat("\n")
genotype <- results$diseasome
target("diseasome, ensemble AUC", genotype$auc[genotype$estimator == "ensemble"], at_least = 0.88)
target("ensemble time over one fit's", times$ratio, at_most = 15)
finish()
