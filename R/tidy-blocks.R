# The tables by group and by layer, of any fit that has blocks.

# Enough to recognise a block by, in one line of a table.
named_members <- 5

tidy_groups <- function(fit, level = NULL) {
  check_has(fit, "blocks")
  blocks <- block_table(fit)
  in_doubt <- if (fit_has(fit, "draws")) nodes_in_doubt(fit) else logical(fit$graph$n)
  ranked <- order(in_doubt, -typicality(fit), -node_degrees(fit$graph$store))
  members <- split(fit$graph$nodes$name[ranked], fit$labels[ranked])
  data.frame(
    blocks[intersect(c("side", "block"), names(blocks))],
    size = blocks$nodes, blocks[intersect(c("degree", "within", "between"), names(blocks))],
    members = vapply(members, function(names) toString(utils::head(names, named_members)), ""),
    row.names = NULL
  )
}

# For each node, the log-likelihood that its pairs gain under its block, over the average of the
# blocks on its side.
typicality <- function(fit) {
  problem <- new_problem(coded_store(fit), fit$alphabet, fit$control[["threads"]])
  prob <- shrunk_table(fit$counts, problem, fit$k)
  sizes <- tabulate(fit$labels)
  sides <- node_sides(fit_blocks(fit))
  rows <- matrix(prob, length(sizes))
  usual <- rowsum(rows * sizes, sides) / drop(rowsum(sizes, sides))
  members <- split(seq_along(fit$labels), fit$labels)
  gains <- lapply(seq_along(sizes), function(block) {
    gain <- matrix(log(rows[block, ] + 1e-300) - log(usual[sides[block], ] + 1e-300), length(sizes))
    # As sum_rows() takes them: each decoration but "none" and then "unobserved", over "none".
    listed <- cbind(gain[, -1, drop = FALSE], 0) - gain[, 1]
    sum(gain[, 1] * sizes) - gain[block, 1] +
      sum_rows(problem, members[[block]], fit$labels, array(listed, c(1, dim(listed))))
  })
  replace(numeric(problem$n), unlist(members), unlist(gains))
}

tidy_layers <- function(fit, level = NULL) {
  check_has(fit, "blocks")
  blocks <- fit_blocks(fit)
  flags <- alphabet_flags(fit$alphabet)
  check_memory(
    100 * blocks$n^2 * ncol(flags), "The table", "Use {.fn predict} for the pairs that you need."
  )
  ends <- block_ends(blocks)
  at <- function(table) matrix(table, blocks$n^2)[ends$cell, , drop = FALSE]
  # With direction, a pair within a block is two ordered pairs.
  counts <- at(fit$counts) * (1 + (blocks$directed & ends$from == ends$to))
  prob <- at(block_averages(fit))
  # Each is block pairs x layers.
  columns <- list(
    edges = counts %*% flags, pairs = outer(rowSums(counts), rep(1, ncol(flags))),
    estimate = pmin(prob %*% flags, 1)
  )
  if (!is.null(level) && fit_has(fit, "search") && is_blockwise(fit)) {
    bounds <- lapply(layer_intervals(fit, level), at)
    columns$conf.low <- pmin(bounds$low, columns$estimate)
    columns$conf.high <- pmax(bounds$high, columns$estimate)
  }
  if (carries_numbers(fit$graph)) {
    observed <- lapply(layer_sums(fit$graph, fit$labels), at)
    columns$edges <- observed$edges
    columns$mean <- if (is_blockwise(fit)) {
      block_means(fit, prob, ends)
    } else {
      columns$estimate * replace(observed$edge_mean, observed$edges == 0, 0)
    }
    columns$edge_mean <- observed$edge_mean
  }
  data.frame(
    lapply(name_ends(ends, blocks), rep, each = ncol(flags)),
    layer = factor(colnames(flags), colnames(flags)), lapply(columns, function(x) as.vector(t(x)))
  )
}

# The block pairs as list(from, to, cell), by their first block, and with direction both ways.
block_ends <- function(blocks) {
  from <- rep(seq_len(blocks$n), each = blocks$n)
  to <- rep(seq_len(blocks$n), blocks$n)
  kept <- (in_space(blocks, from, to) | from == to & !is_two_mode(blocks)) &
    (from <= to | blocks$directed)
  list(from = from[kept], to = to[kept], cell = cell_index(blocks$n, from, to)[kept])
}

# In a two-mode graph the row block comes first, and `from` is the side that an edge leaves.
name_ends <- function(ends, blocks) {
  if (!is_two_mode(blocks)) {
    return(list(block1 = ends$from, block2 = ends$to))
  }
  c(
    list(block1 = pmin(ends$from, ends$to), block2 = pmax(ends$from, ends$to) - blocks$rows),
    if (blocks$directed) list(from = c("row", "column")[1 + (ends$from > ends$to)])
  )
}

# list(low, high), each blocks x blocks x layers.
layer_intervals <- function(fit, level) {
  flags <- alphabet_flags(fit$alphabet)
  forth <- seq_len(ncol(flags))
  both <- cbind(flags, flags[alphabet_mirror(fit$alphabet), , drop = FALSE])
  lapply(block_intervals(fit, level, function(shares) shares %*% both), function(bound) {
    cells_table(bound, fit_blocks(fit), c(forth + ncol(flags), forth), NA)[, , forth]
  })
}

# Block pairs x layers, as predict() gives them for any nodes of the blocks.
block_means <- function(fit, prob, ends) {
  node <- match(seq_len(sum(fit$k)), fit$labels)
  request <- prediction_request(fit, "mean", NULL, NULL, 1)
  decode_request(prob, fit, request, seq_len(nrow(prob)), node[ends$from], node[ends$to])
}

# The `edges` in the data, and the `edge_mean` of their numbers, each as the cells of a table of
# blocks x layers. Without direction, an edge counts from its lower block.
layer_sums <- function(g, labels) {
  key_of <- if (pair_space(g)$directed) cell_index else pair_key
  layers <- layer_arcs(g)
  edges <- totals <- matrix(0, max(labels)^2, length(layers))
  for (layer in seq_along(layers)) {
    arcs <- layers[[layer]]
    cell <- key_of(max(labels), labels[arcs$i], labels[arcs$j])
    edges[, layer] <- tabulate(cell, nrow(edges))
    totals[edges[, layer] > 0, layer] <- rowsum(arcs$value, cell)
  }
  list(edges = edges, edge_mean = replace(totals / edges, edges == 0, NA))
}
