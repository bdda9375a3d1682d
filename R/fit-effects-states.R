# The graph as the covariates' groups see it: which edges there are, and what the models of the
# weights leave.

# That is cut into this many classes, which keep four fifths of what it says of a mean.
residual_classes <- 3

# The graph's listed pairs (i, j), which of them are `linked` and not unobserved, and for those the
# `flags`: a matrix of pairs x layers for each direction.
edge_states <- function(graph) {
  pairs <- store_pairs(graph$store)
  linked <- which(stats::complete.cases(pairs$value))
  value <- take_rows(pairs$value, linked)
  space <- pair_space(graph)
  ways <- c(list(value), if (space$directed) list(mirror_values(graph$store, value)))
  flags <- lapply(ways, function(value) {
    `colnames<-`(1L * (layer_columns(graph, value) != 0), graph_layers(graph))
  })
  list(i = pairs$i, j = pairs$j, linked = linked, flags = flags, space = space)
}

# The places of arcs in a matrix of the linked pairs x directions.
state_places <- function(edges, arcs) {
  key <- function(pairs) pair_key(edges$space$n, pairs$i, pairs$j)
  pair <- match(key(arcs), key(edges)[edges$linked])
  pair + length(edges$linked) * (edges$space$directed & arcs$i > arcs$j)
}

# The problem whose decorations are the pairs' flags and, unless it is NULL, a `class` for each
# linked pair and direction. Labels are left out, as covariates that act on them would show up as
# groups.
state_problem <- function(edges, class, threads) {
  ways <- lapply(seq_along(edges$flags), function(way) cbind(edges$flags[[way]], class[, way]))
  directed <- edges$space$directed
  states <- rbind(0L, do.call(cbind, ways), if (directed) do.call(cbind, rev(ways)))
  code <- group_rows(asplit(states, 2))
  first <- !duplicated(code)
  rows <- 1 + seq_along(edges$linked)
  flags <- states[first, seq_len(ncol(edges$flags[[1]])), drop = FALSE]
  alphabet <- list(decorations = as.character(seq_len(sum(first))), linked = rowSums(flags) > 0)
  alphabet$layers <- if (!is.null(colnames(edges$flags[[1]]))) flags
  alphabet$mirror <- if (directed) code[c(1, rows + length(rows), rows)][first]
  value <- replace(rep(NA, length(edges$i)), edges$linked, code[rows] - 1L)
  store <- store_from_pairs(
    edges$space$n, edges$i, edges$j, value, sum(first),
    rows = edges$space$rows, mirror = alphabet[["mirror"]]
  )
  new_problem(store, alphabet, threads)
}

# For each linked pair and direction, the class of what is left of its weights, over the layers.
# `effects` has their `estimate` and `nodes`.
left_classes <- function(effects, models, edges) {
  total <- count <- matrix(0, length(edges$linked), length(edges$flags))
  for (layer in which(lengths(models) > 0)) {
    model <- models[[layer]]
    design <- model$design
    beta <- matrix(effects$estimate, length(models))[layer, ] * design$scale
    nodes <- effects$nodes[, seq(layer, ncol(effects$nodes), length(models)), drop = FALSE]
    fitted <- design$x %*% beta + row_effects(nodes, design$i, design$j)
    left <- (model$y - fitted / model$unit)[model$row]
    total[model$place] <- total[model$place] + (left - mean(left)) / max(stats::sd(left), 1e-9)
    count[model$place] <- count[model$place] + 1
  }
  left <- total[count > 0] / sqrt(count[count > 0])
  breaks <- stats::quantile(left, seq_len(residual_classes - 1) / residual_classes)
  replace(count, count > 0, 1 + findInterval(left, breaks))
}
