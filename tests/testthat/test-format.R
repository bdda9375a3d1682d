# tools/write-format-fixture.R wrote the fixture. It is never written again.
saved <- readRDS(test_path("fixtures", "format-1.rds"))

test_that("the current format has a fixture", {
  expect_true(file.exists(test_path("fixtures", sprintf("format-%d.rds", format_version))))
})

test_that("graphs, fits and ensembles of format 1 give the answers that they gave when saved", {
  expect_length(saved$objects, 33)
  expect_equal(lapply(saved$objects, saved_answers), saved$answers, tolerance = 1e-10)
})

test_that("every use of a graph, fit or ensemble of format 1 works", {
  withr::local_seed(1)
  expect_outcomes(outcomes_of(graph_uses, saved$objects$graph.sampled_weights), "returned")
  # These need layers, a cross-validated k, BIC's path, and an ensemble.
  uses <- fit_uses[!names(fit_uses) %in% c("layer", "plot_cv", "plot_bic", "plot_members")]
  expect_outcomes(outcomes_of(uses, saved$objects$fit.sampled_weights), "returned")
  uses <- fit_uses[c("print", "summary", "fitted", "simulate", "tidy", "plot", "plot_members")]
  expect_outcomes(outcomes_of(uses, saved$objects$ensemble.sampled), "returned")
})

test_that("a newer format is refused by every use, with the advice to update", {
  newer <- function(x) replace(x, "format", format_version + 1L)
  expect_all_refuse <- function(uses, x) {
    for (use in uses) {
      expect_error(use(x), "has format 4.*Update", class = "decographon_error_format")
    }
  }
  expect_all_refuse(graph_uses, newer(saved$objects$graph.sampled))
  expect_all_refuse(fit_uses, newer(saved$objects$fit.sampled))
  expect_all_refuse(fit_uses, newer(saved$objects$ensemble.sampled))
})

test_that("a fit of format 1 migrates to one that can be pooled anew", {
  old <- saved$objects$`fit.multiplex dense`
  migrated <- check_fit(old)
  expect_identical(c(old$format, migrated$format), c(1L, format_version))
  expect_equal(attr(logLik(old), "df"), 4 * 3)
  expect_identical(block_labels(update(old, shapes = "none")), block_labels(old))
})

test_that("graphs and fits of format 2 give the answers that they gave when saved", {
  second <- readRDS(test_path("fixtures", "format-2.rds"))
  expect_length(second$objects, 56)
  expect_equal(lapply(second$objects, saved_answers), second$answers, tolerance = 1e-6)
})

test_that("graphs and fits of format 3 give the answers that they gave when saved", {
  third <- readRDS(test_path("fixtures", "format-3.rds"))
  expect_length(third$objects, 61)
  expect_equal(lapply(third$objects, saved_answers), third$answers, tolerance = 1e-6)
})

test_that("the facts that older histograms kept in their notes become fields", {
  second <- readRDS(test_path("fixtures", "format-2.rds"))
  fits <- Filter(function(x) inherits(x, "decorated_graphon"), c(saved$objects, second$objects))
  noisy <- vapply(fits, function(fit) any(grepl("above the noise", fit$notes)), NA)
  expect_setequal(noisy, c(TRUE, FALSE))
  migrated <- lapply(fits, check_fit)
  expect_identical(vapply(migrated, function(fit) fit$signal == "none", NA), noisy)
  for (fit in migrated) {
    expect_setequal(with_notes(fit)$notes, as.character(fit$notes))
  }
})

test_that("an older fit that is too damaged to migrate is refused", {
  old <- saved$objects$fit.sampled
  old$counts <- "a"
  expect_error(print(old), class = "decographon_error_damaged")
})
