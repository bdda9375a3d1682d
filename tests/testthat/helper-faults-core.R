# Valid calls of every .Call routine, recorded from the package's own use of them.

core_routines <- function() {
  names(getDLLRegisteredRoutines("decographon")$.Call)
}

call_core <- function(name, arguments) {
  do.call(.Call, c(list(get(name, asNamespace("decographon"))), arguments))
}

# A small graph of each type in each storage, with some pairs unobserved.
small_graphs <- function(n = 30) {
  symmetric <- function(values, prob) {
    x <- matrix(sample(values, n * n, replace = TRUE, prob = prob), n)
    x[lower.tri(x)] <- t(x)[lower.tri(x)]
    diag(x) <- values[1]
    x[1, 2:3] <- x[2:3, 1] <- NA
    x
  }
  data <- list(
    binary = symmetric(0:1, c(12, 1)),
    categorical = symmetric(c(0, 2, 5), c(3, 1, 1)),
    multiplex = list(a = symmetric(0:1, c(2, 1)), b = symmetric(0:1, c(3, 1))),
    weighted = symmetric(c(0, stats::rnorm(99)), c(99, rep(1, 99)))
  )
  cases <- expand.grid(type = names(data), storage = c("dense", "sparse"), stringsAsFactors = FALSE)
  graphs <- Map(function(type, storage) {
    decorated_graph(data[[type]], type = type, storage = storage)
  }, cases$type, cases$storage)
  stats::setNames(graphs, paste(cases$type, cases$storage))
}

# Together, the helpers' functions named `use_routines_*` must reach every routine: a test checks
# that they do.
use_routines_common <- function() {
  decographon_capabilities()
  graphs <- small_graphs()
  for (graph in graphs) {
    fit <- fit_graphon(graph)
    fit_graphon(graph, k = 3, control = graphon_control(loss = "likelihood", equal_sizes = FALSE))
    residuals(fit)
    simulate(fit)
    summary(graph)
    as.data.frame(mask_pairs(graph, cbind(4, 5)))
  }
  predict(fit, cbind(1:3, 4:6), type = "quantile", at = c(0.1, 0.9))
  predict(fit_graphon_ensemble(graphs[["multiplex sparse"]], members = 8), cbind(1:3, 4:6))
  weights <- as.matrix(graphs[["weighted dense"]])
  decorated_graph(weights)
  decorated_graph(data.frame(from = 1:4, to = 2:5, layer = c("a", "b")))
  set_storage(graphs[["weighted dense"]]$store, "sparse")
  fit_graphon(weights, k = 2, bins = "quantile")
  store <- graphs[["binary dense"]]$store
  drop_unused_codes(replace(store, "decorations", 3L))
  .Call(ffi_nearest_neighbours, matrix(stats::rnorm(40), 20), 3L, core_options())
  metis_arguments <- list(ffi_metis_start, store, c(0L, 1L), 2L, 1L, core_options())
  try(do.call(.Call, metis_arguments), silent = !has_metis())
  autoplot.graphon_fit(fit, type = "gof")
  autoplot.decorated_graph(graphs[["binary dense"]])
  autoplot.decorated_graph(graphs[["binary sparse"]])
  sample_decorated_graph(example_graphon("W1"), n = 10)
}

# A list of argument lists, named by routine. The package's functions are copied to where `.Call`
# is a recorder. One call is kept for each routine, layout of its first argument and set of flags.
record_core_calls <- function() {
  package <- asNamespace("decographon")
  copy <- new.env(parent = environment(small_graphs))
  users <- ls(environment(small_graphs), pattern = "^use_routines_")
  functions <- c(
    Filter(rlang::is_closure, as.list(package)), mget(users, environment(small_graphs))
  )
  for (name in names(functions)) {
    copy[[name]] <- `environment<-`(functions[[name]], copy)
  }
  calls <- list()
  copy$.Call <- function(routine, ...) { # nolint: object_name_linter.
    arguments <- list(...)
    result <- call_core(routine$name, arguments)
    flags <- rapply(arguments, function(x) if (length(x) == 1) x, "logical")
    layout <- if (length(arguments) > 0) names(arguments[[1]])
    calls[[paste(c(routine$name, layout, flags), collapse = " ")]] <<- arguments
    result
  }
  jit <- compiler::enableJIT(0)
  on.exit(compiler::enableJIT(jit))
  for (user in users) {
    withr::with_seed(1, suppressMessages(copy[[user]]()))
  }
  stats::setNames(calls, sub(" .*", "", names(calls)))
}

# The position of core_options() among a call's arguments, if it takes them.
options_place <- function(arguments) {
  which(vapply(arguments, function(x) identical(names(x), names(core_options())), NA))
}
