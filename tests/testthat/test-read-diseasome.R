# Serves a folder on the loopback interface, from httpuv's own thread, with an empty cache.
local_mirror <- function(folder, envir = parent.frame()) {
  testthat::skip_if_not_installed("httpuv")
  testthat::skip_on_cran()
  port <- httpuv::randomPort(host = "127.0.0.1")
  server <- httpuv::startServer("127.0.0.1", port, list(staticPaths = list("/" = folder)))
  withr::defer(server$stop(), envir)
  withr::local_envvar(
    R_USER_CACHE_DIR = withr::local_tempdir(.local_envir = envir), no_proxy = "127.0.0.1",
    .local_envir = envir
  )
  function(name) sprintf("http://127.0.0.1:%d/%s", port, name)
}

cached_files <- function() {
  list.files(tools::R_user_dir("decographon", "cache"), all.files = TRUE, no.. = TRUE)
}

test_that("the diseasome has the published counts", {
  g <- diseasome(data_file("diseasome", "DSG_network_from_OMIM.csv"))
  expect_identical(g$n, 779L)
  expect_identical(g$alphabet$decorations, c("none", "genotype", "phenotype", "genotype+phenotype"))
  expect_equal(store_tally(g$store)$counts, c(297050, 976, 4866, 139))
  expect_named(g$nodes, c("name", "category"))
})

test_that("the weighted diseasome counts the distinct genes and symptoms that a pair shares", {
  file <- withr::local_tempfile(fileext = ".csv", lines = c(
    "disorder;symptom;gene_symb", "A;pain;G1", "A;pain;G2", "B;pain;G1", "B;pain;G2", "B;rash;G2"
  ))
  shared <- as.array(diseasome(file, type = "weighted"))
  expect_equal(shared["A", "B", ], c(genotype = 2, phenotype = 1))
  expect_error(diseasome(file, type = "binary"), "weighted", class = "decographon_error")
})

test_that("the study is installed as a template whose code parses", {
  skip_if_not_installed("rmarkdown")
  withr::local_dir(withr::local_tempdir())
  rmarkdown::draft("study.Rmd", "diseasome", "decographon", edit = FALSE)
  expect_named(rmarkdown::yaml_front_matter("study.Rmd")$params, c("file", "repetitions"))
  expect_silent(knitr::purl("study.Rmd", quiet = TRUE))
  expect_true("link_prediction" %in% all.names(parse("study.R")))
})

test_that("diseasome() downloads the table from a mirror", {
  name <- "DSG_network_from_OMIM.csv"
  address <- local_mirror(data_file("diseasome"))
  withr::local_options(decographon.diseasome_url = address(name))
  expect_identical(diseasome(), diseasome(data_file("diseasome", name)))
  expect_identical(cached_files(), name)
})

test_that("a download is checked, cached, and fetched again if the cache is damaged", {
  served <- file.path(withr::local_tempdir(), "table.csv")
  writeLines("a;b", served)
  address <- local_mirror(dirname(served))
  origin <- list(name = "t.csv", url = address("table.csv"), md5 = unname(tools::md5sum(served)))
  path <- cached_download(origin)
  writeLines("damaged", path)
  expect_identical(readLines(cached_download(origin)), "a;b")
  unlink(served)
  expect_identical(readLines(cached_download(origin)), "a;b")
})

test_that("a failed download leaves no file and says how to pass one", {
  served <- withr::local_tempdir()
  writeLines("something else", file.path(served, "wrong.csv"))
  address <- local_mirror(served)
  for (case in list(c("wrong.csv", "checksum"), c("absent.csv", "404"))) {
    withr::local_options(decographon.diseasome_url = address(case[1]))
    expect_refusal(diseasome(), paste0(case[2], ".*diseasome\\(file"))
    expect_length(cached_files(), 0)
  }
})

test_that("the table is read as people save it", {
  clean <- c("disorder;symptom;gene_symb", "A\u00e9;s;g, 1", "B;s;h", "C;t;g, 1", "D;u;i")
  saved <- c(
    "Diseases", "", "Disorder ,Symptom,Gene symb", "A\u00e9,s,\"g, 1\"", "B,s,h", "C,t,\"g, 1\""
  )
  g <- diseasome(local_text(clean))
  expect_identical(as.matrix(g)["A\u00e9", -1], c(B = "phenotype", C = "genotype"))
  expect_identical(diseasome(local_text(text_bytes(saved, "UTF-16", "\r\n"))), g)
  expect_refusal(diseasome(local_text(c("from,to", "a,b"))), "needs the columns")
})
