#' Test whether two layers are independent, given the nodes' positions
#'
#' Two layers are correlated over the pairs of nodes whenever both depend on the same positions:
#' hubs are hubs in both. This tests whether they go together beyond that, pair by pair. In a
#' directed graph it can also test whether the two directions do, which is reciprocity.
#'
#' An ensemble ([fit_graphon_ensemble()]) gives each pair's expected value in each layer. The sum
#' over the pairs of the product of the two residuals, divided by its standard deviation, is
#' approximately standard normal if the layers are independent.
#'
#' No fit finds the positions exactly, and what it misses is shared by the layers, which shifts that
#' statistic. The shift is measured on graphs that are simulated from the fit with independent
#' layers, and is subtracted. Those graphs are smoother than the truth, so the shift is taken to be
#' uncertain by its own size.
#'
#' Weights are compared by their ranks, in a few classes, with no edge as zero. Labels count as
#' edges. A rejection shows dependence that the ensemble cannot explain. That includes groups too
#' small for it to find, such as three nodes that are linked in both layers.
#'
#' @param g A [decorated_graph()], or anything that it accepts.
#' @param layers Two layers, by name or position; or one layer of a directed graph, for its two
#'   directions. By default, the graph's two layers, or the directions of its only one.
#' @param simulations The number of simulated graphs. Each is compared with its own truth, so a few
#'   are enough. They follow your [future plan][decographon_parallel].
#' @return An `htest`, whose `estimate` is the correlation of the residuals.
#' @examples
#' set.seed(1)
#' independent <- sample_decorated_graph(example_graphon("W1"), 80)
#' layer_test(independent)
#' @export
layer_test <- function(g, layers = NULL, simulations = 4) {
  name <- deparse1(substitute(g), nlines = 1)
  g <- decorated_graph(g)
  layers <- tested_layers(g, layers)
  simulations <- check_whole(simulations, min = 2, max = 1e4)
  design <- level_design(g, layers)
  observed <- level_graph(g, design, design$pairs)
  fit <- fit_graphon_ensemble(observed, test_members)
  found <- residual_association(observed, fit, design)
  shifts <- unlist(map_seeded(seq_len(simulations), function(index) {
    null <- level_graph(g, design, independent_pairs(fit, design))
    residual_association(null, fit_graphon_ensemble(null, test_members), design)$z -
      residual_association(null, fit, design)$z
  }))
  z <- (found$z - mean(shifts)) / sqrt(1 + mean(shifts)^2 + stats::var(shifts) / simulations)
  what <- if (length(layers) == 2) "two layers" else "the two directions"
  structure(
    list(
      statistic = c(z = z), p.value = 2 * stats::pnorm(-abs(z)),
      estimate = c("residual correlation" = found$correlation),
      null.value = c("residual correlation" = 0), alternative = "two.sided",
      method = paste("Test of independence of", what, "given the nodes' positions"),
      data.name = paste0(if (length(layers) > 0) paste(list_of(layers, "layer"), "of "), name)
    ),
    class = "htest"
  )
}

# The statistic averages over all pairs, so it gains nothing from more members than this.
test_members <- 8

# Two layers' names; or for the two directions, one name or none.
tested_layers <- function(g, layers) {
  known <- graph_layers(g)
  directed <- pair_space(g)$directed
  if (length(known) < 2 && !directed) {
    abort_decographon("{.fn layer_test} needs a graph with two layers, or with directions.")
  }
  chosen <- if (is.null(layers)) {
    known
  } else {
    known[match(layers, if (is.numeric(layers)) seq_along(known) else known)]
  }
  usable <- length(chosen) == 2 || directed && (length(chosen) == 1 || is.null(layers %||% known))
  if (!usable || anyNA(chosen) || anyDuplicated(chosen)) {
    abort_decographon(c(
      "{.arg layers} must name two different layers, or one of a directed graph.",
      i = if (is.null(known)) "Leave it out." else "The graph has {list_of(known, 'layer', 20)}."
    ))
  }
  chosen
}

# A draw in which the two sides of the test are independent: each comes from a graph of its own.
independent_pairs <- function(fit, design) {
  n <- fit$graph$n
  is_first <- seq_len(ncol(design$levels)) %in% design$first
  parts <- lapply(list(is_first, !is_first), function(side) {
    drawn <- simulate_graph(fit)
    pairs <- store_pairs(drawn$store)
    row <- match(drawn$alphabet$decorations, fit$alphabet$decorations)[pairs$value + 1L]
    code <- drop(design$levels %*% (design$step * side))
    list(key = cell_index(n, pairs$i, pairs$j), code = code[row])
  })
  hidden <- is.na(design$pairs$value)
  parts$hidden <- list(
    key = cell_index(n, design$pairs$i[hidden], design$pairs$j[hidden]), code = rep(NA, sum(hidden))
  )
  all <- bind_fields(parts)
  key <- unique(all$key)
  value <- as.vector(rowsum(all$code, match(all$key, key)))
  list(i = (key - 1) %% n + 1, j = (key - 1) %/% n + 1, value = value)
}

# list(z, correlation) of the residuals of `g` under `fit`. The variance is the larger of the
# observed one and the one that the fit expects: either alone is too small where few pairs have
# both edges.
residual_association <- function(g, fit, design) {
  pairs <- weighted_pairs(g$store)
  first <- design$first
  sums <- Reduce(`+`, lapply(chunk_ranges(length(pairs$i), nrow(design$scores)), function(part) {
    prob <- pair_probabilities(fit, pairs$i[part], pairs$j[part])
    expected <- prob %*% design$scores
    residual <- design$scores[pairs$code[part], , drop = FALSE] - expected
    variance <- pmax(prob %*% design$scores^2 - expected^2, 0)
    weight <- pairs$weight[part]
    product <- weight * rowSums(residual[, first, drop = FALSE] * residual[, -first, drop = FALSE])
    c(
      product = sum(product), observed = sum(product^2),
      expected = sum(weight * variance[, first] * variance[, -first]),
      one = sum(weight * residual[, first]^2), other = sum(weight * residual[, -first]^2)
    )
  }))
  least <- .Machine$double.xmin
  list(
    z = sums[["product"]] / sqrt(max(sums[c("observed", "expected")], least)),
    correlation = sums[["product"]] / sqrt(max(sums[["one"]] * sums[["other"]], least))
  )
}
