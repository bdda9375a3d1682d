# Weighted graphons for bench/weights.R. Each is list(link, law): the probability of an edge, and
# `law(kind, at, x, y)`, the quantile ("q") or the CDF ("p") of an edge's weight.

weight_model <- function(family, parameters, link = function(x, y) 1, shift = 0) {
  law <- function(kind, at, x, y) {
    at <- if (kind == "p") at - shift else at
    do.call(paste0(kind, family), c(list(at), parameters(x, y))) + (kind == "q") * shift
  }
  list(link = link, law = law)
}

qpareto <- function(p, scale, shape) scale * (1 - p)^(-1 / shape)
ppareto <- function(t, scale, shape) 1 - (scale / pmax(t, scale))^shape
qkumaraswamy <- function(p, a, b) (1 - (1 - p)^(1 / b))^(1 / a)
pkumaraswamy <- function(t, a, b) 1 - (1 - pmin(pmax(t, 0), 1)^a)^b

near <- function(x, y) 0.9 - 0.8 * abs(x - y)
kumaraswamy <- function(x, y) list(a = 4 * (cos(pi * (x - y)) + 1) + 1, b = 8 * pmax(x, y) + 1)

weight_models <- list(
  gamma = weight_model("gamma", function(x, y) list(shape = 6, scale = 1 + x + y), near),
  "gamma, skewed" = weight_model("gamma", function(x, y) list(shape = 0.7 + 3 * x * y)),
  "gamma, narrow" = weight_model("gamma", function(x, y) list(shape = 80, scale = 1 + x + y)),
  lognormal = weight_model("lnorm", function(x, y) list(meanlog = 2 * (x + y)), function(x, y) 0.6),
  "lognormal, wide" = weight_model("lnorm", function(x, y) list(x + y, sdlog = 1.8), near),
  Pareto = weight_model("pareto", function(x, y) list(scale = 1 + x + y, shape = 2.5), near),
  "Pareto, heavy" = weight_model("pareto", function(x, y) list(scale = 1, shape = 1.5 + x + y)),
  Kumaraswamy = weight_model("kumaraswamy", kumaraswamy),
  percolated = weight_model("kumaraswamy", kumaraswamy, function(x, y) -log(1 - pmax(x, y) / 2)),
  Poisson = weight_model("pois", function(x, y) list(2 + 15 * x * y), near, shift = 1),
  geometric = weight_model("geom", function(x, y) list(0.5 - 0.2 * (x + y)), near, shift = 1)
)

# A graph, and its nodes' positions.
draw_weighted <- function(model, n) {
  latent <- stats::runif(n)
  pairs <- which(upper.tri(diag(n)), arr.ind = TRUE)
  x <- latent[pairs[, 1]]
  y <- latent[pairs[, 2]]
  weights <- matrix(0, n, n)
  weights[pairs] <- model$law("q", stats::runif(length(x)), x, y) *
    (stats::runif(length(x)) < model$link(x, y))
  list(graph = decorated_graph(weights + t(weights), type = "weighted"), latent = latent)
}

# A function that gives a fit's errors, averaged over random pairs: the area between its CDF and the
# true one, and the squared distance between the densities. Both are by the midpoint rule, on cells
# that follow the weights far into the tail. For counts the second is between the probabilities.
weight_judge <- function(model, drawn, count = 1000) {
  pairs <- t(replicate(count, sample.int(length(drawn$latent), 2)))
  x <- drawn$latent[pairs[, 1]]
  y <- drawn$latent[pairs[, 2]]
  weights <- as.matrix(drawn$graph)
  weights <- weights[upper.tri(weights) & weights != 0]
  knots <- sort(unique(c(
    stats::quantile(weights, c(0:100 / 100, 1 - 0.01 * 0.8^(1:30)), type = 1),
    seq(0, max(weights), length.out = 100), max(weights) * 1.5^(1:10)
  )))
  at <- knots[-1] - diff(knots) / 2
  if (all(weights == round(weights))) {
    knots <- 0:(2 * max(weights))
    at <- knots[-1] - 0.5
  }
  link <- model$link(x, y)
  cdf <- function(at) vapply(at, function(t) 1 - link + link * model$law("p", t, x, y), x)
  true <- cdf(at)
  ends <- cdf(knots)
  function(fit) {
    gaps <- predict(fit, pairs, "cdf", at = knots) - ends
    c(
      wasserstein = mean(abs(predict(fit, pairs, "cdf", at = at) - true) %*% diff(knots)),
      density = mean((gaps[, -1] - gaps[, -length(knots)])^2 %*% (1 / diff(knots)))
    )
  }
}
