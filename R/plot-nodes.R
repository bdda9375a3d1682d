# A node attribute by block.

plot_attribute <- function(fit, attribute = NULL) {
  attribute <- node_attribute(fit$graph, attribute)
  blocks <- node_blocks(fit)
  sides <- node_sides(pair_space(fit$graph))
  # An attribute of one side of a two-mode graph is missing on the whole of the other.
  shown <- sides %in% sides[!is.na(attribute$value)] | all(is.na(attribute$value))
  block <- merge_blocks(droplevels(blocks$names[blocks$labels[shown]]))
  value <- attribute$value[shown]
  title <- paste0(blocks$title, if (max(sides) == 2) " of rows (R) or columns (C)")
  picture <- if (is.numeric(value) && length(unique(value)) > max_auto_values) {
    ggplot2::ggplot(data.frame(block, value), ggplot2::aes(.data$block, .data$value)) +
      ggplot2::geom_boxplot(colour = line_colours[["blue"]], outlier.size = 0.6, na.rm = TRUE)
  } else {
    plot_categories(block, value)
  }
  merged <- if (nlevels(block) < length(unique(blocks$labels[shown]))) {
    sprintf("Neighbouring blocks are merged into %d columns.", nlevels(block))
  }
  upright <- ggplot2::element_text(size = 6.5, angle = 90, hjust = 1, vjust = 0.5)
  caption <- caption_of(picture$labels$caption, merged)
  picture + ggplot2::labs(x = title, y = attribute$name, caption = caption) + theme_graphon() +
    (if (sum(nchar(levels(block)) + 1) > 55) ggplot2::theme(axis.text.x = upright))
}

# Neighbouring blocks are alike, so too many to read are merged.
merge_blocks <- function(block, most = 50) {
  k <- nlevels(block)
  merged <- ceiling(seq_len(k) / ceiling(k / most))
  names <- tapply(levels(block), merged, function(run) {
    paste(unique(run[c(1, length(run))]), collapse = "-")
  })
  factor(merged[block], labels = names)
}

plot_categories <- function(block, value, most = 25) {
  counts <- table(category = value, block, useNA = "ifany")
  rownames(counts)[is.na(rownames(counts)) | rownames(counts) == ""] <- "(missing)"
  rownames(counts) <- make.unique(rownames(counts))
  sizes <- rowSums(counts)
  note <- if (sum(sizes > 0) > most) {
    sprintf("The %d commonest of %s.", most, count_of(sum(sizes > 0), "value"))
  }
  counts <- counts[sort(utils::head(order(-sizes), min(most, sum(sizes > 0)))), , drop = FALSE]
  if (!is.numeric(value) && !is.ordered(value)) {
    # Each category goes by the block that holds most of it, which lines the matches up.
    counts <- counts[order(-max.col(counts, "first"), rowSums(counts)), , drop = FALSE]
  }
  frame <- as.data.frame(counts, responseName = "nodes")
  frame$value <- as.vector(proportions(counts, 1))
  shown <- frame[frame$nodes > 0 & nchar(max(counts)) * ncol(counts) <= 72, ]
  ggplot2::ggplot(frame, ggplot2::aes(.data$block, .data$category)) +
    ggplot2::geom_tile(colour = "grey92") +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$nodes), shown,
      size = if (ncol(counts) > 25) 2 else 2.7,
      colour = ifelse(shown$value > 0.55 * max(frame$value), "white", "black")
    ) +
    value_fill(frame$value, "Share of\nthe row", stretch = FALSE) +
    ggplot2::coord_cartesian(expand = FALSE) +
    ggplot2::labs(caption = note)
}

# Returns list(labels, k, names, title), with the column blocks after the row blocks and their
# `names` as a factor. Without blocks, runs of the fit's order stand in for them.
node_blocks <- function(fit) {
  blocks <- if (has_blocks(fit)) c(fit[c("labels", "k")], title = "Block") else node_runs(fit)
  names <- paste0(if (length(blocks$k) == 2) rep(c("R", "C"), blocks$k), sequence(blocks$k))
  c(blocks, list(names = factor(names, names)))
}

node_runs <- function(fit) {
  sizes <- side_sizes(pair_space(fit$graph))
  k <- as.integer(pmin(10, floor(sqrt(sizes))))
  list(labels = cut_order(node_order(fit), k, space = pair_space(fit$graph)), k = k, title = "Run")
}
