test_that("masking leaves no trace of the hidden values", {
  withr::local_seed(1)
  pairs <- cbind(c(1, 9, 3), c(2, 4, 3))
  cells <- rbind(pairs[1:2, ], pairs[1:2, 2:1])
  forms <- list(
    identity, edges_of, function(x) ifelse(x == 0, "", as.character(x)),
    function(x) list(a = x, b = x > 5)
  )
  for (values in list(1, 1:3, stats::runif(50))) {
    for (density in c(0.09, 0.6)) {
      x <- random_adjacency(12, draw_from(values, density))
      for (form in forms) {
        masked <- lapply(c(NA, 0, 1, 7, 0.123), function(hidden) {
          input <- form(replace(x, cells, hidden))
          mask_pairs(suppressMessages(decorated_graph(input, nodes = rownames(x))), pairs)
        })
        expect_length(unique(masked), 1)
        expect_true(all(is.na(as.matrix(masked[[3]])[cells])))
      }
      expect_identical(as.matrix(mask_pairs(decorated_graph(x), pairs)), replace(x, cells, NA))
    }
  }
})

test_that("a chosen type and storage, and the truth, outlive masking", {
  g <- decorated_graph(rbind(c(0, 1, 2), c(1, 0, 1), c(2, 1, 0)), "weighted", storage = "sparse")
  g$truth <- list(latent = 1:3)
  masked <- mask_pairs(g, c(1, 3))
  expect_identical(masked[c("type", "truth")], g[c("type", "truth")])
  expect_true(is_sparse(masked))
})
