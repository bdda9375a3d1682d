# The plots of a link model.

#' @rdname fit_links
#' @param type `"terms"`, or a type of [plot.graphon_fit()].
#' @export
plot.decorated_link_model <- function(x, type = "terms", ...) {
  draw(autoplot(x, type, ...))
}

#' @rdname fit_links
#' @export
#' @method autoplot decorated_link_model
autoplot.decorated_link_model <- function(object, type = "terms", ...) {
  autoplot.graphon_fit(object, type, ...)
}

#' @export
plot_types.decorated_link_model <- function(fit) { # nolint: object_name_linter.
  c(NextMethod(), list(terms = plot_terms))
}

# The most layers that the plot of the terms has room for.
most_term_panels <- 9

plot_terms <- function(fit) {
  terms <- fit$terms
  layers <- unique(terms$layer)
  terms <- terms[terms$layer %in% utils::head(layers, most_term_panels), ]
  terms$layer <- factor(terms$layer, layers)
  terms$term <- stats::reorder(terms$term, terms$statistic, sum)
  left_out <- length(layers) - most_term_panels
  caption <- paste(
    "A bar is about twice the log-likelihood that is lost without the term.",
    "The tick is what chance would give.",
    if ("any link" %in% layers) "\"any link\" is an edge of any layer or direction.",
    if (left_out > 0) paste0(count_of(left_out, "more layer"), " are in tidy().")
  )
  ggplot2::ggplot(terms, ggplot2::aes(.data$statistic, .data$term)) +
    ggplot2::geom_col(fill = line_colours[["blue"]], width = 0.7) +
    ggplot2::geom_point(ggplot2::aes(x = .data$df), shape = "|", size = 4) +
    (if (length(layers) > 1) ggplot2::facet_wrap("layer", scales = "free_x")) +
    ggplot2::labs(x = "Wald statistic", y = NULL, caption = caption_of(strwrap(caption, 72))) +
    theme_graphon()
}
