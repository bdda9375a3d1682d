# Groupings of the nodes for the covariates' models, drawn by stochastic EM.
#
# A chain starts from degree-corrected groups in the graph without the covariates' effects, so that
# groups do not take a covariate's place. The likeliest groups fit some noise and miss what is
# faint, and both bias the effects. So spare groups are added, and then labels are drawn from their
# posterior (src/core/model/tilted.c) and the effects refitted, in turn. A spare group that the
# graph has no use for stays a random set of nodes, and costs about one node's worth of information.

grouping_plan <- list(
  # A share of the search of fit_groups(), and the rounds that begin by adding a spare group.
  effort = 0.25,
  spare = c(1, 4),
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
  prices = 32,
  # A sample with fewer pairs without an edge than this for each edge says less of a node's group
  # than the search has seen. Draws from it would lose the groups, so there are none.
  others_per_edge = 10,
  # The groups of the first search stand if over this share are still found without the covariates.
  confirmed = 2 / 3
)

# The fits to the groupings of `count` chains, or of as many as are needed. `first` has one group.
# Their attribute `is_short` says that the chains were cut short, or left out.
fit_groupings <- function(first, models, data, edges, most, count, tick) {
  plan <- grouping_plan
  view_of <- function(fits, share = 1) grouping_view(first, fits, share, models, data, edges)
  last <- first_grouping(first, models, view_of, most)
  affordable <- affordable_rounds(models, data, max(last$labels))
  rounds <- min(floor(affordable), plan$rounds)
  if (rounds == 0) {
    return(structure(list(fit_grouping(models, last$labels, data, last$fits)), is_short = TRUE))
  }
  wanted <- count %||% min(floor(affordable / rounds), plan$most)
  chains <- list()
  for (chain in seq_len(wanted)) {
    labels <- last$labels
    if (chain > 1) {
      labels <- search_grouping(view_of(last$fits), labels, most)
    }
    step <- tick_step(tick, chain, wanted)
    draws <- run_grouping(labels, last$fits, models, view_of, most, rounds, step)
    last <- draws[[length(draws)]]
    chains[[chain]] <- lapply(draws, function(draw) draw[names(draw) != "fits"])
    if (is.null(count) && chain >= plan$least && grouping_noise(chains) < plan$noise) break
  }
  structure(unlist(chains, recursive = FALSE), is_short = rounds < plan$rounds)
}

affordable_rounds <- function(models, data, groups) {
  plan <- grouping_plan
  is_other <- data$pairs$code == 1
  if (any(data$pairs$weight > 1) && sum(is_other) < plan$others_per_edge * sum(!is_other)) {
    return(0)
  }
  rows <- sum(unlist(map_models(models, function(model, ...) nrow(model$design$x))))
  plan$rows / (rows + as.numeric(length(is_other)) * max(data$pattern) * groups / plan$prices)
}

# list(labels, fits). With one group the effects are confounded, and a search in the graph without
# them would miss groups. So the first search is in the graph with them. A second one, without the
# effects that those groups leave, merges any that only repeat a covariate. It places nodes less
# well, as it cannot see their covariates, so it counts only if it changes the number of groups.
first_grouping <- function(first, models, view_of, most) {
  with_fits <- function(labels, fits) {
    list(labels = labels, fits = refit_models(models, labels, fits, steps = 3))
  }
  labels <- search_grouping(view_of(first$fits, share = 0), first$labels, most)
  found <- if (max(labels) > max(first$labels)) with_fits(labels, first$fits) else first
  again <- search_grouping(view_of(found$fits), labels, most, resume = TRUE)
  stands <- max(again) <= max(labels) && max(again) > grouping_plan$confirmed * max(labels)
  if (stands) found else with_fits(again, found$fits)
}

# A few `steps` of Newton's method from the `fits` to other labels, with their variances.
refit_models <- function(models, labels, fits, steps) {
  map_models(models, function(model, layer, part) {
    fit_mixed(model$design, model$family, labels, fits[[part]][[layer]], TRUE, steps)[mixed_state]
  })
}

run_grouping <- function(labels, fits, models, view_of, most, rounds, tick) {
  plan <- grouping_plan
  counted <- rounds - plan$gap * (seq_len(ceiling(rounds / 2 / plan$gap)) - 1)
  draws <- list()
  for (round in seq_len(rounds)) {
    # A spare group needs many rounds to settle.
    if (round %in% plan$spare && rounds >= 2 * max(plan$spare)) {
      labels <- with_spare_group(labels, models, fits, most)
      fits <- refit_models(models, labels, fits, steps = 1)
    }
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
