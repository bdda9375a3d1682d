#' Find the groups in a network
#'
#' Sorts the nodes into groups of any size, chooses how many there are, and says how sure it is of
#' each node. Two nodes are in one group when they relate to every group in the same way. So groups
#' may be communities, or sides that link only to each other, or may differ only in the labels,
#' layers, weights or directions of their edges. How many neighbours a node has does not count.
#'
#' The model is a Bayesian degree-corrected block model. Each node has an activity, which is fitted
#' to its degree. The edges between two groups are Poisson, in proportion to the activities and to a
#' rate of those two groups, and their decorations have a distribution of their own. The priors of
#' both are learnt from the graph. `vignette("method")` has the details.
#'
#' @section The number of groups:
#' The evidence for a number of groups is the probability of the graph, summed over all partitions
#' into that many. The fit takes the fewest groups whose evidence is at least a third of the
#' highest. `print()` calls a number plausible if its evidence is a twentieth of the highest or
#' more, after allowing two standard deviations for the chains' error. From 20 groups on, only
#' numbers about a tenth apart are weighed, and the choice stops at \eqn{4 \sqrt{n}} groups for
#' \eqn{n} nodes, or at 1,024.
#'
#' Real networks often have more groups than their known attributes do: the two camps of a political
#' network each have several. `block_labels(fit, k)` gives coarser groups, and `plot(fit, "levels")`
#' shows how they merge.
#'
#' @section How sure it is:
#' Each chain searches for the groups on its own, and then draws from their posterior, given their
#' number. A node's label is its likeliest group, except that a group that is no node's likeliest
#' gets the node that is in it most often. [block_probabilities()] has the probabilities.
#'
#' Chains can settle on different partitions, and their draws are then pooled with equal weights.
#' If the chains' own groups agree at a normalised mutual information (NMI) below 0.85, the fit
#' gives a warning of class `decographon_warning_chains_disagree`, and `print()` repeats it.
#'
#' @section Limits:
#' * The correction is for the number of a node's neighbours, and for what goes with it: two hubs
#'   more often have a mutual or heavy edge. Nodes that mostly send, or that have heavier weights or
#'   favour one layer whatever their degree, form groups for that reason.
#' * Poisson counts vary more than real edges do where a large share of the pairs are linked. There
#'   the fit errs towards fewer groups and more doubt.
#' * A hub that is linked to much of the graph may be a group by itself.
#' * Over 16 decorations are pooled into a few classes while the groups are sought.
#'
#' @inheritParams fit_graphon
#' @param k The number of groups, or `NULL` to choose it. A two-mode graph may have two numbers, for
#'   its rows and its columns.
#' @param degrees `FALSE` gives all nodes the same activity, so that groups may differ in degree
#'   alone, as a core and its periphery do.
#' @param chains The number of chains, at least 2. `NULL` takes 4, or 2 on a graph with over 50,000
#'   nodes and edges together.
#' @param sweeps The passes over the nodes that each chain makes as it draws. `NULL` takes 2,000,
#'   and fewer on a large graph.
#' @param control From [graphon_control()], of which `threads` and `progress` apply. Labels in
#'   `init` are where the search starts.
#' @return A `graphon_groups`, which has the methods of any fit: see [block_labels()],
#'   [block_probabilities()], [predict.graphon_fit()] and [add_nodes()]. Groups are numbered so that
#'   those that merge are neighbours. `coef()` and `tidy()` give the probabilities between two
#'   groups on average over their nodes, and `predict()` allows for each node's degree. `augment()`
#'   adds the `.probability` of each node's group. Among its fields are:
#' * `k`: the number of groups.
#' * `levels`: if `k` was chosen, a data frame with the log `evidence` for each number that was
#'   weighed, against one group; the `lowest` and `highest` of the chains' estimates; and whether it
#'   is `plausible`.
#' * `draws`: the posterior draws, a matrix of labels with a row for each node. Column groups are
#'   numbered after row groups.
#' * `agreement`: the mean NMI between the groups of two chains.
#' @references
#' Karrer, B. and Newman, M. E. J. (2011). Stochastic blockmodels and community structure in
#' networks. *Physical Review E* 83, 016107.
#'
#' Peixoto, T. P. (2017). Nonparametric Bayesian inference of the microcanonical stochastic block
#' model. *Physical Review E* 95, 012317.
#' @seealso [fit_graphon()] has blocks of equal size, which suit estimating the graphon.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' set.seed(1)
#' group <- rep(1:3, c(45, 20, 10))
#' linked <- matrix(runif(75^2), 75) < ifelse(outer(group, group, "=="), 0.5, 0.04)
#' linked <- linked & upper.tri(linked)
#' fit <- fit_groups(linked | t(linked))
#' fit
#' table(block_labels(fit), group)
#' plot(fit, "levels")
#' @export
fit_groups <- function(x, k = NULL, degrees = TRUE, ..., bins = "auto", chains = NULL,
                       sweeps = NULL, control = graphon_control()) {
  degrees <- check_flag(degrees)
  chains <- if (!is.null(chains)) check_whole(chains, min = 2, max = 100)
  sweeps <- if (!is.null(sweeps)) check_whole(sweeps, max = 1e6)
  control <- check_control(control)
  graph <- graph_to_fit(x, bins, ...)
  control$init <- resolve_init(control$init, graph)
  k <- if (!is.null(k)) check_side_blocks(k, pair_space(graph), NULL)
  problem <- graph_problem(graph, bins, k, 1, control$threads)
  check_table(k %||% 1, problem)
  chains <- chains %||% if (problem_size(problem) > two_chain_size) 2L else 4L
  found <- with_progress(control$progress, "Finding the groups", function(tick) {
    sample_groups(problem, k, degrees, chains, sweeps, control$init, tick)
  })
  if (problem$provisional) {
    problem <- graph_problem(graph, bins, found$k, 1, control$threads)
  }
  tables <- group_tables(problem, found$labels, found$k, degrees)
  fields <- c(found, tables, degrees = degrees, chains = chains)
  fit <- new_fit("graphon_groups", match.call(), graph, problem, control, fields)
  if (groups_disagree(fit)) {
    warn_decographon("{describe_disagreement(fit)}", "chains_disagree")
  }
  fit
}

