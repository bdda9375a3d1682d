# Goodness of fit. The statistics are each node's, since a histogram matches the whole graph's count
# of every decoration by construction, and so its totals of edges and of overlaps too.

# Beyond this many edges, a dense graph is judged on a part, and a sparse one on fewer draws.
many_edges <- 3e5

plot_goodness <- function(fit, nsim = NULL) {
  n <- fit$graph$n
  edges <- sum(overall_counts(fit)[-1])
  in_part <- edges > many_edges && edges > 0.01 * count_pairs(n) && n > 1000
  nsim <- check_whole(nsim %||% if (edges > many_edges && !in_part) 5 else 19)
  source <- if (in_part) part_of_graph(fit, 1000) else whole_graph(fit)
  seen <- source$observed
  hidden <- cell_index(n, seen$i, seen$j)[is.na(seen$layers)]
  statistics <- function(pairs) {
    kept <- !cell_index(n, pairs$i, pairs$j) %in% hidden
    node_statistics(source$n, lapply(pairs, `[`, kept), NCOL(fit$alphabet$layers) > 1)
  }
  frame <- envelope_frame(statistics(seen), lapply(seq_len(nsim), function(draw) {
    statistics(source$draw())
  }))
  ggplot2::ggplot(frame, ggplot2::aes(.data$share)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$low, ymax = .data$high, fill = paste(nsim, "simulated")),
      colour = line_colours[["sky"]], linewidth = 0.4
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$observed, colour = "Observed")) +
    ggplot2::facet_wrap("statistic", scales = "free_y") +
    ggplot2::scale_fill_manual(name = NULL, values = line_colours[["sky"]]) +
    ggplot2::scale_colour_manual(name = NULL, values = "black") +
    ggplot2::scale_x_continuous("Share of nodes, sorted by the count", breaks = c(0, 0.5, 1)) +
    ggplot2::scale_y_sqrt("Count at a node", breaks = root_breaks, labels = format_ticks) +
    ggplot2::labs(caption = if (in_part) sprintf("Among 1,000 of the %s nodes.", format_count(n))) +
    theme_graphon() +
    legend_below()
}

# A source is list(n, observed, draw). `observed` and `draw()` are lists of pairs i < j, with the
# number of `layers` that link each, or NA.
whole_graph <- function(fit) {
  listed <- function(g) linked_pairs(store_pairs(g$store), g$alphabet)
  list(
    n = fit$graph$n, observed = listed(fit$graph), draw = function() listed(simulate_graph(fit))
  )
}

part_of_graph <- function(fit, count) {
  nodes <- spread_over(node_order(fit), count)
  i <- sequence(seq_len(count) - 1)
  j <- rep(seq_len(count), seq_len(count) - 1)
  listed <- function(value) linked_pairs(list(i = i, j = j, value = value), fit$alphabet)
  chunks <- chunk_ranges(length(i), length(fit$alphabet$decorations))
  list(
    n = count, observed = listed(store_values(fit$graph$store, nodes[i], nodes[j])),
    draw = function() {
      listed(unlist(lapply(chunks, function(chunk) {
        draw_codes(pair_probabilities(fit, nodes[i[chunk]], nodes[j[chunk]]))
      })))
    }
  )
}

linked_pairs <- function(pairs, alphabet) {
  layers <- if (is.null(alphabet$layers)) {
    as.numeric(pairs$value != 0)
  } else {
    rowSums(alphabet$layers)[pairs$value + 1L]
  }
  kept <- is.na(layers) | layers > 0
  list(i = pairs$i[kept], j = pairs$j[kept], layers = layers[kept])
}

# nodes x statistics
node_statistics <- function(n, pairs, overlap) {
  degree <- function(keep) tabulate(c(pairs$i[keep], pairs$j[keep]), n)
  neighbours <- degree(pairs$layers > 0)
  place <- order(order(neighbours))
  store <- store_from_pairs(n, place[pairs$i], place[pairs$j], rep(1, length(pairs$i)), 2, "sparse")
  cbind(
    Neighbours = neighbours,
    Triangles = .Call(ffi_count_triangles, store, core_options())[place],
    "Neighbours in several layers" = if (overlap) degree(pairs$layers > 1)
  )
}

envelope_frame <- function(observed, simulated) {
  n <- nrow(observed)
  ranks <- unique(round(seq(1, n, length.out = 400)))
  do.call(rbind, lapply(colnames(observed), function(name) {
    curves <- vapply(simulated, function(counts) sort(counts[, name])[ranks], as.numeric(ranks))
    means <- vapply(simulated, function(counts) mean(counts[, name]), 0)
    figures <- format_ticks(signif(c(mean(observed[, name]), range(means)), 3))
    title <- sprintf("%s\nmean %s\nsimulated %s to %s", name, figures[1], figures[2], figures[3])
    data.frame(
      statistic = factor(title), share = (ranks - 0.5) / n,
      observed = sort(observed[, name])[ranks], low = apply(curves, 1, min),
      high = apply(curves, 1, max)
    )
  }))
}
