# Whether a histogram's intervals cover, and when it calls its blocks noise. BENCH_DRAWS sets the
# number of graphs behind each rate.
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
finish()
