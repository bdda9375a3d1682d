#' Plot a convergence study
#'
#' * `"errors"`: the mean errors against the number of nodes, on logarithmic axes, with bars of one
#'   standard error. The dashed line has the theory's slope. The theory gives no constant, so the
#'   line is drawn through the middle of the points.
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
    slope <- theory_slope(rows$metric[1], study$models[[rows$graphon[1]]]$alpha)
    n <- range(rows$n)
    list(n = n, error = exp(mean(log(rows$error) - slope * log(rows$n))) * n^slope, slope = slope)
  })
  metrics <- c(mse = "MSE", wasserstein = "Wasserstein", density = "Density")
  panels <- sprintf("%s\n%s, theory %.2f", theory$graphon, metrics[theory$metric], theory$slope)
  theory$panel <- factor(panels, unique(panels))
  means$panel <- theory$panel[match(do.call(paste, means[keys]), do.call(paste, theory[keys]))]
  means$setting <- factor(means$setting, unique(means$setting))
  ggplot2::ggplot(means, ggplot2::aes(.data$n, .data$error, colour = .data$setting)) +
    ggplot2::geom_line(data = theory, colour = "grey30", linetype = "dashed") +
    ggplot2::geom_path(data = if (length(unique(means$n)) == 1) means[0, ]) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$error - .data$se, ymax = .data$error + .data$se),
      na.rm = TRUE
    ) +
    ggplot2::geom_point(size = 1) +
    ggplot2::facet_wrap("panel", scales = "free_y") +
    ggplot2::scale_x_log10() +
    ggplot2::scale_y_log10() +
    ggplot2::scale_colour_manual(
      name = NULL, values = rep_len(unname(line_colours), nlevels(means$setting)),
      guide = ggplot2::guide_legend(nrow = ceiling(nlevels(means$setting) / 3))
    ) +
    ggplot2::labs(x = "Nodes", y = "Error") +
    theme_graphon() +
    legend_below()
}

plot_study_picture <- function(study, graphons) {
  cells <- do.call(rbind, lapply(graphons, function(graphon) {
    pictures <- c(study$pictures[[graphon]], list(truth_picture(study$models[[graphon]])))
    prefix <- if (length(graphons) > 1) paste0(chartr("_", "\n", graphon), "\n")
    do.call(rbind, lapply(pictures, function(picture) {
      rows <- paste0(prefix, colnames(picture$values))
      data.frame(
        picture_grid(),
        column = picture$title, row = rep(rows, each = nrow(picture$values)),
        value = as.vector(picture$values)
      )
    }))
  }))
  cells[c("row", "column")] <- lapply(cells[c("row", "column")], function(x) factor(x, unique(x)))
  ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    value_fill(cells$value, NULL, stretch = FALSE) +
    ggplot2::geom_raster() +
    ggplot2::facet_grid(row ~ column, switch = "y") +
    ggplot2::scale_y_reverse() +
    ggplot2::coord_fixed(expand = FALSE) +
    ggplot2::labs(
      x = NULL, y = NULL,
      caption = if (anyNA(cells$value)) "Grey: undefined, as a layer is certain."
    ) +
    theme_graphon() +
    ggplot2::theme(axis.text = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank())
}

picture_grid <- function() {
  side <- (seq_len(120) - 0.5) / 120
  list(x = rep(side, length(side)), y = rep(side, each = length(side)))
}

estimate_picture <- function(fit, truth) {
  model <- truth$model
  nodes <- aligned_orders(fit, truth$latent)[[1]]
  grid <- picture_grid()
  pairs <- pairs_at(truth$space, nodes, grid)
  prob <- pair_probabilities(fit, pairs$i, pairs$j)
  values <- if (model$type == "weighted") {
    weight_picture(model, 1 - prob[, 1], function(at) {
      summarise_weights(prob, fit$alphabet, "cdf", at)
    })
  } else {
    all <- matrix(0, nrow(prob), length(model$alphabet$decorations))
    all[, match(fit$alphabet$decorations, model$alphabet$decorations)] <- prob
    finite_picture(all, model$alphabet)
  }
  list(title = paste("n =", format_count(fit$graph$n)), values = values)
}

truth_picture <- function(model) {
  grid <- picture_grid()
  table <- model_table(model, grid$x, grid$y)
  values <- if (model$type == "weighted") {
    weight_picture(model, table[, 1], function(at) true_curves(model, grid$x, grid$y, "cdf", at))
  } else {
    finite_picture(table, model$alphabet)
  }
  list(title = "Truth", values = values)
}

# At most four rows of panels stay readable.
finite_picture <- function(prob, alphabet) {
  layers <- alphabet$layers
  if (NCOL(layers) < 2) {
    colnames(prob) <- alphabet$decorations
    return(prob[, utils::head(seq_len(ncol(prob))[-1], 4), drop = FALSE])
  }
  shown <- seq_len(min(ncol(layers), 3))
  cbind(prob %*% layers[, shown], correlation = layer_correlations(prob, layers[, 1:2])[, 1])
}

weight_picture <- function(model, link, cdf) {
  grid <- picture_grid()
  medians <- weight_law(
    model_laws(model)[[1]], "quantile", 0.5, model_parameters(model, grid$x, grid$y)[[1]]
  )
  at <- signif(stats::median(medians), 2)
  # Below zero, "no edge" counts as heavier, and is taken out.
  values <- cbind(link, 1 - cdf(at) - (at < 0) * (1 - link))
  colnames(values) <- c("any edge", paste("weight >", at))
  values
}
