# The graph that layer_test() fits: the tested layers alone, with their weights in a few classes.

# The tested variables are the layers, and then the same in the reverse direction. Returns
#
#   levels      decorations x variables: combinations of their levels, from 0 for no edge
#   layers      the number of layers
#   scores      as `levels`, but the numbers whose products are summed
#   one, other  tests x directions: the variables that each test compares
#   testable    by test, whether both of its layers vary
#   pairs       list(i, j, value) of the graph, in codes of these decorations
level_design <- function(g, layers) {
  space <- pair_space(g)
  pairs <- store_pairs(g$store)
  values <- c(list(pairs$value), if (space$directed) list(mirror_values(g$store, pairs$value)))
  by_layer <- lapply(if (length(layers) == 0) list(NULL) else layers, function(layer) {
    # Together, the classes of one test's variables make at most 81 decorations.
    most <- if (length(values) * length(layers) > 2) 2 else 4
    rank_classes(vapply(values, layer_values, numeric(length(pairs$i)), g = g, layer = layer), most)
  })
  count <- length(by_layer)
  layer <- rep(seq_len(count), length(values))
  seen <- do.call(cbind, Map(function(layer, direction) {
    matrix(by_layer[[layer]]$level, ncol = length(values))[, direction]
  }, layer, rep(seq_along(values), each = count)))
  observed <- !is.na(seen[, 1])
  seen <- seen[observed, , drop = FALSE]
  levels <- level_combinations(seen, lengths(lapply(by_layer, `[[`, "scores"))[layer], count)
  pairs$value <- replace(rep(NA, length(observed)), observed, match_rows(seen, levels) - 1L)
  scores <- Map(function(one, level) one$scores[level + 1], by_layer[layer], asplit(levels, 2))
  design <- list(levels = levels, layers = count, scores = do.call(cbind, scores), pairs = pairs)
  check_testable(c(design, compared_variables(count, length(values))), space)
}

# One test's simulations can draw any combination of the variables' `sizes` levels. Many layers have
# too many, and keep those that are `seen`, from either end of their pair.
level_combinations <- function(seen, sizes, layers) {
  if (layers <= 2) {
    return(unname(as.matrix(expand.grid(lapply(sizes - 1L, seq.int, from = 0L)))))
  }
  all <- rbind(0L, seen, reverse_levels(seen, layers))
  all[!duplicated(group_rows(asplit(all, 2))), , drop = FALSE]
}

reverse_levels <- function(levels, layers) {
  levels[, (seq_len(ncol(levels)) + layers - 1) %% ncol(levels) + 1, drop = FALSE]
}

# `table` has distinct rows, and holds those of `x`.
match_rows <- function(x, table) {
  group_rows(asplit(rbind(table, x), 2))[-seq_len(nrow(table))]
}

# Every two layers, direction by direction; or the two directions of a single layer.
compared_variables <- function(layers, directions) {
  if (layers == 1) {
    return(list(one = matrix(1L), other = matrix(2L)))
  }
  both <- utils::combn(layers, 2)
  shift <- layers * (seq_len(directions) - 1L)
  list(one = outer(both[1, ], shift, "+"), other = outer(both[2, ], shift, "+"))
}

check_testable <- function(design, space) {
  codes <- design$pairs$value
  seen <- c(if (length(codes) < space_size(space)) 0, unique(codes[!is.na(codes)]))
  layer <- rep_len(seq_len(design$layers), ncol(design$levels))
  varies <- vapply(seq_len(design$layers), function(one) {
    length(unique(c(design$levels[seen + 1, layer == one]))) > 1
  }, NA)
  design$testable <- varies[layer[design$one[, 1]]] & varies[layer[design$other[, 1]]]
  if (!any(design$testable)) {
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
    alphabet$mirror <- match_rows(reverse_levels(levels, design$layers), levels)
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
