# Covariates on real networks, beside blockmodels and amen, and on a large graph. Their intervals
# are in bench/covariates-coverage.R. BENCH_PARTS picks among blockmodels, seeds, gravity and scale.
# The peers take many minutes: BENCH_PEERS=0 leaves them out, BENCH_PEER_BLOCKS limits the blocks
# that blockmodels tries, and BENCH_PEER_SCANS shortens amen's chain.
source("bench/lib/common.R")
parts <- bench_parts("blockmodels", "seeds", "gravity", "scale")

# Both sides see the same graph, in which a tenth of the edges are zeros, as blockmodels takes no
# NA. They are judged on those edges and a tenth of the true zeros.
compare <- function(name, x, covariates, directed) {
  set.seed(1)
  cells <- which(if (directed) row(x) != col(x) else upper.tri(x))
  held <- cells[stats::runif(length(cells)) < 0.1]
  shown <- replace(x, held, 0)
  shown <- if (directed) shown else pmin(shown, t(shown))
  judge <- function(method, estimate, prob, time) {
    prob <- pmin(pmax(prob[held] / 0.9, 1e-4), 1 - 1e-4)
    link <- x[held] == 1
    auc <- (mean(rank(prob)[link]) - (sum(link) + 1) / 2) / sum(!link)
    log_loss <- -mean(log(ifelse(link, prob, 1 - prob)))
    data.frame(method, t(stats::setNames(estimate, names(covariates))), auc, log_loss, time)
  }
  g <- decorated_graph(shown, directed = if (directed) "keep" else "error")
  labels <- sprintf("edgecov(%s)", names(covariates))
  formula <- stats::reformulate(labels, env = list2env(covariates))
  ours <- list(histogram = fit_graphon, ensemble = fit_graphon_ensemble)
  rows <- Map(function(estimator, method) {
    time <- cpu_seconds(fit <- estimator(g, covariates = formula))
    judge(method, coef(fit, "covariates"), fitted(fit, "link"), time)
  }, ours, names(ours))
  if (setting("BENCH_PEERS", 1) == 1) {
    peer <- blockmodels::BM_bernoulli_covariates(
      if (directed) "SBM" else "SBM_sym", shown, unname(covariates),
      verbosity = 0, plotting = "", ncores = 1, explore_max = setting("BENCH_PEER_BLOCKS", 30)
    )
    time <- cpu_seconds(peer$estimate())
    best <- which.max(peer$ICL)
    estimate <- drop(peer$model_parameters[[best]]$beta)
    rows$peer <- judge("blockmodels", estimate, peer$prediction(best), time)
  }
  show(name, do.call(rbind, rows))
}

pair_table <- function(pairs, value, n) {
  replace(matrix(0, n, n), cbind(pairs$from, pairs$to), value)
}
if ("blockmodels" %in% parts && Sys.getenv("DECOGRAPHON_DATA") != "") {
  table_of <- function(...) utils::read.csv(file.path(Sys.getenv("DECOGRAPHON_DATA"), ...))
  lawyers <- table_of("lawyers", "nodes.csv")
  arcs <- table_of("lawyers", "edges.csv")
  same <- function(x) 1 * outer(x, x, "==")
  compare("lawyers, advice", pair_table(arcs[arcs$layer == "advice", ], 1, 71), list(
    office = same(lawyers$office), practice = same(lawyers$practice),
    decades = abs(outer(lawyers$age, lawyers$age, "-")) / 10
  ), directed = TRUE)
  both_ways <- function(x) x + t(x)
  distances <- table_of("trees", "pairs.csv")
  compare(
    "trees", both_ways(pair_table(table_of("trees", "edges.csv"), 1, 51)),
    lapply(distances[-(1:2)], function(value) both_ways(pair_table(distances, value, 51))),
    directed = FALSE
  )
}

has_amen <- requireNamespace("amen", quietly = TRUE)
if (!has_amen) cat("\nThe parts seeds and gravity are left out, as amen is not installed.\n")

if ("seeds" %in% parts && has_amen) {
  utils::data("lazegalaw", package = "amen")
  staff <- data.frame(name = 1:71, lazegalaw$X)
  advice <- decorated_graph(lazegalaw$Y[, , "advice"], nodes = staff, directed = "keep")
  runs <- lapply(9 + seq_len(setting("BENCH_SEEDS", 10)), function(seed) {
    set.seed(seed)
    tidy(type = "covariates", fit_graphon(advice, covariates = ~ nodeofactor("female") +
      nodeicov("seniority") + nodeifactor("status") + nodematch("office") + nodematch("practice")))
  })
  estimates <- sapply(runs, `[[`, "estimate")
  error <- rowMeans(sapply(runs, `[[`, "std.error"))
  moves <- data.frame(
    term = runs[[1]]$term, estimate = rowMeans(estimates), error,
    sd = apply(estimates, 1, stats::sd) / error,
    range = apply(estimates, 1, function(x) diff(range(x))) / error
  )
  show("Lawyers' advice over seeds; sd and range are in standard errors", moves)
  target("range between seeds", moves$range, at_most = 0.25)
}

