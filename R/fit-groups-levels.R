# The number of groups. A level is list(k, labels, evidence), with a column of labels and a number
# for each chain. Its evidence is the log of the graph's probability with k groups, which is a sum
# over all partitions. The best partition alone would miss any groups whose members are in doubt.

level_plan <- list(
  # More groups are taken only if the graph is then this many times as probable. Kass and Raftery
  # find less "not worth more than a bare mention".
  better = 3,
  # A number of groups is plausible unless another makes the graph this many times as probable.
  plausible = 20,
  # The numbers that are tried differ by this share, and by one at least. They go on for `patience`
  # steps past the most probable, or until the log evidence is behind it by `hopeless`.
  step = 0.1,
  patience = 2,
  hopeless = 200,
  # A sum over partitions takes this many sweeps over k, and the chains half as many to settle
  # before it. With few groups one more matters most, and puts the most nodes in doubt.
  sweeps = 1500
)

# A step of a chain is cut to this many units of sweep_work(), but keeps `least` sweeps.
sweep_budget <- list(work = 3e8, least = 8)

# About the nanoseconds of one sweep. It is a formula, as no result may depend on a clock.
sweep_work <- function(network, k) {
  entries <- length(network$edges$node) + length(network$gaps$node)
  entries * (4 + k / 8) + network$edges$n * (50 + 2 * k) + k^2 * (50 + 30 * length(network$share))
}

affordable_sweeps <- function(sweeps, network, k) {
  ceiling(max(min(sweeps, sweep_budget$work / sweep_work(network, sum(k))), sweep_budget$least))
}

level_sweeps <- function(network, k) {
  affordable_sweeps(level_plan$sweeps / sum(k), network, k)
}

# The level of `k` groups, which the chains reach from `labels` by splits or merges.
weigh_level <- function(network, labels, k) {
  sweeps <- level_sweeps(network, k)
  changes <- list(cycles = 0, sweeps = sweeps %/% 2)
  labels <- search_groups(network, labels, k, changes = changes)$labels
  starts <- chain_starts(network, labels)
  evidence <- .Call(ffi_sum_partitions, network, starts, sweeps, core_options(network$threads))
  list(k = k, labels = labels, evidence = evidence)
}

# Each chain estimates the probability, so it is those that are averaged.
level_evidence <- function(level) {
  top <- max(level$evidence)
  top + log(mean(exp(level$evidence - top)))
}

# The levels around that of the best partition that was `found`, from the fewest groups.
weigh_levels <- function(network, found, tick) {
  space <- pair_space(network$edges)
  first <- weigh_level(network, found$labels, label_blocks(best_labels(found), space))
  most <- pmax(pmin(side_sizes(space), most_groups(network) %/% length(first$k)), first$k)
  levels <- list(first)
  for (way in c(1, -1)) {
    last <- first
    misses <- 0
    repeat {
      k <- as.integer(pmax(pmin(last$k + way * pmax(floor(level_plan$step * last$k), 1), most), 1))
      if (misses >= level_plan$patience || all(k == last$k)) {
        break
      }
      last <- weigh_level(network, last$labels, k)
      behind <- max(vapply(levels, level_evidence, 0)) - level_evidence(last)
      misses <- if (behind < 0) 0 else if (behind < level_plan$hopeless) misses + 1 else Inf
      levels <- if (way > 0) c(levels, list(last)) else c(list(last), levels)
      tick(1 - 0.7^length(levels))
    }
  }
  levels
}

# The place of the fewest groups that no other number clearly beats.
choose_level <- function(evidence) {
  which(evidence >= max(evidence) - log(level_plan$better))[1]
}

# chains x levels
chain_evidence <- function(levels) {
  do.call(cbind, lapply(levels, `[[`, "evidence"))
}

# The field `levels` of a fit. To be ruled out, a level must be behind by two more of the chains'
# standard deviations, which allows for the error of the sums.
level_table <- function(levels, network) {
  space <- pair_space(network$edges)
  one <- weigh_level(network, cbind(node_sides(space)), rep(1L, length(side_sizes(space))))
  by_chain <- chain_evidence(levels) - one$evidence
  k <- do.call(rbind, lapply(levels, `[[`, "k"))
  colnames(k) <- c("k", "k_columns")[seq_len(ncol(k))]
  evidence <- vapply(levels, level_evidence, 0) - one$evidence
  error <- stats::sd(by_chain[, which.max(evidence)])
  data.frame(
    k, evidence,
    lowest = apply(by_chain, 2, min), highest = apply(by_chain, 2, max),
    plausible = evidence >= max(evidence) - log(level_plan$plausible) - 2 * error
  )
}
