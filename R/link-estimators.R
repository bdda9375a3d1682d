# Here an estimator is a function of a trial (see run_mask()). It returns list(score, prob) for the
# hidden pairs, where `prob` may be NULL.

# A named list of them. Its attribute `labels` is what print() and plot() call each.
link_estimators <- function(fit, baselines, g, arguments) {
  fits <- check_fit_functions(fit, g)
  standard <- list(
    "single layer" = link_scorer(fits[[1]], arguments, alone = TRUE),
    ensemble = link_scorer(fit_graphon_ensemble, list()),
    "common neighbours" = score_estimator(common_neighbours),
    "degree product" = score_estimator(degree_product)
  )
  baselines <- setdiff(baselines, names(fits))
  own <- if (is.function(fit)) sprintf("%s()", exported_name(fit))
  own <- if (length(own) == 1) own else names(fits)
  labels <- replace(rlang::set_names(baselines), "ensemble", "fit_graphon_ensemble()")
  labels["single layer"] <- paste0(
    own[1], if (length(graph_layers(g)) > 1) ", single layer" else ", links alone"
  )
  structure(
    c(lapply(fits, link_scorer, arguments), standard[baselines]),
    labels = unname(c(own, labels[baselines]))
  )
}

# The name of `fit`, if it is one of the package's estimators.
exported_name <- function(fit) {
  names <- grep("^fit_", getNamespaceExports("decographon"), value = TRUE)
  Filter(function(name) identical(getExportedValue("decographon", name), fit), names)
}

check_fit_functions <- function(fit, g) {
  if (is.function(fit)) {
    name <- c(sub("^fit_(graphon_)?", "", exported_name(fit)), "fit")[1]
    if (name == "graphon") {
      name <- if (g$type == "binary") "histogram" else "decorated"
    }
    return(stats::setNames(list(fit), name))
  }
  functions <- is.list(fit) && length(fit) > 0 && all(vapply(fit, is.function, NA))
  if (!functions || !rlang::is_named(fit) || anyDuplicated(names(fit))) {
    abort_decographon(c(
      "{.arg fit} must be a function, or a list of functions with distinct names, not
       {describe_value(fit)}.",
      i = "Each mask needs a new fit, so pass {.code fit = fit_graphon} and not its result."
    ))
  }
  fit
}

# With one layer, "single layer" has only labels or weights to leave out, and must be asked for.
check_baselines <- function(baselines, g, is_default) {
  known <- eval(formals(link_prediction)$baselines)
  baselines <- vapply(baselines, check_choice, "", known, arg = "baselines", USE.NAMES = FALSE)
  is_idle <- length(graph_layers(g)) < 2 && (is_default || g$type %in% c("binary", "multiplex"))
  setdiff(baselines, if (is_idle) "single layer")
}

link_scorer <- function(fit, arguments, alone = FALSE) {
  force(fit)
  force(arguments)
  function(trial) {
    if (alone) {
      trial <- single_layer_trial(trial)
      arguments$bins <- NULL
    }
    masked <- trial$graph
    score <- hidden_scores(do.call("fit", c(list(quote(masked)), arguments)), masked, trial)
    list(score = score, prob = if (min(score) >= 0 && max(score) <= 1) score)
  }
}

# Of what is given, only the target's own reverse is left.
single_layer_trial <- function(trial) {
  layers <- graph_layers(trial$graph)
  reverse <- reverse_names(layers)[if (is.null(layers)) 1 else match(trial$layer, layers)]
  given <- if (pair_space(trial$graph)$directed) trial$given[names(trial$given) %in% reverse]
  trial$graph <- target_graph(trial$graph, trial$layer)
  trial[c("layer", "given")] <- list(NULL, rlang::set_names(as.list(given), "reverse"))
  trial
}

hidden_scores <- function(model, masked, trial) {
  pairs <- named_pairs(masked, trial$hidden)
  space <- pair_space(masked)
  sizes <- rep_len(side_sizes(space), 2)
  score <- if (inherits(model, "graphon_fit")) {
    predict_target(model, pairs, trial)
  } else if (is.function(model)) {
    model(pairs, trial$given)
  } else if (length(dim(model)) == 2 && all(dim(model) == masked$n)) {
    model[cbind(trial$hidden$i, trial$hidden$j)]
  } else if (identical(dim(model), sizes) && !space$directed) {
    model[cbind(trial$hidden$i, trial$hidden$j - space$rows)]
  } else {
    abort_decographon(
      "An estimator must return a fit, a function or a {sizes[1]} x {sizes[2]} matrix, not
       {describe_value(model)}."
    )
  }
  if (!is.numeric(score) || length(score) != nrow(pairs) || anyNA(score)) {
    abort_decographon(
      "An estimator must give a number for each of the {nrow(pairs)} hidden pairs, none missing."
    )
  }
  as.numeric(score)
}

