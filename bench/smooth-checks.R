# Whether the smooth fit warns when its intervals are too narrow, and what they cover on graphons
# that played no part in choosing `draw_spread`. BENCH_DRAWS sets the graphs of each case.
source("bench/lib/common.R")
source("bench/lib/latent-models.R")
draws <- setting("BENCH_DRAWS", 10)

# The share of pairs that 95% intervals cover, whether they warned, and the share without the
# factor.
judge <- function(prob) {
  fit <- fit_graphon_smooth(draw_links(prob))
  pairs <- which(upper.tri(prob), arr.ind = TRUE)
  pairs <- pairs[sample(nrow(pairs), 400), ]
  bounds <- function(fit) noting_doubt(predict(fit, pairs, "link", interval = TRUE))
  cover <- function(found) mean(found$value$lower <= prob[pairs] & prob[pairs] <= found$value$upper)
  found <- bounds(fit)
  for (chain in seq_along(fit$members)) {
    fit$members[[chain]]$step <- fit$members[[chain]]$step / decographon:::draw_spread
  }
  c(cover = cover(found), warned = found$warned, unwidened = cover(bounds(fit)))
}

shapes <- list(
  line = function(n) exp(-6 * distances(n, 1)),
  plane = function(n) exp(-6 * distances(n, 2)),
  "faint plane" = function(n) exp(-3 * distances(n, 2)),
  "local plane" = function(n) exp(-distances(n, 2)^2 / 0.04)
)
cases <- expand.grid(
  shape = names(shapes), n = c(35, 100, 300), degree = c(5, 10, 15, 20), stringsAsFactors = FALSE
)
sparse <- over_cases(cases, draws, function(shape, n, degree) {
  judge(with_degree(shapes[[shape]](n), degree))
})
sparse$short <- sparse$cover < 0.85
sparse$silent <- sparse$short & !sparse$warned
for (by in c("degree", "n", "shape")) {
  show(
    paste("Fits that cover under 85% (short), and do so without a warning (silent), by", by),
    stats::aggregate(sparse[c("cover", "short", "warned", "silent")], sparse[by], mean)
  )
}

unseen <- list(
  logistic = function(x, y) stats::plogis(3 * x * y - 2 * (x - y)^2 - 1),
  bell = function(x, y) 0.1 + 0.7 * exp(-(x - y)^2 / 0.08),
  nested = function(x, y) 0.85 - 0.7 * pmax(x, y)^1.5,
  tent = function(x, y) 0.15 + 0.7 * pmax(1 - 2.5 * abs(x - y), 0),
  opposites = function(x, y) 0.1 + 0.8 * abs(x - y)^0.7,
  threshold = function(x, y) 0.1 + 0.7 * stats::plogis(12 * (x + y - 1))
)
cases <- expand.grid(graphon = names(unseen), n = c(100, 300), stringsAsFactors = FALSE)
dense <- over_cases(cases, draws, function(graphon, n) {
  position <- stats::runif(n)
  judge(outer(position, position, unseen[[graphon]]))
})
means <- stats::aggregate(dense[c("cover", "unwidened", "warned")], dense[c("graphon", "n")], mean)
show("Dense graphons of one dimension", means)

cat(sprintf(
  "\n%d sparse fits: %d short, %d silent. %d dense fits: %d warned.\n",
  nrow(sparse), sum(sparse$short), sum(sparse$silent), nrow(dense), sum(dense$warned)
))
target("short without a warning, by degree", tapply(sparse$silent, sparse$degree, mean), 0.1)
target("warnings on dense graphons", mean(dense$warned), at_most = 0.05)
target("coverage on dense graphons", means$cover, at_least = 0.92)
for (g in Filter(Negate(is.null), real_networks()["aucs"])) {
  verdicts <- vapply(1:20, function(seed) {
    set.seed(seed)
    glance(fit_graphon_smooth(g))$checks
  }, "")
  show("Verdicts on aucs, over 20 seeds", as.data.frame(table(verdicts)))
  target("seeds that warn on aucs", mean(verdicts != "passed"), at_least = 0.9)
}
finish()
