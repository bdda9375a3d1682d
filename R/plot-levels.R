# The evidence for each number of groups, and how the groups merge.

#' @export
plot_types.graphon_groups <- function(fit) { # nolint: object_name_linter.
  c(NextMethod(), list(levels = plot_levels))
}

level_panels <- c("Log probability", "Nodes")

# A band with a smaller share of the nodes has no room for its number.
numbered_share <- 0.05

plot_levels <- function(fit) {
  in_panel <- function(table, panel) {
    data.frame(table, panel = factor(level_panels, level_panels)[rep(panel, nrow(table))])
  }
  kinds <- c("of the one partition below", "summed over all partitions")
  one <- data.frame(k = tree_levels(fit$tree), y = fit$tree$log_probability, kind = kinds[1])
  bands <- level_bands(fit$tree, sum(fit$k))
  top <- cumsum(tabulate(fit$labels))
  numbered <- data.frame(group = sequence(fit$k), bottom = c(0, top[-length(top)]), top)
  numbered <- numbered[numbered$top - numbered$bottom > numbered_share * fit$graph$n, ]
  picture <- ggplot2::ggplot() +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$from, xmax = .data$to, ymin = .data$bottom, ymax = .data$top, fill = .data$fill
      ),
      in_panel(bands, 2),
      colour = "white", linewidth = if (nrow(one) > 60) 0.1 else 0.4
    ) +
    ggplot2::geom_vline(xintercept = sum(fit$k), colour = "grey20", linetype = "dashed") +
    ggplot2::geom_label(
      ggplot2::aes(sum(fit$k), (.data$bottom + .data$top) / 2, label = .data$group),
      in_panel(numbered, 2),
      size = 2.4, label.padding = ggplot2::unit(1, "pt")
    ) +
    (if (nrow(one) > 1) {
      ggplot2::geom_line(ggplot2::aes(.data$k, .data$y, colour = .data$kind), in_panel(one, 1))
    }) +
    (if (nrow(one) <= 30) {
      ggplot2::geom_point(ggplot2::aes(.data$k, .data$y, colour = .data$kind), in_panel(one, 1))
    })
  if (!is.null(fit[["levels"]])) {
    summed <- data.frame(fit$levels, kind = kinds[2])
    summed$k <- summed$k + (summed[["k_columns"]] %||% 0)
    picture <- picture + ggplot2::geom_pointrange(
      ggplot2::aes(
        .data$k, .data$evidence,
        ymin = .data$lowest, ymax = .data$highest, colour = .data$kind
      ),
      in_panel(summed, 1),
      size = 0.25
    )
  }
  picture +
    ggplot2::facet_wrap("panel", ncol = 1, scales = "free_y", strip.position = "left") +
    ggplot2::scale_x_log10(
      if (length(fit$k) == 2) "Groups of rows and of columns together" else "Groups, k",
      breaks = function(limits) setdiff(count_breaks(limits), 0), labels = format_ticks
    ) +
    ggplot2::scale_y_continuous(NULL, labels = format_ticks) +
    ggplot2::scale_fill_identity() +
    ggplot2::scale_colour_manual(
      name = NULL, values = stats::setNames(line_colours[c("blue", "red")], kinds)
    ) +
    ggplot2::labs(
      subtitle = paste(
        if (is.null(fit[["levels"]])) "Given:" else "Chosen:", paste(fit$k, collapse = " x ")
      ),
      caption = caption_of(
        "Probabilities are of the graph, against one group. Bars span the chains' estimates.",
        "Each band is a group, and lasts from the level where it parts to that where it splits."
      )
    ) +
    theme_graphon() + legend_below() + ggplot2::theme(strip.placement = "outside")
}

# A row for each group of the tree: the levels that it lasts `from` and `to`, and its stretch of the
# nodes. The groups at the level `chosen` are coloured.
level_bands <- function(tree, chosen) {
  top <- cumsum(tabulate(tree$finest))
  leaves <- length(top)
  first <- last <- band <- seq_len(leaves)
  finest <- rep(leaves, leaves)
  coarsest <- rep(min(tree_levels(tree)), leaves + nrow(tree$merges))
  for (merge in seq_len(nrow(tree$merges))) {
    parts <- band[tree$merges[merge, ]]
    whole <- leaves + merge
    coarsest[parts] <- leaves - merge + 1
    finest[whole] <- leaves - merge
    first[whole] <- min(first[parts])
    last[whole] <- max(last[parts])
    band[band %in% parts] <- whole
  }
  is_chosen <- coarsest <= chosen & chosen <= finest
  fill <- ifelse(coarsest > chosen, "grey85", "grey65")
  fill[is_chosen] <- block_colours(chosen)[rank(first[is_chosen])]
  # Halfway to the next level, on the logarithmic axis.
  data.frame(
    from = sqrt(coarsest * pmax(coarsest - 1, 0.6)), to = sqrt(finest * (finest + 1)),
    bottom = c(0, top)[first], top = top[last], fill = fill
  )
}
