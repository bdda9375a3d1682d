# The number of blocks, which in a two-mode graph is one number for each side.

# Returns list(k, note, cv, problem, adjusted), as a weighted graph's bins follow `k`. The last is
# the problem without the fitted `effects` of covariates, which is what a rule for k sees.
choose_blocks <- function(graph, k, bins, alpha, control, effects = NULL) {
  space <- pair_space(graph)
  offset <- covariate_offset(effects, bins)
  pose <- function(k) graph_problem(graph, bins, k, alpha, control$threads, find_offset = offset)
  if (is.numeric(k)) {
    k <- check_side_blocks(k, space, control$init)
    problem <- pose(k)
    check_table(k, problem)
    return(list(k = k, problem = problem, adjusted = adjusted_problem(problem, effects)))
  }
  check_choice(k, c("bandwidth", "theory", "cv"), or = "a number")
  if (is.numeric(control$init)) {
    abort_decographon("The labels in {.arg init} set the number of blocks, so leave {.arg k} out.")
  }
  problem <- pose(NULL)
  adjusted <- adjusted_problem(problem, effects)
  choice <- switch(k,
    bandwidth = blocks_by_bandwidth(adjusted),
    theory = blocks_by_theory(graph, alpha),
    cv = blocks_by_cv(adjusted, control)
  )
  if (problem$provisional) {
    problem <- adjusted <- NULL # frees the pilot codes
    problem <- pose(limit_blocks(choice$k, limits$blocks))
    adjusted <- adjusted_problem(problem, effects)
  }
  k <- limit_blocks(choice$k, most_blocks(problem))
  lowered <- if (any(k < choice$k)) {
    sprintf(", lowered from %s by the limits", paste(format_count(choice$k), collapse = " x "))
  }
  note <- paste0("k = ", paste(k, collapse = " x "), " ", choice$reason, lowered, ".")
  list(k = k, note = note, cv = choice$cv, problem = problem, adjusted = adjusted)
}

# The k of a space from one number, or from one for each side. No side gets more blocks than nodes.
side_blocks <- function(k, space) {
  nodes <- side_sizes(space)
  as.integer(pmin(rep_len(k, length(nodes)), nodes))
}

# `k`, lowered to `most` blocks in all. The side with more gives way first.
limit_blocks <- function(k, most) {
  others <- sum(k) - k
  as.integer(pmax(pmin(k, pmax(most - others, most %/% length(k))), 1))
}

# The k of labels from resolve_init().
label_blocks <- function(labels, space) {
  row_blocks <- if (is_two_mode(space)) max(labels[seq_len(space$rows)])
  diff(c(0L, row_blocks, max(labels)))
}

check_side_blocks <- function(k, space, init) {
  nodes <- side_sizes(space)
  if (length(k) == 2 && length(nodes) == 1) {
    abort_decographon(c(
      "{.arg k} must be a whole number, and can be two only for a two-mode graph.",
      i = "Give one number, or build the graph with {.code bipartite = TRUE}."
    ))
  }
  if (!length(k) %in% 1:2 && length(nodes) == 2) {
    abort_decographon("{.arg k} must be one number, or two: the row blocks and the column blocks.")
  }
  k <- if (length(k) == 2) vapply(unname(k), check_whole, 0L, arg = "k") else check_whole(k)
  if (if (length(k) == 1) all(k > nodes) else any(k > nodes)) {
    what <- c("number of nodes,", "numbers of row and column nodes,")[length(nodes)]
    abort_decographon(paste("{.arg k} must be at most the", what, "{nodes}, not {k}."))
  }
  k <- side_blocks(k, space)
  if (is.numeric(init) && any(k != label_blocks(init, space))) {
    abort_decographon(paste0(
      "{.arg k} is {k}, but {.arg init} has {label_blocks(init, space)} distinct label",
      if (length(k) == 2) "s on the two sides." else "{?s}."
    ))
  }
  check_limit(sum(k), "blocks", "Use a smaller {.arg k}.")
  k
}

check_table <- function(k, problem, kept = 1) {
  k <- sum(k)
  decorations <- length(problem$counts)
  advice <- "Use a smaller {.arg k}, or fewer layers, labels or bins."
  numbers <- as.numeric(k)^2 * decorations
  if (numbers > limits$table) {
    abort_decographon(c(
      "{k} x {k} blocks with {format_count(decorations)} decorations make a table of
       {format_count(numbers)} numbers, and the limit is {format_count(limits$table)}.",
      i = advice
    ), class = "decographon_error_limit")
  }
  check_memory(as.numeric(k)^2 * bytes_per_block_pair(problem, kept), "The fit", advice)
}

blocks_by_theory <- function(graph, alpha) {
  power <- coding_traits(graph)$theory_power(alpha)
  list(
    k = ceiling(side_sizes(pair_space(graph))^power - 1e-9),
    reason = sprintf("by theory with alpha = %g", alpha)
  )
}
