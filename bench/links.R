# Link prediction: fit_links() with its defaults against the ensemble, common neighbours and SEAL.
# All estimators get the same masks. BENCH_PARTS picks among the parts below, and BENCH_NETWORKS
# among their networks, both as comma-separated names. BENCH_SPLITS is the number of masks.
source("bench/lib/common.R")
source("bench/lib/link-networks.R")
splits <- setting("BENCH_SPLITS", 10)

chosen <- function(variable, names) {
  wanted <- strsplit(Sys.getenv(variable), ",")[[1]]
  rlang::set_names(if (length(wanted) == 0) names else intersect(names, wanted))
}

# A list of masks x measures tables, by estimator.
compare <- function(g, layer = NULL, repetitions = splits, ...,
                    baselines = c("ensemble", "common neighbours")) {
  set.seed(1)
  result <- as.data.frame(link_prediction(
    g, layer,
    fit = fit_links, baselines = baselines, repetitions = repetitions, ...
  ))
  split(result, result$estimator)
}

means_of <- function(results) {
  measures <- c("auc", "log_loss", "average_precision")
  means <- t(vapply(results, function(masks) colMeans(masks[measures], na.rm = TRUE), numeric(3)))
  data.frame(estimator = names(results), means, calibration = vapply(results, calibration, 0))
}

# Predicted links over true ones, at the hidden pairs of all masks.
calibration <- function(masks) {
  sum(masks$expected) / sum(masks$links)
}

standard_part <- function() {
  table <- do.call(rbind, lapply(chosen("BENCH_NETWORKS", names(seal)), function(name) {
    g <- standard_network(name)
    results <- compare(g, remove = 0.1, non_edges = 10000, baselines = "common neighbours")
    auc <- 100 * results$links$auc
    data.frame(
      network = name, auc = mean(auc), se = stats::sd(auc) / sqrt(splits), seal = seal[[name]],
      common_neighbours = 100 * mean(results$`common neighbours`$auc)
    )
  }))
  show("AUC x 100, with a tenth of the edges turned into zeros", table)
  target("mean AUC", mean(table$auc), at_least = 96.5)
  target("AUC above SEAL's", table$auc - table$seal, at_least = -0.3)
}

time_part <- function() {
  table <- do.call(rbind, lapply(chosen("BENCH_NETWORKS", names(seal)), function(name) {
    g <- standard_network(name)
    set.seed(1)
    data.frame(network = name, t(median_seconds(
      histogram = function() fit_graphon(g), ensemble = function() fit_graphon_ensemble(g),
      links = function() fit_links(g), times = 3
    )))
  }))
  show("Seconds", table)
  target("fit_links() time over the ensemble's", table$links / table$ensemble, at_most = 6)
  networks <- real_networks()
  times <- vapply(networks, function(g) {
    median_seconds(function() fit_graphon(g), function() fit_graphon_ensemble(g), times = 5)
  }, numeric(2))
  show("Seconds", data.frame(network = names(networks), fit = times[1, ], ensemble = times[2, ]))
  target("ensemble time over one fit's", times[2, ] / times[1, ], at_most = 15)
}

diseasome_part <- function() {
  table <- means_of(compare(real_networks()$diseasome, "genotype", 3 * splits))
  show("The diseasome's genotype layer given its phenotype layer, with the paper's masks", table)
  target("diseasome, AUC", table["links", "auc"], at_least = 0.9)
  target("diseasome, ensemble AUC", table["ensemble", "auc"], at_least = 0.88)
  target(
    "diseasome, log-loss over that of common neighbours",
    table["links", "log_loss"] / table["common neighbours", "log_loss"],
    at_most = 0.9
  )
  target("diseasome, error of the total of links", abs(table["links", "calibration"] - 1), 0.15)
}

# The paper's masks, on a fifth of the nodes, as a twentieth of a small network holds few links.
others_part <- function() {
  networks <- other_networks()
  for (name in chosen("BENCH_NETWORKS", names(networks))) {
    results <- compare(networks[[name]]$g, networks[[name]]$layer, nodes = 0.2)
    show(paste(name, networks[[name]]$layer), means_of(results))
    lead <- function(gain) mean(gain) / (stats::sd(gain) / sqrt(splits))
    leads <- vapply(results[-1], function(other) {
      c(lead(results$links$auc - other$auc), lead(other$log_loss - results$links$log_loss))
    }, numeric(2))
    target(paste(name, "AUC and log-loss, lead in standard errors"), leads, at_least = -1)
    target(paste(name, "error of the total of links"), abs(calibration(results$links) - 1), 0.15)
  }
}

# The log-loss of the whole decoration, on a tenth of the pairs.
graphons_part <- function(n = 500) {
  table <- do.call(rbind, lapply(chosen("BENCH_NETWORKS", names(paper_graphons)), function(name) {
    losses <- vapply(seq_len(ceiling(splits / 5)), function(draw) {
      g <- draw_graph(paper_graphons[[name]], n, draw)
      pairs <- which(upper.tri(diag(n)) & stats::runif(n^2) < 0.1, arr.ind = TRUE)
      layers <- as.array(g)
      truth <- c("none", "layer1", "layer2", "layer1+layer2")[
        1 + layers[cbind(pairs, 1)] + 2 * layers[cbind(pairs, 2)]
      ]
      vapply(list(links = fit_links, ensemble = fit_graphon_ensemble), function(fit) {
        prob <- predict(fit(mask_pairs(g, pairs)), pairs)
        -mean(log(prob[cbind(seq_along(truth), match(truth, colnames(prob)))]))
      }, 0)
    }, numeric(2))
    data.frame(graphon = name, t(rowMeans(losses)))
  }))
  show("Log-loss where local terms hold no news", table)
  target("log-loss over the ensemble's", table$links / table$ensemble, at_most = 1.005)
}

parts <- list(
  graphons = graphons_part, standard = standard_part, time = time_part, diseasome = diseasome_part,
  others = others_part
)
if (length(real_networks()) == 0) {
  parts <- parts["graphons"]
}
for (part in bench_parts(names(parts))) {
  parts[[part]]()
}
finish()
