# The fitted distributions of weights, over the data of their block pairs.

plot_density <- function(fit, blocks = NULL, layer = NULL) {
  layer <- plotted_layer(fit, "density", layer)
  groups <- block_pair_data(fit, blocks, layer)
  axis <- weight_axis(groups, layer_bins(fit$alphabet, layer))
  edges <- axis$edges
  place <- axis$place(edges)
  bars <- seq_len(length(edges) - 1)
  # The fit's mass beyond the edges goes to the outer bars, and its atom at zero to none.
  at <- c(edges[bars][-1], Inf, 0, -.Machine$double.xmin)
  frame <- block_pair_frame(groups, fit, layer, at, function(group, cdf) {
    below <- cdf[bars] - (cdf[length(bars) + 1] - cdf[length(bars) + 2]) * (at[bars] >= 0)
    mass <- pmax(diff(c(0, below)), 0)
    data.frame(
      from = edges[bars], to = edges[-1], left = place[bars], right = place[-1],
      fitted = stats::ave(mass, axis$step) / stats::ave(diff(place), axis$step),
      observed = tabulate(bin_of(group$weights, edges), length(bars)) / max(group$observed, 1) /
        diff(place)
    )
  })
  ggplot2::ggplot(frame) +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$left, xmax = .data$right, ymin = 0, ymax = .data$observed, fill = "Data"
      ),
      colour = "white", linewidth = 0.1
    ) +
    fitted_density(frame, axis) +
    ggplot2::scale_fill_manual(name = NULL, values = "grey78") +
    weight_style(axis, layer) +
    ggplot2::labs(y = axis$height, caption = "The area under each is the probability of an edge.")
}

# Counts are points, and an even law keeps its steps. Otherwise the bars' middles are joined.
fitted_density <- function(frame, axis) {
  mapping <- ggplot2::aes(.data$place, .data$fitted, colour = "Fit")
  if (axis$stepped) {
    steps <- frame[rep(seq_len(nrow(frame)), each = 2), ]
    steps$place <- as.vector(rbind(frame$left, frame$right))
    return(ggplot2::geom_path(mapping, steps))
  }
  frame$place <- (frame$left + frame$right) / 2
  list(
    if (length(axis$edges) > 2) ggplot2::geom_line(mapping, frame),
    if (axis$whole || length(axis$edges) == 2) ggplot2::geom_point(mapping, frame, size = 0.8)
  )
}

plot_cdf <- function(fit, blocks = NULL, layer = NULL) {
  layer <- plotted_layer(fit, "cdf", layer)
  groups <- block_pair_data(fit, blocks, layer)
  axis <- weight_axis(groups, layer_bins(fit$alphabet, layer))
  ends <- axis$place(range(axis$edges, if (axis$scale != "log") 0))
  at <- axis$weight(seq(ends[1], ends[2], length.out = 400))
  frame <- block_pair_frame(groups, fit, layer, at, function(group, cdf) {
    absent <- group$observed - length(group$weights)
    below <- findInterval(at, sort(group$weights)) + (at >= 0) * absent
    data.frame(weight = at, place = axis$place(at), observed = below / group$observed, fitted = cdf)
  })
  ggplot2::ggplot(frame, ggplot2::aes(.data$place)) +
    ggplot2::geom_step(
      ggplot2::aes(y = .data$observed, colour = "Data"), frame[!is.na(frame$observed), ],
      linewidth = 1.3
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$fitted, colour = "Fit")) +
    weight_style(axis, layer) +
    ggplot2::labs(y = "Cumulative probability", caption = "A pair with no edge has the weight 0.")
}

weight_style <- function(axis, layer) {
  list(
    ggplot2::scale_x_continuous(
      paste0("Weight", if (!is.null(layer)) " in ", layer, axis$note),
      breaks = axis$place(axis$ticks), labels = short_numbers(axis$ticks),
      guide = ggplot2::guide_axis(check.overlap = TRUE), expand = ggplot2::expansion(c(0.03, 0.08))
    ),
    ggplot2::scale_colour_manual(
      name = NULL, values = c(Data = "grey70", Fit = line_colours[["blue"]])
    ),
    ggplot2::facet_wrap("blocks", scales = "free_y"),
    theme_graphon(),
    legend_below()
  )
}

# The name of the layer to draw, by default the first; NULL if the graph has no layers.
plotted_layer <- function(fit, type, layer) {
  if (!carries_numbers(fit$graph)) {
    abort_decographon(c(
      "The plot {.val {type}} needs a weighted graph, but this fit is of a {fit$graph$type} graph.",
      i = "{.code plot(fit, \"prob\")} shows each decoration's probability."
    ))
  }
  names <- alphabet_layers(fit$alphabet)
  names[check_layer_choice(layer %||% names[1], "cdf", names)]
}

