# The path to every field of a nested list.
field_paths <- function(x, path = integer()) {
  below <- if (is.list(x)) lapply(seq_along(x), function(k) field_paths(x[[k]], c(path, k)))
  c(if (length(path) > 0) list(path), unlist(below, recursive = FALSE))
}

test_that("a damaged graph works or is refused", {
  withr::local_seed(1)
  x <- random_adjacency(6, draw_from(c(0.5, 2), 0.6), 0.1)
  damages <- list(
    function(x) NULL, function(x) "a", function(x) list(), function(x) x[-1], rev,
    function(x) if (is.atomic(x) && !is.raw(x)) replace(x, 2, NA),
    function(x) if (is.raw(x)) replace(x, c(2, 7), as.raw(99)) else if (is.numeric(x)) x + 99L
  )
  for (storage in c("dense", "sparse")) {
    graphs <- list(
      decorated_graph(x, storage = storage), decorated_graph(list(x > 0, x > 1), storage = storage),
      decorated_graph(x * 2 * (upper.tri(x) | x > 1), directed = "keep", storage = storage),
      decorated_graph(list(x, x), "weighted", bipartite = storage == "dense", directed = "keep")
    )
    for (g in graphs) {
      for (path in field_paths(g)) {
        in_store <- names(g)[path[1]] == "store"
        outcomes <- vapply(if (in_store) damages else sample(damages, 1), function(damage) {
          broken <- unclass(g)
          broken[[path]] <- damage(broken[[path]])
          class(broken) <- class(g)
          tryCatch(
            class(summary(mask_pairs(broken, cbind(1, 2)))),
            decographon_error_damaged = function(error) "refused",
            decographon_error_format = function(error) "refused"
          )
        }, "")
        expect_true(all(outcomes %in% c("refused", "summary.decorated_graph")))
      }
    }
  }
})

test_that("an asymmetric store and a newer format are refused", {
  dense <- sparse <- newer <- decorated_graph(1 - diag(3))
  dense$store$codes[2] <- as.raw(0)
  expect_refusal(check_graph(dense), "damaged")
  sparse$store <- set_storage(sparse$store, "sparse")
  sparse$store$code[1] <- NA
  expect_refusal(check_graph(sparse), "damaged")
  newer$format <- 99L
  expect_refusal(print(newer), "format 99")
  expect_refusal(check_graph(diag(3)), "must be a")
})

test_that("a bad option is not taken for damage", {
  g <- decorated_graph(data.frame(from = 1:3, to = 2:4, weight = c(0.5, 1.5, 2)))
  withr::local_options(decographon.threads = "many")
  expect_refusal(print(g), "decographon.threads")
})
