says_noise <- function(x, ...) {
  text <- paste(utils::capture.output(print(fit_graphon(x, ...))), collapse = " ")
  grepl("noise.*k +=.*\"cv\"", text)
}

test_that("print() says when the blocks of any kind of graph are noise", {
  withr::local_seed(1)
  for (draw in 1:3) {
    expect_true(says_noise(from_upper(stats::rbinom(count_pairs(300), 1, 0.05))))
  }
  expect_true(says_noise(from_upper(sample(c(0:2, NA), count_pairs(100), TRUE))))
  expect_true(says_noise(from_upper(stats::rexp(count_pairs(100)))))
  expect_true(says_noise(matrix(stats::rbinom(100^2, 1, 0.2), 100), directed = "keep"))
  expect_true(says_noise(matrix(stats::rbinom(60 * 90, 1, 0.2), 60), bipartite = TRUE))
})

test_that("weak structure is not called noise", {
  withr::local_seed(1)
  weak <- planted_graph(300, matrix(c(0.09, 0.02, 0.02, 0.09), 2))$graph
  expect_false(says_noise(weak))
  expect_false(says_noise(weak, k = 2))
  expect_false(says_noise(sample_decorated_graph(example_graphon("W3"), 60)))
})

test_that("notes are written from fields, and no result depends on them", {
  withr::local_seed(1)
  fit <- fit_graphon(from_upper(stats::rbinom(count_pairs(80), 1, 0.1)), k = 4)
  expect_identical(fit$signal, "none")
  silent <- replace(fit, "notes", list("Reworded."))
  expect_identical(tidy(silent), tidy(fit))
  expect_identical(update(silent, shapes = "bic")$notes, fit$notes)
  expect_identical(update(fit, shapes = 2)$notes, utils::head(fit$notes, -1))
})
