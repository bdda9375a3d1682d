# The effects of covariates, fitted together with blocks.
#
# Given the blocks, the effects are logistic regressions (R/fit-logit.R). Given the effects, the
# blocks are refined under the tilted likelihood (src/core/model/tilted.c). Their starts, and all
# that is fitted afterwards, come from the adjusted graph: the one that would have been drawn, from
# the same random numbers, had every pair had average covariates.

# The numbers that one table of pairs x combinations of layers may hold: 160 MB.
most_tilt_factors <- 2e7

# The search for the number of blocks ends after this many in a row that do not improve on the best.
effect_patience <- 3

# Rounds of refining the blocks and the effects in turn, and passes over the nodes in each. The
# starts are already searched, so few nodes move in the last.
effect_rounds <- 3
effect_sweeps <- 3

# Returns list(covariates, problem): the first with `centre`, `estimate` and `vcov`, and the second
# adjusted. There are at most `most` blocks on each side.
fit_effects <- function(problem, covariates, most, control) {
  if (is.null(covariates)) {
    return(list(problem = problem))
  }
  check_varying_layers(problem)
  data <- effect_data(problem, covariates)
  space <- pair_space(problem)
  if (is.numeric(control$init) && control$max_sweeps == 0) {
    best <- refine_effects(data, control$init, most, NULL, sweeps = 0)
  } else {
    best <- refine_effects(data, node_sides(space), rep(1L, length(most)), NULL, sweeps = 0)
    best <- add_blocks(best, data, problem, most, control)
  }
  check_estimable(data, best$labels)
  names <- effect_names(covariates, problem$alphabet)
  covariates <- data$covariates
  # Blocks that are too faint to earn their place may still confound the effects. How far the next
  # finer model moves them counts as one more standard deviation.
  moved <- (best[["finer"]] %||% best$estimate) - best$estimate
  draws <- effect_draws(data, best)
  best$estimate <- colMeans(draws)
  covariates$estimate <- stats::setNames(best$estimate, names)
  covariates$vcov <- effect_covariance(data, best, names) + tcrossprod(moved) +
    if (nrow(draws) > 1) (1 + 1 / nrow(draws)) * stats::cov(draws) else 0
  list(covariates = covariates, problem = adjusted_problem(problem, data$covariates, best))
}

check_varying_layers <- function(problem) {
  flags <- alphabet_flags(problem$alphabet)
  edges <- drop(problem$counts %*% flags)
  fixed <- which(edges == 0 | edges == sum(problem$counts))
  if (length(fixed) > 0) {
    abort_decographon(c(
      "Covariates act on the odds of an edge, but all pairs or none have one.",
      x = if (ncol(flags) > 1) "That is so in {list_of(colnames(flags)[fixed], 'layer')}.",
      i = "Leave out {.arg covariates}, or turn the weights into edges at a threshold."
    ))
  }
}

# The pairs with their centred covariates. A pattern is a distinct row of the alphabet's flags.
effect_data <- function(problem, covariates) {
  flags <- alphabet_flags(problem$alphabet, TRUE)
  pattern <- group_rows(asplit(flags, 2))
  most <- min(most_effect_pairs, most_tilt_factors / 2 / max(pattern))
  pairs <- weighted_pairs(problem$store, most, most)
  check_memory(
    8 * length(pairs$i) * (12 * (length(covariates$terms) + ncol(flags)) + 3 * max(pattern)),
    "Fitting the covariates", "Use fewer terms or layers."
  )
  if (is.null(covariates[["centre"]])) {
    both <- covariate_values(covariates, pairs$i, pairs$j) +
      covariate_values(covariates, pairs$j, pairs$i)
    covariates$centre <- drop(pairs$weight %*% both) / (2 * sum(pairs$weight))
  }
  list(
    pairs = pairs, covariates = covariates, alphabet = problem$alphabet, flags = flags,
    values = centred_values(covariates, problem$alphabet, pairs$i, pairs$j),
    pattern = as.integer(pattern), space = pair_space(problem), options = problem$options
  )
}

