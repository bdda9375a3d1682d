# Nodes' effects on weights, without covariates: do they predict held-out weights, and do the means
# follow light and heavy pairs? The baseline is the ensemble without them.
source("bench/lib/common.R")

splits <- setting("BENCH_SPLITS", 10)
draws <- setting("BENCH_DRAWS", 5)
folder <- Sys.getenv("DECOGRAPHON_DATA")
read_data <- function(...) utils::read.csv(file.path(folder, ...))

weighted_networks <- function() {
  graphs <- lapply(rlang::set_names(c("kumaraswamy", "kumaraswamy_percolated")), function(name) {
    draw_graph(example_graphon(name), 200, 1)
  })
  if (requireNamespace("amen", quietly = TRUE)) {
    exports <- get(utils::data("IR90s", package = "amen"))$dyadvars[, , "exports"]
    graphs$IR90s <- decorated_graph(replace(exports, is.na(exports), 0), directed = "keep")
  }
  if (folder != "") {
    trade <- stats::aggregate(weight ~ from + to, read_data("trade", "edges.csv"), sum)
    graphs <- c(graphs, list(
      trade = decorated_graph(trade),
      fly = decorated_graph(read_data("fly", "edges.csv"), directed = "keep"),
      kato = decorated_graph(read_data("pollinators", "kato.csv"), bipartite = TRUE),
      memmott = decorated_graph(read_data("pollinators", "memmott.csv"), bipartite = TRUE)
    ))
  }
  graphs
}

# A tenth of the pairs, each hidden in both directions, and the `arcs` among them.
hide_pairs <- function(g, split) {
  set.seed(split)
  weights <- as.matrix(g)
  two_mode <- "side" %in% names(g$nodes)
  pairs <- which(upper.tri(weights) | two_mode, arr.ind = TRUE)
  pairs <- pairs[sample.int(nrow(pairs), nrow(pairs) / 10), ]
  arcs <- rbind(pairs, if (!two_mode && !isSymmetric(weights)) pairs[, 2:1])
  arcs <- arcs[weights[arcs] > 0, ]
  named <- function(pairs) cbind(rownames(weights)[pairs[, 1]], colnames(weights)[pairs[, 2]])
  list(graph = mask_pairs(g, named(pairs)), arcs = named(arcs), y = log(weights[arcs]))
}

# The continuous ranked probability score of the log weights, given that there is an edge.
log_crps <- function(fit, hidden) {
  at <- seq(min(hidden$y) - 2, max(hidden$y) + 2, length.out = 200)
  cdf <- predict(fit, hidden$arcs, "cdf", at = c(0, exp(at)))
  cdf <- (cdf[, -1] - cdf[, 1]) / (1 - cdf[, 1])
  mean(rowSums((cdf - outer(hidden$y, at, "<="))^2)) * (at[2] - at[1])
}

held_out <- function(g) {
  scores <- sapply(seq_len(splits), function(split) {
    hidden <- hide_pairs(g, split)
    sapply(c(plain = FALSE, effects = TRUE), function(effects) {
      set.seed(split)
      control <- graphon_control(node_effects = effects)
      log_crps(fit_graphon_ensemble(hidden$graph, control = control), hidden)
    })
  })
  plain <- mean(scores["plain", ])
  se <- stats::sd(scores["effects", ] - scores["plain", ]) / sqrt(splits) / plain
  c(rowMeans(scores), ratio = mean(scores["effects", ]) / plain, se = se)
}

# Fitted over observed: the whole network's total, and the extremes among the ten largest senders.
total_ratios <- function(g) {
  set.seed(1)
  observed <- rowSums(as.matrix(g), na.rm = TRUE)
  left <- rowSums(residuals(fit_graphon_ensemble(g), type = "mean")[, , 1], na.rm = TRUE)
  largest <- (1 - left / observed)[order(-observed)[1:10]]
  c(all = 1 - sum(left) / sum(observed), lowest = min(largest), highest = max(largest))
}

# Log-normal weights whose logs are two standard normal effects and `noise`.
lognormal_cases <- data.frame(
  n = c(200, 200, 150, 300), link = c(1, 0.5, 0.7, 0.15), noise = c(0.5, 1, 0.7, 1),
  directed = c(FALSE, FALSE, TRUE, FALSE)
)

lognormal_figures <- function(n, link, noise, directed, draw) {
  set.seed(draw)
  sender <- stats::rnorm(n)
  centre <- outer(sender, if (directed) stats::rnorm(n) else sender, "+")
  weights <- exp(centre + noise * stats::rnorm(n^2)) * (stats::runif(n^2) < link)
  upper <- weights * upper.tri(weights)
  weights <- upper + if (directed) weights * lower.tri(weights) else t(upper)
  g <- decorated_graph(weights, directed = if (directed) "keep" else "error")
  pairs <- which(upper.tri(weights), arr.ind = TRUE)
  true <- link * exp(centre[pairs] + noise^2 / 2)
  share <- rank(true) / length(true)
  parts <- list(light = share <= 0.25, heavy = share > 0.99)
  estimators <- c(ensemble = fit_graphon_ensemble, smooth = fit_graphon_smooth, links = fit_links)
  fits <- lapply(estimators, function(estimator) estimator(g))
  ratios <- lapply(fits, function(fit) {
    means <- predict(fit, pairs, "mean")
    sapply(parts, function(part) sum(means[part]) / sum(true[part]))
  })
  some <- sample.int(nrow(pairs), 1000)
  bounds <- predict(fits$smooth, pairs[some, ], "mean", interval = TRUE)
  c(unlist(ratios), covered = mean(bounds$lower <= true[some] & true[some] <= bounds$upper))
}

graphs <- weighted_networks()
crps <- data.frame(network = names(graphs), t(sapply(graphs, held_out)))
show("CRPS of held-out log weights", crps)
heavy <- crps$network %in% c("trade", "IR90s")
target("CRPS ratio elsewhere, less two se", (crps$ratio - 2 * crps$se)[!heavy], at_most = 1)
if (any(heavy)) {
  target("CRPS on trade over the plain one", crps$ratio[heavy], at_most = 0.88)
  totals <- data.frame(network = names(graphs), t(sapply(graphs, total_ratios)))
  show("Fitted totals over the observed ones", totals)
  target("error of the overall mean", abs(totals$all - 1), at_most = 0.02)
  target("error of the ten largest exporters", abs(unlist(totals[heavy, 3:4]) - 1), at_most = 0.15)
}

figures <- t(sapply(seq_len(nrow(lognormal_cases)), function(case) {
  rowMeans(sapply(seq_len(draws), function(draw) {
    do.call(lognormal_figures, c(lognormal_cases[case, ], draw = draw))
  }))
}))
show("Log-normal weights: fitted means over the true ones", cbind(lognormal_cases, figures))
target("error of light and of heavy pairs' means", abs(figures[, 1:6] - 1), at_most = 0.2)
target("coverage of the smooth fit's 95% intervals", figures[, "covered"], at_least = 0.9)
finish()
