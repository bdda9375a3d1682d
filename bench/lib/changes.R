# Two waves of a network, and two tests to set beside compare_graphs().

# Each gives the probabilities of n nodes.
change_graphons <- list(
  hubs = function(n) {
    degree <- pmin(stats::runif(n)^(-1 / 1.5), 30)
    pmin(tcrossprod(degree) / mean(degree)^2 * 12 / n, 0.9)
  },
  plane = function(n) 0.8 * exp(-as.matrix(stats::dist(matrix(stats::runif(2 * n), n)))^2 / 0.04),
  "mean degree 3" = function(n) {
    group <- sample(3, n, replace = TRUE)
    ifelse(outer(group, group, "=="), 7, 1) / n
  }
)

symmetrised <- function(x) {
  x[!upper.tri(x)] <- 0
  x + t(x)
}

# The second wave copies a share of the first one's pairs, and draws the others from `after`.
draw_waves <- function(before, after, persisting, weights = list(1, 1)) {
  draw <- function(prob, weight) (stats::runif(length(prob)) < prob) * weight
  x <- draw(before, weights[[1]])
  y <- ifelse(stats::runif(length(x)) < persisting, x, draw(after, weights[[2]]))
  list(x = symmetrised(x), y = symmetrised(matrix(y, nrow(x))))
}

# Four groups of 50 nodes.
group_probabilities <- function(group = rep(1:4, each = 50)) {
  ifelse(outer(group, group, "=="), 0.25, 0.05)
}

# Each gives two waves. The first four changes are local, and leave every test short of certain.
changes <- list(
  "block pair" = function(persisting) {
    after <- group_probabilities()
    after[1:50, 51:100] <- 0.05 + 0.025 / sqrt(1 - persisting)
    draw_waves(group_probabilities(), after, persisting)
  },
  "moved nodes" = function(persisting) {
    group <- rep(1:4, each = 50)
    moved <- sample(200, 4 / (1 - persisting)^2)
    group[moved] <- group[moved] %% 4 + 1
    draw_waves(group_probabilities(), group_probabilities(group), persisting)
  },
  "busier nodes" = function(persisting) {
    factor <- replace(rep(1, 200), sample(200, 5), 1 + 0.7 / sqrt(1 - persisting))
    draw_waves(group_probabilities(), group_probabilities() * tcrossprod(factor), persisting)
  },
  "shifted weights" = function(persisting) {
    shift <- matrix(0, 200, 200)
    shift[1:50, 1:50] <- 0.3 / sqrt(1 - persisting)
    weights <- list(stats::rlnorm(200^2), stats::rlnorm(200^2, shift))
    draw_waves(group_probabilities(), group_probabilities(), persisting, weights)
  },
  "all denser" = function(persisting) {
    draw_waves(group_probabilities(), group_probabilities() * 1.07, persisting)
  },
  none = function(persisting) draw_waves(group_probabilities(), group_probabilities(), persisting),
  "none, weights" = function(persisting) {
    weights <- replicate(2, stats::rlnorm(200^2), simplify = FALSE)
    draw_waves(group_probabilities(), group_probabilities(), persisting, weights)
  }
)

# Heavy tails would cost one of the tests below its power, and the other its level.
on_log_scale <- function(waves) {
  lapply(waves, function(x) log1p(x) / log(2))
}

# The paired z test of the total, which for links is McNemar's.
density_test <- function(waves) {
  waves <- on_log_scale(waves)
  change <- (waves$y - waves$x)[upper.tri(waves$x)]
  2 * stats::pnorm(-abs(sum(change)) / sqrt(sum(change^2)))
}

# The test of Ghoshdastidar and von Luxburg (2018), as a p-value of 0 or 1 at the 5% level. Spectral
# clustering of the mean graph gives `k` blocks, whose variances scale the difference. Its norm is
# then near 2, and n^(2/3) times the excess follows the Tracy-Widom law at each end of the spectrum.
tracy_widom_test <- function(waves, k = 4) {
  waves <- on_log_scale(waves)
  n <- nrow(waves$x)
  mean_graph <- (waves$x + waves$y) / 2
  scale <- 1 / sqrt(pmax(rowSums(mean_graph), 1e-9))
  vectors <- svd(mean_graph * tcrossprod(scale), k, 0)$u
  block <- stats::kmeans(vectors / sqrt(rowSums(vectors^2) + 1e-12), k, nstart = 5)$cluster
  pairs <- tcrossprod(tabulate(block)) - diag(tabulate(block))
  block_mean <- function(x) (rowsum(t(rowsum(x, block)), block) / pmax(pairs, 1))[block, block]
  variance <- Reduce(`+`, lapply(waves, function(x) block_mean(x^2) - block_mean(x)^2))
  scaled <- (waves$x - waves$y) / sqrt((n - 1) * pmax(variance, 1e-12))
  upper_quantile <- 1.4538 # 97.5% of the law for real symmetric matrices
  as.numeric(n^(2 / 3) * (norm(scaled, "2") - 2) <= upper_quantile)
}

# About `edges` edges among `n` nodes in 50 groups.
large_wave <- function(n, edges) {
  from <- sample.int(n, edges, replace = TRUE)
  within <- (from + 50 * sample.int(n / 50, edges, replace = TRUE) - 1) %% n + 1
  to <- ifelse(stats::runif(edges) < 0.7, within, sample.int(n, edges, replace = TRUE))
  suppressMessages(decorated_graph(data.frame(from, to), nodes = seq_len(n), directed = "either"))
}
