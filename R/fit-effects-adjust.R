# The graph without the effects of its covariates.

# A maximal coupling of each pair's tilted distribution p with its untilted one q: the pair keeps
# its decoration with probability min(1, q / p), and otherwise draws one from the excess of q over
# p. A sampled "none" changes as often as all those that it stands for would.
adjusted_problem <- function(problem, covariates, model) {
  edges <- sum(problem$counts[-1])
  pairs <- weighted_pairs(problem$store, Inf, max(most_effect_pairs, 5 * edges))
  k <- nrow(model$counts)
  table <- matrix(count_shares(model$counts, problem$counts), k^2)
  covariates$estimate <- model$estimate
  for (part in chunk_ranges(length(pairs$i), ncol(table))) {
    i <- pairs$i[part]
    j <- pairs$j[part]
    plain <- table[cell_index(k, model$labels[i], model$labels[j]), , drop = FALSE]
    tilted <- apply_covariates(plain, covariates, problem$alphabet, i, j)
    own <- cbind(seq_along(part), pairs$code[part])
    chance <- pairs$weight[part] * (1 - plain[own] / tilted[own])
    changed <- which(stats::runif(length(part)) < chance)
    excess <- pmax(plain[changed, , drop = FALSE] - tilted[changed, , drop = FALSE], 0)
    pairs$code[part[changed]] <- .Call(ffi_draw_codes, excess, stats::runif(length(changed))) + 1L
  }
  listed <- store_pairs(problem$store)
  hidden <- is.na(listed$value)
  kept <- which(pairs$code > 1)
  kept <- kept[!duplicated(pair_key(problem$n, pairs$i[kept], pairs$j[kept]))]
  with_pairs(
    problem, c(listed$i[hidden], pairs$i[kept]), c(listed$j[hidden], pairs$j[kept]),
    c(listed$value[hidden], pairs$code[kept] - 1L)
  )
}
