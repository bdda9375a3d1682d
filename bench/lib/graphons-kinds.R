# Smooth graphons with directions, two modes or several weights.

directed_graphons <- list(
  # Arcs point up a ranking, most often to near equals.
  hierarchy = decographon::graphon_model(
    function(x, y) stats::plogis(3 * (y - x) - 4 * (y - x)^2 - 0.5),
    directed = "keep", name = "hierarchy"
  ),
  # The nodes that send the most arcs are not those that receive the most.
  roles = decographon::graphon_model(
    function(x, y) 0.05 + 0.8 * (0.2 + 0.8 * x) * (0.5 + 0.4 * sin(2 * pi * y)),
    directed = "keep", name = "roles"
  ),
  # Most arcs are returned: the correlation of the two directions is about 0.6 to 0.8.
  reciprocal = decographon::graphon_model(
    function(x, y) {
      mutual <- 0.1 + 0.45 * x * y + 0.15 * cos(pi * (x - y))^2
      one_way <- function(from, to) 0.02 + 0.1 * (1 - from) * to
      out <- one_way(x, y)
      back <- one_way(y, x)
      cbind(none = 1 - out - back - mutual, out = out, `in` = back, mutual = mutual)
    },
    directed = "keep", name = "reciprocal"
  )
)

two_mode_graphons <- list(
  # Specialists on either side meet only the other side's generalists.
  nested = decographon::graphon_model(
    function(x, y) stats::plogis(4 * x + 3 * y^2 - 4),
    bipartite = TRUE, name = "nested"
  ),
  # Each row prefers the columns near a position that bends away from its own.
  niche = decographon::graphon_model(
    function(x, y) 0.05 + 0.6 * exp(-8 * (y - x^1.5)^2),
    bipartite = TRUE, name = "niche"
  ),
  waves = decographon::graphon_model(
    function(x, y) 0.4 + 0.2 * cos(2 * pi * x) * sin(pi * y) + 0.3 * (x - 0.5) + 0.15 * (y - 0.5),
    bipartite = TRUE, name = "waves"
  )
)

weight_kind_graphons <- list(
  # The logarithms of the two layers have a correlation of 0.85, given the positions.
  two_products = decographon::graphon_model(
    function(x, y) {
      list(
        wine = list(meanlog = x + y, sdlog = 0.6),
        beer = list(meanlog = 1 - abs(x - y), sdlog = 0.6)
      )
    },
    layers = c("wine", "beer"), weights = "lnorm", correlation = 0.85, name = "two_products"
  ),
  flows = decographon::graphon_model(
    function(x, y) list(link = 0.3 + 0.6 * x * y, meanlog = 2 * x + y, sdlog = 0.5),
    weights = "lnorm", directed = "keep", correlation = 0.7, name = "flows"
  ),
  visits = decographon::graphon_model(
    function(x, y) list(lambda = 6 * x * y^2 + 0.2),
    weights = "pois", bipartite = TRUE, name = "visits"
  )
)
