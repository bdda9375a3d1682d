# Knits the vignettes that are too slow, or need a download, to run while the package is built.
#
#   Rscript tools/precompute-vignettes.R [NAME ...]
#
# Run it from the top of the checkout, with the package installed. It turns each
# vignettes/NAME.Rmd.orig (by default, all) into vignettes/NAME.Rmd, which holds the results and
# runs no code, and writes the pictures to vignettes/figures/. Commit both.

precompute <- function(name) {
  source <- paste0(name, ".Rmd.orig")
  if (!file.exists(source)) {
    stop("There is no vignettes/", source, ".", call. = FALSE)
  }
  knitr::opts_chunk$restore()
  knitr::opts_chunk$set(
    collapse = TRUE, comment = "#>", error = FALSE, fig.cap = "", dev = "png", dpi = 96,
    fig.width = 7, fig.height = 4.5, fig.path = file.path("figures", paste0(name, "-"))
  )
  started <- Sys.time()
  results <- new.env(parent = globalenv())
  lines <- readLines(knitr::knit(source, paste0(name, ".Rmd"), envir = results, quiet = TRUE))
  # A page may open with a table of results that it computes further down.
  if (!is.null(results$summary_table)) {
    table <- paste(knitr::kable(results$summary_table), collapse = "\n")
    writeLines(replace(lines, lines == "<!-- SUMMARY -->", table), paste0(name, ".Rmd"))
  }
  pictures <- Sys.glob(file.path("figures", paste0(name, "-*.png")))
  unlink(pictures[file.mtime(pictures) < started])
  message("Wrote vignettes/", name, ".Rmd")
}

if (!dir.exists("vignettes")) {
  stop("Run this from the top of the checkout.", call. = FALSE)
}
setwd("vignettes")
wanted <- commandArgs(trailingOnly = TRUE)
if (length(wanted) == 0) {
  wanted <- Sys.glob("*.Rmd.orig")
}
for (name in sub("[.]Rmd[.]orig$", "", basename(wanted))) {
  precompute(name)
}
