test_that("one seed gives the same results on two workers as on none", {
  skip_if_not_installed("future.apply")
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W1"), 80)
  run <- function() {
    set.seed(2)
    list(
      fitted(fit_graphon_ensemble(g, members = 6)), fit_graphon(g, k = "cv")[c("cv", "labels")],
      summary(link_prediction(g, "layer1", repetitions = 2, nodes = 0.2)),
      convergence_study("W1", n = c(40, 60), repetitions = 2)$errors, stats::runif(1)
    )
  }
  alone <- run()
  old <- future::plan("multisession", workers = 2)
  withr::defer(future::plan(old))
  expect_identical(run(), alone)
  processes <- unlist(map_seeded(1:2, function(job) Sys.getpid()))
  expect_length(setdiff(processes, Sys.getpid()), 2)
})

test_that("jobs have their own streams, and leave the generator's kind alone", {
  withr::local_seed(1, .rng_kind = "L'Ecuyer-CMRG")
  expect_length(unique(map_seeded(1:5, function(job) stats::runif(1))), 5)
  expect_equal(RNGkind()[1], "L'Ecuyer-CMRG")
})

test_that("workers get the options, and the globals and packages of a user's function", {
  skip_if_not_installed("future.apply")
  result <- callr::r(function() {
    library(decographon)
    library(tools)
    options(decographon.threads = 1, decographon.memory = 2e9)
    code <- quote({
      wanted <- 3
      blocks <- function() wanted * nchar(file_ext("a.b"))
      own <- function(masked) {
        stopifnot(getOption("decographon.threads") == 1, getOption("decographon.memory") == 2e9)
        fit_graphon(masked, k = blocks())
      }
    })
    eval(code, globalenv())
    g <- sample_decorated_graph(example_graphon("W1"), 40)
    future::plan("multisession", workers = 2)
    on.exit(future::plan("sequential"))
    own <- get("own", globalenv())
    list(
      summary(link_prediction(g, fit = own, baselines = NULL, repetitions = 2))$masks,
      convergence_study("W1", n = 30, repetitions = 2, fit = own)$errors$k
    )
  })
  expect_equal(result, list(2, c(3, 3)))
})
