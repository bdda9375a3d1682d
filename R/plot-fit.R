#' Plot a fitted graphon
#'
#' `plot()` draws the picture, and `autoplot()` returns it for you to change, as in
#' `autoplot(fit) + ggplot2::labs(title = "Diseases")`, or to save with [ggplot2::ggsave()].
#'
#' | `type` | shows | arguments |
#' |---|---|---|
#' | `"fit"` | the sorted data beside the fit | `show`, `which`, `resolution` |
#' | `"data"` | the data | `sorted`, `show`, `which`, `resolution` |
#' | `"network"` | nodes and links, coloured by block | `layer`, `blocks`, `names` |
#' | `"link"` | the probability of any edge | `resolution` |
#' | `"layer"` | each layer's probability | `which`, `resolution` |
#' | `"label"` | each label's probability, in a categorical graph | `which`, `resolution` |
#' | `"prob"` | each decoration's or bin's probability | `which`, `resolution` |
#' | `"mean"` | each layer's mean weight, with no edge counted as 0 | `which`, `resolution` |
#' | `"correlation"` | the correlation of each two layers | `which`, `resolution` |
#' | `"reciprocity"` | the correlation of the two directions, by layer | `which`, `resolution` |
#' | `"density"`, `"cdf"` | block pairs' fitted weights over their data | `blocks`, `layer` |
#' | `"attribute"` | a node attribute by block | `attribute` |
#' | `"covariates"` | the effects of [covariates], with their intervals | `level`, `which` |
#' | `"gof"` | goodness of fit: the graph against simulated ones | `nsim`, `which` |
#' | `"truth"` | a sampled graph's true graphon above the fit | `show`, `which`, `resolution` |
#' | `"shapes"` | the shape of each block pair | `resolution` |
#' | `"bic"` | the BIC of each number of shapes | |
#' | `"cv"` | the held-out loss of each `k`, after `k = "cv"` | |
#' | `"trace"` | the loss at each sweep of the search | |
#' | `"members"` | the weights of an ensemble's members | |
#'
#' A smooth fit also has [the types][smooth_plots] `"surface"`, `"uncertainty"` and `"positions"`,
#' and a fit from [fit_links()] has `"terms"`.
#'
#' `"shapes"`, `"bic"`, `"cv"` and `"trace"` are for [fit_graphon()]. The other estimators have no
#' blocks, so their nodes are sorted to make similar ones neighbours, and up to ten equal runs of
#' that order stand in for blocks.
#'
#' In a directed graph, a row is the node that an arc leaves and a column the node that it enters. A
#' two-mode graph is drawn as its rows by its columns.
#'
#' A decoration is everything that a pair has. So in a multiplex, `"prob"` has a panel for the pairs
#' with the first layer *only*, while the first panel of `"layer"` counts the pairs with that layer
#' whatever else they have.
#'
#' @section Arguments of the types:
#' * `show`: `"link"`, `"layer"`, `"label"`, `"prob"` or `"mean"`. By default, the layers of a
#'   multiplex, the labels of a categorical graph, and the means of a weighted one. `"truth"` takes
#'   the types of [plot.graphon_model()].
#' * `which`: the layers, labels or decorations to draw, by name or position. By default, up to 16
#'   layers in their order (24 without the data beside them), or the 12 commonest decorations. The
#'   caption says when some are left out.
#' * `names`: whether to name the nodes, in `"network"` and in the matrices but `"shapes"` and
#'   `"truth"`. By default they are named where that can be read at 7 x 5 inches; in a larger
#'   figure, use `TRUE`.
#' * `resolution`: the most pixels along a side. With more nodes than that, a pixel is the mean over
#'   the observed pairs of two runs of nodes, and the fit is averaged over a few nodes of each run.
#' * `sorted`: `FALSE` keeps the nodes in the graph's own order.
#' * `blocks`: two block numbers, or a matrix with two in each row. For `"network"`, whether to draw
#'   the blocks in place of the nodes, as is done beyond 1,500 nodes or 20,000 links. That picture
#'   needs igraph.
#' * `layer`: one layer of weights, or for `"network"` any layers, by name or position.
#' * `attribute`: the name of a node attribute, or a value for each node. By default the first.
#' * `level`: the confidence level.
#' * `nsim`: the number of simulated graphs: 19, or 5 for a large sparse graph.
#'
#' @section Colours:
#' The scales are safe for colour-blind readers. Where most values are small, the scale is stretched
#' near zero, as its legend shows. Grey marks pixels that are unobserved, and correlations that are
#' undefined because a layer is certain to be absent or present.
#'
#' @section Goodness of fit:
#' Each panel sorts the values of one statistic, and draws them over the band that the same curve
#' covers in graphs from [simulate()][simulate.graphon_fit()]. With 19 graphs, a correct model
#' leaves the band at about a tenth of the points. Those points are red, and the panel's title gives
#' their share. The statistics are:
#'
#' | graph | statistics |
#' |---|---|
#' | undirected | each node's neighbours and triangles |
#' | directed | each node's arcs out, arcs in, mutual neighbours and triangles |
#' | two-mode | on each side, each node's neighbours; the cycles of four through a row |
#' | with layers | also each node's neighbours in two or more layers |
#' | with weights | also the edges' weights and each node's total, in the layers `which` |
#'
#' Nearly every real network fails on triangles. A graphon draws each pair on its own, given the two
#' nodes, while real links also follow each other: friends introduce friends, and one event links
#' many at once. That leaves the blocks, and the probabilities as averages over like pairs, in good
#' standing. It puts in doubt whatever counts on independent pairs: simulated graphs, and intervals
#' and tests (see `vignette("uncertainty")`). To predict links, [fit_links()] uses the triangles. A
#' failure on neighbours or totals is a worse sign; [fit_groups()] and [fit_graphon_ensemble()] give
#' each node its own level.
#'
#' Pairs that are unobserved in the data are left out of the simulated graphs too. A large dense
#' graph is judged on 1,000 of its nodes. The result depends on [set.seed()].
#'
#' @param x,object A fit, such as from [fit_graphon()].
#' @param type The picture: see Details.
#' @param ... The named arguments of that `type`.
#' @return A ggplot; `plot()` returns it invisibly.
#' @examples
#' set.seed(1)
#' fit <- fit_graphon(sample_decorated_graph(example_graphon("W3"), 100))
#' plot(fit)
#' plot(fit, "correlation")
#' autoplot(fit, "prob", which = c("none", "layer1+layer2")) + ggplot2::labs(title = "W3")
#'
#' weighted <- fit_graphon(sample_decorated_graph(example_graphon("kumaraswamy"), 100), k = 4)
#' plot(weighted, "density", blocks = rbind(c(1, 1), c(1, 4)))
#' @export
plot.graphon_fit <- function(x, type = "fit", ...) {
  draw(autoplot(x, type, ...))
}

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

