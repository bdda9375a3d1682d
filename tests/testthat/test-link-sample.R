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
    all <- run_pairs(local$space, unlist(space_runs(local$space, 1)))
    absent <- store_values(g$store, all$i, all$j) %in% 0
    expect_equal(
      sum((weight * shared(sample))[sample$pattern == 1]), sum(shared(all)[absent]),
      tolerance = 0.05
    )
  }
})
