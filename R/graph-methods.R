#' Inspect a decorated graph, or get its data back
#'
#' @param x,object A [decorated_graph()].
#' @param row.names,optional,... Ignored.
#' @return
#' * `as.matrix()`: an n x n matrix with the nodes' names, `NA` for unobserved pairs, and no edge on
#'   the diagonal. It holds numbers if the edges carry numbers, and otherwise the names of the
#'   decorations.
#' * `as.array()`: for a multiplex, an n x n x layers array of zeros and ones. For other types, the
#'   same as `as.matrix()`.
#' * `as.data.frame()`: a row for each edge, with `from`, `to` and its `layer`, `label` or `weight`.
#'   If some pairs are unobserved, each has a row too, in which the column `observed` is `FALSE`.
#'   `decorated_graph(as.data.frame(x), nodes = x$nodes)` builds the graph again.
#' * `summary()`: a list that prints, with the numbers of `nodes`, `edges` and `unobserved` pairs,
#'   the `density` among observed pairs, the quartiles of the `degrees` and of any `weights`, and
#'   data frames of the pairs in each of the `decorations` and `layers`.
#' * `print()`: `x`, invisibly.
#' @examples
#' g <- decorated_graph(data.frame(from = c(1, 1, 2), to = c(2, 3, 1), layer = c("a", "a", "b")))
#' summary(g)
#' as.matrix(g)
#' as.array(g)
#' as.data.frame(g)
#' @name decorated_graph_methods
NULL

# What the user's data would hold for these values of the store: numbers, or a factor.
decode_values <- function(g, value) {
  if (g$type == "weighted") {
    return(value)
  }
  alphabet <- g$alphabet
  if (is.null(alphabet$values)) {
    structure(value + 1L, levels = alphabet$decorations, class = "factor")
  } else {
    alphabet$values[value + 1L]
  }
}

# An n x n x `depth` array of `none`, after a check that it fits. values(slice) gives that slice's
# values for the listed `pairs`.
fill_pairs <- function(g, pairs, none, depth, values) {
  check_memory(
    8 * as.numeric(g$n)^2 * depth, "The dense result", "{.fn as.data.frame} lists the edges alone."
  )
  cells <- rep(none, as.numeric(g$n)^2 * depth)
  for (slice in seq_len(depth)) {
    offset <- (slice - 1) * as.numeric(g$n)^2
    value <- values(slice)
    cells[offset + cell_index(g$n, pairs$i, pairs$j)] <- value
    cells[offset + cell_index(g$n, pairs$j, pairs$i)] <- value
  }
  cells
}

#' @rdname decorated_graph_methods
#' @export
as.matrix.decorated_graph <- function(x, ...) {
  check_graph(x)
  pairs <- store_pairs(x$store)
  decode <- function(value) as.vector(decode_values(x, value))
  cells <- fill_pairs(x, pairs, decode(0L), 1, function(slice) decode(pairs$value))
  dim(cells) <- c(x$n, x$n)
  dimnames(cells) <- list(x$nodes$name, x$nodes$name)
  cells
}

#' @rdname decorated_graph_methods
#' @export
as.array.decorated_graph <- function(x, ...) {
  if (check_graph(x)$type != "multiplex") {
    return(as.matrix(x))
  }
  layers <- x$alphabet$layers
  pairs <- store_pairs(x$store)
  cells <- fill_pairs(x, pairs, 0, ncol(layers), function(slice) layers[pairs$value + 1L, slice])
  dim(cells) <- c(x$n, x$n, ncol(layers))
  dimnames(cells) <- list(x$nodes$name, x$nodes$name, colnames(layers))
  cells
}

#' @rdname decorated_graph_methods
#' @export
as.data.frame.decorated_graph <- function(x, row.names = NULL, # nolint: object_name_linter.
                                          optional = FALSE, ...) {
  check_graph(x)
  pairs <- store_pairs(x$store)
  pairs <- take_edges(pairs, order(pairs$i, pairs$j))
  if (x$type == "multiplex") {
    pairs <- pairs_by_layer(pairs, x$alphabet$layers)
    values <- list(layer = pairs$value)
  } else {
    values <- list(decode_values(x, pairs$value))
    names(values) <- if (x$type == "categorical") "label" else "weight"
    if (x$type == "binary" && all(x$alphabet$values %in% 0:1)) {
      values <- NULL
    } else if (is.factor(values[[1]])) {
      values[[1]] <- factor(values[[1]], x$alphabet$decorations[-1])
    }
  }
  ids <- if (x$numeric_ids) as.numeric(x$nodes$name) else x$nodes$name
  observed <- if (anyNA(pairs$value)) list(observed = !is.na(pairs$value))
  list2DF(c(list(from = ids[pairs$i], to = ids[pairs$j]), values, observed))
}

# Each pair once for each of its layers, as a factor. An unobserved pair comes once, with NA.
pairs_by_layer <- function(pairs, layers) {
  members <- lapply(seq_len(nrow(layers)), function(code) which(layers[code, ] == 1))
  members <- c(members, NA_integer_)[replace(pairs$value, is.na(pairs$value), nrow(layers)) + 1L]
  pairs <- take_edges(pairs, rep.int(seq_along(members), lengths(members)))
  pairs$value <- structure(
    as.integer(unlist(members, use.names = FALSE)),
    levels = colnames(layers), class = "factor"
  )
  pairs
}
