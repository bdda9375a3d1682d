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

# Graphons that are hard for an estimator that is smooth in one position.
awkward_graphons <- list(
  # A fold across the square, away from the diagonal.
  kink = decographon::graphon_model(
    function(x, y) 0.1 + 0.7 * pmax(x + y - 0.8, 0) / 1.2 + 0.1 * (x + y), name = "kink"
  ),
  # Positions on a circle, which an order must cut somewhere.
  cycle = decographon::graphon_model(
    function(x, y) 0.05 + 0.7 * exp(-6 * pmin(abs(x - y), 1 - abs(x - y))), name = "cycle"
  ),
  # The positions x and 1 - x are alike, so the true order cannot be found, and need not be.
  halves = decographon::graphon_model(
    function(x, y) 0.1 + 0.4 * (sin(pi * x) * sin(pi * y) + abs(abs(x - 0.5) - abs(y - 0.5))),
    name = "halves"
  ),
  # Nothing varies within a block, so the floor is all but zero.
  blocks = decographon::graphon_model(
    function(x, y) ifelse(community(x) == community(y), 0.25 + 0.08 * community(x), 0.1),
    name = "blocks"
  )
)
