#' Plot a smooth graphon
#'
#' A fit from [fit_graphon_smooth()] has all the pictures of [plot.graphon_fit()] that need no
#' blocks, and three of its own.
#'
#' | `type` | shows | arguments |
#' |---|---|---|
#' | `"surface"` | the graphon on the unit square | `show`, `which` |
#' | `"uncertainty"` | the width of its interval at each point | `show`, `which`, `level` |
#' | `"positions"` | each node's position and interval, in order | `level` |
#'
#' * `show`: `"link"`, `"layer"`, `"prob"` or `"mean"`, as the `type` of
#'   [predict()][predict.graphon_fit()]. By default, the layers of a multiplex, the labels of a
#'   categorical graph, and the mean of a weighted one.
#' * `which`: the layers or decorations to draw, by name or position. By default the first twelve.
#' * `level`: the level of the intervals.
#'
#' The axes are the positions of [latent_positions()]. `"uncertainty"` is that of the graphon at a
#' given point. The interval of a pair of nodes is wider, as their positions are uncertain too.
#' @name smooth_plots
#' @examples
#' set.seed(1)
#' fit <- fit_graphon_smooth(sample_decorated_graph(example_graphon("W1"), 100))
#' plot(fit, "surface")
#' plot(fit, "uncertainty", which = "layer1")
#' plot(fit, "positions", level = 0.8)
NULL

#' @export
plot_types.smooth_graphon <- function(fit) { # nolint: object_name_linter.
  own <- list(
    surface = plot_smooth_surface, uncertainty = plot_uncertainty, positions = plot_positions
  )
  c(NextMethod(), own)
}

plot_smooth_surface <- function(fit, show = NULL, which = NULL) {
  panels <- smooth_panels(fit, show, which)
  points <- square_points(fit)
  values <- surface_values(fit, points$x, points$y, panels$decode)
  square_plot(fit, values$fit, panels, panels$legend)
}

plot_uncertainty <- function(fit, show = NULL, which = NULL, level = 0.95) {
  level <- check_level(level)
  panels <- smooth_panels(fit, show, which)
  warn_of_order(fit)
  # Each point takes a pass over the draws, and the widths vary slowly.
  points <- square_points(fit, most = 48)
  values <- surface_values(fit, points$x, points$y, panels$decode, level)
  legend <- sprintf("Width of the\n%g%% interval", 100 * level)
  square_plot(fit, values$upper - values$lower, panels, legend)
}

square_points <- function(fit, most = Inf) {
  affordable <- max(sqrt(2e6 / length(fit$alphabet$decorations)), 16)
  square_grid(floor(min(nrow(fit$scale), most, affordable)))
}

# Returns list(decode, names, legend, note).
smooth_panels <- function(fit, show, which, most = 12) {
  usual <- replace(usual_shows, "categorical", "prob")
  show <- check_choice(show %||% usual[[fit$graph$type]], unname(usual), arg = "show")
  request <- prediction_request(fit, show, NULL, NULL, 1)
  known <- request$columns
  # "none" is one minus the link's panel, and near 1 it would drown the others' colours.
  offered <- if (show == "prob" && length(known) > 1) known[-1] else known
  names <- if (length(which) > 0) pick_names(which, known, "panel") else utils::head(offered, most)
  legends <- c(link = "Probability\nof a link", mean = "Mean\nweight")
  if (has_offsets(fit$alphabet)) {
    legends[["mean"]] <- "Mean weight,\nrelative to the\nnodes' effects"
  }
  list(
    decode = function(prob) {
      decode_request(prob, fit, request, seq_len(nrow(prob)))[, match(names, known), drop = FALSE]
    },
    names = names, legend = as.list(legends)[[show]] %||% "Probability",
    note = if (length(which) == 0 && length(offered) > most) {
      sprintf("The first %d of %s; choose others with `which`.", most, length(offered))
    }
  )
}

square_plot <- function(fit, values, panels, legend) {
  across <- panels_across(length(panels$names))
  frame <- surface_frame(`colnames<-`(values, panels$names))
  surface_plot(frame, pair_space(fit$graph), across, legend) +
    (if (length(panels$names) > 1 || !panels$names %in% c("link", "mean")) {
      ggplot2::facet_wrap("panel", ncol = across, labeller = panel_labeller(across))
    }) +
    ggplot2::labs(caption = caption_of(panels$note, order_caption(fit)))
}

order_caption <- function(fit) {
  switch(order_verdict(fit),
    failed = "The network seems to have no one-dimensional order: see print(fit).",
    inconclusive = "The nodes have too few edges to check their order: see print(fit)."
  )
}

# More intervals than this merge into a band, and more names than this overlap.
position_marks <- c(intervals = 500, names = 40)

plot_positions <- function(fit, level = 0.95) {
  nodes <- latent_positions(fit, level)
  side <- node_sides(pair_space(fit$graph))
  sorted <- order(side, nodes$position)
  nodes$rank <- replace(side, sorted, sequence(tabulate(side)))
  shown <- unlist(lapply(split(sorted, side[sorted]), spread_over, position_marks[["intervals"]]))
  thinned <- length(shown) < nrow(nodes)
  nodes <- nodes[shown, ]
  nodes$side <- factor(side[shown], 1:2, c("Rows", "Columns"))
  named <- nrow(nodes) <= position_marks[["names"]] && max(side) == 1
  ggplot2::ggplot(nodes, ggplot2::aes(.data$position, .data$rank)) +
    ggplot2::geom_segment(
      ggplot2::aes(.data$lower, xend = .data$upper, yend = .data$rank),
      colour = line_colours[["sky"]], linewidth = if (named) 0.8 else 0.3
    ) +
    ggplot2::geom_point(colour = line_colours[["blue"]], size = if (named) 1.5 else 0.4) +
    (if (max(side) > 1) ggplot2::facet_wrap("side", scales = "free_y")) +
    ggplot2::scale_x_continuous(
      sprintf("Position, with its %g%% interval", 100 * level),
      limits = 0:1, labels = format_ticks
    ) +
    (if (named) {
      ggplot2::scale_y_reverse(NULL, breaks = nodes$rank, labels = wrap_names(nodes$node, 30))
    } else {
      ggplot2::scale_y_reverse("Node, by position", labels = format_count)
    }) +
    ggplot2::labs(caption = caption_of(
      if (thinned) paste(count_of(length(shown), "node"), "at even steps of the order."),
      order_caption(fit)
    )) +
    theme_graphon()
}
