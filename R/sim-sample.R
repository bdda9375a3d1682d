#' Draw a graph from a graphon
#'
#' Gives each node a latent position, and draws every pair's edge independently from the graphon at
#' the two positions. The time grows with the square of `n`. A dense graph takes one byte a pair,
#' or eight for weights, and a sparse one follows its edges.
#'
#' As in any graph, a decoration that does not occur gets no column.
#'
#' @param W A graphon from [graphon_model()] or [example_graphon()].
#' @param n The number of nodes.
#' @param latent The nodes' positions, from 0 to 1. By default they are drawn uniformly.
#' @return A [decorated_graph()] with the nodes `"1"` to `n`. Its element `truth` holds the `model`
#'   and the `latent` positions, for [graphon_error()].
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), 200)
#' g
#' head(g$truth$latent)
#' @export
sample_decorated_graph <- function(W, n = length(latent), latent = NULL) {
  model <- check_model(W)
  if (missing(n) && is.null(latent)) {
    abort_decographon("Give {.arg n}, the number of nodes, or their {.arg latent} positions.")
  }
  n <- check_whole(n, min = 2)
  check_limit(n, "nodes", "Use a smaller {.arg n}.")
  latent <- if (is.null(latent)) stats::runif(n) else check_positions(latent)
  if (length(latent) != n) {
    abort_decographon("{.arg latent} must have one position per node: {n}, not {length(latent)}.")
  }
  store <- draw_store(n, model$alphabet, mean_link(model, latent), function(i, j) {
    draw_pairs(model, latent[i], latent[j])
  })
  truth <- list(model = model, latent = latent)
  nodes <- data.frame(name = as.character(seq_len(n)))
  drawn_graph(model$type, nodes, model$alphabet, store, truth = truth)
}

mean_link <- function(model, latent) {
  pairs <- spread_pairs(new_space(length(latent)), seq_len(1000), 1000)
  first <- mean(model_table(model, latent[pairs$i], latent[pairs$j])[, 1])
  if (model$type == "weighted") first else 1 - first
}

# Codes, or weights.
draw_pairs <- function(model, x, y) {
  if (model$type != "weighted") {
    return(draw_codes(model_probabilities(model, x, y)))
  }
  parameters <- model_parameters(model, x, y)
  # One uniform serves twice: given that it is below `link`, its ratio to `link` is uniform again.
  level <- stats::runif(length(x)) / parameters$link
  edges <- which(level < 1)
  if (length(edges) == length(x)) {
    return(weight_law(model, "quantile", level, parameters))
  }
  weights <- numeric(length(x))
  if (length(edges) > 0) {
    weights[edges] <- weight_law(model, "quantile", level[edges], lapply(parameters, `[`, edges))
  }
  weights
}

draw_codes <- function(prob) {
  .Call(ffi_draw_codes, prob, stats::runif(nrow(prob)))
}

# A store with the values `draw(i, j)` at all pairs i < j: weights if `alphabet` is NULL, else
# codes. `link` is roughly the share of the pairs that will have an edge.
draw_store <- function(n, alphabet, link, draw) {
  decorations <- length(alphabet$decorations)
  if (wants_sparse(n, link * count_pairs(n), decorations, "auto")) {
    check_drawn_edges(link * count_pairs(n))
    edges <- lapply(space_runs(new_space(n), decorations), function(run) {
      pairs <- run_pairs(new_space(n), run)
      value <- draw(pairs$i, pairs$j)
      lapply(c(pairs, list(value = value)), `[`, which(value != 0))
    })
    return(store_of_edges(n, bind_fields(edges), alphabet))
  }
  weighted <- is.null(alphabet)
  check_memory(n^2 * if (weighted) 8 else 1, "The graph", "Draw fewer nodes.")
  cells <- vector(if (weighted) "double" else "raw", n^2)
  for (run in space_runs(new_space(n), decorations)) {
    pairs <- run_pairs(new_space(n), run)
    value <- as.vector(draw(pairs$i, pairs$j), typeof(cells))
    cells[cell_index(n, pairs$i, pairs$j)] <- value
    cells[cell_index(n, pairs$j, pairs$i)] <- value
  }
  if (!weighted) {
    return(dense_store(n, decorations, cells))
  }
  dim(cells) <- c(n, n)
  list(n = n, weights = cells)
}

check_drawn_edges <- function(edges) {
  advice <- "Work with fewer nodes."
  check_limit(round(edges), "edges", advice)
  check_memory(64 * edges, "Drawing the graph's edges", advice)
}

store_of_edges <- function(n, edges, alphabet) {
  if (is.null(alphabet)) {
    return(store_from_weights(n, edges$i, edges$j, edges$value))
  }
  store_from_pairs(n, edges$i, edges$j, edges$value, length(alphabet$decorations))
}

# The graph of a drawn store, without the decorations that did not occur.
drawn_graph <- function(type, nodes, alphabet, store, ...) {
  if (type != "weighted") {
    used <- drop_unused_codes(store)
    store <- used$store
    alphabet <- subset_alphabet(alphabet, used$kept)
  }
  new_decorated_graph(type, nodes, alphabet, store, ...)
}
