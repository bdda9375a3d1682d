# What print() says of a histogram's blocks on sparse graphs, and how often the intervals of tidy()
# hold the true means of the block pairs.
source("bench/lib/common.R")

draws <- setting("BENCH_DRAWS", 40)

# Four groups that link `lift` times more within than between, at a mean degree of 5.
one_draw <- function(n, activity, lift, draw) {
  set.seed(1000 * draw + 7)
  activity <- switch(activity,
    equal = rep(1, n),
    lognormal = stats::rlnorm(n),
    Pareto = stats::runif(n)^(-1 / 1.5)
  )
  group <- sample(4, n, TRUE)
  rate <- tcrossprod(activity) * (1 + (lift - 1) * outer(group, group, "=="))
  truth <- (1 - exp(-5 / n * rate / mean(rate))) * (1 - diag(n))
  x <- matrix(stats::rbinom(n^2, 1, truth), n) * upper.tri(truth)
  fit <- fit_graphon(x + t(x))
  member <- outer(block_labels(fit), seq_len(fit$k), "==")
  means <- crossprod(member, truth %*% member) / crossprod(member, (1 - diag(n)) %*% member)
  rows <- tidy(fit)
  rows <- rows[rows$decoration != "none", ]
  true_mean <- means[cbind(rows$block1, rows$block2)]
  covered <- rows$conf.low <= true_mean & true_mean <= rows$conf.high
  densest <- utils::head(order(-rows$estimate, -rows$count), ceiling(nrow(rows) / 5))
  c(
    vapply(c(none = "none", degrees = "degrees", blocks = "blocks"), identical, NA, fit$signal),
    all = mean(covered), densest = mean(covered[densest])
  )
}

cases <- data.frame(
  n = c(200, 60, 200, 500, 300, 300), lift = c(1, 1, 1, 1, 10, 30),
  activity = c("equal", "lognormal", "lognormal", "Pareto", "lognormal", "equal")
)
found <- cbind(cases, t(mapply(function(n, activity, lift) {
  rowMeans(vapply(seq_len(draws), function(draw) one_draw(n, activity, lift, draw), numeric(5)))
}, cases$n, cases$activity, cases$lift)))
show("Shares of the verdicts, and coverage of 95% intervals", found)
target("coverage of the densest fifth", found$densest, at_least = 0.85)
target("blocks claimed where there are none", found$blocks[found$lift == 1], at_most = 0.1)

karate <- vapply(1:20, function(seed) {
  set.seed(seed)
  fit_graphon(igraph::make_graph("Zachary"), k = 2)$signal
}, "")
target("karate's two blocks doubted, of 20", sum(karate != "blocks"), at_most = 1)
finish()
