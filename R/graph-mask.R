#' Mark pairs of nodes as unobserved
#'
#' An unobserved pair enters no count and no loss, so hiding pairs and predicting them tests a fit
#' on data that it has not seen.
#'
#' The result keeps no trace of the hidden values: it is the graph that [decorated_graph()] would
#' have built had they been `NA`. A decoration that occurs only in hidden pairs is dropped, and so
#' are the notes on how the graph was read. A type or storage that was chosen automatically is
#' chosen again; give `type` to [decorated_graph()] to fix it.
#'
#' @param g A [decorated_graph()].
#' @param pairs A data frame or matrix with two columns of nodes. Text is a name. A number is a
#'   position, unless the graph came from an edge list with numeric ids: then it is an id. In a
#'   two-mode graph the first column holds row nodes and the second column nodes, and a position
#'   counts within its side. Otherwise the order within a pair does not matter, and a node paired
#'   with itself is ignored.
#' @return The graph, with these pairs unobserved in every layer and in both directions.
#' @examples
#' g <- decorated_graph(data.frame(from = c("ann", "ann", "bo"), to = c("bo", "cy", "di")))
#' as.matrix(mask_pairs(g, data.frame(from = "ann", to = c("bo", "di"))))
#' @export
mask_pairs <- function(g, pairs) {
  check_graph(g)
  pairs <- resolve_pairs(g, pairs)
  mask_positions(g, pairs$i, pairs$j)
}

mask_positions <- function(g, i, j) {
  store <- store_mask(g$store, i, j)
  encoding <- if (g$type == "weighted") {
    encode_weights(plain_weights(store), g$request$type)
  } else {
    shrink_encoding(g, store)
  }
  new_decorated_graph(
    encoding$type, g$nodes, encoding$alphabet, set_storage(encoding$store, g$request$storage),
    g$numeric_ids,
    truth = g$truth, request = g$request
  )
}

# Even the mode of the user's matrix could tell of a hidden fraction.
plain_weights <- function(store) {
  if (!is_stored_sparse(store)) {
    store$weights <- matrix(as.numeric(store$weights), store$n)
  }
  store
}

shrink_encoding <- function(g, store) {
  used <- drop_unused_codes(store)
  alphabet <- subset_alphabet(g$alphabet, used$kept)
  type <- g$type
  values <- setdiff(alphabet$values, 0)
  if (g$request$type == "auto" && !is.null(alphabet$values) && length(values) <= 1) {
    type <- "binary"
    linked <- alphabet_linked(alphabet)
    mirror <- alphabet[["mirror"]]
    alphabet <- number_alphabet(values, type)
    if (!is.null(mirror)) {
      alphabet <- directed_alphabet(alphabet, type, linked + 1L, linked[mirror] + 1L)
    }
  }
  list(type = type, alphabet = alphabet, store = used$store)
}
