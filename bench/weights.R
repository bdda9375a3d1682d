# Weighted networks: are fitted means right, are the default bins good, and do layers help to
# predict one another?
source("bench/lib/common.R")
source("bench/lib/weight-models.R")

draws <- setting("BENCH_DRAWS", 2)
folder <- Sys.getenv("DECOGRAPHON_DATA")
read_data <- function(...) utils::read.csv(file.path(folder, ...))
estimators <- list(histogram = fit_graphon, ensemble = fit_graphon_ensemble)
all_pairs <- function(n) which(upper.tri(diag(n)), arr.ind = TRUE)

# A weighted multiplex from a matrix of all_pairs() x layers.
layered <- function(weights, n) {
  layers <- lapply(as.data.frame(weights), function(weight) {
    upper <- replace(matrix(0, n, n), all_pairs(n), weight)
    upper + t(upper)
  })
  decorated_graph(layers, type = "weighted")
}

mean_ratios <- function() {
  set.seed(1)
  geometric <- weight_model("geom", function(x, y) list(0.3))
  graphs <- c(
    list(geometric = draw_weighted(geometric, 1000)$graph),
    lapply(weight_models[c("lognormal, wide", "Pareto, heavy")], function(model) {
      draw_weighted(model, 300)$graph
    }),
    list(skewmean = decorated_graph(utils::read.csv("tests/testthat/fixtures/skewmean.csv")))
  )
  if (folder != "") {
    trade <- read_data("trade", "edges.csv")
    graphs <- c(graphs, list(
      "trade, summed" = decorated_graph(stats::aggregate(weight ~ from + to, trade, sum)),
      "trade, 13 layers" = decorated_graph(trade, type = "weighted"),
      "fly, directed" = decorated_graph(read_data("fly", "edges.csv"), directed = "keep"),
      "kato, two-mode" = decorated_graph(read_data("pollinators", "kato.csv"), bipartite = TRUE)
    ))
  }
  # The worst layer's mean over the observed pairs, fitted over observed.
  ratio <- function(estimator, g) {
    fit <- estimator(g)
    residual <- residuals(fit, type = "mean")
    fitted <- fitted(fit, "mean") + 0 * residual
    ratios <- apply(fitted, 3, mean, na.rm = TRUE) / apply(fitted + residual, 3, mean, na.rm = TRUE)
    unname(ratios[which.max(abs(ratios - 1))])
  }
  data.frame(network = names(graphs), t(sapply(graphs, function(g) sapply(estimators, ratio, g))))
}

# At the default's k: its Wasserstein error over that of the best of 6, 12, 24 and 48 equal bins,
# and its density error over that of the paper's rule.
bin_ratios <- function(name, n) {
  model <- weight_models[[name]]
  errors <- rowMeans(sapply(seq_len(draws), function(draw) {
    set.seed(1000 * draw + 7)
    drawn <- draw_weighted(model, n)
    judge <- weight_judge(model, drawn)
    fit <- fit_graphon(drawn$graph)
    rivals <- sapply(list(6, 12, 24, 48, "blocksize"), function(bins) {
      judge(fit_graphon(drawn$graph, k = fit$k, bins = bins))
    })
    baseline <- c(min(rivals["wasserstein", 1:4]), rivals["density", 5])
    c(k = fit$k, bins = ncol(predict(fit, cbind(1, 2))) - 1, judge(fit) / baseline)
  }))
  data.frame(weights = name, n = n, t(errors))
}

# Squared errors of the mean of `wine` on held-out pairs, given `beer` over not given.
given_ratios <- function(n = 300, correlation = 0.85) {
  set.seed(2)
  pairs <- all_pairs(n)
  level <- rowSums(matrix(stats::runif(n)[pairs], ncol = 2))
  shared <- stats::rnorm(nrow(pairs))
  own <- sqrt(1 - correlation^2) * stats::rnorm(nrow(pairs))
  held <- sample.int(nrow(pairs), nrow(pairs) / 5)
  do.call(rbind, lapply(c(0.5, 1), function(sdlog) {
    weights <- exp(level + sdlog * cbind(beer = shared, wine = correlation * shared + own))
    g <- mask_pairs(layered(weights, n), pairs[held, ])
    error <- function(mean) mean((mean - weights[held, "wine"])^2)
    ratios <- sapply(estimators, function(estimator) {
      fit <- estimator(g)
      of <- function(...) error(predict(fit, pairs[held, ], "mean", layer = "wine", ...))
      of(given = list(beer = weights[held, "beer"])) / of()
    })
    best <- exp(level + sdlog * correlation * shared + sdlog^2 * (1 - correlation^2) / 2)
    truth <- error(best[held]) / error(exp(level + sdlog^2 / 2)[held])
    data.frame(sdlog = sdlog, t(ratios), truth = truth)
  }))
}

