# The first and last steps of every estimator.

graph_arguments <- function() {
  setdiff(names(formals(decorated_graph.default)), "...")
}

# Where to find an argument that only some estimators have.
estimators_with <- list(
  k = c("fit_graphon", "fit_groups"), shapes = "fit_graphon",
  covariates = c("fit_graphon", "fit_graphon_ensemble")
)

graph_to_fit <- function(x, bins, ...) {
  if (missing(x)) {
    abort_decographon("{.arg x} is missing: give the network to fit.")
  }
  unknown <- setdiff(...names(), c("", graph_arguments()))
  if (length(unknown) > 0) {
    setting <- intersect(unknown, names(formals(graphon_control)))
    other <- intersect(unknown, names(estimators_with))[1]
    abort_decographon(c(
      "Unknown argument{?s}: {.arg {unknown}}.",
      i = if (length(setting) > 0) "Use {.code control = graphon_control({setting[1]} = )}.",
      i = if (!is.na(other)) {
        "This estimator has no {.arg {other}}: use {.or {.fn {estimators_with[[other]]}}}."
      }
    ))
  }
  graph <- decorated_graph(x, ...)
  if (graph$n < 2) {
    abort_decographon("A fit needs at least 2 nodes, and the graph has {graph$n}.")
  }
  check_bins(bins)
  graph
}

# The fields that all fits have, and the estimator's own `fields`.
new_fit <- function(class, call, graph, problem, control, fields) {
  fit <- list(
    format = format_version, call = call, graph = graph, alphabet = problem$alphabet,
    notes = problem$note, control = control, metis = metis_version()
  )
  fit <- structure(replace(fit, names(fields), fields), class = c(class, "graphon_fit"))
  # lapply() calls the function FUN, and do.call() puts the function itself into the call.
  fit$call[[1]] <- as.name(estimator(fit)$name)
  fit
}
