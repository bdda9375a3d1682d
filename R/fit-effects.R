# The effects of covariates, from a mixed model (R/fit-mixed.R) for each layer's links and for its
# weights. The models share groups of nodes, which the data leave in some doubt. So several
# groupings are drawn (R/fit-effects-groups.R), and the estimates are their average.

# The pairs without an edge that a sample has for each edge: `enough` add little to what more would
# tell, and a large graph gets the `least`. Up to `pairs`, a graph keeps them all.
other_pairs <- c(least = 3, enough = 30, pairs = 1e5)

# The covariates, with these fields added:
#
#   centre      each term's mean over the pairs
#   estimate    as in effect_names(), with its `vcov`. It is NA for a layer that does not vary.
#   nodes       nodes x the columns of tilt_flags(): sending effects by layer, then receiving ones
#   covariance  theirs within groups, as in join_layers(), and their effective number `df`
#   weights     the last five for the weights, and whether each layer is `logged`; or NULL
#   labels      the last grouping
#
# If the number of blocks `k` is given, there are no more groups than that on each side.
fit_effects <- function(graph, covariates, control, k = NULL) {
  if (is.null(covariates)) {
    return(NULL)
  }
  space <- pair_space(graph)
  most <- if (is.numeric(k)) check_side_blocks(k, space, control$init) else sqrt(side_sizes(space))
  most <- ceiling(most)
  edges <- edge_states(graph)
  others <- other_pairs[c("least", "enough")] * max(length(edges$linked), graph$n)
  others <- max(others[[1]], min(others[[2]], most_effect_pairs / 2), other_pairs[["pairs"]])
  data <- effect_data(state_problem(edges, NULL, control$threads), covariates, others)
  models <- effect_models(graph, data, edges, control$node_effects)
  is_given <- is.numeric(control$init) && control$max_sweeps == 0
  labels <- if (is_given) control$init else node_sides(data$space)
  check_estimable(data, labels)
  first <- fit_grouping(models, labels, data)
  draws <- if (is_given || all(most == 1)) {
    list(first)
  } else {
    with_progress(control$progress, "Fitting the covariates", function(tick) {
      fit_groupings(first, models, data, edges, most, control$starts, tick)
    })
  }
  found <- pool_groupings(draws)
  warn_effects(found, draws)
  if (isTRUE(attr(draws, "is_short"))) {
    warn_unsettled(found, first)
  }
  fields_of <- function(part) {
    c(found[[part]][c("estimate", "vcov")], if (control$node_effects) {
      nodes <- moved_nodes(first, models, part, found[[part]]$estimate)
      list(nodes = nodes, covariance = found[[part]]$covariance, df = first[[part]]$df)
    })
  }
  c(data$covariates, fields_of("links"), list(
    weights = if (!is.null(models$weights)) c(fields_of("weights"), models["logged"]),
    labels = draws[[length(draws)]]$labels
  ))
}

# The node effects of the `first` fit, which has one group, had its coefficients been `estimate`.
# They account for each node's degree and total weight, whatever its group.
moved_nodes <- function(first, models, part, estimate) {
  nodes <- first[[part]]$nodes
  layers <- length(models[[part]])
  change <- matrix(first[[part]]$estimate - estimate, layers)
  terms <- seq_len(ncol(change))
  for (layer in which(lengths(models[[part]]) > 0)) {
    from <- first$fits[[part]][[layer]]
    absorbed <- from$absorbed[seq_along(from$nodes), terms, drop = FALSE]
    shift <- absorbed %*% (change[layer, ] * models[[part]][[layer]]$design$scale[terms])
    columns <- seq(layer, ncol(nodes), layers)
    nodes[, columns] <- nodes[, columns] + drop(shift)
  }
  nodes
}

# list(links, weights, logged). The first two have a model for each layer, or NULL where there is
# nothing to explain.
effect_models <- function(graph, data, edges, node_effects) {
  layers <- seq_len(ncol(data$flags) / (1 + data$space$directed))
  links <- lapply(layers, function(layer) {
    flags <- data$flags[, layer]
    if (varies(flags[unique(c(data$pairs$code, data$mirror[data$pairs$code]))])) {
      links_model(layer, data, node_effects)
    }
  })
  arcs <- offset_arcs(graph)
  terms <- function(i, j) covariate_values(data$covariates, i, j)
  weights <- lapply(arcs, function(arcs) {
    if (varies(arcs$y)) {
      model <- weights_model(arcs, data$space, terms, data$options, node_effects = node_effects)
      c(model, list(place = state_places(edges, arcs)))
    }
  })
  if (sum(lengths(c(links, weights))) == 0) {
    abort_decographon(c(
      "Covariates have nothing to explain: all pairs or none have an edge, and no weights differ.",
      i = "Leave out {.arg covariates}."
    ))
  }
  list(
    links = links, weights = if (sum(lengths(weights)) > 0) weights,
    logged = vapply(arcs, `[[`, NA, "log")
  )
}

varies <- function(x) {
  length(x) > 1 && diff(range(x)) > 1e-12 * max(abs(x))
}

# `work(model, layer, part)` for each model, in the shape of `models`.
map_models <- function(models, work) {
  lapply(c(links = "links", weights = "weights"), function(part) {
    lapply(seq_along(models[[part]]), function(layer) {
      if (!is.null(models[[part]][[layer]])) work(models[[part]][[layer]], layer, part)
    })
  })
}

