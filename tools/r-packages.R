# Lists, or installs from R's configured repositories, the packages that are missing or too old.
# `names` lists all that do not come with R itself.
#
#   Rscript tools/r-packages.R names|missing|install NAME ...
#
# A NAME is a package, or Imports or Suggests for all in that field of DESCRIPTION.

# The least version of each package, by name.
requirements <- function(names) {
  fields <- intersect(names, c("Imports", "Suggests"))
  listed <- read.dcf("DESCRIPTION")[1, fields]
  entries <- c(trimws(unlist(strsplit(listed, ","))), setdiff(names, fields))
  versions <- ifelse(grepl(">=", entries), gsub(".*>=|[ )]", "", entries), "0.0")
  stats::setNames(versions, sub("[ (].*", "", entries))
}

unmet <- function(required) {
  is_met <- function(package, version) {
    nzchar(system.file(package = package)) && utils::packageVersion(package) >= version
  }
  unique(names(required)[!mapply(is_met, names(required), required)])
}

install <- function(required) {
  packages <- unmet(required)
  if (length(packages) == 0) {
    return(invisible())
  }
  if (all(getOption("repos") == "@CRAN@")) {
    stop(
      "R has no CRAN mirror to install ", toString(packages), " from. ",
      "Set options(repos = ) in ~/.Rprofile, and run this command again.",
      call. = FALSE
    )
  }
  message("Installing from CRAN: ", toString(packages))
  repos <- getOption("repos")
  utils::install.packages(packages, repos = repos[repos != "@CRAN@"], Ncpus = 2)
  if (length(unmet(required)) > 0) {
    stop("Could not install ", toString(unmet(required)), ". See above for why.", call. = FALSE)
  }
}

arguments <- commandArgs(trailingOnly = TRUE)
required <- requirements(arguments[-1])
switch(match.arg(arguments[1], c("names", "missing", "install")),
  names = writeLines(setdiff(names(required), rownames(installed.packages(priority = "base")))),
  missing = writeLines(unmet(required)),
  install = install(required)
)
