#' Settings of the search for blocks
#'
#' The search swaps nodes between blocks for as long as that lowers the loss. It ends in a local
#' optimum that depends on where it starts, so it runs from several starts and keeps the best.
#'
#' Below, a graph is dense if more than a tenth of its pairs are edges, and large if it has 500,000
#' nodes and edges together.
#'
#' @param init The kind of start:
#' * `"spectral"` orders the nodes by the graph's leading eigenvectors and cuts that order into
#'   blocks.
#' * `"metis"` uses the METIS library to find blocks with few edges between them. A dense graph is
#'   first replaced by the graph that links each node to its 15 nearest in the eigenvectors. On
#'   Windows, METIS cannot be interrupted.
#' * `"multilevel"` has the same aim, and grows the blocks by label propagation. On large graphs it
#'   is about ten times as fast as METIS, and it needs no library.
#' * `"random"`.
#' * `"auto"` is spectral on dense graphs. Sparse graphs get METIS, spectral and random starts, with
#'   multilevel ones where METIS is not installed. A large sparse graph gets a multilevel start, and
#'   also a spectral one unless the first keeps most edges within its blocks.
#' * A label for each node, in the nodes' order or named by node. Their number of distinct values
#'   is `k`. For a two-mode graph, `list(rows, columns)` of such labels, as [block_labels()] gives.
#' @param starts The number of starts. `NULL` takes up to 32, more on smaller graphs. With
#'   [covariates], it is also the number of chains that draw their groups.
#' @param equal_sizes `TRUE` only swaps nodes, so blocks keep the sizes that they start with. These
#'   differ by at most one, unless `init` gives labels. `FALSE` also moves single nodes, and with
#'   `init = "auto"` and up to 512 blocks, one start is groups of any size, as in [fit_groups()].
#' @param loss `"least_squares"`, as in the paper, or `"likelihood"`.
#' @param max_sweeps The most sweeps, or passes over the nodes, from each start. With 0, the fit is
#'   the histogram of the start.
#' @param threads The number of threads. `NULL` takes the option `decographon.threads`, or 2.
#' @param progress Whether a fit that takes more than two seconds shows a progress bar. `NULL`
#'   shows one in interactive use, and never while knitting.
#' @param threshold How much a swap must lower the loss. Noise alone makes some swaps between two
#'   like blocks look good, and making them worsens the estimate. The threshold is in standard
#'   deviations of that noise, and with 0 any gain will do. `NULL` takes 1.75 (for weights, 2.5)
#'   when the start is already nearly right: on a dense graph of over 128 nodes whose eigenvectors
#'   show a clear structure, from a start that is neither random nor given. Otherwise it takes 0.
#' @param tolerance A search ends at a sweep that lowers the loss by no more than this share of it.
#'   Blocks explain very little of a large sparse graph's loss, so the loss counts as at most 2,000
#'   times the part that they explain. With up to 128 nodes a search ends only when every possible
#'   swap has failed.
#' @param node_effects `FALSE` leaves the nodes' random effects out of the models of [covariates]
#'   and of weights. Intervals for a node's own attributes are then too narrow if nodes differ.
#'
#' @return A list of class `graphon_control`.
#' @inheritSection decographon_capabilities Seeds and METIS
#' @examples
#' set.seed(1)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 150)
#' fit_graphon(g, k = 6, control = graphon_control(loss = "likelihood", equal_sizes = FALSE))
#' @export
graphon_control <- function(init = "auto", starts = NULL, equal_sizes = TRUE,
                            loss = "least_squares", max_sweeps = 100, threads = NULL,
                            progress = NULL, threshold = NULL, tolerance = 1e-5,
                            node_effects = TRUE) {
  structure(
    list(
      init = check_init(init),
      starts = if (!is.null(starts)) check_whole(starts, max = 1000),
      equal_sizes = check_flag(equal_sizes),
      loss = check_choice(loss, c("least_squares", "likelihood")),
      max_sweeps = check_whole(max_sweeps, min = 0, max = 10000),
      threads = if (!is.null(threads)) check_whole(threads, max = 1024),
      progress = if (!is.null(progress)) check_flag(progress),
      threshold = if (!is.null(threshold)) check_number(threshold, 0, 100, closed = TRUE),
      tolerance = check_number(tolerance, 0, 1, closed = TRUE),
      node_effects = check_flag(node_effects)
    ),
    class = "graphon_control",
    explicit = intersect(names(formals()), names(match.call()))
  )
}

