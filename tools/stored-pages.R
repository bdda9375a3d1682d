# A stored page is a vignette that holds its results, and runs no code when the package is built.
# These functions knit one from its source, from the top of the checkout.

page_sources <- function() {
  plain <- Sys.glob("vignettes/*.Rmd.orig")
  templates <- Sys.glob("inst/rmarkdown/templates/*")
  stats::setNames(
    normalizePath(c(plain, file.path(templates, "skeleton", "skeleton.Rmd"))),
    c(sub("[.]Rmd[.]orig$", "", basename(plain)), basename(templates))
  )
}

# Whether the code takes long, and its results change with the parameter `repetitions`.
is_repeated <- function(code) {
  any(grepl("params$repetitions", code, fixed = TRUE))
}

# What the source's provided() writes after a sentence that the results do not bear out.
doubt_mark <- " **(Not so in this run.)**"

# The lines of the page. Its pictures go to `folder`/figures, and `...` replaces its parameters.
knit_page <- function(name, folder, ...) {
  source <- page_sources()[[name]]
  results <- new.env(parent = globalenv())
  results$params <- utils::modifyList(page_parameters(name), list(...))
  before <- setwd(folder)
  on.exit(setwd(before))
  knitr::opts_knit$set(root.dir = getwd())
  knitr::opts_chunk$restore()
  knitr::knit_hooks$restore()
  knitr::opts_chunk$set(
    collapse = TRUE, comment = "#>", error = FALSE, fig.cap = "", dev = "png", dpi = 96,
    fig.width = 7, fig.height = 4.5, fig.path = file.path("figures", paste0(name, "-"))
  )
  knitted <- knitr::knit(source, tempfile(fileext = ".md"), envir = results, quiet = TRUE)
  c(as_vignette(readLines(knitted)), first_masks(results))
}

page_parameters <- function(name) {
  params <- as.list(rmarkdown::yaml_front_matter(page_sources()[[name]])$params)
  folder <- Sys.getenv("DECOGRAPHON_DATA")
  if (name == "diseasome" && nzchar(folder)) {
    params$file <- normalizePath(file.path(folder, name, "DSG_network_from_OMIM.csv"))
  }
  params
}

# The code goes back into chunks, with its output as comments, so that knitr::purl() finds it. An
# option turns the chunks off: purl() would comment out any that said so in its own header.
as_vignette <- function(lines) {
  header <- seq_len(which(lines == "---")[2])
  title <- gsub("^title: |\"", "", grep("^title: ", lines[header], value = TRUE))
  settings <- c(
    "output: rmarkdown::html_vignette", "vignette: >",
    sprintf("  %%\\VignetteIndexEntry{%s}", title),
    "  %\\VignetteEngine{knitr::rmarkdown}", "  %\\VignetteEncoding{UTF-8}"
  )
  output <- grep("^output: ", lines[header])
  c(
    append(lines[header][-output], settings, output - 1), "",
    "<!-- Written by tools/precompute-vignettes. -->", "",
    "```{r, include = FALSE, purl = FALSE}", "knitr::opts_chunk$set(eval = FALSE)", "```",
    sub("^``` ?r$", "```{r}", lines[-header])
  )
}

# The first mask of a link prediction is the same for any number of repetitions. So its scores,
# kept as comments, let a short run tell whether the long one still gives the stored figures.
first_masks <- function(results) {
  objects <- mget(sort(ls(results), method = "radix"), results)
  unlist(lapply(Filter(function(x) inherits(x, "link_prediction"), objects), function(result) {
    first <- as.data.frame(result)
    first <- first[first$repetition == 1, ]
    c("", sprintf("<!-- AUC on the first mask, %s: %.3f -->", first$estimator, first$auc))
  }), use.names = FALSE)
}
