# Knits the study with two repetitions. Writes what that must have in common with the stored page
# to the files `fresh` and `stored`, in the folder that the argument names.
source("tools/stored-pages.R")
folder <- commandArgs(trailingOnly = TRUE)

# All the text, code and results, but for the results and numbers of sections that hold repetitions,
# and the AUCs in the table of claims. The first mask's scores, at the end, stand in for those.
quick_part <- function(lines) {
  section <- cumsum(startsWith(lines, "## "))
  repeated <- section %in% section[vapply(lines, is_repeated, NA)] | startsWith(lines, "|AUC")
  lines[repeated] <- gsub(doubt_mark, "", lines[repeated], fixed = TRUE)
  lines[repeated] <- gsub("-?[0-9]+([.,][0-9]+)*", "0", lines[repeated])
  lines <- lines[!(repeated & startsWith(lines, "#>")) & nzchar(lines)]
  gsub(" +", " ", lines)
}

page <- "vignettes/diseasome.Rmd"
stored <- readLines(page)
writeLines(quick_part(stored), file.path(folder, "stored"))
fresh <- knit_page("diseasome", folder, repetitions = 2)
writeLines(quick_part(fresh), file.path(folder, "fresh"))

code <- parse(knitr::purl(page, file.path(folder, "code.R"), quiet = TRUE))
stopifnot(
  "purl() should find the page's code" = "link_prediction" %in% all.names(code),
  "The stored results should bear out the text" = !any(grepl(doubt_mark, stored, fixed = TRUE))
)
