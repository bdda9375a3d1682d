# Nodes' total weights. An offset is fitted to logs, which weigh all edges alike, while a total is
# mostly its few heaviest edges. So a last step moves the offsets of the heavy pairs, by iterative
# proportional fitting, until the network's fitted total is the observed one and each giant's is
# near its own. Light pairs, and so most quantiles, stay where they are.

totals_plan <- list(
  # A giant has this many times the mean total, from enough edges that it is not one edge's luck.
  giant = 2, edges = 20,
  # The log of its fitted total comes this near to that of the observed one.
  slack = 0.1,
  # The pairs that count as light hold this share of the weight.
  light = 0.1,
  # The most that a pull may be, and the step that ends the fitting, on the log scale.
  most_pull = 3, tolerance = 0.002, rounds = 30,
  # Counts are rounded up by an amount that changes a little with the offset. Where their mean is
  # below this, that matters, and the fitting is repeated.
  small_count = 100,
  # Beyond this many edges or other pairs, a sample stands for them.
  pairs = 3e5
)

# `store` has the fit's codes.
match_totals <- function(fit, store) {
  if (!has_offsets(fit$alphabet)) {
    return(fit)
  }
  space <- pair_space(store)
  layers <- max(length(alphabet_layers(fit$alphabet)), 1)
  most <- max(totals_plan$pairs / layers / (1 + space$directed), 5e4)
  arcs <- as_arcs(weighted_pairs(store, most, most)[c("i", "j", "weight")], store)
  observed <- layer_columns(fit$graph, store_values(fit$graph$store, arcs$i, arcs$j))
  is_whole <- vapply(layer_offsets(fit$alphabet), function(offset) isTRUE(offset$whole), NA)
  is_small <- colSums(abs(observed)) < totals_plan$small_count * colSums(observed != 0)
  for (round in seq_len(1 + any(is_whole & is_small))) {
    expected <- arcs$weight * expected_weights(fit, arcs, layers)
    fit$alphabet <- map_offsets(fit$alphabet, function(offset, layer) {
      arcs$observed <- arcs$weight * observed[, layer]
      arcs$mean <- expected[, layer]
      arcs$link <- expected[, layers + layer]
      (if (offset$log) pull_totals else shift_total)(offset, arcs, space)
    })
  }
  fit
}

# Arcs x the layers' means, and then their probabilities of an edge.
expected_weights <- function(fit, arcs, layers) {
  coding <- fit$alphabet
  means <- decoder(coding, list(type = "mean", layers = seq_len(layers)), fitted_parts(fit))
  decode_pairs(fit, arcs$i, arcs$j, function(prob, rows) {
    links <- lapply(seq_len(layers), function(one) 1 - level_probabilities(prob, coding, one)[, 1])
    cbind(means(prob, list(), arcs$i[rows], arcs$j[rows]), do.call(cbind, links))
  })
}

# Weights of either sign have no giants to speak of, and all move alike.
shift_total <- function(offset, arcs, space) {
  shift <- sum(arcs$observed - arcs$mean) / sum(arcs$link)
  offset$terms <- c(offset$terms, list(factor_term(matrix(shift, space$n), matrix(1, space$n))))
  offset
}

# Sets the offset's `pull` and `middle`. A directed graph's nodes count twice: as senders, and then
# as receivers.
pull_totals <- function(offset, arcs, space) {
  size <- space$n * (1 + space$directed)
  ends <- cbind(arcs$i, arcs$j + size - space$n)
  value <- term_sums(offset, arcs$i, arcs$j)
  sorted <- order(value)
  light <- cumsum(arcs$mean[sorted]) < totals_plan$light * sum(arcs$mean)
  offset$middle <- offset[["middle"]] %||% value[sorted[sum(light) + 1]]
  heavy <- stats::plogis(value - offset$middle)
  rounding <- offset$whole * arcs$link / 2
  giants <- find_giants(arcs, ends, size)
  pull <- numeric(size)
  level <- 0
  moved <- function() {
    (arcs$mean - rounding) * exp(heavy * (level + pull[ends[, 1]] + pull[ends[, 2]]))
  }
  bounded <- function(x) pmin(pmax(x, -totals_plan$most_pull), totals_plan$most_pull)
  for (round in seq_len(totals_plan$rounds)) {
    means <- moved()
    fitted <- giants$sums(means + rounding)
    slope <- giants$sums(means * heavy) / fitted
    own <- pull[giants$nodes]
    gap <- log(giants$totals / fitted) + slope * own
    # Both ends of a pair move at once, so each goes half the way.
    step <- (bounded(sign(gap) * pmax(abs(gap) - giants$slack, 0) / slope) - own) / 2
    pull[giants$nodes] <- own + replace(step, !is.finite(step), 0)
    means <- moved()
    total <- sum(means + rounding)
    change <- log(sum(arcs$observed) / total) * total / sum(means * heavy)
    level <- bounded(level + if (is.finite(change)) change else 0)
    if (max(abs(c(step, change)), 0, na.rm = TRUE) < totals_plan$tolerance) {
      break
    }
  }
  offset$pull <- (offset[["pull"]] %||% 0) + matrix(pull + level / 2, space$n, 2)
  offset
}

