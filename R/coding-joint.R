# The alphabet of several weights: weighted layers, a weight in each direction, or both.
#
# Each layer has its own bins. Were every combination of bins a decoration, nearly every edge would
# have its own, and the search would learn nothing. So a decoration is a class of combinations, and
# the alphabet keeps what is needed to look inside the classes.
#
# An arc is one direction of a pair, with a level in each layer: its bin, or 0. A tree sorts the
# arcs into classes 1..m, and 0 is no arc. That is the code of an undirected pair. A directed
# pair whose arcs have the classes a and b has the code a + (m + 1) b.
#
#   decorations, layers, linked, mirror, ranks   as R/graph-variables.R reads them
#   variables        weight_variables() of the graph
#   bins             for each layer, an alphabet of one weight
#   tree             the splits that make the classes
#   lowest, highest  [decorations, layers] the levels that the first arc of a class can have
#   shares           for each layer, [decorations, levels]: how often it has them
#   sample           list(i, j, code, weight [pairs, variables]): some of the linked pairs, from
#                    which the joint table of any variables is counted. Its weights are without
#                    offsets. Once nodes have been added, its `nodes` are those that were fitted.

# The most weights in the sample, which bounds the size of a fit and the time of a prediction.
joint_sample_size <- 4e5

# Returns list(alphabet, note). The weights are what the layers' `offsets` have left.
join_weights <- function(graph, bins, k, alpha, pilot, offsets) {
  pairs <- store_pairs(graph$store)
  variables <- weight_variables(graph)
  observed <- which(!is.na(pairs$value[, 1]))
  weight <- unname(pairs$value[observed, , drop = FALSE])
  arcs <- stack_arcs(weight, variables)
  layers <- lapply(seq_len(ncol(arcs)), function(layer) {
    weights <- arcs[arcs[, layer] != 0, layer]
    with_offset(bin_layer(weights, bins, graph$n, k, alpha), offsets[[layer]])
  })
  levels <- arc_levels(arcs, layers)
  edges <- list(i = pairs$i[observed], j = pairs$j[observed], weight = weight)
  structure <- if (ncol(arcs) > 1) layer_structure(graph, pairs, observed, levels, layers, pilot)
  tree <- grow_tree(levels, layers, structure, any(variables$reverse), identical(bins, "auto"))
  alphabet <- joint_alphabet(variables, layers, tree, levels, edges)
  classes <- length(alphabet$decorations) - 1
  list(
    alphabet = alphabet, note = sprintf(
      "%s joint %s of the weights, which have %s bins%s.", format_count(classes),
      if (classes == 1) "class" else "classes",
      describe_range(level_counts(layers) - 1), if (length(layers) > 1) " a layer" else ""
    )
  )
}

# arcs x layers: the pairs' first directions, and then any second ones.
stack_arcs <- function(weight, variables) {
  if (!any(variables$reverse)) {
    return(weight)
  }
  rbind(weight[, !variables$reverse, drop = FALSE], weight[, variables$reverse, drop = FALSE])
}

# The bins' joint table is pooled over the network, so their number follows its edges and not a
# block pair's. At the cube root, a cell of a two-way table has as many edges as a side has bins.
bin_layer <- function(weights, bins, n, k, alpha) {
  count <- if (identical(bins, "auto")) {
    min(max(round(length(weights)^(1 / 3)), auto_bin_range[1]), 32)
  } else {
    bin_count(bins, n, k, alpha)
  }
  bin_weights(all_weights(weights), bins, count, alpha)$alphabet
}

level_counts <- function(layers) {
  lengths(lapply(layers, `[[`, "decorations"))
}

bin_levels <- function(weights, bins) {
  bin_of(weights, bins$breaks) * (weights != 0)
}

arc_levels <- function(arcs, layers) {
  levels <- matrix(0L, nrow(arcs), ncol(arcs))
  for (layer in seq_along(layers)) {
    levels[, layer] <- bin_levels(arcs[, layer], layers[[layer]])
  }
  levels
}

# Blocks fitted to noise explain about twice as much of it as there are nodes to a pair, or to an
# edge. Structure starts at twice that.
noise_share <- 4

# 2 x layers: how much of each layer's edges, and of their weights, a few blocks of its own explain
# beyond noise.
layer_structure <- function(graph, pairs, observed, levels, layers, pilot) {
  space <- pair_space(graph)
  k <- pmin(ceiling(sqrt(side_sizes(space)) / 2), 16)
  vapply(seq_along(layers), function(layer) {
    bins <- layers[[layer]][c("decorations", "breaks")]
    # Of two directions the larger stands for the pair, which keeps the pilot small.
    level <- matrix(levels[, layer], ncol = 1 + space$directed)
    code <- rep(NA_integer_, length(pairs$i))
    code[observed] <- pmax(level[, 1], level[, ncol(level)])
    if (!any(code > 0, na.rm = TRUE)) {
      return(c(0, 0))
    }
    store <- store_from_pairs(
      space$n, pairs$i, pairs$j, code, length(bins$decorations), "auto", space$rows
    )
    cells <- pilot(store, bins, k)
    shares <- explained_shares(cells)
    noise <- noise_share * space$n / c(sum(cells), sum(cells[, -1]))
    pmax(c(shares[["link"]], max(shares[c("weight", "spread")])) - noise, 0)
  }, c(0, 0))
}

