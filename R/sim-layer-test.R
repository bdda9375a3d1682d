#' Test whether layers are independent, given the nodes' positions
#'
#' Two layers are correlated over the pairs of nodes whenever both depend on the same positions:
#' hubs are hubs in both. This tests whether they go together beyond that, pair by pair, for two
#' layers or for every two of many. In a directed graph it can also test whether the two directions
#' do, which is reciprocity.
#'
#' It does not ask whether two layers, or two graphs, *differ*. For that, use [compare_graphs()].
#'
#' An ensemble ([fit_graphon_ensemble()]) gives each pair's expected value in each layer. The sum
#' over the pairs of the product of the two residuals, divided by its standard deviation, is
#' approximately standard normal if the layers are independent. Its variance is the larger of the
#' observed one and the one that the fit expects. Weights are compared by their ranks, in a few
#' classes, with no edge as zero. Labels count as edges.
#'
#' No fit finds the positions exactly, and what it misses is shared by the layers, which shifts that
#' statistic. The shift is measured on graphs that are simulated from the fit, and is subtracted.
#' Those graphs are smoother than the truth, so fits to them miss less. We therefore subtract a
#' further half of the error that the layers share in them, and add its square to the variance. That
#' half was chosen by simulation.
#'
#' @section When the test cannot be trusted:
#' The test assumes that the ensemble has found the structure that the layers share. It may not have
#' if the nodes' positions have several dimensions, or if there are many small groups, and
#' independent layers are then rejected far too often.
#'
#' Such structure shows in the residuals' products around triangles and squares of nodes, which
#' dependence at a pair leaves alone. `leftover_z` is the highest z score of those sums. Above 2.33,
#' there is a warning of class `decographon_warning_leftover`. A small p-value then means that the
#' layers depend on each other *or* share structure that was missed, and no test can say which. Many
#' real networks give this warning. The check looks at up to 2,000 nodes, or 500 with many layers.
#'
#' @section Many layers:
#' With more than two layers, one ensemble is fitted to them all, and every two are tested. Its
#' simulated graphs keep the fitted dependence, and weights have two classes, so a result differs
#' somewhat from that of the two layers alone. `tidy()` gives a row for each test:
#' * `layer1`, `layer2`: the layers.
#' * `estimate`, `statistic`, `p.value`: the residuals' correlation, its z score and its p-value.
#'   They are `NA` if a layer is the same at every pair.
#' * `p.adjusted`: the p-value after Holm's adjustment for the number of tests.
#' * `leftover_z`, `doubtful`: the check above, and whether it failed.
#'
#' `plot()` draws the correlations as a matrix.
#'
#' @param g A [decorated_graph()], or anything that it accepts; or a fit, for its graph. The test
#'   always fits an ensemble of its own, without covariates.
#' @param layers Two or more layers, by name or position; or one layer of a directed graph, for its
#'   two directions. By default, all the graph's layers, or the directions of its only one.
#' @param simulations The number of simulated graphs. Each is compared with its own truth, so a few
#'   are enough. They and the fit are random, so set a seed; more of them steady a p-value that is
#'   near your level. They follow your [future plan][decographon_parallel].
#' @param x,object The result for more than two layers.
#' @param ... Not used.
#' @return For one test, an `htest` whose `estimate` is the correlation of the residuals, with the
#'   further field `leftover_z`. For more, a `layer_tests`.
#' @examples
#' set.seed(1)
#' independent <- sample_decorated_graph(example_graphon("W1"), 80)
#' layer_test(independent)
#'
#' # A third layer that keeps half of the first one's edges
#' layers <- as.array(independent)
#' kept <- upper.tri(diag(80)) & runif(80^2) < 0.5
#' half <- layers[, , 1] * (kept | t(kept))
#' three <- list(a = layers[, , 1], b = layers[, , 2], c = half)
#' tests <- layer_test(three)
#' tidy(tests)
#' plot(tests)
#' @export
layer_test <- function(g, layers = NULL, simulations = 4) {
  name <- deparse1(substitute(g), nlines = 1)
  g <- tested_graph(g)
  layers <- tested_layers(g, layers)
  simulations <- check_whole(simulations, min = 2, max = 1e4)
  design <- level_design(g, layers)
  table <- with_progress(NULL, "Testing the layers", function(tick) {
    layer_statistics(g, design, simulations, tick)
  })
  table$doubtful <- table$leftover_z > leftover_limit
  warn_of_leftover(table)
  if (length(layers) > 2) {
    return(new_layer_tests(table, layers, design, name))
  }
  what <- if (length(layers) == 2) "two layers" else "the two directions"
  structure(
    list(
      statistic = c(z = table$statistic), p.value = table$p.value,
      estimate = c("residual correlation" = table$estimate),
      null.value = c("residual correlation" = 0), alternative = "two.sided",
      method = paste("Test of independence of", what, "given the nodes' positions"),
      data.name = paste0(if (length(layers) > 0) paste(list_of(layers, "layer"), "of "), name),
      leftover_z = table$leftover_z
    ),
    class = "htest"
  )
}

tested_graph <- function(x) {
  if (!inherits(x, "graphon_fit")) {
    return(decorated_graph(x))
  }
  fit <- check_fit(x)
  if (!is.null(fit[["covariates"]])) {
    warn_decographon(c(
      "The test allows for the nodes' positions, but not for this fit's covariates.",
      i = "A covariate that acts on two layers can make them look dependent."
    ), "covariates_ignored")
  }
  fit$graph
}

# Two or more layers' names; or for the two directions, one name or none.
tested_layers <- function(g, layers) {
  known <- graph_layers(g)
  directed <- pair_space(g)$directed
  if (length(known) < 2 && !directed) {
    abort_decographon("{.fn layer_test} needs a graph with two layers, or with directions.")
  }
  if (is.null(layers)) {
    return(known)
  }
  chosen <- known[match_names(layers, known)]
  if (length(chosen) < 2 - directed || anyNA(chosen) || anyDuplicated(chosen)) {
    abort_decographon(c(
      "{.arg layers} must name at least two different layers, or one of a directed graph.",
      i = if (is.null(known)) "Leave it out." else "The graph has {list_of(known, 'layer', 20)}."
    ))
  }
  chosen
}

warn_of_leftover <- function(table) {
  doubtful <- sum(table$doubtful, na.rm = TRUE)
  if (doubtful > 0) {
    warn_decographon(c(
      if (nrow(table) == 1) {
        "The p-value cannot be trusted, as the graph has structure that the test's fit has missed
         (z = {sprintf('%.1f', table$leftover_z)})."
      } else {
        "{doubtful} of the {nrow(table)} p-values cannot be trusted, as the layers have structure
         that the test's fit has missed."
      },
      i = "Such structure looks like dependence at the pair. See {.code ?layer_test}."
    ), "leftover")
  }
}
