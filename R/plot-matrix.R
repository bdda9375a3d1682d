# The pictures of nodes x nodes matrices.

plot_data_and_fit <- function(fit, show = NULL, which = NULL, resolution = NULL) {
  panels <- choose_panels(fit$graph, fit$alphabet, show, which, most = 5)
  nodes <- sorted_nodes(fit)
  count <- ncol(panels$values)
  grid <- pixel_grid(nodes$order, resolution, 2 * count, fit)
  frame <- pixel_frame(grid, colnames(panels$values), list(
    Data = observed_pixels(fit$graph, fit$alphabet, grid, panels),
    Fit = fit_pixels(fit, grid, function(prob) prob %*% panels$values)
  ))
  facets <- if (panels$show %in% c("link", "mean")) {
    ggplot2::facet_wrap("source")
  } else {
    ggplot2::facet_grid(source ~ panel, labeller = panel_labeller(count))
  }
  matrix_plot(frame, nodes, max(count, 2), "unobserved") + facets +
    value_fill(frame$value, panels$legend) +
    ggplot2::labs(caption = caption_of(panels$note, pixel_note(grid)))
}

plot_data <- function(fit, sorted = TRUE, show = NULL, which = NULL, resolution = NULL) {
  raw <- list(order = seq_len(fit$graph$n), title = "Node")
  nodes <- if (check_flag(sorted)) sorted_nodes(fit) else raw
  plot_adjacency(fit$graph, fit$alphabet, nodes, show, which, resolution)
}

plot_adjacency <- function(g, alphabet, nodes, show, which, resolution) {
  panels <- choose_panels(g, alphabet, show, which, most = 12)
  grid <- pixel_grid(nodes$order, resolution, ncol(panels$values))
  legend <- if (panels$show == "mean") panels$legend else "Share of\npairs"
  pixels <- list(Data = observed_pixels(g, alphabet, grid, panels))
  plot_panels(pixels, grid, nodes, panels, legend, pixel_note(grid))
}

fitted_plotter <- function(show) {
  function(fit, which = NULL, resolution = NULL) {
    panels <- choose_panels(fit$graph, fit$alphabet, show, which, most = 12)
    nodes <- sorted_nodes(fit)
    grid <- pixel_grid(nodes$order, resolution, ncol(panels$values), fit)
    pixels <- list(Fit = fit_pixels(fit, grid, function(prob) prob %*% panels$values))
    plot_panels(pixels, grid, nodes, panels, panels$legend)
  }
}

plot_panels <- function(pixels, grid, nodes, panels, legend, note = NULL) {
  frame <- pixel_frame(grid, colnames(panels$values), pixels)
  wrapped_plot(frame, nodes, "unobserved") + value_fill(frame$value, legend) +
    ggplot2::labs(caption = caption_of(panels$note, note))
}

plot_correlation <- function(fit, which = NULL, resolution = NULL) {
  check_type_applies("correlation", fit$alphabet, fit$graph$type)
  panels <- choose_panels(fit$graph, fit$alphabet, "layer", which, most = 5)
  if (ncol(panels$values) < 2) {
    abort_decographon("A correlation needs at least two layers in {.arg which}.")
  }
  names <- utils::combn(colnames(panels$values), 2, paste, collapse = ":")
  nodes <- sorted_nodes(fit)
  grid <- pixel_grid(nodes$order, resolution, length(names), fit)
  pixels <- fit_pixels(fit, grid, function(prob) layer_correlations(prob, panels$values))
  frame <- pixel_frame(grid, names, list(Fit = pixels))
  wrapped_plot(frame, nodes, "undefined") +
    value_fill(frame$value, "Correlation", signed = TRUE, stretch = FALSE) +
    ggplot2::labs(caption = panels$note)
}

plot_shapes <- function(fit, resolution = NULL) {
  shapes <- shape_map(fit)
  nodes <- sorted_nodes(fit)
  grid <- pixel_grid(nodes$order, resolution %||% 400, 1)
  blocks <- fit$labels[spread_over(nodes$order, grid$size)]
  frame <- pixel_frame(grid, "shape", list(Fit = shapes[blocks, blocks]))
  picture <- matrix_plot(frame, nodes, 1) + ggplot2::aes(fill = .data$value) +
    ggplot2::scale_fill_viridis_c(
      name = "Shape", direction = -1, breaks = whole_breaks, labels = format_ticks
    ) +
    ggplot2::labs(caption = paste0(
      count_of(max(shapes), "shape"), ", numbered by the probability of a link, lowest first."
    ))
  if (fit$k > 20) {
    return(picture)
  }
  middles <- run_middles(nodes$sizes)
  labels <- data.frame(x = middles[row(shapes)], y = middles[col(shapes)], value = c(shapes))
  picture + ggplot2::geom_text(
    ggplot2::aes(label = .data$value), labels,
    size = 3, colour = ifelse(labels$value > 0.45 * (max(shapes) + 1), "white", "black")
  )
}