# Their `nodes`, `totals` and `slack`, and a function that `sums` a number of each arc over each.
find_giants <- function(arcs, ends, size) {
  at_nodes <- function(x) node_sums(x, ends[, 1], ends[, 2], size)
  totals <- at_nodes(arcs$observed)
  nodes <- which(
    pmax(totals, at_nodes(arcs$mean)) > totals_plan$giant * mean(totals[totals > 0]) &
      at_nodes(arcs$weight * (arcs$observed > 0)) >= totals_plan$edges
  )
  # Totals over a sample of the pairs are known only so well.
  sampling <- at_nodes((1 - 1 / arcs$weight) * (arcs$observed - arcs$mean)^2)
  own <- ends %in% nodes
  rows <- split(row(ends)[own], ends[own])
  list(
    nodes = nodes, totals = totals[nodes],
    slack = pmax(totals_plan$slack, 2 * sqrt(sampling) / totals, na.rm = TRUE)[nodes],
    sums = function(x) vapply(rows, function(own) sum(x[own]), 0, USE.NAMES = FALSE)
  )
}

# A histogram's totals are far off if a giant has this many times its block's mean total, even
# without its heaviest edge, and nodes of one block differ in their weights by `z` standard errors.
uneven_totals <- list(ratio = 1.5, z = 4)

# The largest such ratio in any layer, or NULL.
worst_total <- function(graph, labels) {
  space <- pair_space(graph)
  some <- function() {
    count <- totals_plan$pairs
    if (is_stored_sparse(graph$store) || space_size(space) <= count) {
      return(store_pairs(graph$store))
    }
    observed_among(graph$store, spread_pairs(space, count))
  }
  ratios <- lapply(offset_arcs(graph, some()), function(arcs) {
    node <- c(arcs$i, arcs$j + space$n * space$directed)
    block <- c(labels, labels + max(labels))[seq_len(space$n * (1 + space$directed))]
    if (arcs$log && length(node) > 0) uneven_ratio(node, block, rep(arcs$y - max(arcs$y), 2))
  })
  if (length(unlist(ratios)) > 0) max(unlist(ratios))
}

# `y` is the log weight of an edge of each `node`.
uneven_ratio <- function(node, block, y) {
  by_node <- function(x) drop(rowsum(c(x, 0 * block), c(node, seq_along(block))))
  edges <- tabulate(node, length(block))
  centred <- y - stats::ave(y, block[node])
  free <- sum(edges > 0) - length(unique(block[node]))
  squares <- sum(by_node(centred)^2 / pmax(edges, 1)) / mean(centred^2)
  totals <- by_node(exp(y))
  heaviest <- replace(0 * totals, node[order(y)], exp(sort(y)))
  usual <- stats::ave(totals, block)
  far <- totals - heaviest > uneven_totals$ratio * usual &
    totals > totals_plan$giant * mean(totals)
  if (any(far) && isTRUE(squares > free + uneven_totals$z * sqrt(2 * free))) {
    max((totals / usual)[far])
  }
}

totals_note <- function(fit) {
  if (is_number(fit[["worst_total"]])) {
    sprintf(paste(
      "Nodes' total weights are far off: one has %.1f times the mean of its block. Use",
      "fit_graphon_ensemble(), fit_graphon_smooth() or fit_links(), which can give each node its",
      "own effect on the weights."
    ), fit$worst_total)
  }
}