# The log exports between countries that trade, with a tenth of the pairs hidden.
if ("gravity" %in% parts && has_amen) {
  utils::data("IR90s", package = "amen")
  exports <- IR90s$dyadvars[, , "exports"]
  dyads <- IR90s$dyadvars[, , c("distance", "shared_igos")]
  dyads[, , "distance"] <- log1p(dyads[, , "distance"])
  distance <- dyads[, , "distance"]
  shared_igos <- dyads[, , "shared_igos"]
  sizes <- log(IR90s$nodevars[, c("gdp", "pop")])
  set.seed(1)
  hidden <- upper.tri(exports) & stats::runif(length(exports)) < 0.1
  hidden <- hidden | t(hidden)
  shown <- replace(exports, hidden, NA)
  held <- which(hidden & exports > 0, arr.ind = TRUE)
  error_of <- function(predicted) sqrt(mean((predicted - log(exports[held]))^2))
  g <- decorated_graph(shown, nodes = data.frame(name = rownames(sizes), sizes), directed = "keep")
  gravity <- ~ nodeocov("gdp") + nodeocov("pop") + nodeicov("gdp") + nodeicov("pop") +
    edgecov(distance) + edgecov(shared_igos)
  # The mean log weight of an edge, from its distribution function.
  grid <- seq(-10, 10, 0.05)
  mean_log <- function(fit) {
    above <- (1 - predict(fit, held, "cdf", at = exp(grid))) / c(predict(fit, held, "link"))
    grid[1] + 0.05 * (rowSums(above) - 0.5)
  }
  ours <- list(histogram = fit_graphon, ensemble = fit_graphon_ensemble)
  results <- lapply(ours, function(estimator) {
    time <- cpu_seconds(fit <- estimator(g, covariates = gravity))
    effects <- tidy(fit, "weights")
    list(effects = effects[1:3], error = error_of(mean_log(fit)), time = time)
  })
  if (setting("BENCH_PEERS", 1) == 1) {
    scans <- setting("BENCH_PEER_SCANS", 10000)
    time <- cpu_seconds(peer <- amen::ame(
      log(replace(shown, which(shown == 0), NA)), dyads, sizes, sizes, "nrm",
      nscan = scans, burn = scans / 20, odens = ceiling(scans / 400),
      plot = FALSE, print = FALSE, gof = FALSE
    ))
    draws <- peer$BETA[, -1]
    results$ame <- list(
      effects = data.frame(
        term = colnames(draws), estimate = colMeans(draws), std.error = apply(draws, 2, stats::sd)
      ),
      error = error_of(peer$EZ[held]), time = time * 10000 / scans
    )
    speed <- results$ame$time / c(results$histogram$time, results$ensemble$time)
    target("speed against ame()'s default chain", speed, at_least = 10)
  }
  for (method in names(results)) show(paste("Gravity model:", method), results[[method]]$effects)
  show("Root mean squared error of held-out log exports, and CPU seconds", data.frame(
    method = names(results), error = sapply(results, `[[`, "error"),
    time = sapply(results, `[[`, "time")
  ))
}

# Ten groups, which half of the offices follow, and node effects. The mean degree is 11.
if ("scale" %in% parts) {
  set.seed(1)
  n <- setting("BENCH_NODES", 20000)
  group <- sample(10, n, TRUE)
  age <- stats::rnorm(n)
  office <- ifelse(stats::runif(n) < 0.5, group, sample(10, n, TRUE))
  activity <- exp(stats::rnorm(n, sd = 0.7) + 0.3 * age)
  i <- sample(n, 75 * n, TRUE, activity)
  j <- sample(n, 75 * n, TRUE, activity)
  rate <- 0.6 * exp(-2.3 * (group[i] != group[j]) - 0.6 * (office[i] != office[j]))
  kept <- i != j & stats::runif(75 * n) < rate
  edges <- unique(data.frame(from = pmin(i, j), to = pmax(i, j))[kept, ])
  sex <- sample(c("f", "m"), n, TRUE)
  g <- decorated_graph(edges, nodes = data.frame(name = seq_len(n), age, office, sex))
  terms <- ~ nodecov("age") + nodefactor("sex") + nodematch("office")
  time <- cpu_seconds(fit <- fit_graphon(g, covariates = terms))
  show(
    sprintf("%d nodes and %d edges, in %.1f CPU seconds", n, nrow(edges), time),
    cbind(tidy(fit, "covariates")[c("term", "estimate", "std.error")], truth = c(0.3, 0, 0.6))
  )
}
finish()
