test_that("weights are summarised, sampled and binned alike in both storages", {
  withr::local_seed(1)
  x <- random_adjacency(70, draw_from(round(stats::rnorm(900), 2), 0.6), 0.05)
  upper <- x[upper.tri(x)]
  weights <- upper[!is.na(upper) & upper != 0]
  for (storage in c("dense", "sparse")) {
    store <- decorated_graph(x + diag(99, 70), storage = storage)$store
    expect_equal(weight_summary(store), list(
      edges = length(weights), unobserved = sum(is.na(upper)),
      min = min(weights), max = max(weights)
    ))
    expect_identical(edge_weights(store), weights)
    expect_identical(edge_weights(store, 7), weights[ceiling(1:7 * length(weights) / 7)])
    expect_identical(distinct_weights(store), sort(unique(weights)))
    expect_null(distinct_weights(store, 12))
    for (breaks in list(range(weights), c(min(weights), -0.5, 0, 0.25, 9), -200:200 / 50)) {
      bins <- ifelse(x == 0, 0L, cut(x, breaks, FALSE, include.lowest = TRUE))
      expect_identical(store_values(bin_store(store, breaks), row(x), col(x)), c(bins))
    }
    expect_refusal(bin_store(store, c(2, 1)), "breaks")
  }
})

test_that("constant weights and no weights have a bin and a summary", {
  for (storage in c("dense", "sparse")) {
    constant <- store_from_weights(3, 1:2, 2:3, c(4, 4), storage)
    expect_equal(store_tally(bin_store(constant, c(4, 4)))$counts, c(1, 2))
    empty <- store_from_weights(3, 1, 2, NA, storage)
    expect_equal(unlist(weight_summary(empty)), c(edges = 0, unobserved = 1, min = NA, max = NA))
    expect_length(edge_weights(empty), 0)
  }
})
