# R looks for an interrupt only every so many calls, which among operations on long vectors can be
# seconds apart. Sleeping looks for one.
allow_interrupt <- function() {
  Sys.sleep(0)
}

# The value of `work()`, which never looks for an interrupt. It runs in a forked process, while this
# one waits and tells `tick` of it. Where R cannot fork, it runs here.
#
# The process is detached and answers in a file, because an attached one would wait for ever if this
# one were killed.
interruptibly <- function(work, tick = NULL) {
  files <- tempfile(c("writing", "written"), tempdir(check = TRUE))
  answer <- function() {
    saveRDS(tryCatch(work(), error = identity), files[1], compress = FALSE)
    file.rename(files[1], files[2])
  }
  job <- if (.Platform$OS.type == "unix") {
    tryCatch(
      parallel::mcparallel(answer(), mc.set.seed = FALSE, detached = TRUE),
      error = function(error) NULL
    )
  }
  if (is.null(job)) {
    return(work())
  }
  is_working <- function() !file.exists(files[2]) && tools::pskill(job$pid, 0L)
  on.exit({
    if (is_working()) tools::pskill(job$pid, tools::SIGKILL)
    unlink(files)
  })
  waited <- 0
  while (is_working()) {
    Sys.sleep(wait_plan$step)
    waited <- waited + wait_plan$step
    if (!is.null(tick)) tick(waited / (waited + wait_plan$half_done))
  }
  if (!file.exists(files[2])) {
    abort_decographon(c(
      "A process that this step started ended without an answer.",
      i = "The system may have run out of memory, or of room in {.fn tempdir}."
    ))
  }
  value <- readRDS(files[2])
  if (inherits(value, "error")) stop(value) else value
}

# In seconds: between looks at the process, and until the work, of unknown length, counts as half
# done.
wait_plan <- list(step = 0.02, half_done = 10)
