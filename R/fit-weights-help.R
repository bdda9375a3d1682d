#' Weighted networks
#'
#' A fit gives each pair of nodes a whole distribution for its weight: a probability of no edge,
#' which counts as the weight 0, and a probability for each bin of the other weights. This page
#' explains the argument `bins` of the fitting functions, and what [predict.graphon_fit()] makes of
#' the bins. `vignette("weighted")` has examples.
#'
#' @section Bins:
#' Bins are open on the left, and the first also holds the smallest weight. Below, `n` is the number
#' of nodes and `k` the number of blocks.
#'
#' | `bins` | number of bins | break points | within a bin |
#' |---|---|---|---|
#' | `"auto"` | from the data, at most 48 | from the data | as the network's weights |
#' | `"quantile"` | \eqn{\sqrt{n / k}} | equal numbers of edges | as the network's weights |
#' | `"blocksize"` | \eqn{\sqrt{n / k}} | equal widths | even |
#' | `"theory"` | \eqn{n^{2\alpha/(4\alpha+3)}} | equal widths | even |
#' | `"loglog"` | \eqn{0.4 (\log \log n)^4} | equal widths | even |
#' | a number | that number | equal widths | even |
#' | a vector | | your own, which must cover the weights | even |
#'
#' `"blocksize"`, `"theory"` and `"loglog"` are the rules of Dufour and Olhede.
#'
#' `"auto"` starts from the cube root of the number of edges between two blocks, and takes more bins
#' where a quick first fit shows that the blocks explain much of the weights' variance, or where
#' the weights have a long tail. Its breaks are a compromise between equal counts and equal widths.
#' Tied weights stay together, and no bin is empty.
#'
#' @section Within a bin:
#' With `"auto"` and `"quantile"`, a bin's probability is spread as the whole network's weights in
#' that bin are. This has two consequences.
#' * The fitted means, averaged over the observed pairs, equal the mean of the data: exactly for
#'   [fit_graphon()] on one weight, and closely otherwise.
#' * Counts stay counts. If all weights are whole numbers, so are the quantiles and the simulated
#'   weights, and `type = "density"` is the probability of the whole number nearest to `at`.
#'
#' The other choices spread it evenly, as the paper does. On skewed weights that overstates the
#' mean. The density from [fit_graphon_smooth()] is made continuous, by joining the bins' heights
#' with straight lines.
#'
#' The mean, the CDF and the quantiles include the probability of no edge, as an atom at zero. The
#' density leaves it out, and so integrates to the probability of an edge.
#'
#' @section Nodes' effects on the weights:
#' Where a few nodes carry most of the weight, bins that all pairs share flatten them: the heaviest
#' pairs all fall in the top bin. So [fit_graphon_ensemble()], [fit_graphon_smooth()] and
#' [fit_links()] can first fit an expected size for each pair's weight. Its log is an effect of the
#' sender plus one of the receiver, and perhaps a low-rank term: a sum of up to ten products of a
#' number for each. The graphon then describes each weight divided by that size, in any shape.
#' If some weights are negative, the size is fitted to the weights themselves, and subtracted.
#'
#' Held-out edges decide, for each layer, between no effects, nodes' effects, and those with the
#' low-rank term. That makes the fit two to four times as slow. Nothing is tried with fewer than
#' 100 edges, with positive weights whose logarithms have a standard deviation below 0.5, with
#' `bins` other than `"auto"`, or with `graphon_control(node_effects = FALSE)`.
#'
#' If effects are used, `print()` has a line `Weights`, and:
#' * Means, quantiles, densities, `given` and simulations are still on the scale of the data, and
#'   counts stay counts.
#' * The decorations, and so the columns of `type = "prob"`, are bins of what is left. `"x(2,3]"`
#'   is two to three times the pair's size, and `"+(2,3]"` is that much above it.
#' * The heaviest pairs are adjusted until the fitted mean is that of the data. A node with at least
#'   20 edges and twice the mean total has its own total matched to about 10%.
#' * The smooth fit's intervals include the error of the effects. A node with \eqn{d} edges and
#'   \eqn{p} numbers adds \eqn{p / (d + p)} of the residual variance.
#'
#' [fit_graphon()] is the paper's estimator, and has no such effects without [covariates]. It has a
#' note if nodes' totals are far off, and `plot(fit, "gof")` shows them for any fit.
#'
#' @section Several weights:
#' A pair has several weights if the graph has weighted layers, or is weighted and directed. Each
#' layer is binned as above, with up to 32 bins for `"auto"`. The combinations of bins are too many
#' to estimate, so they are sorted into at most 48 joint classes, or 143 in a directed graph. These
#' are the fit's decorations. The classes are finest in the layers that tell the nodes apart. If you
#' ask for so few bins that there are at most 255 combinations, each is its own class.
#'
#' To predict one layer, the fit's probabilities of the classes are combined with that layer's
#' distribution within each class. Where the fit has blocks, this is corrected for each pair of
#' blocks, as far as its edges differ by more than noise.
#'
#' `given` conditions on the pair's other weights, as in `list(beer = 120)` or `list(reverse = 3)`.
#' A number stands for its bin, 0 for no edge, and `TRUE` for an edge of any weight. With one given
#' weight, the answer comes from the joint table of the two within each class. With more, their
#' evidence is multiplied and then discounted, which is an approximation.
#'
#' `type = "correlation"` and `"reciprocity"` are Pearson's correlations of the weights, with no
#' edge counted as 0. With heavy tails a few edges decide them.
#'
#' @examples
#' set.seed(1)
#' n <- 60
#' size <- runif(n)
#' trade <- expand.grid(from = 1:n, to = 1:n)
#' trade <- trade[trade$from < trade$to, ]
#' beer <- rlnorm(nrow(trade), 3 + size[trade$from] + size[trade$to], 0.5)
#' wine <- beer * rlnorm(nrow(trade), 0, 0.3)
#' edges <- rbind(
#'   data.frame(trade, layer = "beer", weight = beer),
#'   data.frame(trade, layer = "wine", weight = wine)
#' )
#' fit <- fit_graphon(edges, type = "weighted")
#' predict(fit, cbind(1, 2), type = "mean")
#' predict(fit, cbind(1, 2), type = "mean", layer = "wine", given = list(beer = 120))
#' @name decographon_weights
NULL
