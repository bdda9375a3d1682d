# Groupings of the nodes for the covariates' models, drawn by stochastic EM.
#
# A chain starts from degree-corrected groups in the graph without the covariates' effects, so that
# groups do not take a covariate's place. The likeliest groups fit some noise and miss what is
# faint, and both bias the effects. So spare groups are added, and then labels are drawn from their
# posterior (src/core/model/tilted.c) and the effects refitted, in turn. A spare group that the
# graph has no use for stays a random set of nodes, and costs about one node's worth of information.

grouping_plan <- list(
  # A share of the search of fit_groups(), and the groups that are added on each side.
  effort = 0.25,
  spare = 2,
  # A chain's rounds, each of some passes over the nodes and one step of Newton's method. In its
  # second half, rounds that are `gap` apart get a whole fit, and count.
  rounds = 20,
  sweeps = 3,
  gap = 5,
  # Chains are added until their average is within `noise` standard errors of its limit.
  noise = 0.05,
  least = 4,
  most = 32,
  # Large graphs have fewer, and then shorter ones, as the rows of all rounds together stay below
  # this. Drawing labels prices each pair for each group and combination of layers, and this many
  # `prices` take as long as a row.
  rows = 3e6,
  prices = 32
)

# The fits to the groupings of `count` chains, or of as many as are needed. `first` has one group.
fit_groupings <- function(first, models, data, edges, most, count, tick) {
  plan <- grouping_plan
  view_of <- function(fits, share = 1) grouping_view(first, fits, share, models, data, edges)
  last <- first_grouping(first, models, view_of, most)
  rows <- sum(unlist(map_models(models, function(model, ...) nrow(model$design$x))))
  prices <- as.numeric(length(data$pairs$i)) * max(data$pattern) * max(last$labels)
  affordable <- plan$rows / (rows + prices / plan$prices)
  rounds <- min(floor(affordable), plan$rounds)
  if (rounds == 0) {
    return(list(fit_grouping(models, last$labels, data, last$fits)))
  }
  wanted <- count %||% min(floor(affordable / rounds), plan$most)
  chains <- list()
  for (chain in seq_len(wanted)) {
    # The first grouping may have groups that a search from nothing would not find again.
    labels <- search_grouping(view_of(last$fits), last$labels, most, resume = chain == 1)
    labels <- with_spare_groups(labels, data$space, most)
    draws <- run_grouping(labels, last$fits, models, view_of, rounds, function(done) {
      tick((chain - 1 + done) / wanted)
    })
    last <- draws[[length(draws)]]
    chains[[chain]] <- lapply(draws, function(draw) draw[names(draw) != "fits"])
    if (is.null(count) && chain >= plan$least && grouping_noise(chains) < plan$noise) break
  }
  unlist(chains, recursive = FALSE)
}

# list(labels, fits). With one group the effects are confounded, and a search in the graph without
# them would miss groups. So this one is in the graph with them. Labels are then drawn under the
# effects of one group, which give the covariates all that they can explain: groups that only repeat
# a covariate dissolve, and the others stay.
first_grouping <- function(first, models, view_of, most) {
  labels <- search_grouping(view_of(first$fits, share = 0), first$labels, most)
  if (max(labels) == max(first$labels)) {
    return(first)
  }
  view <- view_of(first$fits)
  prior <- rep(tabulate(labels), each = length(labels))
  labels <- tilted_blocks(view$data, labels, view$effects, 2 * grouping_plan$sweeps, prior)$labels
  list(labels = labels, fits = refit_models(models, labels, first$fits, steps = 3))
}

# A few `steps` of Newton's method from the `fits` to other labels, with their variances.
refit_models <- function(models, labels, fits, steps) {
  map_models(models, function(model, layer, part) {
    fit_mixed(model$design, model$family, labels, fits[[part]][[layer]], TRUE, steps)[mixed_state]
  })
}

run_grouping <- function(labels, fits, models, view_of, rounds, tick) {
  plan <- grouping_plan
  counted <- rounds - plan$gap * (seq_len(ceiling(rounds / 2 / plan$gap)) - 1)
  draws <- list()
  for (round in seq_len(rounds)) {
    view <- view_of(fits)
    prior <- label_prior(view$data, labels)
    labels <- tilted_blocks(view$data, labels, view$effects, plan$sweeps, prior)$labels
    if (round %in% counted) {
      draws <- c(draws, list(fit_grouping(models, labels, view$data, fits)))
      fits <- draws[[length(draws)]]$fits
    } else {
      fits <- refit_models(models, labels, fits, steps = 1)
    }
    tick(round / rounds)
  }
  draws
}

# The largest standard deviation of an average over the chains, in standard errors.
grouping_noise <- function(chains) {
  pooled <- lapply(chains, pool_groupings)
  estimates <- do.call(rbind, lapply(pooled, function(x) unlist(lapply(x, `[[`, "estimate"))))
  errors <- sqrt(unlist(lapply(pooled[[1]], function(x) diag(x$vcov))))
  max(apply(estimates, 2, stats::sd) / errors, na.rm = TRUE) / sqrt(length(chains))
}

# Each spare group is a random half of the largest one on its side.
with_spare_groups <- function(labels, space, most) {
  sides <- node_sides(space)
  most <- rep_len(most, max(sides))
  for (side in rep(seq_along(most), grouping_plan$spare)) {
    sizes <- tabulate(labels[sides == side])
    largest <- which(labels == which.max(sizes))
    if (sum(sizes > 0) < most[side] && length(largest) > 1) {
      labels[sample(largest, length(largest) %/% 2)] <- max(labels) + 1L
    }
  }
  labels
}

# list(data, effects): what labels are judged on, and the tilt under which they are. It has this
# `share` of the coefficients of `fits`, with moved_nodes(), so that groups are not chosen by
# degree.
grouping_view <- function(first, fits, share, models, data, edges) {
  terms <- seq_along(data$covariates$terms)
  estimates <- map_models(models, function(model, layer, part) {
    share * model$unit * fits[[part]][[layer]]$beta[terms] / model$design$scale[terms]
  })
  effects_of <- function(part) {
    estimate <- c(do.call(rbind, lapply(estimates[[part]], function(x) x %||% (NA * terms))))
    list(estimate = estimate, nodes = moved_nodes(first, models, part, estimate))
  }
  if (!is.null(models$weights)) {
    class <- left_classes(effects_of("weights"), models$weights, edges)
    data <- with_codes(data, state_problem(edges, class, data$problem$threads))
  }
  list(data = data, effects = c(data$covariates, effects_of("links")))
}

# Degree-corrected groups ignore a node's degree, so that part of its effects may stay in the graph.
# They would not ignore how it is shared among layers and directions.
search_grouping <- function(view, labels, most, resume = FALSE) {
  effects <- c(view$effects, list(labels = labels))
  kept <- 0 * effects$nodes + rowMeans(effects$nodes)
  adjusted <- view$data$problem
  if (ncol(kept) > 1 || any(effects$estimate != 0, na.rm = TRUE)) {
    adjusted <- adjusted_problem(adjusted, effects, kept, view$data)
  }
  start <- if (resume) labels
  find_groups(adjusted, most = most, effort = grouping_plan$effort, start = start)$labels
}
