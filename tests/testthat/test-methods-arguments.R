# No method of another package's generic ignores an argument in silence.
examples <- withr::with_seed(1, local({
  g <- graph_kinds()$multiplex
  fit <- fit_graphon(g, k = 2, covariates = ~ absdiff("age"))
  list(
    g, summary(g), fit_graphon_ensemble(g, members = 2), fit, summary(fit), example_graphon("W1"),
    small_link_model(g), link_prediction(g, 1, k = 2, baselines = NULL, repetitions = 1),
    suppressMessages(compare_graphs(g, graph_kinds()$multiplex, permutations = 99)),
    suppressWarnings(layer_test(replicate(3, random_codes(40, 2, density = 0.4), FALSE))),
    convergence_study("W1", n = c(20, 30, 40), repetitions = 1)
  )
}))

registered <- getNamespaceInfo("decographon", "S3methods")[, 1:2]
registered <- data.frame(generic = unlist(registered[, 1]), class = unlist(registered[, 2]))
is_ours <- vapply(registered$generic, exists, NA, asNamespace("decographon"), inherits = FALSE)

# "said" if the call stops or warns with the argument's name.
reaction <- function(generic, class) {
  method <- get(paste(generic, class, sep = "."), asNamespace("decographon"))
  served <- Filter(function(x) inherits(x, class), examples)
  x <- Find(has_covariates, served) %||% served[[1]]
  tryCatch(
    {
      utils::capture.output(method(x, misspelt = 1))
      "ignored"
    },
    condition = function(said) {
      text <- conditionMessage(said)
      if (grepl("misspelt|does not apply", text)) "said" else text
    }
  )
}

has_covariates <- function(x) {
  !is.null(x[["covariates"]])
}

test_that("every registered method speaks of an argument that it does not know", {
  methods <- registered[!is_ours, ]
  expect_gt(nrow(methods), 40)
  found <- mapply(reaction, methods$generic, methods$class)
  expect_identical(paste(methods$generic, methods$class, found)[found != "said"], character())
})

test_that("what R's own callers pass is taken quietly, and obeyed", {
  g <- examples[[1]]
  fit <- examples[[4]]
  expect_no_warning(utils::capture.output(print(examples, digits = 3, quote = FALSE)))
  expect_no_warning(c(nobs(fit, use.fallback = TRUE), coef(fit, complete = TRUE), stats::AIC(fit)))
  expect_identical(expect_no_warning(data.frame(g)), as.data.frame(g))
  expect_s3_class(data.frame(g, stringsAsFactors = TRUE)$from, "factor")
  names <- paste0("edge", seq_len(nrow(as.data.frame(g))))
  expect_identical(rownames(as.data.frame(g, row.names = names)), names)
  expect_warning(printed(print(fit, digits = 3)), class = "decographon_warning_unused_argument")
})
