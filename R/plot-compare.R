#' Plot where two graphs differ
#'
#' Draws both graphs and their difference, with the nodes in one order: by block, and then by degree
#' in the graphs together. A list of graphs is drawn as their mean. Red is more, and blue less.
#'
#' @param x,object A test from [compare_graphs()].
#' @param which The measures to draw, by name or position, such as `"links"` or `"weight"`. By
#'   default, up to three that changed most clearly.
#' @param resolution The most pixels along a side.
#' @param ... Not used.
#' @return A ggplot; `plot()` returns it invisibly.
#' @examples
#' set.seed(1)
#' waves <- lapply(c("W1", "W2"), function(w) sample_decorated_graph(example_graphon(w), 60))
#' plot(compare_graphs(waves[[1]], waves[[2]], permutations = 99))
#' @export
plot.graph_comparison <- function(x, which = NULL, resolution = NULL, ...) {
  draw(autoplot(x, which, resolution, ...))
}

#' @rdname plot.graph_comparison
#' @export
#' @method autoplot graph_comparison
autoplot.graph_comparison <- function(object, which = NULL, resolution = NULL, ...) {
  check_no_dots(...)
  graphs <- object$graphs
  known <- graphs$measures$name
  chosen <- if (length(which) > 0) {
    match(pick_names(which, known, "measure"), known)
  } else {
    usual_measures(graphs$measures, object$blocks)
  }
  axes <- comparison_axes(graphs)
  grid <- pixel_grid(axes, resolution, 3 * length(chosen))
  sides <- lapply(1:2, comparison_pixels, graphs, grid, chosen)
  names(sides) <- wrap_names(paste0(c("x: ", "y: "), object$names), 24)
  frame <- pixel_frame(grid, known[chosen], c(sides, list("y - x" = sides[[2]] - sides[[1]])))
  is_weight <- graphs$measures$kind[chosen] == "weight"
  legend <- c("Share of\npairs", "Mean\nweight")[unique(is_weight) + 1]
  matrix_plot(frame, axes, panel_layout(axes, 3 * length(chosen), 3), "left out") +
    ggplot2::facet_grid(panel ~ source, labeller = panel_labeller(3)) +
    value_fill(frame$value, paste(legend, collapse = ", or\n"), signed = TRUE) +
    ggplot2::labs(
      subtitle = paste0("p = ", format(object$p.value, digits = 2), changed_note(object$nodes)),
      caption = caption_of(pixel_note(grid), if (length(chosen) < length(known)) {
        sprintf("%d of %d measures; choose others with `which`.", length(chosen), length(known))
      })
    )
}

changed_note <- function(nodes) {
  changed <- nodes$node[nodes$p.adjusted <= marked_level]
  if (length(changed) > 0) paste0("; changed: ", list_of(short_names(changed), "node", 4))
}

# Those that lead the table of `blocks`, and the first. Weights and shares cannot share a scale.
usual_measures <- function(measures, blocks, most = 3) {
  ranked <- union(match(blocks$measure, measures$name), 1)
  is_weight <- measures$kind[ranked] == "weight"
  sort(utils::head(ranked[is_weight == is_weight[1]], most))
}

comparison_axes <- function(graphs) {
  block <- graphs$nodes$block
  degree <- tabulate(c(graphs$entries$i, graphs$entries$j), graphs$space$n)
  if (length(unique(block)) == length(side_sizes(graphs$space))) {
    return(node_axes(graphs, order(-degree), "node, by degree"))
  }
  node_axes(graphs, order(block, -degree), "block", block)
}

# pixels x `chosen` measures, for x or y.
comparison_pixels <- function(side, graphs, grid, chosen) {
  sum_by_pixel <- function(ends, column, value, turned) {
    rows <- c(ends$i, if (turned) ends$j)
    columns <- c(ends$j, if (turned) ends$i)
    place <- cell_index(grid$size[1], grid$pixel[rows], grid$pixel[columns])
    shown <- !is_two_mode(grid$space) | rows < columns
    as.matrix(Matrix::sparseMatrix(
      place[shown], rep_len(column, length(rows))[shown],
      x = rep_len(value, length(rows))[shown], dims = c(prod(grid$size), length(chosen) + 1)
    ))
  }
  column <- match(graphs$entries$measure, chosen)
  drawn <- !is.na(column)
  entries <- take_pairs(graphs$entries, drawn)
  sums <- sum_by_pixel(entries, column[drawn], graphs$sizes[drawn, side], !grid$space$directed) +
    sum_by_pixel(graphs$unobserved, length(chosen) + 1, 1, TRUE)
  pixel_means(sums, grid, 0)
}
