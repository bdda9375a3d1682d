test_that("every use of a graph or fit notices a missing or damaged core field", {
  withr::local_seed(1)
  graph <- small_graphs()[["multiplex sparse"]]
  fit <- fit_graphon(graph)
  ensemble <- fit_graphon_ensemble(graph, members = 2)
  graph$store$node[1] <- graph$n
  fit$labels[1] <- fit$k + 1L
  ensemble$members[[1]]$labels[1] <- NA
  expect_outcomes(outcomes_of(graph_uses, graph), "refused")
  expect_outcomes(outcomes_of(fit_uses, fit), "refused")
  expect_outcomes(outcomes_of(fit_uses, ensemble), "refused")
})

# Some damage leaves a valid object, such as a changed note.
test_that("a damaged graph is refused or works", {
  outcomes <- in_child(function() {
    sampled <- sample_decorated_graph(example_graphon("W1"), n = 30)
    fuzz_uses(c(small_graphs(), sampled = list(sampled)), graph_uses, check_graph, share = 0.04)
  })
  expect_outcomes(outcomes, c("refused", "returned"))
  expect_true(all(c("refused", "returned") %in% outcomes))
})

test_that("a damaged fit or ensemble is refused or works", {
  outcomes <- in_child(function() {
    graphs <- small_graphs()[c("multiplex sparse", "weighted dense")]
    fits <- c(
      fit = lapply(graphs, fit_graphon, k = "cv"),
      ensemble = lapply(graphs, fit_graphon_ensemble, members = 4)
    )
    fuzz_uses(fits, fit_uses, check_fit, share = 0.01)
  })
  expect_outcomes(outcomes, c("refused", "returned"))
  expect_true(all(c("refused", "returned") %in% outcomes))
})
