# From a pair's terms to the columns of each layer's regression. A `basis` remembers how:
#
#   term      for each of the layer's raw terms, what it measures
#   used      those that varied in training
#   centre, scale, low, high  their mean, standard deviation and range there
#   curved    the places among `used` that also enter squared and times each of the `gates`
#   gates     the places of the two ends' degrees
#
# The columns are the intercept, the used terms, the squares and the products.

# The standard deviations of the fixed priors, in log odds. The intercept and the graphon's slope
# are corrections to the graphon, and a covariate's prior, per standard deviation, only keeps its
# estimate finite when it separates the links.
prior_spread <- list(intercept = 3, graphon = 0.5, covariate = 10, dependence = 1)

# The least penalties of the local terms, and of their squares and products. Lower ones would let a
# small graph's regression recognise each node, and read a link off its degree.
least_penalty <- c(straight = 1, curved = 10)

# Squares and products treble the columns. They are worth that only with this many links to learn
# from. With several layers they gained nothing on the diseasome, so they are for one layer only.
least_links_for_curves <- 200

# The terms of `pairs`, which have i < j, as layers x directions x list(matrix by term). `base` is
# the graphon's pairs x patterns.
link_terms <- function(fit, pairs, base) {
  options <- core_options(fit$control$threads)
  local <- fit$local
  seen <- observed_ends(local$unobserved, local$space, pairs, options)
  ways <- list(local_terms(local, pairs, seen, options))
  ends <- list(pairs)
  if (local$space$directed) {
    turn <- function(x) list(i = x$j, j = x$i)
    union <- ways[[1]][[1]][names(ways[[1]][[1]]) != "other layers"]
    ends[[2]] <- turn(pairs)
    ways[[2]] <- local_terms(local, ends[[2]], turn(seen), options, union)
  }
  covariates <- lapply(ends, function(pairs) covariate_terms(fit$covariates, pairs))
  layers <- lapply(seq_along(local$links), function(layer) {
    lapply(seq_along(ways), function(way) {
      flag <- fit$outcomes[[c("forward", "backward")[way]]][, layer]
      odds <- log(pmax(base %*% cbind(flag, 1 - flag), least_probability))
      c(
        list(graphon = odds[, 1, drop = FALSE] - odds[, 2]), ways[[way]][[layer]],
        if (is_two_mode(local$space)) list(direction = rep(way, nrow(base))),
        if (layer %in% fit$outcomes$effects) list(covariates = covariates[[way]])
      )
    })
  })
  list(layers = layers, trust = local_trust(local, seen))
}

# Keeps logarithms finite.
least_probability <- 1e-100

covariate_terms <- function(covariates, pairs) {
  if (!is.null(covariates)) covariate_values(covariates, pairs$i, pairs$j)
}

bind_terms <- function(terms) {
  do.call(cbind, unname(terms))
}

# `ways` holds one layer's terms for each direction.
new_basis <- function(ways, curved) {
  x <- do.call(rbind, lapply(ways, bind_terms))
  widths <- vapply(ways[[1]], function(terms) if (is.null(terms)) 0L else NCOL(terms), 0L)
  term <- rep(names(widths), widths)
  facts <- vapply(seq_along(term), function(column) {
    values <- x[, column]
    ends <- c(min(values), max(values))
    spread <- sqrt(mean((values - mean(values))^2))
    c(mean(values), spread, ends, any(values > ends[1] & values < ends[2]))
  }, numeric(5))
  is_covariate <- term == "covariates"
  used <- which(facts[2, ] > 1e-9 | is_covariate)
  facts[2, facts[2, ] == 0] <- 1
  facts[3:4, is_covariate] <- c(-Inf, Inf)
  is_own <- !term %in% c("covariates", "other layers")
  list(
    term = term, used = used, centre = facts[1, used], scale = facts[2, used],
    low = facts[3, used], high = facts[4, used],
    curved = which(curved & (is_own & facts[5, ] == 1)[used]),
    gates = which(used %in% (match("degrees", term) + 0:1))
  )
}

# Terms are held to their range in training, so that the squares cannot run away beyond it.
basis_columns <- function(basis, terms, trust) {
  x <- bind_terms(terms)
  count <- nrow(x)
  columns <- lapply(seq_along(basis$used), function(place) {
    held <- pmin.int(pmax.int(x[, basis$used[place]], basis$low[place]), basis$high[place])
    (held - basis$centre[place]) / basis$scale[place]
  })
  curved <- columns[basis$curved]
  products <- lapply(columns[basis$gates], function(gate) lapply(curved, `*`, gate))
  x <- unlist(list(rep(1, count), columns, lapply(curved, `^`, 2), products))
  dim(x) <- c(count, length(x) / count)
  faint <- which(trust < 1)
  local <- which(column_terms(basis) != "covariates")
  x[faint, local] <- x[faint, local] * trust[faint]
  x
}

# What each column measures.
column_terms <- function(basis) {
  used <- basis$term[basis$used]
  c("intercept", used, rep(used[basis$curved], 1 + length(basis$gates)))
}

# list(penalty, family), as R/link-regression.R describes them.
basis_penalties <- function(basis) {
  term <- column_terms(basis)
  is_curved <- seq_along(term) > 1 + length(basis$used)
  family <- ifelse(is_curved, 3L, ifelse(term == "other layers", 2L, 1L))
  penalty <- unname(least_penalty[1 + is_curved])
  spread <- c(
    intercept = prior_spread$intercept, covariates = prior_spread$covariate,
    graphon = prior_spread$graphon * basis$scale[1]
  )[term]
  fixed <- !is.na(spread) & !is_curved
  list(penalty = replace(penalty, fixed, spread[fixed]^-2), family = replace(family, fixed, 0L))
}

# The regression's parts, without their penalties or coefficients: the layers, then the dependence.
link_parts <- function(fit, bases, terms) {
  layers <- lapply(seq_along(bases), function(layer) {
    list(
      x = lapply(terms$layers[[layer]], basis_columns, basis = bases[[layer]], trust = terms$trust),
      tilt = layer_tilt(fit$outcomes, layer, fit$local$space$directed)
    )
  })
  dependence <- lapply(asplit(fit$outcomes$dependence, 2), function(tilt) {
    list(x = list(matrix(terms$trust)), tilt = matrix(tilt))
  })
  c(layers, dependence)
}
