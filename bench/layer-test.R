# Whether layer_test() keeps its level or warns. BENCH_DRAWS sets the graphs of each case, and
# BENCH_NODES their size.
source("bench/lib/common.R")
source("bench/lib/latent-models.R")
draws <- setting("BENCH_DRAWS", 100)

several <- list(
  "bell, 2 dimensions" = function(n) 0.8 * exp(-distances(n, 2)^2 / 0.04),
  "distance, 2 dimensions" = function(n) stats::plogis(2 - 7 * distances(n, 2)),
  "distance, 4 dimensions" = function(n) stats::plogis(1 - 3 * distances(n, 4)),
  "sparse blocks with hubs" = function(n) {
    with_degree(corrected_blocks(stats::rlnorm(n, 0, 0.8), 6, 12), 6)
  }
)
single <- list(
  product = function(n) 0.2 + 0.6 * tcrossprod(stats::runif(n)),
  band = function(n) 0.4 * exp(-10 * distances(n, 1)),
  hubs = function(n) pmin(0.03 / tcrossprod(stats::runif(n))^0.6, 0.95)
)
models <- c(several, single)

# A layer that repeats `first` at this share of the pairs, and is otherwise drawn anew.
partial_copy <- function(first, prob, share) {
  ifelse(draw_links(0 * prob + share) == 1, first, draw_links(prob))
}

judge <- function(model, what, n = setting("BENCH_NODES", 120)) {
  prob <- models[[model]](if (what == "two modes") 2 * n else n)
  web <- function() 1 * (stats::runif(n^2) < prob[1:n, n + 1:n])
  first <- draw_links(prob, directed = what == "directions")
  g <- switch(what,
    directions = decorated_graph(first, directed = "keep"),
    "two modes" = decorated_graph(list(a = web(), b = web()), bipartite = TRUE),
    layers = list(a = first, b = draw_links(prob)),
    dependent = list(a = first, b = partial_copy(first, prob, 0.06))
  )
  test <- noting_doubt(layer_test(g))
  rejected <- test$value$p.value < 0.05
  c(rejected = rejected, warned = test$warned, silent = rejected && !test$warned)
}

rates <- function(models, what, draws) {
  cases <- expand.grid(model = names(models), what = what, stringsAsFactors = FALSE)
  found <- over_cases(cases, draws, judge)
  cbind(stats::aggregate(found[-(1:2)], found[1:2], mean), graphs = draws)
}
level <- rbind(
  rates(models, "layers", draws), rates(several, "directions", ceiling(draws / 2)),
  rates(several[1:2], "two modes", ceiling(draws / 4))
)
show("Independent at each pair: rejected at the 5% level, warned, and rejected in silence", level)
power <- rates(single["product"], "dependent", ceiling(draws / 2))
show("With a correlation of 0.06", power)

# Six layers. The second repeats half of the first, and all else is independent.
many <- over_cases(data.frame(model = c("product", "band")), ceiling(draws / 4), function(model) {
  prob <- models[[model]](100)
  layers <- replicate(6, draw_links(prob), simplify = FALSE)
  layers[[2]] <- partial_copy(layers[[1]], prob, 0.5)
  table <- tidy(noting_doubt(layer_test(stats::setNames(layers, letters[1:6])))$value)
  c(
    found = table$p.adjusted[1] < 0.05, rejected = mean(table$p.value[-1] < 0.05),
    any_adjusted = any(table$p.adjusted[-1] < 0.05), doubtful = mean(table$doubtful)
  )
})
show("Six layers, of which two are dependent", stats::aggregate(many[-1], many[1], mean))

is_single <- level$model %in% names(single)
target("rejections without a warning", level$silent[!is_single], at_most = 0.08)
target("rejections in one dimension", mean(level$rejected[is_single]), at_most = 0.08)
target("warnings in one dimension", c(level$warned[is_single], power$warned), at_most = 0.1)
target("power without a warning", power$silent, at_least = 0.8)
target("level with six layers", mean(many$rejected), at_most = 0.08)
finish()