# Returns list(show, values, legend, note). `values` is decorations x panels: what a pair with that
# decoration adds to each panel. A weighted graph that has no fit has no `alphabet`.
choose_panels <- function(g, alphabet, show, which, most) {
  usual <- c(binary = "link", categorical = "prob", multiplex = "layer", weighted = "mean")
  size <- max(length(alphabet$decorations), 1)
  show <- show %||% if (size == 1 && g$type == "categorical") "link" else usual[[g$type]]
  check_choice(show, if (is.null(alphabet)) c("link", "mean") else unname(usual))
  if (!is.null(alphabet)) {
    check_type_applies(show, alphabet, g$type)
  }
  if (show %in% c("layer", "prob")) {
    return(choose_several(g, alphabet, show, which, most))
  }
  if (!is.null(which)) {
    abort_decographon("{.arg which} picks layers or decorations, but {.val {show}} has one panel.")
  }
  if (show == "link") {
    values <- cbind("any link" = as.numeric(seq_len(size) > 1))
    return(list(show = show, values = values, legend = "Probability\nof a link"))
  }
  breaks <- alphabet$breaks
  means <- alphabet$values %||% c(0, breaks[-1] / 2 + breaks[-length(breaks)] / 2)
  list(show = show, values = cbind("weight" = means), legend = "Mean\nweight")
}

choose_several <- function(g, alphabet, show, which, most) {
  noun <- if (show == "layer") "layer" else "decoration"
  known <- if (show == "layer") colnames(alphabet$layers) else alphabet$decorations
  # "none" is one minus the link's panel, and near 1 it would drown the others' colours.
  offered <- if (show == "prob" && length(known) > 1) seq_along(known)[-1] else seq_along(known)
  note <- NULL
  if (length(which) > 0) {
    offered <- match(pick_names(which, known, noun), known)
  } else if (length(offered) > most) {
    pairs <- store_tally(coded_store(list(graph = g, alphabet = alphabet)))$counts
    pairs <- if (show == "layer") pairs %*% alphabet$layers else pairs
    note <- sprintf(
      "The %d commonest of %s; choose others with `which`.", most, count_of(length(offered), noun)
    )
    offered <- sort(offered[order(-pairs[offered])[seq_len(most)]])
  }
  values <- if (show == "layer") {
    alphabet$layers[, offered, drop = FALSE]
  } else {
    outer(seq_along(known), offered, "==")
  }
  colnames(values) <- known[offered]
  list(show = show, values = values + 0, legend = "Probability", note = note)
}

observed_pixels <- function(g, alphabet, grid, panels) {
  if (g$type != "weighted" || panels$show == "prob") {
    return(data_pixels(coded_store(list(graph = g, alphabet = alphabet)), grid, panels$values))
  }
  levels <- weight_levels(g$store)
  values <- if (panels$show == "mean") levels$values else seq_along(levels$values) > 1
  data_pixels(levels$store, grid, cbind(as.numeric(values)))
}

# Returns list(order, title, sizes); `sizes` are the blocks', where there are any.
sorted_nodes <- function(fit) {
  if (!has_blocks(fit)) {
    return(list(order = node_order(fit), title = "Node, sorted"))
  }
  list(order = node_order(fit), title = "Block", sizes = tabulate(fit$labels, fit$k))
}

run_middles <- function(sizes) {
  cumsum(sizes) - sizes / 2
}

pixel_note <- function(grid) {
  nodes <- length(grid$order) / grid$size
  if (nodes > 1) sprintf("A pixel averages over %s nodes a side.", format_count(signif(nodes, 2)))
}

# `pixels` is a named list of pixels x panels matrices. `x` and `y` count nodes.
pixel_frame <- function(grid, panels, pixels) {
  middles <- (seq_len(grid$size) - 0.5) * length(grid$order) / grid$size
  frame <- expand.grid(
    y = middles, x = middles, panel = panels, source = names(pixels), KEEP.OUT.ATTRS = FALSE
  )
  frame$value <- unlist(pixels, use.names = FALSE)
  frame
}

panel_labeller <- function(across) {
  ggplot2::labeller(panel = function(names) wrap_names(names, 48 / across))
}

wrapped_plot <- function(frame, nodes, missing) {
  count <- nlevels(frame$panel)
  across <- if (count <= 3) count else ceiling(sqrt(count * 1.3))
  matrix_plot(frame, nodes, across, missing) +
    ggplot2::facet_wrap("panel", ncol = across, labeller = panel_labeller(across))
}

# `across` is the number of panels in a row, and `missing` is what NA means.
matrix_plot <- function(frame, nodes, across, missing = NULL) {
  n <- length(nodes$order)
  k <- length(nodes$sizes)
  ticks <- if (k > 0 && k <= c(20, 10, 9, 5)[min(across, 4)]) {
    seq_len(k)
  } else {
    steps <- pretty(c(0, if (k > 0) k else n), if (across > 2) 3 else 4)
    steps[steps >= 1 & steps <= (if (k > 0) k else 0.95 * n) & steps == round(steps)]
  }
  breaks <- if (k > 0) run_middles(nodes$sizes)[ticks] else ticks - 0.5
  borders <- if (k > 1 && k <= 20) cumsum(nodes$sizes)[-k]
  ggplot2::ggplot(frame, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_raster() +
    (if (!is.null(borders)) {
      list(
        ggplot2::geom_hline(yintercept = borders, colour = "#80808066", linewidth = 0.15),
        ggplot2::geom_vline(xintercept = borders, colour = "#80808066", linewidth = 0.15)
      )
    }) +
    (if (anyNA(frame$value)) missing_key(missing)) +
    ggplot2::scale_x_continuous(nodes$title, breaks = breaks, labels = format_count(ticks)) +
    ggplot2::scale_y_reverse(nodes$title, breaks = breaks, labels = format_count(ticks)) +
    ggplot2::coord_fixed(expand = FALSE) +
    theme_graphon() +
    (if (across > 3) {
      small <- ggplot2::element_text(size = 7.5)
      ggplot2::theme(strip.text = small, axis.text = small)
    })
}
