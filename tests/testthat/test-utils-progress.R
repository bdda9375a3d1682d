test_that("a bar shows only when asked for, and only on long work", {
  set.seed(1)
  x <- random_codes(60)
  shown <- function(progress, after) {
    withr::local_options(cli.progress_show_after = after, cli.progress_handlers_only = "logger")
    control <- graphon_control(progress = progress)
    length(utils::capture.output(fit <- fit_graphon(x, control = control))) > 0
  }
  expect_true(shown(TRUE, after = 0))
  expect_false(shown(TRUE, after = 600))
  expect_false(shown(FALSE, after = 0))
  withr::local_options(knitr.in.progress = TRUE)
  expect_false(shown(NULL, after = 0))
})

test_that("long predictions and simulations show a bar too, and only one", {
  set.seed(1)
  fit <- fit_graphon_ensemble(random_codes(30), members = 2)
  fit$control$progress <- TRUE
  withr::local_options(cli.progress_show_after = 0, cli.progress_handlers_only = "logger")
  bars <- function(code) sum(grepl("created", utils::capture.output(invisible(code))))
  expect_identical(bars(fitted(fit)), 1L)
  expect_identical(bars(simulate(fit, 3)), 1L)
  expect_identical(bars(ggplot2::autoplot(fit, "gof", nsim = 2)), 1L)
})