# All the models on one grouping: the summaries `links` and `weights`, and the `fits` as the starts
# of later ones. No more is kept of a fit, as it holds several copies of its design, and only the
# first gives node effects.
fit_grouping <- function(models, labels, data, starts = NULL) {
  layers <- map_models(models, function(model, layer, part) {
    fit <- fit_mixed(model$design, model$family, labels, starts[[part]][[layer]])
    list(
      start = fit[mixed_state], converged = fit$converged,
      nodes = if (is.null(starts)) model$unit * model$modes(fit) else 0,
      influence = mixed_influence(fit, length(data$covariates$terms), model$unit),
      covariance = lapply(fit$covariance, `*`, model$unit^2), df = node_df(fit$design, fit$spread)
    )
  })
  c(lapply(layers[lengths(layers) > 0], join_layers, data), list(
    labels = as.integer(labels), fits = lapply(layers, lapply, `[[`, "start"),
    converged = all(unlist(lapply(layers, lapply, `[[`, "converged")))
  ))
}

# list(estimate, vcov, is_faint, nodes, covariance, df) of all the layers. `covariance` has a row
# for each layer and side: the variances of sending and receiving, and their covariance.
join_layers <- function(fits, data) {
  names <- effect_names(data$covariates, data$alphabet)
  fitted <- which(lengths(fits) > 0)
  place <- c(t(matrix(seq_along(names), length(fits))[fitted, , drop = FALSE]))
  influence <- lapply(fits[fitted], `[[`, "influence")
  by_name <- function(field) {
    found <- as.numeric(unlist(lapply(influence, `[[`, field)))
    stats::setNames(replace(rep(NA_real_, length(names)), place, found), names)
  }
  vcov <- matrix(NA_real_, length(names), length(names), dimnames = list(names, names))
  if (length(fitted) > 0) {
    vcov[place, place] <- mixed_covariance(influence)
  }
  ways <- 1 + data$space$directed
  nodes <- array(0, c(data$space$n, length(fits), ways))
  covariance <- array(0, c(length(side_sizes(data$space)), length(fits), 3))
  for (layer in fitted) {
    nodes[, layer, ] <- fits[[layer]]$nodes
    entries <- vapply(fits[[layer]]$covariance, function(x) rep_len(x, 4)[c(1, 4, 2)], numeric(3))
    covariance[, layer, ] <- t(entries)
  }
  list(
    estimate = by_name("estimate"), vcov = vcov, is_faint = by_name("is_faint"),
    nodes = matrix(nodes, data$space$n), covariance = matrix(covariance, ncol = 3),
    df = sum(unlist(lapply(fits, `[[`, "df")))
  )
}

# The law of total variance adds the spread among the groupings to the mean of their covariances.
pool_groupings <- function(draws) {
  lapply(rlang::set_names(intersect(c("links", "weights"), names(draws[[1]]))), function(part) {
    parts <- lapply(draws, `[[`, part)
    fields <- c("estimate", "vcov", "is_faint", "covariance")
    pooled <- lapply(rlang::set_names(fields), function(field) {
      Reduce(`+`, lapply(parts, `[[`, field)) / length(parts)
    })
    if (length(parts) > 1) {
      pooled$vcov <- pooled$vcov + stats::cov(do.call(rbind, lapply(parts, `[[`, "estimate")))
    }
    pooled
  })
}

warn_effects <- function(found, draws) {
  for (part in names(found)) {
    faint <- names(which(found[[part]]$is_faint > 0.5))
    if (length(faint) > 0) {
      warn_decographon(c(
        "The data hardly determine the effect of {list_of(faint, 'covariate')} on the {part}.",
        i = "The edges may be too few, or all have one value of it, or it may follow the groups
             or the other terms. Do not trust its estimate or its interval.",
        i = "If the groups follow it, {.code k = 1} gives its effect without groups."
      ), "faint_effect")
    }
  }
  if (!all(vapply(draws, `[[`, NA, "converged"))) {
    warn_decographon(c(
      "The fit of the covariates did not converge.",
      i = "Use fewer terms, or {.code graphon_control(node_effects = FALSE)}."
    ), "not_converged")
  }
}

# Without whole chains, the groups remove about nine tenths of the confounding. So where they move
# an estimate by more standard errors than this, over a third of one is left.
unsettled_shift <- 3

warn_unsettled <- function(found, first) {
  for (part in names(found)) {
    shift <- abs(found[[part]]$estimate - first[[part]]$estimate) / sqrt(diag(found[[part]]$vcov))
    moved <- names(which(shift > unsettled_shift))
    if (length(moved) > 0) {
      warn_decographon(c(
        "The interval for the effect of {list_of(moved, 'covariate')} on the {part} is too narrow.",
        i = "The estimate depends on the nodes' groups, and the graph is too large to allow fully
             for the doubt about those."
      ), "unsettled_groups")
    }
  }
}

# A covariate that the pairs of groups determine cannot be told from their intercepts.
check_estimable <- function(data, labels) {
  terms <- rbind(data$values$forth, data$values$back)
  cell <- group_cells(labels, data$pairs$i, data$pairs$j, 1 + data$space$directed)
  within <- terms - (rowsum(terms, cell) / tabulate(cell))[cell, , drop = FALSE]
  size <- pmax(sqrt(colSums(terms^2)), .Machine$double.xmin)
  decomposition <- qr(within / rep(size, each = nrow(terms)), LAPACK = TRUE)
  lost <- decomposition$pivot[abs(diag(qr.R(decomposition))) < 1e-7]
  if (length(lost) > 0) {
    abort_decographon(c(
      "The covariate {.field {colnames(terms)[lost[1]]}} is collinear with the blocks, or constant
       among the observed pairs.",
      i = "Leave it out, or use other blocks."
    ))
  }
}
