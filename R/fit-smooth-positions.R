#' The nodes' positions in a smooth graphon
#'
#' Each node's position on the unit interval, with a credible interval.
#'
#' A graphon defines positions only up to a rearrangement of the unit interval. These are scaled so
#' that the nodes are spread evenly, with the better linked end at 0. They may therefore run the
#' other way from the positions that a graph was drawn with. Nodes with the same distribution of
#' edges, such as those of one block, have no order among themselves and get wide intervals. So does
#' a node at the point where a circle of positions was cut.
#'
#' The interval allows for the chance with which uniform positions fall unevenly, so it is for the
#' node's position and not for its rank. Chains may find different orders, and the positions are
#' those of the best. There is a warning unless the fit's checks of its order have passed.
#'
#' @param fit A fit from [fit_graphon_smooth()].
#' @param level The level of the interval.
#' @return A data frame with a row for each node, in the graph's order: its name, `node`; the
#'   posterior median, `position`; and `lower` and `upper`. A two-mode graph adds `side`, and each
#'   side has its own scale.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 100)
#' positions <- latent_positions(fit_graphon_smooth(g))
#' head(positions)
#' cor(positions$position, g$truth$latent)
#' @export
latent_positions <- function(fit, level = 0.95) {
  fit <- check_has(check_fit(fit), "positions")
  node_positions(fit, check_level(level))
}

node_positions <- function(fit, level) {
  warn_of_order(fit)
  space <- pair_space(fit$graph)
  side <- node_sides(space)
  levels <- c(0.5, (1 - level) / 2, (1 + level) / 2)
  place <- over_posteriors(fit$members[[1]], function(mass) posterior_quantiles(mass, levels))
  for (s in unique(side)) {
    through <- cumsum(c(0, fit$scale[, s])) / sum(fit$scale[, s])
    own <- side == s
    place[own, ] <- stats::approx(seq_along(through) - 1, through, place[own, ], rule = 2)$y
  }
  middle <- place[, 1]
  # Of n uniform positions, the one at the quantile u has the variance u (1 - u) / n.
  chance <- stats::qnorm(levels[3])^2 * middle * (1 - middle) / colSums(fit$scale)[side]
  positions <- data.frame(
    node = fit$graph$nodes$name, position = middle,
    lower = pmax(middle - sqrt((middle - place[, 2])^2 + chance), 0),
    upper = pmin(middle + sqrt((place[, 3] - middle)^2 + chance), 1)
  )
  positions$side <- if (is_two_mode(space)) c("row", "column")[side]
  positions
}

# cells x sides: the expected nodes in each cell. It maps the grid to the unit interval.
position_scale <- function(member) {
  nodes <- split(seq_len(ncol(member$beliefs)), node_sides(member_space(member)))
  unname(vapply(nodes, function(side) {
    colSums(over_posteriors(member, function(mass) rbind(rowSums(mass)), side))
  }, numeric(nrow(member$beliefs))))
}

# The graphon itself at the points (x, y) of the unit square, with no node's uncertainty: a list of
# matrices like decode(prob), namely `fit` and, with a `level`, `lower` and `upper`.
surface_values <- function(fit, x, y, decode, level = NULL) {
  grid <- grid_member(fit$members[[1]])
  cell_at <- function(position, side) {
    nodes <- fit$scale[, min(side, ncol(fit$scale))]
    pmin(findInterval(position, cumsum(nodes) / sum(nodes)) + 1L, length(nodes))
  }
  i <- cell_at(x, 1)
  j <- nrow(fit$scale) + cell_at(y, 2)
  runs <- chunk_ranges(length(i), 32 * length(fit$alphabet$decorations))
  parts <- lapply(runs, function(run) {
    estimate <- decode(mix_members(list(grid), 1, NULL, i[run], j[run], NULL, fit$control$threads))
    ends <- if (!is.null(level)) {
      drawn <- function(prob, error) decode(prob)
      drawn_interval(list(grid), i[run], j[run], drawn, level, estimate, fit$control$threads)
    }
    c(list(fit = estimate), ends)
  })
  bind_fields(parts)
}
