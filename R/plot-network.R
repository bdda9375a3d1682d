# The drawing of nodes and links.

# More nodes or links than these make a blot, so the blocks are drawn in their place.
drawn_limits <- list(nodes = 1500, links = 20000)

plot_network <- function(fit, layer = NULL, blocks = NULL, names = NULL) {
  check_package("igraph", "to lay out a network")
  g <- fit$graph
  chosen <- if (!is.null(layer)) pick_names(layer, graph_layers(g), "layer")
  arcs <- graph_arcs(g, chosen %||% graph_layers(g))
  groups <- node_blocks(fit)
  pair <- group_rows(list(pair_key(g$n, arcs$i, arcs$j)))
  links <- take_pairs(arcs[c("i", "j")], !duplicated(pair))
  links$weight <- as.vector(rowsum(abs(arcs$value), pair))
  is_large <- g$n > drawn_limits$nodes || length(links$i) > drawn_limits$links
  draw_as <- if (check_flag(blocks %||% is_large, "blocks")) block_drawing else node_drawing
  drawing <- draw_as(g, links, groups)
  drawing$nodes[c("x", "y")] <- force_layout(nrow(drawing$nodes), drawing$links)
  picture <- network_plot(drawing, if (!is.null(names)) check_flag(names))
  picture + ggplot2::labs(caption = caption_of(
    drawing$note, if (pair_space(g)$directed) "Directions are not shown.",
    if (!is.null(chosen)) paste0("Links in ", list_of(chosen, "layer"), ".")
  ))
}

# A drawing is list(nodes, links, size, title, note). `nodes` has a `name`, `block`, `side` and
# `size`, and `links` has the ends `i` and `j` and a `strength`.
node_drawing <- function(g, links, groups) {
  degree <- tabulate(c(links$i, links$j), g$n)
  kept <- degree > 0 | all(degree == 0)
  nodes <- data.frame(
    name = g$nodes$name, block = groups$names[groups$labels],
    side = side_names[node_sides(pair_space(g))], size = degree
  )
  list(
    nodes = nodes[kept, ], size = "Neighbours", title = groups$title,
    links = data.frame(
      i = cumsum(kept)[links$i], j = cumsum(kept)[links$j],
      strength = links$weight / max(links$weight, 0)
    ),
    note = c(
      if (length(unique(links$weight)) > 1) "Darker links have more weight, layers or directions.",
      if (!all(kept)) paste0("Left out: ", count_of(sum(!kept), "node"), " with no link.")
    )
  )
}

# Each block keeps its strongest few links, as a block has some link to nearly every other.
links_per_block <- 4

block_drawing <- function(g, links, groups) {
  k <- sum(groups$k)
  sizes <- tabulate(groups$labels, k)
  counts <- cross_count(groups$labels[links$i], groups$labels[links$j], k, k)
  density <- (counts + t(counts)) / tcrossprod(pmax(sizes, 1))
  diag(density) <- 0
  strong <- matrix(apply(-density, 2, rank, ties.method = "first"), k) <= links_per_block
  ends <- which((strong | t(strong)) & density > 0 & upper.tri(density), arr.ind = TRUE)
  list(
    nodes = data.frame(
      name = as.character(groups$names), block = groups$names,
      side = rep(side_names[seq_along(groups$k)], groups$k), size = sizes
    ),
    links = data.frame(i = ends[, 1], j = ends[, 2], strength = density[ends] / max(density)),
    size = "Nodes", title = NULL,
    note = sprintf(
      "A point is a %s, linked to the %d that it is most densely linked to; darker is denser.",
      tolower(groups$title), links_per_block
    )
  )
}

