# Blocks under the tilt of fitted covariates and node effects, and the graph without that tilt.

# The numbers that one table of pairs x combinations of layers may hold: 160 MB.
most_tilt_factors <- 2e7

# However large the graph, a node's effect needs a few edges and a few other pairs.
least_pairs_per_node <- 3

# Passes over the nodes in refining a histogram's blocks. They are already searched, so few nodes
# move in the last.
effect_sweeps <- 3

# The problem's pairs, or a sample of them, with their centred covariates. `others` is a lower cap
# on the pairs without an edge.
effect_data <- function(problem, covariates, others = Inf) {
  flags <- alphabet_flags(problem$alphabet, TRUE)
  patterns <- max(group_rows(asplit(flags, 2)))
  most <- max(most_effect_pairs, least_pairs_per_node * problem$n)
  most <- min(most, most_tilt_factors / 2 / patterns)
  pairs <- weighted_pairs(problem$store, most, min(most, others))
  check_memory(
    8 * length(pairs$i) *
      ((12 + ncol(flags)) * (length(covariates$terms) + ncol(flags)) + 3 * patterns),
    "Fitting the covariates", "Use fewer terms or layers."
  )
  if (is.null(covariates[["centre"]])) {
    both <- covariate_values(covariates, pairs$i, pairs$j) +
      covariate_values(covariates, pairs$j, pairs$i)
    covariates$centre <- drop(pairs$weight %*% both) / (2 * sum(pairs$weight))
  }
  with_codes(list(
    pairs = pairs, covariates = covariates, space = pair_space(problem), options = problem$options,
    values = centred_values(covariates, problem$alphabet, pairs$i, pairs$j)
  ), problem)
}

# The same pairs in a problem that has the same edges. A pattern is a distinct row of its flags.
with_codes <- function(data, problem) {
  linked <- which(data$pairs$code > 1)
  data$pairs$code[linked] <- 1L +
    store_values(problem$store, data$pairs$i[linked], data$pairs$j[linked])
  data$problem <- problem
  data$alphabet <- problem$alphabet
  data$mirror <- alphabet_mirror(problem$alphabet)
  data$flags <- alphabet_flags(problem$alphabet, TRUE)
  data$pattern <- as.integer(group_rows(asplit(data$flags, 2)))
  data
}

# list(labels, counts), as in src/core/model/tilted.h. `counts` shares each block pair's pairs out
# as they would be with average covariates and nodes.
#
# With a `prior`, the labels are drawn. Their likelihood is then that of the sample as it is, in
# which the table takes up the rates of sampling.
tilted_blocks <- function(data, labels, effects, sweeps = 0, prior = NULL) {
  draw <- !is.null(prior)
  if (draw) {
    data$pairs$weight[] <- 1
  }
  # A node's own share of a sample is too small to find its best block by.
  sweeps <- if (all(data$pairs$weight == 1)) sweeps else 0
  prior <- prior %||% if (sweeps > 0) rep(tabulate(labels), each = length(labels))
  flags <- tilt_flags(data$alphabet)[!duplicated(data$pattern), , drop = FALSE]
  score <- tilt_scores(data$values, effects$estimate, effects$nodes, data$pairs$i, data$pairs$j)
  sides <- node_sides(data$space)[match(seq_len(max(labels)), labels)]
  pairs <- c(data$pairs, list(tilt = t(tilt_factors(score, flags))))
  .Call(ffi_tilted_blocks, pairs, as.integer(labels), list(
    sides = sides, pattern = data$pattern, mirror = data$mirror, sweeps = sweeps,
    seed = if (draw) draw_seeds(1) else 0, prior = as.numeric(prior)
  ), data$options)
}

