skip_if_not(has_metis(), "built without METIS")

test_that("METIS gives equal blocks in silence for all small n and k, on degenerate graphs", {
  unequal <- in_child(function() sweep_metis(sizes = c(1:50, 96), blocks = seq_len))
  expect_identical(unequal, character())
})

test_that("so does the k-way method that large graphs take", {
  unequal <- in_child(function() {
    sweep_metis(5001, function(n) c(2, 7, 50), setdiff(names(awkward_graphs), "complete"))
  })
  expect_identical(unequal, character())
})

test_that("a fit from METIS works for every k on degenerate graphs", {
  unequal <- in_child(function() {
    control <- graphon_control(init = "metis", starts = 1)
    sweep_metis(c(2, 3, 25), seq_len, labels = function(edges, n, k) {
      adjacency <- matrix(0, n, n)
      adjacency[rbind(edges, edges[, 2:1])] <- 1
      block_labels(fit_graphon(adjacency, k = k, control = control))
    })
  })
  expect_identical(unequal, character())
})

test_that("a process that is told to stop during METIS stops, even inside try()", {
  skip_on_os("windows")
  cutting <- withr::local_tempfile()
  child <- start_child(function(cutting) {
    store <- large_graph(20000)$store
    file.create(cutting)
    try(cut_starts(store, 1000, 20, core_options(), kind = "metis"), silent = TRUE)
  }, cutting)
  while (child$is_alive() && !file.exists(cutting)) {
    Sys.sleep(0.02)
  }
  Sys.sleep(0.3) # into the first call, of which METIS takes nearly all
  child$signal(tools::SIGTERM)
  child$wait()
  expect_identical(child$get_exit_status(), -tools::SIGTERM)
})

test_that("a long call of METIS shows progress, and can be interrupted or lose its process", {
  skip_on_os("windows")
  skip_if_not_installed("ps")
  found <- in_child(function() {
    problem <- planted_problem(50000, 10, 20)
    # This takes over the handler of SIGCHLD, as many sessions have it.
    callr::r(function() NULL)
    children <- function() ps::ps_children(ps::ps_handle())
    cut <- function(progress) {
      options <- core_options(progress = progress)
      withr::with_seed(2, cut_starts(problem$store, 10, 1, options, kind = "metis"))
    }
    while_cutting <- function(act) cut(function(done) lapply(children(), act))
    send <- function(signal) function(child) tools::pskill(ps::ps_pid(child), signal)
    handles <- ps::ps_num_fds(ps::ps_handle())
    labels <- cut(NULL)
    list(
      decisive = is_decisive_cut(problem, labels, 10),
      interrupted = tryCatch(while_cutting(function(child) rlang::interrupt()), interrupt = class),
      lost = tryCatch(while_cutting(send(tools::SIGKILL)), decographon_error = conditionMessage),
      same = identical(while_cutting(send(tools::SIGINT)), labels),
      left = c(length(children()), ps::ps_num_fds(ps::ps_handle()) - handles)
    )
  })
  expect_true(found$decisive)
  expect_true("interrupt" %in% found$interrupted)
  expect_match(found$lost, "ended without an answer")
  expect_true(found$same)
  expect_equal(found$left, c(0, 0))
})
