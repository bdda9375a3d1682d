test_that("each routine fails cleanly at every allocation, and then gives the same answer", {
  outcomes <- in_child(function() {
    calls <- Filter(function(arguments) length(options_place(arguments)) > 0, record_core_calls())
    use_quick_errors()
    unlist(Map(function(name, arguments) {
      expected <- call_core(name, arguments)
      with_memory <- function(bytes) {
        arguments[[options_place(arguments)]]$memory <- bytes
        tryCatch(
          if (identical(call_core(name, arguments), expected)) "same" else "different",
          decographon_error_limit = function(error) "refused"
        )
      }
      # Steps of 8 bytes at first, then of half a percent, until the memory is enough.
      bytes <- 0
      while ((outcome <- with_memory(bytes)) == "refused") {
        bytes <- bytes + max(8, bytes / 200)
      }
      if (bytes > 0) outcome
    }, names(calls), calls))
  })
  expect_outcomes(outcomes, "same")
  expect_true(all(c("ffi_embed", "ffi_search", "ffi_shapes") %in% names(outcomes)))
})

# A search holds a copy of its starts before it asks for anything else, so a leak would be at least
# that large each time.
test_that("failed allocations and interrupts give their memory back", {
  skip_if_not(can_measure_memory())
  found <- in_child(function() {
    store <- large_graph(20000, edges = 100)$store
    starts <- replicate(100, cut_order(sample.int(store$n), 10))
    search <- function(options) {
      tryCatch(
        search_labels(store, starts, 10L, graphon_control(max_sweeps = 0), options),
        decographon_error_limit = function(error) "refused",
        interrupt = function(interrupt) "interrupted"
      )
    }
    starved <- replace(core_options(), "memory", 4 * length(starts) + 1e4)
    signalled <- core_options(progress = function(done) {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      Sys.sleep(60) # ends as the signal arrives
    })
    both <- function() c(search(starved), search(signalled))
    replicate(3, both())
    before <- held_memory()
    outcomes <- replicate(10, both())
    list(outcomes = outcomes, copies = (held_memory() - before) / (4 * length(starts)))
  })
  expect_identical(found$outcomes, matrix(c("refused", "interrupted"), 2, 10))
  expect_lt(found$copies, 5)
})

test_that("Ctrl-C stops a long fit, and the next fit is as it would have been", {
  skip_on_os("windows")
  searching <- withr::local_tempfile()
  child <- start_child(function(searching) {
    graph <- large_graph(10000)
    short_fit <- function() withr::with_seed(1, fit_graphon(large_graph(300), k = 5)$labels)
    before <- short_fit()
    # Progress comes from within the search in C. Noting it tells the parent when to interrupt.
    furthest <- 0
    original <- with_progress
    utils::assignInNamespace("with_progress", function(show, name, work) {
      work(function(done) if ((furthest <<- done) > 0) file.create(searching))
    }, "decographon")
    control <- graphon_control(init = "random", starts = 100, tolerance = 0)
    outcome <- tryCatch(fit_graphon(graph, k = 200, control = control), interrupt = class)
    utils::assignInNamespace("with_progress", original, "decographon")
    list(outcome = outcome, furthest = furthest, unchanged = identical(short_fit(), before))
  }, searching)
  while (child$is_alive() && !file.exists(searching)) {
    Sys.sleep(0.02)
  }
  child$interrupt()
  found <- finish_child(child)
  expect_identical(found$outcome, c("interrupt", "condition"))
  expect_lt(found$furthest, 0.5)
  expect_true(found$unchanged)
})

test_that("forked children fit after their parent has used threads, with the same result", {
  skip_on_os("windows")
  labels <- in_child(function() {
    graph <- sample_decorated_graph(example_graphon("W1"), n = 1000)
    fit <- function(job) {
      set.seed(1)
      fit_graphon(graph, control = graphon_control(threads = 2))$labels
    }
    c(list(fit()), parallel::mclapply(1:2, fit, mc.cores = 2))
  })
  expect_identical(labels[2:3], labels[c(1, 1)])
})
