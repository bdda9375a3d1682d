#' @rdname layer_test
#' @export
plot.layer_tests <- function(x, ...) {
  draw(autoplot(x, ...))
}

# With more layers than this, a cell is too small for its number.
most_numbered_layers <- 13

#' @rdname layer_test
#' @export
#' @method autoplot layer_tests
autoplot.layer_tests <- function(object, ...) {
  check_no_dots(...)
  layers <- object$layers
  cells <- object$table
  cells$column <- factor(cells$layer1, utils::head(layers, -1))
  cells$row <- factor(cells$layer2, rev(layers[-1]))
  cells$value <- cells$estimate
  rejected <- cells$p.adjusted < marked_level & !is.na(cells$p.adjusted)
  doubtful <- rejected & cells$doubtful
  numbered <- length(layers) <= most_numbered_layers
  number <- sub("0.", ".", sprintf("%.2f", round(cells$value, 2) + 0), fixed = TRUE)
  cells$label <- paste0(
    ifelse(numbered & !is.na(cells$value), number, ""), c("", "*", "?")[1 + rejected + doubtful]
  )
  is_dark <- abs(cells$value) > 0.6 * max(abs(cells$value), na.rm = TRUE)
  ggplot2::ggplot(cells, ggplot2::aes(.data$column, .data$row)) +
    ggplot2::geom_tile(colour = "white") +
    value_fill(cells$value, "Residual\ncorrelation", signed = TRUE, stretch = FALSE) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      colour = ifelse(is_dark %in% TRUE, "white", "black"),
      size = if (length(layers) > 7) 2.6 else 4
    ) +
    ggplot2::scale_x_discrete(
      NULL,
      labels = function(names) wrap_names(names, 24), guide = ggplot2::guide_axis(angle = 45)
    ) +
    ggplot2::scale_y_discrete(NULL, labels = function(names) wrap_names(names, 24)) +
    ggplot2::labs(caption = caption_of(
      sprintf("* Dependent at the %g%% level, after Holm's adjustment.", 100 * marked_level),
      if (any(doubtful)) "? The same, but structure that the fit has missed may be the cause.",
      if (any(cells$doubtful, na.rm = TRUE)) {
        paste(sum(cells$doubtful, na.rm = TRUE), "of the", nrow(cells), "tests cannot be trusted.")
      },
      if (anyNA(cells$value)) "Grey: a layer is the same at every pair."
    )) +
    theme_graphon() +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
}
