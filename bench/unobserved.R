# Nodes with few observed pairs, or none: the links that each estimator predicts for their hidden
# pairs, over the number that the true probabilities give.
source("bench/lib/common.R")

n <- setting("BENCH_NODES", 200)
draws <- setting("BENCH_DRAWS", 20)
slow_draws <- setting("BENCH_SLOW_DRAWS", draws)

# Three groups, and degrees that differ about tenfold.
truth_of <- function(n) {
  activity <- stats::rlnorm(n, sdlog = 0.6)
  group <- sample(3, n, TRUE)
  rate <- tcrossprod(activity) * (1 + 4 * outer(group, group, "=="))
  1 - exp(-0.1 * rate / mean(rate))
}

symmetric <- function(x) replace(x, lower.tri(x), t(x)[lower.tri(x)])
kinds <- list(
  binary = function(x) decorated_graph(symmetric(x)),
  directed = function(x) decorated_graph(x, directed = "keep"),
  "two-mode" = function(x) decorated_graph(x, bipartite = TRUE),
  weighted = function(x) decorated_graph(symmetric(x * stats::rlnorm(length(x))))
)
estimators <- list(
  histogram = fit_graphon, ensemble = fit_graphon_ensemble, smooth = fit_graphon_smooth,
  links = fit_links
)

# A tenth of the nodes, of all degrees, lose the share `hidden` of their pairs. `listed` and `found`
# are the predicted and the true links at those of the pairs that are among the first 50 missing
# links.
one_draw <- function(estimator, kind, hidden, draw) {
  set.seed(1000 * draw + 7)
  truth <- truth_of(n)
  x <- matrix(stats::rbinom(n^2, 1, truth), n) * (1 - diag(n))
  chosen <- (rank(rowSums(truth)) + 3 * draw) %% 10 == 0
  lost <- symmetric(matrix(stats::runif(n^2) < hidden, n))
  mask <- lost & outer(chosen, chosen, "|") & diag(n) == 0
  fit <- estimators[[estimator]](suppressMessages(kinds[[kind]](replace(x, mask, NA))))
  link <- fitted(fit, "link")[, , 1]
  top <- missing_links(fit, 50)
  c(
    predicted = sum(link[mask]), true = sum(truth[mask]),
    listed = sum(top$probability[top$status == "unobserved"]),
    found = sum(truth[cbind(as.integer(top$from), as.integer(top$to))][top$status == "unobserved"])
  )
}

cases <- expand.grid(
  hidden = c(0.7, 0.9, 1), kind = names(kinds), estimator = names(estimators),
  stringsAsFactors = FALSE
)
sums <- t(mapply(function(estimator, kind, hidden) {
  count <- if (estimator == "histogram") draws else slow_draws
  rowSums(vapply(seq_len(count), function(d) one_draw(estimator, kind, hidden, d), numeric(4)))
}, cases$estimator, cases$kind, cases$hidden, USE.NAMES = FALSE))
cases$ratio <- sums[, "predicted"] / sums[, "true"]
show("Predicted over true links of the hidden pairs", cbind(cases, sums[, c("listed", "found")]))
target("largest error, as a ratio", pmax(cases$ratio, 1 / cases$ratio), at_most = 1.15)
finish()
