# The pictures of nodes x nodes matrices. A row is the node that an arc leaves, or a row node.

plot_data_and_fit <- function(fit, show = NULL, which = NULL, resolution = NULL) {
  subject <- fit_subject(fit)
  panels <- choose_panels(subject, check_show(show, subject), which, most = 5)
  axes <- sorted_axes(fit)
  count <- length(panels$names)
  grid <- pixel_grid(axes, resolution, 2 * count, fit)
  frame <- pixel_frame(grid, panels$names, list(
    Data = observed_pixels(fit$graph, fit$alphabet, grid, panels),
    Fit = fit_pixels(fit, grid, panels)
  ))
  wide <- length(axes$nodes[[2]]) >= 2 * length(axes$nodes[[1]])
  facets <- if (panels$show %in% c("link", "mean") && is.null(panels$layers)) {
    ggplot2::facet_wrap("source", ncol = if (wide) 1 else 2)
  } else if (count == 1) {
    ggplot2::facet_grid(panel ~ source, labeller = panel_labeller(2))
  } else {
    ggplot2::facet_grid(source ~ panel, labeller = panel_labeller(count))
  }
  matrix_plot(frame, axes, max(count, 2), "unobserved") + facets +
    value_fill(frame$value, panels$legend) +
    ggplot2::labs(caption = caption_of(panels$note, pixel_note(grid)))
}

plot_data <- function(fit, sorted = TRUE, show = NULL, which = NULL, resolution = NULL) {
  axes <- if (check_flag(sorted)) sorted_axes(fit) else node_axes(fit$graph, seq_len(fit$graph$n))
  plot_adjacency(fit$graph, fit$alphabet, axes, show, which, resolution)
}

plot_adjacency <- function(g, alphabet, axes, show, which, resolution) {
  subject <- graph_subject(g, alphabet)
  panels <- choose_panels(subject, check_show(show, subject), which, most = 12)
  if (panels$show != "mean") {
    panels$legend <- "Share of\npairs"
  }
  grid <- pixel_grid(axes, resolution, length(panels$names))
  pixels <- list(Data = observed_pixels(g, alphabet, grid, panels))
  plot_panels(pixels, grid, axes, panels, pixel_note(grid))
}

fitted_plotter <- function(show) {
  function(fit, which = NULL, resolution = NULL) {
    panels <- choose_panels(fit_subject(fit), show, which, most = 12)
    axes <- sorted_axes(fit)
    grid <- pixel_grid(axes, resolution, length(panels$names), fit)
    plot_panels(list(Fit = fit_pixels(fit, grid, panels)), grid, axes, panels)
  }
}

plot_panels <- function(pixels, grid, axes, panels, note = NULL) {
  frame <- pixel_frame(grid, panels$names, pixels)
  count <- length(panels$names)
  across <- panels_across(count)
  signed <- is_correlation_panel(panels)
  fill <- if (signed) {
    value_fill(frame$value, panels$legend, signed = TRUE, stretch = FALSE)
  } else {
    value_fill(frame$value, panels$legend)
  }
  matrix_plot(frame, axes, across, if (signed) "too few\nedges" else "unobserved") + fill +
    ggplot2::facet_wrap("panel", ncol = across, labeller = panel_labeller(across)) +
    ggplot2::labs(caption = caption_of(panels$note, note))
}

plot_shapes <- function(fit, resolution = NULL) {
  shapes <- shape_map(fit)
  axes <- sorted_axes(fit)
  grid <- pixel_grid(axes, resolution %||% 400, 1)
  blocks <- Map(function(sizes, count) {
    spread_over(rep(seq_along(sizes), sizes), count)
  }, axes$sizes, grid$size)
  frame <- pixel_frame(grid, "shape", list(Fit = shapes[blocks[[1]], blocks[[2]]]))
  picture <- matrix_plot(frame, axes, 1) + ggplot2::aes(fill = .data$value) +
    ggplot2::scale_fill_viridis_c(
      name = "Shape", direction = -1, breaks = whole_breaks, labels = format_ticks
    ) +
    ggplot2::labs(caption = caption_of(
      paste0(count_of(max(shapes), "shape"), ", numbered by rising probability of a link."),
      if (axes$space$directed) "Opposite block pairs share a shape, with its directions swapped."
    ))
  if (max(fit$k) > 20) {
    return(picture)
  }
  middles <- lapply(axes$sizes, run_middles)
  labels <- data.frame(expand.grid(y = middles[[1]], x = middles[[2]]), value = c(shapes))
  picture + ggplot2::geom_text(
    ggplot2::aes(label = .data$value), labels,
    size = 3, colour = ifelse(labels$value > 0.45 * (max(shapes) + 1), "white", "black")
  )
}