#' @rdname plot.graphon_fit
#' @export
#' @method autoplot graphon_fit
autoplot.graphon_fit <- function(object, type = "fit", ...) {
  fit <- check_fit(object)
  pictures <- plot_types(fit)
  picture <- pictures[[check_choice(type, names(pictures))]]
  known <- names(formals(picture))[-1]
  unknown <- setdiff(rlang::names2(list(...)), known)
  if (length(unknown) > 0) {
    abort_decographon(c(
      "The plot {.val {type}} has no argument{?s} {.arg {sub('^$', '(unnamed)', unknown)}}.",
      i = if (length(known) > 0) "It takes {.arg {known}}.",
      i = "To change its look, add to it: {.code autoplot(fit) + ggplot2::labs(title = \"A\")}."
    ))
  }
  picture(fit, ...)
}

# The pictures of a fit by their `type`, each a function of the fit and of named arguments. An
# estimator with pictures of its own has a method that gives c(NextMethod(), list(...)).
plot_types <- function(fit) {
  UseMethod("plot_types")
}

#' @export
plot_types.default <- function(fit) { # nolint: object_name_linter.
  shows <- c("link", "layer", "label", "prob", "mean", "correlation", "reciprocity")
  c(
    list(fit = plot_data_and_fit, data = plot_data, network = plot_network),
    lapply(rlang::set_names(shows), fitted_plotter),
    list(
      density = plot_density, cdf = plot_cdf, attribute = plot_attribute, gof = plot_goodness,
      truth = plot_truth, shapes = plot_shapes, bic = plot_bic, cv = plot_cv, trace = plot_trace,
      members = plot_members, covariates = plot_covariates
    )
  )
}

#' Plot a graph
#'
#' Draws the adjacency matrix, with a panel for each layer or label. To sort it by the blocks of a
#' fit, see [plot.graphon_fit()], which also explains the pixels and colours.
#'
#' @param x,object A [decorated_graph()].
#' @param show `"link"` for any edge, `"layer"`, `"label"`, `"prob"` for each decoration, or
#'   `"mean"` for the weights. By default, whichever suits the graph.
#' @param which The layers or decorations to draw, by name or position. By default, all that fit the
#'   page.
#' @param sort_by `NULL` for the graph's own order of nodes, `"degree"`, the name of a node
#'   attribute, or a value for each node. Its groups are labelled on the axes.
#' @param resolution The most pixels along a side.
#' @param ... Not used.
#' @param names Whether to name the nodes. By default they are named where the names can be read.
#' @return A ggplot; `plot()` returns it invisibly.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), 100)
#' plot(g, sort_by = "degree")
#' @export
plot.decorated_graph <- function(x, show = NULL, ...) {
  draw(autoplot(x, show, ...))
}

#' @rdname plot.decorated_graph
#' @export
#' @method autoplot decorated_graph
autoplot.decorated_graph <- function(object, show = NULL, which = NULL, sort_by = NULL,
                                     resolution = NULL, ..., names = NULL) {
  check_no_dots(...)
  g <- check_graph(object)
  plot_adjacency(g, g$alphabet, attribute_axes(g, sort_by, names), show, which, resolution)
}

# A plot() that only returned its ggplot would draw nothing inside a loop or a function.
draw <- function(picture) {
  print(picture)
  invisible(picture)
}
