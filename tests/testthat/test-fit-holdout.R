test_that("held-out pairs are distinct, observed, and hidden from the rest", {
  set.seed(1)
  for (density in c(0.03, 0.5)) {
    codes <- random_codes(200, density = density, missing = 0.05)
    held <- hold_out(graph_problem(decorated_graph(codes), "auto", NULL, 1, NULL))
    expect_equal(held$column, codes[cbind(held$i, held$j)] + 1)
    expect_equal(anyDuplicated(pair_key(200, held$i, held$j)), 0)
    seen <- unique(store_values(held$problem$store, held$i, held$j))
    expect_identical(seen, if (density > 0.1) NA_integer_ else 0L)
    share <- stats::weighted.mean(held$column > 1, held$weight)
    expect_equal(share, mean(codes[upper.tri(codes)] > 0, na.rm = TRUE), tolerance = 0.08)
  }
})

test_that("probabilities fitted to a thinned graph are scaled back to the whole one", {
  set.seed(2)
  problem <- graph_problem(decorated_graph(random_codes(300, 2, 0.05)), "auto", NULL, 1, NULL)
  held <- hold_out(problem)
  share <- held$problem$counts / sum(held$problem$counts)
  member <- list(labels = rep(1L, 300), prob = array(share, c(1, 1, 2)))
  prob <- held_probabilities(held, list(member))
  expect_equal(prob, (problem$counts / sum(problem$counts))[held$column])
})
