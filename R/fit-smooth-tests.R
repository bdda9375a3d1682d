# Whether one order of the nodes describes the network.

# With a tenth, the test often misses a second dimension among 300 nodes.
held_share <- 0.2

# A node's unknown position costs about half a unit of log-likelihood, which is what intervals allow
# for. So a `gain` of a third of that, from only part of what the fit misses, already matters. Its
# score `z` guards against chance. Chains from one posterior have a `disagreement` near 0.
order_limits <- c(gain = 0.16, gain_z = 3, disagreement = 0.3, leftover_z = 3)

# With d edges a node, a pattern that changes the probabilities by a share s has an eigenvalue of
# s sqrt(d), on a scale where those of noise reach 2. Below that neither the fit nor a check can see
# it. With fewer edges than this, they would miss a pattern that changes the probabilities by half.
least_checked_degree <- 16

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
  lapply(members_from(starts, k, problem, control, denoise = FALSE), `[[`, "member")
}

# The variance of the pairs' root probabilities between chains, over that within them.
chain_disagreement <- function(members, problem, pairs = 2000, draws = 5) {
  if (length(members) < 2) {
    return(NA_real_)
  }
  count <- max(min(pairs, 2^18 %/% length(problem$counts)), 20)
  pairs <- sample_pairs(pair_space(problem), count)
  roots <- lapply(members, function(member) {
    sqrt(mix_members(list(member), 1, NULL, pairs$i, pairs$j, NULL, problem$threads))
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

# leftover_z() of the chains' mean, along the two contrasts of the decorations that vary most.
# Beyond these windows, held-out pairs are many enough to give a steady verdict.
smooth_leftover <- function(members, problem) {
  surface <- members[[1]]$surface
  scores <- surface$features[surface$class, seq_len(min(2, length(surface$terms))), drop = FALSE]
  prob <- function(i, j) mix_members(members, NULL, NULL, i, j, NULL, problem$threads)
  max(leftover_z(problem$store, prob, scores, order_smooth(members[[1]]), size = 300, windows = 2))
}

# The mean number of a node's observed pairs that lack the commonest decoration.
checked_degree <- function(fit) {
  2 * (sum(fit$totals) - max(fit$totals)) / fit$graph$n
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

# What speaks against one order, in words.
order_faults <- function(tests) {
  c(
    if (isTRUE(tests[["leftover_z"]] > order_limits[["leftover_z"]])) {
      sprintf("its residuals have a pattern (z = %.1f)", tests[["leftover_z"]])
    },
    if (fails_held_out(tests)) {
      sprintf("other fits improve on it for held-out pairs (z = %.1f)", tests[["gain_z"]])
    },
    if (chains_disagree(tests)) "its chains disagree"
  )
}

order_verdict <- function(fit) {
  if (length(order_faults(fit$tests)) > 0) {
    "failed"
  } else if (checked_degree(fit) < least_checked_degree) {
    "inconclusive"
  } else {
    "passed"
  }
}

# Why the fit's intervals are in doubt, and what to do; or NULL.
order_doubt <- function(fit) {
  switch(order_verdict(fit),
    failed = paste0(
      "The network seems to have no one-dimensional order, so this fit's intervals may be too ",
      "narrow: ", paste(order_faults(fit$tests), collapse = ", and "),
      ". Use fit_graphon_ensemble() instead."
    ),
    inconclusive = paste(
      "The nodes have too few edges to check that the fit has found their order, so its intervals",
      "may be far too narrow. Use its estimates, or those of fit_graphon_ensemble(), without them."
    )
  )
}

order_warning <- function(fit) {
  doubt <- order_doubt(fit)
  if (!is.null(doubt)) strwrap(paste("Warning:", doubt), getOption("width"), exdent = 2)
}

# Each call that returns intervals calls this once.
warn_of_order <- function(fit) {
  doubt <- order_doubt(fit)
  if (!is.null(doubt)) {
    kind <- if (order_verdict(fit) == "failed") "no_order" else "unchecked_order"
    warn_decographon("{doubt}", kind)
  }
}
