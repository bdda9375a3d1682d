# Every estimator works on every kind of graph with every method, or refuses and says what to use.
kinds <- withr::with_seed(1, graph_kinds())

# With more than 16 decorations, the estimators judge them in classes.
kinds$`directed multiplex of 64 decorations` <- withr::with_seed(1, {
  layers <- replicate(3, matrix(stats::rbinom(24^2, 1, 0.4), 24), simplify = FALSE)
  suppressMessages(decorated_graph(
    stats::setNames(layers, c("a", "b", "c")),
    nodes = kinds$binary$nodes, directed = "keep"
  ))
})

some_pairs <- data.frame(from = 1:3, to = 4:6)
predicted <- function(type, ...) function(fit) predict(fit, some_pairs, type, ...)
in_first_layer <- function(type, ...) {
  function(fit) predict(fit, some_pairs, type, ..., layer = layers_of(fit$graph)[1])
}

# Each method, with the cases that it must serve. It must refuse the others.
always <- function(estimator, kind) TRUE
by <- function(...) function(estimator, kind) estimator %in% c(...)
on <- function(pattern) function(estimator, kind) grepl(pattern, kind, perl = TRUE)
with_blocks <- by("histogram", "covariates", "groups")
with_graphon <- by("histogram", "covariates", "ensemble", "smooth", "groups")
methods <- list(
  print = list(printed, always),
  summary = list(function(fit) printed(summary(fit)), always),
  prob = list(predicted("prob"), always),
  link = list(predicted("link"), always),
  layer = list(predicted("layer"), on("multiplex|layers")),
  given = list(predicted("layer", given = list(b = 0)), on("multiplex|layers")),
  reverse = list(predicted("link", given = list(reverse = 0)), on("directed(?!.*layers)")),
  correlation = list(function(fit) !is.null(predicted("correlation")(fit)), on("multiplex|layers")),
  reciprocity = list(function(fit) !is.null(predicted("reciprocity")(fit)), on("directed")),
  mean = list(predicted("mean"), on("binary|categorical|weighted")),
  quantile = list(in_first_layer("quantile", at = 0.9), on("binary|categorical|weighted")),
  density = list(in_first_layer("density", at = 1), on("weighted")),
  interval = list(predicted("link", interval = TRUE), by("smooth")),
  fitted = list(function(fit) fitted(fit, "link"), always),
  residuals = list(function(fit) residuals(fit, some_pairs), always),
  as.function = list(function(fit) as.function(fit)(0.2, 0.9), with_graphon),
  simulate = list(function(fit) as.data.frame(simulate(fit)[[1]])$from, with_graphon),
  coef = list(coef, with_blocks),
  effects = list(function(fit) stats::confint(fit), by("covariates")),
  block_labels = list(block_labels, with_blocks),
  levels = list(function(fit) block_labels(fit, 1), by("groups")),
  block_probabilities = list(block_probabilities, by("groups")),
  shape_map = list(shape_map, by("histogram", "covariates")),
  BIC = list(stats::BIC, with_blocks),
  nobs = list(nobs, always),
  tidy = list(function(fit) names(tidy(fit)), always),
  glance = list(function(fit) names(glance(fit)), always),
  augment = list(function(fit) augment(fit)$.degree, always),
  latent_positions = list(function(fit) latent_positions(fit)$position, by("smooth")),
  missing_links = list(function(fit) missing_links(fit, 3)$from, always),
  add_nodes = list(
    function(fit) predicted("link")(add_nodes(fit, fit$graph)),
    by("histogram", "ensemble", "smooth", "groups")
  ),
  plot = list(function(fit) class(ggplot2::autoplot(fit)), always)
)

# "served" for a result without gaps, and "refused" for an error with a line of advice.
# Graphs this small leave many results in doubt, which is tested elsewhere.
verdict <- function(code) {
  result <- function() unlist(suppressWarnings(code, classes = "decographon_warning"))
  tryCatch(
    if (length(result()) > 0 && !anyNA(result())) "served" else "gaps",
    decographon_error = function(error) {
      if (length(error$body) > 0) "refused" else paste("no advice:", conditionMessage(error))
    }
  )
}

# Formatting each of some hundreds of refusals would take most of the time.
local_quick_errors <- function(envir = parent.frame()) {
  usual <- abort_decographon
  withr::defer(utils::assignInNamespace("abort_decographon", usual, "decographon"), envir)
  use_quick_errors()
}

for (estimator in names(kind_estimators)) {
  test_that(paste("the estimator", estimator, "serves or refuses every kind and method"), {
    withr::local_seed(1)
    for (kind in names(kinds)) {
      if (kind == names(kinds)[2]) {
        local_quick_errors()
      }
      fit <- kind_estimators[[estimator]](kinds[[kind]])
      wanted <- vapply(methods, function(method) method[[2]](estimator, kind), NA)
      found <- vapply(methods, function(method) verdict(method[[1]](fit)), "")
      wrong <- found[found != ifelse(wanted, "served", "refused")]
      expect(length(wrong) == 0, paste(kind, names(wrong), wrong, sep = ": ", collapse = "\n"))
      prob <- predict(fit, some_pairs)
      expect_equal(rowSums(prob), rep(1, 3), info = kind)
      if (!grepl("two-mode", kind)) {
        all <- fitted(fit)
        back <- aperm(all, c(2, 1, 3))[, , mirror_of(fit)]
        expect_equal(back, all, ignore_attr = TRUE, tolerance = 1e-6, info = kind)
      }
    }
  })
}
