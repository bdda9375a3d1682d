#' Plot a graphon
#'
#' Draws a graphon on the unit square, laid out as an adjacency matrix: `x` runs down and `y`
#' across. `plot()` draws the picture, and `autoplot()` returns it for you to change.
#'
#' | `type` | shows | for |
#' |---|---|---|
#' | `NULL` | the main panels of those below | any graphon |
#' | `"link"` | the probability of an edge | any graphon but weighted layers |
#' | `"layer"` | each layer's probability | layers |
#' | `"label"` | each label's probability | categorical graphons |
#' | `"prob"` | each decoration's probability | any graphon but weighted ones |
#' | `"mean"` | the mean, with no edge counted as 0 | numeric labels |
#' | `"median"` | the median of the distribution of an edge's weight | weights |
#' | `"correlation"` | the correlation of each two layers | multiplexes |
#' | `"reciprocity"` | the correlation of the two directions | directed graphons without weights |
#'
#' @param x,object A graphon from [graphon_model()] or [example_graphon()].
#' @param type The picture: see Details.
#' @param which The layers, labels or decorations to draw, by name or position.
#' @param resolution The pixels along a side.
#' @param ... For `plot()`, the arguments of `autoplot()`. Otherwise not used.
#' @return A ggplot; `plot()` returns it invisibly.
#' @seealso `plot(fit, "truth")`, in [plot.graphon_fit()], sets a graphon above its estimate.
#' @examples
#' plot(example_graphon("W3"))
#' plot(example_graphon("W3"), "prob", which = 1:4)
#' @export
plot.graphon_model <- function(x, type = NULL, ...) {
  draw(autoplot(x, type, ...))
}

#' @rdname plot.graphon_model
#' @export
#' @method autoplot graphon_model
autoplot.graphon_model <- function(object, type = NULL, which = NULL, resolution = NULL, ...) {
  check_no_dots(...)
  model <- check_model(object)
  size <- check_pixels(resolution, model)
  grid <- square_grid(size)
  view <- if (model$type == "weighted") {
    weighted_view(model, grid, type, which)
  } else {
    prob <- model_probabilities(model, grid$x, grid$y)
    finite_view(model, prob, type, which, most = 12)(prob)
  }
  across <- panels_across(ncol(view$values))
  surface_plot(surface_frame(view$values), model_space(model, 2), across, view$legends) +
    ggplot2::facet_wrap("panel", ncol = across, labeller = panel_labeller(across)) +
    ggplot2::labs(title = if (model$name != "custom") model$name, caption = caption_of(view$note))
}

check_pixels <- function(resolution, model) {
  size <- check_whole(resolution %||% picture_pixels, min = 2, max = 2000, arg = "resolution")
  width <- max(length(model$alphabet$decorations), 50)
  check_memory(32 * size^2 * width, "The picture", "Lower {.arg resolution}.")
  size
}

plot_truth <- function(fit, show = NULL, which = NULL, resolution = NULL) {
  if (is.null(fit$graph$truth)) {
    abort_decographon("The plot {.val truth} needs a graph from {.fn sample_decorated_graph}.")
  }
  truth <- check_truth(fit$graph, fit)
  model <- truth$model
  size <- check_pixels(resolution, model)
  if (model$type != "weighted") {
    grid <- square_grid(size)
    true <- model_probabilities(model, grid$x, grid$y)
    view <- finite_view(model, true, show, which, most = 4)
    fitted <- fitted_decorations(model, fit, aligned_pairs(fit, truth, size))
    views <- list(view(true), view(fitted))
  } else if (is.null(show) && is.null(which)) {
    views <- list(truth_picture(model, size), estimate_picture(fit, truth, size))
  } else {
    abort_decographon("For weights, the plot {.val truth} takes no {.arg show} or {.arg which}.")
  }
  frame <- rbind(
    surface_frame(views[[1]]$values, "Truth"), surface_frame(views[[2]]$values, "Estimate")
  )
  across <- nlevels(frame$panel)
  surface_plot(frame, truth$space, across, views[[1]]$legends) +
    ggplot2::facet_grid(source ~ panel, labeller = panel_labeller(across)) +
    ggplot2::labs(caption = caption_of(views[[1]]$note, paste(
      if (has_blocks(fit)) "Blocks" else "Nodes", "are sorted by their true positions."
    )))
}

# A function from points x decorations to a view: list(values, legends, note), with `values` as in
# R/sim-picture.R. The commonest panels are those of the table `true`.
finite_view <- function(model, true, type, which, most) {
  if (is.null(type) && is.null(which)) {
    return(function(prob) list(values = finite_picture(prob, model)))
  }
  alphabet <- model$alphabet
  types <- c("link", "layer", "label", "prob", "mean", "correlation", "reciprocity")
  type <- check_choice(type %||% usual_shows[[model$type]], types, arg = "type")
  count <- function(show) if (show == "layer") colSums(true %*% alphabet$layers) else colSums(true)
  subject <- c(model[c("type", "alphabet")], list(layers = model_layers(model), count = count))
  panels <- choose_panels(subject, type, which, most)
  function(prob) {
    values <- switch(type,
      correlation = layer_correlations(prob, alphabet$layers[, panels$layers]),
      reciprocity = direction_correlations(prob, alphabet, panels$layers),
      prob %*% panels$values
    )
    colnames(values) <- panels$names
    attr(values, "signed") <- if (is_correlation_panel(panels)) seq_along(panels$names)
    list(values = values, legends = rep(panels$legend, 2), note = panels$note)
  }
}

