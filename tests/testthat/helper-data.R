# The path of a real network. They belong to other people, so they live outside the package.
data_file <- function(...) {
  folder <- Sys.getenv("DECOGRAPHON_DATA")
  testthat::skip_if(folder == "", "DECOGRAPHON_DATA is not set")
  file.path(folder, ...)
}

expect_refusal <- function(object, regexp) {
  testthat::expect_error({{ object }}, regexp, class = "decographon_error")
}
