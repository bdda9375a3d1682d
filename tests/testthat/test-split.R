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
    expect_equal(share / mean(codes[upper.tri(codes)] > 0, na.rm = TRUE), 1, tolerance = 0.08)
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

test_that("directed and two-mode pairs are held out as seen from their first node", {
  set.seed(3)
  for (rows in c(0, 25)) for (density in c(0.05, 0.5)) {
    problem <- random_problem(80, rows, c(1L, 3L, 2L, 4L), density, missing = 0.05)
    held <- hold_out(problem)
    expect_equal(held$column, problem$codes[cbind(held$i, held$j)] + 1)
    left <- problem$codes
    left[cbind(c(held$i, held$j), c(held$j, held$i))] <- if (density > 0.1) NA else 0
    exist <- which(in_space(pair_space(problem), row(left), col(left)))
    expect_equal(store_values(held$problem$store, row(left)[exist], col(left)[exist]), left[exist])
    expect_identical(pair_space(held$problem), pair_space(problem))
  }
})

test_that("every edge is as likely to be held out, and the storage makes no difference", {
  set.seed(4)
  codes <- random_codes(40, 2, density = 0.05, missing = 0.3)
  store <- codes_problem(codes, storage = "sparse")$store
  taken <- replicate(400, with(sample_edges(store, 3), pair_key(40, i, j)))
  expect_setequal(c(taken), which(codes == 1 & upper.tri(codes)))
  expect_gt(stats::chisq.test(table(taken))$p.value, 0.001)
  held <- lapply(c("dense", "sparse"), function(storage) {
    withr::with_seed(1, hold_out(codes_problem(codes, storage = storage))[c("i", "j", "weight")])
  })
  expect_identical(held[[1]], held[[2]])
})

test_that("every non-edge is as likely to be sampled, and the sample stands for them all", {
  set.seed(5)
  for (rows in c(0, 6)) {
    problem <- random_problem(16, rows, NULL, density = 0.3, missing = 0.2)
    codes <- problem$codes
    exists <- upper.tri(codes) & in_space(pair_space(problem), row(codes), col(codes))
    none <- which(codes == 0 & exists)
    taken <- replicate(200, with(sample_non_edges(problem$store, 5), cell_index(16, i, j)))
    expect_setequal(c(taken), none)
    expect_gt(stats::chisq.test(table(taken))$p.value, 0.001)
    expect_equal(sum(sample_non_edges(problem$store, 5)$weight), length(none))
  }
})
