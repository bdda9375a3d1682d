# The R half of tools/precompute-vignettes.
source("tools/stored-pages.R")

# The long chunks are kept while the package's code and the chunks up to them stay the same, so
# that mending a sentence does not repeat them.
cache_long_chunks <- function(name) {
  code <- list.files(c("R", "src"), "[.][Rch]$", full.names = TRUE, recursive = TRUE)
  build <- list(tools::md5sum(code), R.version.string, decographon:::metis_version())
  folder <- file.path(getwd(), ".build", "pages", name, "")
  key <- list(build, page_parameters(name))
  knitr::opts_hooks$set(eval = function(options) {
    key <<- c(key, options$code)
    if (is_repeated(options$code)) {
      options[c("cache", "cache.path", "cache.extra")] <- list(TRUE, folder, key)
    }
    options
  })
}

precompute <- function(name) {
  cache_long_chunks(name)
  lines <- knit_page(name, "vignettes")
  page <- file.path("vignettes", paste0(name, ".Rmd"))
  writeLines(lines, page)
  pictures <- Sys.glob(file.path("vignettes", "figures", paste0(name, "-*.png")))
  is_shown <- function(picture) any(grepl(basename(picture), lines, fixed = TRUE))
  unlink(Filter(Negate(is_shown), pictures))
  message("Wrote ", page)
  doubts <- grep(doubt_mark, lines, fixed = TRUE)
  sprintf("%s:%d: %s", page, doubts, lines[doubts])
}

wanted <- commandArgs(trailingOnly = TRUE)
known <- names(page_sources())
if (!all(wanted %in% known)) {
  stop("The stored pages are ", toString(known), ".", call. = FALSE)
}
# The repetitions are small fits, which share the cores better as processes than as threads.
options(decographon.threads = 1)
future::plan("multisession")
doubts <- unlist(lapply(if (length(wanted) > 0) wanted else known, precompute))
if (length(doubts) > 0) {
  message("Mend these sentences in the source, and run this again:")
  message(paste(doubts, collapse = "\n"))
  quit(status = 1)
}
