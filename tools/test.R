# The R half of tools/test: runs the tests on the installed package. The last line counts
# test_that() blocks.
Sys.setenv(NOT_CRAN = "true")
filter <- commandArgs(trailingOnly = TRUE)
# In parallel, testthat passes over a file that does not parse.
invisible(lapply(Sys.glob("tests/testthat/*.R"), parse))
reporter <- testthat::CheckReporter$new()
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(filter) > 0) filter, package = "decographon", load_package = "installed",
  reporter = reporter, stop_on_failure = FALSE
))

# A warning that no test expected is a failure. The reporter's counts also cover code outside
# test_that(), which the results may leave out.
broken <- results$failed > 0 | results$error | results$warning > 0
for (warning in reporter$warnings$as_list()) {
  cat("Warning in \"", warning$test, "\": ", conditionMessage(warning), "\n", sep = "")
}
failed <- max(sum(broken), reporter$problems$size() + reporter$warnings$size() > 0)
passed <- sum(!broken & !results$skipped)
cat(sprintf("%d passed, %d failed, %d skipped\n", passed, failed, sum(!broken & results$skipped)))
quit(status = failed > 0 || passed == 0)
