#' The shape of each block pair
#'
#' A stochastic shape model (Verdeyme and Olhede, 2024) lets several block pairs share one
#' distribution, estimated from their pooled counts. [fit_graphon()] clusters the block pairs by
#' likelihood. With `shapes = "bic"` it keeps the number of shapes `s` with the lowest [BIC()],
#' \deqn{-2 \, \mathrm{log\ likelihood} + s (L - 1) \log N,}{-2 log likelihood + s (L - 1) log N,}
#' for `L` decorations and `N` observed pairs. It considers at most 3,000 shapes, and
#' `plot(fit, "bic")` draws the curve.
#'
#' With more than 16 decorations that penalty would leave hardly any shapes, so a shape has
#' parameters only for the decorations that occur in it. BIC then also considers a smaller model:
#' decorations of like value, or with as many layers, form classes, the shapes differ only in the
#' shares of the classes, and the shares within a class are those of the whole network.
#'
#' Block pairs that have no observed pair say nothing about any shape. They form one more shape,
#' which has the whole network's distribution.
#'
#' In a directed graph, block pairs `[a, b]` and `[b, a]` are one block pair seen from its two ends.
#' A shape's distribution is that from the lower block to the higher. A shape that holds the pairs
#' within a block is the same in both directions.
#'
#' @param fit A fit from [fit_graphon()].
#' @return A symmetric `k` x `k` integer matrix, or for a two-mode graph one of row blocks x column
#'   blocks. Shapes are numbered by their probability of an edge, from the lowest.
#' @references Verdeyme, A. and Olhede, S. C. (2024). Hybrid of node and link communities for
#'   graphon estimation. arXiv:2401.05088.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 200)
#' shape_map(fit_graphon(g, k = 6, shapes = 4))
#' @export
shape_map <- function(fit) {
  fit <- check_has(check_fit(fit), "shapes")
  ends <- pair_ends(fit_blocks(fit))
  fit$shapes[ends$i, ends$j, drop = FALSE]
}

check_shapes <- function(shapes, k = NULL) {
  most <- if (length(k) == 2) prod(k) else count_pairs((k %||% Inf) + 1)
  if (!is.numeric(shapes)) {
    check_choice(shapes, c("bic", "none"), or = "a number")
  } else if (check_whole(shapes) > most) {
    abort_decographon(
      "{.arg shapes} must be at most {most}, the number of block pairs with
       k = {paste(k, collapse = ' x ')}, not {shapes}."
    )
  }
}

# Beyond this many decorations, shapes with shares of their own for each would cost much time and
# could not win on BIC.
max_free_decorations <- 256

# The fit, with its block pairs pooled: the fields `shapes`, `prob`, `shape_path`, `df`, `by_bic`.
with_shapes <- function(fit, shapes) {
  blocks <- fit_blocks(fit)
  cells <- table_cells(block_evidence(fit), blocks)
  observed <- rowSums(cells) > 0
  totals <- overall_counts(fit)
  within <- within_cells(blocks)[observed]
  found <- best_shapes(cells[observed, , drop = FALSE], within, shapes, fit$alphabet)
  count <- nrow(found$prob)
  shape <- integer(nrow(cells))
  shape[observed] <- found$shape
  apart <- if (shapes == "none" || shapes == nrow(cells)) seq_len(sum(!observed)) else 1L
  shape[!observed] <- if (shapes == 1) 1L else count + apart
  prob <- rbind(found$prob, outer(rep(1, max(shape) - count), totals / sum(totals)))
  number <- order(order(-prob[, 1]))
  fit$shapes <- matrix(as.integer(cells_table(cbind(number[shape]), blocks, 1L, 0)), blocks$n)
  fit$prob <- cells_table(prob[shape, , drop = FALSE], blocks, alphabet_mirror(fit$alphabet))
  dimnames(fit$prob) <- dimnames(fit$counts)
  fit["shape_path"] <- list(if (is.null(fit[["covariates"]])) found$path)
  fit$df <- found$df
  fit$by_bic <- shapes == "bic"
  with_notes(if (is.null(fit[["covariates"]]) || count == sum(observed)) fit else rake_tilted(fit))
}

shape_notes <- function(fit) {
  blocks <- fit_blocks(fit)
  observed <- rowSums(block_evidence(fit), dims = 2)[block_cells(blocks)] > 0
  count <- length(unique(fit$shapes[block_cells(blocks)][observed]))
  c(
    if (fit$by_bic) paste(count_of(count, "shape"), "by BIC."),
    if (!all(observed)) {
      paste(
        "The whole network's distribution stands in for", count_of(sum(!observed), "block pair"),
        "with no observed pair."
      )
    }
  )
}

