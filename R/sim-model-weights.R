# Graphons of weights. A pair has one weight, or variable, for each layer and direction. The fields:
#
#   layers       their names, or NULL
#   weights      a law, list(quantile, cdf, density); with layers, a list of them
#   correlation  variables x variables, or NULL

weighted_model <- function(weights, layers, envir) {
  if (is.null(layers)) {
    return(list(type = "weighted", weights = find_distribution(weights, envir)))
  }
  check_distinct_names(if (is.character(layers)) c("none", layers), "The {.arg layers}")
  shared <- rlang::is_string(weights) || is.list(weights) && any(vapply(weights, is.function, NA))
  laws <- if (shared) rep(list(weights), length(layers)) else by_layer(as.list(weights), layers)
  if (is.null(laws)) {
    abort_decographon(
      "{.arg weights} must be one distribution, or one for each of the layers {.val {layers}}."
    )
  }
  list(type = "weighted", layers = layers, weights = unname(lapply(laws, find_distribution, envir)))
}

# A list with an element for each layer, matched by name if it has names; else NULL.
by_layer <- function(x, layers) {
  if (is.list(x) && length(x) == length(layers)) {
    if (is.null(names(x))) x else if (setequal(names(x), layers)) x[layers]
  }
}

find_distribution <- function(weights, envir) {
  prefixes <- c(quantile = "q", cdf = "p", density = "d")
  if (rlang::is_string(weights)) {
    found <- lapply(prefixes, function(prefix) {
      name <- paste0(prefix, weights)
      get0(name, envir, mode = "function") %||% get0(name, asNamespace("stats"), mode = "function")
    })
    if (is.null(found$quantile)) {
      abort_decographon("{.arg weights} is {.val {weights}}, but there is no {.fn q{weights}}.")
    }
    return(found)
  }
  valid <- is.list(weights) && all(names(weights) %in% names(prefixes)) &&
    "quantile" %in% names(weights) && all(vapply(weights, is.function, TRUE))
  if (!valid) {
    abort_decographon(
      "{.arg weights} must be a distribution's name, such as {.val gamma}, or a list of functions
       named {.field quantile} and, optionally, {.field cdf} and {.field density}."
    )
  }
  weights
}

is_weighted_model <- function(x) {
  all_pass(model_laws(x), function(law) is.function(law$quantile)) &&
    (is.null(x$layers) || is_text(x$layers, length(x$weights))) &&
    (is.null(x$correlation) || is_finite_matrix(x$correlation, length(model_laws(x))))
}

# For each variable, its law.
model_laws <- function(model) {
  laws <- if (is.null(model[["layers"]])) list(model$weights) else model$weights
  rep(laws, 1 + is_directed_model(model))
}

# For each variable, that of the opposite direction; NULL without directions.
model_mirror <- function(model) {
  if (is_directed_model(model)) variable_mirror(length(model_laws(model)) %/% 2L)
}

check_correlation <- function(correlation, model) {
  if (is.null(correlation)) {
    return(NULL)
  }
  count <- model_kind(model)$correlated(model)
  if (count < 2) {
    abort_decographon(c(
      "{.arg correlation} is for weights in several layers, or in two directions.",
      i = "Without weights, {.arg f} gives the joint probabilities itself."
    ))
  }
  if (is_number(correlation)) {
    correlation <- correlation + (1 - correlation) * diag(count)
  }
  if (!is_correlation(correlation, count)) {
    abort_decographon(
      "{.arg correlation} must be one number from {signif(-1 / (count - 1), 3)} to 1, or a
       {count} x {count} correlation matrix that is positive semidefinite."
    )
  }
  mirror <- if (!is_two_mode_model(model)) model_mirror(model)
  if (!is.null(mirror) && max(abs(correlation[mirror, mirror] - correlation)) > 1e-8) {
    abort_decographon("{.arg correlation} must stay the same when the two directions are swapped.")
  }
  unname(correlation) + 0
}

is_correlation <- function(x, count) {
  are_finite(x) && identical(dim(x), c(count, count)) && isSymmetric(unname(x)) &&
    all(abs(diag(x) - 1) < 1e-8) && min(eigen(x, TRUE, only.values = TRUE)$values) > -1e-8
}

check_distributions <- function(model, x, y) {
  levels <- c(0.1, 0.5, 0.9)
  Map(function(law, parameters) {
    quantiles <- vapply(levels, function(p) weight_law(law, "quantile", p, parameters), x)
    if (any(quantiles[, -1] < quantiles[, -length(levels)])) {
      abort_decographon("The {.field quantile} function of {.arg weights} must not decrease.")
    }
    if (!is.null(law$cdf)) {
      reached <- apply(quantiles, 2, function(at) weight_law(law, "cdf", at, parameters))
      if (any(t(reached) < levels - 1e-4)) {
        abort_decographon(
          "The {.field cdf} and the {.field quantile} function of {.arg weights} do not agree."
        )
      }
    }
  }, model_laws(model), model_parameters(model, x, y))
}

# For each variable, its `link` and then its law's parameters: each a vector along the points.
model_parameters <- function(model, x, y) {
  do.call(c, for_each_arc(model, x, y, function(x, y) unname(layer_parameters(model, x, y))))
}

