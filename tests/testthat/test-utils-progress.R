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