# Binds `rows(group, cdf)` over the block pairs, where `cdf` is their mean fitted CDF at `at`.
block_pair_frame <- function(groups, fit, layer, at, rows) {
  request <- prediction_request(fit, "cdf", at, NULL, 1, layer = layer)
  do.call(rbind, Map(function(group, name) {
    few <- expand.grid(lapply(group$sides, spread_over, 30))
    cdf <- predict_pairs(fit, few[[1]], few[[2]], request)
    data.frame(blocks = factor(name, names(groups)), rows(group, unname(colMeans(cdf))))
  }, groups, names(groups), USE.NAMES = FALSE))
}

# For each block pair, by its title: list(sides, weights, observed). These are its two sets of
# nodes, its edges' weights, and its number of observed pairs, or of arcs if it has a direction.
block_pair_data <- function(fit, blocks, layer) {
  space <- pair_space(fit$graph)
  sides <- blocks_by_side(fit)
  chosen <- check_block_pairs(blocks %||% usual_block_pairs(sides, space), sides)
  store <- fit$graph$store
  listed <- if (is_stored_sparse(store)) store_pairs(store)
  groups <- Map(function(a, b) {
    weights_between(fit$graph, listed, list(sides[[1]][[a]], sides[[2]][[b]]), layer)
  }, chosen[, 1], chosen[, 2])
  unit <- if (has_blocks(fit)) "block" else "run"
  title <- if (is_two_mode(space)) {
    "Row %1$s %2$d, column %1$s %3$d"
  } else if (space$directed) {
    "From %s %d to %d"
  } else {
    "Between %ss %d and %d"
  }
  names(groups) <- sprintf(title, unit, chosen[, 1], chosen[, 2])
  linked <- lengths(lapply(groups, `[[`, "weights")) > 0
  groups[linked | !any(linked) | !is.null(blocks)]
}

# The nodes of each block that a pair can start in, and of each that it can end in. In a fit
# without blocks, runs of its order stand in for them.
blocks_by_side <- function(fit) {
  labels <- node_blocks(fit)$labels
  lapply(pair_ends(pair_space(fit$graph)), function(nodes) split(nodes, labels[nodes]))
}

# About six pairs of blocks, spread over the order.
usual_block_pairs <- function(sides, space) {
  spread <- function(side, count) unique(round(seq(1, length(side), length.out = count)))
  oriented <- space$directed || is_two_mode(space)
  pairs <- expand.grid(spread(sides[[2]], 3), spread(sides[[1]], if (oriented) 2 else 3))[2:1]
  as.matrix(pairs[oriented | pairs[[1]] <= pairs[[2]], ])
}

check_block_pairs <- function(blocks, sides) {
  blocks <- if (is.data.frame(blocks)) as.matrix(blocks) else rbind(blocks)
  k <- unique(lengths(sides))
  is_table <- is.numeric(blocks) && ncol(blocks) == 2 && nrow(blocks) > 0
  if (!is_table || !all(blocks[, 1] %in% seq_len(k[1]), blocks[, 2] %in% seq_along(sides[[2]]))) {
    abort_decographon(
      "{.arg blocks} must be two block numbers from 1 to {paste(k, collapse = ' and from 1 to ')},
       or a matrix with two in each row."
    )
  }
  unique(blocks)
}

# `listed` is store_pairs() of a sparse store. A dense one is read at up to 1,000 nodes a side.
weights_between <- function(graph, listed, sides, layer) {
  same <- identical(sides[[1]], sides[[2]])
  once <- same && !pair_space(graph)$directed
  if (is.null(listed)) {
    pairs <- expand.grid(lapply(sides, spread_over, 1000))
  } else {
    pairs <- list(c(listed$i, listed$j), c(listed$j, listed$i))
    pairs <- take_pairs(pairs, pairs[[1]] %in% sides[[1]] & pairs[[2]] %in% sides[[2]])
  }
  pairs <- take_pairs(pairs, if (once) pairs[[1]] < pairs[[2]] else pairs[[1]] != pairs[[2]])
  value <- layer_values(graph, store_values(graph$store, pairs[[1]], pairs[[2]]), layer)
  count <- if (is.null(listed)) {
    length(value)
  } else {
    as.numeric(length(sides[[1]])) * (length(sides[[2]]) - same) / (1 + once)
  }
  list(sides = sides, weights = value[which(value != 0)], observed = count - sum(is.na(value)))
}
