# The classes of arcs, as the leaves of a tree. All arcs start in leaf 1, and split s moves those of
# `leaf[s]` whose level in `layer[s]` is above `level[s]` to leaf s + 1. `class` numbers the leaves,
# from light to heavy.
#
# Each split is the one that most lowers a weighted sum of squares: of whether an arc is in each
# layer, and of the normal score of its weight there. A term's weight is the share of its variance
# that blocks explain. So the classes are fine in the layers that tell nodes apart, even if that is
# one layer in many, and spend nothing on noise.

# More classes than this leave a block pair too few edges of each.
most_joint_classes <- 48

# Added to every explained share, so that layers without structure are split when nothing else is.
least_structure <- 0.003

# Among more than a few layers, those without structure earn no classes, as each class is one more
# probability to estimate. A few layers all do, since their dependence may vary between blocks.
few_layers <- 3
classes_a_layer <- 8

# The tree is grown on at most this many levels.
tree_sample_size <- 1e6

# `structure` is layer_structure(), or NULL for one layer. Unless the bins are `automatic`, and if
# it fits dense storage, every combination of bins is a class.
grow_tree <- function(levels, layers, structure, directed, automatic) {
  levels <- levels[rowSums(levels) > 0, , drop = FALSE]
  budget <- class_budget(nrow(levels) / (1 + directed), ncol(levels), directed)
  structure <- structure %||% matrix(1, 2)
  used <- colSums(structure) > 0
  if (!automatic && prod(level_counts(layers))^(1 + directed) <= dense_limits$decorations) {
    budget <- Inf
  } else if (length(layers) > few_layers && any(used)) {
    budget <- min(budget, classes_a_layer^sum(used))
  }
  structure <- structure + least_structure
  kept <- strided(nrow(levels), max(tree_sample_size %/% ncol(levels), 2e4))
  levels <- levels[kept, , drop = FALSE]
  # Few combinations of layers are never mixed, so that a class says exactly which layers it has.
  patterns <- max(group_rows(lapply(seq_along(layers), function(layer) levels[, layer] > 0)), 0)
  apart <- patterns <= (if (directed) 7 else 15)
  budget <- max(budget, if (apart) patterns + 3)
  features <- lapply(seq_along(layers), function(layer) {
    counts <- tabulate(levels[, layer] + 1L, level_counts(layers)[layer])
    level_features(counts, structure[, layer], apart)
  })
  split_leaves(levels, features, budget)
}

# A directed pair has a class for each direction, so its arcs get about the square root.
class_budget <- function(pairs, layers, directed) {
  budget <- min(max(sqrt(pairs) / 2, 8), most_joint_classes)
  ceiling(if (!directed) budget else sqrt(budget) * if (layers > 1) 1.4 else 1)
}

# levels x 2: an arc's two terms, each scaled to have its explained share as its variance.
level_features <- function(counts, explained, apart) {
  present <- sum(counts[-1]) / max(sum(counts), 1)
  scale <- sqrt(explained / pmax(c(present * (1 - present), present), 0.01))
  cbind(
    (seq_along(counts) > 1) * if (apart) 1e4 * sqrt(sum(counts)) else scale[1],
    c(0, normal_scores(counts[-1])) * scale[2]
  )
}

split_leaves <- function(levels, features, budget) {
  tree <- list(leaf = integer(), layer = integer(), level = integer())
  members <- if (nrow(levels) > 0) list(seq_len(nrow(levels)))
  best <- lapply(members, best_split, levels, features)
  while (length(members) < budget) {
    gains <- vapply(best, `[[`, 0, "gain")
    if (max(gains, 0) == 0) {
      break
    }
    leaf <- which.max(gains)
    tree <- Map(c, tree, list(leaf, best[[leaf]]$layer, best[[leaf]]$level))
    above <- levels[members[[leaf]], best[[leaf]]$layer] > best[[leaf]]$level
    halves <- c(leaf, length(members) + 1)
    members[halves] <- split(members[[leaf]], above)
    best[halves] <- lapply(members[halves], best_split, levels, features)
  }
  heaviness <- vapply(members, function(arcs) sum(levels[arcs, ]) / length(arcs), 0)
  c(tree, list(class = order(order(heaviness))))
}

