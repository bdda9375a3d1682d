# The pictures of nodes x nodes matrices. A row is the node that an arc leaves, or a row node.

# With more, a panel would be under two thirds of an inch wide.
most_panels <- c(alone = 24, paired = 16)

plot_data_and_fit <- function(fit, show = NULL, which = NULL, resolution = NULL, names = NULL) {
  subject <- fit_subject(fit)
  panels <- choose_panels(subject, check_show(show, subject), which, most_panels[["paired"]])
  axes <- sorted_axes(fit, names)
  count <- length(panels$names)
  grid <- pixel_grid(axes, resolution, 2 * count, fit)
  frame <- pixel_frame(grid, panels$names, list(
    Data = observed_pixels(fit$graph, fit$alphabet, grid, panels),
    Fit = fit_pixels(fit, grid, panels)
  ))
  # Up to three panels have the data above the fit, and more have it on the left of each.
  is_stacked <- count %in% 2:3
  choices <- if (count == 1) 1:2 else if (is_stacked) count else 2 * seq_len(count)
  layout <- panel_layout(axes, 2 * count, choices)
  facets <- if (panels$show %in% c("link", "mean") && is.null(panels$layers)) {
    ggplot2::facet_wrap("source", ncol = layout$across)
  } else if (is_stacked) {
    ggplot2::facet_grid(source ~ panel, labeller = panel_labeller(count))
  } else {
    ggplot2::facet_wrap(c("panel", "source"), ncol = layout$across, labeller = function(titles) {
      list(wrap_names(paste0(titles$panel, ": ", tolower(titles$source)), 80 / layout$across))
    })
  }
  matrix_plot(frame, axes, layout, "unobserved") + facets +
    value_fill(frame$value, panels$legend) +
    ggplot2::labs(caption = caption_of(panels$note, pixel_note(grid)))
}

plot_data <- function(fit, sorted = TRUE, show = NULL, which = NULL, resolution = NULL,
                      names = NULL) {
  g <- fit$graph
  axes <- if (check_flag(sorted)) sorted_axes(fit, names) else attribute_axes(g, NULL, names)
  plot_adjacency(g, fit$alphabet, axes, show, which, resolution)
}

plot_adjacency <- function(g, alphabet, axes, show, which, resolution) {
  subject <- graph_subject(g, alphabet)
  panels <- choose_panels(subject, check_show(show, subject), which, most_panels[["alone"]])
  grid <- pixel_grid(axes, resolution, length(panels$names))
  pixels <- observed_pixels(g, alphabet, grid, panels)
  if (panels$show != "mean") {
    panels$legend <- "Share of
pairs"
  }
  fill <- if (panels$show != "mean" && all(grid$size == lengths(grid$nodes))) presence_fill()
  plot_panels(list(Data = pixels), grid, axes, panels, pixel_note(grid), fill)
}

fitted_plotter <- function(show) {
  function(fit, which = NULL, resolution = NULL, names = NULL) {
    panels <- choose_panels(fit_subject(fit), show, which, most_panels[["alone"]])
    axes <- sorted_axes(fit, names)
    grid <- pixel_grid(axes, resolution, length(panels$names), fit)
    plot_panels(list(Fit = fit_pixels(fit, grid, panels)), grid, axes, panels)
  }
}

# A `fill` of the caller's own has a key for missing values too.
plot_panels <- function(pixels, grid, axes, panels, note = NULL, fill = NULL) {
  frame <- pixel_frame(grid, panels$names, pixels)
  layout <- panel_layout(axes, length(panels$names))
  signed <- is_correlation_panel(panels)
  missing <- if (is.null(fill)) (if (signed) "too few
edges" else "unobserved")
  fill <- fill %||% if (signed) {
    value_fill(frame$value, panels$legend, signed = TRUE, stretch = FALSE)
  } else {
    value_fill(frame$value, panels$legend)
  }
  matrix_plot(frame, axes, layout, missing) + fill +
    ggplot2::facet_wrap("panel", ncol = layout$across, labeller = panel_labeller(layout$across)) +
    ggplot2::labs(caption = caption_of(panels$note, note))
}

plot_shapes <- function(fit, resolution = NULL) {
  shapes <- shape_map(fit)
  axes <- sorted_axes(fit)
  grid <- pixel_grid(axes, resolution %||% 400, 1)
  blocks <- Map(spread_over, lapply(axes$blocks, inverse.rle), grid$size)
  frame <- pixel_frame(grid, "shape", list(Fit = shapes[blocks[[1]], blocks[[2]]]))
  picture <- matrix_plot(frame, axes, panel_layout(axes, 1)) + ggplot2::aes(fill = .data$value) +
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
  middles <- lapply(axes$blocks, function(blocks) run_middles(blocks$lengths))
  labels <- data.frame(expand.grid(y = middles[[1]], x = middles[[2]]), value = c(shapes))
  picture + ggplot2::geom_text(
    ggplot2::aes(label = .data$value), labels,
    size = 3, colour = ifelse(labels$value > 0.45 * (max(shapes) + 1), "white", "black")
  )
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
  ggplot2::labeller(panel = function(names) wrap_names(names, 60 / across))
}

# `layout` is from panel_layout(), and `missing` is what NA means.
matrix_plot <- function(frame, axes, layout, missing = NULL) {
  border <- function(geom, ...) {
    if (length(c(...)) > 0) geom(..., colour = "#80808066", linewidth = 0.15)
  }
  ggplot2::ggplot(frame, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_raster() +
    border(ggplot2::geom_hline, yintercept = block_borders(axes, 1, layout$inches[1])) +
    border(ggplot2::geom_vline, xintercept = block_borders(axes, 2, layout$inches[2])) +
    (if (anyNA(frame$value) && !is.null(missing)) missing_key(missing)) +
    ggplot2::coord_cartesian(expand = FALSE) +
    theme_matrix(layout$across, layout$shape) +
    matrix_axis(axes, 1, layout$inches[1]) +
    matrix_axis(axes, 2, layout$inches[2])
}

theme_matrix <- function(across, shape = 1) {
  small <- ggplot2::theme(
    strip.text = ggplot2::element_text(size = 7, margin = ggplot2::margin(1, 0, 2, 0), vjust = 0),
    axis.text = ggplot2::element_text(size = 7.5), strip.clip = "off"
  )
  theme_graphon() + ggplot2::theme(aspect.ratio = shape, strip.placement = "outside") +
    (if (across > 3) small)
}
