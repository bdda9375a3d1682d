# The public ways to use a graph or a fit.

printed <- function(x) utils::capture.output(print(x))
drawn <- function(x, ...) ggplot2::ggplot_build(ggplot2::autoplot(x, ...))

graph_uses <- list(
  print = printed,
  summary = function(g) printed(summary(g)),
  as.matrix = as.matrix,
  as.array = as.array,
  as.data.frame = as.data.frame,
  mask_pairs = function(g) mask_pairs(g, cbind(4, 5)),
  as_layers = function(g) suppressMessages(decorated_graph(list(a = g, b = g))),
  fit = fit_graphon,
  ensemble = function(g) fit_graphon_ensemble(g, members = 2),
  error = function(g) graphon_error(withr::with_seed(1, fit_graphon(g, k = 2)), g),
  plot = drawn
)

fit_uses <- list(
  print = printed,
  summary = function(fit) printed(summary(fit)),
  predict = function(fit) predict(fit, cbind(1:3, 4:6)),
  layer = function(fit) on_few_edges(predict(fit, cbind(1:3, 4:6), "layer", given = list(a = 1))),
  quantile = function(fit) predict(fit, cbind(1:3, 4:6), type = "quantile", at = 0.9),
  fitted = fitted,
  residuals = residuals,
  simulate = simulate,
  as.function = function(fit) as.function(fit)(0.2, 0.9),
  coef = coef,
  block_labels = block_labels,
  shape_map = shape_map,
  BIC = stats::BIC,
  nobs = nobs,
  tidy = generics::tidy,
  glance = generics::glance,
  augment = generics::augment,
  plot = drawn,
  plot_trace = function(fit) drawn(fit, type = "trace"),
  plot_bic = function(fit) drawn(fit, type = "bic"),
  plot_cv = function(fit) drawn(fit, type = "cv"),
  plot_shapes = function(fit) drawn(fit, type = "shapes"),
  plot_members = function(fit) drawn(fit, type = "members")
)

outcomes_of <- function(uses, x) {
  vapply(uses, function(use) outcome_of(use(x)), "")
}

# The outcomes of `uses` on damaged copies of `objects`, for a random `share` of the cases. A copy
# that `check()` lets through goes to every use, and any other copy to one of them.
# DECOGRAPHON_FUZZ multiplies the share, for a longer run.
fuzz_uses <- function(objects, uses, check, share) {
  use_quick_errors()
  share <- share * as.numeric(Sys.getenv("DECOGRAPHON_FUZZ", "1"))
  unlist(lapply(objects, function(object) {
    # The fuzz of graphs covers the inside of a fit's graph, and members are all alike.
    skipped <- "^(graph[$].*[$]|members[$]([2-9]|1[0-9]))"
    paths <- Filter(function(path) !grepl(skipped, path_name(path)), field_paths(object))
    try_damages(object, paths = paths, share = share, function(damaged) {
      tried <- if (outcome_of(check(damaged)) == "refused") sample(uses, 1) else uses
      outcomes_of(tried, damaged)
    })
  }))
}