# list(labels, counts, log_lik, doubt), as in src/core/model/tilted.h. `counts` shares each block
# pair's pairs out as they would be with average covariates.
tilted_blocks <- function(data, labels, k, estimate, sweeps, draw = FALSE) {
  # A node's own share of a sample is too small to place it by.
  sweeps <- if (all(data$pairs$weight == 1)) sweeps else 0
  prior <- if (draw) label_prior(data, labels) else if (sweeps > 0) tabulate(labels)
  flags <- tilt_flags(data$alphabet)[!duplicated(data$pattern), , drop = FALSE]
  tilt <- tilt_factors(data$values, estimate, flags)
  .Call(ffi_tilted_blocks, c(data$pairs, list(tilt = t(tilt))), as.integer(labels), list(
    sides = node_sides(block_space(data$space, k)), pattern = data$pattern,
    mirror = alphabet_mirror(data$alphabet), sweeps = sweeps, seed = if (draw) draw_seeds(1) else 0,
    prior = as.numeric(if (draw) prior else rep(prior, each = length(labels)))
  ), data$options)
}

# The blocks and effects that are reached from these. With `estimate = NULL` the effects start at 0.
refine_effects <- function(data, labels, k, estimate, sweeps = effect_sweeps) {
  logits <- fit_logits(data, labels, estimate)
  for (round in seq_len(if (sweeps > 0) effect_rounds else 1)) {
    found <- tilted_blocks(data, labels, k, logits$estimate, sweeps)
    if (identical(found$labels, as.integer(labels))) {
      break
    }
    labels <- found$labels
    logits <- fit_logits(data, labels, logits$estimate)
  }
  c(found, logits, list(k = k, score = integrated_likelihood(found, data, k)))
}

# BIC on the likelihood summed over the labels, which is that of any one labelling over its
# posterior. Blocks that only fit noise gain nothing in it.
integrated_likelihood <- function(found, data, k) {
  blocks <- block_space(data$space, k)
  sizes <- tabulate(found$labels, blocks$n)
  labelling <- log_likelihood(sizes, sizes / rep(side_sizes(data$space), k))
  cells <- table_cells(found$counts, blocks)
  parameters <- sum(pmax(rowSums(cells >= 0.5) - 1, 1))
  found$log_lik + labelling + found$doubt - parameters * log(sum(cells)) / 2
}

# Climbs a ladder of k, and returns the best model with the effects of the next `finer` one.
# The effects of fewer blocks are confounded with the blocks that they lack,
# and adjusting by them hides some of those, so the graph as it is gives starts too.
add_blocks <- function(best, data, problem, most, control) {
  search <- graphon_control(
    loss = "likelihood", equal_sizes = FALSE, starts = 2, max_sweeps = 10, threads = control$threads
  )
  ladder <- unique(c(seq_len(min(max(most), 6)), round(max(most) / 1.25^(30:0))))
  adjusted <- NULL
  failures <- 0
  for (size in ladder[ladder > 1]) {
    k <- as.integer(pmin(size, most))
    adjusted <- adjusted %||% adjusted_problem(problem, data$covariates, best)
    tried <- lapply(list(adjusted, problem), function(graph) {
      found <- search_from_starts(graph, k, search)
      refine_effects(data, found$labels[, found$best], k, best$estimate)
    })
    better <- tried[[which.max(vapply(tried, `[[`, 0, "score"))]]
    failures <- if (better$score > best$score) 0 else failures + 1
    if (failures == 0) {
      best <- better
      adjusted <- NULL
    } else if (failures == 1) {
      best$finer <- better$estimate
    } else if (failures == effect_patience) {
      break
    }
  }
  best
}

# A histogram's `labels`, `counts` and `covariates`, from its blocks in the adjusted graph.
tilted_histogram <- function(fit, problem, covariates) {
  if (is.null(covariates)) {
    return(fit)
  }
  data <- effect_data(problem, covariates)
  sweeps <- if (fit$control$equal_sizes) 0 else min(fit$control$max_sweeps, effect_sweeps)
  found <- tilted_blocks(data, fit$labels, fit$k, covariates$estimate, sweeps)
  fit$labels <- found$labels
  covariates$counts <- found$counts
  fit$counts[] <- block_counts(problem$store, fit$labels, fit$k)
  fit$covariates <- covariates
  fit
}
