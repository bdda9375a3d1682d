#' Plot the ROC curves of link prediction
#'
#' Each estimator's curve is its mean true positive rate over the masks. Tied scores make a sloping
#' segment. Masks that have no AUC are left out.
#'
#' @param x,object The result of [link_prediction()].
#' @param each `TRUE` gives each estimator a panel, with every mask's curve behind the mean.
#' @param ... Not used.
#' @return A ggplot; `plot()` draws it and returns it invisibly.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 100)
#' result <- link_prediction(g, "layer1", baselines = "degree product", repetitions = 5)
#' plot(result, each = TRUE)
#' @export
plot.link_prediction <- function(x, each = FALSE, ...) {
  draw(autoplot(x, each, ...))
}

#' @rdname plot.link_prediction
#' @export
#' @method autoplot link_prediction
autoplot.link_prediction <- function(object, each = FALSE, ...) {
  check_no_dots(...)
  scored <- !is.na(object$results$auc)
  if (!any(scored)) {
    abort_decographon(c(
      "No mask hid both a link and a pair without one, so there is no ROC curve.",
      i = "Choose a larger share of {.arg nodes}, or more {.arg repetitions}."
    ))
  }
  table <- summary(object)
  gap <- if (check_flag(each)) "\n" else " "
  labels <- sprintf("%s%s(AUC %.3f)", table$label, gap, table$auc)
  estimator <- factor(labels, labels[order(-table$auc)])[object$results$estimator[scored]]
  roc <- object$roc[scored, , drop = FALSE]
  means <- roc_frame(rowsum(roc, estimator) / table$masks[1], sort(unique(estimator)))
  picture <- ggplot2::ggplot(means, ggplot2::aes(.data$false, .data$true, group = .data$curve)) +
    ggplot2::geom_abline(colour = "grey70", linetype = "dotted") +
    ggplot2::coord_fixed() +
    ggplot2::labs(
      x = "False positive rate", y = "True positive rate",
      caption = caption_of(strwrap(paste0(
        describe_target(object$task), ". Means over ", count_of(table$masks[1], "mask"), "."
      ), 64))
    ) +
    theme_graphon()
  if (each) {
    return(picture +
      ggplot2::geom_path(data = roc_frame(roc, estimator), colour = "grey50", alpha = 0.2) +
      ggplot2::geom_path(colour = line_colours[["blue"]], linewidth = 0.9) +
      ggplot2::scale_x_continuous(breaks = c(0, 0.5, 1), labels = format_ticks) +
      ggplot2::facet_wrap("estimator"))
  }
  picture +
    ggplot2::geom_path(ggplot2::aes(colour = .data$estimator), linewidth = 0.8) +
    ggplot2::scale_colour_manual(name = NULL, values = group_colours(labels))
}

# `roc` has a curve in each row.
roc_frame <- function(roc, estimator) {
  points <- length(roc_grid) + 1
  data.frame(
    false = c(0, roc_grid), true = as.vector(rbind(0, t(roc))),
    curve = rep(seq_len(nrow(roc)), each = points), estimator = rep(estimator, each = points)
  )
}