# Beyond this many nodes and edges, chains differ less, and each takes seconds.
two_chain_size <- 5e4

# Returns list(k, labels, draws, tree, levels, agreement).
sample_groups <- function(problem, k, degrees, chains, sweeps, init, tick) {
  network <- groups_network(problem, degrees)
  check_enough_nodes(k, network)
  if (is.null(network)) {
    labels <- node_sides(pair_space(problem))
    return(list(
      k = rep(1L, max(labels)), labels = labels, draws = matrix(labels),
      tree = group_tree(NULL, labels), agreement = 1
    ))
  }
  part <- function(from, to) tick_between(tick, from, to)
  space <- pair_space(network$edges)
  start <- if (is.numeric(init)) compact_labels(init[network$nodes], space) else node_sides(space)
  found <- search_groups(network, matrix(start, space$n, chains), tick = part(0, 0.5))
  levels <- if (is.null(k)) weigh_levels(network, found, part(0.5, 0.8))
  if (is.null(k)) {
    found <- levels[[choose_level(vapply(levels, level_evidence, 0))]]
    k <- found$k
  } else {
    settling <- level_sweeps(network, k) %/% 2
    found <- resize_groups(network, found$labels, k, sweeps = settling, tick = part(0.5, 0.8))
  }
  draws <- draw_groups(network, found$labels, sweeps, part(0.8, 1))
  agreement <- partition_agreement(chain_groups(draws, chains, k, levels))
  inner <- likeliest_groups(draws, space)
  draws <- widen_draws(draws, network, problem)
  labels <- replace(top_groups(draws, sum(k)), network$nodes, inner)
  tree <- group_tree(network, labels)
  number <- replace(integer(sum(k)), labels, tree_labels(tree, sum(k)))
  list(
    k = k, labels = number[labels], draws = matrix(number[draws], problem$n), tree = tree,
    levels = if (!is.null(levels)) level_table(levels, network), agreement = agreement
  )
}

check_enough_nodes <- function(k, network) {
  nodes <- if (is.null(network)) 0 else side_sizes(pair_space(network$edges))
  if (any(k > pmax(nodes, 1))) {
    abort_decographon(c(
      "{.arg k} is {paste(k, collapse = ' x ')}, but only {paste(nodes, collapse = ' x ')} nodes
       have an edge.",
      i = "Use a smaller {.arg k}, or leave it out."
    ))
  }
}

# The labels that each chain would have given alone, with its own choice among the `levels`.
chain_groups <- function(draws, chains, k, levels) {
  chain_of <- rep(seq_len(chains), each = ncol(draws) / chains)
  lapply(seq_len(chains), function(chain) {
    own <- if (!is.null(levels)) levels[[choose_level(chain_evidence(levels)[chain, ])]]
    if (any(own$k != k)) {
      return(own$labels[, chain])
    }
    top_groups(draws[, chain_of == chain, drop = FALSE], sum(k))
  })
}
