# Covariates: bias and coverage in simulations, and real networks beside blockmodels.
# BENCH_DRAWS sets the number of simulated graphs. blockmodels takes many minutes: BENCH_PEERS=0
# leaves it out, and BENCH_PEER_BLOCKS limits the blocks that it tries.
source("bench/lib/common.R")

# Three blocks of unequal size. A node's office mostly follows its block, and its age partly does.
effects <- c(nodematch.office = 0.8, absdiff.age = -0.4, nodecov.age = 0.2)
staff_graph <- function(n) {
  block <- sample(3, n, TRUE, c(0.2, 0.3, 0.5))
  office <- ifelse(stats::runif(n) < 0.6, block, sample(3, n, TRUE))
  age <- stats::rnorm(n) + 0.7 * block - 1.6
  odds <- matrix(c(0, -2, -2.5, -2, -0.5, -1.5, -2.5, -1.5, -1), 3)[block, block] +
    effects[1] * outer(office, office, "==") + effects[2] * abs(outer(age, age, "-")) +
    effects[3] * outer(age, age, "+")
  x <- matrix(stats::rbinom(n^2, 1, stats::plogis(odds)), n) * upper.tri(odds)
  decorated_graph(x + t(x), nodes = data.frame(name = seq_len(n), office, age))
}
terms <- ~ nodematch("office") + absdiff("age") + nodecov("age")

runs <- lapply(seq_len(setting("BENCH_DRAWS", 100)), function(draw) {
  set.seed(draw)
  g <- staff_graph(200)
  fit <- fit_graphon(g, covariates = terms)
  bounds <- confint(fit)
  cbind(
    bias = coef(fit, "covariates") - effects,
    coverage = bounds[, 1] <= effects & effects <= bounds[, 2],
    bias_without_blocks = coef(fit_graphon(g, k = 1, covariates = terms), "covariates") - effects
  )
})
means <- Reduce(`+`, runs) / length(runs)
show("Simulated, n = 200, default fit", data.frame(term = names(effects), truth = effects, means))
target("bias in log odds", abs(means[, "bias"]), at_most = 0.05)
target("coverage of 95% intervals", means[, "coverage"], at_least = 0.88)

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
    time <- seconds(fit <- estimator(g, covariates = formula))
    judge(method, coef(fit, "covariates"), fitted(fit, "link"), time)
  }, ours, names(ours))
  if (setting("BENCH_PEERS", 1) == 1) {
    peer <- blockmodels::BM_bernoulli_covariates(
      if (directed) "SBM" else "SBM_sym", shown, unname(covariates),
      verbosity = 0, plotting = "", ncores = 1, explore_max = setting("BENCH_PEER_BLOCKS", 30)
    )
    time <- seconds(peer$estimate())
    best <- which.max(peer$ICL)
    estimate <- drop(peer$model_parameters[[best]]$beta)
    rows$peer <- judge("blockmodels", estimate, peer$prediction(best), time)
  }
  show(name, do.call(rbind, rows))
}

pair_table <- function(pairs, value, n) {
  replace(matrix(0, n, n), cbind(pairs$from, pairs$to), value)
}
if (Sys.getenv("DECOGRAPHON_DATA") != "") {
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
finish()
