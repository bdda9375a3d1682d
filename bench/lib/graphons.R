# Graphons that are unlike the paper's, for judging the ensemble.

two_layers <- function(name, first, second) {
  decographon::graphon_model(function(x, y) {
    p <- first(x, y)
    q <- second(x, y)
    cbind((1 - p) * (1 - q), p * (1 - q), (1 - p) * q, p * q)
  }, layers = c("a", "b"), name = name)
}

community <- function(x) findInterval(x, c(0.07, 0.2, 0.37, 0.5, 0.78))

own_graphons <- list(
  # Every node has the same expected degree in both layers.
  ring = two_layers(
    "ring", function(x, y) 0.4 + 0.3 * cos(2 * pi * (x - y)),
    function(x, y) 0.2 + 0.15 * cos(4 * pi * (x - y))
  ),
  # Degrees follow a power law.
  hubs = two_layers(
    "hubs", function(x, y) pmin(0.95, 0.03 / (x * y)^0.6),
    function(x, y) pmin(0.9, 0.1 * exp(-6 * abs(x - y)) / (x * y)^0.3)
  ),
  # Six communities of unequal size, and a smooth trend.
  communities = two_layers(
    "communities", function(x, y) ifelse(community(x) == community(y), 0.5, 0.1),
    function(x, y) 0.1 + 0.3 * x * y
  ),
  ripple = decographon::graphon_model(
    function(x, y) 0.5 + 0.2 * sin(5 * pi * (x + y)) + 0.2 * (x + y - 1), name = "ripple"
  ),
  band = decographon::graphon_model(function(x, y) 0.5 * exp(-20 * abs(x - y)), name = "band"),
  product = decographon::graphon_model(function(x, y) x * y, name = "product")
)
