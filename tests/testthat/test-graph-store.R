test_that("dense and sparse stores answer as the matrix does", {
  withr::local_seed(1)
  for (n in c(2, 5, 70)) {
    x <- unname(random_adjacency(n, draw_from(1:3, 0.5), 0.1))
    upper <- which(upper.tri(x), arr.ind = TRUE)[sample.int(choose(n, 2)), , drop = FALSE]
    listed <- which(upper.tri(x) & (is.na(x) | x != 0), arr.ind = TRUE, useNames = FALSE)
    hide <- matrix(sample.int(n, 20, TRUE), 10)
    masked <- replace(x, rbind(hide, hide[, 2:1]), NA)
    diag(masked) <- 0
    for (storage in c("dense", "sparse")) {
      codes <- store_from_pairs(n, upper[, 2], upper[, 1], x[upper], 5, storage)
      weights <- store_from_weights(n, upper[, 1], upper[, 2], x[upper], storage)
      for (store in list(codes, weights)) {
        expect_equal(store_values(store, row(x), col(x)), c(x))
        expect_equal(store_pairs(store), list(i = listed[, 1], j = listed[, 2], value = x[listed]))
        hidden <- store_mask(store, hide[, 1], hide[, 2])
        expect_equal(store_values(hidden, row(x), col(x)), c(masked))
        converted <- set_storage(store, setdiff(c("dense", "sparse"), storage))
        expect_identical(set_storage(converted, storage), store)
        expect_equal(node_degrees(store), rowSums(x != 0, na.rm = TRUE))
      }
      expected <- list(counts = tabulate(x[upper] + 1, 5), unobserved = sum(is.na(x[upper])))
      expect_equal(store_tally(codes), expected)
    }
  }
})

test_that("automatic storage is sparse when few pairs are listed", {
  chain <- function(n) decorated_graph(data.frame(from = 2:n, to = 2:n - 1))
  expect_false(is_sparse(chain(20)))
  expect_true(is_sparse(chain(21)))
  expect_true(is_sparse(decorated_graph(diag(5))))
  expect_refusal(store_from_pairs(70000, 1, 2, 1, 2, "dense"), "65,535")
  withr::local_options(decographon.memory = 1e5)
  expect_error(store_from_pairs(1000, 1, 2, 1, 2, "dense"), class = "decographon_error_limit")
})

test_that("the core refuses pairs that would break a store", {
  expect_refusal(store_from_pairs(3, c(1, 2), c(2, 1), c(1, 1), 2, "sparse"), "damaged")
  expect_refusal(store_from_pairs(3, 2, 2, 1, 2, "sparse"), "damaged")
  expect_refusal(store_from_pairs(3, 1, 4, 1, 2, "sparse"), "damaged")
  expect_refusal(store_values(store_from_pairs(3, 1, 2, 1, 2), 1, NA), "damaged")
})

test_that("stores with sides and a mirror answer as their matrix does", {
  withr::local_seed(2)
  mirror <- c(1L, 3L, 2L, 4L)
  for (rows in c(0, 25)) {
    space <- new_space(70, rows)
    arcs <- matrix(draw_from(1, 0.3)(4900), 70)
    exists <- in_space(space, row(arcs), col(arcs))
    x <- (arcs + 2 * t(arcs)) * exists
    pairs <- which(exists & upper.tri(x), arr.ind = TRUE, useNames = FALSE)
    turned <- stats::runif(nrow(pairs)) < 0.5
    pairs[turned, ] <- pairs[turned, 2:1]
    changed <- matrix(sample.int(70, 600, TRUE), 300)
    for (storage in c("dense", "sparse")) {
      for (order in list(seq_len(nrow(pairs)), sample.int(nrow(pairs)))) {
        given <- pairs[order, ]
        store <- store_from_pairs(70, given[, 1], given[, 2], x[given], 4, storage, rows, mirror)
        expect_equal(store_values(store, row(x), col(x)), c(x))
      }
      expect_equal(store_tally(store)$counts, tabulate(x[exists] + 1) / 2)
      listed <- store_pairs(store)
      expect_identical(store_like(store, listed$i, listed$j, listed$value, storage), store)
      for (edit in list(list(store_drop, 0), list(store_mask, NA))) {
        edited <- edit[[1]](store, changed[, 1], changed[, 2])
        check_store(edited)
        expected <- ifelse(exists, replace(x, rbind(changed, changed[, 2:1]), edit[[2]]), 0)
        expect_equal(store_values(edited, row(x), col(x)), c(expected))
      }
      expect_refusal(check_store(replace(store, "mirror", list(1:4))), "damaged")
      expect_refusal(check_store(replace(store, "mirror", list(c(1L, 3L, 4L, 2L)))), "mirror")
      expect_refusal(check_store(replace(store, "rows", 30L)), "damaged")
      expect_refusal(store_from_pairs(70, 1, 2, 1, 2, storage, rows = 25), "damaged")
    }
  }
})

test_that("a look-up checks the entries that it reads, and no others", {
  store <- store_from_pairs(30, 1:3, 2:4, c(1, 1, 1), 2, "sparse")
  store$code[1] <- 9L
  store$start[30] <- 99L
  expect_identical(store_values(store, 3, 4), 1L)
  expect_refusal(store_values(store, 1, 2), "damaged")
  expect_refusal(store_values(store, 29, 1), "damaged")
  expect_refusal(check_store(store), "damaged")
})
