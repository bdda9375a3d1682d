#' The multiplex network of human diseases
#'
#' The network that Dufour and Olhede study. Two diseases are linked in the `genotype` layer when
#' they share a gene, and in the `phenotype` layer when they share a symptom. Of the table's 910
#' diseases, the 779 that have a link are kept.
#'
#' The table is not part of this package. The first call downloads it (410 kB) from a fixed commit
#' of its authors' repository, checks its MD5 sum, and keeps it in
#' `tools::R_user_dir("decographon", "cache")`. The option `decographon.diseasome_url` gives the
#' address of a mirror.
#'
#' @section The paper's study:
#' The R Markdown template `"diseasome"` reruns the paper's analysis, and sets its claims beside the
#' results. It takes some minutes, or less with fewer than the usual 100 `repetitions`. Its other
#' parameter is `file`.
#'
#' ```r
#' rmarkdown::draft("study.Rmd", "diseasome", "decographon", edit = FALSE)
#' rmarkdown::render("study.Rmd", params = list(repetitions = 10))
#' ```
#'
#' If the vignettes were installed, `vignette("diseasome")` shows the results of the full study.
#'
#' @param file The path of a copy of `DSG_network_from_OMIM.csv`, or of another table with the
#'   columns `disorder`, `gene_symb`, `symptom` and, optionally, `disorder_cat`. It is read as
#'   [read_decorated_graph()] reads tables. By default, the cached or downloaded table.
#' @param type `"multiplex"` says whether a pair shares a gene and whether it shares a symptom.
#'   `"weighted"` says how many distinct ones it shares.
#' @return A [decorated_graph()] with the node attribute `category`.
#' @source Halu, De Domenico, Arenas and Sharma (2019), The multiplex network of human diseases,
#'   *npj Systems Biology and Applications* 5, 15. The data are under the Open Database License 1.0,
#'   at <https://github.com/manlius/MultiplexDiseasome>.
#' @examples
#' # A made-up table of the same form
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "disorder;disorder_cat;symptom;gene_symb",
#'   "A;eye;blindness;G1", "B;eye;blindness;G2", "C;ear;deafness;G2"
#' ), file)
#' diseasome(file)
#' unlink(file)
#'
#' if (interactive()) {
#'   diseasome()
#' }
#' @export
diseasome <- function(file = NULL, type = "multiplex") {
  type <- check_choice(type, c("multiplex", "weighted"))
  file <- check_files(file %||% cached_download(diseasome_origin()), several = FALSE)
  layers <- c(genotype = "gene_symb", phenotype = "symptom")
  grid <- input_grid(open_input(file, reading_options(), whole = TRUE))
  needed <- c("disorder", layers)
  is_header <- function(cells) all(plain_words(needed) %in% plain_words(cells))
  grid <- start_at(grid, is_header)
  if (!is_header(grid$cells[1, ])) {
    abort_file(file, "It needs the columns {.field {unname(needed)}}.")
  }
  table <- grid_table(grid, header = TRUE)
  blank <- which(table$columns[[find_column("disorder", "file", names(table$columns))]] == "")
  if (length(blank) > 0) {
    abort_file(file, "Line {table$line[blank[1]]} names no disorder.")
  }
  data <- list2DF(lapply(table$columns, function(text) replace(text, text == "NA", NA)))
  category <- if ("disordercat" %in% plain_words(names(data))) c(category = "disorder_cat")
  project_graph(data, "disorder", layers, type, attributes = category, drop_isolated = TRUE)
}

diseasome_origin <- function() {
  name <- "DSG_network_from_OMIM.csv"
  public <- paste0(
    "https://raw.githubusercontent.com/manlius/MultiplexDiseasome/",
    "f357a7bed5ea268f4ccb5d824bdb58a12ab987ac/Datasets/", name
  )
  list(
    name = name, url = getOption("decographon.diseasome_url", public),
    md5 = "31b3842dfca9a8d2b309d5b77f2dbf55"
  )
}

# The path of a checked copy of list(name, url, md5). A download takes its final name only once it
# has passed the check, so the cache never holds part of a file.
cached_download <- function(origin) {
  intact <- function(path) identical(unname(tools::md5sum(path)), origin$md5)
  folder <- tools::R_user_dir("decographon", "cache")
  path <- file.path(folder, origin$name)
  if (intact(path)) {
    return(path)
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    path <- file.path(tempdir(), origin$name)
  }
  partial <- tempfile("download-", dirname(path))
  on.exit(unlink(partial))
  problem <- download_problem(origin$url, partial)
  if (is.null(problem) && !intact(partial)) {
    problem <- "The file that arrived has the wrong checksum."
  }
  if (is.null(problem) && !suppressWarnings(file.rename(partial, path))) {
    problem <- paste0("It could not be saved as ", path, ".")
  }
  if (!is.null(problem)) {
    abort_decographon(c(
      "Could not download {.url {origin$url}}.",
      x = "{problem}",
      i = "Get the file another way, and pass its path as {.arg file}:
           {.code diseasome(file = \"{origin$name}\")}."
    ), class = "decographon_error_download")
  }
  path
}

# NULL on success. download.file() gives the cause in a warning, and then fails without it.
download_problem <- function(url, path) {
  cause <- NULL
  tryCatch(
    withCallingHandlers(
      {
        utils::download.file(url, path, mode = "wb", quiet = TRUE)
        NULL
      },
      warning = function(warning) {
        cause <<- conditionMessage(warning)
        invokeRestart("muffleWarning")
      }
    ),
    error = function(error) cause %||% conditionMessage(error)
  )
}
