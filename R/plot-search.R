# The pictures of how a fit was chosen.

plot_bic <- function(fit) {
  path <- check_has(fit, "shapes")$shape_path
  if (is.null(path)) {
    abort_decographon(c(
      "This fit did not compare numbers of shapes.",
      i = "Fit with {.code shapes = \"bic\"} and at least two blocks."
    ))
  }
  path$excess <- path$bic - min(path$bic)
  choice_plot(path, "shapes", "excess", max(fit$shapes), "Shapes") +
    ggplot2::scale_y_sqrt("BIC above its minimum", breaks = root_breaks, labels = format_ticks)
}

plot_cv <- function(fit) {
  curve <- check_has(fit, "search")$cv
  if (is.null(curve)) {
    abort_decographon(c(
      "This fit did not cross-validate {.arg k}.",
      i = "Fit with {.code k = \"cv\"}."
    ))
  }
  if (!is.null(curve[["k_columns"]])) {
    return(plot_cv_sides(curve, fit$k))
  }
  choice_plot(curve, "k", "loss", fit$k, "Blocks, k") +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$loss - .data$se, ymax = .data$loss + .data$se),
      colour = line_colours[["blue"]], na.rm = TRUE
    ) +
    ggplot2::labs(y = "Held-out loss", caption = "Bars reach one standard error each way.")
}

plot_cv_sides <- function(curve, chosen) {
  ggplot2::ggplot(curve, ggplot2::aes(.data$k_columns, .data$k)) +
    ggplot2::geom_point(ggplot2::aes(fill = .data$loss), shape = 21, size = 3.5) +
    ggplot2::annotate(
      "point", chosen[2], chosen[1],
      shape = 1, size = 7, stroke = 1, colour = line_colours[["red"]]
    ) +
    ggplot2::scale_fill_viridis_c(name = "Held-out loss") +
    ggplot2::scale_x_log10("Column blocks", breaks = count_breaks, labels = format_ticks) +
    ggplot2::scale_y_log10("Row blocks", breaks = count_breaks, labels = format_ticks) +
    ggplot2::labs(subtitle = paste("Chosen:", chosen[1], "x", chosen[2])) +
    theme_graphon()
}

choice_plot <- function(curve, x, y, chosen, title) {
  ggplot2::ggplot(curve, ggplot2::aes(.data[[x]], .data[[y]])) +
    ggplot2::geom_vline(xintercept = chosen, colour = line_colours[["red"]], linetype = "dashed") +
    (if (nrow(curve) > 1) ggplot2::geom_line(colour = line_colours[["blue"]])) +
    (if (nrow(curve) <= 100) ggplot2::geom_point(colour = line_colours[["blue"]])) +
    ggplot2::scale_x_log10(title, breaks = count_breaks, labels = format_ticks) +
    ggplot2::labs(subtitle = paste("Chosen:", format_count(chosen))) +
    theme_graphon()
}

count_breaks <- function(limits) {
  unique(round(grDevices::axisTicks(log10(limits), log = TRUE, nint = 7)))
}

# Evenly spread on a square-root axis.
root_breaks <- function(limits) {
  ends <- sqrt(pmax(limits, 0))
  steps <- pretty(ends, 6)^2
  breaks <- signif(if (limits[2] >= 1) round(steps) else steps, 1)
  # Rounding may bring two too close together to read.
  breaks[c(diff(sqrt(breaks)) > diff(ends) / 15, TRUE)]
}

plot_trace <- function(fit) {
  trace <- check_has(fit, "search")$trace
  lowest <- min(trace$loss)
  trace$excess <- trace$loss - lowest
  moved <- trace[trace$start %in% trace$start[trace$sweep > 0], ]
  ggplot2::ggplot(trace, ggplot2::aes(.data$sweep, .data$excess, colour = .data$init)) +
    ggplot2::geom_line(ggplot2::aes(group = .data$start), moved, alpha = 0.7, linewidth = 0.4) +
    ggplot2::geom_line(data = moved[moved$best, ], colour = "black", linewidth = 0.8) +
    ggplot2::geom_point(data = trace[trace$best | trace$sweep == 0, ]) +
    ggplot2::scale_colour_manual(name = "Start", values = unname(line_colours)) +
    ggplot2::scale_x_continuous("Sweep", breaks = whole_breaks) +
    ggplot2::scale_y_sqrt("Loss above the lowest", breaks = root_breaks, labels = format_ticks) +
    ggplot2::labs(
      subtitle = paste("Lowest loss:", format(lowest, digits = 5)),
      caption = "A line for each start. The black one was kept."
    ) +
    theme_graphon()
}

plot_members <- function(fit) {
  members <- tidy(check_has(fit, "rivals"))
  members$degrees <- factor(ifelse(members$degrees, "with", "without"), c("without", "with"))
  ggplot2::ggplot(members, ggplot2::aes(factor(.data$k), .data$weight, fill = .data$start)) +
    ggplot2::geom_col(colour = "white", linewidth = 0.2) +
    ggplot2::facet_wrap("degrees", ncol = 1, labeller = ggplot2::as_labeller(function(x) {
      paste("Members", x, "degree factors")
    })) +
    ggplot2::scale_fill_manual(name = "Start", values = group_colours(members$start)) +
    ggplot2::labs(x = "Blocks, k", y = "Weight") +
    theme_graphon()
}

group_colours <- function(groups) {
  count <- length(unique(groups))
  if (count <= length(line_colours)) unname(line_colours) else grDevices::hcl.colors(count)
}
