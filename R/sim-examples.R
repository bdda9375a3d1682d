#' The paper's graphons
#'
#' The five graphons of the simulations of Dufour and Olhede.
#'
#' `"W1"`, `"W2"` and `"W3"` are multiplexes of two layers, `layer1` and `layer2`, with these
#' probabilities:
#'
#' | | `"W1"` | `"W2"` | `"W3"`, before a softmax |
#' |---|---|---|---|
#' | neither | `(1 - d) (1 - m)` | the rest | `3 x y` |
#' | first only | `d (1 - m)` | `sqrt(d) / 2` | `3 s` |
#' | second only | `(1 - d) m` | `abs(s) / 2` | `exp(-3 ((x - 0.5)^2 + (y - 0.5)^2))` |
#' | both | `d m` | `m / 2` | `2 - 3 (x + y)` |
#'
#' Here `d = abs(x - y)`, `m = min(x, y)` and `s = sin(2 pi x) sin(2 pi y)`. The layers of `"W1"`
#' are independent. `"W2"` has smoothness `alpha = 0.5`, and the others 1. Its "rest" is never
#' below 0.017, so nothing is clipped.
#'
#' `"kumaraswamy"` is a complete graph whose weights have, on (0, 1), the distribution
#' function `1 - (1 - t^a)^b`. The paper does not give the parameters, so they come from the
#' authors' tutorial: `a = 4 (cos(pi (x - y)) + 1) + 1` and `b = 8 max(x, y) + 1`.
#'
#' `"kumaraswamy_percolated"` removes each of those edges with probability
#' `1 + log(1 - max(x, y) / 2)`. The paper prints a minus before the logarithm, which would give a
#' probability above 1.
#'
#' @param name `"W1"`, `"W2"`, `"W3"`, `"kumaraswamy"` or `"kumaraswamy_percolated"`.
#' @return A [graphon_model()].
#' @examples
#' W <- example_graphon("W1")
#' W
#' as.function(W)(0.2, 0.7)
#' @export
example_graphon <- function(name) {
  name <- check_choice(
    if (!missing(name)) name, c("W1", "W2", "W3", "kumaraswamy", "kumaraswamy_percolated"),
    arg = "name"
  )
  layers <- c("layer1", "layer2")
  law <- list(quantile = kumaraswamy_quantile, cdf = kumaraswamy_cdf, density = kumaraswamy_density)
  switch(name,
    W1 = graphon_model(graphon_w1, layers, name = name),
    W2 = graphon_model(graphon_w2, layers, alpha = 0.5, name = name),
    W3 = graphon_model(graphon_w3, layers, name = name),
    kumaraswamy = graphon_model(graphon_kumaraswamy, weights = law, name = name),
    kumaraswamy_percolated = graphon_model(graphon_percolated, weights = law, name = name)
  )
}

graphon_w1 <- function(x, y) {
  first <- abs(x - y)
  second <- pmin.int(x, y)
  both <- first * second
  cbind((1 - first) * (1 - second), first - both, second - both, both)
}

graphon_w2 <- function(x, y) {
  first <- sqrt(abs(x - y)) / 2
  second <- abs(sin(2 * pi * x) * sin(2 * pi * y)) / 2
  both <- pmin.int(x, y) / 2
  cbind(1 - first - second - both, first, second, both)
}

graphon_w3 <- function(x, y) {
  none <- exp(3 * x * y)
  first <- exp(3 * sin(2 * pi * x) * sin(2 * pi * y))
  second <- exp(exp(-3 * ((x - 0.5)^2 + (y - 0.5)^2)))
  both <- exp(2 - 3 * (x + y))
  cbind(none, first, second, both) / (none + first + second + both)
}

graphon_kumaraswamy <- function(x, y) {
  list(a = 4 * (cos(pi * (x - y)) + 1) + 1, b = 8 * pmax.int(x, y) + 1)
}

graphon_percolated <- function(x, y) {
  c(list(link = -log(1 - pmax.int(x, y) / 2)), graphon_kumaraswamy(x, y))
}

kumaraswamy_quantile <- function(p, a, b) {
  (1 - (1 - p)^(1 / b))^(1 / a)
}

kumaraswamy_cdf <- function(t, a, b) {
  1 - (1 - pmin.int(pmax.int(t, 0), 1)^a)^b
}

kumaraswamy_density <- function(t, a, b) {
  inside <- t > 0 & t < 1
  t[!inside] <- 0.5
  power <- t^(a - 1)
  inside * a * b * power * (1 - power * t)^(b - 1)
}
