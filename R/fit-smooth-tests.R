# Whether one order of the nodes describes the network.

# With a tenth, the test often misses a second dimension among 300 nodes.
held_share <- 0.2

# A node's unknown position costs about half a unit of log-likelihood, which is what intervals allow
# for. So a `gain` of a third of that, from only part of what the fit misses, already matters. Its
# score `z` guards against chance. Chains from one posterior have a `disagreement` near 0.
order_limits <- c(gain = 0.16, gain_z = 3, disagreement = 0.3)

# The rivals' part of the mixture. A small one makes the test sharper when they are noisy.
rival_share <- 0.25

# c(gain, gain_z): how much better the held-out pairs are predicted once the `best` chain is mixed
# with rivals that do not share its order. Both are NA if no pair was held out.
held_out_gain <- function(held, rest, best, pilots, orders) {
  if (length(held$i) < 2) {
    return(c(gain = NA_real_, gain_z = NA_real_))
  }
  own <- held_probabilities(held, list(best$member))
  mixed_with <- function(members) rival_share / 2 * (held_probabilities(held, members) - own)
  mixture <- own + mixed_with(lapply(pilots, `[[`, "member")) +
    mixed_with(rival_histograms(rest, orders[, c(2:4, ncol(orders))], sweeps = 2))
  # Histograms also see what smoothing across bins misses, which is no fault of the order.
  if (!is.null(alphabet_ranks(rest$alphabet))) {
    binned <- own + mixed_with(rival_histograms(rest, matrix(best$start$order, rest$n, 4), 0))
    if (sum(held$weight * log(binned / own)) > 0) {
      own <- binned
    }
  }
  gains <- held$weight * log(mixture / own)
  # Edges and other pairs may have been sampled apart, and then vary only about their own means.
  spread <- sqrt(sum((gains - stats::ave(gains, held$weight))^2))
  c(
    gain = sum(gains) / sum(held$weight) * sum(rest$counts) / rest$n,
    gain_z = sum(gains) / max(spread, 1e-300)
  )
}

# One for each order, cut at places of its own. `sweeps` of the search free it from that order.
rival_histograms <- function(problem, orders, sweeps) {
  space <- pair_space(problem)
  k <- pmin(ceiling(sqrt(side_sizes(space))), 48, most_blocks(problem, 8) %/% 2 + 1)
  k <- as.integer(pmin(k, side_sizes(space)))
  shifts <- ((seq_len(ncol(orders)) - 0.5) / ncol(orders) - 0.5) * all(side_sizes(space) >= 3 * k)
  starts <- mapply(cut_order, asplit(orders, 2), shifts, MoreArgs = list(k = k, space = space))
  control <- graphon_control(loss = "likelihood", equal_sizes = FALSE, max_sweeps = sweeps)
  found <- search_labels(problem$store, starts, k, control, problem$options, keep_all = TRUE)
  lapply(seq_len(ncol(starts)), function(m) {
    list(labels = found$labels[, m], prob = shrunk_table(found$counts[[m]], problem, k))
  })
}

# The variance of the pairs' root probabilities between chains, over that within them.
chain_disagreement <- function(members, problem, pairs = 2000, draws = 5) {
  if (length(members) < 2) {
    return(NA_real_)
  }
  count <- max(min(pairs, 2^18 %/% length(problem$counts)), 20)
  pairs <- sample_pairs(pair_space(problem), count)
  roots <- lapply(members, function(member) {
    sqrt(mix_smooth(list(member), 1, NULL, pairs$i, pairs$j, NULL, problem$threads))
  })
  centre <- Reduce(`+`, roots) / length(roots)
  between <- sum(vapply(roots, function(root) sum((root - centre)^2), 0)) / (length(roots) - 1)
  within <- Map(function(member, root) {
    vapply(ceiling(seq_len(draws) / draws * ncol(member$drawn_cells)), function(draw) {
      sum((sqrt(drawn_probabilities(member, draw, pairs, problem$options)) - root)^2)
    }, 0)
  }, members, roots)
  between / max(mean(unlist(within)), 1e-300)
}

fails_held_out <- function(tests) {
  mixing_helps(tests) && isTRUE(tests[["gain"]] > order_limits[["gain"]])
}

# Whether held-out pairs gain from other orders at all, however little.
mixing_helps <- function(tests) {
  isTRUE(tests[["gain_z"]] > order_limits[["gain_z"]])
}

# Half the disagreement is enough when held-out pairs bear it out.
chains_disagree <- function(tests) {
  isTRUE(tests[["disagreement"]] * (1 + mixing_helps(tests)) > order_limits[["disagreement"]])
}

order_warning <- function(fit) {
  reasons <- c(
    if (fails_held_out(fit$tests)) {
      sprintf("other fits improve on it for held-out pairs (z = %.1f)", fit$tests[["gain_z"]])
    },
    if (chains_disagree(fit$tests)) "its chains disagree"
  )
  if (length(reasons) > 0) {
    strwrap(paste0(
      "Warning: the network seems to have no one-dimensional order, so this fit's intervals may ",
      "be too narrow: ", paste(reasons, collapse = ", and "),
      ". Use fit_graphon_ensemble() instead."
    ), getOption("width"), exdent = 2)
  }
}
