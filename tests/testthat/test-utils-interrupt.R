skip_on_os("windows")

test_that("work in another process gives its value or its error, and leaves no trace", {
  set.seed(1)
  before <- list(.Random.seed, dir(tempdir()))
  ticks <- numeric()
  found <- interruptibly(function() {
    Sys.sleep(0.2)
    Sys.getpid()
  }, function(done) ticks <<- c(ticks, done))
  expect_true(is.integer(found) && found != Sys.getpid())
  expect_true(length(ticks) > 0 && !is.unsorted(ticks) && max(ticks) < 1)
  expect_error(
    interruptibly(function() abort_decographon("No {.arg k}.")), "No `k`",
    class = "decographon_error"
  )
  expect_error(
    interruptibly(function() tools::pskill(Sys.getpid(), tools::SIGKILL)), "without an answer"
  )
  expect_identical(list(.Random.seed, dir(tempdir())), before)
})

test_that("leaving the wait ends the process", {
  file <- withr::local_tempfile()
  work <- function() {
    writeLines(as.character(Sys.getpid()), file)
    Sys.sleep(600)
  }
  leave <- function(done) if (isTRUE(file.size(file) > 0)) rlang::interrupt()
  outcome <- tryCatch(interruptibly(work, leave), interrupt = function(interrupt) "interrupted")
  expect_identical(outcome, "interrupted")
  is_alive <- function() tools::pskill(as.integer(readLines(file)), 0L)
  for (look in 1:1000) if (is_alive()) Sys.sleep(0.02)
  expect_false(is_alive())
})
