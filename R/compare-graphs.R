#' Did the network change?
#'
#' An exact test of whether two graphs on the same nodes, or two lists of such graphs, have one
#' distribution. `tidy()` says at which nodes and block pairs they differ, and `plot()` shows it.
#'
#' Two graphs are one graph with two layers, and the hypothesis is that at each pair the layers
#' could be exchanged. So the test flips the pairs that differ at random, and sees how often the
#' graphs then differ as much. The second graph may copy any share of the first, as two waves of a
#' survey do, and no model of either is needed. Two lists are compared by dealing their graphs out
#' anew, or if they are `paired`, by exchanging the two graphs of a subject.
#'
#' @section What is assumed:
#' For two single graphs, that **pairs change independently** of each other. Where one event changes
#' many pairs at once, as when a paper links all its authors or a respondent is more talkative in
#' one wave, the test counts that as a change of distribution. Two graphs cannot tell the two apart.
#'
#' For lists, only that the graphs, or the subjects of paired lists, are independent.
#'
#' @section What is compared:
#' In each layer, the links, the 20 commonest labels, and the ranks of the weights. A change that
#' leaves all their means as they were, such as in reciprocity or in the spread of weights alone, is
#' not looked for. Whether two layers of one graph depend on each other is a question for
#' [layer_test()].
#'
#' A change is summed over some pairs, and divided by its standard deviation under the hypothesis
#' to give a z. That is done for all pairs together, for each node, for each node's pairs with each
#' block, and for each block pair. Each of these families gives two statistics: the sum of its z's
#' squares, and their largest size. One more is the spectral norm of the difference, unless that has
#' over 250,000 entries. The test's statistic is the largest of them all, once each is standardised
#' over the permutations. To look in so many places costs power against a change that is the same
#' everywhere; `blocks = rep(1, n)` gives the test of that alone, in `tidy(test, "blocks")`.
#'
#' The blocks are the groups of [fit_groups()] in all the graphs added together, at their best
#' number and at 2, 4, 8 and 16.
#'
#' @param x,y Two graphs of one kind, as from [decorated_graph()] or anything that it accepts, or
#'   two fits. A plain list is a list of graphs, so build a multiplex with `decorated_graph()`
#'   first. Nodes are matched by name. Those that a graph lacks, and pairs that a graph does not
#'   observe, are left out with a message.
#' @param ... For `compare_graphs()`, passed to [decorated_graph()]. Otherwise not used.
#' @param paired Whether each graph in the list `y` is of the same subject as that in `x`.
#' @param density `"ignore"` sets aside a change in overall density, and asks about the pattern
#'   alone. The hypothesis is then that, in each layer, the graphs' probabilities of a link differ
#'   by one factor. Each graph is thinned at random to the edges of the sparsest before the test.
#' @param blocks Your own groups of nodes, such as regions of the brain: the name of a node
#'   attribute of `x`, or a value for each of its nodes. Choose them without looking at the changes.
#' @param permutations The number of random permutations. No p-value is below 1 / (1 + that).
#' @param type `"test"`, `"nodes"` or `"blocks"`.
#' @return An `htest` of class `graph_comparison`. Its `estimate` is each side's mean number of
#' edges.
#'
#' `tidy(test, "nodes")` has a row for each `node` with its `block`, and `tidy(test, "blocks")` one
#' for each pair of blocks that has an edge, from `block1` to `block2`. The clearest change comes
#' first. The other columns are:
#'
#' | column | holds |
#' |---|---|
#' | `measure` | what changed most clearly there, such as `"links"` or `"weight with block 2"` |
#' | `x`, `y` | its number of edges or its mean weight in each graph, or their mean over a list |
#' | `estimate` | `y - x`; with `density = "ignore"`, after scaling the counts to one density |
#' | `statistic` | its z |
#' | `p.value` | the share of permutations with as clear a change in any measure there |
#' | `p.adjusted` | the share with as clear a change in any row of the table |
#'
#' So the chance that any unchanged row has `p.adjusted` below 0.05 is at most 0.05 (the method of
#' Westfall and Young). A node's pairs are also other nodes' pairs, and a large change shows at
#' both.
#' @seealso [plot.graph_comparison()], and `vignette("groups")` for an example.
#' @examples
#' set.seed(1)
#' before <- matrix(rbinom(80^2, 1, 0.1), 80)
#' after <- before
#' redrawn <- runif(80^2) < 0.5
#' after[redrawn] <- rbinom(sum(redrawn), 1, 0.1)
#' after[1:2, ] <- rbinom(2 * 80, 1, 0.4)
#' diag(before) <- diag(after) <- 0
#'
#' test <- compare_graphs(before, after, directed = "keep")
#' test
#' head(tidy(test, "nodes"), 4)
#' @export
compare_graphs <- function(x, y, ..., paired = FALSE, density = "test", blocks = NULL,
                           permutations = 999) {
  if (missing(x) || missing(y)) {
    abort_decographon("Give two graphs, or two lists of graphs, as {.arg x} and {.arg y}.")
  }
  names <- c(deparse(substitute(x), nlines = 1), deparse(substitute(y), nlines = 1))
  thin <- check_choice(density, c("test", "ignore")) == "ignore"
  permutations <- check_whole(permutations, min = 19, max = 1e6)
  lists <- list(as_graph_list(x, "x", ...), as_graph_list(y, "y", ...))
  check_list_sizes(lengths(lists), check_flag(paired))
  graphs <- do.call(c, lists)
  in_y <- rep(c(FALSE, TRUE), lengths(lists))
  aligned <- align_graphs(graphs)
  for (note in aligned$notes) {
    inform_decographon("{note}")
  }
  given <- if (!is.null(blocks)) given_blocks(blocks, graphs[[1]], aligned$kept)
  measured <- measure_graphs(aligned, graphs, in_y, thin)
  found <- with_progress(NULL, "Comparing the graphs", function(tick) {
    partitions <- list(as.integer(given))
    if (is.null(given)) {
      partitions <- pooled_partitions(measured, aligned)
    }
    null <- new_null(measured, aligned$space, in_y, paired, permutations)
    test_changes(measured, aligned$space, partitions, null, thin, tick)
  })
  nodes <- graphs[[1]]$nodes[aligned$kept, seq_len(1 + is_two_mode(aligned$space)), drop = FALSE]
  nodes$block <- given %||% found$labels
  edges <- colSums(measured$counts * (measured$measures$kind == "links")[measured$entries$measure])
  structure(
    list(
      statistic = c(z = found$statistic), parameter = c(permutations = permutations),
      p.value = found$p.value, estimate = c("edges in x" = edges[1], "edges in y" = edges[2]),
      method = describe_comparison(lengths(lists), paired, thin),
      data.name = paste(names, collapse = " and "), names = names, notes = aligned$notes,
      nodes = node_changes(found$nodes, measured, nodes, aligned$space),
      blocks = block_changes(found$blocks, measured, nodes$block),
      graphs = c(
        aligned[c("space", "unobserved")], measured[c("measures", "entries", "sizes")],
        list(nodes = nodes)
      )
    ),
    class = c("graph_comparison", "htest")
  )
}