# An estimator may have fitted only some of the layers, or dropped their weights or directions.
predict_target <- function(model, pairs, trial) {
  variables <- given_variables(model$alphabet)
  given <- trial$given[names(trial$given) %in% names(variables)]
  flags <- vapply(variables[names(given)], is.logical, NA)
  given[flags] <- lapply(given[flags], `!=`, 0)
  layer <- if (!is.null(trial$layer) && !is.null(graph_layers(model$graph))) {
    layer_names(model$graph, trial$layer)
  }
  # The hidden pairs themselves judge a score that rests on few edges.
  suppressWarnings(
    predict(model, pairs, if (is.null(layer)) "link" else "layer", given = given, layer = layer),
    classes = "decographon_warning_few_edges"
  )
}

# `score(links, pairs, space)` takes the result of target_links(). It must leave out a pair's own
# link, so that an observed pair is scored as a hidden one would be.
score_estimator <- function(score) {
  force(score)
  function(trial) {
    space <- pair_space(trial$graph)
    links <- target_links(trial$graph, trial$layer)
    share <- pmax(node_pairs(space) - diff(links$unobserved$start), 1) / node_pairs(space)
    scaled <- function(pairs) score(links, pairs, space) / (share[pairs$i] * share[pairs$j])
    hidden <- scaled(trial$hidden)
    shown <- trial$shown
    prob <- if (length(shown$i) > 0) calibrate(scaled(shown), shown$link, hidden, shown$weight)
    list(score = hidden, prob = prob)
  }
}

common_neighbours <- function(links, pairs, space) {
  if (is_two_mode(space)) {
    return(three_link_paths(links$union, pairs))
  }
  count_shared(links$union, links$union, pairs, core_options())$count
}

# Each neighbour of the quieter end adds its common neighbours with the other end. Where the pair is
# linked, degree(i) + degree(j) - 1 of those walks use its own link.
three_link_paths <- function(rows, pairs) {
  degrees <- lapply(pairs[c("i", "j")], row_sizes, rows = rows)
  quieter <- ifelse(degrees$i <= degrees$j, pairs$i, pairs$j)
  other <- pairs$i + pairs$j - quieter
  sizes <- pmin(degrees$i, degrees$j)
  chunks <- split(seq_along(sizes), as.integer(cumsum(as.numeric(sizes)) / 2^20))
  walks <- lapply(chunks, function(chunk) {
    steps <- list(
      i = rows$node[sequence(sizes[chunk], rows$start[quieter[chunk]] + 1L)] + 1L,
      j = rep.int(other[chunk], sizes[chunk])
    )
    total <- c(0, cumsum(count_shared(rows, rows, steps, core_options())$count))
    diff(total[c(0, cumsum(sizes[chunk])) + 1])
  })
  linked <- count_shared(rows, rows, pairs, core_options())$linked
  unlist(walks, use.names = FALSE) - linked * (degrees$i + degrees$j - 1)
}

degree_product <- function(links, pairs, space) {
  out <- links$ways[[1]]
  into <- links$ways[[length(links$ways)]]
  own <- count_shared(out, into, pairs, core_options())$linked
  (row_sizes(out, pairs$i) + 0.5 - own) * (row_sizes(into, pairs$j) + 0.5 - own)
}

# The probability of a link at the scores `at`, by logistic regression on the log of the score, with
# a level of its own for zero. One more pair, half a link and spread over all the distinct scores,
# keeps the coefficients finite when the scores separate the links.
calibrate <- function(score, link, at, weight = 1) {
  terms <- function(x) cbind(1, x > 0, log(x + (x == 0)))
  distinct <- unique(score)
  totals <- rowsum(cbind(link, 1) * weight, match(score, distinct))
  pairs <- totals[, 2] + 1 / length(distinct)
  coefficients <- stats::glm.fit(
    terms(distinct), (totals[, 1] + 0.5 / length(distinct)) / pairs, pairs,
    family = stats::quasibinomial(), control = list(maxit = 100)
  )$coefficients
  stats::plogis(drop(terms(at) %*% replace(coefficients, is.na(coefficients), 0)))
}
