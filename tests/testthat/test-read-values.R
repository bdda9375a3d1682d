test_that("numbers are read under either decimal mark", {
  expect_equal(read_weights(c("1,234.5", "1,000", "\u22122")), c(1234.5, 1000, -2))
  expect_equal(read_weights(c("1e-3", "", "N/A")), c(0.001, NA, NA))
  expect_equal(read_weights(c("1.234,5", "1.000", "1 000", "0,25")), c(1234.5, 1000, 1000, 0.25))
  expect_equal(read_weights(c("1,234", "2"), ";"), c(1.234, 2))
  expect_equal(read_weights(c("1,234", "1,234,567")), c(1234, 1234567))
  expect_equal(read_weights(c("TRUE", "false")), c(1, 0))
})

test_that("an ambiguous or mistyped number is refused with its line", {
  expect_refusal(read_weights(c("2", "1,234")), "Line 3 has \"1,234\".*dec")
  expect_refusal(read_weights(c("2", "1.234"), ";"), "thousands")
  expect_equal(read_weights(c("2", "1,234"), dec = "."), c(2, 1234))
  expect_refusal(read_weights(c("1.5", "2,5")), "Line 3")
  expect_refusal(read_weights(c("1", "12%")), "not a number")
})

test_that("ids are numbers only when nothing is lost", {
  numeric <- read_text(c("1e+05,2", "100000,3.0", "1e5,10"))
  expect_identical(numeric$nodes$name, c("2", "3", "10", "100000"))
  expect_true(numeric$numeric_ids)
  expect_identical(read_text(c("007,7", "7,NA"))$nodes$name, c("007", "7", "NA"))
  expect_identical(read_text("1234567890123456789,1234567890123456788")$n, 2L)
})