# The settings that the user gave, in the call or by changing the list afterwards. An estimator with
# defaults of its own leaves these alone.
explicit_settings <- function(control) {
  if (!inherits(control, "graphon_control")) {
    return(names(control))
  }
  defaults <- graphon_control()
  given <- intersect(names(defaults), names(control))
  changed <- !vapply(given, function(name) identical(control[[name]], defaults[[name]]), NA)
  given[changed | given %in% attr(control, "explicit")]
}

check_control <- function(control) {
  known <- names(formals(graphon_control))
  if (!is.list(control) || !all(rlang::names2(control) %in% known)) {
    abort_decographon(c(
      "{.arg control} must come from {.fn graphon_control}.",
      i = "Its settings are {.arg {known}}."
    ))
  }
  structure(do.call("graphon_control", unclass(control)), explicit = explicit_settings(control))
}

check_init <- function(init) {
  by_side <- is.list(init) && length(init) == 2 && all(vapply(init, is.atomic, NA))
  if (by_side || length(init) > 1 && is.atomic(init)) {
    unlabelled <- sum(is.na(unlist(init)))
    if (unlabelled > 0) {
      abort_decographon("{.arg init} must label every node, but has {unlabelled} NA.")
    }
    return(init)
  }
  check_choice(
    init,
    c("auto", "metis", "multilevel", "spectral", "random"),
    or = "a label for each node"
  )
  if (init == "metis" && !has_metis()) {
    abort_decographon(c(
      "{.code init = \"metis\"} needs METIS, and decographon was installed without it.",
      i = "Run {.code sudo apt-get install libmetis-dev} (Debian, Ubuntu) or
           {.code brew install metis} (macOS), and install decographon again.",
      i = "Or use {.code init = \"multilevel\"} or {.code init = \"spectral\"}."
    ))
  }
  init
}

has_metis <- function() {
  decographon_capabilities()[["metis"]]
}

# Labels become integers in 1..sum(k), in the nodes' order, with the row blocks first.
resolve_init <- function(init, graph) {
  if (length(init) == 1) {
    return(init)
  }
  space <- pair_space(graph)
  if (!is_two_mode(space)) {
    if (is.list(init)) {
      abort_decographon("{.arg init} can be a list of labels only for a two-mode graph.")
    }
    return(number_labels(init, graph$nodes$name, "node"))
  }
  side <- node_sides(space)
  if (!is.list(init)) {
    # Names that are on both sides cannot say which node they mean, unless they are in order.
    names <- graph$nodes$name
    if (anyDuplicated(names) && !is.null(names(init)) && !identical(names(init), names)) {
      abort_decographon(c(
        "{.arg init} is named, but some rows and columns have the same name.",
        i = "Use {.code init = list(rows, columns)}."
      ))
    }
    labels <- number_labels(if (anyDuplicated(names)) unname(init) else init, names, "node")
    init <- split(labels, side)
  }
  init <- rows_first(init)
  rows <- number_labels(init[[1]], graph$nodes$name[side == 1], "row node")
  c(rows, max(rows) + number_labels(init[[2]], graph$nodes$name[side == 2], "column node"))
}

number_labels <- function(labels, names, what) {
  if (length(labels) != length(names)) {
    abort_decographon(
      "{.arg init} has {length(labels)} labels, but the graph has {length(names)} {what}s."
    )
  }
  if (!is.null(names(labels))) {
    place <- match(names, names(labels))
    if (anyNA(place)) {
      abort_decographon(c(
        "{.arg init} is named, but has no label for {what} {.val {names[is.na(place)][1]}}.",
        i = "Use {.fn unname} to give the labels in the nodes' order."
      ))
    }
    labels <- labels[place]
  }
  match(labels, sort(unique(labels), method = "radix"))
}
