# Goodness of fit. A histogram matches the whole graph's count of every decoration by construction,
# so the statistics are those of single nodes and edges, which it need not match.

# Beyond this many edges, a dense graph is judged on a part, and a sparse one on fewer draws.
many_edges <- 3e5

# The nodes of such a part.
part_nodes <- 1000

# The cycles through a row take as long to count as its neighbours have neighbours.
cycle_rows <- 200

plot_goodness <- function(fit, nsim = NULL, which = NULL) {
  refusal <- estimator(fit)$refusals[["simulate"]]
  if (!is.null(refusal)) {
    abort_decographon(c("The plot {.val gof} needs a fit that can be simulated.", i = refusal))
  }
  layers <- judged_layers(fit, which)
  space <- pair_space(fit$graph)
  edges <- sum(overall_counts(fit)[-1])
  # Covariates make a simulation visit every pair.
  costly <- edges > many_edges && edges > 0.01 * space_size(space) ||
    !is.null(fit[["covariates"]]) && space_size(space) > few_pairs
  in_part <- costly && space$n > part_nodes
  nsim <- check_whole(nsim %||% if (edges > many_edges && !in_part) 5 else 19)
  source <- if (in_part) part_of_graph(fit) else whole_graph(fit)
  seen <- source$observed
  hidden <- cell_index(space$n, seen$i, seen$j)[is.na(as.matrix(seen$value)[, 1])]
  statistics <- function(pairs) {
    kept <- !cell_index(space$n, pairs$i, pairs$j) %in% hidden
    pairs[c("i", "j", "value")] <- take_pairs(pairs[c("i", "j", "value")], kept)
    graph_statistics(source$space, pairs, layers$chosen)
  }
  simulated <- map_with_progress(fit$control$progress, "Simulating", seq_len(nsim), function(draw) {
    statistics(source$draw())
  })
  frame <- envelope_frame(statistics(seen), simulated)
  part <- sprintf("Among %s of the %s nodes.", format_count(source$space$n), format_count(space$n))
  envelope_plot(frame, nsim) +
    ggplot2::labs(caption = caption_of(closure_note(frame), layers$note, if (in_part) part))
}

# A correct model is above its band at about a twentieth of the points.
closure_share <- 0.25

closure_note <- function(frame) {
  closed <- frame[grepl("^(Triangles|Four-cycles)", frame$statistic), ]
  if (isTRUE(mean(closed$observed > closed$high) > closure_share)) {
    c(
      "Links cluster more than in the fit, which draws each pair on its own. That is usual.",
      "Its blocks and probabilities still hold as averages, but its simulated graphs are too",
      "random, and its intervals and tests may be too sure. fit_links() uses the clustering."
    )
  }
}

# list(chosen, note), where `chosen` has an element for each layer whose numbers are judged.
judged_layers <- function(fit, which) {
  subject <- fit_subject(fit)
  numbered <- carries_numbers(fit$graph)
  if (numbered && !is.null(subject$layers)) {
    panels <- layer_panels(subject, "mean", which, most = 2)
    return(list(chosen = as.list(panels$names), note = panels$note))
  }
  if (!is.null(which)) {
    abort_decographon("{.arg which} picks layers of weights, but the graph has none.")
  }
  list(chosen = if (numbered) list(NULL))
}

envelope_plot <- function(frame, nsim) {
  root <- signed_root
  band <- paste("Range of", nsim, "simulated")
  outside <- list(
    ggplot2::geom_point(
      ggplot2::aes(y = root(.data$observed), size = "Outside"), frame[frame$outside, ],
      colour = line_colours[["red"]]
    ),
    ggplot2::scale_size_manual(name = NULL, values = 0.5)
  )
  count <- nlevels(frame$statistic)
  ggplot2::ggplot(frame, ggplot2::aes(.data$share)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = root(.data$low), ymax = root(.data$high), fill = band),
      colour = line_colours[["sky"]], linewidth = 0.4
    ) +
    ggplot2::geom_line(ggplot2::aes(y = root(.data$observed), colour = "Observed")) +
    (if (any(frame$outside)) outside) +
    ggplot2::facet_wrap("statistic", scales = "free_y", ncol = min(panels_across(count), 3)) +
    ggplot2::scale_fill_manual(name = NULL, values = line_colours[["sky"]]) +
    ggplot2::scale_colour_manual(name = NULL, values = "black") +
    ggplot2::scale_x_continuous(
      "Share of the nodes or edges, sorted by the statistic",
      breaks = c(0, 0.5, 1), labels = format_ticks
    ) +
    ggplot2::scale_y_continuous(
      "Value, on a square-root scale",
      breaks = signed_root_breaks, labels = function(x) short_ticks(x * abs(x))
    ) +
    theme_graphon() +
    legend_below()
}

signed_root <- function(x) {
  sign(x) * sqrt(abs(x))
}

# Round numbers that are about evenly spread between these roots, as roots.
signed_root_breaks <- function(limits) {
  values <- limits * abs(limits)
  if (prod(limits) > 0 && max(abs(values)) < 5 * min(abs(values))) {
    return(signed_root(pretty(values, 4)))
  }
  steps <- pretty(limits, 4)
  signed_root(unique(signif(steps * abs(steps), 2)))
}

# As in "250k", which leaves the panels their width.
short_ticks <- function(x) {
  unit <- findInterval(abs(x), c(1e4, 1e6, 1e9) * (1 - 1e-9)) + 1
  paste0(format_ticks(x / 1000^(unit - 1)), c("", "k", "M", "G")[unit])
}

