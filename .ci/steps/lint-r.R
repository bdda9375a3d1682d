# Lints the files that the arguments name, or all of them.

# Attached, so that lintr knows the functions that scripts and tests call.
library(decographon)
library(testthat)

defined_in <- function(file) {
  assignments <- Filter(function(code) rlang::is_call(code, "<-"), as.list(parse(file)))
  vapply(assignments, function(code) deparse1(code[[2]]), "")
}

# lintr does not follow source() or testthat's helpers, so their names get stand-ins.
helpers <- Sys.glob("tests/testthat/helper-*.R")
stand_ins <- attach(NULL, name = "stand-ins")
sourced <- c(Sys.glob("bench/lib/*.R"), "tools/stored-pages.R")
for (name in unlist(lapply(c(helpers, sourced), defined_in))) {
  stand_ins[[name]] <- function(...) NULL
}

folders <- c("R", "tests", "bench", "inst", "tools", "vignettes", ".ci")
files <- list.files(folders, "[.](R|Rmd|Rmd[.]orig)$", recursive = TRUE, full.names = TRUE)
# A precomputed vignette is output: its source is linted.
is_stored <- function(file) any(startsWith(readLines(file, 20), "<!-- Written by tools/"))
files <- Filter(Negate(is_stored), files)
chosen <- commandArgs(trailingOnly = TRUE)
files <- if (length(chosen) > 0) chosen else files
options(lintr.linter_file = normalizePath(".lintr"))

lint_file <- function(file) {
  # lintr goes by the extension to find the chunks.
  path <- if (endsWith(file, ".orig")) tempfile(fileext = ".Rmd") else file
  if (path != file) file.copy(file, path)
  vapply(lintr::lint(path), function(lint) {
    sprintf("%s:%d: [%s] %s", file, lint$line_number, lint$linter, lint$message)
  }, "")
}

# The files of one folder share an environment, where a second definition silently wins.
defined_twice <- function(files) {
  defined <- lapply(files, defined_in)
  places <- split(rep(files, lengths(defined)), unlist(defined))
  places <- places[lengths(places) > 1]
  sprintf("`%s` is defined more than once: %s", names(places), vapply(places, toString, ""))
}

problems <- c(
  unlist(lapply(files, lint_file)), defined_twice(Sys.glob("R/*.R")), defined_twice(helpers)
)
writeLines(c(problems, sprintf("Problems in %d files: %d", length(files), length(problems))))
quit(status = length(problems) > 0)
