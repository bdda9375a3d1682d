test_that("the training sample, weighed by its rates, adds up to the graph", {
  set.seed(1)
  links <- near_points(400, 0.08)
  links[1:10, 201:400] <- links[201:400, 1:10] <- NA
  graphs <- list(decorated_graph(links), decorated_graph(links[1:250, 121:400], bipartite = TRUE))
  for (g in graphs) {
    problem <- graph_problem(g, "auto", 4, 1, 1L)
    outcomes <- link_outcomes(problem)
    local <- local_links(problem, outcomes)
    union <- local$links[[1]][[1]]
    shared <- function(pairs) count_shared(union, union, pairs[c("i", "j")], core_options())$count
    for (scale in c(0.05, 1)) {
      sample <- training_pairs(problem, outcomes, local, scale)
      weight <- exp(-sample$offset[cbind(seq_along(sample$i), sample$pattern)])
      expect_equal(sample$pattern, store_values(g$store, sample$i, sample$j) + 1L)
      totals <- as.vector(rowsum(weight, sample$pattern))
      expect_equal(totals / problem$counts, c(1, 1), tolerance = 0.03 / sqrt(scale))
    }
    all <- all_pairs(local$space)
    absent <- store_values(g$store, all$i, all$j) %in% 0
    expect_equal(
      sum((weight * shared(sample))[sample$pattern == 1]), sum(shared(all)[absent]),
      tolerance = 0.05
    )
  }
})

test_that("the practice masks more nodes like the partly observed ones, if there are some", {
  set.seed(1)
  g <- decorated_graph(near_points(200, 0.1))
  practice <- function(pairs) {
    practice_problem(graph_problem(mask_pairs(g, cbind(pairs$i, pairs$j)), "auto", 4, 1, 1L))
  }
  lost <- practice(list(i = rep(1:3, each = 120), j = rep(81:200, 3)))$unobserved / 199
  expect_equal(sum(lost > 0.4), 3 + 3 * practice_limits$times)
  expect_equal(mean(lost[lost > 0.4]), 0.6, tolerance = 0.1)
  expect_null(practice(list(i = sample(200, 2000, TRUE), j = sample(200, 2000, TRUE))))
  expect_null(practice(list(i = rep(1L, 199), j = 2:200)))
})
