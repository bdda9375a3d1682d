# Whether intervals cover and tests keep their level: tidy(), the note on noise, covariates and
# layer_test(). BENCH_DRAWS sets the number of graphs behind each rate.
source("bench/lib/common.R")
source("bench/lib/graphons.R")
draws <- setting("BENCH_DRAWS", 100)

over_draws <- function(graphon, n, count, measure) {
  do.call(rbind, lapply(seq_len(count), function(draw) measure(draw_graph(graphon, n, draw))))
}

block_coverage <- function(g) {
  fit <- fit_graphon(g)
  pairs <- which(upper.tri(diag(g$n)), arr.ind = TRUE)
  truth <- as.function(g$truth$model)(g$truth$latent[pairs[, 1]], g$truth$latent[pairs[, 2]])
  blocks <- matrix(block_labels(fit)[pairs], ncol = 2)
  cell <- pmax(blocks[, 1], blocks[, 2]) * fit$k + pmin(blocks[, 1], blocks[, 2])
  true_mean <- as.vector(t(rowsum(truth, cell) / as.vector(table(cell))))
  rows <- tidy(fit)
  c(
    coverage = mean(true_mean >= rows$conf.low & true_mean <= rows$conf.high),
    width = mean(rows$conf.high - rows$conf.low)
  )
}

intervals <- t(vapply(c(paper_graphons, own_graphons), function(graphon) {
  colMeans(over_draws(graphon, 300, ceiling(draws / 10), block_coverage))
}, numeric(2)))
show("tidy()'s 95% intervals, n = 300", data.frame(graphon = rownames(intervals), intervals))
target("coverage on W1 and W3", intervals[c("W1", "W3"), "coverage"], at_least = 0.88)

says_noise <- function(g) any(grepl("noise", utils::capture.output(print(fit_graphon(g)))))
noise <- vapply(list(
  "G(300, 0.05)" = graphon_model(function(x, y) 0.05),
  "two groups, 0.08 and 0.02" = graphon_model(function(x, y) 0.02 + 0.06 * (round(x) == round(y))),
  W3 = paper_graphons$W3
), function(graphon) mean(over_draws(graphon, 300, draws, says_noise)), 0)
show("Share of fits whose print() says noise, n = 300", data.frame(graph = names(noise), noise))
target("noise is called noise", noise[[1]], at_least = 0.95)

# Both layers follow the same positions, and are correlated by `correlation` beyond them.
shared_layers <- function(correlation) {
  graphon_model(function(x, y) {
    p <- 0.2 + 0.6 * x * y
    both <- p^2 + correlation * p * (1 - p)
    cbind(1 - 2 * p + both, p - both, p - both, both)
  }, layers = c("a", "b"))
}
band <- function(x, y) 0.4 * exp(-10 * abs(x - y))
independent <- c(
  paper_graphons["W1"], own_graphons[c("hubs", "communities")],
  list(product = shared_layers(0), band = two_layers("band", band, band))
)
rejections <- function(graphon, n, count) {
  mean(over_draws(graphon, n, count, function(g) layer_test(g)$p.value < 0.05))
}
level <- data.frame(
  graphon = names(independent), n150 = vapply(independent, rejections, 0, 150, draws),
  n500 = vapply(independent, rejections, 0, 500, ceiling(draws / 4))
)
show("layer_test(): share rejected at the 5% level, with independent layers", level)
target("level, over all graphons", colMeans(level[-1]), at_most = 0.08)
power <- rejections(shared_layers(0.05), 150, draws)
target("power at a correlation of 0.05", power, at_least = 0.8)
for (g in real_networks()["diseasome"]) if (!is.null(g)) print(layer_test(g))
finish()
