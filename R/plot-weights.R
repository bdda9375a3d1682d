# The fitted distributions of weights, over the data of their block pairs.

plot_density <- function(fit, blocks = NULL) {
  axis <- weight_axis(fit, "density")
  edges <- axis$edges
  widths <- diff(if (axis$log) log10(edges) else edges)
  frame <- block_pair_frame(fit, blocks, function(weights, observed, prob) {
    # The fit's mass below the first edge goes to the first bar, and its atom at zero to none.
    below <- decode_probabilities(prob, fit, "cdf", edges[-1]) - prob[1] * (edges[-1] >= 0)
    bar <- findInterval(weights, edges, left.open = TRUE, all.inside = TRUE)
    data.frame(
      from = edges[-length(edges)], to = edges[-1], fitted = pmax(diff(c(0, below)), 0) / widths,
      observed = tabulate(bar, length(widths)) / max(observed, 1) / widths
    )
  })
  steps <- frame[rep(seq_len(nrow(frame)), each = 2), ]
  steps$weight <- as.vector(rbind(frame$from, frame$to))
  ggplot2::ggplot(frame) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$from, xmax = .data$to, ymin = 0, ymax = .data$observed, fill = "Data"
    )) +
    ggplot2::geom_path(ggplot2::aes(.data$weight, .data$fitted, colour = "Fit"), steps) +
    ggplot2::scale_fill_manual(name = NULL, values = "grey78") +
    weight_style(axis) +
    ggplot2::labs(
      y = if (axis$log) "Density of log10(weight)" else "Density",
      caption = "The area under each is the probability of a link."
    )
}

plot_cdf <- function(fit, blocks = NULL) {
  axis <- weight_axis(fit, "cdf")
  ends <- range(axis$edges, if (!axis$log) 0)
  at <- sort(unique(c(axis$edges, axis_steps(ends, 400, axis$log))))
  frame <- block_pair_frame(fit, blocks, function(weights, observed, prob) {
    below <- findInterval(at, sort(weights)) + (at >= 0) * (observed - length(weights))
    data.frame(
      weight = at, observed = below / observed,
      fitted = as.vector(decode_probabilities(prob, fit, "cdf", at))
    )
  })
  ggplot2::ggplot(frame, ggplot2::aes(.data$weight)) +
    ggplot2::geom_step(
      ggplot2::aes(y = .data$observed, colour = "Data"), frame[!is.na(frame$observed), ],
      linewidth = 1.3
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$fitted, colour = "Fit")) +
    weight_style(axis) +
    ggplot2::labs(y = "Cumulative probability", caption = "A pair with no edge has the weight 0.")
}

weight_style <- function(axis) {
  scale_x <- if (axis$log) ggplot2::scale_x_log10 else ggplot2::scale_x_continuous
  list(
    scale_x("Weight", labels = format_ticks, expand = ggplot2::expansion(c(0.03, 0.08))),
    ggplot2::scale_colour_manual(
      name = NULL, values = c(Data = "grey70", Fit = line_colours[["blue"]])
    ),
    ggplot2::facet_wrap("blocks", scales = "free_y"),
    theme_graphon(),
    legend_below()
  )
}

# Returns list(edges, log). The data's bars split each of the fit's bins, to show what it smooths
# over. Positive weights with a long tail go on a log axis.
weight_axis <- function(fit, type) {
  breaks <- fit$alphabet$breaks
  if (is.null(breaks)) {
    abort_decographon(c(
      "The plot {.val {type}} needs a weighted graph, but this fit is of a {fit$graph$type} graph.",
      i = "{.code plot(fit, \"prob\")} shows each decoration's probability."
    ))
  }
  weights <- edge_weights(fit$graph$store, bin_sample_size)
  log <- length(weights) > 0 && min(weights) > 0 && max(breaks) > 20 * stats::median(weights)
  if (log) {
    breaks <- c(max(breaks[1], min(weights) / 2), breaks[-1][breaks[-1] > min(weights) / 2])
  }
  parts <- max(2, round(30 / length(breaks)))
  inner <- unlist(lapply(seq_along(breaks)[-1], function(bin) {
    axis_steps(breaks[bin - 1:0], parts + 1, log)[-c(1, parts + 1)]
  }))
  if (all(weights == round(weights))) {
    inner <- round(inner)
  }
  list(edges = sort(unique(c(breaks, inner[inner > breaks[1] & inner < max(breaks)]))), log = log)
}

axis_steps <- function(ends, count, log) {
  if (log) {
    return(exp(axis_steps(log(ends), count, FALSE)))
  }
  seq(ends[1], ends[2], length.out = count)
}

# Binds `rows(weights, observed, prob)` over the block pairs: their edges' weights, their number of
# observed pairs, and their mean fitted distribution as a matrix of one row.
block_pair_frame <- function(fit, blocks, rows) {
  groups <- node_blocks(fit)
  blocks <- check_block_pairs(blocks %||% usual_block_pairs(fit, groups$labels), max(groups$labels))
  store <- fit$graph$store
  listed <- if (is_stored_sparse(store)) store_pairs(store)
  names <- sprintf("%ss %d and %d", groups$title, blocks[, 1], blocks[, 2])
  do.call(rbind, lapply(seq_along(names), function(place) {
    sides <- lapply(blocks[place, ], function(block) which(groups$labels == block))
    data <- weights_between(store, listed, sides)
    few <- expand.grid(lapply(sides, spread_over, 50))
    prob <- t(colMeans(pair_probabilities(fit, few[[1]], few[[2]])))
    data.frame(blocks = factor(names[place], names), rows(data$weights, data$observed, prob))
  }))
}

# The pairs among three blocks spread over the order, leaving out those without an edge.
usual_block_pairs <- function(fit, labels) {
  blocks <- unique(round(seq(1, max(labels), length.out = 3)))
  place <- match(labels, blocks, nomatch = length(blocks) + 1)
  counts <- block_counts(coded_store(fit), place, max(place))
  edges <- rowSums(counts[seq_along(blocks), seq_along(blocks), -1, drop = FALSE], dims = 2)
  pairs <- which(lower.tri(edges, diag = TRUE) & (edges > 0 | all(edges == 0)), arr.ind = TRUE)
  cbind(blocks[pairs[, 2]], blocks[pairs[, 1]])
}

check_block_pairs <- function(blocks, k) {
  blocks <- if (is.data.frame(blocks)) as.matrix(blocks) else rbind(blocks)
  if (!is.numeric(blocks) || ncol(blocks) != 2 || nrow(blocks) == 0 || !all(blocks %in% 1:k)) {
    abort_decographon(
      "{.arg blocks} must be two block numbers from 1 to {k}, or a matrix with two in each row."
    )
  }
  unique(blocks)
}

# `listed` is store_pairs() of a sparse store. A dense one is read at up to 1,000 nodes a side.
weights_between <- function(store, listed, sides) {
  same <- identical(sides[[1]], sides[[2]])
  if (is.null(listed)) {
    pairs <- expand.grid(lapply(sides, spread_over, 1000))
    pairs <- pairs[!same | pairs[[1]] < pairs[[2]], ]
    value <- store_values(store, pairs[[1]], pairs[[2]])
    count <- length(value)
  } else {
    joins <- function(one, other) listed$i %in% one & listed$j %in% other
    value <- listed$value[joins(sides[[1]], sides[[2]]) | joins(sides[[2]], sides[[1]])]
    count <- if (same) count_pairs(length(sides[[1]])) else prod(lengths(sides))
  }
  list(weights = value[which(value != 0)], observed = count - sum(is.na(value)))
}