# list(gain, layer, level). A split of n arcs into a and b lowers the sum of squares by a b / n
# times the squared distance between the halves' means.
best_split <- function(arcs, levels, features) {
  best <- list(gain = 0)
  for (layer in seq_along(features)) {
    feature <- features[[layer]]
    counts <- tabulate(levels[arcs, layer] + 1L, nrow(feature))
    left <- as.numeric(cumsum(counts))
    right <- length(arcs) - left
    gain <- 0
    for (term in 1:2) {
      sums <- cumsum(counts * (feature[, term] - feature[which.max(counts), term]))
      gain <- gain + (sums / left - (sums[length(sums)] - sums) / right)^2
    }
    gain <- ifelse(left * right > 0, gain * left * right / length(arcs), 0)
    if (max(gain) > best$gain) {
      best <- list(gain = max(gain), layer = layer, level = which.max(gain) - 1L)
    }
  }
  best
}

# 0 for no arc.
arc_classes <- function(levels, tree) {
  members <- list(which(rowSums(levels) > 0))
  for (split in seq_along(tree$leaf)) {
    arcs <- members[[tree$leaf[split]]]
    above <- levels[arcs, tree$layer[split]] > tree$level[split]
    members[c(tree$leaf[split], split + 1)] <- list(arcs[!above], arcs[above])
  }
  class <- integer(nrow(levels))
  # The tree of a graph without edges has no leaf.
  class[unlist(members)] <- rep(c(tree$class, 0L)[seq_along(members)], lengths(members))
  class
}

# list(lowest, highest), each (1 + classes) x layers: the levels that a class can have.
tree_boxes <- function(tree, level_counts) {
  leaves <- length(tree$class)
  lowest <- matrix(as.integer(length(level_counts) == 1), leaves, length(level_counts))
  highest <- matrix(rep(level_counts - 1L, each = leaves), leaves, length(level_counts))
  for (split in seq_along(tree$leaf)) {
    lowest[split + 1, ] <- lowest[tree$leaf[split], ]
    highest[split + 1, ] <- highest[tree$leaf[split], ]
    lowest[split + 1, tree$layer[split]] <- tree$level[split] + 1L
    highest[tree$leaf[split], tree$layer[split]] <- tree$level[split]
  }
  # An arc that can be in only one layer is in it.
  lowest[highest > 0 & rowSums(highest > 0) == 1 & lowest == 0] <- 1L
  lapply(list(lowest = lowest, highest = highest), function(box) {
    rbind(0L, box[order(tree$class), , drop = FALSE])
  })
}

# The ranges of the weights, as in "beer (3,8] + wine [1,5]", or numbers if those would be long.
# `seen` has for each layer a table of (1 + classes) x levels, positive where the level occurs.
class_names <- function(seen, layers, names) {
  lowest <- lapply(seen, function(table) max.col(table > 0, "first") - 1)
  highest <- lapply(seen, function(table) max.col(table > 0, "last") - 1)
  text <- character(nrow(seen[[1]]))
  if (length(layers) > 3 || any(unlist(lowest) == 0 & unlist(highest) > 0)) {
    return(c("none", sprintf("class %d", seq_along(text[-1]))))
  }
  for (layer in seq_along(layers)) {
    has <- highest[[layer]] > 0
    bins <- layers[[layer]]$decorations[-1]
    text[has] <- paste0(
      text[has], " + ", names[layer], if (!is.null(names)) " ",
      sub(",.*", "", bins[lowest[[layer]][has]]), sub(".*,", ",", bins[highest[[layer]][has]])
    )
  }
  make.unique(c("none", substring(text[-1], 4)))
}