# The same for each layer, in the direction from x to y.
layer_parameters <- function(model, x, y) {
  lapply(layer_lists(model, call_graphon(model$f, x, y)), checked_parameters, x, y)
}

layer_lists <- function(model, value) {
  layers <- model[["layers"]]
  if (is.null(layers)) {
    return(list(value))
  }
  stats::setNames(by_layer(value, layers) %||% abort_decographon(
    "{.arg f} must return a list with a list of parameters for each of the layers {.val {layers}}."
  ), layers)
}

checked_parameters <- function(parameters, x, y) {
  if (is.matrix(parameters)) {
    parameters <- as.data.frame(parameters)
  }
  usable <- function(value) is.numeric(value) && length(value) %in% c(1, length(x)) && !anyNA(value)
  named <- is.list(parameters) && rlang::is_named(parameters)
  if (!named || !all(vapply(parameters, usable, TRUE))) {
    abort_decographon(
      "With {.arg weights}, {.arg f} must return a named list of {.field link} and the
       distribution's parameters, each one number or one per point, and none missing."
    )
  }
  link <- parameters[["link"]] %||% 1
  if (any(link < 0 | link > 1)) {
    abort_decographon(
      "{.field link} must be a probability from 0 to 1, but it is not at
       {format_point(x, y, which(link < 0 | link > 1)[1])}."
    )
  }
  lapply(c(list(link = link), parameters[names(parameters) != "link"]), rep_len, length(x))
}

# The "quantile", "cdf" or "density" of an edge's weight, given that there is an edge. `at` is one
# number, or one per point.
weight_law <- function(law, part, at, parameters) {
  law <- law[[part]]
  if (is.null(law)) {
    abort_decographon(c(
      "This needs the {.field {part}} of the graphon's weights.",
      i = "Add it to {.arg weights} in {.fn graphon_model}."
    ))
  }
  at <- rep_len(at, length(parameters$link))
  value <- withCallingHandlers(rlang::exec(law, at, !!!parameters[-1]), error = function(error) {
    abort_decographon("The {.field {part}} function of {.arg weights} failed.", parent = error)
  })
  if (!is.numeric(value) || length(value) != length(at) || !all(is.finite(value))) {
    abort_decographon(c(
      "The {.field {part}} function of {.arg weights} must return a finite number for each point.",
      i = "Check that {.arg f} returns valid parameters over the whole unit square."
    ))
  }
  as.numeric(value)
}

# Points x variables.
variable_links <- function(parameters) {
  do.call(cbind, lapply(parameters, `[[`, "link"))
}

# Weights, as a vector or as pairs x variables. `picked` is as in draw_finite().
#
# A weight's level is uniform, and there is an edge where it is below `link`. It then serves again,
# as its ratio to `link` is uniform too.
draw_weighted <- function(model, x, y, picked = NULL) {
  parameters <- model_parameters(model, x, y)
  laws <- model_laws(model)
  if (length(laws) == 1) {
    link <- parameters[[1]]$link
    check_picked(link, picked, x, y)
    level <- stats::runif(length(x)) * (picked %||% 1) / link
    return(weights_at(laws[[1]], parameters[[1]], level, level < 1))
  }
  links <- variable_links(parameters)
  level <- copula_levels(model$correlation %||% diag(length(laws)), links, picked, x, y) / links
  do.call(cbind, lapply(seq_along(laws), function(one) {
    weights_at(laws[[one]], parameters[[one]], 1 - level[, one], level[, one] < 1)
  }))
}

weights_at <- function(law, parameters, level, linked) {
  edges <- which(linked)
  if (length(edges) == length(level)) {
    return(weight_law(law, "quantile", level, parameters))
  }
  weights <- numeric(length(level))
  if (length(edges) > 0) {
    weights[edges] <- weight_law(law, "quantile", level[edges], lapply(parameters, `[`, edges))
  }
  weights
}

# Pairs x variables: uniform levels with a Gaussian copula.
#
# The chance that some variable has an edge has no closed form, so a pair that was picked with a
# probability below 1 is drawn as by Karp and Luby. One variable is chosen in proportion to its
# link, and the levels are drawn given that it has an edge. An outcome with m edges can arise in m
# ways, and is kept with the probability 1 / m.
copula_levels <- function(correlation, links, picked, x, y) {
  axes <- fixed_eigen(correlation)
  root <- sqrt(pmax(axes$values, 0)) * t(axes$vectors)
  scores <- matrix(stats::rnorm(length(links)), nrow(links)) %*% root
  rare <- which(picked < 1)
  if (length(rare) == 0) {
    return(stats::pnorm(scores))
  }
  chosen <- draw_picked(links[rare, , drop = FALSE], picked[rare], x[rare], y[rare])
  scores[rare[chosen == 0], ] <- Inf
  place <- cbind(rare, chosen)[chosen > 0, , drop = FALSE]
  rare <- place[, 1]
  shift <- stats::qnorm(stats::runif(length(rare)) * links[place]) - scores[place]
  scores[rare, ] <- scores[rare, ] + shift * correlation[place[, 2], ]
  levels <- stats::pnorm(scores)
  ways <- rowSums(levels < links)[rare]
  levels[rare[stats::runif(length(rare)) * ways > 1], ] <- 1
  levels
}