check_list_sizes <- function(sizes, paired) {
  if (paired && sizes[1] != sizes[2]) {
    abort_decographon(
      "Paired lists must be equally long, but {.arg x} has {sizes[1]} graph{?s} and {.arg y} has
       {sizes[2]}."
    )
  }
  # Exchanging the lists as wholes changes no statistic.
  orders <- if (paired) 2^sizes[1] else choose(sum(sizes), sizes[1])
  orders <- orders / (1 + (sizes[1] == sizes[2]))
  if (sum(sizes) > 2 && orders < 20) {
    warn_decographon(c(
      "With {sizes[1]} and {sizes[2]} graphs, no difference can reach a p-value of 0.05.",
      i = "They can be dealt out in only {orders} way{?s}."
    ), "few_graphs")
  }
}

describe_comparison <- function(sizes, paired, thin) {
  paste0(
    "Permutation test of two ",
    if (sum(sizes) == 2) "graphs" else paste0(if (paired) "paired ", "lists of graphs"),
    if (thin) ", setting density aside"
  )
}

# The test's `statistic` and `p.value`, and the scans of the `nodes` and of the `blocks` of the
# first partition, with its `labels`. A family is made only when its turn comes, as each is large.
test_changes <- function(measured, space, partitions, null, thin, tick) {
  entries <- measured$entries
  measures <- nrow(measured$measures)
  labels <- partitions[[1]]
  families <- c(
    function() node_family(entries, measures, space, labels),
    lapply(partitions, function(labels) function() block_family(entries, labels, space)),
    function() node_family(entries, measures, space),
    function() total_family(entries, which(!thin | measured$measures$kind != "links"))
  )
  scans <- Map(function(family, number) {
    tick(number / (length(families) + 1))
    scan_family(family(), null)
  }, families, seq_along(families))
  # A cube root makes a sum of squares nearly normal.
  z <- largest_standardised(c(
    lapply(scans, function(scan) scan$squares^(1 / 3)), lapply(scans, `[[`, "largest"),
    list(spectral_norms(entries, measures, space, null))
  ))
  list(
    statistic = z[1], p.value = tail_share(z[1], z), nodes = scans[[1]], blocks = scans[[2]],
    labels = labels
  )
}