weighted_view <- function(model, grid, type, which) {
  layers <- model_layers(model)
  if (!is.null(type)) {
    check_choice(type, c(if (is.null(layers)) "link" else "layer", "median"))
  }
  if (is.null(layers) && !is.null(which)) {
    abort_decographon("{.arg which} picks layers, but the graphon has none.")
  }
  parameters <- layer_parameters(model, grid$x, grid$y)
  panels <- fitting_panels(layers, seq_along(parameters), which, 4, "layer", function() {
    colSums(variable_links(parameters))
  })
  laws <- model_laws(model)[panels$chosen]
  parameters <- parameters[panels$chosen]
  surfaces <- function(name, of) {
    names <- trimws(paste(layers[panels$chosen], name))
    `colnames<-`(do.call(cbind, Map(of, laws, parameters)), names)
  }
  links <- surfaces("link", function(law, parameters) {
    counts <- !is.null(law$cdf) && is_count_law(law, parameters)
    parameters$link * if (counts) 1 - count_mass(law, 0, parameters) else 1
  })
  medians <- if (is.null(type) || type == "median") {
    surfaces("median weight", function(law, values) weight_law(law, "quantile", 0.5, values))
  }
  if (!is.null(medians) && (!is.null(type) || all(links == 1))) {
    return(list(values = medians, legends = "Median\nweight", note = panels$note))
  }
  values <- cbind(links, medians)
  attr(values, "second") <- if (!is.null(medians)) ncol(links) + seq_len(ncol(medians))
  list(values = values, legends = c("Probability", "Median\nweight"), note = panels$note)
}

# A row for each point and panel. Correlations, and the panels that the attribute "second" marks,
# have a colour scale of their own.
surface_frame <- function(values, source = "", prefix = NULL) {
  panels <- make.unique(paste0(prefix, colnames(values)))
  place <- as.vector(col(values))
  signed <- place %in% attr(values, "signed")
  data.frame(
    square_grid(sqrt(nrow(values))),
    panel = factor(panels, panels)[place], source = factor(source), value = as.vector(values),
    signed = signed, second = signed | place %in% attr(values, "second")
  )
}

# `legends` are the titles of the two scales.
surface_plot <- function(frame, space, across, legends = NULL) {
  legends <- legends %||% c("Probability", "Correlation")
  scale_of <- function(rows, legend) {
    signed <- any(rows$signed)
    value_scale(rows$value, legend, signed || any(rows$value < 0), stretch = !signed)
  }
  mixed <- any(frame$second) && !all(frame$second)
  first <- frame[!mixed | !frame$second, ]
  main <- scale_of(first, legends[1 + any(first$signed)])
  roles <- if (is_two_mode(space)) side_names else if (space$directed) c("sender", "receiver")
  titles <- paste0("Position ", c("x", "y"), if (!is.null(roles)) paste0(" (", roles, ")"))
  ticks <- c(0, 0.5, 1)
  ggplot2::ggplot(frame, ggplot2::aes(.data$y, .data$x)) +
    ggplot2::geom_raster(ggplot2::aes(fill = main$shade(.data$value)), first) +
    do.call(ggplot2::scale_fill_gradientn, main$arguments) +
    (if (mixed) second_scale(frame[frame$second, ], scale_of(frame[frame$second, ], legends[2]))) +
    ggplot2::scale_x_continuous(titles[2], breaks = ticks, labels = format_ticks) +
    ggplot2::scale_y_reverse(titles[1], breaks = ticks, labels = format_ticks) +
    ggplot2::coord_cartesian(xlim = 0:1, ylim = 1:0, expand = FALSE) +
    ggplot2::labs(subtitle = if (anyNA(frame$value)) "Grey: the correlation is undefined.") +
    theme_matrix(across) +
    ggplot2::theme(panel.spacing = ggplot2::unit(0.7, "lines"))
}

# A ggplot has one scale of fills. So these pixels are given their colours outright, and their
# legend is that of the colour of two points that are not drawn.
second_scale <- function(rows, scale) {
  ends <- scale$arguments$limits
  along <- (scale$shade(rows$value) - ends[1]) / diff(ends)
  ramp <- grDevices::colorRampPalette(scale$arguments$colours, space = "Lab")(256)
  colours <- replace(ramp[round(255 * pmin(pmax(along, 0), 1)) + 1], is.na(along), missing_colour)
  key <- rows[1:2, ]
  key$value <- ends
  list(
    ggplot2::geom_raster(data = rows, fill = colours),
    ggplot2::geom_point(ggplot2::aes(colour = .data$value), key, alpha = 0),
    do.call(ggplot2::scale_colour_gradientn, scale$arguments),
    ggplot2::guides(
      fill = ggplot2::guide_colourbar(order = 1), colour = ggplot2::guide_colourbar(order = 2)
    )
  )
}
