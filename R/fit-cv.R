# The number of blocks with the lowest log-loss on held-out pairs.
#
# Equal blocks fit equal communities only at the right `k` and its multiples, so the curve can have
# narrow dips. Every small `k` is tried, then a ladder of larger ones, and then the neighbours and
# the fractions of the best so far.
blocks_by_cv <- function(problem, control) {
  if (!can_hold_out(problem)) {
    return(list(k = 1, reason = "as there are too few pairs or edges to hold any out"))
  }
  most <- min(ceiling(3 * sqrt(problem$n)), problem$n %/% 2, most_blocks(problem))
  control$starts <- control$starts %||% 2L
  count <- max(count_folds(problem, most = 5), 2 * (problem$n <= 5000))
  classes <- decoration_classes(problem)
  folds <- lapply(seq_len(count), function(fold) {
    held <- hold_out(problem)
    held$points <- embed_nodes(held$problem, most)
    held$problem <- class_problem(held$problem, classes)
    held$column <- classes[held$column]
    held
  })
  untried <- unique(c(seq_len(min(most, 24)), round(most / 1.2^(0:30))))
  untried <- untried[untried >= 1]
  tried <- integer()
  losses <- NULL
  with_progress(control$progress, "Choosing k", function(tick) {
    for (round in 1:4) {
      judged <- map_seeded(
        as.integer(untried), judge_blocks, folds, control,
        tick = function(done) tick(1 - (4 - 3 * done) / 4^round)
      )
      losses <<- cbind(losses, do.call(cbind, judged))
      tried <<- c(tried, as.integer(untried))
      untried <- setdiff(pmin(near_blocks(tried[which.min(colMeans(losses))], tried), most), tried)
      if (length(untried) == 0) {
        break
      }
    }
  })
  best <- which.min(colMeans(losses))
  se <- apply(losses - losses[, best], 2, stats::sd) / sqrt(nrow(losses))
  curve <- data.frame(k = tried, loss = colMeans(losses), se = se)[order(tried), ]
  list(k = tried[best], reason = "by held-out pairs", cv = `rownames<-`(curve, NULL))
}

near_blocks <- function(best, tried) {
  below <- max(tried[tried < best], 1)
  above <- min(tried[tried > best], ceiling(1.2 * best))
  between <- seq(below, above, length.out = 9)
  pmax(c(round(between), outer(-1:1, round(best / 2:3), `+`)), 1)
}

# The held-out log-loss per pair, in several batches of each fold, from which its error follows.
judge_blocks <- function(k, folds, control) {
  unlist(lapply(folds, function(held) {
    problem <- localise(held$problem)
    found <- search_from_starts(problem, k, control, held$points)
    prob <- shrunk_table(found$counts[[1]], problem)
    member <- list(labels = found$labels[, found$best], prob = prob)
    loss <- -held$weight * log(held_probabilities(held, list(member)))
    batches <- 10
    loss <- c(loss, numeric(-length(loss) %% batches))
    batches * rowSums(matrix(loss, batches)) / max(sum(held$weight), 1e-300)
  }))
}
