#' Draw a graph from a graphon
#'
#' Gives each node a latent position, and draws every pair's edge independently from the graphon at
#' the two positions. As in any graph, a decoration that does not occur gets no column.
#'
#' @section Large sparse graphs:
#' For a sparse graph the time follows the edges, not the pairs, and the draw is still exact. That
#' needs upper bounds on the graphon, which no grid of its values can give, as a spike may lie
#' between them. So the bounds are derived from the code of the graphon's function, by interval
#' arithmetic. This covers:
#'
#' * arithmetic, comparisons, `abs()`, `sqrt()`, `exp()`, `log()`, `sin()`, `cos()`, `pmin()`,
#'   `pmax()`, `ifelse()`, `plogis()`, `dnorm()`, and the common distribution functions;
#' * blocks from `floor()`, `ceiling()`, `findInterval()` or `cut()`, and look-ups such as
#'   `B[cbind(a, b)]`;
#' * `cbind()`, `rowSums()`, lists, variables, loops, and your own functions made of all these.
#'
#' For any other function, such as one from [approxfun()] or [Vectorize()], declare a `bound` in
#' [graphon_model()]. Without one, every pair is visited, which takes minutes at 100,000 nodes, and
#' a message says so first.
#'
#' @param W A graphon from [graphon_model()] or [example_graphon()].
#' @param n The number of nodes. For a two-mode graphon, the numbers of rows and of columns, or one
#'   number for both.
#' @param latent The nodes' positions, from 0 to 1. By default they are drawn uniformly. For a
#'   two-mode graphon, a list of the rows' and the columns' positions.
#' @return A [decorated_graph()] with the nodes `"1"` to `n`, or in two modes `"r1"`, `"r2"`, ...
#'   and `"c1"`, `"c2"`, ... Its element `truth` holds the `model` and the `latent` positions, in
#'   the order of the nodes, for [graphon_error()].
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), 200)
#' g
#' head(g$truth$latent)
#'
#' ring <- graphon_model(function(x, y) 0.01 * exp(-20 * sin(pi * (x - y))^2))
#' sample_decorated_graph(ring, 10000)
#' @export
sample_decorated_graph <- function(W, n = length(latent), latent = NULL) {
  model <- check_model(W)
  if (missing(n) && is.null(latent)) {
    abort_decographon("Give {.arg n}, the number of nodes, or their {.arg latent} positions.")
  }
  space <- model_space(model, if (missing(n)) latent_sizes(model, latent) else n)
  latent <- if (is.null(latent)) stats::runif(space$n) else check_latent(latent, space)
  empty <- empty_graph(model, space)
  link <- mean_link(model, space, latent)
  store <- if (space_size(space) > few_pairs && draws_sparse(empty$store, link)) {
    sparse_model_store(model, empty$store, latent, link)
  } else {
    draw_store(empty$store, link, function(i, j) draw_pairs(model, latent[i], latent[j]))
  }
  drawn_graph(empty, store, list(model = model, latent = latent))
}

latent_sizes <- function(model, latent) {
  if (!is_two_mode_model(model)) {
    return(length(latent))
  }
  if (!is.list(latent) || length(latent) != 2) {
    abort_decographon(
      "For two modes, {.arg latent} must be a list of the rows' and the columns' positions."
    )
  }
  lengths(latent)
}

model_space <- function(model, n) {
  if (!is_two_mode_model(model)) {
    if (is.numeric(n) && length(n) == 2) {
      abort_decographon(c(
        "{.arg n} has two numbers, but the graphon has one mode.",
        i = "Use {.code bipartite = TRUE} in {.fn graphon_model}."
      ))
    }
    sizes <- check_whole(n, min = 2)
  } else if (is.numeric(n) && length(n) %in% 1:2) {
    sizes <- vapply(rep_len(n, 2), check_whole, 0L, arg = "n")
  } else {
    abort_decographon("{.arg n} must be one or two numbers of nodes, not {describe_value(n)}.")
  }
  check_limit(sum(as.numeric(sizes)), "nodes", "Use a smaller {.arg n}.")
  new_space(sum(sizes), if (length(sizes) == 2) sizes[1] else 0L, is_directed_model(model))
}

check_latent <- function(latent, space) {
  sizes <- side_sizes(space)
  by_side <- is.list(latent) && is_two_mode(space)
  given <- if (by_side) unname(lengths(latent)) else length(latent)
  latent <- check_positions(if (by_side) unlist(latent) else latent, "latent")
  if (!identical(given, sizes) && !identical(given, space$n)) {
    abort_decographon("{.arg latent} must have one position per node: {sizes}, not {given}.")
  }
  latent
}

# The graph of the model's kind that has no edge.
empty_graph <- function(model, space) {
  sizes <- side_sizes(space)
  names <- if (is_two_mode(space)) paste0(rep(c("r", "c"), sizes), sequence(sizes)) else 1:space$n
  store <- model_kind(model)$empty_store(model, space)
  new_decorated_graph(model$type, data.frame(name = as.character(names)), model$alphabet, store)
}

# Roughly the share of the pairs that will have an edge, which chooses the storage.
mean_link <- function(model, space, latent) {
  pairs <- spread_pairs(space, 1000)
  mean(pmin(pair_loads(model, latent[pairs$i], latent[pairs$j]), 1))
}

# Codes or weights. `picked` is as in draw_finite().
draw_pairs <- function(model, x, y, picked = NULL) {
  model_kind(model)$draw(model, x, y, picked)
}

sparse_model_store <- function(model, like, latent, link) {
  space <- pair_space(like)
  check_drawn_edges(link * space_size(space))
  edges <- boxed_edges(model, space, latent)
  if (!inherits(edges, "condition")) {
    return(store_like(like, edges$i, edges$j, edges$value, "auto"))
  }
  cause <- if (!is.null(edges[["what"]])) paste(", as it uses", edges$what)
  inform_slow_draw(
    space_size(space), bound_advice(paste0("No bound can be derived from `f`", cause, "."))
  )
  draw_store(like, link, function(i, j) draw_pairs(model, latent[i], latent[j]))
}
