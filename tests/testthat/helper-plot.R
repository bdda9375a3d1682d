# Draws the picture on no device, so that errors and warnings at any stage show.
expect_draws <- function(picture) {
  withr::local_pdf(NULL)
  testthat::expect_s3_class(picture, "ggplot")
  testthat::expect_silent(ggplot2::ggplotGrob(picture))
}

# The pixels of one panel of a matrix's picture.
panel_of <- function(picture, panel = 1, source = 1) {
  frame <- picture$data
  keep <- as.integer(frame$panel) == panel & as.integer(frame$source) == source
  matrix(frame$value[keep], length(unique(frame$y)))
}

# The mean of a matrix over each two runs of nodes, leaving out NA and the diagonal.
run_means <- function(values, run) {
  diag(values) <- NA
  means <- tapply(values, list(run[row(values)], run[col(values)]), mean, na.rm = TRUE)
  unname(replace(means, is.nan(means), NA))
}
