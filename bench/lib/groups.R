# Graphs with planted groups, or with none. Each function returns list(graph, group).

pareto <- function(n, index = 2) {
  stats::runif(n)^(-1 / index)
}

# The probabilities, in proportion to `rate` but at most 1, that give about this mean degree.
with_degree <- function(rate, degree) {
  pmin(rate * degree * nrow(rate) / sum(rate), 1)
}

draw_pairs <- function(prob) {
  ends <- which(matrix(stats::runif(length(prob)), nrow(prob)) < prob & upper.tri(prob), TRUE)
  data.frame(from = ends[, 1], to = ends[, 2])
}

planted_case <- function(edges, group, ...) {
  nodes <- data.frame(name = seq_along(group))
  list(graph = suppressMessages(decorated_graph(edges, nodes = nodes, ...)), group = group)
}

block_case <- function(sizes, rate, degree, activity = rep(1, sum(sizes))) {
  group <- rep(seq_along(sizes), sizes)
  prob <- with_degree(rate[group, group] * outer(activity, activity), degree)
  planted_case(draw_pairs(prob), group)
}

# Three groups that the links themselves do not show. `decorate` gets the edges, and for each how
# many steps around the three its second end's group is from its first's.
decorated_case <- function(decorate, ...) {
  group <- rep(1:3, c(180, 120, 100))
  activity <- pareto(400, 3)
  edges <- draw_pairs(with_degree(outer(activity, activity), 25))
  planted_case(decorate(edges, (group[edges$to] - group[edges$from]) %% 3), group, ...)
}

by_chance <- function(prob) {
  stats::runif(length(prob)) < prob
}

two_kinds <- function(step) {
  ifelse(by_chance(ifelse(step == 0, 0.85, 0.15)), "a", "b")
}

clear_cases <- list(
  "communities with hubs" = function() {
    block_case(c(400, 250, 200, 100, 50), diag(15, 5) + 1, 25, pareto(1000))
  },
  "opposed sides" = function() {
    block_case(c(150, 100, 80, 70), kronecker(diag(2), 10 - diag(10, 2)) + 1, 20, pareto(400, 3))
  },
  labels = function() decorated_case(function(edges, step) cbind(edges, label = two_kinds(step))),
  layers = function() decorated_case(function(edges, step) cbind(edges, layer = two_kinds(step))),
  weights = function() {
    decorated_case(function(edges, step) {
      cbind(edges, weight = stats::rlnorm(length(step), 2 * (step == 0)))
    })
  },
  directions = function() {
    decorated_case(directed = "keep", function(edges, step) {
      turned <- by_chance(c(0.5, 0.05, 0.95)[step + 1])
      edges[turned, ] <- edges[turned, 2:1]
      edges
    })
  }
)

noise_case <- function(n, degree, activity = rep(1, n), build = draw_pairs, ...) {
  planted_case(build(with_degree(outer(activity, activity), degree)), rep(1, n), ...)
}

noise_cases <- list(
  "30 nodes" = function() noise_case(30, 5),
  "300 nodes" = function() noise_case(300, 8),
  "300 nodes, hubs" = function() noise_case(300, 8, pareto(300, 1.5)),
  "directed, hubs" = function() {
    noise_case(200, 6, pareto(200, 1.5), directed = "keep", function(prob) {
      rbind(draw_pairs(prob), stats::setNames(draw_pairs(prob), c("to", "from")))
    })
  },
  "two layers, hubs" = function() {
    noise_case(200, 6, pareto(200, 1.5), function(prob) {
      rbind(cbind(draw_pairs(prob), layer = "a"), cbind(draw_pairs(prob), layer = "b"))
    })
  }
)

# Equal communities of mean degree 10. None can be found at a signal-to-noise ratio below 1 (the
# Kesten-Stigum bound).
faint_case <- function(groups, ratio, activity = rep(1, 1200)) {
  contrast <- sqrt(ratio / 10 / mean(activity^2)) * mean(activity)
  rate <- diag(groups * contrast, groups) + 1 - contrast
  block_case(rep(1200 / groups, groups), rate, 10, activity)
}

faint_cases <- list(
  "2 groups, ratio 1.7" = function() faint_case(2, 1.7),
  "2 groups, ratio 2.5" = function() faint_case(2, 2.5),
  "3 groups, ratio 2" = function() faint_case(3, 2),
  "2 groups with hubs, ratio 2.5" = function() faint_case(2, 2.5, pareto(1200, 2.5))
)

# The share of nodes that are placed rightly, under the best matching of labels to groups.
share_right <- function(labels, group) {
  k <- max(labels, group)
  overlap <- table(factor(labels, seq_len(k)), factor(group, seq_len(k)))
  best <- function(rows, columns) {
    if (length(rows) == 0) {
      return(0)
    }
    matched <- function(to) overlap[rows[1], to] + best(rows[-1], setdiff(columns, to))
    max(vapply(columns, matched, 0))
  }
  best(seq_len(k), seq_len(k)) / length(group)
}
