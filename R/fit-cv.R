cv_plan <- list(
  # The largest k, in square roots of the nodes. Theory's is one, and small communities need more.
  reach = 3,
  # Every k up to this is tried, and from there each is `step` times the one before.
  every = 24,
  step = 1.2,
  # The k tried between the best one's neighbours: enough to close the ladder's gaps in two rounds.
  between = 9,
  # The ladder, and then the rounds about the best so far.
  rounds = 4,
  # Starts for each k and fold. The curve needs to rank the k, and not to reach the lowest loss.
  starts = 2L,
  # Up to `small` nodes, a fold is cheap and noisy enough for there to be two at least.
  small = 5000,
  most_folds = 5,
  # Each fold's pairs are judged in batches, whose spread gives the standard error.
  batches = 10
)

# The number of blocks with the lowest log-loss on held-out pairs.
#
# Equal blocks fit equal communities only at the right `k` and its multiples, so the curve can have
# narrow dips. Every small `k` is tried, then a ladder of larger ones, and then the neighbours and
# the fractions of the best so far. The two sides of a two-mode graph first climb the ladder
# together, and then each in turn with the other held at its best.
blocks_by_cv <- function(problem, control) {
  nodes <- side_sizes(pair_space(problem))
  if (!can_hold_out(problem)) {
    return(list(k = nodes^0, reason = "as there are too few pairs or edges to hold any out"))
  }
  most <- pmin(ceiling(cv_plan$reach * sqrt(nodes)), nodes %/% 2)
  most <- limit_blocks(most, most_blocks(problem))
  control$starts <- control$starts %||% cv_plan$starts
  folds <- cv_folds(problem, most)
  tried <- list()
  losses <- NULL
  with_progress(control$progress, "Choosing k", function(tick) {
    untried <- unique(lapply(cv_ladder(max(most)), pmin, most))
    for (round in seq_len(cv_plan$rounds * length(nodes))) {
      # Each round is taken to be three quarters of what is left.
      judged <- map_seeded(
        untried, judge_blocks, folds, control,
        tick = function(done) tick(1 - (4 - 3 * done) / 4^round)
      )
      losses <<- cbind(losses, do.call(cbind, judged))
      tried <<- c(tried, untried)
      untried <- next_blocks(tried[[which.min(colMeans(losses))]], tried, most, round)
      if (length(untried) == 0) {
        break
      }
    }
  })
  best <- which.min(colMeans(losses))
  list(k = tried[[best]], reason = "by held-out pairs", cv = cv_curve(tried, losses, best))
}

cv_folds <- function(problem, most) {
  count <- max(count_folds(problem, cv_plan$most_folds), 2 * (problem$n <= cv_plan$small))
  classes <- decoration_classes(problem)
  lapply(seq_len(count), function(fold) {
    held <- hold_out(problem)
    held$points <- embed_nodes(held$problem, most)
    held$problem <- class_problem(held$problem, classes)
    held$column <- classes[held$column]
    held
  })
}

cv_ladder <- function(most) {
  rungs <- round(most / cv_plan$step^(0:ceiling(log(most, cv_plan$step))))
  as.integer(unique(c(seq_len(min(most, cv_plan$every)), rungs)))
}

# The untried k that differ from the best on one side.
next_blocks <- function(best, tried, most, round) {
  climbing <- length(best) == 2 && round <= 2
  near <- lapply(if (climbing) round else seq_along(best), function(side) {
    in_line <- vapply(Filter(function(k) all(k[-side] == best[-side]), tried), `[`, 0L, side)
    values <- c(near_blocks(best[side], in_line), if (climbing) cv_ladder(most[side]))
    lapply(as.integer(pmin(values, most[side])), function(k) replace(best, side, k))
  })
  untried <- unique(c(tried, unlist(near, recursive = FALSE)))[-seq_along(tried)]
  if (climbing && length(untried) == 0) next_blocks(best, tried, most, round + 1) else untried
}

near_blocks <- function(best, tried) {
  below <- max(tried[tried < best], 1)
  above <- min(tried[tried > best], ceiling(cv_plan$step * best))
  between <- seq(below, above, length.out = cv_plan$between)
  pmax(c(round(between), outer(-1:1, round(best / 2:3), `+`)), 1)
}

# A row for each k that was tried. In a two-mode graph `k` counts the row blocks, and `k_columns`
# the others. `se` is that of the difference from the best.
cv_curve <- function(tried, losses, best) {
  k <- do.call(rbind, tried)
  se <- apply(losses - losses[, best], 2, stats::sd) / sqrt(nrow(losses))
  curve <- data.frame(k = k[, 1], loss = colMeans(losses), se = se)
  curve$k_columns <- if (ncol(k) == 2) k[, 2]
  `rownames<-`(curve[order(k[, 1], k[, ncol(k)]), ], NULL)
}

# The held-out log-loss per pair, in several batches of each fold, from which its error follows.
judge_blocks <- function(k, folds, control) {
  unlist(lapply(folds, function(held) {
    problem <- localise(held$problem)
    found <- search_from_starts(problem, k, control, held$points)
    prob <- shrunk_table(found$counts[[1]], problem, k)
    member <- list(labels = found$labels[, found$best], prob = prob)
    loss <- -held$weight * log(held_probabilities(held, list(member)))
    loss <- c(loss, numeric(-length(loss) %% cv_plan$batches))
    cv_plan$batches * rowSums(matrix(loss, cv_plan$batches)) / max(sum(held$weight), 1e-300)
  }))
}
