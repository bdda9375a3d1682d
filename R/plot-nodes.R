# A node attribute by block.

plot_attribute <- function(fit, attribute = NULL) {
  attribute <- node_attribute(fit$graph, attribute)
  blocks <- node_blocks(fit)
  k <- max(blocks$labels)
  # Neighbouring blocks are alike, so too many to read are merged.
  merged <- ceiling(seq_len(k) / ceiling(k / 30))
  names <- tapply(seq_len(k), merged, function(run) paste(unique(range(run)), collapse = "-"))
  block <- factor(merged[blocks$labels], labels = names)
  value <- attribute$value
  picture <- if (is.numeric(value) && length(unique(value)) > max_auto_values) {
    ggplot2::ggplot(data.frame(block, value), ggplot2::aes(.data$block, .data$value)) +
      ggplot2::geom_boxplot(colour = line_colours[["blue"]], outlier.size = 0.6, na.rm = TRUE)
  } else {
    plot_categories(block, value)
  }
  picture + ggplot2::labs(x = blocks$title, y = attribute$name) + theme_graphon() +
    ggplot2::guides(x = ggplot2::guide_axis(angle = if (k > 20) 90))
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
  shown <- frame[frame$nodes > 0 & nchar(max(counts)) * ncol(counts) <= 60, ]
  ggplot2::ggplot(frame, ggplot2::aes(.data$block, .data$category)) +
    ggplot2::geom_tile(colour = "grey92") +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$nodes), shown,
      size = 2.7, colour = ifelse(shown$value > 0.55 * max(frame$value), "white", "black")
    ) +
    value_fill(frame$value, "Share of\nthe row", stretch = FALSE) +
    ggplot2::coord_cartesian(expand = FALSE) +
    ggplot2::labs(caption = note)
}

# Returns list(labels, title). Runs of an ensemble's order stand in for blocks.
node_blocks <- function(fit) {
  if (has_blocks(fit)) {
    return(list(labels = fit$labels, title = "Block"))
  }
  list(labels = equal_runs(node_order(fit), min(10, floor(sqrt(fit$graph$n)))), title = "Run")
}

# Returns list(name, value).
node_attribute <- function(g, attribute, arg = rlang::caller_arg(attribute)) {
  known <- names(g$nodes)[-1]
  name <- attribute %||% known[1]
  if (is_one_of(name, known) && is.atomic(g$nodes[[name]])) {
    return(list(name = name, value = g$nodes[[name]]))
  }
  if (!is.atomic(attribute) || length(attribute) != g$n) {
    abort_decographon(c(
      "{.arg {arg}} must name a node attribute, or hold a value for each of the {g$n} nodes, not
       {describe_value(attribute)}.",
      i = if (length(known) > 0) "The graph has {list_of(known, 'attribute')}.",
      i = "The {.arg nodes} argument of {.fn decorated_graph} adds attributes."
    ))
  }
  if (!is.null(names(attribute))) {
    place <- match(g$nodes$name, names(attribute))
    if (anyNA(place)) {
      abort_decographon(
        "{.arg {arg}} is named, but lacks the node {.val {g$nodes$name[is.na(place)][1]}}."
      )
    }
    attribute <- attribute[place]
  }
  list(name = "value", value = unname(attribute))
}
