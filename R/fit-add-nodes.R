#' Add nodes to a fit
#'
#' Places new nodes in a fitted graphon by their edges, without fitting again. The fit's own nodes
#' stay where they are, and the predictions for their pairs do not change.
#'
#' In a histogram, and in each member of an ensemble, a new node joins the block under which its
#' pairs are likeliest. In a smooth fit it gets a posterior position. Pairs between two new nodes
#' count too, and unobserved pairs do not. So to predict a new node's other edges from a few known
#' ones, mark the others as unobserved, with [mask_pairs()].
#'
#' The graphon itself learns nothing from the new nodes. A label or a combination of layers that
#' the fit has not seen keeps a probability of zero, and a weight beyond the bins counts as one in
#' the nearest bin. `update(fit)` fits again to all the nodes.
#'
#' @param fit A fit from [fit_graphon()], [fit_graphon_ensemble()], [fit_graphon_smooth()] or
#'   [fit_groups()].
#' @param g A [decorated_graph()], or anything that it accepts, of the same kind as the fit's graph
#'   and with the same layers. It holds all the fit's nodes, under their names and in any order, and
#'   the new ones.
#' @param ... Passed to [decorated_graph()].
#' @return A fit of `g`, of the same class as `fit`. Its nodes are in the order of `g`.
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 150)
#' fit <- fit_graphon(subset(g, nodes = 1:120), k = 5)
#' grown <- add_nodes(fit, g)
#' block_labels(grown)[121:130]
#' predict(grown, cbind(150, 1:3), type = "layer")
#' @export
add_nodes <- function(fit, g, ...) {
  fit <- check_supported(check_fit(fit), "add_nodes")
  grow <- estimator(fit)[["grow"]]
  if (is.null(grow) || !is.null(fit[["covariates"]])) {
    abort_decographon(c(
      "{.fn add_nodes} does not apply to a fit that has covariates or local terms.",
      i = "Use {.code update(fit, x = g)} to fit again to all the nodes."
    ))
  }
  if (missing(g)) {
    abort_decographon("{.arg g} is missing: give a network with the fit's nodes and the new ones.")
  }
  graph <- graph_like(g, fit$graph, ...)
  old <- find_old_nodes(fit$graph, graph)
  coded <- extend_coding(fit$alphabet, graph, old)
  unseen <- setdiff(coded$alphabet$decorations, fit$alphabet$decorations)
  added <- graph$n - fit$graph$n
  fit[names(coded)] <- coded
  problem <- new_problem(coded_store(fit), fit$alphabet, fit$control$threads)
  scarce <- scarce_note(setdiff(scarce_nodes(problem), old), fit$graph)
  with_notes(grow(fit, problem, old), c(added_notes(added, unseen), scarce))
}

added_notes <- function(added, unseen) {
  c(
    if (added > 0) {
      paste("add_nodes() placed", count_of(added, "node"), "after the graphon was estimated.")
    },
    if (length(unseen) > 0) {
      paste0("Decorations that came with new nodes have probability 0: ", list_names(unseen), ".")
    }
  )
}

# `g` as a graph of the same kind as `model`.
graph_like <- function(g, model, ...) {
  space <- pair_space(model)
  options <- list(...)
  if (!inherits(g, "decorated_graph")) {
    kind <- list(type = model$type)
    kind$directed <- if (space$directed) "keep"
    kind$bipartite <- if (is_two_mode(space)) TRUE
    options <- c(options, kind[setdiff(names(kind), names(options))])
  }
  graph <- do.call(function(...) decorated_graph(g, ...), options, quote = TRUE)
  kinds <- c(describe_graph_kind(model), describe_graph_kind(graph))
  if (kinds[1] != kinds[2]) {
    abort_decographon(c(
      "The fit's graph is {kinds[1]}, but {.arg g} is {kinds[2]}.",
      i = "Build {.arg g} with the same {.arg type}, {.arg directed} and {.arg bipartite}."
    ))
  }
  layers <- graph_layers(model)
  if (!setequal(layers, graph_layers(graph))) {
    abort_decographon(c(
      "{.arg g} must have the fit's layers, {.val {layers}}, but has
       {.val {graph_layers(graph)}}.",
      i = "Choose layers with {.code subset(g, layers = )}, or fit again to {.arg g}."
    ))
  }
  graph
}

describe_graph_kind <- function(graph) {
  space <- pair_space(graph)
  paste0(
    if (space$directed) "directed" else "undirected", if (is_two_mode(space)) ", two-mode",
    " and ", graph$type
  )
}

# For each node of `before`, its number in `after`.
find_old_nodes <- function(before, after) {
  old <- match(node_keys(before), node_keys(after))
  if (anyNA(old)) {
    abort_decographon(c(
      "{.arg g} must hold all the fit's nodes, but lacks {sum(is.na(old))}, the first being
       {.val {before$nodes$name[is.na(old)][1]}}.",
      i = "Nodes are matched by name. An edge list keeps nodes that have no edge only if they are
           given as {.arg nodes}."
    ))
  }
  old
}

# The counts and the loss are those of all the nodes, and the probabilities stay.
grow_histogram <- function(fit, problem, old) {
  member <- place_in_blocks(list(labels = fit$labels, prob = fit$prob), problem, NULL, old)
  fit$labels <- member$labels
  fit$prob <- with_decoration_names(member$prob, problem)
  if (!is.null(fit[["placed"]])) {
    fit$placed$nodes <- old[fit$placed$nodes]
  }
  scarce <- setdiff(scarce_nodes(problem), old)
  if (length(scarce) > 0) {
    placed <- place_softly(member, problem, scarce, c(scarce, fit[["placed"]]$nodes))
    fit$labels[scarce] <- nearest_blocks(member, placed)
    fit$placed <- join_placements(fit[["placed"]], placed)
  }
  replace(fit, c("counts", "loss"), count_blocks(problem, fit$labels, fit$k, fit$control))
}
