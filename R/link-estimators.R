# Here an estimator is a function of a trial (see run_mask()). It returns list(score, prob) for the
# hidden pairs, where `prob` may be NULL.

link_estimators <- function(fit, baselines, g, arguments) {
  fits <- check_fit_functions(fit, g)
  baselines <- check_baselines(baselines)
  if (g$type == "binary" || identical(ncol(g$alphabet$layers), 1L)) {
    baselines <- setdiff(baselines, "single layer")
  }
  standard <- list(
    "single layer" = fit_estimator(fits[[1]], arguments, alone = TRUE),
    ensemble = fit_estimator(fit_graphon_ensemble, list()),
    "common neighbours" = score_estimator(common_neighbours),
    "degree product" = score_estimator(degree_product)
  )
  c(lapply(fits, fit_estimator, arguments), standard[setdiff(baselines, names(fits))])
}

check_fit_functions <- function(fit, g) {
  if (is.function(fit)) {
    name <- if (identical(fit, fit_graphon)) {
      if (g$type == "binary") "histogram" else "decorated"
    } else if (identical(fit, fit_graphon_ensemble)) {
      "ensemble"
    }
    return(stats::setNames(list(fit), name %||% "fit"))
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

check_baselines <- function(baselines) {
  known <- eval(formals(link_prediction)$baselines)
  vapply(baselines, check_choice, "", known, arg = "baselines", USE.NAMES = FALSE)
}

fit_estimator <- function(fit, arguments, alone = FALSE) {
  force(fit)
  force(arguments)
  function(trial) {
    if (alone) {
      trial[c("graph", "layer", "given")] <- list(target_graph(trial), NULL, list())
      arguments$bins <- NULL
    }
    masked <- trial$graph
    score <- hidden_scores(do.call("fit", c(list(quote(masked)), arguments)), masked, trial)
    list(score = score, prob = if (min(score) >= 0 && max(score) <= 1) score)
  }
}

hidden_scores <- function(model, masked, trial) {
  pairs <- named_pairs(masked, trial$hidden)
  score <- if (inherits(model, "graphon_fit")) {
    predict_target(model, pairs, trial)
  } else if (is.function(model)) {
    model(pairs, trial$given)
  } else if (length(dim(model)) == 2 && all(dim(model) == masked$n)) {
    model[cbind(trial$hidden$i, trial$hidden$j)]
  } else {
    abort_decographon(
      "An estimator must return a fit, a function or a {masked$n} x {masked$n} matrix, not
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

# An estimator may have fitted only some of the layers, or the target as a binary graph.
predict_target <- function(model, pairs, trial) {
  layers <- colnames(model$alphabet$layers)
  if (is.null(trial$layer) || is.null(layers)) {
    return(predict(model, pairs, type = "link"))
  }
  given <- trial$given[names(trial$given) %in% layers]
  predict(model, pairs, type = "layer", given = given)[, layer_names(model$graph, trial$layer)]
}

# The masked target as a binary graph.
target_graph <- function(trial) {
  g <- trial$graph
  pairs <- store_pairs(g$store)
  store <- store_from_pairs(g$n, pairs$i, pairs$j, is_target(g, trial$layer, pairs$value), 2)
  drawn_graph("binary", g$nodes, number_alphabet(1, "binary"), store, numeric_ids = g$numeric_ids)
}

# `score(links, observed, pairs)` takes the target's sparse adjacency matrix and the number of
# observed pairs at each node. It must leave out what `pairs$link` says of a pair itself, so that an
# observed pair is scored as a hidden one would be.
score_estimator <- function(score) {
  force(score)
  function(trial) {
    n <- trial$graph$n
    pairs <- store_pairs(trial$graph$store)
    link <- is_target(trial$graph, trial$layer, pairs$value)
    ends <- function(keep) c(pairs$i[keep], pairs$j[keep])
    edges <- which(link)
    links <- Matrix::sparseMatrix(ends(edges), c(pairs$j[edges], pairs$i[edges]),
      x = 1, dims = c(n, n)
    )
    observed <- pmax(n - 1 - tabulate(ends(is.na(link)), n), 1)
    hidden <- score(links, observed, trial$hidden)
    prob <- if (length(trial$shown$i) > 0) {
      calibrate(score(links, observed, trial$shown), trial$shown$link, hidden)
    }
    list(score = hidden, prob = prob)
  }
}

common_neighbours <- function(links, observed, pairs) {
  rows <- unique(pairs$i)
  shared <- as.matrix(Matrix::crossprod(links[, rows, drop = FALSE], links))
  scale_to_all_pairs(shared[cbind(match(pairs$i, rows), pairs$j)], observed, pairs)
}

degree_product <- function(links, observed, pairs) {
  degree <- Matrix::colSums(links) + 0.5
  own <- pairs$link %||% 0
  scale_to_all_pairs((degree[pairs$i] - own) * (degree[pairs$j] - own), observed, pairs)
}

scale_to_all_pairs <- function(count, observed, pairs) {
  count * (length(observed) - 1)^2 / (observed[pairs$i] * observed[pairs$j])
}

# The probability of a link at the scores `at`, by logistic regression on the log of the score, with
# a level of its own for zero. One more pair, half a link and spread over all the distinct scores,
# keeps the coefficients finite when the scores separate the links.
calibrate <- function(score, link, at) {
  terms <- function(x) cbind(1, x > 0, log(x + (x == 0)))
  distinct <- unique(score)
  totals <- rowsum(cbind(link, 1), match(score, distinct))
  pairs <- totals[, 2] + 1 / length(distinct)
  coefficients <- stats::glm.fit(
    terms(distinct), (totals[, 1] + 0.5 / length(distinct)) / pairs, pairs,
    family = stats::quasibinomial(), control = list(maxit = 100)
  )$coefficients
  stats::plogis(drop(terms(at) %*% replace(coefficients, is.na(coefficients), 0)))
}
