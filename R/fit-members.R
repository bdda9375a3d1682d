# An ensemble's members. A recipe is a number of blocks and a kind of start, which is "spectral",
# "metis" on all edges, or METIS on one `layer`.

# Blocks from very coarse to a few times finer than theory's. Sparse graphs go finer, as their
# communities can be small.
ensemble_recipes <- function(problem, k, members, init) {
  if (is.null(k)) {
    steps <- if (problem$high_density) c(0.1, 0.25, 0.5, 0.7, 1, 1.5) else c(0.1, 0.3, 0.7, 1.5, 3, 5)
    most <- min(max(problem$n %/% 3, 1), most_blocks(problem, 2 * members))
    k <- pmin(ceiling(steps * sqrt(problem$n)), most)
  }
  starts <- data.frame(start = sub("auto", "spectral", init), layer = 0L)
  if (init == "auto" && !problem$high_density && has_metis()) {
    layers <- problem$alphabet$layers
    busiest <- if (NCOL(layers) > 1) utils::head(order(-drop(problem$counts %*% layers)), 3)
    starts <- rbind(starts, data.frame(start = "metis", layer = c(0L, busiest)))
  }
  k <- as.integer(unique(k))
  cbind(k = rep(k, each = nrow(starts)), starts[rep(seq_len(nrow(starts)), length(k)), ])
}

describe_starts <- function(recipes, problem) {
  layer <- c("", paste(" on", colnames(problem$alphabet$layers), recycle0 = TRUE))
  paste0(recipes$start, layer[recipes$layer + 1])
}

# What all the members fitted to one problem share.
member_kit <- function(problem, recipes, control, orders) {
  design <- degree_design(problem)
  k <- min(ceiling(sqrt(problem$n)), max(recipes$k))
  points <- embed_nodes(problem, k)
  list(
    problem = problem, control = control, design = design, points = points,
    degrees = factor_degrees(problem, design), orders = spectral_orders(problem, points, k, orders)
  )
}

# `count` members without degree effects. Each is refined lightly: further sweeps would fit the same
# noise in every member, which averaging cannot remove. Refining pulls one layer's blocks toward
# the busiest layer's, so half of those are left as they start.
fit_recipe <- function(recipe, count, kit) {
  problem <- localise(kit$problem)
  starts <- member_starts(recipe, count, kit, problem)
  refined <- recipe$layer == 0 | (seq_len(count) + sample.int(2, 1)) %% 2 == 0
  unrefined <- graphon_control(max_sweeps = 0)
  c(
    members_from(starts[, refined, drop = FALSE], recipe$k, problem, kit$control),
    members_from(starts[, !refined, drop = FALSE], recipe$k, problem, unrefined)
  )
}

members_from <- function(starts, k, problem, control) {
  if (ncol(starts) == 0) {
    return(list())
  }
  found <- search_labels(
    problem$store, starts, k, control, problem$options,
    min_gain = (control$threshold %||% 0) * swap_noise(problem, k, control), keep_all = TRUE
  )
  lapply(seq_len(ncol(starts)), function(m) {
    labels <- found$labels[, m]
    prob <- shrunk_table(found$counts[[m]], problem)
    if (problem$high_density && k > 2 && length(problem$counts) <= 64) {
      prob <- denoised_table(prob, tabulate(labels, k))
    }
    list(labels = labels, prob = prob)
  })
}

# Spectral members shift their cuts, so that their average has no steps.
member_starts <- function(recipe, count, kit, problem) {
  k <- recipe$k
  if (recipe$layer > 0) {
    linked <- problem$alphabet$layers[, recipe$layer]
    return(metis_starts(problem$store, k, count, problem$options, linked))
  }
  if (recipe$start != "spectral") {
    return(make_starts(problem, k, rep(recipe$start, count), kit$points))
  }
  orders <- rep_len(sample.int(ncol(kit$orders)), count)
  shifts <- ((seq_len(count) - stats::runif(1)) / count - 0.5) * (problem$n >= 3 * k)
  vapply(seq_len(count), function(m) {
    cut_order(kit$orders[, orders[m]], k, shifts[m])
  }, integer(problem$n))
}

with_degrees <- function(member, kit) {
  member$effects <- degree_effects(member, kit$problem, kit$design, kit$degrees)
  member
}