pair_codes <- function(levels, alphabet) {
  class <- matrix(arc_classes(levels, alphabet$tree), ncol = 1 + !is.null(alphabet[["mirror"]]))
  as.integer(class %*% (length(alphabet$tree$class) + 1)^(seq_len(ncol(class)) - 1))
}

encode_jointly <- function(alphabet, graph) {
  pairs <- store_pairs(graph$store)
  levels <- arc_levels(stack_arcs(pairs$value, alphabet$variables), alphabet$bins)
  levels[is.na(levels)] <- 0L
  code <- replace(pair_codes(levels, alphabet), is.na(pairs$value[, 1]), NA)
  store_from_pairs(
    graph$n, pairs$i, pairs$j, code, length(alphabet$decorations), "auto",
    pair_space(graph)$rows, alphabet[["mirror"]]
  )
}

joint_alphabet <- function(variables, layers, tree, levels, edges) {
  directed <- any(variables$reverse)
  names <- if (!is.na(variables$layer[1])) variables$layer[!variables$reverse]
  size <- length(tree$class) + 1L
  first <- rep(seq_len(size), if (directed) size else 1)
  second <- rep(seq_len(size), each = size)
  alphabet <- list(variables = variables, bins = layers, tree = tree)
  if (directed) {
    alphabet[c("mirror", "linked")] <- list(second + size * (first - 1L), first > 1)
  }
  alphabet[c("lowest", "highest")] <- lapply(tree_boxes(tree, level_counts(layers)), function(box) {
    box[first, , drop = FALSE]
  })
  code <- pair_codes(levels, alphabet)
  alphabet$shares <- level_shares(levels, code, first, alphabet)
  arcs <- class_names(lapply(alphabet$shares, rowsum, first), layers, names)
  alphabet$decorations <- if (directed) {
    c("none", paste0("out ", arcs[first], ", in ", arcs[second])[-1])
  } else {
    arcs
  }
  present <- do.call(cbind, lapply(alphabet$shares, function(share) 1L * (share[, 1] < 0.5)))
  # The middle of the class's range, which is the same for all in a layer that was never split.
  ranks <- present * (pmax(alphabet$lowest, 1L) + alphabet$highest) %/% 2L
  alphabet$ranks <- cbind(ranks, if (directed) ranks[alphabet$mirror, , drop = FALSE])
  alphabet$layers <- if (!is.null(names)) `colnames<-`(present, names)
  alphabet$sample <- joint_sample(edges, code)
  alphabet
}

# Two classes of arcs may never meet in a pair. That decoration takes the levels of all the arcs of
# its `first` class.
level_shares <- function(levels, code, first, alphabet) {
  decoration <- c(code + 1L, alphabet[["mirror"]][code + 1L])
  lapply(seq_len(ncol(levels)), function(layer) {
    counts <- cross_count(
      decoration, levels[, layer] + 1L, length(first), level_counts(alphabet$bins)[layer]
    )
    counts[1, 1] <- 1
    empty <- rowSums(counts) == 0
    counts[empty, ] <- rowsum(counts, first)[first[empty], ]
    counts / rowSums(counts)
  })
}

# Evenly spaced pairs, and one of each decoration that those miss.
joint_sample <- function(edges, code) {
  kept <- strided(length(code), max(joint_sample_size %/% ncol(edges$weight), 2e4))
  kept <- c(kept, match(setdiff(code, code[kept]), code))
  list(
    i = edges$i[kept], j = edges$j[kept], code = code[kept],
    weight = edges$weight[kept, , drop = FALSE]
  )
}

is_joint_alphabet <- function(x, variables, n) {
  layers <- sum(!variables$reverse)
  tables <- c("lowest", "highest", "ranks", if (layers > 1) "layers")
  tables <- c(tables, if (any(variables$reverse)) c("mirror", "linked"))
  all(
    identical(x$variables, variables), all_pass(x$bins, is_bin_alphabet, n),
    lengths(x[c("bins", "shares", "tree", "sample")]) >= c(layers, layers, 4, 4),
    vapply(x[tables], NROW, 0L) == length(x$decorations),
    mapply(is_finite_matrix, x$shares, length(x$decorations), level_counts(x$bins)),
    is_finite_matrix(x$sample$weight, length(x$sample$code), nrow(variables))
  )
}
