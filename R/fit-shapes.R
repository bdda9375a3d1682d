#' The shape of each block pair
#'
#' A stochastic shape model (Verdeyme and Olhede, 2024) lets several block pairs share one
#' distribution, estimated from their pooled counts. [fit_graphon()] clusters the block pairs by
#' likelihood, and with `shapes = "bic"` keeps the number `s` that minimises
#' \eqn{-2 \log L + s (L - 1) \log N}, for `L` decorations and `N` observed pairs.
#'
#' With more than 16 decorations that penalty would leave hardly any shapes. The rarer decorations
#' are then judged together, by their value or their number of layers, and a shape has parameters
#' only for what it shows. BIC considers at most 3,000 shapes.
#'
#' @param fit A fit from [fit_graphon()].
#' @return A symmetric `k` x `k` integer matrix. Shapes are numbered by their probability of an
#'   edge, from the lowest.
#' @references Verdeyme, A. and Olhede, S. C. (2024). Hybrid of node and link communities for
#'   graphon estimation. arXiv:2401.05088.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 200)
#' shape_map(fit_graphon(g, k = 6, shapes = 4))
#' @export
shape_map <- function(fit) {
  check_single_fit(fit, "shapes")$shapes
}

check_shapes <- function(shapes, k = NULL) {
  if (!is.numeric(shapes)) {
    check_choice(shapes, c("bic", "none"), or = "a number")
  } else if (check_whole(shapes) > count_pairs((k %||% Inf) + 1)) {
    abort_decographon(
      "{.arg shapes} must be at most {count_pairs(k + 1)}, the number of block pairs with
       k = {k}, not {shapes}."
    )
  }
}

# Returns list(shapes, prob, path, note).
fit_shapes <- function(counts, shapes, problem) {
  k <- nrow(counts)
  blocks <- block_space(pair_space(problem), k)
  upper <- block_cells(blocks)
  cells <- table_cells(counts, blocks)
  found <- list(shape = seq_along(upper))
  if (shapes != "none" && shapes != length(upper)) {
    found <- .Call(ffi_shapes, rowsum(t(cells), decoration_classes(problem)), list(
      wanted = if (shapes == "bic") 0L else shapes, penalty = log(sum(problem$counts)),
      seen_only = has_many_decorations(ncol(cells))
    ), problem$options)
    cells <- rowsum(cells, found$shape)
  }
  prob <- count_shares(cells, problem$counts)
  map <- matrix(0L, k, k)
  map[upper] <- found$shape
  map <- pmax(map, t(map))
  number <- order(order(-prob[, 1]))
  list(
    shapes = matrix(number[map], k),
    prob = array(prob[as.vector(map), ], dim(counts), dimnames(counts)),
    path = if (length(found$bic) > 0) list2DF(list(shapes = seq_along(found$bic), bic = found$bic)),
    note = if (shapes == "bic") {
      paste(format_count(nrow(prob)), if (nrow(prob) == 1) "shape by BIC." else "shapes by BIC.")
    }
  )
}
