#' Plot a convergence study
#'
#' * `"errors"`: the mean errors against the number of nodes, on logarithmic axes, with bars of one
#'   standard error. The dashed line has the theory's slope. The theory gives no constant, so the
#'   line is drawn through the middle of the points. A graphon that jumps has no such line.
#' * `"picture"`: the truth beside the estimates at up to three sizes, from the first setting and
#'   repetition. Blocks are put in order of their nodes' mean latent position. A multiplex shows its
#'   layers and the correlation of the first two; a weighted graphon, the probability of an edge and
#'   of one heavier than the median.
#'
#' @param object,x A [convergence_study()].
#' @param type `"errors"` or `"picture"`.
#' @param graphons The names of the graphons to show. By default all of them for `"errors"`, and the
#'   first for `"picture"`.
#' @param ... For `plot()`, the arguments of `autoplot()`. Otherwise not used.
#' @return A ggplot; `plot()` draws it and returns it invisibly.
#' @examples
#' set.seed(1)
#' study <- convergence_study("W3", n = c(100, 300), repetitions = 2)
#' plot(study, "picture")
#' @export
plot.convergence_study <- function(x, ...) {
  draw(autoplot(x, ...))
}

#' @rdname plot.convergence_study
#' @export
#' @method autoplot convergence_study
autoplot.convergence_study <- function(object, type = "errors", graphons = NULL, ...) {
  check_no_dots(...)
  type <- check_choice(type, c("errors", "picture"))
  known <- names(object$models)
  if (length(graphons) == 0) {
    graphons <- if (type == "errors") known else known[1]
  }
  graphons <- unique(vapply(graphons, check_choice, "", known, arg = "graphons"))
  plotter <- if (type == "errors") plot_study_errors else plot_study_picture
  plotter(object, graphons)
}

plot_study_errors <- function(study, graphons) {
  means <- study$means[study$means$graphon %in% graphons, ]
  keys <- c("graphon", "metric")
  theory <- summarise_groups(means, keys, function(rows) {
    slopes <- study$slopes
    slope <- slopes$theory[slopes$graphon == rows$graphon[1] & slopes$metric == rows$metric[1]][1]
    n <- range(rows$n)
    list(n = n, error = exp(mean(log(rows$error) - slope * log(rows$n))) * n^slope, slope = slope)
  })
  metrics <- c(mse = "MSE", wasserstein = "Wasserstein", density = "Density")
  slopes <- ifelse(is.na(theory$slope), "", sprintf(", slope in theory %.2f", theory$slope))
  panels <- paste0(theory$graphon, "\n", metrics[theory$metric], slopes)
  theory$panel <- factor(panels, unique(panels))
  means$panel <- theory$panel[match(do.call(paste, means[keys]), do.call(paste, theory[keys]))]
  means$setting <- factor(means$setting, unique(means$setting))
  applying <- theory[!is.na(theory$slope), ]
  ggplot2::ggplot(means, ggplot2::aes(.data$n, .data$error, colour = .data$setting)) +
    ggplot2::geom_line(data = applying, colour = "grey30", linetype = "dashed") +
    ggplot2::geom_path(data = if (length(unique(means$n)) == 1) means[0, ]) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$error - .data$se, ymax = .data$error + .data$se),
      na.rm = TRUE
    ) +
    ggplot2::geom_point(size = 1) +
    ggplot2::facet_wrap("panel", scales = "free_y", ncol = panels_across(nlevels(theory$panel))) +
    ggplot2::scale_x_log10(breaks = size_breaks(means$n), labels = format_ticks) +
    ggplot2::scale_y_log10(breaks = log_breaks, labels = format_ticks) +
    ggplot2::scale_colour_manual(
      name = NULL, values = rep_len(unname(line_colours), nlevels(means$setting)),
      guide = ggplot2::guide_legend(nrow = ceiling(nlevels(means$setting) / 3))
    ) +
    ggplot2::labs(x = "Nodes", y = "Error") +
    theme_graphon() +
    ggplot2::theme(plot.margin = ggplot2::margin(5.5, 14, 5.5, 5.5)) +
    legend_below()
}

# The study's own sizes, as many as have room for their labels.
size_breaks <- function(n) {
  room <- diff(log(range(n))) / 4
  add <- function(kept, size) c(kept, if (log(min(kept) / size) > room) size)
  Reduce(add, sort(unique(n), decreasing = TRUE))
}

# 1, 2 and 5 times the powers of ten; fewer on a long axis, and even steps on a short one.
log_breaks <- function(limits) {
  if (!all(is.finite(log(limits)))) {
    return(numeric())
  }
  powers <- 10^seq(floor(log10(limits[1])), ceiling(log10(limits[2])))
  ticks <- as.vector(outer(if (length(powers) > 4) 1 else c(1, 2, 5), powers))
  ticks <- ticks[ticks >= limits[1] & ticks <= limits[2]]
  if (length(ticks) >= 3) ticks else setdiff(pretty(limits, 4), 0)
}

plot_study_picture <- function(study, graphons) {
  frame <- do.call(rbind, lapply(graphons, function(graphon) {
    truth <- truth_picture(study$models[[graphon]])
    prefix <- if (length(graphons) > 1) paste0(graphon, ": ")
    do.call(rbind, lapply(c(study$pictures[[graphon]], list(truth)), function(picture) {
      # The pictures of a study that an earlier version saved do not mark their correlations.
      attr(picture$values, "signed") <- attr(truth$values, "signed")
      surface_frame(picture$values, picture$title, prefix)
    }))
  }))
  surface_plot(frame, model_space(study$models[[graphons[1]]], 2), across = 4) +
    ggplot2::facet_grid(panel ~ source, labeller = panel_labeller(3))
}