# The observed pairs in the shape of each (i, j).
shape_pairs <- function(fit, i, j) {
  cells <- block_cells(fit_blocks(fit))
  shapes <- factor(fit$shapes[cells], seq_len(max(fit$shapes)))
  pairs <- tapply(rowSums(fit$counts, dims = 2)[cells], shapes, sum, default = 0)
  c(0, pairs, use.names = FALSE)[fit$shapes[cbind(fit$labels[i], fit$labels[j])] + 1L]
}

# The counts from which the block probabilities follow.
block_evidence <- function(fit) {
  fit[["covariates"]][["counts"]] %||% fit$counts
}

# For each of block_cells(), whether its distribution must be its own mirror image.
within_cells <- function(blocks) {
  blocks$directed & (block_cells(blocks) - 1) %% (blocks$n + 1) == 0
}

# Returns list(shape, prob, df, bic, path), where `prob` is shapes x decorations.
best_shapes <- function(cells, within, shapes, alphabet) {
  own <- seq_len(ncol(cells))
  mirror <- alphabet_mirror(alphabet)
  if (shapes == "none" || is.numeric(shapes) && shapes >= nrow(cells)) {
    return(pool_cells(cells, seq_len(nrow(cells)), within, own, mirror))
  }
  counts <- both_ways(colSums(cells), mirror)
  classes <- decoration_classes(list(counts = counts, alphabet = alphabet))
  tried <- unique(c(list(classes), if (ncol(cells) <= max_free_decorations) list(own)))
  models <- lapply(tried, function(classes) cluster_cells(cells, within, shapes, classes, mirror))
  best <- models[[which.min(vapply(models, `[[`, 0, "bic"))]]
  if (shapes == "bic") {
    # Where only one model's chain reaches, the other's BIC is not known.
    reach <- seq_len(max(min(lengths(lapply(models, `[[`, "curve"))), nrow(best$prob)))
    bic <- do.call(pmin, c(lapply(models, function(model) model$curve[reach]), na.rm = TRUE))
    best$path <- list2DF(list(shapes = reach, bic = bic))
  }
  best
}

cluster_cells <- function(cells, within, shapes, classes, mirror) {
  found <- .Call(ffi_shapes, rowsum(t(cells), classes), list(
    wanted = if (shapes == "bic") 0L else shapes, penalty = log(sum(cells)),
    seen_only = has_many_decorations(ncol(cells)), within = as.integer(within),
    mirror = classes[mirror[match(seq_len(max(classes)), classes)]]
  ), core_options())
  model <- pool_cells(cells, found$shape, within, classes, mirror)
  # The shares within the classes add the same to every point of the curve.
  c(model, list(curve = found$bic - found$bic[nrow(model$prob)] + model$bic))
}

# The model in which each shape has its own shares of the `classes` of decorations.
pool_cells <- function(cells, shape, within, classes, mirror) {
  pooled <- unname(rowsum(cells, shape))
  symmetric <- sort(unique(shape[within]))
  pooled[symmetric, ] <- (pooled[symmetric, ] + pooled[symmetric, mirror]) / 2
  by_class <- pooled
  prob <- pooled / rowSums(pooled)
  shared <- 0
  if (anyDuplicated(classes)) {
    by_class <- t(rowsum(t(pooled), classes))
    totals <- both_ways(colSums(pooled), mirror)
    share <- totals / pmax(rowsum(totals, classes)[classes], .Machine$double.xmin)
    prob <- by_class[, classes, drop = FALSE] / rowSums(pooled) * rep(share, each = nrow(pooled))
    free <- totals > 0 & seq_along(mirror) <= mirror
    shared <- sum(free) - length(unique(pmin(classes, classes[mirror])[free]))
  }
  counted <- by_class > 0 | !has_many_decorations(ncol(cells))
  counted[symmetric, classes[classes > classes[mirror]]] <- FALSE
  df <- sum(pmax(rowSums(counted) - 1, 0)) + shared
  bic <- -2 * log_likelihood(pooled, prob) + df * log(sum(cells))
  list(shape = shape, prob = unname(prob), df = df, bic = bic)
}

# Counts of pairs that are read from either end with equal chance.
both_ways <- function(counts, mirror) {
  (counts + counts[mirror]) / 2
}

log_likelihood <- function(counts, prob) {
  sum(counts[counts > 0] * log(prob[counts > 0]))
}