# list(x, y) by Fruchterman and Reingold's forces, the same at every call. Separate parts would
# drift to the edges and squeeze the rest, so each is laid out alone and they are packed side by
# side.
force_layout <- function(n, links) {
  graph <- igraph::make_graph(rbind(links$i, links$j), n, directed = FALSE)
  # A hub's links each pull less, or the busy part of a network would shrink to a point.
  degree <- igraph::degree(graph)
  pull <- sqrt(pmax(links$strength, 1e-6) / (degree[links$i] * degree[links$j]))
  igraph::E(graph)$weight <- pull / mean(pull)
  part <- igraph::components(graph)$membership
  nodes <- split(seq_len(n), part)
  nodes <- nodes[order(-lengths(nodes))]
  places <- run_job(list(item = nodes, seed = 1), lapply, function(own) {
    xy <- igraph::layout_with_fr(igraph::induced_subgraph(graph, own), grid = "nogrid")
    (igraph::norm_coords(xy) + 1) / 2
  })
  xy <- pack_squares(places, sqrt(lengths(nodes)))
  asplit(xy[order(unlist(nodes)), , drop = FALSE], 2)
}

# The points of unit squares, scaled to these `sides` and stacked in columns as high as the first.
pack_squares <- function(points, sides) {
  corner <- c(0, 0)
  edge <- 0
  for (part in seq_along(points)) {
    if (corner[2] + sides[part] > max(sides[1], sqrt(sum(sides^2)) / 1.5)) {
      corner <- c(edge, 0)
    }
    own <- 0.1 + 0.8 * replace(points[[part]], is.na(points[[part]]), 0.5)
    points[[part]] <- own * sides[part] + rep(corner, each = nrow(own))
    edge <- max(edge, corner[1] + sides[part])
    corner[2] <- corner[2] + sides[part]
  }
  do.call(rbind, points)
}

# Beyond this many nodes, only the busiest are named.
most_named_nodes <- c(all = 80, busiest = 15)

# Beyond this many colours, a legend would not help to tell them apart.
most_listed_colours <- 24

network_plot <- function(drawing, named) {
  nodes <- drawing$nodes
  links <- drawing$links
  links[c("x", "y", "xend", "yend")] <- c(nodes[links$i, c("x", "y")], nodes[links$j, c("x", "y")])
  shown <- if (nrow(nodes) <= most_named_nodes[["all"]]) Inf else most_named_nodes[["busiest"]]
  shown <- if (is.null(named)) shown else named * nrow(nodes)
  labelled <- utils::head(nodes[order(-nodes$size), ], shown)
  blocks <- nlevels(nodes$block)
  legend <- ggplot2::guide_legend(order = 1, nrow = min(blocks, 8), override.aes = list(size = 3))
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), links,
      colour = "grey30", linewidth = 0.25,
      alpha = pmax(min(0.9, 12 / sqrt(sum(links$strength))) * sqrt(links$strength), 0.06)
    ) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$block, size = .data$size, shape = .data$side)) +
    ggplot2::geom_text(
      ggplot2::aes(label = short_names(.data$name)), labelled,
      size = 2.4, vjust = -0.8, check_overlap = !isTRUE(named)
    ) +
    ggplot2::scale_colour_manual(
      name = drawing$title, values = block_colours(blocks),
      guide = if (!is.null(drawing$title) && blocks <= most_listed_colours) legend else "none"
    ) +
    ggplot2::scale_size(
      name = drawing$size, range = c(0.8, 5) * min(1, sqrt(200 / nrow(nodes)))^c(0, 0.5),
      breaks = function(limits) unique(round(pretty(limits, 3)))
    ) +
    ggplot2::scale_shape_manual(
      name = NULL, values = c(row = 16, column = 17),
      guide = if (length(unique(nodes$side)) > 1) "legend" else "none"
    ) +
    ggplot2::coord_cartesian(clip = "off") +
    theme_graphon() +
    ggplot2::theme(
      axis.text = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank(),
      axis.title = ggplot2::element_blank(), panel.grid.major = ggplot2::element_blank(),
      panel.border = ggplot2::element_blank(), legend.key.size = ggplot2::unit(0.9, "lines")
    )
}
