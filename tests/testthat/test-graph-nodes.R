test_that("text is a name, and a number is a position or an id", {
  named <- decorated_graph(matrix(0, 3, 3, dimnames = list(c("3", "1", "2"), NULL)))
  expect_identical(resolve_pairs(named, data.frame("3", 3)), list(i = 1L, j = 3L))
  wide <- data.frame(x = 0, to = "1", from = 1)
  expect_identical(resolve_pairs(named, wide), list(i = 1L, j = 2L))
  ids <- decorated_graph(data.frame(from = c(5, 1e5), to = 7))
  expect_identical(resolve_pairs(ids, cbind(c(1e5, 5), 7)), list(i = c(3L, 1L), j = c(2L, 2L)))
  expect_identical(resolve_pairs(ids, cbind(as.character(1e5), "5")), list(i = 3L, j = 1L))
  expect_refusal(resolve_pairs(ids, cbind(1, 5)), "unknown node: 1")
  expect_refusal(resolve_pairs(named, cbind(1.5, 1)), "from 1 to 3")
  expect_refusal(resolve_pairs(named, cbind(c("zed", NA), "1")), "\"zed\" and NA")
  expect_refusal(resolve_pairs(named, 1:3), "two columns")
})

test_that("distinct numbers have distinct names", {
  expect_identical(number_names(c(1e15, -0, 0.1, NA)), c("1000000000000000", "0", "0.1", NA))
  expect_false(number_names(0.1 + 0.2) == number_names(0.3))
})
