# The effects of covariates with their intervals: a row for each term, and a panel for each type.

# The most layers that the plot has colours for.
most_effect_layers <- 7

plot_covariates <- function(fit, level = 0.95, which = NULL) {
  level <- check_level(level)
  types <- names(fitted_effects(fit))
  effects <- do.call(rbind, lapply(if (length(types) > 0) types else "covariates", function(type) {
    title <- paste0(if (type == "weights") "Weights: " else "Links: ", effect_scale(fit, type))
    cbind(tidy_covariates(fit, level, type), panel = title)
  }))
  effects <- effects[!is.na(effects$estimate), ]
  effects$term <- factor(effects$term, rev(unique(effects$term)))
  layers <- unique(effects$layer)
  shown <- effect_layers(layers, which)
  if (!is.null(layers)) {
    effects <- effects[effects$layer %in% shown, ]
    effects$layer <- factor(effects$layer, rev(shown))
  }
  bounds <- ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high)
  apart <- ggplot2::position_dodge(0.6)
  ggplot2::ggplot(effects, ggplot2::aes(.data$term, .data$estimate)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey50", linetype = "dashed") +
    ggplot2::geom_linerange(bounds, position = apart) +
    ggplot2::geom_point(size = 2, position = apart) +
    (if (!is.null(layers)) {
      list(
        ggplot2::aes(colour = .data$layer),
        ggplot2::scale_colour_manual(
          values = rep_len(unname(line_colours), length(shown)), limits = shown
        )
      )
    }) +
    ggplot2::scale_x_discrete(labels = function(terms) wrap_names(terms, 30)) +
    ggplot2::coord_flip() +
    ggplot2::facet_wrap("panel", scales = "free_x") +
    ggplot2::labs(x = NULL, y = "effect", caption = caption_of(
      sprintf("Lines are %s%% intervals.", format(100 * level)),
      if (is.null(which) && length(shown) < length(layers)) "More layers are in tidy().",
      strwrap(estimator(fit)[["effects_caveat"]], 80)
    )) +
    theme_graphon()
}

# `layers` are those that have an estimate.
effect_layers <- function(layers, which) {
  if (is.null(which)) {
    return(utils::head(layers, most_effect_layers))
  }
  shown <- layers[match_names(which, layers)]
  if (length(shown) == 0 || anyNA(shown)) {
    abort_decographon(c(
      "{.arg which} must pick from the fit's layers.",
      i = if (is.null(layers)) "It has none." else "It has the {list_of(layers, 'layer')}."
    ))
  }
  unique(shown)
}
