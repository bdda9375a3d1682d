#' Fit an average of many histograms
#'
#' Estimates each pair's distribution with few assumptions, by averaging histograms that differ in
#' their number of blocks and in how the blocks were found. It is more accurate than any one of
#' them, and suits networks with communities, hubs or smooth structure alike.
#'
#' The averaged fits are called members. `tidy()` gives each one's `start`, which says how its
#' blocks were found:
#'
#' | start | blocks |
#' |---|---|
#' | one block | none: all nodes are alike, or differ only in degree |
#' | spectral | runs of nodes along the graph's eigenvectors, refined by a short search |
#' | metis, multilevel | a cut of few edges of a sparse graph or of one of its layers, refined |
#' | communities | a sparse graph's communities, of any sizes, and with hubs split by degree |
#' | groups | groups of any sizes and kind, from the search of [fit_groups()] |
#' | smooth | none: a smooth graphon, from a short run of [fit_graphon_smooth()]'s sampler |
#'
#' Spectral starts and cuts are tried with several numbers of blocks, up to a few times
#' \eqn{\sqrt n}. A histogram may also have degree effects, which raise or lower each node's odds
#' of an edge against those of its block. There is one for each layer, and in a directed graph one
#' for sending and one for receiving.
#'
#' To weigh these kinds, trial members of each are fitted with up to a tenth of the pairs held out.
#' The mixture under which those pairs are likeliest sets the weights, and the members are then
#' fitted to the whole graph. On a sparse multiplex, the edges of quieter layers count for more. If
#' the held-out pairs do not show that blocks predict better than degrees alone, nearly all the
#' weight goes to one block, and `print()` says so.
#'
#' The effort falls as a sparse graph grows beyond 30,000 nodes and edges together. Fewer numbers of
#' blocks are tried, the slower kinds are tried only if the quick ones leave something to find, and
#' trials serve as members.
#'
#' No fitted probability is zero. Over the observed pairs, each decoration's fitted probabilities
#' add up to its count, so the fitted mean weight is that of the data. The fit stores nothing of
#' size n x n.
#'
#' @inheritParams fit_graphon
#' @param members The most members. A large sparse graph gets fewer, and so does a graph that one
#'   smooth graphon or one set of groups describes.
#' @param k The numbers of blocks to choose among, or `NULL` for the range in Details. For a
#'   two-mode graph, two numbers are the row blocks and the column blocks, and a list gives several
#'   choices. Given numbers leave out the communities and groups, which choose their own.
#' @param control Settings of the members' searches, from [graphon_control()] or as a list. Unless
#'   you set them, the ensemble uses `loss = "likelihood"`, `equal_sizes = FALSE` and
#'   `max_sweeps = 2` (1 on a large sparse graph). It does not use `starts`.
#' @param smooth Whether to try a smooth member. `NULL` does so unless you set `k` or how the
#'   members search. On a sparse graph of over 5,000 nodes, it does so only if spectral starts do
#'   best.
#'
#' @return A `decorated_graphon_ensemble`, with the methods of a single fit except those that need
#'   one set of blocks. `tidy()` lists the members; the `k` of a smooth one is the size of its grid
#'   of positions. `predict(spread = TRUE)` shows how much the members disagree at each pair.
#' @seealso [add_nodes()] to predict for new nodes, and [decographon_parallel] to spread the members
#'   over workers.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W3"), n = 200)
#' ensemble <- fit_graphon_ensemble(g)
#' ensemble
#' c(ensemble = graphon_error(ensemble, g), single = graphon_error(fit_graphon(g), g))
#' @export
fit_graphon_ensemble <- function(x, members = 32, k = NULL, bins = "auto", alpha = 1,
                                 control = graphon_control(), ..., covariates = NULL,
                                 smooth = NULL) {
  members <- check_whole(members, max = 10000)
  control <- member_control(control)
  smooth <- if (!is.null(smooth)) check_flag(smooth)
  graph <- graph_to_fit(x, bins, ...)
  covariates <- read_covariates(covariates, graph)
  space <- pair_space(graph)
  k <- check_member_blocks(k, space)
  typical <- as.integer(ceiling(sqrt(side_sizes(space))))
  alpha <- check_number(alpha, 0, 1)
  effects <- fit_effects(graph, covariates, control)
  offset <- covariate_offset(effects, bins) %||% node_offsets(bins, typical, control)
  problem <- graph_problem(graph, bins, typical, alpha, control$threads, find_offset = offset)
  check_table(max(vapply(k, sum, 0), 1), problem, members)
  # Members have effects for their nodes' degrees, so those stay in the graph.
  adjusted <- adjusted_problem(problem, effects, kept = effects[["nodes"]])
  found <- with_progress(control$progress, "Fitting the ensemble", function(tick) {
    ensemble_of(adjusted, members, k, control, tick, smooth)
  })
  found$covariates <- effects
  found$totals <- problem$counts
  found$notes <- c(problem$note, noise_note(found, k), search_notes(problem, control, 0))
  fit <- new_fit("decorated_graphon_ensemble", match.call(), graph, problem, control, found)
  match_totals(fit, problem$store)
}

# The fields `weights`, `members`, `design`, `recipes` and `order` of a fit to the problem.
ensemble_of <- function(problem, members = 32, k = NULL,
                        control = member_control(graphon_control()), tick = function(done) NULL,
                        smooth = FALSE) {
  plan <- ensemble_plan(problem, members, k, control, smooth)
  # With little effort, the trials are most of the work.
  share <- 1 - plan$effort / 2
  stack <- stack_candidates(problem, plan, tick_between(tick, 0, share))
  fill_ensemble(problem, stack, plan, tick_between(tick, share, 1))
}

# NULL, or a list of numbers of blocks, each with a number for each side.
check_member_blocks <- function(k, space) {
  if (is.null(k)) {
    return(NULL)
  }
  if (length(k) == 0) {
    abort_decographon("{.arg k} is empty. Give numbers of blocks, or {.code NULL}.")
  }
  is_one_choice <- is_two_mode(space) && is.numeric(k) && length(k) == 2
  lapply(if (is_one_choice) list(k) else as.list(k), check_side_blocks, space, "auto")
}

noise_note <- function(found, k) {
  if (is.null(k) && sum(found$weights[found$recipes$start == "one block"]) > 0.9) {
    "Held-out pairs show no blocks above the noise, so the fit has little but degree effects."
  }
}

member_control <- function(control) {
  checked <- check_control(control)
  if (length(checked$init) > 1) {
    abort_decographon(c(
      "An ensemble's members start from different blocks, so {.arg init} cannot be labels.",
      i = "Use {.fn fit_graphon} to start from given labels."
    ))
  }
  own <- list(loss = "likelihood", equal_sizes = FALSE, max_sweeps = 2L)
  unset <- setdiff(names(own), explicit_settings(control))
  checked[unset] <- own[unset]
  checked
}
