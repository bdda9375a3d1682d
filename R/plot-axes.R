# The axes of a nodes x nodes matrix, and the room that its panels have on the page.

# The vertical and the horizontal axis of a graph's matrix, with its nodes in this `order`. Returns
# the `space`, and for each axis its `nodes`, their `names` and its title. With `labels`, `blocks`
# has the runs of equal ones as rle(). `named` is TRUE, FALSE, or NULL to name nodes where they fit.
node_axes <- function(g, order, noun = "node", labels = NULL, named = NULL) {
  space <- pair_space(g)
  nodes <- unname(rep_len(split(order, node_sides(space)[order]), 2))
  roles <- if (is_two_mode(space)) side_names else if (space$directed) c("sending", "receiving")
  titles <- rep_len(trimws(paste(roles %||% "", noun)), 2)
  list(
    space = space, nodes = nodes, titles = sub("^(.)", "\\U\\1", titles, perl = TRUE),
    names = g$nodes$name, named = if (!is.null(named)) check_flag(named, "names"),
    blocks = if (!is.null(labels)) lapply(nodes, function(side) rle(as.vector(labels[side])))
  )
}

sorted_axes <- function(fit, named = NULL) {
  if (has_blocks(fit)) {
    node_axes(fit$graph, node_order(fit), "block", side_labels(fit), named)
  } else {
    node_axes(fit$graph, node_order(fit), "node, sorted", named = named)
  }
}

# A fit's labels, counted from 1 on each side.
side_labels <- function(fit) {
  fit$labels - (cumsum(fit$k) - fit$k)[node_sides(pair_space(fit$graph))]
}

# An attribute with up to this many values makes groups, and is otherwise only an order.
most_sorted_groups <- 40

attribute_axes <- function(g, sort_by, named) {
  if (is.null(sort_by)) {
    return(node_axes(g, seq_len(g$n), named = named))
  }
  if (identical(sort_by, "degree") && !"degree" %in% names(g$nodes)) {
    return(node_axes(g, order(-node_degrees(g$store)), "node, by degree", named = named))
  }
  key <- node_attribute(g, sort_by)
  groups <- if (length(unique(key$value)) <= min(most_sorted_groups, g$n / 2)) {
    replace(as.character(key$value), is.na(key$value), "(missing)")
  }
  node_axes(g, order(key$value), paste("node, by", key$name), groups, named)
}

run_middles <- function(sizes) {
  cumsum(sizes) - sizes / 2
}

# In inches: what a figure of 7 x 5, knitr's usual size, leaves to the panels beside its legend and
# axes, and what each row of them needs for its titles.
page <- list(width = 5.2, height = 4.1, strip = 0.27)

# In points. Text below the least size cannot be read in print.
axis_text <- list(least = 5, usual = 8)

# Returns list(across, shape, inches): the panels in a row that make `count` of them large and leave
# few gaps, a panel's height over its width, and that height and width.
panel_layout <- function(axes, count, choices = seq_len(count)) {
  n <- lengths(axes$nodes)
  # A very long and narrow matrix is drawn nearer to a square.
  shape <- min(max(n[1] / n[2], 1 / 2), 3 / 2)
  rows <- ceiling(count / choices)
  width <- pmin(page$width / choices, (page$height / rows - page$strip) / shape)
  best <- which.max(width^2 / (rows * choices))
  list(across = choices[best], shape = shape, inches = width[best] * c(shape, 1))
}

# The scale and the theme of one `axis`, 1 for the vertical. Where nodes are named, their blocks are
# marked on the opposite edge.
matrix_axis <- function(axes, axis, inches) {
  nodes <- axes$nodes[[axis]]
  blocks <- axes$blocks[[axis]]
  marks <- if (is.null(blocks)) count_marks(length(nodes), inches) else block_marks(blocks, inches)
  points <- 72 * inches / length(nodes)
  size <- if (inches < 1.4) axis_text$least + 1.5 else axis_text$usual
  opposite <- ggplot2::waiver()
  # Names that are only the nodes' places say no more than a count does.
  are_places <- function() identical(axes$names[nodes], as.character(seq_along(nodes)))
  named <- axes$named %||% (points >= axis_text$least && !are_places())
  if (named) {
    if (!is.null(blocks)) {
      opposite <- ggplot2::dup_axis(name = NULL, breaks = marks$at, labels = marks$labels)
    }
    marks <- list(at = seq_along(nodes) - 0.5, labels = short_names(axes$names[nodes]))
  }
  upright <- axis == 2 && is_crowded(marks, size, inches / length(nodes))
  text <- ggplot2::element_text(
    size = if (named) min(max(0.95 * points, axis_text$least), size) else size,
    angle = if (upright) 90, hjust = if (upright) 1, vjust = if (upright) 0.5
  )
  scale <- list(ggplot2::scale_y_reverse, ggplot2::scale_x_continuous)[[axis]]
  elements <- list(text, ggplot2::element_text(size = size))
  edges <- list(c("y.left", "y.right"), c("x.bottom", "x.top"))[[axis]]
  names(elements) <- paste0("axis.text.", edges)
  list(
    scale(axes$titles[axis], breaks = marks$at, labels = marks$labels, sec.axis = opposite),
    do.call(ggplot2::theme, elements)
  )
}

# Whether labels side by side would touch. A letter is about 0.6 times as wide as its font is high.
is_crowded <- function(marks, points, inches_per_node) {
  widths <- 0.6 * points * nchar(marks$labels, "width")
  any(72 * inches_per_node * diff(marks$at) < (widths[-1] + widths[-length(widths)]) / 2)
}

short_names <- function(names, most = 16) {
  long <- nchar(names) > most
  replace(names, long, paste0(substr(names[long], 1, most - 2), "..."))
}

# Round numbers up to `last`, as many as there is room for, and at least two. None is at the very
# end, where it would meet the next panel's first.
round_counts <- function(last, inches) {
  steps <- pretty(c(0, last), max(floor(2 * inches), 2))
  steps <- steps[steps > 1 & steps <= 0.95 * last & steps == round(steps)]
  c(if (length(steps) < 2) 1, steps)
}

count_marks <- function(n, inches) {
  ticks <- round_counts(n, inches)
  list(at = ticks - 0.5, labels = format_count(ticks))
}

# Numbered blocks get as many ticks as fit. Named ones each get theirs, from the largest, unless it
# would overprint another.
block_marks <- function(blocks, inches) {
  at <- run_middles(blocks$lengths)
  gap <- axis_text$usual / 72 / inches * sum(blocks$lengths)
  is_numbered <- is.numeric(blocks$values)
  wanted <- order(-blocks$lengths)
  if (is_numbered && any(diff(at) < 1.3 * gap)) {
    wanted <- if (length(at) > 6 * inches) rev(round_counts(length(at), inches)) else wanted
    gap <- 1.3 * gap
  }
  shown <- sort(Reduce(function(kept, next_one) {
    c(kept, if (all(abs(at[kept] - at[next_one]) >= gap)) next_one)
  }, wanted, integer()))
  list(at = at[shown], labels = short_names(as.character(blocks$values[shown])))
}

# The lines between the blocks of one axis, where they are few enough.
block_borders <- function(axes, axis, inches) {
  sizes <- axes$blocks[[axis]]$lengths
  if (length(sizes) <= 12 * inches) cumsum(sizes)[-length(sizes)]
}
