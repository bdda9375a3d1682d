# The graph that layer_test() fits: the tested layers alone, with their weights in a few classes.

# The tested variables are the layers, and then the same in the reverse direction. Returns
#
#   levels  decorations x variables: every combination of their levels, from 0 for no edge
#   step    by variable, what one level adds to a decoration's code
#   layers  the number of layers
#   scores  as `levels`, but the numbers whose products are summed
#   first   the variables on one side of the test. Each is compared with the next variable.
#   pairs   list(i, j, value) of the graph, in codes of these decorations
level_design <- function(g, layers) {
  pairs <- store_pairs(g$store)
  back <- if (pair_space(g)$directed) list(mirror_values(g$store, pairs$value))
  values <- c(list(pairs$value), back)
  by_layer <- lapply(if (length(layers) == 0) list(NULL) else layers, function(layer) {
    # Together, the variables' classes make at most 81 decorations.
    most <- if (length(values) * length(layers) == 4) 2 else 4
    rank_classes(vapply(values, layer_values, numeric(length(pairs$i)), g = g, layer = layer), most)
  })
  layer <- rep(seq_along(by_layer), length(values))
  direction <- rep(seq_along(values), each = length(by_layer))
  sizes <- lengths(lapply(by_layer, `[[`, "scores"))[layer]
  levels <- unname(as.matrix(expand.grid(lapply(sizes - 1L, seq.int, from = 0L))))
  step <- cumprod(c(1, sizes))[seq_along(sizes)]
  pairs$value <- Reduce(`+`, Map(function(layer, direction, step) {
    step * matrix(by_layer[[layer]]$level, ncol = length(values))[, direction]
  }, layer, direction, step))
  scores <- Map(function(one, level) one$scores[level + 1], by_layer[layer], asplit(levels, 2))
  design <- list(
    levels = levels, step = step, layers = length(by_layer), first = seq(1, length(layer), 2),
    scores = do.call(cbind, scores), pairs = pairs
  )
  check_testable(design, pair_space(g))
}

# list(level, scores): at most `most` classes of about equal size for the values that are not zero,
# and for zero and each class, its rank among them.
rank_classes <- function(value, most) {
  edges <- sort(value[value != 0])
  upper <- unique(edges[ceiling(length(edges) * seq_len(most) / most)])
  level <- (findInterval(value, upper, left.open = TRUE) + 1L) * (value != 0)
  list(level = level, scores = rank(c(0, upper)))
}

check_testable <- function(design, space) {
  codes <- design$pairs$value
  seen <- c(if (length(codes) < space_size(space)) 0, unique(codes[!is.na(codes)]))
  layer <- rep_len(seq_len(design$layers), ncol(design$levels))
  varies <- vapply(seq_len(design$layers), function(one) {
    length(unique(c(design$levels[seen + 1, layer == one]))) > 1
  }, NA)
  if (!all(varies)) {
    abort_decographon("A layer is the same at every observed pair, so there is nothing to test.")
  }
  design
}

# The graph on the nodes of `g` whose decorations are the design's, with these pairs.
level_graph <- function(g, design, pairs) {
  space <- pair_space(g)
  levels <- design$levels
  forward <- seq_len(design$layers)
  flags <- 1L * (levels[, forward, drop = FALSE] > 0)
  colnames(flags) <- paste0("layer", forward)
  alphabet <- new_alphabet(c("none", as.character(seq_len(nrow(levels) - 1))), layers = flags)
  alphabet$ranks <- if (max(levels) > 1) levels
  if (space$directed) {
    alphabet$mirror <- as.integer(levels[, c(design$layers + forward, forward)] %*% design$step + 1)
    alphabet$linked <- rowSums(flags) > 0
  }
  store <- store_from_pairs(
    g$n, pairs$i, pairs$j, pairs$value, nrow(levels), "auto", space$rows, alphabet[["mirror"]]
  )
  request <- list(type = "multiplex", storage = "auto")
  g[c("type", "alphabet", "store", "truth", "request")] <-
    list("multiplex", alphabet, store, NULL, request)
  g
}