# Only the last of ten layers depends on the nodes. The share of the variance of its true mean that
# the fit explains, beside that of a fit of that layer alone.
lone_layer <- function(n = 200) {
  set.seed(3)
  pairs <- all_pairs(n)
  latent <- stats::runif(n)
  signal <- cos(pi * latent[pairs[, 1]]) * cos(pi * latent[pairs[, 2]])
  weights <- matrix(stats::rnorm(10 * nrow(pairs), 10), ncol = 10)
  colnames(weights) <- letters[1:10]
  weights[, "j"] <- weights[, "j"] + signal
  explained <- function(mean) 1 - mean((mean - 10 - signal)^2) / stats::var(signal)
  alone <- replace(matrix(0, n, n), pairs, weights[, "j"])
  data.frame(estimator = names(estimators), t(sapply(estimators, function(estimator) {
    c(
      among_ten = explained(predict(estimator(layered(weights, n)), pairs, "mean", layer = "j")),
      alone = explained(predict(estimator(alone + t(alone)), pairs, "mean"))
    )
  })))
}

# A fifth of the pairs are hidden. Each product is predicted from nothing more, from the next
# product, and from all twelve others. The error is the median's, on the scale log(1 + tonnes).
trade_errors <- function() {
  set.seed(4)
  g <- decorated_graph(read_data("trade", "edges.csv"), type = "weighted")
  weights <- as.array(g)
  pairs <- all_pairs(g$n)
  pairs <- pairs[sample.int(nrow(pairs), nrow(pairs) / 5), ]
  truth <- as.data.frame(apply(weights, 3, `[`, pairs))
  pairs <- matrix(g$nodes$name[pairs], ncol = 2)
  do.call(rbind, Map(function(estimator, name) {
    time <- seconds(fit <- estimator(mask_pairs(g, pairs)))
    errors <- sapply(seq_along(truth), function(layer) {
      others <- list(none = NULL, one = truth[layer %% 13 + 1], twelve = truth[-layer])
      sapply(others, function(given) {
        median <- predict(fit, pairs, "quantile", at = 0.5, given = given, layer = layer)
        mean((log1p(median) - log1p(truth[[layer]]))^2)
      })
    })
    helped <- sum(errors["one", ] < errors["none", ])
    data.frame(estimator = name, seconds = time, t(rowMeans(errors)), helped = helped)
  }, estimators, names(estimators)))
}

means <- mean_ratios()
show("Fitted mean over the data's mean", means)
target("largest error of a mean", abs(unlist(means[-1]) - 1), at_most = 0.02)

cases <- expand.grid(name = names(weight_models), n = c(300, 1000), stringsAsFactors = FALSE)
bins <- do.call(rbind, Map(bin_ratios, cases$name, cases$n))
show("Default bins: Wasserstein error over the best of four, density error over the paper's", bins)
target("Wasserstein error over the best", bins$wasserstein, at_most = 1.1)
target("density error over the paper's rule", bins$density, at_most = 1)

given <- given_ratios()
show("Squared error of one layer's mean, given the other over not given", given)
target("error given the other layer", unlist(given[names(estimators)]), at_most = 0.5)

lone <- lone_layer()
show("Structure in one layer of ten: share of its variance that is found", lone)
target("found among ten layers over alone", lone$among_ten / lone$alone, at_least = 0.9)

if (folder != "") {
  trade <- trade_errors()
  show("Trade: held-out error given none, one and twelve other products", trade)
  target("trade: error given one product over none", trade$one / trade$none, at_most = 0.95)
  target("trade: seconds to fit", trade$seconds, at_most = 10)
}
finish()
