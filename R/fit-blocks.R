# The number of blocks. Returns list(k, note, cv, problem), as a weighted graph's bins follow `k`.
choose_blocks <- function(graph, k, bins, alpha, control) {
  pose <- function(k) graph_problem(graph, bins, k, alpha, control$threads)
  if (is.numeric(k)) {
    k <- check_blocks(k, graph$n, control$init)
    problem <- pose(k)
    check_table(k, problem)
    return(list(k = k, problem = problem))
  }
  check_choice(k, c("bandwidth", "theory", "cv"), or = "a number")
  if (is.numeric(control$init)) {
    abort_decographon("The labels in {.arg init} set the number of blocks, so leave {.arg k} out.")
  }
  problem <- pose(NULL)
  choice <- switch(k,
    bandwidth = blocks_by_bandwidth(problem),
    theory = blocks_by_theory(graph, alpha),
    cv = blocks_by_cv(problem, control)
  )
  if (identical(bins, "quantile") || graph$type == "weighted" && identical(bins, "auto")) {
    problem <- NULL # frees the pilot codes
    problem <- pose(min(choice$k, limits$blocks))
  }
  k <- as.integer(min(choice$k, most_blocks(problem)))
  lowered <- if (k < choice$k) sprintf(", lowered from %s by the limits", format_count(choice$k))
  note <- paste0("k = ", k, " ", choice$reason, lowered, ".")
  list(k = k, note = note, cv = choice$cv, problem = problem)
}

check_blocks <- function(k, n, init) {
  k <- check_whole(k)
  if (k > n) {
    abort_decographon("{.arg k} must be at most the number of nodes, {n}, not {k}.")
  }
  if (is.numeric(init) && k != max(init)) {
    abort_decographon("{.arg k} is {k}, but {.arg init} has {max(init)} distinct label{?s}.")
  }
  check_limit(k, "blocks", "Use a smaller {.arg k}.")
  k
}

check_table <- function(k, problem, kept = 1) {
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
  power <- if (graph$type == "weighted") 3 / (4 * alpha + 3) else 1 / (alpha + 1)
  list(k = ceiling(graph$n^power - 1e-9), reason = sprintf("by theory with alpha = %g", alpha))
}

blocks_by_bandwidth <- function(problem) {
  size <- min(bandwidths(problem))
  if (is.infinite(size)) {
    return(list(
      k = ceiling(sqrt(problem$n)),
      reason = "is the square root of n, as the degrees are too flat for the bandwidth rule"
    ))
  }
  list(k = ceiling(problem$n / max(size, 2)), reason = "by the bandwidth rule")
}

# The block size of Olhede and Wolfe (2014) for each decoration: Inf where the middle of its sorted
# degrees is flat. Degrees are scaled up to what they would be were every pair observed.
bandwidths <- function(problem) {
  n <- problem$n
  reach <- min(4, sqrt(n) / 8) * sqrt(n)
  middle <- max(1, round(n / 2 - reach)):round(n / 2 + reach)
  # A decoration too rare to reach the middle degrees has a slope of zero.
  codes <- c(0L, which(2 * problem$counts[-1] > n - max(middle)))
  degrees <- cbind(n - 1L - problem$edges - problem$unobserved, code_degrees(problem, codes[-1]))
  products <- .Call(ffi_degree_products, problem$store, codes, degrees, problem$options)
  observed <- n - 1 - problem$unobserved
  share <- sum(problem$counts) / count_pairs(n)
  sizes <- rep(Inf, length(problem$counts))
  sizes[codes + 1] <- vapply(seq_along(codes), function(place) {
    degree <- as.numeric(degrees[, place])
    scaled <- ifelse(observed > 0, degree * (n - 1) / observed, sum(degree) / n / share)
    line <- fit_line(sort(scaled)[middle])
    if (line$slope <= 0) {
      return(Inf)
    }
    mu <- products[place] / sum(degree^2)^2 * share
    density <- problem$counts[codes[place] + 1] / sum(problem$counts)
    height <- line$intercept + line$slope * length(middle) / 2
    (4 * mu^2 * height^2 * line$slope^2 / density)^(-1 / 4)
  }, 0)
  sizes
}

# nodes x codes
code_degrees <- function(problem, codes) {
  if (length(codes) == 0) {
    return(matrix(0L, problem$n, 0))
  }
  t(.Call(ffi_degrees, problem$store, codes, problem$options))
}

# The least-squares line of sorted `y` on 1, 2, ...
fit_line <- function(y) {
  x <- seq_along(y) - (length(y) + 1) / 2
  slope <- if (y[1] == y[length(y)]) 0 else sum(x * y) / sum(x^2)
  list(slope = slope, intercept = mean(y) - slope * (length(y) + 1) / 2)
}