# A source is list(space, observed, draw). `observed` and `draw()` are list(i, j, value, g): the
# pairs i < j that are not "none", and the graph whose store's values they have.
whole_graph <- function(fit) {
  listed <- function(g) c(store_pairs(g$store), list(g = g))
  list(
    space = pair_space(fit$graph), observed = listed(fit$graph),
    draw = function() listed(simulate_graph(fit))
  )
}

part_of_graph <- function(fit) {
  whole <- pair_space(fit$graph)
  sides <- split(node_order(fit), node_sides(whole))
  # A short side leaves its share of the nodes to the other.
  each <- max(part_nodes / length(sides), part_nodes - sum(lengths(sides)) + max(lengths(sides)))
  sides <- lapply(sides, spread_over, each)
  nodes <- unlist(sides, use.names = FALSE)
  space <- new_space(length(nodes), sum(nodes <= whole$rows), whole$directed)
  pairs <- all_pairs(space)
  listed <- function(value) {
    kept <- !are_none(value) %in% TRUE
    c(take_pairs(c(pairs, list(value = value)), kept), list(g = fit$graph))
  }
  list(
    space = space, observed = listed(store_values(fit$graph$store, nodes[pairs$i], nodes[pairs$j])),
    draw = function() listed(draw_fitted(fit, nodes[pairs$i], nodes[pairs$j]))
  )
}

# A named list of statistics, each with a value for some nodes or edges.
graph_statistics <- function(space, pairs, weighted_layers) {
  g <- pairs$g
  both <- function(layer) {
    list(
      layer_values(g, pairs$value, layer),
      layer_values(g, mirror_values(g$store, pairs$value), layer)
    )
  }
  at_nodes <- function(first, second = first) node_sums(first, pairs$i, pairs$j, space$n, second)
  arcs <- lapply(both(NULL), `!=`, 0)
  layers <- graph_layers(g)
  several <- if (length(layers) > 1) {
    Reduce(`+`, lapply(layers, function(layer) Reduce(`|`, both(layer)))) > 1
  }
  nodes <- c(
    if (space$directed) {
      list(
        "Arcs out" = at_nodes(arcs[[1]], arcs[[2]]), "Arcs in" = at_nodes(arcs[[2]], arcs[[1]]),
        "Mutual neighbours" = at_nodes(arcs[[1]] & arcs[[2]])
      )
    } else {
      by_side(space, "Neighbours", at_nodes(arcs[[1]]))
    },
    closed_paths(space, pairs),
    if (!is.null(several)) list("Multilayer neighbours" = at_nodes(several))
  )
  weights <- lapply(weighted_layers, function(layer) {
    weight <- both(layer)
    all <- if (space$directed) unlist(weight) else weight[[1]]
    values <- list("Edge weight" = all[all != 0], "Node total" = at_nodes(weight[[1]], weight[[2]]))
    names <- coding_traits(g)$statistics
    stats::setNames(values[names], paste0(names, if (!is.null(layer)) ": ", layer))
  })
  c(nodes, do.call(c, weights))
}

by_side <- function(space, name, values) {
  names <- if (is_two_mode(space)) paste(name, "of a", side_names) else name
  stats::setNames(split(values, node_sides(space)), names)
}

# Triangles, whatever their directions. Two modes have none, and cycles of four take their place.
closed_paths <- function(space, pairs) {
  n <- space$n
  if (is_two_mode(space)) {
    sizes <- side_sizes(space)
    links <- Matrix::sparseMatrix(pairs$j - space$rows, pairs$i, x = 1, dims = rev(sizes))
    rows <- spread_over(seq_len(space$rows), cycle_rows)
    shared <- Matrix::crossprod(links, links[, rows, drop = FALSE])
    shared@x <- choose(shared@x, 2)
    cycles <- Matrix::colSums(shared) - choose(Matrix::colSums(links)[rows], 2)
    return(list("Four-cycles of a row" = cycles))
  }
  place <- order(order(tabulate(c(pairs$i, pairs$j), n)))
  store <- store_from_pairs(n, place[pairs$i], place[pairs$j], rep(1, length(pairs$i)), 2, "sparse")
  list(Triangles = .Call(ffi_count_triangles, store, core_options())[place])
}

envelope_frame <- function(observed, simulated) {
  frames <- lapply(names(observed), function(name) {
    count <- min(max(length(observed[[name]]), 2), 400)
    # The curve reaches the smallest and the largest value, where a fit is likeliest to fail.
    share <- seq(0, 1, length.out = count)
    curve <- function(statistics) {
      values <- sort(statistics[[name]])
      if (length(values) > 0) values[round(1 + share * (length(values) - 1))] else 0 * share
    }
    curves <- vapply(simulated, curve, share)
    frame <- data.frame(
      share = share, observed = curve(observed), low = apply(curves, 1, min),
      high = apply(curves, 1, max)
    )
    # Sums of the same weights in another order differ by rounding.
    slack <- 1e-10 * abs(frame$observed)
    frame$outside <- frame$observed < frame$low - slack | frame$observed > frame$high + slack
    title <- sprintf(
      "%s\n%.0f%% outside the band", wrap_names(name, 22), ceiling(100 * mean(frame$outside))
    )
    data.frame(statistic = factor(title), frame)
  })
  # In a complete graph, all nodes have the same neighbours whatever the fit.
  varies <- vapply(frames, function(frame) diff(range(frame[c("observed", "low", "high")])) > 0, NA)
  do.call(rbind, frames[varies | !any(varies)])
}