# The graph that would have been drawn, from the same random numbers, had every pair had average
# covariates, and the nodes the effects `kept`.
#
# It is a maximal coupling of each pair's fitted distribution p with that other one, q: the pair
# keeps its decoration with probability min(1, q / p), and otherwise draws one from the excess of q
# over p. A sampled "none" changes as often as all those that it stands for would.
adjusted_problem <- function(problem, effects, kept = NULL, data = effect_data(problem, effects)) {
  if (all(is.na(effects$estimate))) {
    return(problem)
  }
  labels <- effects$labels
  counts <- tilted_blocks(data, labels, effects)$counts
  table <- matrix(count_shares(counts, problem$counts), max(labels)^2)
  # Every edge must be among the pairs, and enough others for the new edges to come from.
  pairs <- data$pairs
  edges <- sum(problem$counts[-1])
  if (sum(pairs$code > 1) < edges - 0.5 || 5 * edges > most_effect_pairs && any(pairs$weight > 1)) {
    pairs <- weighted_pairs(problem$store, Inf, max(most_effect_pairs, 5 * edges))
  }
  flags <- tilt_flags(problem$alphabet)
  for (part in chunk_ranges(length(pairs$i), ncol(table))) {
    i <- pairs$i[part]
    j <- pairs$j[part]
    plain <- table[cell_index(max(labels), labels[i], labels[j]), , drop = FALSE]
    values <- centred_values(effects, problem$alphabet, i, j)
    fitted <- with_tilt(plain, tilt_scores(values, effects$estimate, effects$nodes, i, j), flags)
    if (!is.null(kept)) {
      plain <- with_tilt(plain, tilt_scores(values, 0 * effects$estimate, kept, i, j), flags)
    }
    own <- cbind(seq_along(part), pairs$code[part])
    chance <- pairs$weight[part] * (1 - plain[own] / fitted[own])
    changed <- which(stats::runif(length(part)) < chance)
    excess <- pmax(plain[changed, , drop = FALSE] - fitted[changed, , drop = FALSE], 0)
    pairs$code[part[changed]] <- draw_codes(excess) + 1L
  }
  linked <- which(pairs$code > 1)
  linked <- linked[!duplicated(pair_key(problem$n, pairs$i[linked], pairs$j[linked]))]
  with_other_edges(problem, pairs$i[linked], pairs$j[linked], pairs$code[linked] - 1L)
}

# A histogram's `labels`, `counts` and `covariates`, from its blocks in the adjusted graph. Its
# blocks have no effects for their nodes, so its tilt takes those of the covariates' model.
tilted_histogram <- function(fit, problem, covariates) {
  if (is.null(covariates)) {
    return(fit)
  }
  sweeps <- if (fit$control$equal_sizes) 0 else min(fit$control$max_sweeps, effect_sweeps)
  found <- tilted_blocks(effect_data(problem, covariates), fit$labels, covariates, sweeps)
  fit$labels <- found$labels
  fit$counts[] <- block_counts(problem$store, fit$labels, fit$k)
  fit$covariates <- c(covariates, list(counts = found$counts, tilts_nodes = TRUE))
  fit
}

# Pooling block pairs whose covariates differ shifts what the tilted probabilities add up to.
# Scaling each decoration in all shapes alike brings its total back to its count, within a few
# steps.
rake_tilted <- function(fit, steps = 8) {
  pairs <- weighted_pairs(coded_store(fit))
  counts <- overall_counts(fit)
  for (step in seq_len(steps)) {
    expected <- colSums(decode_pairs(fit, pairs$i, pairs$j, function(prob, rows) {
      pairs$weight[rows] %*% prob
    }))
    ratio <- counts / pmax(both_ways(expected, alphabet_mirror(fit$alphabet)), .Machine$double.xmin)
    if (sum(counts * abs(ratio - 1)) < 1e-3 * sum(counts[-1])) {
      break
    }
    # No ratio is zero, which would leave nothing to a block pair within a side.
    prob <- fit$prob * rep(pmax(ratio, 1e-9), each = sum(fit$k)^2)
    fit$prob <- prob / as.vector(rowSums(prob, dims = 2))
  }
  fit
}
