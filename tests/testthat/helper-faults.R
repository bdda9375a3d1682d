# Tools for the tests of faults. What might crash, hang or print from C runs in a child process.

helper_files <- normalizePath(Sys.glob("helper-*.R"))

# Starts `work()` in a new R process that sees these helpers and the package's internals. All that
# the process writes, from R or from C, goes to its output file.
start_child <- function(work, ...) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("callr")
  environment(work) <- globalenv()
  callr::r_bg(function(work, helpers, ...) {
    environment(work) <- new.env(parent = asNamespace("decographon"))
    lapply(helpers, sys.source, environment(work))
    set.seed(1)
    work(...)
  }, list(utils::removeSource(work), helper_files, ...), stdout = tempfile(), stderr = "2>&1")
}

# The child's result. The child must end by itself and write nothing. The wait is a guard against
# hanging, far above what the work takes.
finish_child <- function(child) {
  on.exit(child$kill_tree())
  child$wait(900 * 1000)
  testthat::expect_false(child$is_alive(), label = "The child process hangs")
  testthat::expect_identical(readLines(child$get_output_file(), warn = FALSE), character())
  child$get_result()
}

in_child <- function(work, ...) {
  finish_child(start_child(work, ...))
}

# "returned", "refused" for a decographon_error, or the message of any other error. So too for a
# warning, unless it is one of the package's doubts.
outcome_of <- function(code) {
  tryCatch(
    {
      suppressWarnings(code, classes = "decographon_warning")
      "returned"
    },
    decographon_error = function(error) "refused",
    error = conditionMessage,
    warning = function(warning) paste("Warning:", conditionMessage(warning))
  )
}

# `outcomes` are named by their cases.
expect_outcomes <- function(outcomes, allowed) {
  wrong <- outcomes[!outcomes %in% allowed]
  wrong <- wrong[!duplicated(wrong)]
  testthat::expect(
    length(outcomes) > 0 && length(wrong) == 0,
    paste(c("Unexpected outcomes:", paste0(names(wrong), ": ", wrong)), collapse = "\n")
  )
}

# Errors from the core keep their class but skip their formatting, which would take most of the
# time of a test that raises thousands. It changes the package, so it is for child processes.
use_quick_errors <- function() {
  utils::assignInNamespace("abort_decographon", function(message, class = NULL, ...) {
    stop(errorCondition(message[1], body = message[-1], class = c(class, "decographon_error")))
  }, "decographon")
}

# The bytes that malloc() has handed out and R has not collected, as Linux counts them.
held_memory <- function() {
  gc()
  status <- readLines("/proc/self/status")
  1024 * as.numeric(gsub("[^0-9]", "", grep("^VmData", status, value = TRUE)))
}

# AddressSanitizer holds on to freed memory, and counts leaks to the byte by itself.
can_measure_memory <- function() {
  file.exists("/proc/self/status") && Sys.getenv("ASAN_OPTIONS") == ""
}

# A sparse graph without structure.
large_graph <- function(n, edges = 5 * n) {
  ends <- data.frame(from = sample.int(n, edges, TRUE), to = sample.int(n, edges, TRUE))
  decorated_graph(ends[ends$from != ends$to, ], nodes = seq_len(n))
}