# The vertical and the horizontal axis of a graph's matrix, with its nodes in this `order`. Returns
# the `space`, and for each axis its `nodes`, its title, and the `sizes` of the blocks, if any.
node_axes <- function(g, order, noun = "node", labels = NULL) {
  space <- pair_space(g)
  nodes <- unname(rep_len(split(order, node_sides(space)[order]), 2))
  roles <- if (is_two_mode(space)) side_names else if (space$directed) c("sending", "receiving")
  titles <- rep_len(trimws(paste(roles %||% "", noun)), 2)
  list(
    space = space, nodes = nodes, titles = sub("^(.)", "\\U\\1", titles, perl = TRUE),
    sizes = if (!is.null(labels)) lapply(nodes, function(side) rle(labels[side])$lengths)
  )
}

sorted_axes <- function(fit) {
  if (has_blocks(fit)) {
    node_axes(fit$graph, node_order(fit), "block", fit$labels)
  } else {
    node_axes(fit$graph, node_order(fit), "node, sorted")
  }
}

run_middles <- function(sizes) {
  cumsum(sizes) - sizes / 2
}

pixel_note <- function(grid) {
  nodes <- vapply(signif(lengths(grid$nodes) / grid$size, 2), format_count, "")
  if (any(lengths(grid$nodes) > grid$size)) {
    sprintf("A pixel averages over %s x %s nodes.", nodes[1], nodes[2])
  }
}

# `pixels` is a named list of pixels x panels matrices. `x` and `y` count nodes.
pixel_frame <- function(grid, panels, pixels) {
  middles <- Map(function(n, size) (seq_len(size) - 0.5) * n / size, lengths(grid$nodes), grid$size)
  frame <- expand.grid(
    y = middles[[1]], x = middles[[2]], panel = make.unique(panels), source = names(pixels),
    KEEP.OUT.ATTRS = FALSE
  )
  frame$value <- unlist(pixels, use.names = FALSE)
  frame
}

# The panels in a row of a page that is wider than it is high.
panels_across <- function(count) {
  if (count <= 3) count else if (count == 4) 2 else ceiling(sqrt(count * 1.3))
}

panel_labeller <- function(across) {
  ggplot2::labeller(panel = function(names) wrap_names(names, 48 / across))
}

# `across` is the number of panels in a row, and `missing` is what NA means.
matrix_plot <- function(frame, axes, across, missing = NULL) {
  n <- lengths(axes$nodes)
  # A very long and narrow matrix is drawn nearer to a square.
  shape <- min(max(n[1] / n[2], 1 / 2), 3 / 2)
  rows <- axis_marks(n[1], axes$sizes[[1]], across)
  columns <- axis_marks(n[2], axes$sizes[[2]], across)
  border <- function(geom, ...) {
    if (length(c(...)) > 0) geom(..., colour = "#80808066", linewidth = 0.15)
  }
  ggplot2::ggplot(frame, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_raster() +
    border(ggplot2::geom_hline, yintercept = rows$borders) +
    border(ggplot2::geom_vline, xintercept = columns$borders) +
    (if (anyNA(frame$value)) missing_key(missing)) +
    ggplot2::scale_x_continuous(axes$titles[2], breaks = columns$at, labels = columns$labels) +
    ggplot2::scale_y_reverse(axes$titles[1], breaks = rows$at, labels = rows$labels) +
    ggplot2::coord_cartesian(expand = FALSE) +
    theme_matrix(across, shape)
}

theme_matrix <- function(across, shape = 1) {
  small <- ggplot2::element_text(size = 7.5)
  theme_graphon() + ggplot2::theme(aspect.ratio = shape) +
    (if (across > 3) ggplot2::theme(strip.text = small, axis.text = small))
}

# The ticks of an axis of `n` nodes, which count blocks where these have `sizes`, and the borders
# between the blocks where they are few.
axis_marks <- function(n, sizes, across) {
  k <- length(sizes)
  ticks <- if (k > 0 && k <= c(20, 10, 9, 5)[min(across, 4)]) {
    seq_len(k)
  } else {
    steps <- pretty(c(0, if (k > 0) k else n), if (across > 2) 3 else 4)
    steps[steps >= 1 & steps <= (if (k > 0) k else 0.95 * n) & steps == round(steps)]
  }
  list(
    at = if (k > 0) run_middles(sizes)[ticks] else ticks - 0.5, labels = format_count(ticks),
    borders = if (k <= 20) cumsum(sizes)[-k]
  )
}
